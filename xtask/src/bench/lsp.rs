//! A small client for the language server, and the latencies that a person typing would feel.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::{
    Bench,
    edits::{self, Edit},
    measure::{Job, median, percentile, race},
    report::Time,
    session::{Session, read_message},
};

const URI: &str = "untitled:bench.swift";

pub(super) fn latency(bench: &Bench) -> Result<()> {
    let text = &bench.large.text;
    let check = Job::new(bench.ifj23(&[&"check", &bench.file("large.swift", text)?]));
    let cold_check = race(7, [check])?[0];

    let mut client = Client::open(bench, text)?;
    let (mut keystrokes, mut hovers, mut completions) = (vec![], vec![], vec![]);
    for site in bench.large.edit_sites(100)? {
        let before = &text[..site.name_end];
        let line = before.matches('\n').count();
        let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
        let at = |column: usize| json!({ "line": line, "character": column });
        let edit =
            |end, text| json!({ "range": { "start": at(column), "end": at(end) }, "text": text });
        // A letter makes the name unknown, and a backspace mends it.
        keystrokes.push(client.change(edit(column, "q"), true)?);
        keystrokes.push(client.change(edit(column + 1, ""), false)?);
        hovers.push(client.ask("textDocument/hover", at(column - 1))?);
        completions.push(client.ask("textDocument/completion", at(column))?);
    }
    let kinds = [("keystroke", keystrokes), ("hover", hovers), ("completion", completions)];
    for (name, times) in kinds {
        let name = format!("{name}, 95th percentile");
        bench.report.longer(&name, percentile(times, 95), ("cold check", cold_check), 0.1);
    }
    drop(client);
    each_kind_of_edit(bench, cold_check)
}

fn each_kind_of_edit(bench: &Bench, cold_check: Duration) -> Result<()> {
    let mut text = [edits::FIRST_LINE, &bench.large.text].concat();
    let mut client = Client::open(bench, &text)?;
    for edit in Edit::ALL {
        let mut times = Vec::new();
        for round in 0..edits::ROUNDS {
            let edited = edit.apply(&text, round)?;
            times.push(client.change(changed_lines(&text, &edited), false)?);
            text = edited;
        }
        let (name, time) = (edit.name(), median(times));
        let share = time.div_duration_f64(cold_check);
        bench.report.figure(name, format_args!("{}, {share:.3} of a cold check", Time(time)));
    }
    Ok(())
}

/// The change that an editor would send.
fn changed_lines(old: &str, new: &str) -> Value {
    let [old, new] = [old, new].map(|it| it.split_inclusive('\n').collect::<Vec<_>>());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let from_end = old[start..].iter().rev().zip(new[start..].iter().rev());
    let kept = from_end.take_while(|(a, b)| a == b).count();
    let at = |line: usize| json!({ "line": line, "character": 0 });
    let range = json!({ "start": at(start), "end": at(old.len() - kept) });
    json!({ "range": range, "text": new[start..new.len() - kept].concat() })
}

/// A connection with one open document.
pub(super) struct Client {
    pub(super) session: Session,
    /// Numbers both the requests and the document's versions.
    counter: u32,
}

impl Client {
    pub(super) fn open(bench: &Bench, text: &str) -> Result<Client> {
        let session = Session::start(bench.ifj23(&[&"lsp"]), read_message)?;
        let mut client = Client { session, counter: 0 };
        let capabilities =
            json!({ "textDocument": { "publishDiagnostics": { "versionSupport": true } } });
        client.request("initialize", json!({ "capabilities": capabilities }))?;
        client.send(json!({ "method": "initialized", "params": {} }))?;
        let document =
            json!({ "uri": URI, "languageId": "ifj23", "version": client.counter, "text": text });
        client.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )?;
        client.diagnostics(false)?;
        Ok(client)
    }

    pub(super) fn replace_text(&mut self, text: &str) -> Result<()> {
        self.change(json!({ "text": text }), false).map(drop)
    }

    /// Returns the time until the diagnostics for this change arrived.
    fn change(&mut self, change: Value, expect_error: bool) -> Result<Duration> {
        self.counter += 1;
        let document = json!({ "uri": URI, "version": self.counter });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        let sent = self.send(json!({ "method": "textDocument/didChange", "params": params }))?;
        Ok(self.diagnostics(expect_error)? - sent)
    }

    fn diagnostics(&self, expect_error: bool) -> Result<Instant> {
        const ERROR: u8 = 1;
        let (arrival, message) = self.session.wait_for(|it| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["version"] == self.counter
        })?;
        let mut diagnostics = message["params"]["diagnostics"].as_array().into_iter().flatten();
        let has_error = diagnostics.any(|it| it["severity"] == ERROR);
        ensure!(has_error == expect_error, "wrong diagnostics: {:.500}", message.to_string());
        Ok(arrival)
    }

    fn ask(&mut self, method: &str, position: Value) -> Result<Duration> {
        self.request(method, json!({ "textDocument": { "uri": URI }, "position": position }))
    }

    /// Returns the time until the answer arrived, which must not be empty.
    fn request(&mut self, method: &str, params: Value) -> Result<Duration> {
        self.counter += 1;
        let sent = self.send(json!({ "id": self.counter, "method": method, "params": params }))?;
        let (arrival, answer) =
            self.session.wait_for(|it| it["id"] == self.counter && it["method"].is_null())?;
        let result = answer["result"].get("items").unwrap_or(&answer["result"]);
        ensure!(!result.is_null() && *result != json!([]), "`{method}` gave {answer}");
        Ok(arrival - sent)
    }

    fn send(&mut self, mut message: Value) -> Result<Instant> {
        message["jsonrpc"] = "2.0".into();
        self.session.send_message(&message)
    }
}
