//! Tests through the public API. Programs are written on one line, with `;` for a line end.

mod differential;
mod explanations;
mod instructions;
mod limits;
mod streams;
mod timeline;
mod years;

use std::fmt::Write as _;

use expect_test::Expect;

use crate::{Options, Outcome, Program, Report, Streams};

fn load(code: &str) -> Program {
    Program::load(source(code).as_bytes()).unwrap()
}

/// The first instruction is on line 2.
fn source(code: &str) -> String {
    format!(".IFJcode23\n{}\n", code.replace(';', "\n"))
}

struct Run {
    report: Report,
    output: Vec<u8>,
    debug: Vec<u8>,
}

fn run(program: &Program, mut input: &[u8], options: &Options<'_>, warm_up: usize) -> Run {
    let (mut output, mut debug) = (Vec::new(), Vec::new());
    let streams = Streams { input: &mut input, output: &mut output, debug: Some(&mut debug) };
    let report = program.run_with_warm_up(streams, options, warm_up);
    Run { report, output, debug }
}

impl Run {
    fn summary(&self) -> String {
        let mut text = format!("\"{}\" ", self.output.escape_ascii());
        _ = match &self.report.outcome {
            Outcome::Exited(status) => write!(text, "exit {status}"),
            Outcome::Failed(it) | Outcome::OutOfMemory(it) => {
                write!(text, "{} on line {}: {}", it.status, it.line, it.message)
            }
            other => write!(text, "{other:?}"),
        };
        if let Outcome::Failed(failure) = &self.report.outcome
            && failure.call_depth > 0
        {
            _ = write!(text, ", called from {:?}", failure.calls);
        }
        text
    }
}

#[track_caller]
fn summarise(code: &str, input: &[u8], options: &Options<'_>) -> String {
    summarise_text(&source(code), input, options)
}

/// Runs a program on the plain and on the fast path, which must agree.
#[track_caller]
fn summarise_text(code: &str, input: &[u8], options: &Options<'_>) -> String {
    let program = match Program::load(code.as_bytes()) {
        Ok(program) => program,
        Err(error) => return format!("{} at load, {error}", error.status),
    };
    let plain = run(&program, input, options, usize::MAX).summary();
    assert_eq!(plain, run(&program, input, options, 0).summary(), "{code}");
    plain
}

/// Snapshots one line for each program.
#[track_caller]
fn check(programs: &[&str], expect: Expect) {
    let lines = programs.iter().map(|code| summarise(code, b"", &Options::default()) + "\n");
    expect.assert_eq(&lines.collect::<String>());
}
