//! Lowers the built-in functions in place. None of them is a call that disturbs a register.

use ifj23_ifjcode::{Opcode, Type};
use ifj23_semantics::{
    Builtin, Scalar,
    body::{Arg, Expr},
};

use super::Lowering;
use crate::{
    ir::{Op, Operand, Operands, Test},
    runtime::{Failure, Helper},
};

impl Lowering<'_> {
    pub(super) fn builtin(&mut self, dst: Operand, builtin: Builtin, args: &[Arg]) {
        let op = match builtin {
            Builtin::Write => return self.write(args),
            Builtin::ReadString => Op::Read(Type::String),
            Builtin::ReadInt => Op::Read(Type::Int),
            Builtin::ReadDouble => Op::Read(Type::Float),
            Builtin::Int2Double => Op::Basic(Opcode::Int2Float),
            Builtin::Double2Int => Op::Basic(Opcode::Float2Int),
            Builtin::IntToUInt | Builtin::UIntToInt => Op::Move,
            Builtin::Length => Op::Basic(Opcode::StrLen),
            Builtin::Chr => Op::Basic(Opcode::Int2Char),
            Builtin::Ord => Op::Ord,
            Builtin::Substring => Op::Helper(Helper::Substring),
            Builtin::PowInt => Op::Helper(Helper::IntPower),
            Builtin::PowDouble => Op::Helper(Helper::FloatPower),
        };
        let mut values: Operands = args.iter().map(|it| self.scalar(it.value)).collect();
        match (builtin, &values[..]) {
            // The length is a step of its own, so that one which the program has is used again.
            (Builtin::Substring, &[string, ..]) => {
                values.push(self.compute(Op::Basic(Opcode::StrLen), &[string]));
            }
            (Builtin::PowInt, &[_, exponent]) => {
                let check = Op::Check(Test::Ge, Failure::NegativeExponent);
                self.emit(check, &[], &[exponent, Operand::Int(0)]);
            }
            _ => {}
        }
        self.emit(op, &[dst], &values);
    }

    fn write(&mut self, args: &[Arg]) {
        let mut values = Operands::new();
        for arg in args {
            let Expr::Interpolation(pieces) = &self.body[arg.value] else {
                let (value, ty) = (self.scalar(arg.value), &self.types[arg.value]);
                let is_unsigned = ty.base() == Some(Scalar::UInt);
                values.push(if is_unsigned { self.text(value, ty) } else { value });
                continue;
            };
            // `WRITE` spells all but a Double and a UInt as interpolation does, so nothing need be joined.
            for &piece in pieces {
                let (value, ty) = (self.scalar(piece), &self.types[piece]);
                let needs_text = matches!(ty.base(), Some(Scalar::Double | Scalar::UInt));
                values.push(if needs_text { self.text(value, ty) } else { value });
            }
        }
        values.into_iter().for_each(|value| self.emit(Op::Write, &[], &[value]));
    }
}
