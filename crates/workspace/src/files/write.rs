//! The one place that writes files. A kill at any moment loses nothing.
//!
//! A file is replaced in one step, by a rename. Where that would change its owner or break its hard
//! links, it is written in place, and a recovery copy exists until that is done.

use std::{
    fs::{self, File, Metadata},
    io::{self, BufRead, BufReader, BufWriter, Write},
    path::{Path, PathBuf},
    thread,
};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

const BUFFER: usize = 64 << 10;
const LARGE: u64 = 256 << 10;
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Makes the file hold `pieces`, creating its folders if need be. Returns whether it had to change.
///
/// A link is written through, even if its target is yet to be made. A file keeps its permissions,
/// its owner and its hard links. A stream such as `/dev/stdout` is added to.
pub fn write_if_changed<'a>(
    path: &Path,
    pieces: impl IntoIterator<Item = &'a [u8], IntoIter: Clone>,
) -> Result<bool> {
    let pieces = pieces.into_iter();
    let written = match resolve(path).map_err(Error::io("write", path))? {
        Target::Descriptor(link) => append(&link, pieces),
        Target::File(file) => match fs::metadata(&file) {
            // A device or a pipe cannot be replaced.
            Ok(old) if !old.is_file() => File::create(file).and_then(|it| write_pieces(it, pieces)),
            Ok(old) if holds(&file, &old, pieces.clone()).unwrap_or(false) => return Ok(false),
            Ok(old) => update(&file, &old, pieces),
            Err(_) => create(&file, pieces),
        },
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

/// Whether `path` names a stream of this process, as `/dev/stdout` does.
pub fn is_stream(path: &Path) -> bool {
    matches!(resolve(path), Ok(Target::Descriptor(_)))
}

/// Where a path leads when its links are followed.
enum Target {
    File(PathBuf),
    /// A link in `/dev/fd`. What is behind it was opened by someone else, perhaps to append.
    Descriptor(PathBuf),
}

fn resolve(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if is_descriptor(&path) {
            return Ok(Target::Descriptor(path));
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Target::File(path)) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its links go in a circle"))
}

fn is_descriptor(path: &Path) -> bool {
    let lists_descriptors =
        |it: PathBuf| it.ends_with("fd") && (it.starts_with("/dev") || it.starts_with("/proc"));
    descriptor_number(path).is_some()
        && fs::canonicalize(folder_of(path)).is_ok_and(lists_descriptors)
}

fn descriptor_number(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.parse().ok()
}

fn append<'a>(descriptor: &Path, pieces: impl Iterator<Item = &'a [u8]>) -> io::Result<()> {
    // Opening it again would give a second position in the file, which the shell knows nothing of.
    match descriptor_number(descriptor) {
        Some(1) => write_pieces(io::stdout().lock(), pieces),
        Some(2) => write_pieces(io::stderr().lock(), pieces),
        _ => write_pieces(File::options().append(true).open(descriptor)?, pieces),
    }
}

fn create<'a>(path: &Path, pieces: impl Iterator<Item = &'a [u8]>) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    replace(path, draft(path)?, pieces)
}

fn update<'a>(
    path: &Path,
    old: &Metadata,
    pieces: impl Iterator<Item = &'a [u8]>,
) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    let draft = match draft(path) {
        Ok(draft) if can_stand_for(draft.as_file(), old) => draft,
        Err(error) if error.kind() != io::ErrorKind::PermissionDenied => return Err(error),
        _ => return overwrite(path, pieces),
    };
    draft.as_file().set_permissions(old.permissions())?;
    // Freeing a large file takes longer than writing one, and falls to whoever closes it last.
    let replaced = (cfg!(unix) && old.len() >= LARGE).then(|| File::open(path));
    replace(path, draft, pieces)?;
    if let Some(Ok(replaced)) = replaced {
        _ = thread::Builder::new().spawn(move || drop(replaced));
    }
    Ok(())
}

/// Hidden, so that no search for sources finds it. Opening it here gives it the usual permissions,
/// and keeps its name out of error messages.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".ifj23-").make_in(folder_of(path), |it| File::create_new(it))
}

/// Gives `draft` the owner of `old`, and says whether a rename would then lose nothing.
#[cfg(unix)]
fn can_stand_for(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let is_owned = draft.metadata().is_ok_and(|it| (it.uid(), it.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1 && (is_owned || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn can_stand_for(_draft: &File, _old: &Metadata) -> bool {
    true
}

fn replace<'a>(
    path: &Path,
    draft: NamedTempFile,
    pieces: impl Iterator<Item = &'a [u8]>,
) -> io::Result<()> {
    write_pieces(draft.as_file(), pieces)?;
    draft.into_temp_path().persist(path).map_err(|it| it.error)
}

fn overwrite<'a>(path: &Path, pieces: impl Iterator<Item = &'a [u8]>) -> io::Result<()> {
    let file = File::options().write(true).open(path)?;
    let mut prefix = path.file_name().unwrap_or_default().to_owned();
    prefix.push(".");
    let mut builder = tempfile::Builder::new();
    builder.prefix(&prefix).suffix(".recovery");
    let mut copy = builder.tempfile_in(folder_of(path)).or_else(|_| builder.tempfile())?;
    io::copy(&mut File::open(path)?, &mut copy)?;
    copy.as_file().sync_data()?;

    let written = file.set_len(0).and_then(|()| write_pieces(&file, pieces));
    let Err(error) = written.and_then(|()| file.sync_data()) else { return Ok(()) };
    let restored = File::create(path).and_then(|mut it| io::copy(&mut copy.reopen()?, &mut it));
    if restored.is_ok() {
        return Err(error);
    }
    let (_, kept) = copy.keep()?;
    let message = format!("{}; its old contents are in `{}`", error.kind(), kept.display());
    Err(io::Error::other(message))
}
