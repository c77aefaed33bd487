//! Turns code for the data stack into three-address operations.
//!
//! `PUSHS a; PUSHS b; MULS; PUSHS c; ADDS; POPS d` becomes `scratch = a * b; d = scratch + c`. Only
//! the last operation of such a group has a visible effect, so any of them can decline to its start.

use ifj23_ifjcode::Opcode;

use super::{op::Kind, translate::Translator};
use crate::{
    operations::Operation,
    program::{Decoded, SCRATCH_REGISTERS},
    registers::Register,
};

/// Looking no further keeps translation linear.
const MAX_GROUP_LEN: usize = 32;

/// What becomes of the values that a group computes.
#[derive(Clone, Copy)]
enum Use {
    Push,
    Pop(Register),
    Branch { wanted: bool, to: usize },
}

impl Translator<'_> {
    /// Translates a group at the start of `code`, and returns its length.
    pub(super) fn stack_code(&mut self, code: &[Decoded]) -> Option<usize> {
        let (len, usage) = self.longest_group(code)?;
        let first_op = self.ops.len();
        let [a, b, ..] = self.evaluate(&code[..len]);
        match usage {
            Use::Push => {
                self.emit(Kind::Push, [a; 3]);
                return Some(len);
            }
            Use::Pop(target) if self.ops.len() > first_op => self.last_op().target = target,
            Use::Pop(target) => self.emit(Kind::MoveInt, [target, a, a]),
            Use::Branch { wanted, to } => self.branch([a, b], wanted, to),
        }
        Some(len + 1)
    }

    /// Whether `code` starts with more than a push that stays.
    pub(super) fn is_stack_code(&self, code: &[Decoded]) -> bool {
        !matches!(self.longest_group(code), None | Some((1, Use::Push)))
    }

    /// The most instructions that compute, from an empty stack, just the values for one use.
    fn longest_group(&self, code: &[Decoded]) -> Option<(usize, Use)> {
        let (mut height, mut longest) = (0, None);
        for (index, instruction) in code.iter().enumerate().take(MAX_GROUP_LEN) {
            height = match (instruction.opcode, stack_operation(instruction), height) {
                (Opcode::PushS, _, ..SCRATCH_REGISTERS) => height + 1,
                (_, Some(Operation::Unary(_) | Operation::Format(_)), 1..) => height,
                (_, Some(Operation::Binary(_)), 2..) => height - 1,
                (Opcode::PopS, _, 1) => return Some((index, Use::Pop(instruction.registers[0]))),
                (opcode @ (Opcode::JumpIfEqS | Opcode::JumpIfNeqS), _, 2) => {
                    let Some(to) = self.program.target(instruction.label) else { break };
                    return Some((index, Use::Branch { wanted: opcode == Opcode::JumpIfEqS, to }));
                }
                _ => break,
            };
            if height == 1 {
                longest = Some((index + 1, Use::Push));
            }
        }
        longest
    }

    /// Emits the computations of `code`, and returns the registers that stand for its stack.
    fn evaluate(&mut self, code: &[Decoded]) -> [Register; SCRATCH_REGISTERS] {
        let mut stack = [Register::default(); SCRATCH_REGISTERS];
        let mut height = 0;
        for instruction in code {
            let Some(operation) = stack_operation(instruction) else {
                stack[height] = instruction.registers[0];
                height += 1;
                continue;
            };
            let b = stack[height - 1];
            if let Operation::Binary(_) = operation {
                height -= 1;
            }
            let target = self.program.scratch[height - 1];
            self.compute(operation, [target, stack[height - 1], b]);
            stack[height - 1] = target;
        }
        stack
    }
}

fn stack_operation(instruction: &Decoded) -> Option<Operation> {
    Operation::of(instruction.opcode).filter(|_| instruction.opcode.shapes().is_empty())
}
