//! Internal to `ifj23`, with no stable API: keeps one database in step with the file system, and
//! builds what changed.
//!
//! ```text
//! events or polling -> tree (what changed) -> project (inputs) -> build -> board (what is shown)
//! ```
//!
//! The main thread listens and edits the database, while one other thread builds from a fork of
//! it. An ordinary save reads and builds only the saved file, however many are watched.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is I/O")]

mod board;
mod build;
mod config;
mod events;
mod layout;
mod platform;
mod poll;
mod project;
mod scoreboard;
mod stamp;
mod tools;
mod trail;
mod tree;
mod work;

use std::{
    process,
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use crossbeam_channel::Sender;
use ifj23_workspace::error::{Error, Result};
use salsa::Database as _;

pub use crate::config::{Action, Config};
use crate::{
    build::Build,
    events::{Event, Events},
    platform::Platform,
    project::Project,
    tree::Tree,
    work::Work,
};

/// What a shell reports for a command that Ctrl-C killed.
const KILLED_STATUS: i32 = 130;

/// Returns on Ctrl-C, or when it can no longer watch or report.
pub fn watch(config: Config) -> Result<()> {
    let events = Events::new(config.poll, Platform::current());
    let sender = events.sender();
    quit_on_interrupt(sender.clone())?;
    let (mut tree, mut changes) = Tree::new(&config, events)?;
    let mut project = Project::new(&config);
    let mut work = Work::default();
    loop {
        let started = changes.started;
        project.apply(changes, &mut work);
        let Project { db, sources } = &mut project;
        let (cancel, has_ended) = (&AtomicBool::new(false), &AtomicBool::new(false));
        let build = Build { config: &config, sources, started, cancel, events: &sender };
        let next = thread::scope(|scope| {
            let (fork, work, sender) = (db.clone(), &mut work, &sender);
            let builder = move || {
                let outcome = build.run(fork, work);
                has_ended.store(true, Ordering::Release);
                _ = sender.send(match outcome {
                    Ok(()) => Event::BuildEnded,
                    Err(error) => Event::Quit(Err(error)),
                });
            };
            let spawned = thread::Builder::new().spawn_scoped(scope, builder);
            spawned.map_err(|cause| Error::Message(format!("cannot start a thread: {cause}")))?;
            let next = tree.wait(|| {
                // This frees the memos that the build has replaced, which the next edit would wait for.
                if has_ended.load(Ordering::Acquire) {
                    db.trigger_lru_eviction();
                }
            });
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
