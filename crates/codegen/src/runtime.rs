//! The run-time helpers: subroutines in IFJcode23 for what it has no instruction for.
//!
//! A helper takes its arguments in the [`HELPER_REGISTERS`] and returns its result in the first. It
//! changes those, the scratch variable and variables of its own, and nothing else. The linker moves
//! its `DEFVAR` lines to the start of the program.

mod memory;

use ifj23_ifjcode::Name;

pub(crate) use self::memory::{
    Access, Accesses, EVICTED, GIVE_BACK, Memory, MemoryUse, Placed, Routine, Row, TAKE,
};

pub(crate) const HELPER_REGISTERS: [&str; 4] = ["%a", "%b", "%c", "%d"];
pub(crate) const SCRATCH: &str = "%t";

/// The name of a general register.
pub(crate) fn register(index: u32) -> impl Name {
    ('%', index)
}

/// A reason to end the program that no instruction checks by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Failure {
    NilUnwrapped,
    IndexOutOfRange,
    ZeroStep,
    NegativeExponent,
}

impl Failure {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Failure::NilUnwrapped => "`!` unwrapped nil",
            Failure::IndexOutOfRange => "the index is out of range",
            Failure::ZeroStep => "the step of `stride` is zero",
            Failure::NegativeExponent => "the exponent of an Int power is negative",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Helper {
    /// `[string, start, end, length]`.
    Substring,
    IntToString,
    DoubleToString,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    /// The exponent must not be negative.
    IntPower,
    FloatPower,
    /// Never returns.
    Fail(Failure),
}

macro_rules! helpers {
    ($($variant:ident $(($failure:ident))? $name:literal)*) => {
        impl Helper {
            const ALL: &[Helper] = &[$(Helper::$variant $((Failure::$failure))?),*];

            pub(crate) fn label(self) -> &'static str {
                match self {
                    $(Helper::$variant $((Failure::$failure))? => concat!("%", $name)),*
                }
            }

            pub(crate) fn source(self) -> &'static str {
                match self {
                    $(Helper::$variant $((Failure::$failure))? => {
                        include_str!(concat!("runtime/", $name, ".code"))
                    })*
                }
            }
        }
    };
}

helpers! {
    Substring "substring"
    IntToString "int_to_string"
    DoubleToString "double_to_string"
    BitAnd "bit_and"
    ShiftLeft "shift_left"
    ShiftRight "shift_right"
    IntPower "int_power"
    FloatPower "float_power"
    Fail(NilUnwrapped) "nil_unwrapped"
    Fail(IndexOutOfRange) "index_out_of_range"
    Fail(ZeroStep) "zero_step"
    Fail(NegativeExponent) "negative_exponent"
}

impl Helper {
    fn dependency(self) -> Option<Helper> {
        match self {
            Helper::DoubleToString => Some(Helper::IntToString),
            Helper::ShiftRight => Some(Helper::ShiftLeft),
            _ => None,
        }
    }

    fn bit(self) -> u16 {
        Helper::ALL.iter().position(|&it| it == self).map_or(0, |index| 1 << index)
    }
}

/// A set of helpers, with those that they call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Helpers(u16);

impl Helpers {
    pub(crate) fn insert(&mut self, helper: Helper) {
        self.0 |= helper.bit() | helper.dependency().map_or(0, Helper::bit);
    }

    pub(crate) fn extend(&mut self, other: Helpers) {
        self.0 |= other.0;
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Helper> {
        Helper::ALL.iter().copied().filter(move |it| self.0 & it.bit() != 0)
    }
}
