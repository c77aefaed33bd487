//! What the system tells of a file without reading it.

use std::{fs::Metadata, time::SystemTime};

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Stamp {
    /// What is in it is not its parent's business.
    Folder,
    File {
        len: u64,
        modified: Option<SystemTime>,
        identity: (u64, i64, i64),
    },
}

impl Stamp {
    pub(crate) fn of(metadata: &Metadata) -> Stamp {
        if metadata.is_dir() {
            return Stamp::Folder;
        }
        // No program can set these back, as it can the time of modification.
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = (0, 0, 0);
        Stamp::File { len: metadata.len(), modified: metadata.modified().ok(), identity }
    }
}
