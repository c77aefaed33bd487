//! Internal to `ifj23`, with no stable API: a virtual machine for IFJcode.
//!
//! [`Program::load`] gives every variable name and constant a fixed register, so nothing is looked
//! up during a run. [`Program::run`] then has two ways to execute:
//!
//! - `plain` runs one instruction at a time and defines what each does. It alone reports failures,
//!   uses the streams, traces and profiles.
//! - `fast` runs a translation with fused and specialised operations, made once the program has
//!   run long enough to pay for it. An operation that meets anything unusual changes nothing and
//!   hands its instructions back to `plain`.
//!
//! Two tools repeat a run instead of slowing it down: [`Program::explain`] finds where a bad value
//! came from, and a [`Timeline`] lets a debugger go backwards.

mod console;
mod debug;
mod explain;
mod fast;
mod fault;
mod format;
mod frames;
mod input;
mod machine;
mod memory;
mod operations;
mod plain;
mod profile;
mod program;
mod registers;
mod run;
mod stop;
mod strings;
#[cfg(test)]
mod tests;
mod timeline;
mod value;
mod view;

use std::{
    io::{self, BufRead, Write},
    sync::atomic::AtomicBool,
    time::Instant,
};

pub use ifj23_ifjcode::Dialect;

pub use crate::{
    explain::Recorder,
    profile::{LabelCount, LineCount, Profile},
    program::{LoadError, Program},
    timeline::{Progress, Search, Timeline},
    view::{Datum, View},
};

/// The status for trouble that is no mistake in the program's logic, such as running out of memory.
pub const INTERNAL_STATUS: u8 = 60;
pub const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

/// The program's view of the outside world.
pub struct Streams<'a> {
    /// Read a line at a time. A read that blocks delays the deadline and cancellation.
    pub input: &'a mut dyn BufRead,
    /// Needs no buffer. Flushed before a read that may block, now and then, and at any end.
    pub output: &'a mut dyn Write,
    /// Takes `DPRINT`, `BREAK` and the trace. `None` silences all three.
    pub debug: Option<&'a mut dyn Write>,
}

#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// Bytes for frames, both stacks, strings and the line being read.
    pub memory_limit: usize,
    /// Bytes for the output and the debug output together.
    pub output_limit: Option<u64>,
    pub deadline: Option<Instant>,
    /// A deadline that needs no clock, in the unit of [`Report::work`].
    pub work_limit: Option<u64>,
    /// Stops the run soon after it is set.
    pub cancel: Option<&'a AtomicBool>,
    /// Prints each instruction to the debug stream before it runs.
    pub trace: bool,
    /// Counts executed instructions into [`Report::profile`].
    pub profile: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options {
            memory_limit: DEFAULT_MEMORY_LIMIT,
            output_limit: None,
            deadline: None,
            work_limit: None,
            cancel: None,
            trace: false,
            profile: false,
        }
    }
}

#[derive(Debug)]
pub struct Report {
    pub outcome: Outcome,
    /// Present if it was asked for, however the run ended.
    pub profile: Option<Profile>,
    /// How long the run was, in plain instructions and fast jumps. Equal runs have equal work.
    pub work: u64,
}

/// How a run ended.
#[derive(Debug)]
pub enum Outcome {
    /// The program ran `EXIT`, or ran past its last instruction with status 0.
    Exited(u8),
    /// An instruction failed, or the input could not be read.
    Failed(Failure),
    /// An instruction needed more than the memory limit, or than the system would give.
    OutOfMemory(Failure),
    /// The output was cut at its limit.
    OutputLimit,
    TimedOut,
    Cancelled,
    /// The output could not be written, as when a pipe is closed.
    WriteError(io::Error),
}

impl Outcome {
    pub fn status(&self) -> u8 {
        match self {
            Outcome::Exited(status) => *status,
            Outcome::Failed(failure) => failure.status,
            _ => INTERNAL_STATUS,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub status: u8,
    /// One line of printable ASCII, apart from the system's words for a read error.
    pub message: String,
    /// The line of code that failed, counted from 1.
    pub line: u32,
    /// The lines of the `CALL`s in progress, innermost first: at most [`Failure::MAX_CALLS`].
    pub calls: Vec<u32>,
    /// How many calls were in progress.
    pub call_depth: usize,
    /// Its [`Report::work`].
    work: u64,
}

impl Failure {
    pub const MAX_CALLS: usize = 1000;
}
