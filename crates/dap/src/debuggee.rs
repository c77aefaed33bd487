//! What differs between debugging a source and debugging IFJcode.

mod code;
mod source;

use std::{ops::Range, path::Path};

use ifj23_vm::{Failure, Program};

pub(crate) use self::{code::CodeDebuggee, source::SourceDebuggee};
use crate::{expression::Expression, machine::Machine, protocol::Result, value::Value};

/// In the launched file, counted from 1. A column counts UTF-16 units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

pub(crate) struct ScopeInfo {
    pub(crate) name: String,
    pub(crate) is_local: bool,
    /// Present for a list, which the client may fetch in pages.
    pub(crate) indexed_len: Option<usize>,
}

pub(crate) struct Variable<'a> {
    pub(crate) name: String,
    /// What gives it in `evaluate`.
    pub(crate) expression: Option<String>,
    pub(crate) value: Value<'a>,
}

/// A launched program. Each `line` is one of the code that runs, and each `depth` names a call.
pub(crate) trait Debuggee {
    fn path(&self) -> &Path;

    fn program(&self) -> &Program;

    /// The lines before which a step can end.
    fn stop_lines(&self) -> Vec<u32>;

    /// `None` for a line that the user did not write.
    fn position(&self, line: u32) -> Option<Position>;

    /// Whether `line` is part of the same statement as the `CALL` before it.
    fn continues_statement(&self, line: u32) -> bool;

    /// The first place to stop from `wanted` on, and its lines.
    fn place_breakpoint(&self, wanted: Position) -> Result<(Position, Vec<u32>)>;

    fn frame_name(&self, machine: &Machine<'_>, depth: usize) -> String;

    fn scopes(&self, machine: &Machine<'_>, depth: usize) -> Vec<ScopeInfo>;

    /// Those in `range` of the scope that has the index `scope` in [`Debuggee::scopes`].
    fn variables(
        &self,
        machine: &Machine<'_>,
        depth: usize,
        scope: usize,
        range: Range<usize>,
    ) -> Vec<Variable<'_>>;

    fn parse(&self, expression: &str) -> Result<Expression>;

    /// The value of an [`Expression::Variable`].
    fn variable(&self, machine: &Machine<'_>, depth: usize, name: &str) -> Option<Value<'_>>;

    /// One line.
    fn reason(&self, failure: &Failure) -> String;

    /// What `run` or `exec` prints.
    fn explain(&self, failure: &Failure, input: &[u8]) -> String;
}
