//! A process that keeps running and answers in JSON: the watcher, the language server or the debugger.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::binary::stdout_of;

const TIMEOUT: Duration = Duration::from_secs(120);

pub(super) struct Session {
    child: Child,
    messages: Receiver<(Instant, Vec<u8>)>,
}

/// Takes one message from the stream, or nothing at its end.
pub(super) type Framing = fn(&mut BufReader<ChildStdout>) -> Option<Vec<u8>>;

/// The [`Framing`] of the two editor protocols.
pub(super) fn read_message(stdout: &mut BufReader<ChildStdout>) -> Option<Vec<u8>> {
    let headers = stdout.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let lengths: Vec<usize> =
        headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).collect();
    let mut body = vec![0; *lengths.first()?];
    stdout.read_exact(&mut body).ok()?;
    Some(body)
}

impl Session {
    pub(super) fn start(mut command: Command, framing: Framing) -> Result<Session> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut stdout = BufReader::new(child.stdout.take().expect("it is piped"));
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while framing(&mut stdout).is_some_and(|it| sender.send((Instant::now(), it)).is_ok()) {
            }
        });
        Ok(Session { child, messages })
    }

    pub(super) fn send(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.child.stdin.as_mut().expect("it is piped").write_all(bytes)?)
    }

    /// Sends `message` as the editor protocols do, and returns when it was sent.
    pub(super) fn send_message(&mut self, message: &Value) -> Result<Instant> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let sent = Instant::now();
        self.send(framed.as_bytes())?;
        Ok(sent)
    }

    pub(super) fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Result<(Instant, Value)> {
        loop {
            let (arrival, message) = self.receive()?;
            if is_wanted(&message) {
                return Ok((arrival, message));
            }
        }
    }

    /// The next message, and when it arrived.
    pub(super) fn receive(&self) -> Result<(Instant, Value)> {
        let (arrival, bytes) = self.messages.recv_timeout(TIMEOUT).context("no answer came")?;
        Ok((arrival, serde_json::from_slice(&bytes).context("the answer is not JSON")?))
    }

    /// The memory that the process holds now, in bytes, where that can be found out.
    pub(super) fn resident_memory(&self) -> Result<Option<u64>> {
        if !cfg!(unix) {
            return Ok(None);
        }
        let id = self.child.id().to_string();
        let kibibytes: u64 =
            stdout_of(Command::new("ps").args(["-o", "rss=", "-p", &id]))?.trim().parse()?;
        Ok(Some(kibibytes * 1024))
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
