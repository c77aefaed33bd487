//! Goes through a tree a folder at a time.
//!
//! The walker of the `ignore` crate gives single entries and drops the ignored ones. A test suite's
//! layout shows only in a whole folder, and `test` must name the sources that it skipped.

use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
};

use ignore::Match;

use super::ignores::Rules;
use crate::error::{Error, Result};

/// Marks a folder of build results, such as Cargo's `target`.
const CACHE_TAG: &str = "CACHEDIR.TAG";

/// What a walk does about `.gitignore` and `.ignore` files.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum IgnoreFiles {
    /// It does not enter an ignored folder.
    #[default]
    Obey,
    /// It enters an ignored folder, and marks all that is there as ignored.
    Mark,
    Disregard,
}

pub struct Folder {
    pub path: PathBuf,
    /// Absolute, and without links.
    pub real: PathBuf,
    /// All of them, sorted by name.
    pub entries: Vec<Entry>,
    pub is_ignored: bool,
}

pub struct Entry {
    pub name: OsString,
    /// For a link, that of its target.
    pub kind: Kind,
    pub is_link: bool,
    pub visibility: Visibility,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    BrokenLink,
    /// Such as a pipe, which may block whoever opens it.
    Special,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Visible,
    /// Its name starts with a dot.
    Hidden,
    Ignored,
}

impl Entry {
    /// A broken link counts, so that reading it fails aloud.
    pub fn is_file(&self) -> bool {
        matches!(self.kind, Kind::File | Kind::BrokenLink)
    }
}

/// The entries of one folder, sorted by name. It reads no ignore file.
pub fn list(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, own_type) = (entry.file_name(), entry.file_type()?);
        let is_link = own_type.is_symlink();
        let target = || fs::metadata(entry.path()).map(|it| it.file_type());
        let kind = match if is_link { target() } else { Ok(own_type) } {
            Ok(it) if it.is_file() => Kind::File,
            Ok(it) if it.is_dir() => Kind::Folder,
            Ok(_) => Kind::Special,
            Err(_) => Kind::BrokenLink,
        };
        let is_hidden = name.as_encoded_bytes().starts_with(b".");
        let visibility = if is_hidden { Visibility::Hidden } else { Visibility::Visible };
        entries.push(Entry { name, kind, is_link, visibility });
    }
    entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}

/// Gives `root` and the folders below it that are not hidden, each before its own, by name.
/// It follows links, but not in circles.
pub fn walk(root: &Path, ignore_files: IgnoreFiles) -> impl Iterator<Item = Result<Folder>> {
    let real = fs::canonicalize(root).unwrap_or_else(|_| root.to_owned());
    let rules = match ignore_files {
        IgnoreFiles::Disregard => Rules::default(),
        IgnoreFiles::Obey | IgnoreFiles::Mark => Rules::above(&real),
    };
    let (path, absolute) = (root.to_owned(), real.clone());
    let pending = vec![Pending { path, absolute, real, rules, is_ignored: false, depth: 0 }];
    Walk { ignore_files, pending, ancestors: Vec::new() }
}

struct Walk {
    ignore_files: IgnoreFiles,
    /// The last is next.
    pending: Vec<Pending>,
    /// The real paths of the folders that the walk is in.
    ancestors: Vec<PathBuf>,
}

struct Pending {
    path: PathBuf,
    /// What rules are matched against: it keeps the links below the root.
    absolute: PathBuf,
    real: PathBuf,
    rules: Rules,
    is_ignored: bool,
    depth: usize,
}

impl Iterator for Walk {
    type Item = Result<Folder>;

    fn next(&mut self) -> Option<Result<Folder>> {
        loop {
            let next = self.pending.pop()?;
            self.ancestors.truncate(next.depth);
            if self.ancestors.contains(&next.real) {
                continue;
            }
            match list(&next.path) {
                Ok(entries) if next.is_ignored && has(&entries, CACHE_TAG) => {}
                Ok(entries) => return Some(Ok(self.enter(next, entries))),
                Err(_) if next.is_ignored => {}
                Err(cause) => return Some(Err(Error::io("read", &next.path)(cause))),
            }
        }
    }
}

impl Walk {
    fn enter(&mut self, folder: Pending, mut entries: Vec<Entry>) -> Folder {
        let Pending { path, absolute, real, mut rules, is_ignored, depth } = folder;
        if self.ignore_files != IgnoreFiles::Disregard && !is_ignored {
            rules = rules.enter(&absolute, |name| has(&entries, name));
        }
        for entry in entries.iter_mut().rev() {
            let is_folder = entry.kind == Kind::Folder;
            let verdict = if is_ignored {
                Match::Ignore(())
            } else {
                rules.judge(&absolute, entry.name.as_ref(), is_folder)
            };
            entry.visibility = match (verdict, entry.visibility) {
                (Match::Whitelist(()), _) => Visibility::Visible,
                (Match::Ignore(()), Visibility::Visible) => Visibility::Ignored,
                (_, unchanged) => unchanged,
            };
            let is_entered = match entry.visibility {
                Visibility::Visible => true,
                Visibility::Hidden => false,
                Visibility::Ignored => self.ignore_files == IgnoreFiles::Mark && !entry.is_link,
            };
            if is_folder && is_entered {
                let location = real.join(&entry.name);
                let target = entry.is_link.then(|| fs::canonicalize(&location).ok()).flatten();
                self.pending.push(Pending {
                    path: path.join(&entry.name),
                    absolute: absolute.join(&entry.name),
                    real: target.unwrap_or(location),
                    rules: rules.clone(),
                    is_ignored: entry.visibility == Visibility::Ignored,
                    depth: depth + 1,
                });
            }
        }
        self.ancestors.push(real.clone());
        Folder { path, real, entries, is_ignored }
    }
}

fn has(entries: &[Entry], name: &str) -> bool {
    entries.binary_search_by(|it| it.name.as_os_str().cmp(name.as_ref())).is_ok()
}
