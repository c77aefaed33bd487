//! The trace and `BREAK`. Both show values as IFJcode constants, so they are safe on a terminal.

use std::fmt::Write as _;

use ifj23_ifjcode::Frame;

use crate::{console::Channel, machine::Machine, registers::Register, stop::Stop, value::Value};

/// How many bytes of a string, and how many entries of a stack, are shown.
const MAX_SHOWN: usize = 200;

impl Machine<'_, '_> {
    /// Prints the next instruction, with what its variables hold before it runs.
    pub(crate) fn trace(&mut self) -> Result<(), Stop> {
        let Some(instruction) = self.program.code.get(self.position) else { return Ok(()) };
        let text = self.program.spell(instruction, str::to_owned, |it| self.show_register(it));
        self.write_debug(&format!("line {}: {text}\n", instruction.line))
    }

    /// `BREAK`
    pub(crate) fn dump(&mut self) -> Result<(), Stop> {
        if !self.console.has_debug() {
            return Ok(());
        }
        let mut text = format!("BREAK on line {}\n", self.program.code[self.position].line);
        for frame in Frame::ALL {
            let variables = self.program.variables.iter().filter(|it| it.frame == frame);
            let defined = variables.map(|it| it.register).filter(|&it| self.look_up(it).is_ok());
            let shown: Vec<_> = defined.map(|it| self.show_register(it)).collect();
            match self.state.frames.require(frame) {
                Ok(()) => push_list(&mut text, frame.name(), shown.len(), shown.into_iter()),
                Err(_) => _ = writeln!(text, "  {}: does not exist", frame.name()),
            }
        }
        let stack = self.state.stack.iter().rev().take(MAX_SHOWN).map(|&it| self.show(it));
        push_list(&mut text, "data stack, top first", self.state.stack.len(), stack);
        let calls = self.call_lines().take(MAX_SHOWN).map(|line| line.to_string());
        push_list(&mut text, "called from lines", self.state.calls.len(), calls);
        self.fuel -= self.program.variables.len() as isize;
        self.write_debug(&text)
    }

    fn write_debug(&mut self, text: &str) -> Result<(), Stop> {
        self.console.write(Channel::Debug, text.as_bytes())?;
        self.burn(text.len())
    }

    fn show_register(&self, register: Register) -> String {
        let name = self.program.variable_text(register);
        match self.look_up(register) {
            Ok(value) if name.is_empty() => self.show(value),
            Ok(value) => format!("{name}={}", self.show(value)),
            Err(_) => name,
        }
    }

    fn show(&self, value: Value) -> String {
        self.state.strings.datum(value).constant(MAX_SHOWN)
    }
}

/// Appends one line with the `shown` ones of `len` items.
fn push_list(text: &mut String, title: &str, len: usize, shown: impl Iterator<Item = String>) {
    let mut items: Vec<_> = shown.collect();
    match len - items.len() {
        0 if len == 0 => items.push("none".to_owned()),
        0 => {}
        more => items.push(format!("and {more} more")),
    }
    _ = writeln!(text, "  {title}: {}", items.join(" "));
}
