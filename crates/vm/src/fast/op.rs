//! The operations of the fast path, and the sequences of them that run in one dispatch.

use crate::registers::Register;

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub(super) kind: Kind,
    /// The destination, if there is one.
    pub(super) target: Register,
    pub(super) a: Register,
    pub(super) b: Register,
    /// A constant operand, or how many bytes ahead a jump lands.
    pub(super) number: i32,
    /// The position of the first instruction to run if this operation declines. The operations
    /// between that instruction's and this one write only to scratch registers.
    pub(super) origin: u32,
}

/// Hands the table of operations to the macro `$then`.
///
/// A simple operation names the method that runs it. A fused one takes the place of the first of
/// its parts and runs them all, each with its own operands and origin, so a jump may still land
/// between them. Only the last part may jump. The first sequence that matches is used.
macro_rules! with_operations {
    ($then:ident) => {
        $then! {
            simple {
                Decline decline,
                Burn burn,
                Move copy,
                Add add,
                AddNumber add_number,
                Subtract subtract,
                Multiply multiply,
                Divide divide,
                FloorDivide floor_divide,
                ShiftRight shift_right,
                Less less,
                Equal equal,
                And and,
                Or or,
                Not not,
                IntToFloat int_to_float,
                FloatToInt float_to_int,
                IntToChar int_to_char,
                Length length,
                ByteAt byte_at,
                CharAt char_at,
                Concat concat,
                SetChar set_char,
                Type type_name,
                Push push,
                Pop pop,
                CreateFrame create_frame,
                PushFrame push_frame,
                PopFrame pop_frame,
                DefineLocal define_local,
                DefineTemporary define_temporary,
                Jump jump,
                JumpIfLess jump_if_less,
                JumpUnlessLess jump_unless_less,
                JumpIfEqual jump_if_equal,
                JumpUnlessEqual jump_unless_equal,
                Call call,
                Return ret,
            }
            fused {
                EnterFrame [CreateFrame create_frame, PushFrame push_frame],
            }
        }
    };
}
pub(super) use with_operations;

macro_rules! define_kind {
    (
        simple { $($simple:ident $_method:ident,)* }
        fused { $($fused:ident [$($part:ident $_part_method:ident),*],)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind {
            $($simple,)*
            $($fused,)*
        }

        /// The fused kind for the simple operations that `ops` starts with, and how many it covers.
        pub(super) fn fuse(ops: &[Op]) -> Option<(Kind, usize)> {
            match ops {
                $([$(Op { kind: Kind::$part, .. },)* ..] => {
                    Some((Kind::$fused, [$(Kind::$part),*].len()))
                })*
                _ => None,
            }
        }
    };
}
with_operations!(define_kind);
