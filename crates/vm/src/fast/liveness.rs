//! Finds values that the program never looks at, so that the fast path need not store them.
//!
//! One kind is in the globals that only carry values within a block, such as a compiler's condition
//! flag. A block ends at every label, jump, call and return. The other kind is in popped frames.

use ifj23_ifjcode::{Frame, Opcode, Shape};

use crate::{
    Program,
    program::Decoded,
    registers::{Depth, Register, Slot},
};

pub(super) struct Liveness {
    /// For each register, whether it is a defined global that each block writes before reading it.
    is_block_local: Vec<bool>,
    /// Whether anything can see the temporary frame that `POPFRAME` leaves.
    pub(super) reads_popped_frames: bool,
}

impl Liveness {
    /// `slots` tells which globals are defined by now, and so for the rest of the run.
    pub(super) fn new(program: &Program, slots: &[Slot]) -> Liveness {
        let mut is_block_local = vec![false; slots.len()];
        // `BREAK` reads every variable.
        if program.code.iter().any(|it| it.opcode == Opcode::Break) {
            return Liveness { is_block_local, reads_popped_frames: true };
        }
        for global in program.variables.iter().filter(|it| it.frame == Frame::Global) {
            is_block_local[global.register.index()] =
                slots[global.register].owner() == Depth::ALWAYS;
        }
        let mut written_in = vec![usize::MAX; slots.len()];
        for (index, block) in program.code.split_inclusive(ends_block).enumerate() {
            for instruction in block {
                for read in reads(instruction) {
                    is_block_local[read.index()] &= written_in[read.index()] == index;
                }
                if let Some(written) = write(instruction) {
                    written_in[written.index()] = index;
                }
            }
        }
        Liveness { is_block_local, reads_popped_frames: reads_popped_frames(program) }
    }

    /// Whether no other block can see what a block leaves in `register`.
    pub(super) fn is_block_local(&self, register: Register) -> bool {
        self.is_block_local[register.index()]
    }
}

fn reads_popped_frames(program: &Program) -> bool {
    let mut previous = Opcode::Label;
    program.names_temporary
        || program.code.iter().any(|instruction| {
            let previous = std::mem::replace(&mut previous, instruction.opcode);
            instruction.opcode == Opcode::PushFrame && previous != Opcode::CreateFrame
        })
}

fn ends_block(instruction: &Decoded) -> bool {
    instruction.opcode == Opcode::Return || instruction.opcode.shapes().contains(&Shape::Label)
}

fn reads(instruction: &Decoded) -> impl Iterator<Item = Register> {
    let operands = instruction.opcode.shapes().iter().zip(instruction.registers);
    operands
        .filter(|&(&shape, _)| shape == Shape::Symbol || instruction.opcode == Opcode::SetChar)
        .map(|(_, register)| register)
}

fn write(instruction: &Decoded) -> Option<Register> {
    let writes = instruction.opcode.shapes().first() == Some(&Shape::Variable);
    writes.then_some(instruction.registers[0])
}
