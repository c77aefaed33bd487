//! Local and temporary frames, by shallow binding.
//!
//! `LF@x` is always the same register. Defining it moves whatever an outer frame had there to a
//! stack, and popping the frame moves it back. So an access needs no lookup and no base address,
//! and a frame costs only as much as the variables that it defines.

use ifj23_ifjcode::Frame;

use crate::{
    fault::Fault,
    memory::Budget,
    registers::{Depth, Register, Slot},
    strings::Strings,
    value::Value,
};

#[derive(Default)]
pub(crate) struct Frames {
    /// One entry for each variable of each local frame.
    shadowed: Vec<Shadowed>,
    /// Where each local frame starts in `shadowed`.
    starts: Vec<u32>,
    /// The variables of the temporary frame.
    temporaries: Vec<Register>,
    has_temporary: bool,
}

/// What a register held before a frame defined it.
struct Shadowed {
    register: Register,
    owner: Depth,
    value: Value,
}

impl Frames {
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

    /// `DEFVAR`, with a first value that the variable then holds.
    #[inline(always)]
    pub(crate) fn define(
        &mut self,
        slots: &mut [Slot],
        (frame, register): (Frame, Register),
        value: Value,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        self.require(frame)?;
        if slots[register].owner() >= self.depth() {
            return Err(Fault::Redefined(register));
        }
        match frame {
            Frame::Global => slots[register] = Slot::new(value, Depth::ALWAYS),
            Frame::Local => {
                budget.reserve(&mut self.shadowed, 1)?;
                self.bind_local(slots, register, value);
            }
            Frame::Temporary => {
                budget.push(&mut self.temporaries, register)?;
                slots[register] = Slot::new(value, Depth::ALWAYS);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn bind_local(&mut self, slots: &mut [Slot], register: Register, value: Value) {
        let old = std::mem::replace(&mut slots[register], Slot::new(value, self.depth()));
        self.shadowed.push(Shadowed { register, owner: old.owner(), value: old.value() });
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
        while let Some(register) = self.temporaries.pop() {
            let value = take(&mut slots[register]);
            self.bind_local(slots, register.to_local(), value);
        }
        self.has_temporary = false;
        Ok(())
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
            let local =
                std::mem::replace(&mut slots[old.register], Slot::new(old.value, old.owner));
            slots[old.register.to_temporary()] = Slot::new(local.value(), Depth::ALWAYS);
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
