//! Follows a run, and notes for each variable and stack entry which instructions its value passed.

use ifj23_ifjcode::{Frame, Opcode, Shape};
use rustc_hash::FxHashMap;

use crate::{View, machine::Machine, program::Decoded, registers::Register, stop::Stop};

/// With more variables than this, as in a very deep recursion, the notes so far are dropped.
const MAX_VARIABLES: usize = 1 << 20;

/// The way of one value, by positions in the code.
#[derive(Clone, Copy)]
pub(super) struct Trail {
    /// The instruction that put it where it is.
    pub(super) last: u32,
    /// The instruction that made it, before any copies. `None` if that was not seen.
    pub(super) source: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Notes {
    pub(super) trail: Trail,
    /// The position of its `DEFVAR`, if that was seen.
    pub(super) definition: Option<u32>,
    /// How many instructions were seen before its last change.
    pub(super) time: u64,
}

/// A frame's height, and a register of `GF` or `LF`.
///
/// `TF` counts as one above `LF`, so `PUSHFRAME` and `POPFRAME` change no key. The notes of a dead
/// frame need no removal, since `DEFVAR` replaces them before they can be asked for.
type Key = (u32, Register);

#[derive(Default)]
pub(super) struct History {
    /// By register; `None` for a constant.
    frames: Vec<Option<Frame>>,
    variables: FxHashMap<Key, Notes>,
    /// Beside the data stack.
    stack: Vec<Option<Trail>>,
    /// The last instruction that made or moved a frame.
    pub(super) frame_change: Option<u32>,
    /// The last instruction that took values off the data stack.
    pub(super) stack_use: Option<u32>,
    time: u64,
}

impl History {
    /// Runs `machine` until it stops.
    pub(super) fn record(machine: &mut Machine<'_, '_>) -> (History, Stop) {
        let mut history = History {
            frames: vec![None; machine.slots.len()],
            stack: vec![None; machine.state.stack.len()],
            ..History::default()
        };
        for variable in &machine.program.variables {
            history.frames[variable.register.index()] = Some(variable.frame);
        }
        loop {
            let position = machine.position;
            if let Err(stop) = machine.step() {
                return (history, stop);
            }
            history.note(machine.view(), position as u32, &machine.program.code[position]);
        }
    }

    pub(super) fn variable(&self, view: View<'_>, register: Register) -> Option<Notes> {
        self.variables.get(&self.key(view, register)?).copied()
    }

    /// Of the entry that has `depth` others above it.
    pub(super) fn stack_entry(&self, depth: usize) -> Option<Trail> {
        *self.stack.iter().nth_back(depth)?
    }

    fn key(&self, view: View<'_>, register: Register) -> Option<Key> {
        let height = view.local_frame_count() as u32;
        Some(match self.frames[register.index()]? {
            Frame::Global => (0, register),
            Frame::Local => (height, register),
            Frame::Temporary => (height + 1, register.to_local()),
        })
    }

    /// `view` is the machine after `instruction`.
    fn note(&mut self, view: View<'_>, here: u32, instruction: &Decoded) {
        let [first, second, _] = instruction.registers;
        let made_here = Trail { last: here, source: Some(here) };
        let copy =
            |from: Option<Trail>| Trail { last: here, source: from.and_then(|it| it.source) };
        let copy_of = |register: Register| match self.frames[register.index()] {
            Some(_) => copy(self.variable(view, register).map(|it| it.trail)),
            None => made_here,
        };
        let opcode = instruction.opcode;
        match opcode {
            Opcode::CreateFrame | Opcode::PushFrame | Opcode::PopFrame => {
                self.frame_change = Some(here);
            }
            Opcode::DefVar => self.write(view, first, made_here, Some(here)),
            Opcode::Move => self.write(view, first, copy_of(second), None),
            Opcode::PushS => self.stack.push(Some(copy_of(first))),
            Opcode::PopS => {
                let trail = copy(self.stack.pop().flatten());
                self.write(view, first, trail, None);
                self.stack_use = Some(here);
            }
            _ if opcode.shapes().first() == Some(&Shape::Variable) => {
                self.write(view, first, made_here, None);
            }
            _ if opcode == Opcode::ClearS || opcode.popped() > 0 => {
                self.stack.truncate(self.stack.len() - opcode.popped());
                self.stack.resize(view.state.stack.len(), Some(made_here));
                self.stack_use = Some(here);
            }
            _ => {}
        }
        self.time += 1;
    }

    fn write(&mut self, view: View<'_>, register: Register, trail: Trail, definition: Option<u32>) {
        let Some(key) = self.key(view, register) else { return };
        if self.variables.len() == MAX_VARIABLES {
            self.variables.clear();
        }
        let new = Notes { trail, definition, time: self.time };
        let notes = self.variables.entry(key).or_insert(new);
        *notes = Notes { definition: definition.or(notes.definition), ..new };
    }
}
