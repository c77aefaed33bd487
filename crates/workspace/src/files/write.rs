//! Replaces a file in one step, so that a kill at any moment leaves it either old or new.

use std::{
    fs::{self, File, Metadata},
    io::{self, BufRead, BufReader, BufWriter, Write},
    path::Path,
    thread,
};

use crate::error::{Error, Result};

const BUFFER: usize = 64 << 10;
const LARGE: u64 = 256 << 10;

/// Makes the file hold `pieces`, creating its folders if need be. Returns whether it had to change.
///
/// A link is written through, and a file keeps its permissions.
pub fn write_if_changed<'a>(
    path: &Path,
    pieces: impl IntoIterator<Item = &'a [u8], IntoIter: Clone>,
) -> Result<bool> {
    let pieces = pieces.into_iter();
    let written = match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(old) if !old.is_file() => File::create(path).and_then(|it| write_pieces(it, pieces)),
        Ok(old) if holds(path, &old, pieces.clone()).unwrap_or(false) => return Ok(false),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(old) => fs::canonicalize(path).and_then(|target| replace(&target, Some(old), pieces)),
        Err(_) => fs::create_dir_all(folder_of(path)).and_then(|()| replace(path, None, pieces)),
    };
    written.map(|()| true).map_err(Error::io("write", path))
}

pub fn write_pieces<'a>(
    out: impl Write,
    mut pieces: impl Iterator<Item = &'a [u8]>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, out);
    pieces.try_for_each(|piece| out.write_all(piece))?;
    out.flush()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn holds<'a>(
    path: &Path,
    metadata: &Metadata,
    pieces: impl Iterator<Item = &'a [u8]> + Clone,
) -> io::Result<bool> {
    if metadata.len() != pieces.clone().map(|it| it.len() as u64).sum::<u64>() {
        return Ok(false);
    }
    let mut file = BufReader::with_capacity(BUFFER, File::open(path)?);
    for mut piece in pieces {
        while !piece.is_empty() {
            let old = file.fill_buf()?;
            let len = old.len().min(piece.len());
            if len == 0 || old[..len] != piece[..len] {
                return Ok(false);
            }
            file.consume(len);
            piece = &piece[len..];
        }
    }
    Ok(true)
}

fn replace<'a>(
    path: &Path,
    old: Option<Metadata>,
    pieces: impl Iterator<Item = &'a [u8]>,
) -> io::Result<()> {
    // Hidden, so that no search for sources finds it. Opening it here gives it the usual
    // permissions, and keeps its name out of error messages.
    let mut builder = tempfile::Builder::new();
    let temporary =
        builder.prefix(".ifj23-").make_in(folder_of(path), |it| File::create_new(it))?;
    if let Some(old) = &old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    write_pieces(temporary.as_file(), pieces)?;
    // Freeing a large file takes longer than writing one, and falls to whoever closes it last.
    let is_large = cfg!(unix) && old.is_some_and(|it| it.len() >= LARGE);
    let replaced = is_large.then(|| File::open(path));
    temporary.into_temp_path().persist(path).map_err(|it| it.error)?;
    if let Some(Ok(replaced)) = replaced {
        _ = thread::Builder::new().spawn(move || drop(replaced));
    }
    Ok(())
}
