//! Internal to `ifj23`, with no stable API: the language server.
//!
//! One thread reads messages. The main thread owns the database and the output, and does nothing
//! slow: each request and each check is a [job](jobs) on a fork of the database. An edit cancels all
//! jobs. Results come back here, where the stale ones are dropped, and jobs on other documents are
//! started again.

mod capabilities;
mod client;
mod documents;
mod handlers;
mod jobs;
mod positions;
mod response;
#[cfg(test)]
mod tests;
mod to_lsp;
mod transport;

use std::{
    io::{self, BufReader, Read, Write},
    thread,
};

use crossbeam_channel::{Receiver, select_biased};
use ifj23_semantics::Options;
use ifj23_workspace::{
    error::Error,
    guard::{self, Stop},
};
use lsp_server::ErrorCode;
use lsp_types::{
    LogMessageParams, MessageType, PublishDiagnosticsParams, ShowMessageParams, Url,
    notification::{
        Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
        Notification, PublishDiagnostics, ShowMessage,
    },
    request::{Initialize, Request, Shutdown},
};
use serde_json::Value;

use crate::{
    client::Client,
    documents::Documents,
    jobs::{Finished, Jobs, Task},
    response::{Result, error, parse},
    transport::{Incoming, Output},
};

/// Returns the exit status that the protocol asks for: 0 after `shutdown`, and 1 without it.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    options: Options,
) -> io::Result<u8> {
    // Unbounded, so that a client is never blocked writing while the server is blocked writing.
    let (sender, inbox) = crossbeam_channel::unbounded();
    thread::Builder::new().name("lsp reader".into()).spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|it| sender.send(it).ok())
    })?;
    let mut server = Server::new(output, options)?;
    server.run(&inbox)?;
    let status = u8::from(server.phase != Phase::ShutDown);
    // The process is about to end, and freeing a large database only delays that.
    std::mem::forget(server);
    Ok(status)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Running,
    ShutDown,
}

struct Server<W> {
    output: Output<W>,
    phase: Phase,
    documents: Documents,
    jobs: Jobs,
}

impl<W: Write> Server<W> {
    fn new(output: W, options: Options) -> io::Result<Server<W>> {
        let documents = Documents::new(options, Client::default());
        Ok(Server {
            output: Output(output),
            phase: Phase::Uninitialized,
            documents,
            jobs: Jobs::new()?,
        })
    }

    fn run(&mut self, inbox: &Receiver<Incoming>) -> io::Result<()> {
        loop {
            // A burst of edits is checked once.
            if inbox.is_empty() {
                self.start_checks();
            }
            // Messages go first, since one of them may make a result stale.
            let message = select_biased! {
                recv(inbox) -> message => message,
                recv(self.jobs.finished) -> finished => {
                    self.finish(finished.expect("workers outlive any panic"))?;
                    continue;
                }
            };
            match message {
                Ok(Incoming::Request { id, method, params }) => {
                    self.request(id, &method, params)?
                }
                Ok(Incoming::Notification { method, .. }) if method == Exit::METHOD => {
                    return Ok(());
                }
                Ok(Incoming::Notification { method, params }) => {
                    self.notification(&method, params)?
                }
                Ok(Incoming::Response) => {}
                Ok(Incoming::Malformed { id, error }) => self.output.respond(&id, Err(error))?,
                // The input has ended, but its reader may still want the answers.
                Err(_) => return self.finish_all(),
            }
        }
    }

