//! What a system's file events can do. It is a value, so that tests can play other systems.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

pub(crate) type Handler = Box<dyn FnMut(notify::Result<notify::Event>) + Send>;

#[derive(Clone)]
pub(crate) struct Platform {
    pub(crate) start: fn(Handler) -> notify::Result<Box<dyn Watcher>>,
    /// One watch for each folder costs nothing for an ignored one. But macOS allows only about 21
    /// watches, so there the outermost folders are watched with all below them.
    pub(crate) mode: RecursiveMode,
    /// Below this folder a save may raise no event.
    pub(crate) silent_below: Option<PathBuf>,
}

impl Platform {
    pub(crate) fn current() -> Platform {
        let kernel = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
        Platform::new(std::env::consts::OS, &kernel)
    }

    pub(crate) fn new(os: &str, kernel_release: &str) -> Platform {
        let mode =
            if os == "macos" { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
        // WSL has Windows' drives there, and does not see what Windows programs write to them.
        let is_wsl = kernel_release.to_lowercase().contains("microsoft");
        Platform { start, mode, silent_below: is_wsl.then(|| "/mnt".into()) }
    }

    /// The watches that cover `folders`.
    pub(crate) fn roots(&self, folders: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
        let mut roots: Vec<_> = folders.iter().cloned().collect();
        if self.mode == RecursiveMode::Recursive {
            roots.dedup_by(|folder, root| folder.starts_with(root));
        }
        roots.into_iter().collect()
    }

    /// The folder that makes events untrustworthy, if one of `folders` is below it.
    pub(crate) fn silent_part(&self, folders: &BTreeSet<PathBuf>) -> Option<&Path> {
        self.silent_below
            .as_deref()
            .filter(|silent| folders.iter().any(|it| it.starts_with(silent)))
    }
}

fn start(handler: Handler) -> notify::Result<Box<dyn Watcher>> {
    // Without the mask, reading a source would count as touching it.
    let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
    Ok(Box::new(RecommendedWatcher::new(handler, config)?))
}
