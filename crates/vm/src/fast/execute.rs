//! Runs the operations. Each method returns `None` to decline, before it has changed anything.

use ifj23_ifjcode::Frame;

use super::{
    Translation,
    op::{Kind, Op, with_operations},
};
use crate::{
    machine::State,
    operations::{Binary, Unary},
    registers::{Register, Scope, Slot},
    value::{Tag, Value},
};

/// An operation that would visit more bytes or variables is left to the plain path.
const MAX_BYTES: usize = 1024;
const MAX_VARIABLES: usize = 256;

impl Translation {
    /// Runs from `position` for as long as it can, and returns where the plain path must go on.
    #[inline]
    pub(crate) fn run(
        &self,
        position: usize,
        slots: &mut [Slot],
        state: &mut State,
        fuel: &mut isize,
    ) -> usize {
        match self.entries[position] {
            Some(entry) => self.run_from(entry, slots, state, fuel),
            None => position,
        }
    }

    #[inline(never)]
    fn run_from(
        &self,
        entry: u32,
        slots: &mut [Slot],
        state: &mut State,
        fuel: &mut isize,
    ) -> usize {
        let scope = Scope::new(state.frames.depth());
        let next = self.ops.as_ptr().wrapping_add(entry as usize);
        let mut cpu = Cpu { translation: self, next, scope, fuel: *fuel, slots, state };
        while cpu.dispatch().is_some() {}
        *fuel = cpu.fuel;
        cpu.op().origin as usize
    }
}

/// Every method is inlined into one loop, so that these fields live in the processor's registers.
struct Cpu<'a> {
    translation: &'a Translation,
    /// Points into `translation.ops`.
    next: *const Op,
    scope: Scope,
    fuel: isize,
    slots: &'a mut [Slot],
    state: &'a mut State,
}

macro_rules! define_dispatch {
    (
        simple { $($simple:ident $method:ident,)* }
        fused { $($fused:ident [$($_part:ident $part_method:ident),*],)* }
    ) => {
        impl Cpu<'_> {
            #[inline(always)]
            fn dispatch(&mut self) -> Option<()> {
                match self.op().kind {
                    $(Kind::$simple => self.$method()?,)*
                    $(Kind::$fused => { $(self.$part_method()?;)* })*
                }
                Some(())
            }
        }
    };
}
with_operations!(define_dispatch);

/// Defines operations that are one call of a more general method.
macro_rules! operations {
    ($($name:ident => $method:ident($($argument:expr),*);)*) => {$(
        #[inline(always)]
        fn $name(&mut self) -> Option<()> {
            self.$method($($argument),*)
        }
    )*};
}

impl<'a> Cpu<'a> {
    operations! {
        add => arithmetic(Binary::Add);
        subtract => arithmetic(Binary::Subtract);
        multiply => arithmetic(Binary::Multiply);
        divide => arithmetic(Binary::Divide);
        floor_divide => arithmetic(Binary::FloorDivide);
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
        jump_if_less => branch(Binary::Less, true);
        jump_unless_less => branch(Binary::Less, false);
        jump_if_equal => branch(Binary::Equal, true);
        jump_unless_equal => branch(Binary::Equal, false);
    }

    #[inline(always)]
    fn op(&self) -> &'a Op {
        debug_assert!(self.translation.ops.as_ptr_range().contains(&self.next));
        // SAFETY: `next` starts at an entry and moves to an entry, by a jump's distance, or past an
        // operation that did not decline. The last operation always declines.
        unsafe { &*self.next }
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<()> {
        self.next = self.next.wrapping_add(1);
        Some(())
    }

    #[inline(always)]
    fn decline(&mut self) -> Option<()> {
        None
    }

    #[inline(always)]
    fn spend_fuel(&mut self) -> Option<()> {
        self.fuel -= 1;
        (self.fuel >= 0).then_some(())
    }

    #[inline(always)]
    fn burn(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.advance()
    }

    // Operands and destinations.

    #[inline(always)]
    fn slot(&self, register: Register) -> Option<&Slot> {
        Some(&self.slots[register]).filter(|slot| self.scope.sees(slot))
    }

