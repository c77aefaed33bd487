//! A client for one server process, with one current document.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use expect_test::Expect;
use serde_json::{Value, json};

use crate::support::Sandbox;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Client {
    server: Child,
    incoming: Receiver<Value>,
    /// What arrived while something else was awaited.
    pub(super) unread: VecDeque<Value>,
    last_id: u32,
    pub(super) uri: String,
    pub(super) version: u32,
    pub(super) sandbox: Sandbox,
}

impl Client {
    pub(super) fn uninitialized() -> Client {
        Client::start("lsp --stdio")
    }

    pub(super) fn start(arguments: &str) -> Client {
        let sandbox = Sandbox::new(&[]);
        let mut command = sandbox.command(arguments);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        let (unread, uri) = (VecDeque::new(), "untitled:Untitled-1".into());
        Client { server, incoming, unread, last_id: 0, uri, version: 0, sandbox }
    }

    /// All extensions are on, and `text` is open.
    pub(super) fn new(capabilities: Value, text: &str) -> Client {
        let mut client = Client::uninitialized();
        let options = json!({ "extensions": "all" });
        client.request(
            "initialize",
            json!({ "capabilities": capabilities, "initializationOptions": options }),
        );
        client.notify("initialized", json!({}));
        client.open(text);
        client
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(super) fn write_frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.write_frame(message.to_string().as_bytes());
    }

    pub(super) fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            self.unread.push_back(self.incoming.recv_timeout(PATIENCE).unwrap());
        }
    }

    /// The result, or the error.
    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        let message = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.write_frame(message.to_string().as_bytes());
        let reply = self.receive(|it| it["id"] == id && it.get("method").is_none());
        reply.get("result").unwrap_or(&reply["error"]).clone()
    }

    /// A request about the current document.
    pub(super) fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(super) fn open(&mut self, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "languageId": "ifj23", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(super) fn change(&mut self, changes: &[([u32; 4], &str)]) {
        self.version += 1;
        let changes: Vec<_> =
            changes.iter().map(|&(at, text)| json!({ "range": range(at), "text": text })).collect();
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// Those of the current document and version.
    pub(super) fn diagnostics(&mut self) -> Value {
        let (uri, version) = (self.uri.clone(), self.version);
        let mut found =
            self.receive(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        found["params"]["diagnostics"].take()
    }

    /// Waits, with the server's input still open, until it closes its output.
    pub(super) fn wait_for_the_end(&mut self) {
        assert_eq!(self.incoming.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected));
    }

    /// Closes the server's input, and waits for it to end.
    pub(super) fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let len: u64 = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let message: Value = serde_json::from_reader(output.take(len + "\r\n".len() as u64)).ok()?;
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}

pub(super) fn at(line: u32, character: u32) -> Value {
    json!({ "position": { "line": line, "character": character } })
}

pub(super) fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({ "start": at(line, character)["position"], "end": at(end_line, end_character)["position"] })
}

/// Compares JSON in a short form: no quotes around keys, and a range as `0:4-0:5`.
#[track_caller]
pub(super) fn check(value: Value, expect: Expect) {
    expect.assert_eq(&match &value {
        Value::Array(items) if items.len() > 1 && items[0].is_object() => {
            items.iter().map(|it| brief(it) + "\n").collect()
        }
        _ => brief(&value),
    });
}

fn brief(value: &Value) -> String {
    match value {
        Value::Object(it) if it.contains_key("character") => {
            format!("{}:{}", it["line"], it["character"])
        }
        Value::Object(it) if it.contains_key("start") => {
            format!("{}-{}", brief(&it["start"]), brief(&it["end"]))
        }
        Value::Object(fields) => {
            let mut fields: Vec<_> =
                fields.iter().map(|(key, it)| format!("{key}: {}", brief(it))).collect();
            fields.sort();
            format!("{{{}}}", fields.join(", "))
        }
        Value::Array(items) => {
            format!("[{}]", items.iter().map(brief).collect::<Vec<_>>().join(", "))
        }
        _ => value.to_string(),
    }
}
