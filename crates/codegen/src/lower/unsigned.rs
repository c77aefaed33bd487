//! The operations in which a UInt differs from the Int with the same bits.
//!
//! IFJcode23 has only signed numbers, so a UInt from 2⁶³ up is a negative Int there.

use ifj23_ifjcode::Opcode::{Add, Concat, IDiv, Mul, Sub};
use ifj23_semantics::body::BinaryOp;

use super::Lowering;
use crate::{
    ir::{
        Op,
        Operand::{self, Int},
        Test,
    },
    runtime::Helper,
};

const TOP_BIT: Operand = Int(i64::MIN);

impl Lowering<'_> {
    /// Two Ints that are ordered as these two UInts are.
    pub(super) fn in_signed_order(&mut self, operands: [Operand; 2]) -> [Operand; 2] {
        operands.map(|it| self.compute(Op::Basic(Add), &[it, TOP_BIT]))
    }

    /// `None` if `op` is the same as for an Int.
    pub(super) fn unsigned_result(
        &mut self,
        op: BinaryOp,
        [a, b]: [Operand; 2],
    ) -> Option<Operand> {
        Some(match op {
            BinaryOp::Div => self.unsigned_quotient(a, b),
            BinaryOp::Rem => {
                let quotient = self.unsigned_quotient(a, b);
                self.rest(a, quotient, b)
            }
            BinaryOp::Shl => self.unsigned_shift(Helper::ShiftLeft, a, b),
            BinaryOp::Shr => self.unsigned_shift(Helper::ShiftRight, a, b),
            _ => return None,
        })
    }

    /// `a - quotient * b`.
    fn rest(&mut self, a: Operand, quotient: Operand, b: Operand) -> Operand {
        let product = self.compute(Op::Basic(Mul), &[quotient, b]);
        self.compute(Op::Basic(Sub), &[a, product])
    }

    /// Half of a value whose top bit is set. That fits an Int.
    fn half_of_large(&mut self, value: Operand) -> Operand {
        let with_sign = self.compute(Op::Basic(IDiv), &[value, Int(2)]);
        self.compute(Op::Basic(Add), &[with_sign, TOP_BIT])
    }

    /// With a large operand, an estimate is at most one too small: 0 for a large divisor, and
    /// otherwise twice the quotient of half the dividend.
    fn unsigned_quotient(&mut self, a: Operand, b: Operand) -> Operand {
        let quotient = self.compute(Op::Move, &[Int(0)]);
        self.breakable(|this, done| {
            this.breakable(|this, estimated| {
                this.jump_if(b, Test::Lt, Int(0), estimated);
                this.breakable(|this, is_large| {
                    this.jump_if(a, Test::Lt, Int(0), is_large);
                    this.emit(Op::Basic(IDiv), &[quotient], &[a, b]);
                    this.jump(done);
                });
                let half = this.half_of_large(a);
                let of_half = this.compute(Op::Basic(IDiv), &[half, b]);
                this.emit(Op::Basic(Mul), &[quotient], &[of_half, Int(2)]);
            });
            let rest = this.rest(a, quotient, b);
            let [rest, divisor] = this.in_signed_order([rest, b]);
            this.jump_if(rest, Test::Lt, divisor, done);
            this.emit(Op::Basic(Add), &[quotient], &[quotient, Int(1)]);
        });
        quotient
    }

    /// Going right, the first step clears the top bit. After that, an Int shifts alike.
    fn unsigned_shift(&mut self, shift: Helper, value: Operand, count: Operand) -> Operand {
        let (goes_left, step) =
            if shift == Helper::ShiftLeft { (Test::Ge, 1) } else { (Test::Le, -1) };
        let result = self.function.temporary();
        self.either(
            |this, left| this.jump_if(count, goes_left, Int(0), left),
            |this, goes_right| {
                let mut operands = [value, count];
                if goes_right {
                    let half = this.compute(Op::Basic(IDiv), &[value, Int(2)]);
                    this.breakable(|this, is_small| {
                        this.jump_if(value, Test::Ge, Int(0), is_small);
                        this.emit(Op::Basic(Add), &[half], &[half, TOP_BIT]);
                    });
                    operands = [half, this.compute(Op::Basic(Add), &[count, Int(step)])];
                }
                this.emit(Op::Helper(shift), &[result], &operands);
            },
        );
        result
    }

    /// A large value is spelt as a tenth of it, which fits an Int, and then its last digit.
    pub(super) fn unsigned_text(&mut self, text: Operand, value: Operand) {
        let spell = Op::Helper(Helper::IntToString);
        self.either(
            |this, is_large| this.jump_if(value, Test::Lt, Int(0), is_large),
            |this, is_small| {
                if is_small {
                    return this.emit(spell, &[text], &[value]);
                }
                let half = this.half_of_large(value);
                let tenth = this.compute(Op::Basic(IDiv), &[half, Int(5)]);
                let digit = this.rest(value, tenth, Int(10));
                let parts = [tenth, digit].map(|it| this.compute(spell, &[it]));
                this.emit(Op::Basic(Concat), &[text], &parts);
            },
        );
    }
}
