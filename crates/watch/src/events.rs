//! Says which paths in a set of folders were touched, by the system's events or by polling.
//!
//! Folders are watched one by one and never recursively, so that an ignored one costs nothing.
//! Files are watched through their folders, since editors save by renaming.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
    time::Instant,
};

use crossbeam_channel::{Receiver, Sender};
use ifj23_workspace::error::{Error, Result};
use notify::{
    EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher, event::ModifyKind,
};

use crate::poll::Poller;

pub(crate) enum Event {
    /// An entry of a watched folder, or such a folder itself.
    Touched(PathBuf),
    /// Events were lost, so anything may have changed.
    Overflow,
    Quit(Result<()>),
}

enum Backend {
    System(RecommendedWatcher),
    Polling(Poller),
}

pub(crate) struct Events {
    backend: Backend,
    /// Real paths.
    watched: BTreeSet<PathBuf>,
    sender: Sender<Event>,
    receiver: Receiver<Event>,
}

impl Events {
    pub(crate) fn new(poll: bool) -> Result<Events> {
        let (sender, receiver) = crossbeam_channel::unbounded();
        let backend = if poll {
            Backend::Polling(Poller::default())
        } else {
            let sender = sender.clone();
            // Without the mask, reading a source would count as touching it.
            let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
            let watcher = RecommendedWatcher::new(move |event| forward(event, &sender), config);
            Backend::System(watcher.map_err(cannot_watch)?)
        };
        Ok(Events { backend, watched: BTreeSet::new(), sender, receiver })
    }

    pub(crate) fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    /// `None` once `deadline` has passed.
    pub(crate) fn next(&mut self, deadline: Option<Instant>) -> Option<Event> {
        match (deadline, &mut self.backend) {
            (Some(deadline), _) if Instant::now() >= deadline && self.receiver.is_empty() => None,
            (Some(deadline), _) => self.receiver.recv_deadline(deadline).ok(),
            (None, Backend::System(_)) => self.receiver.recv().ok(),
            (None, Backend::Polling(poller)) => loop {
                if let Ok(event) = self.receiver.recv_timeout(poller.pause()) {
                    return Some(event);
                }
                poller.poll(|path| _ = self.sender.send(Event::Touched(path)));
            },
        }
    }

    pub(crate) fn is_watching(&self, folder: &Path) -> bool {
        self.watched.contains(folder)
    }

    /// Watches exactly `folders`. Returns whether any is new, and so may have changed unseen.
    pub(crate) fn watch_only(&mut self, folders: BTreeSet<PathBuf>) -> Result<bool> {
        self.unwatch(self.watched.difference(&folders).cloned().collect());
        let mut has_new = false;
        for folder in folders.difference(&self.watched) {
            has_new = true;
            match &mut self.backend {
                Backend::Polling(poller) => poller.watch(folder),
                Backend::System(watcher) => {
                    match watcher.watch(folder, RecursiveMode::NonRecursive) {
                        Err(error) if !is_out_of_reach(&error) => return Err(cannot_watch(error)),
                        _ => {}
                    }
                }
            }
        }
        self.watched = folders;
        Ok(has_new)
    }

    /// A watch stays with a folder that is moved or deleted, and not with its path.
    pub(crate) fn unwatch_below(&mut self, path: &Path) {
        let below = self.watched.range(path.to_owned()..).take_while(|it| it.starts_with(path));
        self.unwatch(below.cloned().collect());
    }

    pub(crate) fn unwatch_all(&mut self) {
        self.unwatch(self.watched.iter().cloned().collect());
    }

    fn unwatch(&mut self, folders: Vec<PathBuf>) {
        for folder in folders {
            self.watched.remove(&folder);
            match &mut self.backend {
                Backend::Polling(poller) => poller.unwatch(&folder),
                // It fails if the system has dropped the watch already.
                Backend::System(watcher) => _ = watcher.unwatch(&folder),
            }
        }
    }
}

fn forward(event: notify::Result<notify::Event>, sender: &Sender<Event>) {
    let Some(event) = event.ok().filter(|it| !it.need_rescan()) else {
        _ = sender.send(Event::Overflow);
        return;
    };
    // Windows says this of a folder whenever a file in it changes.
    let is_vague = event.kind == EventKind::Modify(ModifyKind::Any);
    for path in event.paths.into_iter().filter(|it| !(is_vague && it.is_dir())) {
        _ = sender.send(Event::Touched(path));
    }
}

/// Its parent is watched too, and will tell when that changes.
fn is_out_of_reach(error: &notify::Error) -> bool {
    use io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
    match &error.kind {
        notify::ErrorKind::Io(cause) => {
            matches!(cause.kind(), NotFound | NotADirectory | PermissionDenied)
        }
        kind => matches!(kind, notify::ErrorKind::PathNotFound),
    }
}

fn cannot_watch(error: notify::Error) -> Error {
    Error::Message(format!("cannot watch for events: {error}; try `--poll`"))
}
