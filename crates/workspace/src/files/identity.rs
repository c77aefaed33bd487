//! Tells whether two paths lead to one file.

use std::{fs, path::Path};

/// Equal for all names and links of a file. Hard links are seen through only on Unix.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] std::path::PathBuf);

impl FileId {
    /// `None` if there is no such file.
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<FileId> {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|it| FileId((it.dev(), it.ino())))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<FileId> {
        fs::canonicalize(path).ok().map(FileId)
    }
}
