//! Internal to `ifj23`, with no stable API: the language server.
//!
//! One thread reads messages. The main thread owns the database and the output, and does nothing
//! slow: each request and each check is a [job](jobs) on a fork of the database. An edit waits for
//! the requests before it, because the protocol lets only the client cancel those. Then it cancels
//! all checks. Results come back here, where a stale check is dropped, and the check of another
//! document is started again.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is I/O")]

mod capabilities;
mod client;
mod client_process;
mod documents;
mod handlers;
mod jobs;
mod language;
mod positions;
mod protocol;
mod quick_fixes;
mod response;
#[cfg(test)]
mod tests;
mod to_lsp;
mod transport;
mod uri;

use std::{
    collections::VecDeque,
    io::{self, BufReader, Read, Write},
    ops::ControlFlow,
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
    LogMessageParams, MessageType, ShowMessageParams,
    notification::{
        Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
        Notification, PublishDiagnostics, ShowMessage,
    },
    request::{ApplyWorkspaceEdit, ExecuteCommand, Initialize, Request, Shutdown},
};
use serde_json::Value;

use crate::{
    client::{Client, QuickFixes},
    client_process::ClientProcess,
    documents::Documents,
    jobs::{Finished, Jobs, Task},
    protocol::{About, OpenedDocument, PublishDiagnosticsParams},
    response::{Result, error, parse},
    transport::{Incoming, Output},
    uri::Uri,
};

/// Returns the exit status that the protocol asks for: 0 after `shutdown`, and 1 without it. It
/// also returns when the process `client_process_id` ends.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    options: Options,
    client_process_id: Option<u32>,
) -> io::Result<u8> {
    // Unbounded, so that a client is never blocked writing while the server is blocked writing.
    let (sender, inbox) = crossbeam_channel::unbounded();
    thread::Builder::new().name("lsp reader".into()).spawn(move || {
        let mut input = BufReader::new(input);
        let messages = std::iter::from_fn(|| transport::read(&mut input));
        messages.chain([Incoming::End]).try_for_each(|it| sender.send(it).ok())
    })?;
    let mut server = Server::new(output, options)?;
    server.client_processes.extend(client_process_id.map(ClientProcess));
    server.run(inbox)?;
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
    /// Messages that have arrived. They pile up only behind an edit that waits for requests.
    backlog: VecDeque<Incoming>,
    /// From the command line and from `initialize`.
    client_processes: Vec<ClientProcess>,
    requests_sent: u64,
}

impl<W: Write> Server<W> {
    fn new(output: W, options: Options) -> io::Result<Server<W>> {
        let documents = Documents::new(options, Client::default());
        Ok(Server {
            output: Output(output),
            phase: Phase::Uninitialized,
            documents,
            jobs: Jobs::new()?,
            backlog: VecDeque::new(),
            client_processes: Vec::new(),
            requests_sent: 0,
        })
    }

    fn run(&mut self, mut inbox: Receiver<Incoming>) -> io::Result<()> {
        let clock = crossbeam_channel::tick(client_process::CHECK_INTERVAL);
        while self.work_off_backlog()?.is_continue() {
            // A burst of edits is checked once.
            if inbox.is_empty() && self.backlog.is_empty() {
                self.start_checks();
            }
            // Messages go before results, since one of them may make a result stale.
            select_biased! {
                recv(clock) -> _ => {
                    if self.client_processes.iter().any(|it| it.has_ended()) {
                        break;
                    }
                }
                recv(inbox) -> message => match message {
                    Ok(message) => self.receive(message)?,
                    Err(_) => inbox = crossbeam_channel::never(),
                },
                recv(self.jobs.finished) -> finished => {
                    self.finish(finished.expect("workers outlive any panic"))?;
                }
            }
        }
        Ok(())
    }

    /// Only a cancellation skips the backlog, which may be waiting for the very request it names.
    fn receive(&mut self, message: Incoming) -> io::Result<()> {
        match message {
            Incoming::Notification { method, params } if method == Cancel::METHOD => {
                self.cancel(&params["id"])
            }
            message => {
                self.backlog.push_back(message);
                Ok(())
            }
        }
    }

