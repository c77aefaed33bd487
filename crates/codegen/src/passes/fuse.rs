//! Inlines the usual ways to read one byte of a string, which then test the index only once:
//! `substring(…) ?? x`, `substring(…)!`, and `ord` of either.

use ifj23_ifjcode::Opcode::{self, GetChar, Stri2Int};

use super::signs::Signs;
use crate::{
    ir::{Function, Inst, Mentions, Op, Operand, Origin, Test},
    runtime::Failure,
};

/// Says whether the function reads any byte.
pub(super) fn run(function: &mut Function) -> bool {
    if !function.code.iter().any(|it| matches!(it.op, Op::ByteOr { .. })) {
        return false;
    }
    let (mentions, signs) = (function.mentions(), Signs::new(function));
    let code = function.take_code();
    let mut rest = &code[..];
    while let [inst, tail @ ..] = rest {
        rest = tail;
        let (
            Op::ByteOr { opcode: GetChar, may_be_negative },
            &[dst],
            &[string, index, length, fallback],
        ) = (inst.op, function.dsts(*inst), function.args(*inst))
        else {
            function.code.push(*inst);
            continue;
        };
        let mut byte =
            Byte { dst, opcode: GetChar, fallback: Some(fallback), checks: 0, origin: inst.origin };
        while rest.first().is_some_and(|&next| byte.absorb(function, next, &mentions)) {
            rest = &rest[1..];
        }
        let Byte { dst, opcode, fallback, origin, .. } = byte;
        let may_be_negative = may_be_negative && signs.may_be_negative(index);
        let upper_bound = (length != Operand::Nil).then_some((Test::Lt, length));
        if let Some(fallback) = fallback.filter(|_| may_be_negative || upper_bound.is_some()) {
            let args = [string, index, length, fallback];
            function.push(Op::ByteOr { opcode, may_be_negative }, &[dst], &args, inst.origin);
            continue;
        }
        let lower_bound = may_be_negative.then_some((Test::Ge, Operand::Int(0)));
        for (test, bound) in upper_bound.into_iter().chain(lower_bound) {
            function.push(Op::Check(test, Failure::NilUnwrapped), &[], &[index, bound], origin);
        }
        function.push(Op::Basic(opcode), &[dst], &[string, index], inst.origin);
    }
    true
}

/// The reading of a byte, with the instructions after it that it has absorbed.
struct Byte {
    dst: Operand,
    opcode: Opcode,
    /// The result for an index out of range; `None` if that fails.
    fallback: Option<Operand>,
    /// How many absorbed checks read `dst`.
    checks: u32,
    /// Where a failure is reported.
    origin: Origin,
}

impl Byte {
    fn absorb(&mut self, function: &Function, next: Inst, mentions: &[Mentions]) -> bool {
        let Operand::Var(var) = self.dst else { return false };
        if self.opcode != GetChar || function.args(next).first() != Some(&self.dst) {
            return false;
        }
        let is_last_use = mentions[var.index()].uses == self.checks + 1;
        match (next.op, self.fallback, function.args(next)) {
            (Op::Check(_, Failure::NilUnwrapped), Some(Operand::Nil), _) => {
                (self.fallback, self.checks, self.origin) = (None, 1, next.origin);
                return true;
            }
            _ if !is_last_use => return false,
            (Op::Coalesce, Some(Operand::Nil), &[_, fallback]) => self.fallback = Some(fallback),
            (Op::Ord, None, _) => self.opcode = Stri2Int,
            (Op::Ord, Some(Operand::Str(fallback)), _) => {
                let code = function.bytes(fallback).first().map_or(0, |&it| it.into());
                (self.opcode, self.fallback) = (Stri2Int, Some(Operand::Int(code)));
            }
            _ => return false,
        }
        (self.dst, self.checks) = (function.dsts(next)[0], 0);
        true
    }
}
