//! The operations of the fast path, and the sequences of them that run in one dispatch.

use std::cell::Cell;

use super::dispatch::Handler;
use crate::{registers::Register, value::Tag};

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
    pub(super) form: Cell<Form>,
    /// The position of the first instruction to run if this operation declines. The operations
    /// between that instruction's and this one write only to scratch registers.
    pub(super) origin: u32,
}

/// How an operation is first tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Quick,
    /// The operation before this one is the only way here, and writes one of its operands.
    Chained,
    /// It has met a long string, or is a loop, so its quick form would only decline.
    Full,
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
                AddToLast add_to_last,
                SubtractFromLast subtract_from_last,
                SubtractLast subtract_last,
                MultiplyLast multiply_last,
                DivideLast divide_last,
                DivideByLast divide_by_last,
                FloorDivide floor_divide,
                RoundDown round_down,
                Mask mask,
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
                AppendBytes append_bytes,
                PrependDigits prepend_digits,
                Type type_name,
                TypeOfValue type_of_value,
                Write write,
                Push push,
                PushTwo push_two,
                PushThree push_three,
                Pop pop,
                PopTwo pop_two,
                PopThree pop_three,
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
                    RoundDown Mask IfLessInt UnlessLessInt IfEqualInt UnlessEqualInt CheckIndex
                ] [
                    MoveInt AddInt AddNumber SubtractInt MultiplyInt FloorDivide ShiftRight
                    RoundDown Mask IfLessInt UnlessLessInt IfEqualInt UnlessEqualInt CheckIndex Jump
                ]
                [
                    Move AddFloat SubtractFloat MultiplyFloat Divide
                    AddToLast SubtractFromLast SubtractLast MultiplyLast DivideLast DivideByLast
                ] [
                    Move AddFloat SubtractFloat MultiplyFloat Divide
                    AddToLast SubtractFromLast SubtractLast MultiplyLast DivideLast DivideByLast
                    IfLessFloat UnlessLessFloat AddNumber
                ]
                [MoveInt Move AddInt AddNumber CheckIndex] [LoadElement StoreElement]
                [LoadElement StoreElement] [
                    MoveInt Move AddInt AddNumber SubtractInt AddFloat MultiplyFloat IfEqual IfEqualInt
                    UnlessEqualInt IfLessInt UnlessLessInt IfLessFloat UnlessLessFloat
                ]
                [Move] [MoveInt AddInt IfLessInt UnlessLessInt]
                [MoveInt AddInt AddNumber] [Move AddFloat SubtractFloat MultiplyFloat]
                [MoveInt AddInt AddNumber Push PushTwo PushThree Pop PopTwo PopThree] [
                    Push PushTwo PushThree Pop PopTwo PopThree Call Return
                ]
                [IfLessInt UnlessLessInt IfEqualInt UnlessEqualInt] [Push PushTwo PushThree Return]
                [Push PushTwo PushThree Pop PopTwo PopThree] [MoveInt AddInt AddNumber]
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
    /// Whether a quick form that has declined operands with these tags is likely to do so again.
    pub(super) fn outgrows_quick_form(self, tags: [Tag; 2], target: Tag) -> bool {
        use Kind::*;
        match self {
            Decline => false,
            Concat | AppendBytes | PrependDigits => true,
            FillSeries | MoveSeries | PushSeries | PopSeries | DefineSeries => true,
            Move if target == Tag::LONG => true,
            _ => tags.contains(&Tag::LONG),
        }
    }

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
