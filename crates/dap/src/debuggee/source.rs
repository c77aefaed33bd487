//! An IFJ23 source: each statement is a step, and variables have their names and types.

use std::{ops::Range, path::Path};

use ifj23_codegen::debug_info::{self, DebugInfo};
use ifj23_ide::{
    execution::Crash,
    lines::{ColumnUnit, LineStarts, Lines},
};
use ifj23_semantics::Item;
use ifj23_syntax::Extensions;
use ifj23_vm::{Failure, Program};
use ifj23_workspace::{compiler::Unit, terminal};
use rustc_hash::FxHashSet;
use text_size::TextSize;

use super::{Debuggee, Position, ScopeInfo, Variable};
use crate::{expression::Expression, machine::Machine, protocol::Result, value::Value};

pub(crate) struct SourceDebuggee<'a> {
    unit: Unit<'a>,
    info: DebugInfo<'a>,
    program: Program,
    lines: Lines<'a>,
}

impl<'a> SourceDebuggee<'a> {
    pub(crate) fn new(
        unit: Unit<'a>,
        info: DebugInfo<'a>,
        program: Program,
        starts: &'a LineStarts,
    ) -> Self {
        let lines = Lines::with_starts(unit.text(), starts, ColumnUnit::Utf16);
        SourceDebuggee { unit, info, program, lines }
    }

    fn position_of(&self, offset: TextSize) -> Position {
        let (line, column) = self.lines.position(offset);
        Position { line: line as u32, column: column as u32 }
    }

    fn item_at(&self, offset: TextSize) -> Item {
        self.unit.file.item_at(self.unit.db, offset).0.item
    }

    /// Those in scope, the latest first, with the ones that they hide.
    fn locals(
        &self,
        machine: &Machine<'_>,
        depth: usize,
    ) -> impl Iterator<Item = debug_info::Variable<'_>> {
        let all = machine.line(depth).into_iter().flat_map(|line| self.info.variables_at(line));
        all.filter(|it| !it.is_global)
    }

    /// Those that the main body has defined by now, the latest first.
    fn globals(&self, machine: &Machine<'_>) -> impl Iterator<Item = debug_info::Variable<'_>> {
        let all = machine.line(0).into_iter().flat_map(|line| self.info.variables_at(line));
        all.filter(|it| it.is_global)
    }

    fn read(
        &self,
        machine: &Machine<'_>,
        depth: usize,
        variable: &debug_info::Variable<'_>,
    ) -> Value<'_> {
        let place = self.info.place(variable, machine.frame_count(depth), machine);
        Value::read((self.unit.db, self.unit.file), machine, variable.ty, place)
    }
}

impl Debuggee for SourceDebuggee<'_> {
    fn path(&self) -> &Path {
        self.unit.path
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn stop_lines(&self) -> Vec<u32> {
        self.info.stops().iter().map(|it| it.line).collect()
    }

    fn position(&self, line: u32) -> Option<Position> {
        Some(self.position_of(self.info.offset(line)?))
    }

    fn continues_statement(&self, line: u32) -> bool {
        self.info.continues_statement(line)
    }

    fn place_breakpoint(&self, wanted: Position) -> Result<(Position, Vec<u32>)> {
        let (line, column) = (wanted.line as usize, wanted.column as usize);
        if !(1..=self.lines.count()).contains(&line) {
            return Err("the file has no such line".to_owned());
        }
        let range = self.lines.range(line);
        let text = &self.unit.text()[range.clone()];
        let first_word = TextSize::new((range.end - text.trim_start().len()) as u32);
        let (from, item) = (self.lines.offset(line, column), self.item_at(first_word));
        if !self.info.has_code(item) && item.signature(self.unit.db).is_some_and(|it| !it.is_struct)
        {
            return Err("the program never calls this function".to_owned());
        }
        let is_on_line = |offset: TextSize| range.contains(&offset.into());
        let stops = self.info.stops();
        let candidates = stops.iter().filter(|it| it.offset >= from && it.item == item);
        // A column after the start of the line's last statement still means that statement.
        let on_line = || stops.iter().map(|it| it.offset).filter(|&it| is_on_line(it));
        let next = on_line().filter(|&it| it >= from).min().or_else(|| on_line().max());
        let offset = next.or_else(|| candidates.map(|it| it.offset).min());
        let offset = offset.ok_or("no statement is on this line or after it")?;
        let lines = stops.iter().filter(|it| it.offset == offset).map(|it| it.line);
        Ok((self.position_of(offset), lines.collect()))
    }

    fn frame_name(&self, machine: &Machine<'_>, depth: usize) -> String {
        let location = machine.line(depth).and_then(|line| self.info.source_map().locate(line));
        location.and_then(|it| it.function).unwrap_or("main").to_owned()
    }

    fn scopes(&self, _: &Machine<'_>, _: usize) -> Vec<ScopeInfo> {
        let scope =
            |name: &str, is_local| ScopeInfo { name: name.into(), is_local, indexed_len: None };
        vec![scope("Locals", true), scope("Globals", false)]
    }

    fn variables(
        &self,
        machine: &Machine<'_>,
        depth: usize,
        scope: usize,
        range: Range<usize>,
    ) -> Vec<Variable<'_>> {
        let mut names = FxHashSet::default();
        let mut visible: Vec<_> =
            self.locals(machine, depth).filter(|it| names.insert(it.name)).collect();
        let is_global = scope > 0;
        if is_global {
            visible = self.globals(machine).collect();
        }
        let variable = |it: &debug_info::Variable<'_>| Variable {
            name: it.name.to_owned(),
            expression: (!is_global || !names.contains(it.name)).then(|| it.name.to_owned()),
            value: self.read(machine, if is_global { 0 } else { depth }, it),
        };
        visible.iter().rev().skip(range.start).take(range.len()).map(variable).collect()
    }

    fn parse(&self, expression: &str) -> Result<Expression> {
        let extensions =
            self.unit.file.extensions(self.unit.db).iter().fold(Extensions::ALL, Extensions::with);
        Expression::parse(expression, extensions, &|name| Expression::Variable(name.to_owned()))
    }

    fn variable(&self, machine: &Machine<'_>, depth: usize, name: &str) -> Option<Value<'_>> {
        match self.locals(machine, depth).find(|it| it.name == name) {
            Some(local) => Some(self.read(machine, depth, &local)),
            None => Some(self.read(machine, 0, &self.globals(machine).find(|it| it.name == name)?)),
        }
    }

    fn reason(&self, failure: &Failure) -> String {
        Crash::new(failure, self.info.source_map()).reason.to_owned()
    }

    fn explain(&self, failure: &Failure, _: &[u8]) -> String {
        terminal::plain(
            &self.unit.report().crash(&Crash::new(failure, self.info.source_map()), None),
        )
    }
}
