//! What is still to be built, run and reported. It outlives a cancelled build.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use ifj23_workspace::error::Error;

use crate::board::Board;

pub(crate) struct Work {
    /// Whether the last report is out of date.
    pub(crate) is_news: bool,
    pub(crate) to_build: BTreeSet<PathBuf>,
    /// Since the last report.
    pub(crate) built: BTreeSet<PathBuf>,
    pub(crate) to_run: BTreeSet<PathBuf>,
    /// What a save kept from running. It waits for what was saved, since it may never end.
    pub(crate) postponed: BTreeSet<PathBuf>,
    pub(crate) board: Board,
}

impl Default for Work {
    fn default() -> Work {
        let (to_build, built, to_run, postponed, board) = Default::default();
        Work { is_news: true, to_build, built, to_run, postponed, board }
    }
}

impl Work {
    pub(crate) fn add(&mut self, path: &Path) {
        self.remove(path);
        self.to_build.insert(path.to_owned());
    }

    pub(crate) fn remove(&mut self, path: &Path) {
        self.is_news = true;
        for set in [&mut self.to_build, &mut self.built, &mut self.to_run, &mut self.postponed] {
            set.remove(path);
        }
        self.board.remove(path);
    }

    pub(crate) fn was_built_cleanly(&self, path: &Path) -> bool {
        !self.to_build.contains(path) && self.board.status(path) == 0
    }

    /// Whether its last build failed for a reason other than a mistake in it.
    pub(crate) fn has_fault(&self, path: &Path) -> bool {
        self.board.status(path) == Error::STATUS
    }
}
