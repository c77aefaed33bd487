//! The operations on the data stack, on frames and on the output buffer.

use ifj23_ifjcode::Frame;

use super::{
    cpu::{Cpu, operations},
    dispatch::Context,
    op::Op,
};
use crate::{
    console::Channel,
    format::with_text,
    machine::State,
    memory::has_room,
    operations::Operation,
    registers::{Register, Scope},
    value::{Tag, Value},
};

/// Popping a larger frame is left to the plain path. Defining its variables pays for all else.
const MAX_VARIABLES: usize = 256;

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    operations! {
        define_local => define(Frame::Local);
        define_temporary => define(Frame::Temporary);
    }

    #[inline(always)]
    pub(super) fn push_two(&mut self) -> Option<()> {
        self.push_all([self.value(self.op().target)?, self.value(self.op().a)?])
    }

    #[inline(always)]
    pub(super) fn push_three(&mut self) -> Option<()> {
        let &Op { target, a, b, .. } = self.op();
        self.push_all([self.value(target)?, self.value(a)?, self.value(b)?])
    }

    #[inline(always)]
    fn push_all<const N: usize>(&mut self, values: [Value; N]) -> Option<()> {
        let State { stack, strings, budget, .. } = &mut self.context.state;
        if FULL {
            budget.reserve(stack, N).ok()?;
            values.into_iter().for_each(|it| strings.retain(it));
        }
        Self::quick_needs(stack.capacity() - stack.len() >= N)?;
        stack.extend_from_slice(&values);
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop_two(&mut self) -> Option<()> {
        self.pop_all([self.op().a, self.op().target])
    }

    #[inline(always)]
    pub(super) fn pop_three(&mut self) -> Option<()> {
        self.pop_all([self.op().b, self.op().a, self.op().target])
    }

    /// The last target, which no other equals, gets the top of the stack.
    #[inline(always)]
    fn pop_all<const N: usize>(&mut self, targets: [Register; N]) -> Option<()> {
        for target in targets {
            Self::quick_needs(self.slot(target)?.value().tag != Tag::LONG)?;
        }
        let State { stack, strings, budget, .. } = &mut self.context.state;
        let (rest, values) = stack.split_last_chunk::<N>()?;
        for index in 0..N {
            let old = self.slots[targets[index]].replace(values[index]);
            if FULL {
                strings.release(old, budget);
            }
        }
        stack.truncate(rest.len());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn write(&mut self) -> Option<()> {
        let value = self.slot(self.op().a)?.value();
        if value.tag == Tag::UNSET {
            return None;
        }
        buffer_output(self.context, value)?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn push(&mut self) -> Option<()> {
        Self::quick_needs(has_room(&self.context.state.stack))?;
        self.context.state.push(self.value(self.op().a)?).ok()?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<()> {
        let top = *self.context.state.stack.last()?;
        if top.tag == Tag::INT {
            self.finish(Value::int(top.as_int()))?;
            return self.context.state.stack.pop().map(drop);
        }
        self.require_target()?;
        let value = self.context.state.stack.pop()?;
        self.store(value)
    }

    /// The top of the data stack, unless one of these values would have to be released.
    #[inline(always)]
    pub(super) fn top<const N: usize>(&self) -> Option<[Value; N]> {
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
            Operation::Format(format) => {
                let [number] = self.top()?;
                let State { strings, budget, .. } = &mut self.context.state;
                format.apply(number, strings, budget).ok()?
            }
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
    fn define(&mut self, frame: Frame) -> Option<()> {
        let variable = (frame, self.op().target);
        let State { frames, budget, .. } = &mut self.context.state;
        Self::quick_needs(frames.has_room(frame))?;
        frames.define(self.slots, variable, budget).ok()?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn create_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = &mut self.context.state;
        frames.create(self.slots, strings, budget);
        self.advance()
    }

    #[inline(always)]
    pub(super) fn push_frame(&mut self) -> Option<()> {
        let State { frames, budget, .. } = &mut self.context.state;
        frames.push(self.slots, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = &mut self.context.state;
        if frames.local_len() > MAX_VARIABLES {
            return None;
        }
        frames.pop(self.slots, strings, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn enter_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = &mut self.context.state;
        Self::quick_needs(frames.can_enter_in_place())?;
        frames.enter(self.slots, strings, budget).ok()?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn leave_frame(&mut self) -> Option<()> {
        let State { frames, strings, budget, .. } = &mut self.context.state;
        frames.discard(self.slots, |value| {
            Self::quick_needs(value.tag != Tag::LONG)?;
            strings.release(value, budget);
            Some(())
        })?;
        self.scope = Scope::new(frames.depth());
        self.advance()
    }
}

/// Out of line, because a handler with a buffer on its stack could not end in a jump.
#[inline(never)]
fn buffer_output(context: &mut Context<'_>, value: Value) -> Option<()> {
    let (strings, dialect) = (&context.state.strings, &context.translation.dialect);
    with_text(value, strings, dialect, |text| context.output.try_write(Channel::Output, text))
}
