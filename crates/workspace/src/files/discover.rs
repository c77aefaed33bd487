//! Finds the sources that the paths on a command line stand for.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use ignore::{DirEntry, WalkBuilder};
use rustc_hash::FxHashSet;

use crate::{
    error::{Error, Result},
    source,
};

#[derive(Clone)]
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
    path.extension().is_some_and(|it| it == "swift" || it == "ifj" || it == "ifj23")
}

/// Each named file whatever its extension, and the sources in each named folder, in a stable order.
pub fn discover(paths: &[PathBuf]) -> Vec<Result<Found>> {
    let mut found = Vec::new();
    for root in paths {
        if source::is_dash(root) || !root.is_dir() {
            found.push(Ok(Found::named(root)));
        } else {
            found.extend(walk(root, is_source).map(|path| Ok(Found::below(root, path?))));
        }
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        let mut is_new = |path: &Path| seen.insert(std::path::absolute(path).unwrap_or_default());
        found.retain(|it| it.as_ref().map_or(true, |it| is_new(&it.path)));
    }
    found
}

/// The files below `root` that are `wanted`, sorted by name, and what could not be looked into.
pub fn walk(root: &Path, wanted: impl Fn(&Path) -> bool) -> impl Iterator<Item = Result<PathBuf>> {
    walker(root).filter_map(move |entry| match entry {
        Ok(entry) => (is_file(&entry) && wanted(entry.path())).then(|| Ok(entry.into_path())),
        Err(error) => {
            let (path, cause) = walk_failure(error)?;
            // A link to nowhere matters only if it would have been read.
            (wanted(&path) || path.is_dir()).then(|| Err(Error::io("read", &path)(cause)))
        }
    })
}

/// Follows links but not in circles, and skips what is hidden or in an ignore file.
pub fn walker(root: &Path) -> ignore::Walk {
    let mut builder = WalkBuilder::new(root);
    builder.follow_links(true).require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
    builder.build()
}

pub fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|it| it.is_file())
}

/// `None` for a link loop or a mistake in an ignore file, neither of which hides a source.
pub fn walk_failure(error: ignore::Error) -> Option<(PathBuf, io::Error)> {
    match error {
        ignore::Error::WithDepth { err, .. } => walk_failure(*err),
        ignore::Error::WithPath { path, err } => {
            let kind = err.io_error()?.kind();
            // The walker wraps the system's words in its own, so ask again.
            let cause = fs::read_dir(&path).err().unwrap_or_else(|| kind.into());
            Some((path, cause))
        }
        _ => None,
    }
}
