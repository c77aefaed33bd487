//! What to watch, and what to do with it.

use std::path::{Path, PathBuf};

use ifj23_corpus::Runner;
use ifj23_semantics::Options;
use ifj23_workspace::{files, report::Format};

use crate::layout::{Companions, Interest};

pub struct Config {
    pub paths: Vec<PathBuf>,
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
    Test(Box<Runner>),
}

impl Action {
    pub(crate) fn interest(&self) -> Interest {
        let readers_of_input = |path: &Path| match path.extension() {
            Some(extension) if extension == "in" => ifj23_corpus::sources_affected_by(path),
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
                is_source: |path| ifj23_corpus::sources_affected_by(path) == [path],
                companions: Some(Companions {
                    of: ifj23_corpus::files_beside,
                    readers: ifj23_corpus::sources_affected_by,
                }),
            },
        }
    }
}
