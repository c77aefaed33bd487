//! The state of a run, its limits, and how it ends.

use std::{mem, ptr::NonNull, sync::atomic::Ordering, time::Instant};

use crate::{
    Failure, INTERNAL_STATUS, Options, Outcome, Program, Streams,
    console::Console,
    fault::Fault,
    frames::Frames,
    memory::{Budget, OutOfMemory, duplicate, reserved},
    registers::Slot,
    stop::Stop,
    strings::Strings,
    value::Value,
};

/// Work between two looks at the clock and the cancel flag, in plain instructions or fast jumps.
const FUEL: isize = 8192;
/// How often a busy program's output is flushed, so that a person sees it.
const REFUELS_PER_FLUSH: u64 = 1024;

/// Everything that the program can change, apart from the registers.
#[derive(Default)]
pub(crate) struct State {
    pub(crate) frames: Frames,
    pub(crate) stack: Vec<Value>,
    pub(crate) calls: Vec<Call>,
    pub(crate) strings: Strings,
    pub(crate) budget: Budget,
}

/// A call in progress.
#[derive(Clone)]
pub(crate) struct Call {
    /// The position of its `CALL`.
    pub(crate) position: u32,
    /// Absent if the plain path made the call.
    pub(crate) resume: Option<Resume>,
}

/// The operation at which the fast path goes on after a call. Only its own translation may use it.
#[derive(Clone, Copy)]
pub(crate) struct Resume(pub(crate) NonNull<()>);

impl State {
    #[inline(always)]
    pub(crate) fn release(&mut self, value: Value) {
        self.strings.release(value, &mut self.budget);
    }

    /// Pushes a copy of `value`.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: Value) -> Result<(), OutOfMemory> {
        self.budget.push(&mut self.stack, value)?;
        self.strings.retain(value);
        Ok(())
    }

    pub(crate) fn swap_stacks(&mut self, other: &mut State) {
        mem::swap(&mut self.stack, &mut other.stack);
        mem::swap(&mut self.calls, &mut other.calls);
        mem::swap(&mut self.frames.starts, &mut other.frames.starts);
        mem::swap(&mut self.frames.shadowed, &mut other.frames.shadowed);
    }
}

pub(crate) struct Machine<'a, 's> {
    pub(crate) program: &'a Program,
    pub(crate) options: &'a Options<'a>,
    pub(crate) console: Console<'s>,
    pub(crate) slots: Box<[Slot]>,
    pub(crate) state: State,
    /// The position of the next instruction, or of the one that failed.
    pub(crate) position: usize,
    /// The line being read.
    pub(crate) line: Vec<u8>,
    pub(crate) fuel: isize,
    refuels: u64,
}

/// A machine without its program and its streams.
#[derive(Default)]
pub(crate) struct Suspended {
    pub(crate) slots: Box<[Slot]>,
    pub(crate) state: State,
    pub(crate) position: usize,
    line: Vec<u8>,
}

impl Suspended {
    /// At the start of `program`.
    pub(crate) fn new(program: &Program, memory_limit: usize) -> Suspended {
        let (strings, budget) = (program.strings.clone(), Budget::new(memory_limit));
        Suspended {
            slots: program.slots.as_slice().into(),
            state: State { strings, budget, ..State::default() },
            ..Suspended::default()
        }
    }

    pub(crate) fn duplicate_without_stacks(&self) -> Suspended {
        let state = State {
            frames: self.state.frames.duplicate_without_stacks(),
            strings: self.state.strings.duplicate(),
            budget: self.state.budget.clone(),
            ..State::default()
        };
        Suspended { slots: self.slots.clone(), state, line: duplicate(&self.line), ..*self }
    }

    /// About how much memory such a duplicate takes.
    pub(crate) fn bytes_without_stacks(&self) -> usize {
        let State { frames, stack, calls, budget, .. } = &self.state;
        let stacks = reserved(stack)
            + reserved(calls)
            + reserved(&frames.starts)
            + reserved(&frames.shadowed);
        size_of_val(&*self.slots) + budget.used().saturating_sub(stacks)
    }
}

impl<'a, 's> Machine<'a, 's> {
    pub(crate) fn new(
        program: &'a Program,
        streams: Streams<'s>,
        options: &'a Options<'a>,
    ) -> Self {
        Machine::resume(program, streams, options, Suspended::new(program, options.memory_limit))
    }

    pub(crate) fn resume(
        program: &'a Program,
        streams: Streams<'s>,
        options: &'a Options<'a>,
        Suspended { slots, state, position, line }: Suspended,
    ) -> Self {
        let console = Console::new(streams, options.output_limit);
        Machine { program, options, console, slots, state, position, line, fuel: FUEL, refuels: 0 }
    }

    pub(crate) fn suspend(self) -> Suspended {
        let Machine { slots, state, position, line, .. } = self;
        Suspended { slots, state, position, line }
    }

    pub(crate) fn work(&self) -> u64 {
        self.refuels * FUEL as u64 + (FUEL - self.fuel.max(0)) as u64
    }

    /// Accounts for work, and stops the run if its time is up.
    #[inline]
    pub(crate) fn burn(&mut self, fuel: usize) -> Result<(), Stop> {
        self.fuel -= fuel as isize;
        if self.fuel > 0 { Ok(()) } else { self.refuel() }
    }

    #[cold]
    fn refuel(&mut self) -> Result<(), Stop> {
        if self.options.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Outcome::Cancelled.into());
        }
        if self.options.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Outcome::TimedOut.into());
        }
        if self.options.work_limit.is_some_and(|limit| self.work() > limit) {
            return Err(Outcome::TimedOut.into());
        }
        self.fuel = FUEL;
        self.refuels += 1;
        if self.refuels.is_multiple_of(REFUELS_PER_FLUSH) {
            self.console.flush()?;
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, stop: Stop) -> Outcome {
        // The lost output was written before whatever stopped the program.
        match self.console.flush().err().unwrap_or(stop) {
            Stop::Outcome(outcome) => *outcome,
            Stop::ReadError(error) => Outcome::Failed(
                self.failure(INTERNAL_STATUS, format!("cannot read input: {error}")),
            ),
            Stop::Fault(fault) => {
                let opcode = self.program.code[self.position].opcode;
                let message = fault.message(opcode, self.program, self.options.memory_limit);
                let failure = self.failure(fault.status(), message);
                match fault {
                    Fault::OutOfMemory => Outcome::OutOfMemory(failure),
                    _ => Outcome::Failed(failure),
                }
            }
        }
    }

    fn failure(&self, status: u8, message: String) -> Failure {
        let line = self.program.code[self.position].line;
        let calls = self.call_lines().take(Failure::MAX_CALLS).collect();
        Failure {
            status,
            message,
            line,
            calls,
            call_depth: self.state.calls.len(),
            work: self.work(),
        }
    }

    /// The lines of the calls in progress, innermost first.
    pub(crate) fn call_lines(&self) -> impl Iterator<Item = u32> {
        self.state.calls.iter().rev().map(|call| self.program.code[call.position as usize].line)
    }
}
