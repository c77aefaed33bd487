//! Runs the operations. Each method returns `None` to decline, before it has changed anything.

use std::{hint::cold_path, ptr::NonNull};

use ifj23_ifjcode::Frame;

use super::{Resume, dispatch::Context, op::Op};
use crate::{
    machine::{Call, State},
    memory::has_room,
    operations::{Binary, Operation, Unary},
    registers::{Register, Scope, Slot},
    value::{Tag, Value},
};

/// An operation that would visit more bytes or variables is left to the plain path.
const MAX_BYTES: usize = 1024;
const MAX_VARIABLES: usize = 256;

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

impl<'c, const FULL: bool> Cpu<'_, 'c, FULL> {
    operations! {
        add_int => arithmetic(Binary::Add, Tag::INT);
        add_float => arithmetic(Binary::Add, Tag::FLOAT);
        subtract_int => arithmetic(Binary::Subtract, Tag::INT);
        subtract_float => arithmetic(Binary::Subtract, Tag::FLOAT);
        multiply_int => arithmetic(Binary::Multiply, Tag::INT);
        multiply_float => arithmetic(Binary::Multiply, Tag::FLOAT);
        divide => arithmetic(Binary::Divide, Tag::FLOAT);
        floor_divide => arithmetic(Binary::FloorDivide, Tag::INT);
        add_number => with_number(|a, number| a.wrapping_add(number.into()));
        shift_right => with_number(|a, number| a.wrapping_shr(number as u32));
        less => store_comparison(Binary::Less);
        equal => store_comparison(Binary::Equal);
        and => binary(Binary::And);
        or => binary(Binary::Or);
        byte_at => binary(Binary::ByteAt);
        char_at => binary(Binary::CharAt);
        not => unary(Unary::Not);
        int_to_float => unary(Unary::IntToFloat);
        float_to_int => unary(Unary::FloatToInt);
        int_to_char => unary(Unary::IntToChar);
        length => unary(Unary::Length);
        define_local => define(Frame::Local);
        define_temporary => define(Frame::Temporary);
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
    pub(super) fn op(&self) -> &'c Op {
        debug_assert!(self.context.translation.ops.as_ptr_range().contains(&self.next));
        // SAFETY: `next` starts at an entry and moves by a jump's distance, or past an operation
        // that did not decline, such as a call that is now returned to.
        // The last operation always declines.
        unsafe { &*self.next }
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<()> {
        self.next = self.next.wrapping_add(1);
        Some(())
    }

    #[inline(always)]
    pub(super) fn decline(&mut self) -> Option<()> {
        None
    }

    #[inline(always)]
    fn spend_fuel(&mut self) -> Option<()> {
        self.context.fuel -= 1;
        (self.context.fuel >= 0).then_some(())
    }

    #[inline(always)]
    pub(super) fn burn(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.advance()
    }

    #[inline(always)]
    fn quick_needs(condition: bool) -> Option<()> {
        (FULL || condition).then_some(())
    }

    // Operands and destinations.

    #[inline(always)]
    fn slot(&self, register: Register) -> Option<&Slot> {
        Some(&self.slots[register]).filter(|slot| self.scope.sees(slot))
    }

    #[inline(always)]
    fn value(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value())
            .filter(|it| it.tag != Tag::UNSET && (FULL || it.tag != Tag::LONG))
    }

    #[inline(always)]
    fn require_target(&self) -> Option<()> {
        Self::quick_needs(self.slot(self.op().target)?.value().tag != Tag::LONG)
    }

    #[inline(always)]
    fn int(&self, register: Register) -> Option<i64> {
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
    fn on_anything(&self, operation: Binary) -> Option<Value> {
        let (a, b) = (self.value(self.op().a)?, self.value(self.op().b)?);
        if a.weight() > MAX_BYTES && b.weight() > MAX_BYTES {
            return None;
        }
        operation.apply(a, b, &self.context.state.strings).ok()
    }

    /// The quick form handles only the `expected` numbers, if there is an expectation.
    #[inline(always)]
    fn evaluate(&self, operation: Binary, expected: Option<Tag>) -> Option<Value> {
        match expected {
            Some(tag) if !FULL => self.on_numbers(operation, tag),
            _ => self.on_anything(operation),
        }
    }

    /// Ends an operation by storing a value that is not a long string.
    #[inline(always)]
    fn finish(&mut self, value: Value) -> Option<()> {
        let target = &self.slots[self.op().target];
        match value.tag {
            Tag::INT => self.finish_number(value, self.scope.sees_a(Tag::INT, target)),
            Tag::FLOAT => self.finish_number(value, self.scope.sees_a(Tag::FLOAT, target)),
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

    /// Ends an operation by handing a value to a destination that is known to exist.
    #[inline(always)]
    fn store(&mut self, value: Value) -> Option<()> {
        let target = self.op().target;
        let old = self.slots[target].replace(value);
        if FULL {
            self.context.state.release(old);
        }
        self.advance()
    }

    // Computing.

    #[inline(always)]
    pub(super) fn move_int(&mut self) -> Option<()> {
        if FULL { self.move_any() } else { self.finish(Value::int(self.int(self.op().a)?)) }
    }

    #[inline(always)]
    pub(super) fn move_any(&mut self) -> Option<()> {
        let value = self.value(self.op().a)?;
        self.require_target()?;
        self.context.state.strings.retain(value);
        self.store(value)
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: Binary, expected: Tag) -> Option<()> {
        self.finish(self.evaluate(operation, Some(expected))?)
    }

    #[inline(always)]
    fn with_number(&mut self, compute: impl Fn(i64, i32) -> i64) -> Option<()> {
        self.finish(Value::int(compute(self.int(self.op().a)?, self.op().number)))
    }

    #[inline(always)]
    fn unary(&mut self, operation: Unary) -> Option<()> {
        self.finish(operation.apply(self.slot(self.op().a)?.value()).ok()?)
    }

    #[inline(always)]
    fn binary(&mut self, operation: Binary) -> Option<()> {
        let (a, b) = (self.slot(self.op().a)?.value(), self.slot(self.op().b)?.value());
        self.finish(operation.on_others(a, b, &self.context.state.strings).ok()?)
    }

    #[inline(always)]
    fn store_comparison(&mut self, operation: Binary) -> Option<()> {
        self.finish(self.on_anything(operation)?)
    }

    #[inline(always)]
    pub(super) fn type_name(&mut self) -> Option<()> {
        self.finish(Value::short(self.slot(self.op().a)?.value().tag.type_name().as_bytes()))
    }

    // Strings.

    #[inline(always)]
    fn string(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value()).filter(|value| value.tag.is_string())
    }

    #[inline(always)]
    pub(super) fn concat(&mut self) -> Option<()> {
        let (head, tail) = (self.string(self.op().a)?, self.string(self.op().b)?);
        self.require_target()?;
        if !FULL {
            return self.store(head.join_short(tail)?);
        }
        let State { strings, budget, .. } = self.context.state;
        if tail.weight() > MAX_BYTES || head.weight() > MAX_BYTES && !strings.is_extensible(head) {
            return None;
        }
        let joined = strings.concat(head, tail, budget).ok()?;
        self.store(joined)
    }

    #[inline(always)]
    pub(super) fn set_char(&mut self) -> Option<()> {
        let &Op { target, a: index, b: source, .. } = self.op();
        let (string, source) = (self.string(target)?, self.string(source)?);
        let index = self.int(index)?;
        let State { strings, budget, .. } = self.context.state;
        if strings.is_shared(string) {
            return None;
        }
        strings.byte(string, index)?;
        let changed = strings.set_byte(string, index as usize, strings.byte(source, 0)?, budget);
        self.slots[target].set_bits(changed.ok()?.bits);
        self.advance()
    }

    // The data stack.

    #[inline(always)]
    pub(super) fn push(&mut self) -> Option<()> {
        Self::quick_needs(has_room(&self.context.state.stack))?;
        self.context.state.push(self.value(self.op().a)?).ok()?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<()> {
        self.require_target()?;
        let value = self.context.state.stack.pop()?;
        self.store(value)
    }

    /// The top of the data stack, unless one of these values would have to be released.
    #[inline(always)]
    fn top<const N: usize>(&self) -> Option<[Value; N]> {
        self.context
            .state
            .stack
            .last_chunk()
            .copied()
            .filter(|it| it.iter().all(|it| it.tag != Tag::LONG))
    }

    #[inline(always)]
    pub(super) fn compute_on_stack(&mut self) -> Option<()> {
        let value = match self.context.translation.stack_operations[self.op().number as usize] {
            Operation::Unary(operation) => operation.apply(self.top::<1>()?[0]).ok()?,
            Operation::Binary(operation) => {
                let [a, b] = self.top()?;
                let value = operation.apply(a, b, &self.context.state.strings).ok()?;
                self.context.state.stack.pop();
                value
            }
        };
        *self.context.state.stack.last_mut()? = value;
        self.advance()
    }

    #[inline(always)]
    fn branch_on_stack(&mut self, wanted: bool) -> Option<()> {
        let [a, b] = self.top()?;
        let equal = Binary::Equal.apply(a, b, &self.context.state.strings).ok()?.as_bool();
        self.spend_fuel()?;
        self.context.state.stack.truncate(self.context.state.stack.len() - 2);
        if equal == wanted { self.leap() } else { self.advance() }
    }

    // Frames.

    #[inline(always)]
    fn define(&mut self, frame: Frame) -> Option<()> {
        let variable = (frame, self.op().target);
        let State { frames, budget, .. } = self.context.state;
        Self::quick_needs(frames.has_room(frame))?;
        frames.define(self.slots, variable, budget).ok()?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn create_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.context.state;
        frames.create(self.slots, strings, budget);
        self.advance()
    }

    #[inline(always)]
    pub(super) fn push_frame(&mut self) -> Option<()> {
        let State { frames, budget, .. } = self.context.state;
        frames.push(self.slots, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.context.state;
        if frames.local_len() > MAX_VARIABLES {
            return None;
        }
        frames.pop(self.slots, strings, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn enter_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.context.state;
        Self::quick_needs(frames.can_enter_in_place())?;
        frames.enter(self.slots, strings, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn leave_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.context.state;
        frames.discard(self.slots, |value| {
            Self::quick_needs(value.tag != Tag::LONG)?;
            strings.release(value, budget);
            Some(())
        })?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    // Jumps.

    #[inline(always)]
    fn leap(&mut self) -> Option<()> {
        self.next = self.next.wrapping_byte_offset(self.op().number as isize);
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

    #[inline(always)]
    pub(super) fn call(&mut self) -> Option<()> {
        self.spend_fuel()?;
        let resume = Some(Resume(NonNull::new(self.next.wrapping_add(1).cast_mut())?));
        let call = Call { position: self.op().origin, resume };
        let State { calls, budget, .. } = self.context.state;
        Self::quick_needs(has_room(calls))?;
        budget.push(calls, call).ok()?;
        self.leap()
    }

    #[inline(always)]
    pub(super) fn ret(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.next =
            self.context.state.calls.pop_if(|call| call.resume.is_some())?.resume?.0.as_ptr();
        Some(())
    }
}
