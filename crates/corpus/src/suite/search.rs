//! What a search for cases is told, and what it gives.

use std::path::PathBuf;

use ifj23_workspace::{error::Error, files::IgnoreFiles};

use super::warnings::Warnings;
use crate::{case::Case, options::CaseOptions};

#[derive(Debug, Clone, Copy, Default)]
pub struct Search {
    pub ignore_files: IgnoreFiles,
    /// From the command line, which wins over an `ifj23.toml`.
    pub options: CaseOptions,
    /// An outside compiler may read the languages of other years of the course.
    pub has_outside_compiler: bool,
    /// Our own result stands for the expectations.
    pub is_differential: bool,
}

#[derive(Default)]
pub struct Suite {
    /// Once each, in a stable order.
    pub cases: Vec<Case>,
    /// Cases that were seen on the way, but are not to be run. Their files are still theirs.
    pub bystanders: Vec<Case>,
    /// The folders that could not be searched.
    pub problems: Vec<Error>,
    pub warnings: Warnings,
    /// The files whose contents decided what the cases are.
    pub evidence: Vec<PathBuf>,
}
