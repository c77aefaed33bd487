//! The values from other items that are written out where they are used.

use ifj23_semantics::{Const, Db, Item, Name};

use super::Lowering;
use crate::ir::{MAX_STRING_LEN, Operand};

fn can_write_out(value: &&Const) -> bool {
    match value {
        Const::Double(value) => !value.is_nan(),
        Const::String(bytes) => bytes.len() <= MAX_STRING_LEN,
        _ => true,
    }
}

/// By parameter. It shields callers from other edits of the body, and is asked only of an item that
/// has defaults.
#[salsa::tracked(returns(deref))]
pub(super) fn constant_defaults(db: &dyn Db, item: Item) -> Vec<Option<Const>> {
    let constants = item.constants(db);
    let params = item.body(db).params.iter();
    params.map(|it| constants.expr(it.default?).filter(can_write_out).cloned()).collect()
}

impl<'db> Lowering<'db> {
    pub(super) fn constant_global(&self, name: &Name) -> Option<&'db Const> {
        self.file.global_constant(self.db, name).filter(can_write_out)
    }

    pub(super) fn constant(&mut self, value: &Const) -> Operand {
        match *value {
            Const::Int(value) => Operand::Int(value),
            Const::Double(value) => Operand::Float(value.to_bits()),
            Const::Bool(value) => Operand::Bool(value),
            Const::Nil => Operand::Nil,
            Const::String(ref bytes) => self.function.string(bytes),
        }
    }
}
