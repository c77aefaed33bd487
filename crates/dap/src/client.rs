//! Sends responses and events to the editor.

use std::{
    cell::{Cell, RefCell},
    io::{self, Write},
};

use ifj23_workspace::{console, framing};
use serde_json::{Value, json};

use crate::{
    debuggee::Position,
    protocol::{Initialize, Request, Result},
};

/// Longer output is sent in pieces.
const MAX_OUTPUT_LEN: usize = 64 << 10;

pub(crate) struct Client {
    output: RefCell<Box<dyn Write>>,
    sent: Cell<u64>,
    /// Why the client can no longer be written to.
    lost: RefCell<Option<io::Error>>,
    pub(crate) habits: Cell<Habits>,
}

/// What the client has said about itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Habits {
    lines_from_zero: bool,
    columns_from_zero: bool,
    pub(crate) shows_types: bool,
}

impl Habits {
    pub(crate) fn new(arguments: &Initialize) -> Habits {
        Habits {
            lines_from_zero: arguments.lines_start_at1 == Some(false),
            columns_from_zero: arguments.columns_start_at1 == Some(false),
            shows_types: arguments.supports_variable_type != Some(false),
        }
    }

    pub(crate) fn read(self, line: u32, column: Option<u32>) -> Position {
        Position {
            line: line.saturating_add(self.lines_from_zero.into()),
            column: column.map_or(1, |it| it.saturating_add(self.columns_from_zero.into())),
        }
    }

    /// Adds `line` and `column` to `object`.
    pub(crate) fn write(self, position: Position, mut object: Value) -> Value {
        object["line"] = json!(position.line - u32::from(self.lines_from_zero));
        object["column"] = json!(position.column - u32::from(self.columns_from_zero));
        object
    }
}

impl Client {
    pub(crate) fn new(output: impl Write + 'static) -> Client {
        let (sent, lost, habits) = Default::default();
        Client { output: RefCell::new(Box::new(output)), sent, lost, habits }
    }

    /// A body of null is left out.
    pub(crate) fn respond(&self, request: &Request, result: Result<Value>) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": result.is_ok(),
        });
        let body = result.unwrap_or_else(|message| {
            // Braces in `format` name variables, so the text itself has to be one.
            let error = json!({
                "id": 1,
                "format": "{_text}",
                "variables": { "_text": message },
                "showUser": request.command == "launch",
            });
            response["message"] = json!(message);
            json!({ "error": error })
        });
        self.send(response, body);
    }

    pub(crate) fn event(&self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event }), body);
    }

    pub(crate) fn print(&self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }

    /// A stream that the client shows as output of the program.
    pub(crate) fn stream(&self, category: &'static str) -> impl Write {
        console::valid_utf8(Stream { client: self, category })
    }

    fn send(&self, mut message: Value, body: Value) {
        if self.is_lost() {
            return;
        }
        self.sent.set(self.sent.get() + 1);
        message["seq"] = json!(self.sent.get());
        if !body.is_null() {
            message["body"] = body;
        }
        let written = framing::write(&mut *self.output.borrow_mut(), &message.to_string());
        self.lost.replace(written.err());
    }

    pub(crate) fn is_lost(&self) -> bool {
        self.lost.borrow().is_some()
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.lost.into_inner().map_or(Ok(()), Err)
    }
}

struct Stream<'a> {
    client: &'a Client,
    category: &'static str,
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let start = &bytes[..bytes.len().min(MAX_OUTPUT_LEN)];
        let text = start.utf8_chunks().next().map_or("", |it| it.valid());
        self.client.print(self.category, text);
        if self.client.is_lost() { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(text.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
