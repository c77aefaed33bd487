//! Writes a new case, with its files side by side.

use std::{fs, io, path::Path};

use ifj23_workspace::{
    error::{Error, Result},
    files, outputs,
};

/// What the files of a case are to hold.
pub struct NewCase<'a> {
    pub source: &'a [u8],
    pub input: &'a [u8],
    /// `None` for a program that does not compile.
    pub output: Option<&'a [u8]>,
    pub status: u8,
}

impl NewCase<'_> {
    /// Writes `source` last, so that a kill leaves no new case without its expectations.
    pub fn save(&self, source: &Path) -> Result<()> {
        let status = format!("{}\n", self.status);
        for (extension, contents) in [
            ("in", (!self.input.is_empty()).then_some(self.input)),
            ("out", self.output),
            ("rc", (self.status != 0).then_some(status.as_bytes())),
        ] {
            let path = source.with_extension(extension);
            if let Some(contents) = contents {
                outputs::spare_sources(&path, [])?;
                files::write_if_changed(&path, [contents])?;
            } else {
                remove_stale(&path)?;
            }
        }
        files::write_if_changed(source, [self.source]).map(drop)
    }
}

/// An earlier case of this name may have left it.
fn remove_stale(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            Err(Error::io("remove", path)(cause))
        }
        _ => Ok(()),
    }
}
