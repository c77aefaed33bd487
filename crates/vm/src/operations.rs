//! What the computing instructions compute. Only a [`Format`] can give a long string.

use ifj23_ifjcode::Opcode;

use crate::{
    fault::Fault,
    format::Format,
    strings::Strings,
    value::{Tag, Value},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    IntToFloat,
    FloatToInt,
    RoundToEven,
    RoundToOdd,
    IntToChar,
    Length,
    IsInt,
    /// Of a value. `TYPE` also takes a variable that has none.
    TypeName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Less,
    Greater,
    Equal,
    And,
    Or,
    ByteAt,
    CharAt,
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Unary(Unary),
    Binary(Binary),
    Format(Format),
}

impl Operation {
    /// What `opcode` computes, be it on operands or on the data stack.
    pub(crate) fn of(opcode: Opcode) -> Option<Operation> {
        Some(match opcode {
            Opcode::Not | Opcode::NotS => Operation::Unary(Unary::Not),
            Opcode::Int2Float | Opcode::Int2FloatS => Operation::Unary(Unary::IntToFloat),
            Opcode::Float2Int | Opcode::Float2IntS => Operation::Unary(Unary::FloatToInt),
            Opcode::Int2Char | Opcode::Int2CharS => Operation::Unary(Unary::IntToChar),
            Opcode::Float2R2EInt | Opcode::Float2R2EIntS => Operation::Unary(Unary::RoundToEven),
            Opcode::Float2R2OInt | Opcode::Float2R2OIntS => Operation::Unary(Unary::RoundToOdd),
            Opcode::IsInt | Opcode::IsIntS => Operation::Unary(Unary::IsInt),
            Opcode::TypeS => Operation::Unary(Unary::TypeName),
            Opcode::Int2Str | Opcode::Int2StrS => Operation::Format(Format::Int),
            Opcode::Float2Str | Opcode::Float2StrS => Operation::Format(Format::Float),
            Opcode::StrLen => Operation::Unary(Unary::Length),
            Opcode::Add | Opcode::AddS => Operation::Binary(Binary::Add),
            Opcode::Sub | Opcode::SubS => Operation::Binary(Binary::Subtract),
            Opcode::Mul | Opcode::MulS => Operation::Binary(Binary::Multiply),
            Opcode::Div | Opcode::DivS => Operation::Binary(Binary::Divide),
            Opcode::IDiv | Opcode::IDivS => Operation::Binary(Binary::FloorDivide),
            Opcode::Lt | Opcode::LtS => Operation::Binary(Binary::Less),
            Opcode::Gt | Opcode::GtS => Operation::Binary(Binary::Greater),
            Opcode::Eq | Opcode::EqS => Operation::Binary(Binary::Equal),
            Opcode::And | Opcode::AndS => Operation::Binary(Binary::And),
            Opcode::Or | Opcode::OrS => Operation::Binary(Binary::Or),
            Opcode::Stri2Int | Opcode::Stri2IntS => Operation::Binary(Binary::ByteAt),
            Opcode::GetChar => Operation::Binary(Binary::CharAt),
            _ => return None,
        })
    }
}

impl Unary {
    #[inline(always)]
    pub(crate) fn apply(self, value: Value) -> Result<Value, Fault> {
        Ok(match (self, value.tag) {
            (Unary::Not, Tag::BOOL) => Value::bool(!value.as_bool()),
            (Unary::IntToFloat, Tag::INT) => Value::float(value.as_int() as f64),
            (Unary::FloatToInt, Tag::FLOAT) => Value::int(truncate(value.as_float())),
            (Unary::RoundToEven, Tag::FLOAT) => Value::int(round(value.as_float(), 0)),
            (Unary::RoundToOdd, Tag::FLOAT) => Value::int(round(value.as_float(), 1)),
            (Unary::IsInt, Tag::INT) => Value::bool(true),
            (Unary::IsInt, Tag::FLOAT) => Value::bool(value.as_float().trunc() == value.as_float()),
            (Unary::TypeName, tag) if tag != Tag::UNSET => Value::short(tag.type_name().as_bytes()),
            (Unary::IntToChar, Tag::INT) => {
                let code = value.as_int();
                Value::short(&[u8::try_from(code).map_err(|_| Fault::BadCharacterCode(code))?])
            }
            (Unary::Length, Tag::SHORT | Tag::LONG) => Value::int(value.len() as i64),
            _ => return Err(Fault::WrongType(value.tag)),
        })
    }
}

/// Out of range gives the smallest int, as on the x86-64 processors of the reference interpreter.
#[inline(always)]
fn truncate(value: f64) -> i64 {
    if value < -(i64::MIN as f64) { value as i64 } else { i64::MIN }
}