    fn request(&mut self, id: Value, method: &str, params: Value) -> io::Result<()> {
        let reply = match (self.phase, method) {
            (Phase::Uninitialized, Initialize::METHOD) => Ok(self.initialize(&params)?),
            (Phase::Uninitialized, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running, Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (Phase::Running, Shutdown::METHOD) => {
                self.finish_all()?;
                self.phase = Phase::ShutDown;
                Ok(Value::Null.to_string())
            }
            (Phase::Running, _) => {
                let started = handlers::route(method, &params).and_then(|(uri, handler)| {
                    self.start(&uri, Task::Request { id: id.clone(), handler, params })
                });
                match started {
                    Ok(()) => return Ok(()),
                    Err(error) => Err(error),
                }
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server has shut down"))
            }
        };
        self.output.respond(&id, reply)
    }

    fn initialize(&mut self, params: &Value) -> io::Result<String> {
        let mut options = self.documents.options;
        match client::extensions(params) {
            Ok(extensions) => options.extensions = extensions.unwrap_or(options.extensions),
            Err(why) => self.show_error(format!("ifj23 ignores the option `extensions`: {why}"))?,
        }
        let client = Client::new(params);
        self.documents = Documents::new(options, client);
        self.phase = Phase::Running;
        Ok(capabilities::initialize_result(client).to_string())
    }

    fn notification(&mut self, method: &str, params: Value) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let documents = &mut self.documents;
        let done = match method {
            Cancel::METHOD if self.jobs.cancel(&params["id"]) => {
                let cancelled = error(ErrorCode::RequestCanceled, "the request was cancelled");
                return self.output.respond(&params["id"], Err(cancelled));
            }
            DidOpenTextDocument::METHOD => guard::catch(|| documents.open(parse(params)?)),
            DidChangeTextDocument::METHOD => guard::catch(|| documents.change(parse(params)?)),
            DidCloseTextDocument::METHOD => {
                match parse(params).and_then(|it| documents.close(it)) {
                    Ok(uri) => {
                        let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                        return self.output.notify::<PublishDiagnostics>(cleared);
                    }
                    Err(error) => Ok(Err(error)),
                }
            }
            _ => return Ok(()),
        };
        match done {
            Ok(Ok(())) => Ok(()),
            // A notification cannot be answered.
            Ok(Err(error)) => self.output.notify::<LogMessage>(LogMessageParams {
                typ: MessageType::ERROR,
                message: format!("ignored `{method}`: {}", error.message),
            }),
            Err(stop) => self.show_error(Error::from(stop).to_string()),
        }
    }

    fn show_error(&mut self, message: String) -> io::Result<()> {
        self.output.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message })
    }

    fn start(&mut self, uri: &Url, task: Task) -> Result<()> {
        self.jobs.start(self.documents.snapshot(uri)?, task);
        Ok(())
    }

    fn start_checks(&mut self) {
        for snapshot in self.documents.take_unchecked() {
            self.jobs.start(snapshot, Task::Check);
        }
    }

    fn finish_all(&mut self) -> io::Result<()> {
        self.start_checks();
        while let Some(finished) = self.jobs.wait() {
            self.finish(finished)?;
        }
        Ok(())
    }

    fn finish(&mut self, finished: Finished) -> io::Result<()> {
        let Some(job) = self.jobs.remove(finished.id) else { return Ok(()) };
        let result = match finished.result {
            _ if self.documents.has_changed(&job.uri, job.revision) => match job.task {
                Task::Check => return Ok(()),
                Task::Request { .. } => {
                    Err(error(ErrorCode::ContentModified, "the document has changed"))
                }
            },
            Ok(result) => result,
            Err(stop @ Stop::Bug(_)) if job.revision == self.documents.revision() => {
                Err(error(ErrorCode::InternalError, Error::from(stop)))
            }
            // An edit of another document got in its way.
            Err(_) => match self.start(&job.uri, job.task.clone()) {
                Ok(()) => return Ok(()),
                Err(error) => Err(error),
            },
        };
        match (job.task, result) {
            (Task::Request { id, .. }, result) => self.output.respond(&id, result),
            (Task::Check, Ok(params)) => {
                self.output.notify_json(PublishDiagnostics::METHOD, &params)
            }
            (Task::Check, Err(error)) => {
                let failure = lsp_types::Diagnostic::new_simple(Default::default(), error.message);
                let params =
                    PublishDiagnosticsParams::new(job.uri, vec![failure], Some(job.version));
                self.output.notify::<PublishDiagnostics>(params)
            }
        }
    }
}
