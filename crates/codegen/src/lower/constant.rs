//! The values from other items that are written out where they are used.

use ifj23_semantics::{Const, Name};

use super::Lowering;
use crate::ir::{MAX_STRING_LEN, Operand};

pub(super) fn can_write_out(value: &&Const) -> bool {
    match value {
        Const::Double(value) => !value.is_nan(),
        Const::String(bytes) => bytes.len() <= MAX_STRING_LEN,
        _ => true,
    }
}

impl<'db> Lowering<'db> {
    pub(super) fn constant_global(&self, name: &Name) -> Option<&'db Const> {
        self.item.global_constant(self.db, name).filter(can_write_out)
    }

    pub(super) fn constant(&mut self, value: &Const) -> Operand {
        match *value {
            Const::Int(value) => Operand::Int(value),
            Const::UInt(value) => Operand::Int(value.cast_signed()),
            Const::Double(value) => Operand::Float(value.to_bits()),
            Const::Bool(value) => Operand::Bool(value),
            Const::Nil => Operand::Nil,
            Const::String(ref bytes) => self.function.string(bytes),
        }
    }
}
