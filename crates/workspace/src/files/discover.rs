//! Finds the sources that the paths on a command line stand for.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::walk::{IgnoreFiles, Visibility, walk};
use crate::{error::Result, source};

#[derive(Clone, PartialEq, Eq)]
pub struct Found {
    pub path: PathBuf,
    /// The path below the folder that was named, or the name of a file that was named itself.
    pub relative: PathBuf,
}

impl Found {
    pub fn named(path: &Path) -> Found {
        let relative = path.file_name().map_or(path, Path::new).to_owned();
        Found { path: path.to_owned(), relative }
    }

    pub fn below(root: &Path, path: PathBuf) -> Found {
        Found { relative: path.strip_prefix(root).unwrap_or(&path).to_owned(), path }
    }
}

pub fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["swift", "ifj", "ifj23"].iter().any(|it| extension.eq_ignore_ascii_case(it))
}

/// Each named file whatever its extension, and the sources in each named folder, in a stable order.
pub fn discover(paths: &[PathBuf], ignore_files: IgnoreFiles) -> Vec<Result<Found>> {
    let mut found = Vec::new();
    for root in paths {
        if source::is_dash(root) || !root.is_dir() {
            found.push(Ok(Found::named(root)));
        } else {
            found.extend(below(root, ignore_files));
        }
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        let mut is_new = |path: &Path| seen.insert(std::path::absolute(path).unwrap_or_default());
        found.retain(|it| it.as_ref().map_or(true, |it| is_new(&it.path)));
    }
    found
}

/// The sources below `root` and what could not be looked into, sorted by path.
fn below(root: &Path, ignore_files: IgnoreFiles) -> Vec<Result<Found>> {
    let mut found = Vec::new();
    for folder in walk(root, ignore_files) {
        match folder {
            Ok(folder) => {
                let visible =
                    folder.entries.iter().filter(|it| it.visibility == Visibility::Visible);
                let sources = visible.filter(|it| it.is_file() && is_source(it.name.as_ref()));
                found.extend(sources.map(|it| Ok(Found::below(root, folder.path.join(&it.name)))));
            }
            Err(error) => found.push(Err(error)),
        }
    }
    found.sort_by(|a, b| path_of(a).cmp(&path_of(b)));
    found
}

fn path_of(found: &Result<Found>) -> Option<&Path> {
    found.as_ref().map_or_else(|it| it.path(), |it| Some(&it.path))
}
