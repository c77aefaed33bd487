//! Remembers which cases passed, so that a new process can skip them.
//!
//! The cache is one file of hashes, the least recently used first. A hash covers everything that
//! decides a verdict, so it needs no checksum: damaged bytes are just hashes that match no case.
//! Any trouble with the file only makes the run slower, and is not reported.

use std::{
    env,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
    thread,
    time::Duration,
};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use rustc_hash::FxHashSet;

type Key = [u8; 16];

/// 4 MiB of keys.
const MAX_KEYS: usize = 1 << 18;

pub(crate) struct Cache {
    file: PathBuf,
    /// Has already taken in this build.
    hasher: blake3::Hasher,
    known: FxHashSet<Key>,
    passed: Mutex<Vec<Key>>,
}

/// One case's place in the cache.
pub(crate) struct Entry<'a> {
    cache: &'a Cache,
    key: Key,
}

impl Cache {
    pub(crate) fn open() -> Option<Cache> {
        let mut build = blake3::Hasher::new();
        build.update_reader(File::open(env::current_exe().ok()?).ok()?).ok()?;
        let hasher = blake3::Hasher::new_keyed(build.finalize().as_bytes());
        let file = user_cache_folder()?.join("ifj23").join("passed");
        let known = read_keys(&file).into_iter().collect();
        Some(Cache { file, hasher, known, passed: Mutex::default() })
    }

    /// An absent file differs from an empty one, and no byte can move from one file to the next.
    pub(crate) fn entry<'a>(&self, files: impl IntoIterator<Item = Option<&'a [u8]>>) -> Entry<'_> {
        let mut hasher = self.hasher.clone();
        for file in files {
            hasher.update(&file.map_or(u64::MAX, |it| it.len() as u64).to_le_bytes());
            hasher.update(file.unwrap_or_default());
        }
        let mut key = Key::default();
        hasher.finalize_xof().fill(&mut key);
        Entry { cache: self, key }
    }

    pub(crate) fn save(self) {
        let passed = self.passed.into_inner().unwrap_or_else(PoisonError::into_inner);
        if passed.iter().any(|key| !self.known.contains(key)) {
            _ = add_keys(&self.file, &passed);
        }
    }
}

impl Entry<'_> {
    /// If the case passed before, whether its output was compared then.
    pub(crate) fn earlier_pass(&self) -> Option<bool> {
        [true, false].into_iter().find(|&it| self.cache.known.contains(&self.key(it)))
    }

    pub(crate) fn record_pass(self, is_output_compared: bool) {
        let mut passed = self.cache.passed.lock().unwrap_or_else(PoisonError::into_inner);
        passed.push(self.key(is_output_compared));
    }

    fn key(&self, is_output_compared: bool) -> Key {
        let mut key = self.key;
        key[0] ^= u8::from(is_output_compared);
        key
    }
}

/// `XDG_CACHE_HOME` counts on every system, so that there is one way to move the cache.
fn user_cache_folder() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    chosen.or_else(|| Some(choose_native_strategy().ok()?.cache_dir()))
}

fn read_keys(file: &Path) -> Vec<Key> {
    let mut bytes = Vec::new();
    let limit = (MAX_KEYS * size_of::<Key>()) as u64;
    if file.is_file() {
        _ = File::open(file).and_then(|it| it.take(limit).read_to_end(&mut bytes));
    }
    bytes.as_chunks().0.to_vec()
}

/// Merges with what other runs have saved meanwhile.
fn add_keys(file: &Path, passed: &[Key]) -> io::Result<()> {
    if let Some(folder) = file.parent() {
        fs::create_dir_all(folder)?;
    }
    let _lock = lock(&file.with_extension("lock"))?;
    let mut seen = FxHashSet::default();
    let newest_first = read_keys(file).into_iter().chain(passed.iter().copied()).rev();
    let mut keys: Vec<_> = newest_first.filter(|key| seen.insert(*key)).take(MAX_KEYS).collect();
    keys.reverse();
    // Under the lock one name is enough, so killed runs leave no growing heap of drafts.
    let draft = file.with_extension("new");
    fs::write(&draft, keys.as_flattened())?;
    fs::rename(draft, file)
}

/// Gives up after a second, as the holder may be suspended.
fn lock(path: &Path) -> io::Result<File> {
    let file = File::create(path)?;
    for _ in 0..100 {
        match file.try_lock() {
            Err(fs::TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(10)),
            locked => return locked.map(|()| file).map_err(io::Error::from),
        }
    }
    Err(io::ErrorKind::WouldBlock.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_cache_forgets_the_least_recently_used() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("passed");
        let key = |number: usize| (number as u128).to_le_bytes();
        fs::write(&file, (0..MAX_KEYS).flat_map(key).collect::<Vec<_>>()).unwrap();

        add_keys(&file, &[key(0), key(MAX_KEYS)]).unwrap();

        let keys = read_keys(&file);
        assert_eq!(fs::metadata(&file).unwrap().len(), 4 << 20);
        assert_eq!(keys[0], key(2));
        assert_eq!(keys[MAX_KEYS - 2..], [key(0), key(MAX_KEYS)]);
    }
}
