//! Recognises the short sequences with which compilers spell what IFJcode has no instruction for.

use ifj23_ifjcode::Opcode;

use super::{op::Kind, translate::Translator};
use crate::{program::Decoded, registers::Register};

impl Translator<'_> {
    /// Translates an idiom at the start of `code`, and returns its length.
    pub(super) fn idiom(&mut self, code: &[Decoded]) -> Option<usize> {
        let [first, second, ..] = code else { return None };
        match (first.opcode, second.opcode) {
            (Opcode::CreateFrame, Opcode::PushFrame) => {
                self.emit(Kind::EnterFrame, Default::default());
                Some(2)
            }
            (Opcode::IDiv, Opcode::JumpIfNeq) => self.index_check(first, second),
            (Opcode::IDiv, Opcode::Mul) => self.rounding(first, second),
            (Opcode::PushS, Opcode::PushS) => self.saves(code),
            (Opcode::PopS, Opcode::PopS) => self.restores(code),
            _ => None,
        }
    }

    /// A division, and a jump forward unless its result is 0.
    fn index_check(&mut self, division: &Decoded, jump: &Decoded) -> Option<usize> {
        let ([quotient, a, b], [_, tested, zero]) = (division.registers, jump.registers);
        if tested != quotient || self.program.int_constant(zero) != Some(0) {
            return None;
        }
        let to = self.program.target(jump.label).filter(|&it| it > self.origin)?;
        self.emit_jump(Kind::CheckIndex, [a, b], to);
        self.last_op().target = quotient;
        Some(2)
    }

    /// `a / b * b`, the start of a remainder.
    fn rounding(&mut self, division: &Decoded, product: &Decoded) -> Option<usize> {
        let ([quotient, a, b], [target, left, right]) = (division.registers, product.registers);
        let divisor = self.program.int_constant(b);
        let is_divisor =
            right == b || divisor.is_some() && self.program.int_constant(right) == divisor;
        if target != quotient || left != quotient || quotient == b || !is_divisor {
            return None;
        }
        match divisor.and_then(|it| i32::try_from(it).ok()) {
            Some(number @ 1..) if number.count_ones() == 1 => {
                self.emit_with_number(Kind::Mask, [target, a, a], -number);
            }
            _ => self.emit(Kind::RoundDown, [target, a, b]),
        }
        Some(2)
    }

    /// Pushes before a call. Those that the next instruction takes off again are stack code.
    fn saves(&mut self, code: &[Decoded]) -> Option<usize> {
        let (registers, len) = first_operands(code);
        if self.is_stack_code(code) || self.is_stack_code(&code[1..]) {
            return None;
        }
        let len = if len == 3 && self.is_stack_code(&code[2..]) { 2 } else { len };
        self.emit(if len == 3 { Kind::PushThree } else { Kind::PushTwo }, registers);
        Some(len)
    }

    fn restores(&mut self, code: &[Decoded]) -> Option<usize> {
        let (registers @ [first, second, third], len) = first_operands(code);
        if first == second || len == 3 && (third == first || third == second) {
            return None;
        }
        self.emit(if len == 3 { Kind::PopThree } else { Kind::PopTwo }, registers);
        Some(len)
    }
}

/// The operands of up to three instructions that are like the first, and how many there are.
fn first_operands(code: &[Decoded]) -> ([Register; 3], usize) {
    let len = code.iter().take(3).take_while(|it| it.opcode == code[0].opcode).count();
    (std::array::from_fn(|index| code[index.min(len - 1)].registers[0]), len)
}