    fn cancel(&mut self, request: &Value) -> io::Result<()> {
        let is_it = |it: &Incoming| matches!(it, Incoming::Request { id, .. } if id == request);
        let waiting = self.backlog.iter().position(is_it).and_then(|it| self.backlog.remove(it));
        if waiting.is_none() && !self.jobs.cancel(request) {
            return Ok(());
        }
        let cancelled = error(ErrorCode::RequestCanceled, "the request was cancelled");
        self.output.respond(request, Err(cancelled))
    }

    /// Breaks when the session is over.
    fn work_off_backlog(&mut self) -> io::Result<ControlFlow<()>> {
        while let Some(message) =
            self.backlog.pop_front_if(|it| !is_edit(it) || !self.jobs.has_requests())
        {
            match message {
                Incoming::Request { id, method, params } => self.request(id, &method, params)?,
                Incoming::Notification { method, .. } if method == Exit::METHOD => {
                    return Ok(ControlFlow::Break(()));
                }
                Incoming::Notification { method, params } => self.notification(&method, params)?,
                Incoming::Response => {}
                Incoming::Malformed { id, error } => self.output.respond(&id, Err(error))?,
                // The input has ended, but its writer may still want the answers.
                Incoming::End => return self.finish_all().map(ControlFlow::Break),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn request(&mut self, id: Value, method: &str, params: Value) -> io::Result<()> {
        let reply = match (self.phase, method) {
            (Phase::Uninitialized, Initialize::METHOD) if !params["capabilities"].is_object() => {
                Err(error(ErrorCode::InvalidParams, "missing field `capabilities`"))
            }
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
            (Phase::Running, ExecuteCommand::METHOD)
                if params["command"] == quick_fixes::APPLY_FIX
                    && self.documents.client.quick_fixes == Some(QuickFixes::Commands) =>
            {
                self.apply_fix(params)?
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
        let process_id = params["processId"].as_u64().and_then(|it| u32::try_from(it).ok());
        self.client_processes.extend(process_id.map(ClientProcess));
        self.phase = Phase::Running;
        Ok(capabilities::initialize_result(client).to_string())
    }

    fn apply_fix(&mut self, params: Value) -> io::Result<Result<String>> {
        let edit = match quick_fixes::edit_to_apply(&self.documents, params) {
            Ok(edit) => edit,
            Err(error) => return Ok(Err(error)),
        };
        self.requests_sent += 1;
        self.output.request::<ApplyWorkspaceEdit>(self.requests_sent, &edit)?;
        Ok(Ok(Value::Null.to_string()))
    }

    fn notification(&mut self, method: &str, params: Value) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let documents = &mut self.documents;
        let done = match method {
            DidOpenTextDocument::METHOD => guard::catch(|| {
                parse(params).map(|it: About<OpenedDocument>| documents.open(it.text_document))
            }),
            DidChangeTextDocument::METHOD => guard::catch(|| documents.change(parse(params)?)),
            DidCloseTextDocument::METHOD => {
                let uri = parse(params).map(|it: About| it.text_document.uri);
                match uri.and_then(|uri| documents.close(&uri).map(|()| uri)) {
                    Ok(uri) => {
                        let cleared = PublishDiagnosticsParams {
                            uri,
                            diagnostics: Vec::new(),
                            version: None,
                        };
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

    fn start(&mut self, uri: &Uri, task: Task) -> Result<()> {
        let snapshot = guard::catch(|| self.documents.snapshot(uri))
            .map_err(|stop| error(ErrorCode::InternalError, Error::from(stop)))?;
        self.jobs.start(snapshot?, task);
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
        if matches!(job.task, Task::Check) && self.documents.has_changed(&job.uri, job.revision) {
            return Ok(());
        }
        let result = match finished.result {
            Ok(result) => result,
            Err(stop @ Stop::Bug(_)) if job.revision == self.documents.revision() => {
                Err(error(ErrorCode::InternalError, Error::from(stop)))
            }
            // It met an edit of another document, or waited for a query of a cancelled request.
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
                let (uri, diagnostics, version) = (job.uri, vec![failure.into()], job.version);
                self.output.notify::<PublishDiagnostics>(PublishDiagnosticsParams {
                    uri,
                    diagnostics,
                    version,
                })
            }
        }
    }
}

fn is_edit(message: &Incoming) -> bool {
    const EDITS: [&str; 3] =
        [DidOpenTextDocument::METHOD, DidChangeTextDocument::METHOD, DidCloseTextDocument::METHOD];
    matches!(message, Incoming::Notification { method, .. } if EDITS.contains(&&**method))
}
