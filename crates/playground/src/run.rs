//! Runs a program within the limits of a browser's tab, and says how it ended.
//!
//! There is no time limit: the page stops a run by ending its worker.

use std::{fmt::Write as _, io::Write};

use ifj23_ide::{
    execution::{self, Crash},
    lines::Lines,
};
use ifj23_semantics::{Database, File};
use ifj23_vm::{Failure, LoadError, Options, Outcome, Program, Streams};
use serde::Serialize;

const OUTPUT_LIMIT_MIB: u64 = 1;
const MEMORY_LIMIT_MIB: usize = 256;
const MAX_SHOWN_CALLS: usize = 16;

#[derive(Serialize)]
pub(crate) struct Ending {
    status: u8,
    /// `None` if the program ended by its own choice.
    failure: Option<Explanation>,
}

#[derive(Default, Serialize)]
struct Explanation {
    message: String,
    line: Option<usize>,
    details: String,
}

pub(crate) fn source(
    db: &Database,
    file: File,
    mut input: &[u8],
    output: &mut dyn Write,
) -> Ending {
    let lines = Lines::new(file.text(db));
    let diagnostics = file.diagnostics(db);
    if diagnostics.errors > 0 {
        return Ending::failed(diagnostics.status, "the program does not compile".into());
    }
    let program = ifj23_codegen::compile(db, file);
    let streams = Streams { input: &mut input, output, debug: None };
    match execution::run(&program, streams, &limits()) {
        Ok(report) => Ending::new(report.outcome, |failure| {
            let crash = Crash::new(failure, &program.source_map(db));
            Explanation {
                message: crash.reason.to_owned(),
                line: crash.stack.first().map(|it| lines.line(it.range.start())),
                details: call_stack(&crash, &lines),
            }
        }),
        Err(error) => Ending::failed(error.status, error.message),
    }
}

pub(crate) fn code(
    text: &str,
    input: &[u8],
    output: &mut dyn Write,
    debug: &mut dyn Write,
) -> Ending {
    let program = match Program::load(text.as_bytes()) {
        Ok(program) => program,
        Err(LoadError { status, line, message }) => {
            let failure =
                Explanation { message, line: Some(line as usize), details: String::new() };
            return Ending { status, failure: Some(failure) };
        }
    };
    let streams = Streams { input: &mut { input }, output, debug: Some(debug) };
    Ending::new(program.run(streams, &limits()).outcome, |failure| Explanation {
        message: failure.message.clone(),
        line: Some(failure.line as usize),
        details: program.explain(failure, Some(input), &limits()),
    })
}

fn limits() -> Options<'static> {
    let (memory_limit, output_limit) = (MEMORY_LIMIT_MIB << 20, Some(OUTPUT_LIMIT_MIB << 20));
    Options { memory_limit, output_limit, ..Options::default() }
}

impl Ending {
    fn new(outcome: Outcome, explain: impl FnOnce(&Failure) -> Explanation) -> Ending {
        let status = outcome.status();
        let message = match outcome {
            Outcome::Exited(_) => return Ending { status, failure: None },
            Outcome::Failed(failure) => return Ending { status, failure: Some(explain(&failure)) },
            Outcome::OutOfMemory(failure) => {
                let message = format!(
                    "the program needs more than {MEMORY_LIMIT_MIB} MiB of memory; \
                     look for endless recursion or growth"
                );
                let failure = Explanation { message, ..explain(&failure) };
                return Ending { status, failure: Some(failure) };
            }
            Outcome::OutputLimit => format!(
                "the program wrote more than {OUTPUT_LIMIT_MIB} MiB; look for an endless loop"
            ),
            Outcome::WriteError(error) => format!("cannot show the output: {error}"),
            Outcome::TimedOut | Outcome::Cancelled => "the program was stopped".to_owned(),
        };
        Ending::failed(status, message)
    }

    fn failed(status: u8, message: String) -> Ending {
        Ending { status, failure: Some(Explanation { message, ..Explanation::default() }) }
    }
}

fn call_stack(crash: &Crash<'_>, lines: &Lines<'_>) -> String {
    let mut text = String::new();
    let mut runs = crash.stack.chunk_by(PartialEq::eq);
    for run in runs.by_ref().take(MAX_SHOWN_CALLS) {
        let function = run[0].function.map_or("the main body".to_owned(), |it| format!("`{it}`"));
        let times = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
        _ = writeln!(text, "in {function} at line {}{times}", lines.line(run[0].range.start()));
    }
    match runs.map(<[_]>::len).sum::<usize>() + crash.deeper {
        0 => text,
        more => format!("{text}and {more} more\n"),
    }
}
