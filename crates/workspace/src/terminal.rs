//! Prints for people and for programs, without panics on a closed pipe.
//!
//! Text may carry colour: it is removed unless the stream is a terminal and `NO_COLOR` is unset.

use std::{
    borrow::Cow,
    fmt::Write as _,
    io::{self, Write},
};

use anstream::{
    AutoStream, ColorChoice,
    stream::{AsLockedWrite, RawStream},
};
use serde::Serialize;

use crate::error::{Error, Result};

/// Messages quote names and literals, which can be of any length.
const MAX_MESSAGE: usize = 400;

/// Writes to standard output at once.
pub fn print(text: &str) -> Result<()> {
    write(io::stdout().lock(), text).map_err(Error::stdout)
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn eprint(text: &str) {
    _ = try_eprint(text);
}

/// For a command that would otherwise go on for ever with nobody listening.
pub fn try_eprint(text: &str) -> Result<()> {
    write(io::stderr().lock(), text).map_err(Error::stream("<stderr>"))
}

fn write(mut stream: impl RawStream + AsLockedWrite, text: &str) -> io::Result<()> {
    if !text.contains('\x1b') {
        stream.write_all(text.as_bytes())?;
    } else if AutoStream::choice(&stream) == ColorChoice::Never {
        // In one piece, since the stream would write each uncoloured run by itself.
        stream.write_all(plain(text).as_bytes())?;
    } else {
        let mut stream = AutoStream::auto(stream);
        return stream.write_all(text.as_bytes()).and_then(|()| stream.flush());
    }
    stream.flush()
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// Makes text from a source or a path safe to show on one line.
pub fn printable(text: &str) -> Cow<'_, str> {
    match text.contains(is_unprintable) {
        true => text.chars().map(printable_char).collect(),
        false => text.into(),
    }
}

/// `message` made safe to show, without its middle if it is very long.
pub fn shorten(message: &str) -> String {
    if message.len() <= MAX_MESSAGE {
        return printable(message).into_owned();
    }
    let head = &message[..message.floor_char_boundary(MAX_MESSAGE / 2)];
    let tail = &message[message.ceil_char_boundary(message.len() - MAX_MESSAGE / 2)..];
    format!("{}…{}", printable(head), printable(tail))
}

pub fn printable_char(char: char) -> char {
    match char {
        // Unicode has a picture for each of these, such as `␛`.
        '\0'..' ' => char::from_u32(0x2400 + char as u32).unwrap_or_default(),
        _ if is_unprintable(char) => char::REPLACEMENT_CHARACTER,
        _ => char,
    }
}

/// Control characters, and those that hide or reorder text.
fn is_unprintable(char: char) -> bool {
    char.is_control()
        || matches!(char, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(char, '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// One line of JSON, with its line end, that is also safe to show.
pub fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("reports are plain data");
    let mut line = String::with_capacity(json.len() + 1);
    for char in json.chars() {
        match is_unprintable(char) {
            true => _ = write!(line, "\\u{:04x}", char as u32),
            false => line.push(char),
        }
    }
    line + "\n"
}

/// Such as `1 file` or `2 files`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
