//! A file of IFJcode: each instruction is a step, and the scopes are the frames and the data stack.

use std::{
    ops::Range,
    path::Path,
    time::{Duration, Instant},
};

use ifj23_codegen::debug_info::FrameId;
use ifj23_ifjcode::{Frame, Operand, parse_symbol};
use ifj23_semantics::Const;
use ifj23_syntax::Extensions;
use ifj23_vm::{Datum, Failure, Options, Program};
use ifj23_workspace::{execution, terminal};

use super::{Debuggee, Position, ScopeInfo, Variable};
use crate::{expression::Expression, machine::Machine, protocol::Result, value::Value};

/// Explaining a failure runs the program again, and no request is answered meanwhile.
const EXPLAINING_TIME: Duration = Duration::from_secs(1);

pub(crate) struct CodeDebuggee<'a> {
    path: &'a Path,
    program: Program,
    /// Of each instruction.
    lines: Vec<u32>,
}

impl<'a> CodeDebuggee<'a> {
    pub(crate) fn new(path: &'a Path, program: Program) -> CodeDebuggee<'a> {
        CodeDebuggee { path, lines: program.lines().collect(), program }
    }
}

impl Debuggee for CodeDebuggee<'_> {
    fn path(&self) -> &Path {
        self.path
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn stop_lines(&self) -> Vec<u32> {
        self.lines.clone()
    }

    fn position(&self, line: u32) -> Option<Position> {
        Some(Position { line, column: 1 })
    }

    fn continues_statement(&self, _: u32) -> bool {
        false
    }

    fn place_breakpoint(&self, wanted: Position) -> Result<(Position, Vec<u32>)> {
        let next = self.lines.get(self.lines.partition_point(|&it| it < wanted.line));
        let &line = next.ok_or("no instruction is on this line or after it")?;
        Ok((Position { line, column: 1 }, vec![line]))
    }

    fn frame_name(&self, machine: &Machine<'_>, depth: usize) -> String {
        let call = depth.checked_sub(1).and_then(|caller| machine.view.call(caller));
        call.map_or("main", |(_, label)| label).to_owned()
    }

    fn scopes(&self, machine: &Machine<'_>, depth: usize) -> Vec<ScopeInfo> {
        let frames = Frame::ALL.map(|frame| {
            let (title, exists) = match frame {
                Frame::Global => ("Global", true),
                Frame::Local => ("Local", local_frame(machine, depth).is_some()),
                Frame::Temporary => ("Temporary", machine.view.frame(frame).is_some()),
            };
            let note = if exists { "" } else { ": none" };
            let name = format!("{title} frame ({}){note}", frame.name());
            ScopeInfo { name, is_local: frame == Frame::Local, indexed_len: None }
        });
        let indexed_len = Some(machine.view.stack().len());
        let stack =
            ScopeInfo { name: "Data stack, top first".into(), is_local: false, indexed_len };
        frames.into_iter().chain([stack]).collect()
    }

    fn variables(
        &self,
        machine: &Machine<'_>,
        depth: usize,
        scope: usize,
        range: Range<usize>,
    ) -> Vec<Variable<'_>> {
        let Some(&frame) = Frame::ALL.get(scope) else {
            let entries = machine.view.stack().enumerate().skip(range.start).take(range.len());
            let entry = |(index, datum)| Variable {
                name: format!("[{index}]"),
                expression: None,
                value: Value::of_datum(datum),
            };
            return entries.map(entry).collect();
        };
        let all = match frame {
            Frame::Local => local_frame(machine, depth).and_then(|it| machine.view.local_frame(it)),
            _ => machine.view.frame(frame),
        };
        let variable = |(name, datum): (&str, Datum<'_>)| Variable {
            name: name.to_owned(),
            expression: Some(format!("{}@{name}", frame.name())),
            value: Value::of_datum(datum),
        };
        all.into_iter().flatten().skip(range.start).take(range.len()).map(variable).collect()
    }

    /// Each operand such as `GF@x` or `int@1` gets a stand-in that IFJ23 takes for a name.
    fn parse(&self, expression: &str) -> Result<Expression> {
        let stand_in = |index: usize| format!("_operand{index}");
        let (mut text, mut operands) = (String::new(), Vec::new());
        // Otherwise the `!` would end the name in `GF@x!=1`.
        let expression = expression.replace("!=", " != ");
        for piece in expression.split_inclusive(is_separator) {
            let word = piece.strip_suffix(is_separator).unwrap_or(piece);
            let bare = word.trim_start_matches('!');
            match parse_symbol(bare) {
                Some(operand) => {
                    text += &piece.replacen(bare, &stand_in(operands.len()), 1);
                    operands.push(operand);
                }
                None => text += piece,
            }
        }
        Expression::parse(&text, Extensions::ALL, &|name| match (0..operands.len())
            .find(|&index| stand_in(index) == name)
        {
            Some(index) => of_operand(&operands[index]),
            None => Expression::Variable(name.to_owned()),
        })
    }

    /// A name without a frame is looked for in all three.
    fn variable(&self, machine: &Machine<'_>, depth: usize, name: &str) -> Option<Value<'_>> {
        let (prefix, name) = name.split_once('@').unwrap_or(("", name));
        let frames = [Frame::Local, Frame::Global, Frame::Temporary].into_iter();
        let datum =
            frames.filter(|it| it.name().starts_with(prefix)).find_map(|frame| match frame {
                Frame::Local => machine.read(FrameId::Local(local_frame(machine, depth)?), name),
                _ => machine.view.variable(frame, name),
            });
        datum.map(Value::of_datum)
    }

    fn reason(&self, failure: &Failure) -> String {
        failure.message.clone()
    }

    fn explain(&self, failure: &Failure, input: &[u8]) -> String {
        let options =
            Options { deadline: Some(Instant::now() + EXPLAINING_TIME), ..Options::default() };
        let headline =
            execution::in_code(self.path, failure.line, &failure.message, failure.status);
        terminal::plain(&headline) + &self.program.explain(failure, Some(input), &options)
    }
}

/// The index of the frame that was `LF` where a call stands, if it still exists.
fn local_frame(machine: &Machine<'_>, depth: usize) -> Option<usize> {
    machine.frame_count(depth).checked_sub(1).filter(|&it| it < machine.view.local_frame_count())
}

/// The other operators can be part of a name, so they need blanks around them.
fn is_separator(char: char) -> bool {
    char.is_whitespace() || "()<>=|".contains(char)
}

fn of_operand(operand: &Operand<'_>) -> Expression {
    Expression::Constant(match *operand {
        Operand::Variable(frame, name) => {
            return Expression::Variable(format!("{}@{name}", frame.name()));
        }
        Operand::Bool(value) => Const::Bool(value),
        Operand::Int(value) => Const::Int(value),
        Operand::Float(value) => Const::Double(value),
        Operand::String(ref bytes) => Const::String(bytes[..].into()),
        Operand::Nil | Operand::Label(_) | Operand::Type(_) => Const::Nil,
    })
}
