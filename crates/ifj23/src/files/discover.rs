//! Finds the sources that the paths on a command line stand for.

use std::{
    io,
    path::{Path, PathBuf},
};

use ignore::{DirEntry, WalkBuilder};
use rustc_hash::FxHashSet;

use crate::{
    error::{Error, Result},
    source,
};

pub(crate) struct Found {
    pub(crate) path: PathBuf,
    /// The path below the folder that was named, or the name of a file that was named itself.
    pub(crate) relative: PathBuf,
}

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "swift" || it == "ifj" || it == "ifj23")
}

/// Each named file whatever its extension, and the sources in each named folder, in a stable order.
pub(crate) fn discover(paths: &[PathBuf]) -> Vec<Result<Found>> {
    let mut found = Vec::new();
    for root in paths {
        if source::is_dash(root) || !root.is_dir() {
            let relative = root.file_name().map_or_else(|| root.clone(), PathBuf::from);
            found.push(Ok(Found { path: root.clone(), relative }));
            continue;
        }
        found.extend(walk(root, is_source).map(|path| {
            let path = path?;
            Ok(Found { relative: path.strip_prefix(root).unwrap_or(&path).to_owned(), path })
        }));
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        let mut is_new = |path: &Path| seen.insert(std::path::absolute(path).unwrap_or_default());
        found.retain(|it| it.as_ref().map_or(true, |it| is_new(&it.path)));
    }
    found
}

/// The files below `root` that are `wanted`, sorted by name, and what could not be looked into.
///
/// It follows links but not in circles, and skips what is hidden or in an ignore file.
pub(crate) fn walk(
    root: &Path,
    wanted: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf>> {
    let mut builder = WalkBuilder::new(root);
    builder.follow_links(true).require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
    builder.build().filter_map(move |entry| match entry {
        Ok(entry) => (is_file(&entry) && wanted(entry.path())).then(|| Ok(entry.into_path())),
        Err(error) => {
            let (path, cause) = failure(error)?;
            // A link to nowhere matters only if it would have been read.
            (wanted(&path) || path.is_dir()).then(|| Err(Error::io("read", &path)(cause)))
        }
    })
}

fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|it| it.is_file())
}

/// `None` for a link loop or a mistake in an ignore file, neither of which hides a source.
fn failure(error: ignore::Error) -> Option<(PathBuf, io::Error)> {
    match error {
        ignore::Error::WithDepth { err, .. } => failure(*err),
        ignore::Error::WithPath { path, err } => Some((path, err.io_error()?.kind().into())),
        _ => None,
    }
}
