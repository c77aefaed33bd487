//! Threaded dispatch: each operation's handler ends by calling the next one's.
//!
//! An optimising compiler turns those calls into jumps, but nothing relies on that: a chain of
//! handlers returns when its fuel runs out, which bounds the stack in any build.

use std::{hint::cold_path, mem, slice};

use super::{
    Translation, chains,
    cpu::Cpu,
    elements::Elements,
    op::{Form, Kind, Op, with_operations},
};
use crate::{
    console::Buffer,
    machine::{Machine, State},
    registers::{Scope, Slot},
    value::Tag,
};

/// Jumps burn fuel, and so does straight code about this often.
pub(super) const MAX_OPS_PER_FUEL: usize = 40;
const FUEL_PER_CHAIN: isize = if cfg!(debug_assertions) { 4 } else { 128 };

/// Takes the parts of a [`Cpu`], which so stay in the processor's registers. Returns the operation
/// that declined.
pub(super) type Handler = fn(*const Op, Scope, &mut Context<'_>, *mut Slot, f64) -> *const Op;

/// What operations need less often.
pub(super) struct Context<'a> {
    pub(super) translation: &'a Translation,
    /// Moved here for the time being, which saves a load in each operation on a stack.
    pub(super) state: State,
    /// The translation's, one load nearer.
    pub(super) elements: &'a [Elements],
    pub(super) output: &'a mut Buffer,
    /// Negative once an operation has declined for lack of it.
    pub(super) fuel: isize,
    slots_len: usize,
}

impl Translation {
    /// Runs for as long as it can, and leaves the machine where the plain path must go on.
    #[inline]
    pub(crate) fn run(&self, machine: &mut Machine<'_, '_>) {
        let Machine { console, slots, state, position, fuel, .. } = machine;
        let Some(entry) = self.entries[*position] else { return };
        let mut next = self.ops.as_ptr().wrapping_add(entry as usize);
        let (output, slots_len) = (&mut console.buffer, slots.len());
        let mut context = Context {
            translation: self,
            state: mem::take(state),
            elements: &self.elements,
            output,
            fuel: 0,
            slots_len,
        };
        loop {
            context.fuel = FUEL_PER_CHAIN;
            let scope = Scope::new(context.state.frames.depth());
            let handler = self.ops[self.index_of(next)].unchained_handler();
            next = handler(next, scope, &mut context, slots.as_mut_ptr(), 0.0);
            *fuel -= FUEL_PER_CHAIN - context.fuel;
            if context.fuel >= 0 || *fuel <= 0 {
                break;
            }
        }
        *state = context.state;
        *position = self.ops[self.index_of(next)].origin as usize;
    }

    fn index_of(&self, op: *const Op) -> usize {
        (op.addr() - self.ops.as_ptr().addr()) / size_of::<Op>()
    }

    /// Renews the handlers that run `op`, whose kind or form has changed.
    #[inline(never)]
    fn fuse_around(&self, op: *const Op) {
        let index = self.index_of(op);
        let first = index.saturating_sub(1);
        chains::link(&self.ops[first..=index + 1]);
        choose_handlers(&self.ops[first..self.ops.len().min(index + 3)]);
    }
}

impl Op {
    /// The handler for when the last float result is not at hand.
    #[inline(always)]
    fn unchained_handler(&self) -> Handler {
        if self.kind.get().takes_last() { retry } else { self.handler.get() }
    }
}

impl<'a, 'c, const FULL: bool> Cpu<'a, 'c, FULL> {
    #[inline(always)]
    fn new(
        next: *const Op,
        scope: Scope,
        context: &'a mut Context<'c>,
        slots: *mut Slot,
        last: f64,
    ) -> Self {
        // SAFETY: handlers only pass on the parts of the slice that `Translation::run` has borrowed,
        // and each has finished with it when it calls the next.
        let slots = unsafe { slice::from_raw_parts_mut(slots, context.slots_len) };
        Cpu { next, scope, context, slots, last, has_jumped: false }
    }

    #[inline(always)]
    fn pass_to(self, handler: Handler) -> *const Op {
        handler(self.next, self.scope, self.context, self.slots.as_mut_ptr(), self.last)
    }

