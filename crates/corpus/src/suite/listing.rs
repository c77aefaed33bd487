//! The files of each folder, listed once, and which of them a case has claimed.
//!
//! One listing costs less than asking the system about each file that might be beside a source.

use std::{
    cell::Cell,
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};

use bstr::ByteSlice;
use ifj23_workspace::files::{self, Entry, Folder, Kind, Visibility};
use rustc_hash::FxHashMap;

pub(super) struct Listing {
    /// As the user knows it. It is empty for the folder of a bare file name.
    pub(super) path: PathBuf,
    pub(super) real: PathBuf,
    pub(super) files: Vec<Rc<File>>,
    pub(super) has_subfolders: bool,
    pub(super) is_ignored: bool,
    /// Set if a script or an `ifj23.toml` says what some of its files are.
    pub(super) described_by: Cell<Option<Describer>>,
    /// Indices of `files`, by the name in lower case.
    by_name: FxHashMap<Vec<u8>, Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Describer {
    Script,
    Config,
}

pub(super) struct File {
    entry: Entry,
    pub(super) claim: Cell<Option<Claim>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    Source,
    /// Any other file that is accounted for.
    Other,
}

impl File {
    pub(super) fn name(&self) -> &[u8] {
        self.entry.name.as_encoded_bytes()
    }

    /// The name before its last dot, and after it.
    pub(super) fn stem_and_extension(&self) -> (&[u8], &[u8]) {
        let name = self.name();
        name.iter()
            .rposition(|&it| it == b'.')
            .map_or((name, b""), |it| (&name[..it], &name[it + 1..]))
    }

    pub(super) fn is_ignored(&self) -> bool {
        self.entry.visibility == Visibility::Ignored
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.entry.visibility == Visibility::Hidden
    }
}

impl Listing {
    pub(super) fn new(Folder { path, real, entries, is_ignored }: Folder) -> Listing {
        let is_subfolder =
            |it: &Entry| it.kind == Kind::Folder && it.visibility != Visibility::Hidden;
        let has_subfolders = entries.iter().any(is_subfolder);
        let files = entries.into_iter().filter(Entry::is_file);
        let files: Vec<_> =
            files.map(|entry| Rc::new(File { entry, claim: Cell::new(None) })).collect();
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for (index, file) in files.iter().enumerate() {
            by_name.entry(file.name().to_ascii_lowercase()).or_default().push(index);
        }
        let described_by = Cell::new(None);
        Listing { path, real, files, has_subfolders, is_ignored, described_by, by_name }
    }

    /// With no files if the folder cannot be read: its cases then fail when they are opened.
    pub(super) fn of(path: PathBuf) -> Listing {
        let real = real_path(&path);
        let entries = files::list(&real).unwrap_or_default();
        Listing::new(Folder { path, real, entries, is_ignored: false })
    }

    /// The file called `name`, or else one whose last `suffix_len` bytes differ in letter case.
    pub(super) fn file(&self, name: &[u8], suffix_len: usize) -> Option<&Rc<File>> {
        let alike = if name.iter().any(u8::is_ascii_uppercase) {
            self.by_name.get(&name.to_ascii_lowercase())
        } else {
            self.by_name.get(name)
        };
        let alike = alike?.iter().map(|&it| &self.files[it]);
        let stem = &name[..name.len().saturating_sub(suffix_len)];
        alike.filter(|it| it.name().starts_with(stem)).min_by_key(|it| it.name() != name)
    }

    /// The files that are not hidden, and that nothing has claimed yet.
    pub(super) fn unclaimed(&self) -> impl Iterator<Item = &Rc<File>> {
        self.files.iter().filter(|it| it.claim.get().is_none() && !it.is_hidden())
    }

    pub(super) fn path_of(&self, file: &File) -> PathBuf {
        self.path.join(&file.entry.name)
    }
}

#[derive(Default)]
pub(super) struct Listings {
    by_real_path: FxHashMap<PathBuf, Rc<Listing>>,
    /// Spares the system calls that find them.
    real_paths: FxHashMap<PathBuf, PathBuf>,
}

impl Listings {
    /// They replace what is known. Of several that links lead to one folder, the first counts.
    pub(super) fn add(&mut self, listings: &[Rc<Listing>]) {
        self.by_real_path.extend(listings.iter().rev().map(|it| (it.real.clone(), it.clone())));
    }

    pub(super) fn at(&mut self, path: PathBuf) -> Rc<Listing> {
        let real = self.real_paths.entry(path.clone()).or_insert_with_key(|it| real_path(it));
        self.by_real_path.entry(real.clone()).or_insert_with(|| Rc::new(Listing::of(path))).clone()
    }

    /// The folder and the name of the file at `relative` to `base`.
    pub(super) fn split<'a>(
        &mut self,
        base: &Rc<Listing>,
        relative: &'a [u8],
    ) -> (Rc<Listing>, &'a [u8]) {
        let Some(slash) = relative.iter().rposition(|&it| it == b'/') else {
            return (base.clone(), relative);
        };
        let folder = relative[..slash.max(1)].to_path_lossy();
        (self.at(base.path.join(folder)), &relative[slash + 1..])
    }
}

/// The folders above `folder`, the nearest first, by paths that the user would give them.
pub(super) fn ancestors(folder: &Listing) -> impl Iterator<Item = PathBuf> + use<> {
    let parent = |path: &PathBuf| match path.parent() {
        Some(parent) if path.file_name().is_some() && !path.is_symlink() => Some(parent.to_owned()),
        _ => Some(path.strip_prefix(".").unwrap_or(path).join("..")),
    };
    let depth = folder.real.ancestors().count() - 1;
    std::iter::successors(parent(&folder.path), parent).take(depth)
}

fn real_path(folder: &Path) -> PathBuf {
    let folder = Path::new(".").join(folder);
    fs::canonicalize(&folder).unwrap_or(folder)
}
