//! What the operations have in common: reading operands, storing results and moving on.
//!
//! An operation is a method of [`Cpu`] that returns `None` to decline. All of them are inlined into
//! the handlers of `dispatch`.

use std::hint::cold_path;

use super::{dispatch::Context, op::Op};
use crate::{
    operations::Binary,
    registers::{Register, Scope, Slot},
    value::{Tag, Value},
};

/// An operation that would visit more bytes is left to the plain path.
pub(super) const MAX_BYTES: usize = 1024;

/// The machine, as one operation sees it.
///
/// An operation is first tried in a quick form, without `FULL`, that declines whatever would call a
/// function: counting references to strings, or growing a stack. It then saves no registers.
pub(super) struct Cpu<'a, 'c, const FULL: bool> {
    /// Points into the translation's operations.
    pub(super) next: *const Op,
    pub(super) scope: Scope,
    pub(super) context: &'a mut Context<'c>,
    pub(super) slots: &'a mut [Slot],
    /// The latest float result.
    pub(super) last: f64,
    /// Whether the operation went anywhere but to the next one.
    pub(super) has_jumped: bool,
}

/// Defines operations that are one call of a more general method.
macro_rules! operations {
    ($($name:ident => $method:ident($($argument:expr),*);)*) => {$(
        #[inline(always)]
        pub(super) fn $name(&mut self) -> Option<()> {
            self.$method($($argument),*)
        }
    )*};
}
pub(super) use operations;

impl<'c, const FULL: bool> Cpu<'_, 'c, FULL> {
    #[inline(always)]
    pub(super) fn op(&self) -> &'c Op {
        debug_assert!(self.context.translation.ops.as_ptr_range().contains(&self.next));
        // SAFETY: `next` starts at an entry and moves by a jump's distance, or past an operation
        // that did not decline, such as a call that is now returned to.
        // The last operation always declines.
        unsafe { &*self.next }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) -> Option<()> {
        self.next = self.next.wrapping_add(1);
        Some(())
    }

    #[inline(always)]
    pub(super) fn decline(&mut self) -> Option<()> {
        None
    }

    #[inline(always)]
    pub(super) fn spend_fuel(&mut self) -> Option<()> {
        self.context.fuel -= 1;
        (self.context.fuel >= 0).then_some(())
    }

    #[inline(always)]
    pub(super) fn burn(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn quick_needs(condition: bool) -> Option<()> {
        (FULL || condition).then_some(())
    }

    // Operands and destinations.

    #[inline(always)]
    pub(super) fn slot(&self, register: Register) -> Option<&Slot> {
        Some(&self.slots[register]).filter(|slot| self.scope.sees(slot))
    }

    #[inline(always)]
    pub(super) fn value(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value())
            .filter(|it| it.tag != Tag::UNSET && (FULL || it.tag != Tag::LONG))
    }

    #[inline(always)]
    pub(super) fn require_target(&self) -> Option<()> {
        Self::quick_needs(self.slot(self.op().target)?.value().tag != Tag::LONG)
    }

    #[inline(always)]
    pub(super) fn int(&self, register: Register) -> Option<i64> {
        let slot = &self.slots[register];
        self.scope.sees_a(Tag::INT, slot).then(|| slot.value().as_int())
    }

    /// The result of an operation on two numbers that have `tag`.
    #[inline(always)]
    fn on_numbers(&self, operation: Binary, tag: Tag) -> Option<Value> {
        let (a, b) = (&self.slots[self.op().a], &self.slots[self.op().b]);
        if !self.scope.sees_a(tag, a) || !self.scope.sees_a(tag, b) {
            return None;
        }
        let (a, b) = (a.value(), b.value());
        match tag {
            Tag::INT => operation.on_ints(a.as_int(), b.as_int()).ok(),
            _ => operation.on_floats(a.as_float(), b.as_float()).ok(),
        }
    }

    /// The result of an operation on anything, unless it compares strings that are too long.
    #[inline(always)]
    pub(super) fn on_anything(&self, operation: Binary) -> Option<Value> {
        let (a, b) = (self.value(self.op().a)?, self.value(self.op().b)?);
        if a.weight() > MAX_BYTES && b.weight() > MAX_BYTES {
            return None;
        }
        operation.apply(a, b, &self.context.state.strings).ok()
    }

    /// The quick form handles only the `expected` numbers, if there is an expectation.
    #[inline(always)]
    pub(super) fn evaluate(&self, operation: Binary, expected: Option<Tag>) -> Option<Value> {
        match expected {
            Some(tag) if !FULL => self.on_numbers(operation, tag),
            _ => self.on_anything(operation),
        }
    }

    /// Ends an operation by storing a value that is not a long string.
    #[inline(always)]
    pub(super) fn finish(&mut self, value: Value) -> Option<()> {
        let target = &self.slots[self.op().target];
        match value.tag {
            Tag::INT => self.finish_number(value, self.scope.sees_a(Tag::INT, target)),
            Tag::FLOAT => {
                self.last = value.as_float();
                self.finish_number(value, self.scope.sees_a(Tag::FLOAT, target))
            }
            _ => {
                self.require_target()?;
                self.store(value)
            }
        }
    }

    #[inline(always)]
    fn finish_number(&mut self, value: Value, target_has_same_tag: bool) -> Option<()> {
        if target_has_same_tag {
            let target = self.op().target;
            self.slots[target].set_bits(value.bits);
            return self.advance();
        }
        cold_path();
        self.require_target()?;
        self.store(value)
    }

    /// Copies one variable to another. Most often both hold ints, which needs no look at the tags.
    #[inline(always)]
    pub(super) fn copy(&mut self, target: Register, source: Register) -> Option<()> {
        if let Some(value) = self.int(source)
            && self.int(target).is_some()
        {
            self.slots[target].set_bits(Value::int(value).bits);
            return Some(());
        }
        self.assign(target, self.value(source)?)
    }

    /// Copies a value to any variable.
    #[inline(always)]
    pub(super) fn assign(&mut self, target: Register, value: Value) -> Option<()> {
        Self::quick_needs(self.slot(target)?.value().tag != Tag::LONG)?;
        let old = self.slots[target].replace(value);
        if FULL {
            self.context.state.strings.retain(value);
            self.context.state.release(old);
        }
        Some(())
    }

    /// Ends an operation by handing a value to a destination that is known to exist.
    #[inline(always)]
    pub(super) fn store(&mut self, value: Value) -> Option<()> {
        let target = self.op().target;
        let old = self.slots[target].replace(value);
        if FULL {
            self.context.state.release(old);
        }
        self.advance()
    }
}
