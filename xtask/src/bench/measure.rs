//! Times whole processes, in turns, and checks what they print.

use std::{
    fs::File,
    io::{Read, Seek},
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

use crate::binary::open;

/// A process to time, with what it has to do.
pub(super) struct Job {
    command: Command,
    stdin: Option<PathBuf>,
    status: i32,
    stdout: Option<String>,
}

pub(super) struct Sample {
    pub(super) time: Duration,
    pub(super) peak_memory: Option<u64>,
    pub(super) stdout: String,
}

impl Job {
    pub(super) fn new(command: Command) -> Job {
        Job { command, stdin: None, status: 0, stdout: None }
    }

    pub(super) fn stdin(self, path: &Path) -> Job {
        Job { stdin: Some(path.to_owned()), ..self }
    }

    pub(super) fn expect_status(self, status: i32) -> Job {
        Job { status, ..self }
    }

    pub(super) fn expect_stdout(self, stdout: &str) -> Job {
        Job { stdout: Some(stdout.to_owned()), ..self }
    }

    pub(super) fn run(&mut self) -> Result<Sample> {
        let command = &mut self.command;
        // Files rather than pipes, so that no process waits for this one to read.
        let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let stdin = self.stdin.as_deref().map(open).transpose()?.map_or(Stdio::null(), Stdio::from);
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        let start = Instant::now();
        let child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
        let (status, peak_memory) = wait(child)?;
        let time = start.elapsed();
        let stdout = contents(stdout)?;
        ensure!(
            status.code() == Some(self.status),
            "{command:?} ended with {status}: {:.500}{stdout:.500}",
            contents(stderr)?,
        );
        if let Some(expected) = &self.stdout {
            ensure!(
                &stdout == expected,
                "{command:?} printed `{stdout:.200}`, not `{expected:.200}`"
            );
        }
        Ok(Sample { time, peak_memory, stdout })
    }
}

fn contents(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Runs the jobs in turn, `rounds` times over, and gives each one's median time.
pub(super) fn race(rounds: usize, jobs: impl IntoIterator<Item = Job>) -> Result<Vec<Duration>> {
    let mut jobs: Vec<_> = jobs.into_iter().map(|job| (job, Vec::new())).collect();
    for _ in 0..rounds {
        for (job, times) in &mut jobs {
            times.push(job.run()?.time);
        }
    }
    Ok(jobs.into_iter().map(|(_, times)| median(times)).collect())
}

pub(super) fn median(times: Vec<Duration>) -> Duration {
    percentile(times, 50)
}

pub(super) fn percentile(mut times: Vec<Duration>, percent: usize) -> Duration {
    times.sort();
    times[(times.len() * percent).div_ceil(100) - 1]
}

/// Waits for a process, and gives the most memory it held, in bytes.
#[cfg(unix)]
fn wait(child: Child) -> Result<(ExitStatus, Option<u64>)> {
    use std::os::unix::process::ExitStatusExt;

    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is a valid value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    let waited = unsafe { libc::wait4(child.id().try_into()?, &mut status, 0, &mut usage) };
    ensure!(waited > 0, std::io::Error::last_os_error());
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Ok((ExitStatus::from_raw(status), Some(u64::try_from(usage.ru_maxrss)? * unit)))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> Result<(ExitStatus, Option<u64>)> {
    Ok((child.wait()?, None))
}

#[test]
fn percentiles_are_by_nearest_rank() {
    let times = |count| (1..=count).rev().map(Duration::from_secs).collect();
    let found = [median(times(1)), median(times(3)), percentile(times(100), 95)];
    assert_eq!(found.map(|time| time.as_secs()), [1, 2, 95]);
}
