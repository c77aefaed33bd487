//! Words the explanation of a failure. Every list in it has a limit, so it fits a screen.

use std::{cmp::Reverse, fmt::Write as _};

use ifj23_ifjcode::{Frame, Opcode, Shape};

use super::history::{History, Trail};
use crate::{
    Datum, Failure, Program, View,
    fault::Fault,
    program::{Decoded, shorten},
    registers::Register,
};

/// Of calls, of a frame's variables, and of the data stack.
const MAX_ITEMS: usize = 6;
const MAX_STRING_BYTES: usize = 40;

/// The failed instruction and the calls, and the `reason` why there is no more.
pub(super) fn without_values(program: &Program, failure: &Failure, reason: Option<&str>) -> String {
    let mut out = heading(program, failure) + &calls(program, failure);
    if let Some(reason) = reason {
        _ = writeln!(out, "note: no values are shown, because {reason}");
    }
    out
}

pub(super) fn with_values(
    view: View<'_>,
    failure: &Failure,
    fault: Fault,
    history: &History,
) -> String {
    let mut text = Text { view, history, out: heading(view.program, failure) };
    text.operands(&view.program.code[view.position]);
    text.cause(fault);
    text.out += &calls(view.program, failure);
    text.frames();
    let stack = view.stack().map(|it| it.readable(MAX_STRING_BYTES));
    _ = writeln!(text.out, "data stack, top first: {}", list(stack));
    text.out
}

fn heading(program: &Program, failure: &Failure) -> String {
    let instruction = program.at_line(failure.line).map(|it| spell(program, it));
    format!("  {} | {}\n", failure.line, instruction.unwrap_or_default())
}

fn calls(program: &Program, failure: &Failure) -> String {
    if failure.call_depth == 0 {
        return String::new();
    }
    let mut out = "calls, innermost first:\n".to_owned();
    let mut hidden = failure.call_depth;
    for run in failure.calls.chunk_by(PartialEq::eq).take(MAX_ITEMS) {
        let call = program.at_line(run[0]).map(|it| spell(program, it)).unwrap_or_default();
        let times = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
        _ = writeln!(out, "  line {}: {call}{times}", run[0]);
        hidden -= run.len();
    }
    if hidden > 0 {
        _ = writeln!(out, "  and {hidden} more");
    }
    out
}

struct Text<'a> {
    view: View<'a>,
    history: &'a History,
    out: String,
}

