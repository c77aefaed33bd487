//! Where a reduced case is saved.

use std::{
    fs,
    path::{Path, PathBuf},
};

use ifj23_workspace::error::{Error, Result};

use crate::Case;

/// The path in `folder` for the source of the reduced `case`. Its name is not the original's, so
/// `folder` may be the original's own.
pub fn destination(case: &Case, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    let mut name = case.name().file_stem().unwrap_or_default().to_owned();
    name.push("-reduced.swift");
    let path = folder.join(name);
    // A file is written through a link, which may lead back to the original.
    let mut files = ["swift", "in", "out", "rc"].into_iter().map(|it| path.with_extension(it));
    match files.find(|it| it.is_symlink()) {
        Some(link) => {
            Err(Error::Message(format!("`{}` is a link, so it is not replaced", link.display())))
        }
        None => Ok(path),
    }
}
