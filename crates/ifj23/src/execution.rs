//! Runs compiled code, and explains the result in terms of the source.

use ifj23_codegen::{Location, Program, SourceMap};
use ifj23_vm::{Failure, INTERNAL_STATUS, Outcome, Streams};

use crate::{
    compiler::Unit,
    error::{Error, Result},
    terminal,
};

/// Runs `program`. Generated code always loads, unless memory is short.
pub(crate) fn run(
    program: &Program,
    streams: Streams<'_>,
    options: &ifj23_vm::Options<'_>,
) -> Result<ifj23_vm::Report> {
    match ifj23_vm::Program::load(program.text().as_bytes()) {
        Ok(loaded) => Ok(loaded.run(streams, options)),
        Err(error) if error.status == INTERNAL_STATUS => Err(Error::Message(error.message)),
        Err(error) => panic!("line {} of the generated code: {}", error.line, error.message),
    }
}

/// A failed run, traced back to the source.
pub(crate) struct Crash<'a> {
    pub(crate) status: u8,
    pub(crate) reason: &'a str,
    /// Where it failed, and then each call that led there.
    pub(crate) stack: Vec<Location<'a>>,
    /// How many more calls were in progress.
    pub(crate) deeper: usize,
}

impl<'a> Crash<'a> {
    pub(crate) fn new(failure: &'a Failure, map: &SourceMap<'a>) -> Crash<'a> {
        let lines = [&failure.line].into_iter().chain(&failure.calls);
        Crash {
            status: failure.status,
            reason: map.failure_reason(failure.line, failure.status).unwrap_or(&failure.message),
            stack: lines.filter_map(|&line| map.locate(line)).collect(),
            deeper: failure.call_depth - failure.calls.len(),
        }
    }
}

const MEMORY_HELP: &str = "look for endless recursion or growth, or raise `--memory-limit`";

/// Says on standard error why a run failed, if it did, and returns its status.
pub(crate) fn conclude(
    outcome: Outcome,
    describe: impl FnOnce(&Failure, Option<&'static str>) -> String,
) -> Result<u8> {
    let status = outcome.status();
    match outcome {
        Outcome::Failed(failure) => terminal::eprint(&describe(&failure, None)),
        Outcome::OutOfMemory(failure) => terminal::eprint(&describe(&failure, Some(MEMORY_HELP))),
        Outcome::WriteError(cause) => match Error::stdout(cause) {
            Error::ClosedPipe => return Err(Error::ClosedPipe),
            error => terminal::error(&error),
        },
        // Whoever set a limit or cancelled the run knows why it ended.
        Outcome::Exited(_) | Outcome::OutputLimit | Outcome::TimedOut | Outcome::Cancelled => {}
    }
    Ok(status)
}

/// [`conclude`] for a program whose source is known.
pub(crate) fn conclude_in_source(
    outcome: Outcome,
    unit: Unit<'_>,
    program: &Program,
) -> Result<u8> {
    conclude(outcome, |failure, help| {
        unit.report().crash(&Crash::new(failure, &program.source_map(unit.db)), help)
    })
}
