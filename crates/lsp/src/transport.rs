//! JSON-RPC messages in `Content-Length` frames.
//!
//! lsp-server's own transport stops at the first malformed message, and cannot write the null id
//! that the reply to one needs.

use std::io::{self, BufRead, Read, Write};

use ifj23_semantics::MAX_SOURCE_LEN;
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{notification::Notification, request::Request};
use serde::Serialize;
use serde_json::Value;

use crate::response::{Result, error};

/// Room for the largest source, however its characters are escaped.
const MAX_BODY_LEN: u64 = 8 * MAX_SOURCE_LEN as u64;

pub(crate) enum Incoming {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The server only asks for edits, and a client that refuses one tells its user itself.
    Response,
    Malformed {
        id: Value,
        error: ResponseError,
    },
    End,
}

/// `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let unreadable = |why: &dyn ToString| {
        Some(Incoming::Malformed {
            id: Value::Null,
            error: error(ErrorCode::ParseError, why.to_string()),
        })
    };
    let header = read_header(input)?;
    let Some(len) = header.len else {
        return unreadable(&"the header has no valid Content-Length");
    };
    let mut input = input.take(len);
    if len > MAX_BODY_LEN {
        io::copy(&mut input, &mut io::sink()).ok()?;
        return unreadable(&format!("the message is longer than {} MiB", MAX_BODY_LEN >> 20));
    }
    let mut body = Vec::new();
    input.read_to_end(&mut body).ok().filter(|&read| read as u64 == len)?;
    let parsed = serde_json::from_slice(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    let Some(charset) = header.foreign_charset else {
        return parsed.map_or_else(|why| unreadable(&why), |message| Some(classify(message)));
    };
    let id = parsed.ok().and_then(|it: Value| it.get("id").filter(|id| is_id(id)).cloned());
    let why = format!("the charset `{charset}` is not supported; use utf-8");
    Some(Incoming::Malformed {
        id: id.unwrap_or_default(),
        error: error(ErrorCode::InvalidRequest, why),
    })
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

fn classify(mut message: Value) -> Incoming {
    let invalid =
        |id, why| Incoming::Malformed { id, error: error(ErrorCode::InvalidRequest, why) };
    let Some(fields) = message.as_object_mut() else {
        return invalid(Value::Null, "a message must be an object");
    };
    let params = fields.remove("params").unwrap_or_default();
    match (fields.remove("id"), fields.remove("method")) {
        (_, None) if fields.contains_key("result") || fields.contains_key("error") => {
            Incoming::Response
        }
        (Some(id), _) if !is_id(&id) => {
            invalid(Value::Null, "an id must be an integer or a string")
        }
        (id, _) if fields.get("jsonrpc").is_none_or(|it| it != "2.0") => {
            invalid(id.unwrap_or_default(), r#"`jsonrpc` must be "2.0""#)
        }
        (Some(id), Some(Value::String(method))) => Incoming::Request { id, method, params },
        (None, Some(Value::String(method))) => Incoming::Notification { method, params },
        (id, _) => invalid(id.unwrap_or_default(), "the message names no method"),
    }
}

fn is_id(id: &Value) -> bool {
    id.is_i64() || id.is_u64() || id.is_string()
}

/// Results arrive as finished JSON, since a tree of values for a large file's tokens would take
/// many times its size.
pub(crate) struct Output<W>(pub(crate) W);

impl<W: Write> Output<W> {
    pub(crate) fn respond(&mut self, id: &Value, result: Result<String>) -> io::Result<()> {
        match result {
            Ok(json) => self.send(&format!(r#""id":{id},"result""#), &json),
            Err(error) => {
                self.send(&format!(r#""id":{id},"error""#), &serde_json::to_string(&error)?)
            }
        }
    }

    pub(crate) fn request<R: Request>(&mut self, id: u64, params: &Value) -> io::Result<()> {
        self.send(&format!(r#""id":{id},"method":"{}","params""#, R::METHOD), &params.to_string())
    }

    pub(crate) fn notify<N: Notification>(&mut self, params: impl Serialize) -> io::Result<()> {
        self.notify_json(N::METHOD, &serde_json::to_string(&params)?)
    }

    pub(crate) fn notify_json(&mut self, method: &'static str, params: &str) -> io::Result<()> {
        self.send(&format!(r#""method":"{method}","params""#), params)
    }

    /// `fields` ends with the key that `json` is the value of.
    fn send(&mut self, fields: &str, json: &str) -> io::Result<()> {
        let body = format!(r#"{{"jsonrpc":"2.0",{fields}:{json}}}"#);
        self.0.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
        self.0.write_all(body.as_bytes())?;
        self.0.flush()
    }
}
