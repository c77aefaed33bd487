//! Drives a running `ifj23 watch`.

use std::{
    fs,
    io::{BufRead, BufReader, Read},
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use serde_json::Value;

use crate::support::Sandbox;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) struct Watcher<'a> {
    sandbox: &'a Sandbox,
    pub(super) child: Child,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

pub(super) fn program(number: usize) -> String {
    format!("write({number})\n")
}

/// Runs `test` after the first build, once with events and once with polling.
pub(super) fn each_backend(
    files: &[(&str, &str)],
    arguments: &str,
    test: impl Fn(&Sandbox, &Watcher<'_>),
) {
    for flag in ["", "--poll"] {
        println!("watch {arguments} {flag}");
        let sandbox = Sandbox::new(files);
        test(&sandbox, &Watcher::start(&sandbox, &format!("{arguments} {flag}")).0);
    }
}

fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
    });
    receiver
}

impl<'a> Watcher<'a> {
    pub(super) fn spawn(sandbox: &'a Sandbox, arguments: &str) -> Watcher<'a> {
        Watcher::of(sandbox, &mut sandbox.command(&format!("watch {arguments}")))
    }

    pub(super) fn of(sandbox: &'a Sandbox, command: &mut Command) -> Watcher<'a> {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (stdout, stderr) =
            (lines(child.stdout.take().unwrap()), lines(child.stderr.take().unwrap()));
        Watcher { sandbox, child, stdout, stderr }
    }

    /// Asks for JSON, and waits for the first report.
    pub(super) fn start(sandbox: &'a Sandbox, arguments: &str) -> (Watcher<'a>, Value) {
        let watcher = Watcher::spawn(sandbox, &format!("{arguments} --format json"));
        let first = watcher.next();
        (watcher, first)
    }

    /// Saves by renaming, which no build can see half done.
    pub(super) fn save(&self, name: &str, text: &str) {
        let partial = self.sandbox.path(name).with_extension("partial");
        fs::write(&partial, text).unwrap();
        fs::rename(partial, self.sandbox.path(name)).unwrap();
    }

    #[track_caller]
    pub(super) fn next_line(&self) -> String {
        let line = self.stdout.recv_timeout(PATIENCE);
        line.unwrap_or_else(|why| panic!("{why}: {:?}", self.stderr.try_iter().collect::<Vec<_>>()))
    }

    #[track_caller]
    pub(super) fn next(&self) -> Value {
        serde_json::from_str(&self.next_line()).unwrap()
    }

    #[track_caller]
    pub(super) fn until(&self, is_done: impl Fn(&Value) -> bool) -> Value {
        loop {
            let report = self.next();
            if is_done(&report) {
                return report;
            }
        }
    }

    /// Whether `output` is the code of `program(number)`.
    pub(super) fn prints(&self, output: &str, number: usize) -> bool {
        self.sandbox.run(&format!("exec {output}")).stdout == number.to_string()
    }

    #[track_caller]
    pub(super) fn until_prints(&self, output: &str, number: usize) {
        self.until(|_| self.prints(output, number));
    }

    /// The next line on standard error that has `text`.
    #[track_caller]
    pub(super) fn until_says(&self, text: &str) -> String {
        loop {
            let line = self.stderr.recv_timeout(PATIENCE).unwrap();
            if line.contains(text) {
                return line;
            }
        }
    }

    #[cfg(unix)]
    pub(super) fn signal(&self, signal: rustix::process::Signal) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.child), signal)
            .unwrap();
    }
}

impl Drop for Watcher<'_> {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
