//! The operations that jump, call and return. Each jump burns fuel.

use std::ptr::NonNull;

use super::{
    cpu::{Cpu, operations},
    op::Op,
};
use crate::{
    machine::{Call, Resume, State},
    memory::has_room,
    operations::Binary,
    value::{Tag, Value},
};

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    operations! {
        if_less_int => branch(Binary::Less, Some(Tag::INT), true);
        if_less_float => branch(Binary::Less, Some(Tag::FLOAT), true);
        unless_less_int => branch(Binary::Less, Some(Tag::INT), false);
        unless_less_float => branch(Binary::Less, Some(Tag::FLOAT), false);
        if_equal_int => branch(Binary::Equal, Some(Tag::INT), true);
        if_equal => branch(Binary::Equal, None, true);
        unless_equal_int => branch(Binary::Equal, Some(Tag::INT), false);
        unless_equal => branch(Binary::Equal, None, false);
        if_top_equal => branch_on_stack(true);
        unless_top_equal => branch_on_stack(false);
    }

    #[inline(always)]
    fn leap(&mut self) -> Option<()> {
        self.go_to(self.next.wrapping_byte_offset(self.op().number as isize))
    }

    #[inline(always)]
    fn go_to(&mut self, next: *const Op) -> Option<()> {
        (self.next, self.has_jumped) = (next, true);
        Some(())
    }

    #[inline(always)]
    pub(super) fn jump(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.leap()
    }

    #[inline(always)]
    fn branch(&mut self, operation: Binary, expected: Option<Tag>, wanted: bool) -> Option<()> {
        if self.evaluate(operation, expected)?.as_bool() == wanted {
            self.jump()
        } else {
            self.advance()
        }
    }

    /// Divides, and jumps unless the quotient is 0: the shortest way to test that `0 <= a < b`.
    #[inline(always)]
    pub(super) fn check_index(&mut self) -> Option<()> {
        let (a, b) = (self.int(self.op().a)?, self.int(self.op().b)?);
        if (0..b).contains(&a) {
            return self.finish(Value::int(0));
        }
        Self::quick_needs(false)?;
        let quotient = Binary::FloorDivide.on_ints(a, b).ok()?;
        self.spend_fuel()?;
        self.assign(self.op().target, quotient)?;
        if quotient.as_int() == 0 { self.advance() } else { self.leap() }
    }

    #[inline(always)]
    fn branch_on_stack(&mut self, wanted: bool) -> Option<()> {
        let [a, b] = self.top()?;
        let equal = Binary::Equal.apply(a, b, &self.context.state.strings).ok()?.as_bool();
        self.spend_fuel()?;
        self.context.state.stack.truncate(self.context.state.stack.len() - 2);
        if equal == wanted { self.leap() } else { self.advance() }
    }

    #[inline(always)]
    pub(super) fn switch(&mut self) -> Option<()> {
        let table = &self.context.translation.tables[self.op().number as usize];
        let distance = table.distance(self.int(self.op().a)?);
        self.spend_fuel()?;
        self.go_to(self.next.wrapping_add(distance))
    }

    #[inline(always)]
    pub(super) fn call(&mut self) -> Option<()> {
        self.spend_fuel()?;
        let resume = Some(Resume(NonNull::new(self.next.wrapping_add(1).cast_mut())?.cast()));
        let call = Call { position: self.op().origin, resume };
        let State { calls, budget, .. } = &mut self.context.state;
        Self::quick_needs(has_room(calls))?;
        budget.push(calls, call).ok()?;
        self.leap()
    }

    #[inline(always)]
    pub(super) fn ret(&mut self) -> Option<()> {
        self.spend_fuel()?;
        let resume = self.context.state.calls.pop_if(|call| call.resume.is_some())?.resume?;
        self.go_to(resume.0.cast().as_ptr())
    }
}
