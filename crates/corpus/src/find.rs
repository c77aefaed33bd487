//! Finds the cases that the paths on a command line stand for.

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

use ifj23_workspace::{
    error::{Error, Result},
    files,
};
use rustc_hash::FxHashSet;

use crate::case::{Case, is_case_source};

/// The cases in each named folder and those of each named file, once each, in a stable order.
pub fn find(paths: &[PathBuf]) -> Vec<Result<Case>> {
    let mut cases = Vec::new();
    for path in paths {
        if path.is_dir() {
            let mut listings = Listings::default();
            cases.extend(files::walk(path, is_case_source).map(|source| listings.case(source?)));
        } else {
            cases.extend(of_named_file(path).into_iter().map(Ok));
        }
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        let mut is_new =
            |path| seen.insert(std::path::absolute(path).unwrap_or_default().into_os_string());
        cases.retain(|it| it.as_ref().map_or(true, |it| is_new(it.source().to_owned())));
    }
    cases
}

/// A case's other files stand for it too, so that `cases/*` works. Any other file is a source.
fn of_named_file(path: &Path) -> Vec<Case> {
    let cases: Vec<_> = Case::owning(path).collect();
    if cases.is_empty() { vec![Case::new(path.to_owned(), Path::is_file)] } else { cases }
}

/// The file names in the folders that a walk is in, the outermost first.
///
/// One listing costs less than asking for each file that might be beside each source. The walk's
/// own will not do: it honours ignore files, and many of those name `*.out`.
#[derive(Default)]
struct Listings(Vec<(PathBuf, FxHashSet<OsString>)>);

impl Listings {
    fn case(&mut self, source: PathBuf) -> Result<Case> {
        let names = self.of(source.parent().unwrap_or(&source))?;
        Ok(Case::new(source, |path| path.file_name().is_some_and(|it| names.contains(it))))
    }

    fn of(&mut self, folder: &Path) -> Result<&FxHashSet<OsString>> {
        while self.0.pop_if(|(last, _)| last != folder && !folder.starts_with(last)).is_some() {}
        if self.0.last().is_none_or(|(last, _)| last != folder) {
            self.0.push((folder.to_owned(), list(folder).map_err(Error::io("read", folder))?));
        }
        Ok(&self.0[self.0.len() - 1].1)
    }
}

fn list(folder: &Path) -> std::io::Result<FxHashSet<OsString>> {
    let mut names = FxHashSet::default();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let kind = entry.file_type()?;
        // A broken link stays in, to be reported: ignoring it would let any output pass.
        let is_special = || fs::metadata(entry.path()).is_ok_and(|it| !it.is_file());
        if kind.is_file() || kind.is_symlink() && !is_special() {
            names.insert(entry.file_name());
        }
    }
    Ok(names)
}
