//! The operations of the fast path, and the sequences of them that run in one dispatch.

use std::cell::Cell;

use super::dispatch::Handler;
use crate::registers::Register;

pub(super) struct Op {
    pub(super) kind: Cell<Kind>,
    /// Runs this operation, and perhaps the next one with it.
    pub(super) handler: Cell<Handler>,
    /// The destination, if there is one.
    pub(super) target: Register,
    pub(super) a: Register,
    pub(super) b: Register,
    /// A constant operand, an index into a side table, or how many bytes ahead a jump lands.
    pub(super) number: i32,
    /// An index into a side table, for an operation that also jumps.
    pub(super) table: u16,
    /// The position of the first instruction to run if this operation declines. The operations
    /// between that instruction's and this one write only to scratch registers.
    pub(super) origin: u32,
}

impl Op {
    /// Where this jump lands, if it is the operation at `index`.
    pub(super) fn landing(&self, index: usize) -> usize {
        index.wrapping_add_signed(self.number as isize / size_of::<Op>() as isize)
    }
}

/// Hands the table of operations to the macro `$then`.
///
/// Each kind names the method that runs it. Each `fused` row joins every kind on its left with every
/// kind on its right. Both parts of a pair keep their operands and origins, so a pair saves just the
/// dispatch, and a jump may still land on its second part.
macro_rules! with_operations {
    ($then:ident) => {
        $then! {
            kinds {
                Decline decline,
                Burn burn,
                MoveInt move_int,
                Move move_any,
                AddInt add_int,
                AddFloat add_float,
                AddNumber add_number,
                SubtractInt subtract_int,
                SubtractFloat subtract_float,
                MultiplyInt multiply_int,
                MultiplyFloat multiply_float,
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
                RoundToEven round_to_even,
                RoundToOdd round_to_odd,
                IsInt is_int,
                FormatInt format_int,
                FormatFloat format_float,
                IntToChar int_to_char,
                Length length,
                ByteAt byte_at,
                CharAt char_at,
                Concat concat,
                SetChar set_char,
                Type type_name,
                TypeOfValue type_of_value,
                Write write,
                Push push,
                Pop pop,
                ComputeOnStack compute_on_stack,
                CreateFrame create_frame,
                PushFrame push_frame,
                PopFrame pop_frame,
                EnterFrame enter_frame,
                LeaveFrame leave_frame,
                DefineLocal define_local,
                DefineTemporary define_temporary,
                FillSeries fill_series,
                MoveSeries move_series,
                PushSeries push_series,
                PopSeries pop_series,
                DefineSeries define_series,
                LoadElement load_element,
                StoreElement store_element,
                CheckIndex check_index,
                Jump jump,
                IfLessInt if_less_int,
                IfLessFloat if_less_float,
                UnlessLessInt unless_less_int,
                UnlessLessFloat unless_less_float,
                IfEqualInt if_equal_int,
                IfEqual if_equal,
                UnlessEqualInt unless_equal_int,
                UnlessEqual unless_equal,
                IfTopEqual if_top_equal,
                UnlessTopEqual unless_top_equal,
                Switch switch,
                Call call,
                Return ret,
            }
            fused {
                [
                    MoveInt AddInt AddNumber SubtractInt MultiplyInt FloorDivide ShiftRight
                    IfLessInt UnlessLessInt IfEqualInt UnlessEqualInt
                ] [
                    MoveInt AddInt AddNumber SubtractInt MultiplyInt FloorDivide ShiftRight
                    IfLessInt UnlessLessInt IfEqualInt UnlessEqualInt Jump
                ]
                [Move AddFloat SubtractFloat MultiplyFloat Divide] [
                    Move AddFloat SubtractFloat MultiplyFloat Divide
                    IfLessFloat UnlessLessFloat AddNumber
                ]
                [MoveInt AddInt AddNumber Push Pop] [Push Pop Call Return]
                [Push Pop] [MoveInt AddInt AddNumber]
                [EnterFrame DefineLocal] [DefineLocal MoveInt Pop]
                [DefineTemporary] [MoveInt]
                [LeaveFrame] [Return]
            }
        }
    };
}
pub(super) use with_operations;

macro_rules! define_kind {
    (kinds { $($kind:ident $_method:ident,)* } fused $_fused:tt) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind {
            $($kind,)*
        }
    };
}
with_operations!(define_kind);

impl Kind {
    /// Operations start out expecting ints. This is the kind to become after meeting anything else.
    pub(super) fn for_other_types(self) -> Option<Kind> {
        Some(match self {
            Kind::MoveInt => Kind::Move,
            Kind::AddInt => Kind::AddFloat,
            Kind::SubtractInt => Kind::SubtractFloat,
            Kind::MultiplyInt => Kind::MultiplyFloat,
            Kind::IfLessInt => Kind::IfLessFloat,
            Kind::UnlessLessInt => Kind::UnlessLessFloat,
            Kind::IfEqualInt => Kind::IfEqual,
            Kind::UnlessEqualInt => Kind::UnlessEqual,
            _ => return None,
        })
    }
}