impl Text<'_> {
    fn operands(&mut self, instruction: &Decoded) {
        let (opcode, program) = (instruction.opcode, self.view.program);
        let mut lines = String::new();
        for (depth, datum) in self.view.stack().take(opcode.popped()).enumerate().rev() {
            let place = if depth == 0 { "top of the stack" } else { "below the top" };
            _ = writeln!(lines, "  {place} = {}", datum.readable(MAX_STRING_BYTES));
            if let Some(trail) = self.history.stack_entry(depth) {
                lines += &self.trail("pushed", trail);
            } else {
                lines += "    pushed too long ago to trace\n";
            }
        }
        let mut seen = Vec::new();
        for (&shape, register) in opcode.shapes().iter().zip(instruction.registers) {
            let is_read = shape == Shape::Symbol || opcode == Opcode::SetChar;
            if !is_read || program.variable(register).is_none() || seen.contains(&register) {
                continue;
            }
            seen.push(register);
            let name = shorten(&program.variable_text(register));
            _ = match self.view.register(register) {
                None => writeln!(lines, "  {name} does not exist"),
                Some(Datum::Unset) => {
                    write!(lines, "  {name} has no value\n{}", self.definition(register))
                }
                Some(datum) => {
                    let value = datum.readable(MAX_STRING_BYTES);
                    write!(lines, "  {name} = {value}\n{}", self.last_write(register))
                }
            };
        }
        if !lines.is_empty() {
            self.out += &format!("operands:\n{lines}");
        }
    }

    /// What the operands do not show.
    fn cause(&mut self, fault: Fault) {
        let (what, position) = match fault {
            Fault::Redefined(register) => {
                let notes = self.history.variable(self.view, register);
                ("it was defined", notes.and_then(|it| it.definition))
            }
            Fault::NoVariable(it) if self.is_global(it) => return,
            Fault::NoFrame(_) | Fault::NoVariable(_) => {
                ("the frames last changed", self.history.frame_change)
            }
            Fault::EmptyDataStack => ("the stack was last used", self.history.stack_use),
            _ => return,
        };
        if let Some(position) = position {
            self.out += &format!("{what} on {}\n", self.place(position));
        }
    }

    fn is_global(&self, register: Register) -> bool {
        self.view.program.variable(register).is_some_and(|it| it.frame == Frame::Global)
    }

    fn definition(&self, register: Register) -> String {
        match self.history.variable(self.view, register).and_then(|it| it.definition) {
            Some(position) => format!("    defined on {}\n", self.place(position)),
            None => self.candidates("defined", register, |it| it == Opcode::DefVar),
        }
    }

    fn last_write(&self, register: Register) -> String {
        match self.history.variable(self.view, register) {
            Some(notes) => self.trail("written", notes.trail),
            None => self.candidates("written", register, |it| it != Opcode::DefVar),
        }
    }

    /// For a change that is older than the history: the instructions that could have made it.
    fn candidates(&self, verb: &str, register: Register, fits: fn(Opcode) -> bool) -> String {
        let program = self.view.program;
        let identity = |register| {
            program
                .variable(register)
                .map(|it| (self.is_global(register), program.variable_name(it)))
        };
        let changes = |it: &Decoded| {
            it.opcode.shapes().first() == Some(&Shape::Variable)
                && fits(it.opcode)
                && identity(it.registers[0]) == identity(register)
        };
        let positions: Vec<_> = (0..).zip(&program.code).filter(|it| changes(it.1)).collect();
        match positions[..] {
            [(only, _)] => format!("    {verb} on {}\n", self.place(only)),
            _ => {
                let lines = list(positions.iter().map(|it| it.1.line.to_string()));
                format!("    {verb} long ago, on one of the lines {lines}\n")
            }
        }
    }

    fn trail(&self, verb: &str, Trail { last, source }: Trail) -> String {
        let mut lines = format!("    {verb} on {}\n", self.place(last));
        if let Some(source) = source.filter(|&it| it != last) {
            _ = writeln!(lines, "    comes from {}", self.place(source));
        }
        lines
    }

    fn place(&self, position: u32) -> String {
        let instruction = &self.view.program.code[position as usize];
        format!("line {}: {}", instruction.line, spell(self.view.program, instruction))
    }

    fn frames(&mut self) {
        self.out += "frames, latest change first:\n";
        for frame in Frame::ALL {
            let Some(mut variables) = self.view.frame(frame) else {
                _ = writeln!(self.out, "  {}: does not exist", frame.name());
                continue;
            };
            variables.sort_by_cached_key(|(name, _)| {
                let register = self.view.program.register_named(frame, name);
                Reverse(register.and_then(|it| Some(self.history.variable(self.view, it)?.time)))
            });
            let shown = variables.iter().map(|(name, datum)| {
                format!("{} = {}", shorten(name), datum.readable(MAX_STRING_BYTES))
            });
            let title = match (frame, self.view.local_frame_count()) {
                (Frame::Local, count @ 2..) => format!("LF, the top of {count}"),
                _ => frame.name().to_owned(),
            };
            _ = writeln!(self.out, "  {title}: {}", list(shown));
        }
    }
}

fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let len = items.len();
    let shown = items.take(MAX_ITEMS).collect::<Vec<_>>().join(", ");
    match len.saturating_sub(MAX_ITEMS) {
        0 if len == 0 => "empty".to_owned(),
        0 => shown,
        more => format!("{shown}, and {more} more"),
    }
}

/// The instruction as the program has it, but for spacing, letter case and long words.
fn spell(program: &Program, instruction: &Decoded) -> String {
    program.spell(instruction, shorten, |register| match program.constant(register) {
        Some(value) => program.strings.datum(value).constant(MAX_STRING_BYTES),
        None => shorten(&program.variable_text(register)),
    })
}
