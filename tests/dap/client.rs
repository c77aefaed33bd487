//! A client for one adapter process, which debugs one file.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Only an adapter that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Client {
    pub(super) adapter: Child,
    incoming: Receiver<Value>,
    last_seq: u32,
    /// Every event so far.
    pub(super) events: Vec<Value>,
    pub(super) sandbox: Sandbox,
    file: String,
}

impl Client {
    pub(super) fn uninitialized(file: &str, text: &str) -> Client {
        let sandbox = Sandbox::new(&[(file, text)]);
        let mut command = sandbox.command("dap");
        let mut adapter = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(adapter.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        Client { adapter, incoming, last_seq: 0, events: Vec::new(), sandbox, file: file.into() }
    }

    pub(super) fn new(file: &str, text: &str) -> Client {
        let mut client = Client::uninitialized(file, text);
        client.ask("initialize", json!({ "adapterID": "ifj23" }));
        client
    }

    /// With all extensions, and stopped before the first statement.
    pub(super) fn at_entry(file: &str, text: &str) -> Client {
        let mut client = Client::new(file, text);
        client.launch(json!({ "stopOnEntry": true, "extensions": "all" }));
        assert_eq!(client.event("stopped")["reason"], "entry");
        client
    }

    pub(super) fn launch(&mut self, mut arguments: Value) {
        arguments["program"] = json!(self.file);
        self.ask("launch", arguments);
        self.ask("configurationDone", json!({}));
    }

    pub(super) fn write_frame(&mut self, body: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.adapter.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    pub(super) fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).unwrap();
            if message["type"] == "event" {
                self.events.push(message.clone());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// The reading thread closes the pipe when nobody takes its next message.
    pub(super) fn stop_reading(&mut self) {
        self.incoming = mpsc::channel().1;
    }

    pub(super) fn event(&mut self, name: &str) -> Value {
        self.receive(|it| it["event"] == name)["body"].take()
    }

    /// The body, or the message of a failure.
    pub(super) fn request(&mut self, command: &str, arguments: Value) -> Result<Value, String> {
        self.last_seq += 1;
        let seq = self.last_seq;
        let request =
            json!({ "type": "request", "seq": seq, "command": command, "arguments": arguments });
        self.write_frame(&request.to_string());
        let mut response = self.receive(|it| it["request_seq"] == seq);
        match response["message"].as_str() {
            Some(message) => Err(message.to_owned()),
            None => Ok(response["body"].take()),
        }
    }

    #[track_caller]
    pub(super) fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.request(command, arguments).unwrap()
    }

    pub(super) fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        let source = json!({ "path": self.sandbox.path(&self.file) });
        let arguments = json!({ "source": source, "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Such as `step: f:2 main:7`, or `exited 0`.
    pub(super) fn step(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        let event = self.receive(|it| it["event"] == "stopped" || it["event"] == "exited");
        let Some(reason) = event["body"]["reason"].as_str() else {
            return format!("exited {}", event["body"]["exitCode"]);
        };
        let frames =
            self.frames().into_iter().map(|it| format!(" {}:{}", text(&it["name"]), it["line"]));
        format!("{reason}:{}", frames.collect::<String>())
    }

    /// One line for each of the `commands`, which blanks separate.
    pub(super) fn steps(&mut self, commands: &str) -> String {
        commands.split(' ').map(|it| format!("{it} -> {}\n", self.step(it))).collect()
    }

    fn frames(&mut self) -> Vec<Value> {
        list(self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"].take())
    }

    /// One line for each scope of a frame. The innermost has the `index` 0.
    pub(super) fn scopes(&mut self, index: usize) -> String {
        let frame = self.frames()[index]["id"].take();
        let scopes = list(self.ask("scopes", json!({ "frameId": frame }))["scopes"].take());
        scopes
            .iter()
            .map(|it| format!("{} {{{}}}\n", text(&it["name"]), self.children(it)))
            .collect()
    }

    /// The variables that `arguments` ask for.
    pub(super) fn children(&mut self, arguments: &Value) -> String {
        let variables = list(self.ask("variables", arguments.clone())["variables"].take());
        let show = |it: &Value| {
            format!("{}: {} = {}", text(&it["name"]), text(&it["type"]), text(&it["value"]))
        };
        variables.iter().map(show).collect::<Vec<_>>().join("; ")
    }

    /// In the innermost frame.
    pub(super) fn evaluate(&mut self, expression: &str) -> Result<Value, String> {
        let frame = self.frames()[0]["id"].take();
        self.request("evaluate", json!({ "expression": expression, "frameId": frame }))
    }

    /// One line for each expression, with its value or its error.
    pub(super) fn results(&mut self, expressions: &[&str]) -> String {
        let mut result =
            |it| self.evaluate(it).map_or_else(|why| why, |it| text(&it["result"]).into());
        expressions.iter().map(|it| format!("{it} -> {}\n", result(it))).collect()
    }

    pub(super) fn output(&self, category: &str) -> String {
        let bodies = self.events.iter().map(|it| &it["body"]);
        bodies.filter(|it| it["category"] == category).map(|it| text(&it["output"])).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.adapter.kill();
        _ = self.adapter.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let len: u64 = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    serde_json::from_reader(output.take(len + "\r\n".len() as u64)).ok()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or("?")
}

fn list(value: Value) -> Vec<Value> {
    serde_json::from_value(value).unwrap()
}
