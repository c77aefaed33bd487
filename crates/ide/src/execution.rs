//! Runs compiled code, and traces a failure back to the source.

use ifj23_codegen::{Location, Program, SourceMap};
use ifj23_vm::{Failure, INTERNAL_STATUS, LoadError, Options, Report, Streams};

/// Runs `program`. Generated code always loads, unless memory is short.
pub fn run(
    program: &Program,
    streams: Streams<'_>,
    options: &Options<'_>,
) -> Result<Report, LoadError> {
    match ifj23_vm::Program::load(program.text().as_bytes()) {
        Ok(loaded) => Ok(loaded.run(streams, options)),
        Err(error) if error.status == INTERNAL_STATUS => Err(error),
        Err(error) => panic!("line {} of the generated code: {}", error.line, error.message),
    }
}

/// A failed run, traced back to the source.
pub struct Crash<'a> {
    pub status: u8,
    pub reason: &'a str,
    /// Where it failed, and then each call that led there.
    pub stack: Vec<Location<'a>>,
    /// How many more calls were in progress.
    pub deeper: usize,
}

impl<'a> Crash<'a> {
    pub fn new(failure: &'a Failure, map: &SourceMap<'a>) -> Crash<'a> {
        let lines = [&failure.line].into_iter().chain(&failure.calls);
        Crash {
            status: failure.status,
            reason: map.failure_reason(failure.line, failure.status).unwrap_or(&failure.message),
            stack: lines.flat_map(|&line| map.stack(line)).collect(),
            deeper: failure.call_depth - failure.calls.len(),
        }
    }
}
