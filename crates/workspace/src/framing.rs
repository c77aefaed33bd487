//! JSON messages in `Content-Length` frames, as both editor protocols send them.

use std::io::{self, BufRead, Read, Write};

use ifj23_semantics::MAX_SOURCE_LEN;
use serde_json::Value;

/// Room for the largest source, however its characters are escaped.
const MAX_BODY_LEN: u64 = 8 * MAX_SOURCE_LEN as u64;

pub struct Frame {
    /// The error says why it cannot be read.
    pub body: Result<Value, String>,
    /// The one that the header names, unless that is UTF-8.
    pub foreign_charset: Option<String>,
}

/// `None` at the end of the input. After a malformed frame, the next one can still be read.
pub fn read(input: &mut impl BufRead) -> Option<Frame> {
    let unreadable = |why| Some(Frame { body: Err(why), foreign_charset: None });
    let Header { len, foreign_charset } = read_header(input)?;
    let Some(len) = len else {
        return unreadable("the header has no valid Content-Length".to_owned());
    };
    let mut input = input.take(len);
    if len > MAX_BODY_LEN {
        io::copy(&mut input, &mut io::sink()).ok()?;
        return unreadable(format!("the message is longer than {} MiB", MAX_BODY_LEN >> 20));
    }
    let mut body = Vec::new();
    input.read_to_end(&mut body).ok().filter(|&read| read as u64 == len)?;
    let parsed = serde_json::from_slice(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    Some(Frame { body: parsed.map_err(|why| why.to_string()), foreign_charset })
}

pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
    output.write_all(body.as_bytes())?;
    output.flush()
}

#[derive(Default)]
struct Header {
    len: Option<u64>,
    /// Any but UTF-8.
    foreign_charset: Option<String>,
}

/// Reads up to a blank line.
fn read_header(input: &mut impl BufRead) -> Option<Header> {
    let (mut header, mut has_begun) = (Header::default(), false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_BODY_LEN).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(header);
        }
        has_begun |= !line.is_empty();
        // After a frame of the wrong length, the rest of its body comes first on this line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            header.len = value.trim().parse().ok();
        } else if let Some(value) = line.strip_prefix("content-type:") {
            let charset = value.split(';').find_map(|it| it.trim().strip_prefix("charset="));
            let charset = charset.map(|it| it.trim_matches('"'));
            header.foreign_charset =
                charset.filter(|it| !["utf-8", "utf8"].contains(it)).map(Into::into);
        }
    }
}

/// An editor's buffer can hold half of a surrogate pair, which no Rust string can. Dropping the
/// message would put the document out of step, so the half becomes U+FFFD, which is as wide.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += skipped;
        match (unit(json, at), unit(json, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 6,
            (Some(0xD800..0xE000), _) => json[at..at + 6].copy_from_slice(b"\\ufffd"),
            _ => {}
        }
        at += 2;
    }
}
