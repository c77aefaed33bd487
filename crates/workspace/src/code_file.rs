//! Tells IFJcode files from sources, and reads them.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use ifj23_ide::ifjcode;

use crate::{
    encoding,
    error::{Error, Result},
    files,
    source::Source,
};

/// The most that `exec` reads.
const MAX_RUN_LEN: u64 = 1 << 30;
/// The most that is checked or debugged, which takes many times the file's size in memory.
const MAX_TEXT_LEN: u64 = 64 << 20;

/// What a file holds.
pub enum Contents {
    Source(Source),
    /// IFJcode. A byte that is not UTF-8 is replaced, which no check can notice.
    Code(String),
}

impl Contents {
    /// Reads the file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Contents> {
        if has_code_extension(path) {
            return Ok(Contents::Code(
                String::from_utf8_lossy(&read_up_to(path, MAX_TEXT_LEN)?).into(),
            ));
        }
        let source = Source::read(path)?;
        Ok(if is_code(Some(path), &source.text) {
            Contents::Code(source.text)
        } else {
            Contents::Source(source)
        })
    }
}

/// The extension of `path` decides. If it is neither kind's, the header in `text` does.
pub fn is_code(path: Option<&Path>, text: &str) -> bool {
    path.is_some_and(has_code_extension)
        || !path.is_some_and(files::is_source) && ifjcode::is_code(text)
}

/// `.code`, `.ifjcode`, or the latter with a year.
fn has_code_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    extension == "code" || extension.trim_end_matches(|it: char| it.is_ascii_digit()) == "ifjcode"
}

/// The bytes to run.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, MAX_RUN_LEN)
}

fn read_up_to(path: &Path, max_len: u64) -> Result<Vec<u8>> {
    read_bounded(path, max_len).and_then(encoding::decode_marked).map_err(Error::io("read", path))
}

/// All bytes of a file, as they are. It stops early on an endless one.
pub fn read_bounded(path: &Path, max_len: u64) -> io::Result<Vec<u8>> {
    let too_long = || match max_len >> 30 {
        0 => io::Error::other(format!("it is longer than {} MiB", max_len >> 20)),
        gibibytes => io::Error::other(format!("it is longer than {gibibytes} GiB")),
    };
    let file = File::open(path)?;
    let expected = Some(file.metadata()?.len()).filter(|&it| it <= max_len).ok_or_else(too_long)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1)?;
    if file.take(max_len + 1).read_to_end(&mut bytes)? as u64 > max_len {
        return Err(too_long());
    }
    Ok(bytes)
}
