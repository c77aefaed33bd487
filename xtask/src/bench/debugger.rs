//! How long a step back takes after more than ten million instructions.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::{
    Bench,
    measure::percentile,
    report::{Target, Time},
    session::{Session, read_message},
};

/// What a person takes for immediate.
const IMMEDIATE_MS: f64 = 100.0;
const STEPS: usize = 20;

/// Each runs at least ten million instructions before the line marked `// stop`.
const PROGRAMS: [(&str, &str); 5] = [
    ("a loop", "var i = 0\nwhile i < 3000000 {\n  i += 1\n}\nwrite(i) // stop"),
    (
        "over a long call",
        "func fib(_ n: Int) -> Int {\n  if n < 2 { return n }\n  return fib(n - 1) + fib(n - 2)\n}\n\
         let n = fib(27)\nwrite(n) // stop",
    ),
    (
        "a large array and string",
        "var a: [4096 of Int] = .init(repeating: 0)\nvar s = \"\"\nfor i in 0..<400000 {\n  \
         a[i % 4096] += i\n  s += \"0123456789\"\n}\nwrite(a[0]) // stop",
    ),
    (
        "400,000 calls deep",
        "func down(_ n: Int) {\n  let half = n / 2 + n % 2\n  if n > 0 { down(n - 1) }\n  \
         write(half) // stop\n}\ndown(400000)",
    ),
    (
        "4,000,000 calls deep",
        "func down(_ n: Int) {\n  if n > 0 { down(n - 1) }\n  write(n) // stop\n}\ndown(4000000)",
    ),
];

pub(super) fn step_back(bench: &Bench) -> Result<()> {
    for (name, source) in PROGRAMS {
        let path = bench.file("debugged.swift", source)?;
        let line = source.lines().take_while(|it| !it.ends_with("// stop")).count() + 1;
        let mut client =
            Client { session: Session::start(bench.ifj23(&[&"dap"]), read_message)?, seq: 0 };
        client.request("initialize", json!({ "adapterID": "ifj23" }))?;
        client.request("launch", json!({ "program": path, "extensions": "all" }))?;
        let breakpoints = json!({ "source": { "path": path }, "breakpoints": [{ "line": line }] });
        client.request("setBreakpoints", breakpoints)?;
        let run = client.resume("configurationDone", "breakpoint")?;
        let steps = (0..STEPS).map(|_| client.resume("stepBack", "step"));
        let slowest = percentile(steps.collect::<Result<_>>()?, 100);
        let figure = format!("the run took {}", Time(run));
        let milliseconds = slowest.as_secs_f64() * 1e3;
        bench.report.judge(
            name,
            figure,
            milliseconds,
            "ms, slowest step",
            Target::AtMost(IMMEDIATE_MS),
        );
    }
    Ok(())
}

struct Client {
    session: Session,
    seq: u32,
}

impl Client {
    /// Returns when it was sent.
    fn request(&mut self, command: &str, arguments: Value) -> Result<Instant> {
        self.seq += 1;
        let body = json!({ "type": "request", "seq": self.seq, "command": command, "arguments": arguments });
        let sent = self.session.send_message(&body)?;
        let (_, response) = self.session.wait_for(|it| it["request_seq"] == self.seq)?;
        ensure!(response["success"] == true, "`{command}` gave {response}");
        Ok(sent)
    }

    /// Returns the time until the program stopped, which must be for `reason`.
    fn resume(&mut self, command: &str, reason: &str) -> Result<Duration> {
        let sent = self.request(command, json!({ "threadId": 1 }))?;
        let (arrival, event) =
            self.session.wait_for(|it| it["event"] == "stopped" || it["event"] == "exited")?;
        ensure!(event["body"]["reason"] == reason, "`{command}` ended in {event}");
        Ok(arrival - sent)
    }
}
