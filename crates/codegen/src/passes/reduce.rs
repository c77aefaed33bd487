//! Strength reduction: replaces a helper that has a constant operand by plain arithmetic.

use ifj23_ifjcode::Opcode::{self, IDiv, Mul, Sub};

use crate::{
    ir::{
        Function, Inst, Op,
        Operand::{self, Float, Int},
        Origin,
    },
    runtime::Helper,
};

/// The highest power of two that is an Int.
const MAX_SHIFT: u32 = 62;
/// The highest exponent that is multiplied out.
const MAX_EXPONENT: i64 = 16;

/// Says whether anything changed. What it leaves is meant to be propagated again.
pub(super) fn run(function: &mut Function) -> bool {
    let is_candidate = |&inst: &Inst| match inst.op {
        Op::Basic(IDiv) => function.args(inst)[1] == Int(-1),
        op => matches!(op, Op::Helper(_)),
    };
    if !function.code.iter().any(is_candidate) {
        return false;
    }
    let mut changed = false;
    for inst in function.take_code() {
        match (Reducer { function, origin: inst.origin }).reduce(inst) {
            Some(value) => {
                let dst = function.dsts(inst)[0];
                function.push(Op::Move, &[dst], &[value], inst.origin);
                changed = true;
            }
            None => function.code.push(inst),
        }
    }
    changed
}

struct Reducer<'a> {
    function: &'a mut Function,
    origin: Origin,
}

impl Reducer<'_> {
    fn reduce(&mut self, inst: Inst) -> Option<Operand> {
        let &[a, b] = self.function.args(inst) else { return None };
        match (inst.op, a, b) {
            // The reference interpreter crashes when the smallest Int is divided by -1.
            (Op::Basic(IDiv), value, Int(-1)) => Some(self.compute(Sub, Int(0), value)),
            (Op::Helper(Helper::ShiftLeft), value, Int(count)) => Some(self.shift(value, count)),
            (Op::Helper(Helper::ShiftRight), value, Int(count)) => {
                Some(self.shift(value, count.saturating_neg()))
            }
            (Op::Helper(Helper::BitAnd), value, Int(mask))
            | (Op::Helper(Helper::BitAnd), Int(mask), value) => self.mask(value, mask),
            (Op::Helper(Helper::IntPower), base, Int(exponent @ 0..=MAX_EXPONENT)) => {
                Some(self.power(base, exponent).unwrap_or(Int(1)))
            }
            (Op::Helper(Helper::FloatPower), base, Int(exponent @ 0..=MAX_EXPONENT)) => {
                Some(self.power(base, exponent).unwrap_or(Float(1_f64.to_bits())))
            }
            _ => None,
        }
    }

    fn compute(&mut self, opcode: Opcode, a: Operand, b: Operand) -> Operand {
        let result = self.function.temporary();
        self.function.push(Op::Basic(opcode), &[result], &[a, b], self.origin);
        result
    }

    /// Shifts left, or right if `count` is negative.
    fn shift(&mut self, value: Operand, count: i64) -> Operand {
        match count {
            64.. => Int(0),
            0.. => self.compute(Mul, value, Int(1 << count)),
            _ if count.unsigned_abs() <= MAX_SHIFT.into() => {
                self.compute(IDiv, value, Int(1 << -count))
            }
            _ => {
                let top_bits = self.compute(IDiv, value, Int(1 << MAX_SHIFT));
                self.compute(IDiv, top_bits, Int(2))
            }
        }
    }

    /// `value & mask`, if the set bits of `mask` are in one run.
    fn mask(&mut self, value: Operand, mask: i64) -> Option<Operand> {
        if mask == 0 {
            return Some(Int(0));
        }
        let low = mask.trailing_zeros();
        let high = i64::BITS - mask.leading_zeros();
        if high - low != mask.count_ones() {
            return None;
        }
        let (kept, excess) = (self.clear_below(value, low), self.clear_below(value, high));
        Some(self.compute(Sub, kept, excess))
    }

    fn clear_below(&mut self, value: Operand, bit: u32) -> Operand {
        let shifted = self.shift(value, -i64::from(bit));
        self.shift(shifted, bit.into())
    }

    /// Multiplies in the order of the helpers, so that floats round alike. `None` stands for one.
    fn power(&mut self, mut square: Operand, mut exponent: i64) -> Option<Operand> {
        let mut product = None;
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = Some(product.map_or(square, |it| self.compute(Mul, it, square)));
            }
            exponent /= 2;
            if exponent > 0 {
                square = self.compute(Mul, square, square);
            }
        }
        product
    }
}
