//! Hands each float result straight to the operation that follows.
//!
//! A float that is stored and loaded again arrives later than it takes to multiply two. So the last
//! result also stays in a register of the processor, and some kinds take an operand from there.

use super::{
    cpu::{Cpu, operations},
    op::{Form, Kind, Op},
};
use crate::{operations::Binary, value::Tag};

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    operations! {
        add_to_last => with_last(Binary::Add, Side::Left);
        subtract_from_last => with_last(Binary::Subtract, Side::Left);
        subtract_last => with_last(Binary::Subtract, Side::Right);
        multiply_last => with_last(Binary::Multiply, Side::Left);
        divide_last => with_last(Binary::Divide, Side::Left);
        divide_by_last => with_last(Binary::Divide, Side::Right);
    }

    #[inline(always)]
    fn with_last(&mut self, operation: Binary, side: Side) -> Option<()> {
        if FULL {
            return self.finish(self.on_anything(operation)?);
        }
        let float = |register| {
            let slot = &self.slots[register];
            self.scope.sees_a(Tag::FLOAT, slot).then(|| slot.value().as_float())
        };
        let result = match side {
            Side::Left => operation.on_floats(self.last, float(self.op().b)?),
            Side::Right => operation.on_floats(float(self.op().a)?, self.last),
        };
        self.finish(result.ok()?)
    }
}

impl Kind {
    /// Whether its quick form is right only just after the quick form of the operation before it.
    #[inline(always)]
    pub(super) fn takes_last(self) -> bool {
        use Kind::*;
        matches!(
            self,
            AddToLast | SubtractFromLast | SubtractLast | MultiplyLast | DivideLast | DivideByLast
        )
    }

    /// Whether its quick form always gives a float.
    fn gives_float(self) -> bool {
        use Kind::*;
        self.takes_last()
            || matches!(self, AddFloat | SubtractFloat | MultiplyFloat | Divide | IntToFloat)
    }
}

/// Marks the operations that read the result before them. `landings` are those that jumps reach.
pub(super) fn find(ops: &mut [Op], landings: impl Iterator<Item = usize>) {
    for index in 1..ops.len() {
        let (result, op) = (ops[index - 1].target, &mut ops[index]);
        if op.b == result && matches!(op.kind.get(), Kind::AddInt | Kind::MultiplyInt) {
            (op.a, op.b) = (op.b, op.a);
        }
        if op.a == result || op.b == result {
            op.form.set(Form::Chained);
        }
    }
    landings.for_each(|index| ops[index].form.set(Form::Quick));
    link(ops);
}

/// Lets each operation on floats take the last result, where that is its operand.
pub(super) fn link(ops: &[Op]) {
    for [previous, op] in ops.array_windows() {
        if op.form.get() == Form::Chained && previous.kind.get().gives_float() {
            op.kind.set(match (op.kind.get(), op.a == previous.target) {
                (Kind::AddFloat, true) => Kind::AddToLast,
                (Kind::SubtractFloat, true) => Kind::SubtractFromLast,
                (Kind::SubtractFloat, false) => Kind::SubtractLast,
                (Kind::MultiplyFloat, true) => Kind::MultiplyLast,
                (Kind::Divide, true) => Kind::DivideLast,
                (Kind::Divide, false) => Kind::DivideByLast,
                (kind, _) => kind,
            });
        }
    }
}
