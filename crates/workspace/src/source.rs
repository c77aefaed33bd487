//! Reads a source of bounded size from a file or from standard input.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use ifj23_semantics::MAX_SOURCE_LEN;

use crate::{
    encoding::{self, Encoding},
    error::{Error, Result},
};

pub struct Source {
    /// Without a byte-order mark, and with its line ends as they were.
    pub text: String,
    pub encoding: Encoding,
}

/// On the command line, `-` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the source at `path`.
pub fn name(path: &Path) -> &Path {
    if is_dash(path) { Path::new("<stdin>") } else { path }
}

impl Source {
    /// Reads the file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Source> {
        Source::decode(name(path), read_bytes(path)?)
    }

    /// `path` is for messages.
    pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<Source> {
        let (text, encoding) = encoding::decode(bytes).map_err(Error::io("read", path))?;
        if text.len() > MAX_SOURCE_LEN {
            return Err(Error::SourceTooLong(path.to_owned()));
        }
        Ok(Source { text, encoding })
    }
}

/// The bytes of a source, before decoding. It stops early on an endless one.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = if is_dash(path) {
        read_bounded(io::stdin().lock(), 0)
    } else {
        File::open(path).and_then(|file| read_bounded(&file, file.metadata()?.len()))
    };
    let path = name(path);
    read.map_err(Error::io("read", path))?.ok_or_else(|| Error::SourceTooLong(path.to_owned()))
}

/// `None` if there is more than a source can have.
fn read_bounded(mut reader: impl Read, expected: u64) -> io::Result<Option<Vec<u8>>> {
    /// With room for a byte-order mark, and one byte that shows there is more.
    const STEP: u64 = MAX_SOURCE_LEN as u64 + 4;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected.min(STEP) as usize + 1)?;
    let mut is_cut = |bytes: &mut Vec<u8>| -> io::Result<bool> {
        Ok(reader.by_ref().take(STEP).read_to_end(bytes)? as u64 == STEP)
    };
    // UTF-16 takes up to twice the bytes for the same text.
    let too_long =
        is_cut(&mut bytes)? && (!Encoding::sniff(&bytes).is_utf16() || is_cut(&mut bytes)?);
    Ok((!too_long).then_some(bytes))
}
