//! Says which paths in a set of folders were touched, by the system's events or by polling.
//!
//! Files are watched through their folders, since editors save by renaming.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
    time::Instant,
};

use crossbeam_channel::{Receiver, Sender};
use ifj23_workspace::error::Result;
use notify::{EventKind, Watcher, event::ModifyKind};

use crate::{platform::Platform, poll::Poller};

pub(crate) enum Event {
    /// An entry of a watched folder, or such a folder itself.
    Touched(PathBuf),
    /// Events were lost, so anything may have changed.
    Overflow,
    /// A build saw that an outside command has changed.
    ToolChanged,
    /// A build has ended, perhaps an earlier one than the latest.
    BuildEnded,
    Quit(Result<()>),
}

enum Backend {
    System(Box<dyn Watcher>),
    Polling(Poller),
}

pub(crate) struct Events {
    platform: Platform,
    backend: Backend,
    /// Why it polls, if the user did not ask for that.
    fallback: Option<String>,
    /// Real paths.
    watched: BTreeSet<PathBuf>,
    /// Those of them that the backend was given. The others are below a recursive watch.
    roots: BTreeSet<PathBuf>,
    sender: Sender<Event>,
    receiver: Receiver<Event>,
}

impl Events {
    pub(crate) fn new(poll: bool, platform: Platform) -> Events {
        let (sender, receiver) = crossbeam_channel::unbounded();
        let (backend, (watched, roots)) = (Backend::Polling(Poller::default()), Default::default());
        let mut events =
            Events { platform, backend, fallback: None, watched, roots, sender, receiver };
        if !poll {
            let sender = events.sender();
            match (events.platform.start)(Box::new(move |event| forward(event, &sender))) {
                Ok(watcher) => events.backend = Backend::System(watcher),
                Err(error) => events.fall_back(cannot_watch(&error)),
            }
        }
        events
    }

    pub(crate) fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    pub(crate) fn fallback(&self) -> Option<&str> {
        self.fallback.as_deref()
    }

    /// `None` once `deadline` has passed.
    pub(crate) fn next(&mut self, deadline: Option<Instant>) -> Option<Event> {
        loop {
            match self.receive(deadline)? {
                // A recursive watch also tells of the folders that are ignored.
                Event::Touched(path)
                    if !path.ancestors().take(2).any(|it| self.is_watching(it)) => {}
                event => return Some(event),
            }
        }
    }

    fn receive(&mut self, deadline: Option<Instant>) -> Option<Event> {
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
    pub(crate) fn watch_only(&mut self, folders: BTreeSet<PathBuf>) -> bool {
        let has_new = !folders.is_subset(&self.watched);
        self.watched = folders;
        if let Backend::System(_) = self.backend
            && let Some(silent) = self.platform.silent_part(&self.watched)
        {
            self.fall_back(format!("saves below `{}` may raise no event", silent.display()));
        }
        while let Err(error) = self.update_roots() {
            self.fall_back(cannot_watch(&error));
        }
        has_new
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
            self.remove_root(&folder);
        }
    }

    /// Polling never fails.
    fn update_roots(&mut self) -> notify::Result<()> {
        let wanted = match self.backend {
            Backend::System(_) => self.platform.roots(&self.watched),
            Backend::Polling(_) => self.watched.clone(),
        };
        for root in &self.roots - &wanted {
            self.remove_root(&root);
        }
        for root in wanted.difference(&self.roots) {
            match &mut self.backend {
                Backend::Polling(poller) => poller.watch(root),
                Backend::System(watcher) => match watcher.watch(root, self.platform.mode) {
                    Err(error) if !is_out_of_reach(&error) => return Err(error),
                    _ => {}
                },
            }
        }
        self.roots = wanted;
        Ok(())
    }

    fn remove_root(&mut self, root: &Path) {
        if !self.roots.remove(root) {
            return;
        }
        match &mut self.backend {
            Backend::Polling(poller) => poller.unwatch(root),
            // It fails if the system has dropped the watch already.
            Backend::System(watcher) => _ = watcher.unwatch(root),
        }
    }

    fn fall_back(&mut self, reason: String) {
        self.backend = Backend::Polling(Poller::default());
        self.fallback = Some(reason);
        self.roots.clear();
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

fn cannot_watch(error: &notify::Error) -> String {
    format!("file events cannot be set up ({error})")
}

#[cfg(test)]
mod tests {
    use std::{fs, thread, time::Duration};

    use tempfile::TempDir;

    use super::*;

    /// Watches a root and 30 folders in it, and checks that a save in the last is seen.
    fn watch_many(platform: impl FnOnce(&Path) -> Platform) -> (Events, TempDir) {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap();
        let folders: BTreeSet<_> = (0..30).map(|it| root.join(it.to_string())).collect();
        for folder in folders.iter().chain([&root.join("ignored")]) {
            fs::create_dir(folder).unwrap();
        }
        let mut events = Events::new(false, platform(&root));
        assert!(events.watch_only(folders.into_iter().chain([root.clone()]).collect()));

        let (saved, sender) = (root.join("29/a.swift"), events.sender());
        fs::write(root.join("ignored/b.swift"), "").unwrap();
        fs::write(&saved, "").unwrap();
        thread::spawn(move || {
            thread::sleep(Duration::from_secs(60));
            sender.send(Event::Quit(Ok(())))
        });
        loop {
            let Some(Event::Touched(path)) = events.next(None) else {
                panic!("the save was not seen")
            };
            assert!(!path.ends_with("b.swift"));
            if path == saved {
                return (events, temporary);
            }
        }
    }

    #[test]
    fn macos_shares_one_recursive_watch() {
        let (events, _folder) = watch_many(|_| Platform::new("macos", ""));
        assert_eq!((events.roots.len(), events.fallback()), (1, None));
    }

    #[test]
    fn it_polls_where_events_cannot_be_set_up() {
        let start = |_| Err(notify::Error::generic("too many"));
        let (events, _folder) = watch_many(|_| Platform { start, ..Platform::new("linux", "") });
        assert_eq!(events.fallback(), Some("file events cannot be set up (too many)"));
    }

    #[test]
    fn it_polls_the_windows_drives_of_wsl() {
        let wsl = Platform::new("linux", "6.6.87.2-microsoft-standard-WSL2");
        assert!(wsl.silent_part(&["/mnt/c/ifj".into()].into()).is_some());
        assert!(wsl.silent_part(&["/home/ifj".into()].into()).is_none());
        let (events, _folder) =
            watch_many(|root| Platform { silent_below: Some(root.to_owned()), ..wsl });
        assert!(events.fallback().unwrap().ends_with("may raise no event"));
    }
}
