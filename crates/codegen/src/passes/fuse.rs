//! Inlines the usual ways to read one byte of a string, which then test the index only once:
//! `substring(…) ?? x`, `substring(…)!`, and `ord` of either.

use ifj23_ifjcode::Opcode::{self, GetChar, Stri2Int};

use crate::{
    ir::{Function, Inst, Mentions, Op, Operand, Origin, Test},
    runtime::Failure,
};

pub(super) fn run(function: &mut Function) {
    if !function.code.iter().any(|it| it.op == Op::ByteOr(GetChar)) {
        return;
    }
    let mentions = function.mentions();
    let code = function.take_code();
    let mut rest = &code[..];
    while let [inst, tail @ ..] = rest {
        rest = tail;
        let (Op::ByteOr(GetChar), &[dst], &[string, index, length, fallback]) =
            (inst.op, function.dsts(*inst), function.args(*inst))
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
        if let Some(fallback) = fallback {
            let args = [string, index, length, fallback];
            function.push(Op::ByteOr(opcode), &[dst], &args, inst.origin);
            continue;
        }
        for (test, bound) in [(Test::Lt, length), (Test::Ge, Operand::Int(0))] {
            function.push(Op::Check(test, Failure::NilUnwrapped), &[], &[index, bound], origin);
        }
        function.push(Op::Basic(opcode), &[dst], &[string, index], inst.origin);
    }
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
