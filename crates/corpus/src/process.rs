//! Runs someone else's compiler or interpreter: without a shell, within limits, leaving no process.
//!
//! The three streams are unnamed temporary files, not pipes. So nothing can block on a child that
//! does not read, or on a grandchild that keeps a stream open, and no helper threads are needed.

use std::{
    env, fmt,
    fs::File,
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
    process::{Command, ExitStatus},
    str::FromStr,
    sync::atomic::Ordering,
    thread,
    time::{Duration, Instant},
};

use ifj23_workspace::error::{Error, Result};
use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::limits::{Budget, Limit};

/// How much of a command's standard error is kept for the report.
const MAX_MESSAGES: u64 = 16 * 1024;
const SHORTEST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// A program with its first arguments.
#[derive(Debug, Clone)]
pub struct OutsideCommand {
    /// As the user gave it.
    line: String,
    program: String,
    args: Vec<String>,
}

impl FromStr for OutsideCommand {
    type Err = &'static str;

    /// Splits into words as a shell would, but expands nothing. A file's path needs no quotes.
    fn from_str(line: &str) -> Result<OutsideCommand, &'static str> {
        if Path::new(line).is_file() {
            return Ok(OutsideCommand {
                line: line.to_owned(),
                program: line.to_owned(),
                args: Vec::new(),
            });
        }
        let mut words = shlex::split(line).ok_or("a quote is not closed")?.into_iter();
        let program = words.next().ok_or("the command is empty")?;
        Ok(OutsideCommand { line: line.to_owned(), program, args: words.collect() })
    }
}

impl fmt::Display for OutsideCommand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line)
    }
}

pub(crate) struct Finished {
    pub(crate) end: End,
    pub(crate) output: Vec<u8>,
    /// The start of standard error.
    pub(crate) messages: Vec<u8>,
}

pub(crate) enum End {
    Exited(u8),
    /// Killed by a signal, or by an exception on Windows.
    Crashed(ExitStatus),
    Exceeded(Limit),
    Cancelled,
}

impl OutsideCommand {
    /// The program's file, and the arguments that are files, as the script of `python3 main.py` is.
    pub fn files(&self) -> Vec<PathBuf> {
        let program = PathBuf::from(&self.program);
        let folders =
            env::var_os("PATH").filter(|_| program.components().count() == 1).unwrap_or_default();
        let mut on_path = env::split_paths(&folders).map(|it| it.join(&program));
        let program = on_path.find(|it| it.is_file()).unwrap_or_else(|| program.clone());
        [program]
            .into_iter()
            .chain(self.args.iter().map(PathBuf::from).filter(|it| it.is_file()))
            .collect()
    }

    /// Runs the command, with `file` as one more argument, and `input` on standard input.
    pub(crate) fn run(
        &self,
        file: Option<&Path>,
        input: &[u8],
        budget: Budget<'_>,
    ) -> Result<Finished> {
        let scratch = |cause| Error::io("use a temporary file in", &env::temp_dir())(cause);
        let mut command = Command::new(&self.program);
        command.args(&self.args).args(file);
        let [stdout, stderr] = redirect(&mut command, input).map_err(scratch)?;
        let end = Group::spawn(command)
            .and_then(|group| group.supervise([&stdout, &stderr], budget))
            .map_err(Error::io("run", self.program.as_ref()))?;
        let output = read_start(stdout, budget.output).map_err(scratch)?;
        Ok(Finished { end, output, messages: read_start(stderr, MAX_MESSAGES).map_err(scratch)? })
    }
}

/// Gives the files that take standard output and standard error.
fn redirect(command: &mut Command, input: &[u8]) -> io::Result<[File; 2]> {
    let mut stdin = tempfile::tempfile()?;
    stdin.write_all(input)?;
    stdin.rewind()?;
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    Ok([stdout, stderr])
}

fn read_start(mut file: File, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A child with all that it starts. Dropping it kills them.
struct Group(Box<dyn ChildWrapper>);

impl Group {
    fn spawn(command: Command) -> io::Result<Group> {
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        command.spawn().map(Group)
    }

    fn supervise(mut self, outputs: [&File; 2], budget: Budget<'_>) -> io::Result<End> {
        let start = Instant::now();
        loop {
            let status = self.0.try_wait()?;
            if outputs[0].metadata()?.len() + outputs[1].metadata()?.len() > budget.output {
                return Ok(End::Exceeded(Limit::Output));
            }
            if let Some(status) = status {
                let code = status.code().and_then(|code| u8::try_from(code).ok());
                return Ok(code.map_or(End::Crashed(status), End::Exited));
            }
            if budget.cancel.load(Ordering::Relaxed) {
                return Ok(End::Cancelled);
            }
            if budget.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Ok(End::Exceeded(Limit::Time));
            }
            let elapsed = start.elapsed();
            if elapsed > LONGEST_PAUSE && resident_bytes(self.0.id()) > budget.memory {
                return Ok(End::Exceeded(Limit::Memory));
            }
            // Most commands end within a millisecond, and a slow one needs few looks.
            thread::sleep((elapsed / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // An error here only says that nothing was left to kill.
        _ = self.0.start_kill();
        // The child itself may have left the group.
        _ = self.0.inner_mut().start_kill();
        _ = self.0.wait();
    }
}

/// The memory of a process and its descendants. A cap on address space would need no polling, but
/// stops programs built with a sanitiser from starting at all.
#[cfg(target_os = "linux")]
fn resident_bytes(leader: u32) -> usize {
    let read = |path: String| std::fs::read_to_string(path).unwrap_or_default();
    let (mut pending, mut kibibytes) = (vec![leader], 0_usize);
    while let Some(id) = pending.pop() {
        let status = read(format!("/proc/{id}/status"));
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        kibibytes +=
            resident.and_then(|it| it.split_whitespace().next()?.parse().ok()).unwrap_or(0);
        let children = read(format!("/proc/{id}/task/{id}/children"));
        pending.extend(children.split_whitespace().filter_map(|it| it.parse::<u32>().ok()));
    }
    kibibytes.saturating_mul(1024)
}

#[cfg(not(target_os = "linux"))]
fn resident_bytes(_leader: u32) -> usize {
    0
}
