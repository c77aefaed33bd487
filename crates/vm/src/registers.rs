//! The register file: one slot for each constant and global, and two for each local name.
//!
//! A slot records the depth of the frame that defined it, its *owner*. It is visible when the owner
//! is at least the current depth. Constants, globals and temporary variables are owned by
//! [`Depth::ALWAYS`], so one comparison serves operands of every kind.

use std::ops::{Index, IndexMut};

use crate::value::{Tag, Value};

/// One more than the number of local frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Depth(pub(crate) u32);

impl Depth {
    pub(crate) const NEVER: Depth = Depth(0);
    pub(crate) const ALWAYS: Depth = Depth(u32::MAX);
}

/// A slot's offset in bytes. A register is used only with the program whose loading made it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(u32);

impl Register {
    const STEP: u32 = size_of::<Slot>() as u32;

    /// Adds a slot to a file, unless the file is full.
    pub(crate) fn allocate(slots: &mut Vec<Slot>, slot: Slot) -> Option<Register> {
        let offset = u32::try_from(slots.len()).ok()?.checked_mul(Register::STEP)?;
        slots.push(slot);
        Some(Register(offset))
    }

    pub(crate) fn index(self) -> usize {
        (self.0 / Register::STEP) as usize
    }

    /// The register of `TF@x`, given that of `LF@x`.
    #[inline(always)]
    pub(crate) fn to_temporary(self) -> Register {
        Register(self.0 + Register::STEP)
    }

    /// The register of `LF@x`, given that of `TF@x`.
    #[inline(always)]
    pub(crate) fn to_local(self) -> Register {
        Register(self.0 - Register::STEP)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    /// The tag above the owner, so that one comparison checks both.
    header: u64,
    bits: u64,
}

#[inline(always)]
const fn header(tag: Tag, owner: Depth) -> u64 {
    (tag.0 as u64) << 32 | owner.0 as u64
}

impl Slot {
    pub(crate) const UNDEFINED: Slot = Slot::new(Value::UNSET, Depth::NEVER);

    #[inline(always)]
    pub(crate) const fn new(value: Value, owner: Depth) -> Slot {
        Slot { header: header(value.tag, owner), bits: value.bits }
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> Value {
        Value { tag: Tag((self.header >> 32) as u32), bits: self.bits }
    }

    #[inline(always)]
    pub(crate) fn owner(&self) -> Depth {
        Depth(self.header as u32)
    }

    /// Returns the old value, which the caller must release.
    #[inline(always)]
    pub(crate) fn replace(&mut self, value: Value) -> Value {
        let old = self.value();
        self.header = header(value.tag, self.owner());
        self.bits = value.bits;
        old
    }

    /// Changes the value to another with the same tag.
    #[inline(always)]
    pub(crate) fn set_bits(&mut self, bits: u64) {
        self.bits = bits;
    }
}

/// Tells which slots are visible at some depth. It is the least header of a visible int.
#[derive(Clone, Copy)]
pub(crate) struct Scope(u64);

impl Scope {
    #[inline(always)]
    pub(crate) fn new(depth: Depth) -> Scope {
        Scope(header(Tag::INT, depth))
    }

    #[inline(always)]
    pub(crate) fn sees(self, slot: &Slot) -> bool {
        slot.owner() >= Depth(self.0 as u32)
    }

    /// Whether `slot` is visible and its value has `tag`.
    #[inline(always)]
    pub(crate) fn sees_a(self, tag: Tag, slot: &Slot) -> bool {
        match tag {
            Tag::INT => slot.header >= self.0,
            Tag::FLOAT => slot.header as i64 >= self.0 as i64 & i64::MAX,
            _ => slot.value().tag == tag && self.sees(slot),
        }
    }
}

impl Index<Register> for [Slot] {
    type Output = Slot;

    #[inline(always)]
    fn index(&self, register: Register) -> &Slot {
        debug_assert!(register.index() < self.len());
        // SAFETY: `Register::allocate` made the offset for a slot of this file, or of the file that
        // this one is a copy of, and files never shrink. The twin of a local or temporary variable's
        // register is allocated with it, and the default register is a scratch register.
        unsafe { &*self.as_ptr().byte_add(register.0 as usize) }
    }
}

impl IndexMut<Register> for [Slot] {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Slot {
        debug_assert!(register.index() < self.len());
        // SAFETY: as in `index`.
        unsafe { &mut *self.as_mut_ptr().byte_add(register.0 as usize) }
    }
}
