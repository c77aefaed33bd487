//! Says how a run ended.

use std::path::Path;

use ifj23_codegen::Program;
use ifj23_ide::execution::Crash;
use ifj23_vm::{Failure, Outcome};

use crate::{
    compiler::Unit,
    error::{Error, Result},
    report, terminal,
};

const MEMORY_HELP: &str = "look for endless recursion or growth, or raise `--memory-limit`";

/// The line that says what is wrong on a line of the IFJcode at `path`.
pub fn in_code(path: &Path, line: u32, message: &str, status: u8) -> String {
    let headline = report::headline(None, &format!("{message} (status {status})"));
    format!("{}:{line}: {headline}", terminal::shorten(&path.to_string_lossy()))
}

/// Says on standard error why a run failed, if it did, and returns its status.
pub fn conclude(
    outcome: Outcome,
    describe: impl FnOnce(&Failure, Option<&'static str>) -> String,
) -> Result<u8> {
    let status = outcome.status();
    match outcome {
        Outcome::Failed(failure) => terminal::eprint(&describe(&failure, None)),
        Outcome::OutOfMemory(failure) => terminal::eprint(&describe(&failure, Some(MEMORY_HELP))),
        Outcome::WriteError(cause) => match Error::stdout(cause) {
            Error::ClosedPipe => return Err(Error::ClosedPipe),
            error => report::print_error(&error),
        },
        // Whoever set a limit or cancelled the run knows why it ended.
        Outcome::Exited(_) | Outcome::OutputLimit | Outcome::TimedOut | Outcome::Cancelled => {}
    }
    Ok(status)
}

/// [`conclude`] for a program whose source is known.
pub fn conclude_in_source(outcome: Outcome, unit: Unit<'_>, program: &Program) -> Result<u8> {
    conclude(outcome, |failure, help| {
        unit.report().crash(&Crash::new(failure, &program.source_map(unit.db)), help)
    })
}
