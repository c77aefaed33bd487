//! What the operators compute.

use std::cmp::Ordering;

use super::{Eval, Failure, Stop, require};
use crate::{
    ast::{BinaryOp, UnaryOp},
    value::Value,
};

/// Joining a string to itself in a loop doubles it each round.
const MAX_STRING_LENGTH: usize = 200;

pub(super) fn unary(op: UnaryOp, operand: Value) -> Value {
    match (op, operand) {
        (UnaryOp::Plus, operand) => operand,
        (UnaryOp::Not, operand) => Value::Bool(!operand.bool()),
        (UnaryOp::Complement, Value::UInt(value)) => Value::UInt(!value),
        (UnaryOp::Complement, operand) => Value::Int(!operand.int()),
        (UnaryOp::Minus, Value::Double(value)) => Value::Double(-value),
        (UnaryOp::Minus, operand) => Value::Int(operand.int().wrapping_neg()),
    }
}

/// An operator that evaluates both of its operands.
pub(super) fn binary(left: &Value, op: BinaryOp, right: &Value) -> Eval<Value> {
    Ok(match (op, left) {
        (BinaryOp::Eq, _) => Value::Bool(left == right),
        (BinaryOp::Ne, _) => Value::Bool(left != right),
        (BinaryOp::Lt, _) => Value::Bool(order(left, right)?.is_lt()),
        (BinaryOp::Le, _) => Value::Bool(order(left, right)?.is_le()),
        (BinaryOp::Gt, _) => Value::Bool(order(left, right)?.is_gt()),
        (BinaryOp::Ge, _) => Value::Bool(order(left, right)?.is_ge()),
        (_, Value::Int(left)) => Value::Int(integer(*left, op, right.int())?),
        (_, Value::UInt(left)) => Value::UInt(unsigned(*left, op, right)?),
        (_, Value::Double(left)) => Value::Double(floating(*left, op, right.double())?),
        _ => string(&[left.bytes(), right.bytes()].concat())?,
    })
}

pub(super) fn string(bytes: &[u8]) -> Eval<Value> {
    require(bytes.len() <= MAX_STRING_LENGTH)?;
    Ok(Value::String(bytes.into()))
}

fn order(left: &Value, right: &Value) -> Eval<Ordering> {
    match left {
        Value::Int(left) => Ok(left.cmp(&right.int())),
        Value::UInt(left) => Ok(left.cmp(&right.uint())),
        Value::Double(left) => left.partial_cmp(&right.double()).ok_or(Stop::Unsuitable),
        _ => Ok(left.bytes().cmp(right.bytes())),
    }
}

fn integer(left: i64, op: BinaryOp, right: i64) -> Eval<i64> {
    Ok(match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Sub => left.wrapping_sub(right),
        BinaryOp::Mul => left.wrapping_mul(right),
        BinaryOp::Div => floor_divide(left, right)?,
        BinaryOp::Rem => left.wrapping_sub(floor_divide(left, right)?.wrapping_mul(right)),
        BinaryOp::Shl => shift_left(left, right),
        BinaryOp::Shr => shift_left(left, right.saturating_neg()),
        BinaryOp::BitAnd => left & right,
        BinaryOp::BitOr => left | right,
        BinaryOp::BitXor => left ^ right,
        _ => unreachable!("the generator applied {op:?} to Ints"),
    })
}

fn unsigned(left: u64, op: BinaryOp, right: &Value) -> Eval<u64> {
    let shift_left = |count: i64| match count {
        0..64 => left << count,
        -63..0 => left >> -count,
        _ => 0,
    };
    let result = match op {
        BinaryOp::Div => left.checked_div(right.uint()),
        BinaryOp::Rem => left.checked_rem(right.uint()),
        BinaryOp::Shl => Some(shift_left(right.int())),
        BinaryOp::Shr => Some(shift_left(right.int().saturating_neg())),
        // The others give the same bits with and without a sign.
        _ => Some(integer(left.cast_signed(), op, right.uint().cast_signed())?.cast_unsigned()),
    };
    result.ok_or(Stop::Failed(Failure::BadOperand))
}

fn floor_divide(left: i64, right: i64) -> Eval<i64> {
    if right == 0 {
        return Err(Stop::Failed(Failure::BadOperand));
    }
    // The smallest Int divided by -1 crashes `ic23int`.
    let truncated = left.checked_div(right).ok_or(Stop::Unsuitable)?;
    Ok(truncated - i64::from(left % right != 0 && (left < 0) != (right < 0)))
}

fn shift_left(value: i64, count: i64) -> i64 {
    match count {
        64.. => 0,
        0..64 => value << count,
        _ => value >> count.unsigned_abs().min(63),
    }
}

fn floating(left: f64, op: BinaryOp, right: f64) -> Eval<f64> {
    let result = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::Div if right == 0.0 => return Err(Stop::Failed(Failure::BadOperand)),
        BinaryOp::Div => left / right,
        _ => unreachable!("the generator applied {op:?} to Doubles"),
    };
    // The sign that a NaN prints with depends on the processor.
    require(!result.is_nan())?;
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_down_and_the_remainder_matches() {
        for (left, right, quotient, remainder) in
            [(7, 2, 3, 1), (-7, 2, -4, 1), (7, -2, -4, -1), (-7, -2, 3, -1), (-6, 2, -3, 0)]
        {
            assert_eq!(integer(left, BinaryOp::Div, right), Ok(quotient));
            assert_eq!(integer(left, BinaryOp::Rem, right), Ok(remainder));
        }
        assert_eq!(integer(1, BinaryOp::Rem, 0), Err(Stop::Failed(Failure::BadOperand)));
    }

    #[test]
    fn shifts_take_any_count() {
        for (value, count, left, right) in
            [(-8, 1, -16, -4), (-8, -1, -4, -16), (-8, 64, 0, -1), (8, i64::MIN, 0, 0)]
        {
            assert_eq!(integer(value, BinaryOp::Shl, count), Ok(left));
            assert_eq!(integer(value, BinaryOp::Shr, count), Ok(right));
        }
    }
}
