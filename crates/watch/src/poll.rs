//! Finds changes by listing folders, for file systems that send no events.
//!
//! notify's own poller either misses a second save within a timestamp's tick, or reads every file
//! on every round. This one reads a file only while its timestamp is too fresh to be trusted.

use std::{
    ffi::OsString,
    fs::{self, DirEntry, Metadata},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use ifj23_workspace::source;
use rustc_hash::FxHashMap;

use crate::stamp::Stamp;

const MIN_PAUSE: Duration = Duration::from_millis(100);
/// Longer than the coarsest tick in use, which is FAT's two seconds.
const TICK: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(crate) struct Poller {
    /// `None` for a folder that cannot be listed.
    folders: FxHashMap<PathBuf, Option<Listing>>,
    last_round: Duration,
}

type Listing = FxHashMap<OsString, Entry>;

struct Entry {
    stamp: Stamp,
    /// Of the contents, if they could still change without changing the stamp.
    hash: Option<blake3::Hash>,
}

impl Poller {
    pub(crate) fn watch(&mut self, folder: &Path) {
        self.folders.insert(folder.to_owned(), list(folder, None, &mut |_| {}));
    }

    pub(crate) fn unwatch(&mut self, folder: &Path) {
        self.folders.remove(folder);
    }

    /// Long enough that polling a large tree leaves most of a core free.
    pub(crate) fn pause(&self) -> Duration {
        MIN_PAUSE.max(4 * self.last_round)
    }

    pub(crate) fn poll(&mut self, mut touched: impl FnMut(PathBuf)) {
        let start = Instant::now();
        for (folder, listing) in &mut self.folders {
            let was_there = listing.is_some();
            *listing = list(folder, listing.take(), &mut touched);
            if listing.is_some() != was_there {
                touched(folder.clone());
            }
        }
        self.last_round = start.elapsed();
    }
}

fn list(folder: &Path, old: Option<Listing>, touched: &mut dyn FnMut(PathBuf)) -> Option<Listing> {
    let mut old = old.unwrap_or_default();
    let look = |found: DirEntry| {
        let (name, metadata) = (found.file_name(), found.metadata().ok()?);
        let (before, stamp) = (old.remove(&name), Stamp::of(&metadata));
        let old_hash = before.as_ref().and_then(|it| it.hash);
        let is_fresh = is_fresh(&metadata);
        let needs_hash = metadata.is_file() && (is_fresh || old_hash.is_some());
        let hash = needs_hash.then(|| source::read_bytes(&found.path()).ok()).flatten();
        let hash = hash.map(|bytes| blake3::hash(&bytes));
        if before.is_none_or(|it| it.stamp != stamp) || old_hash.is_some() && old_hash != hash {
            touched(found.path());
        }
        Some((name, Entry { stamp, hash: hash.filter(|_| is_fresh) }))
    };
    let new = fs::read_dir(folder).ok()?.flatten().filter_map(look).collect();
    old.into_keys().for_each(|name| touched(folder.join(name)));
    Some(new)
}

fn is_fresh(metadata: &Metadata) -> bool {
    let age = metadata.modified().ok().and_then(|it| it.elapsed().ok());
    age.is_none_or(|it| it < TICK)
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn a_fresh_file_is_compared_by_its_contents() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.swift");
        fs::write(&path, "1").unwrap();
        let soon = SystemTime::now() + Duration::from_secs(3600);
        fs::File::options().write(true).open(&path).unwrap().set_modified(soon).unwrap();
        let mut listing = list(folder.path(), None, &mut |_| {}).unwrap();

        // As if the file had held something else, under the very same stamp.
        let entry = listing.values_mut().next().unwrap();
        assert_eq!(entry.hash.replace(blake3::hash(b"2")), Some(blake3::hash(b"1")));
        let mut touched = Vec::new();
        let listing = list(folder.path(), Some(listing), &mut |it| touched.push(it));
        list(folder.path(), listing, &mut |it| touched.push(it));
        assert_eq!(touched, [path]);
    }
}
