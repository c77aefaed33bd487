//! What to watch, and what to do with it.

use std::path::PathBuf;

use ifj23_corpus::{Runner, Search};
use ifj23_semantics::Options;
use ifj23_workspace::{files::IgnoreFiles, report::Format};

pub struct Config {
    pub paths: Vec<PathBuf>,
    pub ignore_files: IgnoreFiles,
    pub out_dir: Option<PathBuf>,
    pub poll: bool,
    pub format: Format,
    pub options: Options,
    pub action: Action,
}

/// What is done with each source that changed, besides building it.
pub enum Action {
    Build,
    Run { memory_limit: usize },
    Test { runner: Box<Runner>, search: Search },
}

impl Config {
    pub(crate) fn runner(&self) -> Option<&Runner> {
        if let Action::Test { runner, .. } = &self.action { Some(runner) } else { None }
    }

    /// Then our own compiler has nothing to build.
    pub(crate) fn has_outside_compiler(&self) -> bool {
        self.runner().is_some_and(|it| it.commands().compiler.is_some())
    }
}
