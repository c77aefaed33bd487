//! Local and temporary frames, by shallow binding.
//!
//! `LF@x` is always the same register. Defining it moves whatever an outer frame had there to a
//! stack, and popping the frame moves it back. So an access needs no lookup and no base address,
//! and a frame costs only as much as the variables that it defines.

use ifj23_ifjcode::Frame;
use rustc_hash::FxHashMap;

use crate::{
    fault::Fault,
    memory::{Budget, duplicate, has_room},
    registers::{Depth, Register, Slot},
    strings::Strings,
    value::Value,
};

#[derive(Default)]
pub(crate) struct Frames {
    /// One entry for each variable of each local frame.
    pub(crate) shadowed: Vec<Shadowed>,
    /// Where each local frame starts in `shadowed`.
    pub(crate) starts: Vec<u32>,
    /// The variables of the temporary frame.
    temporaries: Vec<Register>,
    has_temporary: bool,
}

/// What a register held before a frame defined it.
#[derive(Clone)]
pub(crate) struct Shadowed {
    register: Register,
    owner: Depth,
    value: Value,
}

impl Shadowed {
    #[inline(always)]
    fn new(slots: &[Slot], register: Register) -> Shadowed {
        Shadowed { register, owner: slots[register].owner(), value: slots[register].value() }
    }

    /// Returns the value of the variable that was in the way.
    #[inline(always)]
    fn restore(&self, slots: &mut [Slot]) -> Value {
        std::mem::replace(&mut slots[self.register], Slot::new(self.value, self.owner)).value()
    }
}

impl Frames {
    pub(crate) fn duplicate_without_stacks(&self) -> Frames {
        let temporaries = duplicate(&self.temporaries);
        Frames { temporaries, has_temporary: self.has_temporary, ..Frames::default() }
    }

    /// The variables of the local frame that has `index` others below it, in order of definition.
    pub(crate) fn variables(&self, slots: &[Slot], index: usize) -> Option<Vec<(Register, Value)>> {
        let start = *self.starts.get(index)? as usize;
        let end = self.starts.get(index + 1).map_or(self.shadowed.len(), |&it| it as usize);
        let mut hidden = FxHashMap::default();
        for inner in &self.shadowed[end..] {
            hidden.entry(inner.register).or_insert(inner.value);
        }
        let value = |register| hidden.get(&register).copied().unwrap_or(slots[register].value());
        Some(self.shadowed[start..end].iter().map(|it| (it.register, value(it.register))).collect())
    }

    /// What a local variable holds in each frame that defines it, with the frame's index.
    pub(crate) fn values_of(&self, slots: &[Slot], register: Register) -> Vec<(usize, Value)> {
        let hidden = self.shadowed.iter().filter(|it| it.register == register);
        let all = hidden
            .map(|it| (it.owner, it.value))
            .chain([(slots[register].owner(), slots[register].value())]);
        // The first local frame has the depth 2, and a slot that is undefined has less.
        all.filter_map(|(owner, value)| Some(((owner.0 as usize).checked_sub(2)?, value))).collect()
    }

    #[inline(always)]
    pub(crate) fn depth(&self) -> Depth {
        Depth(self.starts.len() as u32 + 1)
    }

    #[inline(always)]
    pub(crate) fn require(&self, frame: Frame) -> Result<(), Fault> {
        let exists = match frame {
            Frame::Global => true,
            Frame::Local => !self.starts.is_empty(),
            Frame::Temporary => self.has_temporary,
        };
        if exists { Ok(()) } else { Err(Fault::NoFrame(frame)) }
    }

    /// How many variables `POPFRAME` would move.
    #[inline(always)]
    pub(crate) fn local_len(&self) -> usize {
        self.starts.last().map_or(0, |&start| self.shadowed.len() - start as usize)
    }

    /// Whether a `DEFVAR` in `frame` needs no more memory.
    #[inline(always)]
    pub(crate) fn has_room(&self, frame: Frame) -> bool {
        match frame {
            Frame::Global => true,
            Frame::Local => has_room(&self.shadowed),
            Frame::Temporary => has_room(&self.temporaries),
        }
    }

    /// Whether [`Frames::enter`] neither takes nor frees memory.
    #[inline(always)]
    pub(crate) fn can_enter_in_place(&self) -> bool {
        has_room(&self.starts) && self.temporaries.is_empty()
    }

