//! JSON-RPC messages in `Content-Length` frames.
//!
//! lsp-server's own transport stops at the first malformed message, and cannot write the null id
//! that the reply to one needs.

use std::io::{self, BufRead, Write};

use ifj23_workspace::framing::{self, Frame};
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{notification::Notification, request::Request};
use serde::Serialize;
use serde_json::Value;

use crate::response::{Result, error};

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
    let (id, error) = match framing::read(input)? {
        Frame { body: Ok(message), foreign_charset: None } => return Some(classify(message)),
        Frame { body: Err(why), foreign_charset: None } => {
            (None, error(ErrorCode::ParseError, why))
        }
        Frame { body, foreign_charset: Some(charset) } => {
            let id = body.ok().and_then(|it| it.get("id").filter(|id| is_id(id)).cloned());
            let why = format!("the charset `{charset}` is not supported; use utf-8");
            (id, error(ErrorCode::InvalidRequest, why))
        }
    };
    Some(Incoming::Malformed { id: id.unwrap_or_default(), error })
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
        framing::write(&mut self.0, &format!(r#"{{"jsonrpc":"2.0",{fields}:{json}}}"#))
    }
}
