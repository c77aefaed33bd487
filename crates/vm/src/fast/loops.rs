//! Runs a loop that builds a string byte by byte as one operation.
//!
//! IFJcode23 can neither cut a string nor print an int into one, so compilers spell both as loops.
//! An operation does whole rounds of its loop, and leaves every variable as those would.

use ifj23_ifjcode::{Opcode, Shape};

use super::{
    cpu::{Cpu, MAX_BYTES},
    op::Kind,
    translate::Translator,
};
use crate::{
    machine::State,
    program::Decoded,
    registers::{Register, Slot},
    value::Value,
};

/// The registers of a loop's names, in the order of their first mention.
pub(super) type Names = [Register; 5];

/// Different names stand for different variables or constants, and `top` for the loop's label.
const PATTERNS: [(Kind, &[(Opcode, &str)]); 2] = [
    (
        Kind::AppendBytes,
        &[
            (Opcode::GetChar, "byte source index"),
            (Opcode::Concat, "text text byte"),
            (Opcode::Add, "index index 1"),
            (Opcode::JumpIfNeq, "top index end"),
        ],
    ),
    (
        Kind::PrependDigits,
        &[
            (Opcode::IDiv, "quotient number 10"),
            (Opcode::Mul, "digit quotient 10"),
            (Opcode::Sub, "digit number digit"),
            (Opcode::GetChar, "digit alphabet digit"),
            (Opcode::Concat, "text digit text"),
            (Opcode::Move, "number quotient"),
            (Opcode::JumpIfNeq, "top number 0"),
        ],
    ),
];

impl Translator<'_> {
    /// Translates a loop at the start of `code`, and returns its length.
    pub(super) fn string_loop(&mut self, code: &[Decoded]) -> Option<usize> {
        let (kind, len, names) = PATTERNS.iter().find_map(|&(kind, pattern)| {
            Some((kind, pattern.len(), self.bind(pattern, code.get(..pattern.len())?)?))
        })?;
        self.loops.push(names);
        self.emit_with_number(kind, Default::default(), self.loops.len() as i32 - 1);
        Some(len)
    }

    fn bind(&self, pattern: &[(Opcode, &str)], code: &[Decoded]) -> Option<Names> {
        if pattern.iter().zip(code).any(|(wanted, found)| wanted.0 != found.opcode) {
            return None;
        }
        let mut bound: Vec<(&str, Register)> = Vec::new();
        for (&(opcode, operands), instruction) in pattern.iter().zip(code) {
            let found = opcode.shapes().iter().zip(instruction.registers);
            for (word, (&shape, register)) in operands.split(' ').zip(found) {
                let fits = if shape == Shape::Label {
                    self.program.target(instruction.label)? + 1 == self.origin
                } else if let Ok(number) = word.parse() {
                    self.program.int_constant(register) == Some(number)
                } else if let Some(&known) =
                    bound.iter().find(|it| it.0 == word || it.1 == register)
                {
                    known == (word, register)
                } else {
                    bound.push((word, register));
                    true
                };
                fits.then_some(())?;
            }
        }
        Some(std::array::from_fn(|index| bound[index].1))
    }
}

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    /// Does as many rounds as are quick, and runs again if more are left.
    #[inline(always)]
    pub(super) fn append_bytes(&mut self) -> Option<()> {
        Self::quick_needs(false)?;
        let [byte, source, index, text, end] = self.names();
        let (source, head) = (self.string(source)?, self.string(text)?);
        // A negative number becomes too large.
        let (start, end) = (self.int(index)? as u64, self.int(end)? as u64);
        if start >= end || end > source.len() as u64 {
            return None;
        }
        self.slot(byte)?;
        let (start, end) = (start as usize, end as usize);
        let reached = end.min(start + MAX_BYTES);
        let state = &mut self.context.state;
        let (part, last) = state.strings.part(source, start..reached, &mut state.budget).ok()?;
        if head == Value::short(b"") {
            self.slots[text].replace(part);
        } else {
            append(state, &mut self.slots[text], part)?;
        }
        self.slots[index].set_bits(reached as u64);
        self.hand_over([(byte, Value::short(&[last]))]);
        if reached < end { self.spend_fuel() } else { self.advance() }
    }

    #[inline(always)]
    pub(super) fn prepend_digits(&mut self) -> Option<()> {
        Self::quick_needs(false)?;
        let [quotient, number, digit, alphabet, text] = self.names();
        let (alphabet, tail) = (self.string(alphabet)?, self.string(text)?);
        let value = u64::try_from(self.int(number)?).ok()?;
        self.slot(quotient).and(self.slot(digit))?;
        if tail.weight() > MAX_BYTES {
            return None;
        }
        let digits = spell(&mut self.context.state, value, alphabet)?;
        let State { strings, budget, .. } = &mut self.context.state;
        let first = Value::short(&[strings.byte(digits, 0)?]);
        let mut joined = digits;
        if tail.len() > 0 {
            let result = strings.concat(digits, tail, budget);
            strings.release(digits, budget);
            joined = result.ok()?;
        }
        let zero = Value::int(0);
        self.hand_over([(text, joined), (digit, first), (quotient, zero), (number, zero)]);
        self.advance()
    }

    #[inline(always)]
    fn names(&self) -> Names {
        self.context.translation.loops[self.op().number as usize]
    }

    #[inline(always)]
    fn hand_over<const N: usize>(&mut self, results: [(Register, Value); N]) {
        for (register, value) in results {
            self.context.state.release(self.slots[register].replace(value));
        }
    }
}

/// Appends `part` if that is quick, and lets go of it. Out of line for the same reason as [`spell`].
#[inline(never)]
fn append(State { strings, budget, .. }: &mut State, text: &mut Slot, part: Value) -> Option<()> {
    let head = text.value();
    let is_quick = head.weight() <= MAX_BYTES || strings.is_extensible(head);
    let joined = is_quick.then(|| strings.concat(head, part, budget));
    strings.release(part, budget);
    strings.release(text.replace(joined?.ok()?), budget);
    Some(())
}

/// `number` in decimal. Out of line, because a handler with a buffer could not end in a jump.
#[inline(never)]
fn spell(state: &mut State, mut number: u64, alphabet: Value) -> Option<Value> {
    let mut digits = [0; u64::MAX.ilog10() as usize + 1];
    let mut start = digits.len();
    while number > 0 || start == digits.len() {
        start -= 1;
        digits[start] = state.strings.byte(alphabet, (number % 10) as i64)?;
        number /= 10;
    }
    state.strings.create(&digits[start..], &mut state.budget).ok()
}