    #[inline(always)]
    fn value(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value()).filter(|value| value.tag != Tag::UNSET)
    }

    /// Both operands, if both have `tag`.
    #[inline(always)]
    fn operands(&self, tag: Tag) -> Option<(Value, Value)> {
        let (a, b) = (&self.slots[self.op().a], &self.slots[self.op().b]);
        (self.scope.sees_a(tag, a) && self.scope.sees_a(tag, b)).then(|| (a.value(), b.value()))
    }

    /// Ends an operation by storing a value that is not a long string.
    #[inline(always)]
    fn finish(&mut self, value: Value) -> Option<()> {
        let target = self.op().target;
        if self.scope.sees_a(value.tag, &self.slots[target]) {
            self.slots[target].set_bits(value.bits);
            return self.advance();
        }
        self.slot(target)?;
        self.store(value)
    }

    /// Ends an operation by handing a value to a destination that is known to exist.
    #[inline(always)]
    fn store(&mut self, value: Value) -> Option<()> {
        let target = self.op().target;
        let old = self.slots[target].replace(value);
        self.state.release(old);
        self.advance()
    }

    // Computing.

    #[inline(always)]
    fn copy(&mut self) -> Option<()> {
        let source = &self.slots[self.op().a];
        if self.scope.sees_a(Tag::INT, source) {
            return self.finish(Value::int(source.value().as_int()));
        }
        let value = self.value(self.op().a)?;
        self.slot(self.op().target)?;
        self.state.strings.retain(value);
        self.store(value)
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: Binary) -> Option<()> {
        if operation != Binary::Divide
            && let Some((a, b)) = self.operands(Tag::INT)
        {
            return self.finish(operation.on_ints(a.as_int(), b.as_int()).ok()?);
        }
        let (a, b) = self.operands(Tag::FLOAT)?;
        self.finish(operation.on_floats(a.as_float(), b.as_float()).ok()?)
    }

    #[inline(always)]
    fn with_number(&mut self, compute: impl Fn(i64, i32) -> i64) -> Option<()> {
        let a = Some(&self.slots[self.op().a]).filter(|a| self.scope.sees_a(Tag::INT, a))?;
        self.finish(Value::int(compute(a.value().as_int(), self.op().number)))
    }

    #[inline(always)]
    fn unary(&mut self, operation: Unary) -> Option<()> {
        self.finish(operation.apply(self.slot(self.op().a)?.value()).ok()?)
    }

    #[inline(always)]
    fn binary(&mut self, operation: Binary) -> Option<()> {
        let (a, b) = (self.slot(self.op().a)?.value(), self.slot(self.op().b)?.value());
        self.finish(operation.on_others(a, b, &self.state.strings).ok()?)
    }

    #[inline(always)]
    fn compare(&self, operation: Binary) -> Option<bool> {
        let result = if let Some((a, b)) = self.operands(Tag::INT) {
            operation.on_ints(a.as_int(), b.as_int())
        } else if let Some((a, b)) = self.operands(Tag::FLOAT) {
            operation.on_floats(a.as_float(), b.as_float())
        } else {
            let (a, b) = (self.value(self.op().a)?, self.value(self.op().b)?);
            if a.weight() > MAX_BYTES && b.weight() > MAX_BYTES {
                return None;
            }
            operation.on_others(a, b, &self.state.strings)
        };
        Some(result.ok()?.as_bool())
    }

    #[inline(always)]
    fn store_comparison(&mut self, operation: Binary) -> Option<()> {
        self.finish(Value::bool(self.compare(operation)?))
    }

    #[inline(always)]
    fn type_name(&mut self) -> Option<()> {
        self.finish(Value::short(self.slot(self.op().a)?.value().tag.type_name().as_bytes()))
    }

    // Strings.

    #[inline(always)]
    fn string(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value()).filter(|value| value.tag.is_string())
    }

    #[inline(always)]
    fn concat(&mut self) -> Option<()> {
        let (head, tail) = (self.string(self.op().a)?, self.string(self.op().b)?);
        self.slot(self.op().target)?;
        let State { strings, budget, .. } = self.state;
        if tail.weight() > MAX_BYTES || head.weight() > MAX_BYTES && !strings.is_extensible(head) {
            return None;
        }
        let joined = strings.concat(head, tail, budget).ok()?;
        self.store(joined)
    }

    #[inline(always)]
    fn set_char(&mut self) -> Option<()> {
        let &Op { target, a: index, b: source, .. } = self.op();
        let (string, source) = (self.string(target)?, self.string(source)?);
        let index = self.value(index).filter(|index| index.tag == Tag::INT)?.as_int();
        let State { strings, budget, .. } = self.state;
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
    fn push(&mut self) -> Option<()> {
        self.state.push(self.value(self.op().a)?).ok()?;
        self.advance()
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<()> {
        self.slot(self.op().target)?;
        let value = self.state.stack.pop()?;
        self.store(value)
    }

    // Frames.

    #[inline(always)]
    fn define(&mut self, frame: Frame) -> Option<()> {
        let variable = (frame, self.op().target);
        let State { frames, budget, .. } = self.state;
        frames.define(self.slots, variable, Value::UNSET, budget).ok()?;
        self.advance()
    }

    #[inline(always)]
    fn create_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.state;
        frames.create(self.slots, strings, budget);
        self.advance()
    }

    #[inline(always)]
    fn push_frame(&mut self) -> Option<()> {
        let State { frames, budget, .. } = self.state;
        frames.push(self.slots, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = self.state;
        if frames.local_len() > MAX_VARIABLES {
            return None;
        }
        frames.pop(self.slots, strings, budget).ok()?;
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
    fn jump(&mut self) -> Option<()> {
        self.spend_fuel()?;
        self.leap()
    }

    #[inline(always)]
    fn branch(&mut self, operation: Binary, wanted: bool) -> Option<()> {
        if self.compare(operation)? == wanted { self.jump() } else { self.advance() }
    }

    #[inline(always)]
    fn call(&mut self) -> Option<()> {
        self.spend_fuel()?;
        let after = self.op().origin + 1;
        self.state.budget.push(&mut self.state.calls, after).ok()?;
        self.leap()
    }

    #[inline(always)]
    fn ret(&mut self) -> Option<()> {
        self.spend_fuel()?;
        let entry = self.translation.entries[*self.state.calls.last()? as usize]?;
        self.state.calls.pop();
        self.next = self.translation.ops.as_ptr().wrapping_add(entry as usize);
        Some(())
    }
}
