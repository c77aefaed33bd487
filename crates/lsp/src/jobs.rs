//! The threads that answer requests and check documents, and the record of what they are at.

use std::{io, thread};

use crossbeam_channel::{Receiver, Sender};
use ifj23_workspace::guard::{self, Stop};
use rustc_hash::FxHashMap;
use salsa::{CancellationToken, Database as _};
use serde_json::Value;

use crate::{
    documents::{Revision, Snapshot},
    handlers::{self, Handler},
    response::Result,
    uri::Uri,
};

/// Enough that a check and two slow requests do not hold up a hover.
const THREADS: usize = 4;

#[derive(Clone)]
pub(crate) enum Task {
    /// Gives the parameters of `publishDiagnostics`.
    Check,
    Request {
        id: Value,
        handler: Handler,
        params: Value,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct JobId(u64);

pub(crate) struct Job {
    pub(crate) task: Task,
    pub(crate) uri: Uri,
    pub(crate) version: Option<i32>,
    pub(crate) revision: Revision,
    token: CancellationToken,
}

pub(crate) struct Finished {
    pub(crate) id: JobId,
    /// JSON, if all went well.
    pub(crate) result: std::result::Result<Result<String>, Stop>,
}

pub(crate) struct Jobs {
    queue: Sender<(JobId, Snapshot, Task)>,
    pub(crate) finished: Receiver<Finished>,
    running: FxHashMap<JobId, Job>,
    started: u64,
}

impl Jobs {
    pub(crate) fn new() -> io::Result<Jobs> {
        let (queue, queued) = crossbeam_channel::unbounded();
        let (report, finished) = crossbeam_channel::unbounded();
        for _ in 0..THREADS {
            let (queued, report) = (queued.clone(), report.clone());
            thread::Builder::new().name("lsp worker".into()).spawn(move || {
                for (id, snapshot, task) in queued {
                    _ = report.send(Finished { id, result: guard::catch(|| work(snapshot, task)) });
                }
            })?;
        }
        Ok(Jobs { queue, finished, running: FxHashMap::default(), started: 0 })
    }

    pub(crate) fn start(&mut self, snapshot: Snapshot, task: Task) {
        self.started += 1;
        let job = Job {
            task: task.clone(),
            uri: snapshot.uri.clone(),
            version: snapshot.version,
            revision: snapshot.revision,
            token: snapshot.db.cancellation_token(),
        };
        self.running.insert(JobId(self.started), job);
        self.queue.send((JobId(self.started), snapshot, task)).expect("workers outlive any panic");
    }

    /// Returns whether the request was still unanswered. Its result will be ignored.
    pub(crate) fn cancel(&mut self, request: &Value) -> bool {
        let is_it = |_: &JobId, job: &mut Job| matches!(&job.task, Task::Request { id, .. } if id == request);
        self.running.extract_if(is_it).next().map(|(_, job)| job.token.cancel()).is_some()
    }

    pub(crate) fn has_requests(&self) -> bool {
        self.running.values().any(|job| matches!(job.task, Task::Request { .. }))
    }

    /// `None` if it was cancelled.
    pub(crate) fn remove(&mut self, id: JobId) -> Option<Job> {
        self.running.remove(&id)
    }

    /// `None` once no job is left.
    pub(crate) fn wait(&self) -> Option<Finished> {
        if self.running.is_empty() { None } else { self.finished.recv().ok() }
    }
}

fn work(snapshot: Snapshot, task: Task) -> Result<String> {
    snapshot.db.unwind_if_revision_cancelled();
    match task {
        Task::Check => handlers::check(snapshot),
        Task::Request { handler, params, .. } => handler(snapshot, params),
    }
}
