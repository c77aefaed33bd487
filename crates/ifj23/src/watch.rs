//! Keeps one database in step with the file system, and builds what changed.
//!
//! ```text
//! events or polling -> tree (what changed) -> project (inputs) -> build -> board (what is shown)
//! ```
//!
//! The main thread listens and edits the database, while one other thread builds from a fork of
//! it. Each step of an ordinary save touches only the saved file, however many are watched.

mod board;
mod build;
mod events;
mod layout;
mod poll;
mod project;
mod tree;

use std::{
    path::{Path, PathBuf},
    process,
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use crossbeam_channel::Sender;
use ifj23_semantics::Options;
use salsa::Database as _;

use self::{
    build::{Build, Work},
    events::{Event, Events},
    layout::{Companions, Interest},
    project::Project,
    tree::Tree,
};
use crate::{
    corpus::{self, Runner},
    error::{Error, Result},
    files,
    report::Format,
};

/// What a shell reports for a command that Ctrl-C killed.
const KILLED_STATUS: i32 = 130;

pub(crate) struct Config {
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) out_dir: Option<PathBuf>,
    pub(crate) poll: bool,
    pub(crate) format: Format,
    pub(crate) options: Options,
    pub(crate) action: Action,
}

/// What is done with each source that changed, besides building it.
pub(crate) enum Action {
    Build,
    Run { memory_limit: usize },
    Test(Box<Runner>),
}

impl Action {
    fn interest(&self) -> Interest {
        let readers_of_input = |path: &Path| match path.extension() {
            Some(extension) if extension == "in" => corpus::sources_affected_by(path),
            _ => Vec::new(),
        };
        match self {
            Action::Build => Interest { is_source: files::is_source, companions: None },
            Action::Run { .. } => Interest {
                is_source: files::is_source,
                companions: Some(Companions {
                    of: |source| vec![source.with_extension("in")],
                    readers: readers_of_input,
                }),
            },
            Action::Test(_) => Interest {
                is_source: |path| corpus::sources_affected_by(path) == [path],
                companions: Some(Companions {
                    of: corpus::files_beside,
                    readers: corpus::sources_affected_by,
                }),
            },
        }
    }
}

/// Returns on Ctrl-C, or when it can no longer watch or report.
pub(crate) fn watch(config: Config) -> Result<()> {
    let events = Events::new(config.poll)?;
    let sender = events.sender();
    quit_on_interrupt(sender.clone())?;
    let (mut tree, mut changes) = Tree::new(&config.paths, config.action.interest(), events)?;
    let mut project = Project::new(&config);
    let mut work = Work::default();
    loop {
        let started = changes.started;
        project.apply(changes, &mut work);
        let Project { db, sources } = &mut project;
        let cancel = &AtomicBool::new(false);
        let build = Build { config: &config, sources, started, cancel };
        let next = thread::scope(|scope| {
            let (fork, work, sender) = (db.clone(), &mut work, &sender);
            let builder = move || {
                if let Err(error) = build.run(fork, work) {
                    _ = sender.send(Event::Quit(Err(error)));
                }
            };
            let spawned = thread::Builder::new().spawn_scoped(scope, builder);
            spawned.map_err(|cause| Error::Message(format!("cannot start a thread: {cause}")))?;
            let next = tree.wait();
            cancel.store(true, Ordering::Relaxed);
            db.trigger_cancellation();
            next
        });
        match next {
            Ok(Some(next)) => changes = next,
            ended => {
                // Exiting frees the database faster than dropping it.
                std::mem::forget(project);
                return ended.map(drop);
            }
        }
    }
}

/// The first Ctrl-C lets a write finish. The second is for a build that is stuck on its output.
fn quit_on_interrupt(sender: Sender<Event>) -> Result<()> {
    let mut is_repeated = false;
    let handler = move || {
        if std::mem::replace(&mut is_repeated, true) {
            process::exit(KILLED_STATUS);
        }
        _ = sender.send(Event::Quit(Ok(())));
    };
    ctrlc::set_handler(handler)
        .map_err(|cause| Error::Message(format!("cannot handle Ctrl-C: {cause}")))
}