/// Rounds to the nearest int, and a half to the neighbour with `parity`.
///
/// Two flaws of the reference interpreter are kept: it takes every number beyond 32 bits for even,
/// and its sum with a half may itself be rounded.
#[inline(never)]
fn round(value: f64, parity: i32) -> i64 {
    let (magnitude, whole) = (value.abs(), value.abs().floor());
    let whole_parity = i32::try_from(whole as i64).map_or(0, |it| it % 2);
    let stays = magnitude - whole == 0.5 && whole_parity == parity;
    truncate(if stays { whole } else { (magnitude + 0.5).floor() }.copysign(value))
}

impl Binary {
    #[inline(always)]
    pub(crate) fn apply(self, a: Value, b: Value, strings: &Strings) -> Result<Value, Fault> {
        match (a.tag, b.tag) {
            (Tag::INT, Tag::INT) => self.on_ints(a.as_int(), b.as_int()),
            (Tag::FLOAT, Tag::FLOAT) => self.on_floats(a.as_float(), b.as_float()),
            _ => self.on_others(a, b, strings),
        }
    }

    #[inline(always)]
    pub(crate) fn on_ints(self, a: i64, b: i64) -> Result<Value, Fault> {
        Ok(match self {
            Binary::Add => Value::int(a.wrapping_add(b)),
            Binary::Subtract => Value::int(a.wrapping_sub(b)),
            Binary::Multiply => Value::int(a.wrapping_mul(b)),
            Binary::FloorDivide if b == 0 => return Err(Fault::DivisionByZero),
            Binary::FloorDivide => Value::int(floor_divide(a, b)),
            Binary::Less => Value::bool(a < b),
            Binary::Greater => Value::bool(a > b),
            Binary::Equal => Value::bool(a == b),
            _ => return Err(Fault::WrongTypes(Tag::INT, Tag::INT)),
        })
    }

    #[inline(always)]
    pub(crate) fn on_floats(self, a: f64, b: f64) -> Result<Value, Fault> {
        Ok(match self {
            Binary::Add => Value::float(a + b),
            Binary::Subtract => Value::float(a - b),
            Binary::Multiply => Value::float(a * b),
            Binary::Divide if b == 0.0 => return Err(Fault::DivisionByZero),
            Binary::Divide => Value::float(a / b),
            Binary::Less => Value::bool(a < b),
            Binary::Greater => Value::bool(a > b),
            Binary::Equal => Value::bool(a == b),
            _ => return Err(Fault::WrongTypes(Tag::FLOAT, Tag::FLOAT)),
        })
    }

    /// For operands that are not two ints or two floats, and not unset.
    #[inline(always)]
    pub(crate) fn on_others(self, a: Value, b: Value, strings: &Strings) -> Result<Value, Fault> {
        let bools = a.tag == Tag::BOOL && b.tag == Tag::BOOL;
        let texts = a.tag.is_string() && b.tag.is_string();
        let indexing = a.tag.is_string() && b.tag == Tag::INT;
        let byte = || {
            strings.byte(a, b.as_int()).ok_or(Fault::BadIndex { index: b.as_int(), len: a.len() })
        };
        Ok(match self {
            Binary::Equal if a.tag == b.tag => match a.tag {
                Tag::LONG => Value::bool(strings.are_equal(a, b)),
                _ => Value::bool(a.bits == b.bits),
            },
            Binary::Equal if a.tag == Tag::NIL || b.tag == Tag::NIL || texts => Value::bool(false),
            Binary::Less if bools => Value::bool(a.bits < b.bits),
            Binary::Less if texts => Value::bool(strings.compare(a, b).is_lt()),
            Binary::Greater if bools => Value::bool(a.bits > b.bits),
            Binary::Greater if texts => Value::bool(strings.compare(a, b).is_gt()),
            Binary::And if bools => Value::bool(a.as_bool() & b.as_bool()),
            Binary::Or if bools => Value::bool(a.as_bool() | b.as_bool()),
            Binary::ByteAt if indexing => Value::int(byte()?.into()),
            Binary::CharAt if indexing => Value::short(&[byte()?]),
            _ => return Err(Fault::WrongTypes(a.tag, b.tag)),
        })
    }
}

#[inline(always)]
fn floor_divide(a: i64, b: i64) -> i64 {
    if a | b >= 0 {
        return (a as u64 / b as u64) as i64;
    }
    std::hint::cold_path();
    let rounded_up = a.wrapping_rem(b) != 0 && (a < 0) != (b < 0);
    a.wrapping_div(b) - i64::from(rounded_up)
}