    /// Goes on with the next operation, or else gives the current one its second try.
    #[inline(always)]
    fn proceed(self, outcome: Option<()>) -> *const Op {
        match outcome {
            Some(()) => {
                let op = self.op();
                let handler = if FULL { op.unchained_handler() } else { op.handler.get() };
                self.pass_to(handler)
            }
            None if FULL => self.next,
            None => {
                cold_path();
                self.pass_to(retry)
            }
        }
    }
}

fn single<const KIND: u8, const FULL: bool>(
    next: *const Op,
    scope: Scope,
    context: &mut Context<'_>,
    slots: *mut Slot,
    last: f64,
) -> *const Op {
    let mut cpu = Cpu::<FULL>::new(next, scope, context, slots, last);
    let outcome = cpu.execute::<KIND>();
    cpu.proceed(outcome)
}

fn pair<const FIRST: u8, const SECOND: u8>(
    next: *const Op,
    scope: Scope,
    context: &mut Context<'_>,
    slots: *mut Slot,
    last: f64,
) -> *const Op {
    let mut cpu = Cpu::<false>::new(next, scope, context, slots, last);
    let mut outcome = cpu.execute::<FIRST>();
    if outcome.is_some() && !cpu.has_jumped {
        outcome = cpu.execute::<SECOND>();
    }
    cpu.proceed(outcome)
}

/// Runs an operation in full after its quick form has declined, and adapts it to its operands.
#[cold]
#[inline(never)]
fn retry(
    next: *const Op,
    scope: Scope,
    context: &mut Context<'_>,
    slots: *mut Slot,
    last: f64,
) -> *const Op {
    let cpu = Cpu::<true>::new(next, scope, context, slots, last);
    let op = cpu.op();
    let [target, tags @ ..] = [op.target, op.a, op.b].map(|it| cpu.slots[it].value().tag);
    if let Some(kind) = op.kind.get().for_other_types()
        && tags != [Tag::INT; 2]
    {
        op.kind.set(kind);
        cpu.context.translation.fuse_around(next);
    } else if op.form.get() != Form::Full && op.kind.get().outgrows_quick_form(tags, target) {
        op.form.set(Form::Full);
        cpu.context.translation.fuse_around(next);
    }
    cpu.pass_to(single_handler::<true>(op.kind.get()))
}

/// Gives each operation but the last the handler that suits it and its successor.
pub(super) fn choose_handlers(ops: &[Op]) {
    for [op, next] in ops.array_windows() {
        op.handler.set(match (op.form.get(), next.form.get()) {
            (Form::Full, _) => single_handler::<true>(op.kind.get()),
            (_, Form::Full) => single_handler::<false>(op.kind.get()),
            _ => handler(op.kind.get(), next.kind.get()),
        });
    }
}

macro_rules! define_handlers {
    (kinds $kinds:tt fused { $([$($first:ident)*] $seconds:tt)* }) => {
        define_handlers!($kinds $($($first $seconds)*)*);
    };
    ({ $($kind:ident $method:ident,)* } $($first:ident [$($second:ident)*])*) => {
        /// The handler for an operation of `kind` that stands before one of kind `next`.
        pub(super) fn handler(kind: Kind, next: Kind) -> Handler {
            match (kind, next) {
                $($((Kind::$first, Kind::$second) => {
                    pair::<{ Kind::$first as u8 }, { Kind::$second as u8 }>
                })*)*
                _ => single_handler::<false>(kind),
            }
        }

        #[inline]
        fn single_handler<const FULL: bool>(kind: Kind) -> Handler {
            match kind {
                $(Kind::$kind => single::<{ Kind::$kind as u8 }, FULL>,)*
            }
        }

        impl<const FULL: bool> Cpu<'_, '_, FULL> {
            // Inlined without optimisation, it would make each frame of a chain large.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn execute<const KIND: u8>(&mut self) -> Option<()> {
                $(if const { KIND == Kind::$kind as u8 } { return self.$method(); })*
                None
            }
        }
    };
}
with_operations!(define_handlers);
