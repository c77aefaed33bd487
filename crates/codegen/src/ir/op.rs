//! The operations of the IR.

use ifj23_ifjcode::{Opcode, Type};

use super::{CalleeId, Label, RegionId, Space};
use crate::runtime::{Access, Failure, Helper};

/// A comparison. `Le` is the negation of `Gt` and `Ge` of `Lt`, for NaN too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    Eq,
    Ne,
    Lt,
    Ge,
    Gt,
    Le,
}

impl Test {
    pub(crate) fn negated(self) -> Test {
        match self {
            Test::Eq => Test::Ne,
            Test::Ne => Test::Eq,
            Test::Lt => Test::Ge,
            Test::Ge => Test::Lt,
            Test::Gt => Test::Le,
            Test::Le => Test::Gt,
        }
    }

    /// The same comparison, for ints in the other order.
    pub(crate) fn mirrored(self) -> Test {
        match self {
            Test::Eq | Test::Ne => self,
            Test::Lt => Test::Gt,
            Test::Ge => Test::Le,
            Test::Gt => Test::Lt,
            Test::Le => Test::Ge,
        }
    }

    /// The instruction that decides the test, and its result when the test holds.
    pub(crate) fn primitive(self) -> (Opcode, bool) {
        match self {
            Test::Eq | Test::Ne => (Opcode::Eq, self == Test::Eq),
            Test::Lt | Test::Ge => (Opcode::Lt, self == Test::Lt),
            Test::Gt | Test::Le => (Opcode::Gt, self == Test::Gt),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// The first instruction; its destinations receive the parameters.
    Enter,
    /// Stands for a removed instruction until the code is compacted.
    Nop,
    Move,
    /// The IFJcode23 instruction that computes one destination from its arguments.
    Basic(Opcode),
    Compare(Test),
    /// `[optional, fallback]`.
    Coalesce,
    /// The first byte of a string, or 0.
    Ord,
    /// `[string, index, length, fallback]`: `GETCHAR` or `STRI2INT` if the index is in range.
    /// The length is nil if the index is known to be less.
    ByteOr {
        opcode: Opcode,
        may_be_negative: bool,
    },
    Helper(Helper),
    Read(Type),
    Write,
    Access(Access, Space),
    /// `[address]` of one of the region's banks.
    TakeBank(RegionId),
    /// `[address]`, which is nil if none was taken.
    GiveBackBank(RegionId),
    Push,
    Pop,
    Call(CalleeId),
    /// Ends the program with the failure unless the test holds.
    Check(Test, Failure),
    /// The test is known to hold here. Loop inversion leaves this for propagation, which removes it.
    Assume(Test),
    Label(Label),
    Jump(Label),
    /// Jumps if the test holds.
    Branch(Test, Label),
    Return,
}

impl Op {
    pub(crate) fn target(self) -> Option<Label> {
        match self {
            Op::Jump(label) | Op::Branch(_, label) => Some(label),
            _ => None,
        }
    }

    /// Whether control never reaches the next instruction from this one.
    pub(crate) fn diverts(self) -> bool {
        matches!(self, Op::Jump(_) | Op::Return)
    }

    pub(crate) fn is_control(self) -> bool {
        matches!(self, Op::Label(_) | Op::Jump(_) | Op::Branch(..) | Op::Return)
    }

    /// Whether it may change a cell that is not among its destinations.
    pub(crate) fn writes_memory(self) -> bool {
        match self {
            Op::Access(access, _) => access.writes(),
            _ => matches!(self, Op::Call(_) | Op::TakeBank(_) | Op::GiveBackBank(_)),
        }
    }

    /// Whether the destination depends on the arguments alone. The operation may still fail.
    pub(crate) fn is_computation(self) -> bool {
        use Op::*;
        matches!(self, Move | Basic(_) | Compare(_) | Coalesce | Ord | ByteOr { .. } | Helper(_))
    }
}
