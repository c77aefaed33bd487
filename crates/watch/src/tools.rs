//! The files of an outside compiler and interpreter: whether they changed, and whether they are whole.

use std::{
    fs::{self, Metadata},
    path::{Path, PathBuf},
    time::Duration,
};

use ifj23_corpus::{OutsideCommand, Runner};
use ifj23_workspace::files::sniff;

use crate::stamp::Stamp;

/// A linker writes in many steps. A file that has rested this long is taken to be done.
const REST: Duration = Duration::from_millis(150);

/// The files as they were at one moment.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Tools(Vec<(PathBuf, Option<Stamp>)>);

pub(crate) enum Readiness {
    Ready,
    JustWritten,
    /// Says what is missing.
    Unfit(String),
}

impl Tools {
    pub(crate) fn of(runner: Option<&Runner>) -> Tools {
        let files =
            runner.iter().flat_map(|it| it.commands().iter()).flat_map(OutsideCommand::files);
        Tools(files.map(|it| (it, None)).collect()).now()
    }

    pub(crate) fn now(&self) -> Tools {
        let stamp = |path| fs::metadata(path).ok().map(|it| Stamp::of(&it));
        Tools(self.paths().map(|it| (it.to_owned(), stamp(it))).collect())
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|it| &*it.0)
    }

    pub(crate) fn readiness(&self) -> Readiness {
        for path in self.paths() {
            let why = match fs::metadata(path) {
                Err(_) => "does not exist",
                Ok(it) if is_just_written(&it) => return Readiness::JustWritten,
                Ok(it) if it.len() < whole_len(&sniff::read_start(path)) => "is only half written",
                Ok(_) => continue,
            };
            return Readiness::Unfit(format!("`{}` {why}", path.display()));
        }
        Readiness::Ready
    }
}

fn is_just_written(metadata: &Metadata) -> bool {
    metadata.modified().is_ok_and(|it| it.elapsed().is_ok_and(|age| age < REST))
}

/// The least length of a file that starts so. A cut ELF executable would run, and crash.
fn whole_len(start: &[u8]) -> u64 {
    const HEADER_LEN: u64 = 64;
    // The magic number, 64 bits, little-endian.
    if !start.starts_with(b"\x7fELF\x02\x01") {
        return 1;
    }
    let field = |at: usize, len: usize| {
        Some(
            start
                .get(at..at + len)?
                .iter()
                .rev()
                .fold(0_u64, |value, &byte| value << 8 | u64::from(byte)),
        )
    };
    // Linkers put the table of sections last: `e_shoff + e_shentsize * e_shnum`.
    let end_of_sections = || field(0x28, 8)?.checked_add(field(0x3A, 2)? * field(0x3C, 2)?);
    end_of_sections().unwrap_or(HEADER_LEN)
}
