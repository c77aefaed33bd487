//! The results that the assignment leaves open, which a portable program must not depend on.

use super::{Eval, Failure, Stop};
use crate::{ast::BinaryOp, value::Value};

/// The assignment promises an Int only the range of C's `int`, and names no status for `nil!`.
pub(super) fn is_settled(result: &Eval<Value>) -> bool {
    match *result {
        Ok(Value::Int(value)) => i32::try_from(value).is_ok(),
        Ok(Value::Double(value)) => value.is_normal() || value.to_bits() == 0,
        Err(Stop::Failed(Failure::UnwrappedNil)) => false,
        _ => true,
    }
}

/// Whether rounding down and rounding toward zero give different quotients.
pub(super) fn depends_on_rounding(left: &Value, op: BinaryOp, right: &Value) -> bool {
    let (&Value::Int(left), BinaryOp::Div, &Value::Int(right)) = (left, op, right) else {
        return false;
    };
    (left < 0) != (right < 0) && left.checked_rem(right).is_some_and(|rest| rest != 0)
}