    /// `DEFVAR`
    #[inline(always)]
    pub(crate) fn define(
        &mut self,
        slots: &mut [Slot],
        (frame, register): (Frame, Register),
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.require(frame)?;
        if slots[register].owner() >= self.depth() {
            return Err(Fault::Redefined(register));
        }
        let owner = if frame == Frame::Local { self.depth() } else { Depth::ALWAYS };
        match frame {
            Frame::Global => {}
            Frame::Local => budget.push(&mut self.shadowed, Shadowed::new(slots, register))?,
            Frame::Temporary => budget.push(&mut self.temporaries, register)?,
        }
        slots[register] = Slot::new(Value::UNSET, owner);
        Ok(())
    }

    /// `DEFVAR` of several variables that the local frame lacks.
    pub(crate) fn define_locals(
        &mut self,
        slots: &mut [Slot],
        registers: &[Register],
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.require(Frame::Local)?;
        budget.reserve(&mut self.shadowed, registers.len())?;
        let unset = Slot::new(Value::UNSET, self.depth());
        self.shadowed.extend(registers.iter().map(|&register| {
            let old = Shadowed::new(slots, register);
            slots[register] = unset;
            old
        }));
        Ok(())
    }

    /// `CREATEFRAME`
    #[inline(always)]
    pub(crate) fn create(
        &mut self,
        slots: &mut [Slot],
        strings: &mut Strings,
        budget: &mut Budget,
    ) {
        while let Some(register) = self.temporaries.pop() {
            strings.release(take(&mut slots[register]), budget);
        }
        self.has_temporary = true;
    }

    /// `PUSHFRAME`
    #[inline(always)]
    pub(crate) fn push(&mut self, slots: &mut [Slot], budget: &mut Budget) -> Result<(), Fault> {
        self.require(Frame::Temporary)?;
        budget.reserve(&mut self.shadowed, self.temporaries.len())?;
        budget.push(&mut self.starts, self.shadowed.len() as u32)?;
        let depth = self.depth();
        self.shadowed.extend(self.temporaries.iter().map(|&register| {
            let old = Shadowed::new(slots, register.to_local());
            slots[register.to_local()] = Slot::new(take(&mut slots[register]), depth);
            old
        }));
        self.temporaries.clear();
        self.has_temporary = false;
        Ok(())
    }

    /// `CREATEFRAME` and `PUSHFRAME`. On failure only the first has run, and it can run again.
    #[inline(always)]
    pub(crate) fn enter(
        &mut self,
        slots: &mut [Slot],
        strings: &mut Strings,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.create(slots, strings, budget);
        budget.push(&mut self.starts, self.shadowed.len() as u32)?;
        self.has_temporary = false;
        Ok(())
    }

    /// `POPFRAME` in a program that never looks at the temporary frame. If `release` refuses a
    /// value, another call must finish the work.
    #[inline(always)]
    pub(crate) fn discard(
        &mut self,
        slots: &mut [Slot],
        mut release: impl FnMut(Value) -> Option<()>,
    ) -> Option<()> {
        let start = *self.starts.last()? as usize;
        while let Some([.., old]) = self.shadowed.get(start..) {
            release(slots[old.register].value())?;
            old.restore(slots);
            self.shadowed.pop();
        }
        self.starts.pop();
        Some(())
    }

    /// `POPFRAME`
    #[inline(always)]
    pub(crate) fn pop(
        &mut self,
        slots: &mut [Slot],
        strings: &mut Strings,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.require(Frame::Local)?;
        let len = self.local_len();
        let missing = len.saturating_sub(self.temporaries.len());
        budget.reserve(&mut self.temporaries, missing)?;
        self.create(slots, strings, budget);
        self.starts.pop();
        let start = self.shadowed.len() - len;
        self.temporaries.extend(self.shadowed[start..].iter().map(|old| {
            slots[old.register.to_temporary()] = Slot::new(old.restore(slots), Depth::ALWAYS);
            old.register.to_temporary()
        }));
        self.shadowed.truncate(start);
        Ok(())
    }
}

#[inline(always)]
fn take(slot: &mut Slot) -> Value {
    std::mem::replace(slot, Slot::UNDEFINED).value()
}
