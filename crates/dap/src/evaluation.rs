//! Computes the value of an expression in a stopped program.

use std::mem::discriminant;

use ifj23_semantics::{Const, body::BinaryOp};

use crate::{
    debuggee::Debuggee, expression::Expression, machine::Machine, protocol::Result, value::Value,
};

/// Where names are looked up: in the call at `depth`.
pub(crate) struct Scope<'s, 'm, 'a> {
    pub(crate) debuggee: &'a dyn Debuggee,
    pub(crate) machine: &'s Machine<'m>,
    pub(crate) depth: usize,
}

impl<'a> Scope<'_, '_, 'a> {
    pub(crate) fn evaluate(&self, expression: &Expression) -> Result<Value<'a>> {
        let value = match expression {
            Expression::Variable(name) => {
                let value = self.debuggee.variable(self.machine, self.depth, name);
                return value.ok_or_else(|| format!("there is no variable `{name}` here"));
            }
            Expression::Element(operands) => return self.element(&operands[0], &operands[1]),
            Expression::Field(base, name) => return self.field(base, name),
            Expression::Conditional(condition, values) => {
                return self.evaluate(&values[usize::from(!self.holds(condition)?)]);
            }
            Expression::Constant(value) => value.clone(),
            Expression::Unwrap(operand) => match self.scalar(operand)? {
                Const::Nil => return Err("`!` is applied to nil".to_owned()),
                value => value,
            },
            Expression::Unary(op, operand) => {
                let operand = self.scalar(operand)?;
                let value = operand.unary(*op);
                value
                    .ok_or_else(|| format!("`{op}` cannot take {}", show(operand, self.machine)))?
            }
            Expression::Binary(op, operands) => self.binary(*op, &operands[0], &operands[1])?,
        };
        Ok(computed(value))
    }

    pub(crate) fn holds(&self, condition: &Expression) -> Result<bool> {
        match self.scalar(condition)? {
            Const::Bool(holds) => Ok(holds),
            other => Err(format!("it is {}, not true or false", show(other, self.machine))),
        }
    }

    fn scalar(&self, expression: &Expression) -> Result<Const> {
        match self.evaluate(expression)? {
            Value::Scalar { value, .. } => {
                value.ok_or_else(|| "a variable has no value yet".to_owned())
            }
            Value::Aggregate(_) => Err("a whole array or structure cannot be used here".to_owned()),
        }
    }

    fn binary(&self, op: BinaryOp, lhs: &Expression, rhs: &Expression) -> Result<Const> {
        let lhs = match (op, self.scalar(lhs)?) {
            (BinaryOp::And, it @ Const::Bool(false)) | (BinaryOp::Or, it @ Const::Bool(true)) => {
                return Ok(it);
            }
            (BinaryOp::Coalesce, Const::Nil) => return self.scalar(rhs),
            (BinaryOp::Coalesce, value) => return Ok(value),
            (_, value) => value,
        };
        let rhs = self.scalar(rhs)?;
        let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr);
        let (lhs, rhs) = if is_shift { (lhs, rhs) } else { widen(lhs, rhs) };
        let has_nil = lhs == Const::Nil || rhs == Const::Nil;
        let fits = match op {
            BinaryOp::Eq | BinaryOp::Ne if has_nil => true,
            _ if is_shift => matches!(rhs, Const::Int(_)),
            BinaryOp::And | BinaryOp::Or => {
                matches!((&lhs, &rhs), (Const::Bool(_), Const::Bool(_)))
            }
            _ => discriminant(&lhs) == discriminant(&rhs) && !has_nil,
        };
        lhs.binary(op, &rhs).filter(|_| fits).ok_or_else(|| {
            format!(
                "`{op}` cannot take {} and {}",
                show(lhs, self.machine),
                show(rhs, self.machine)
            )
        })
    }

    fn element(&self, array: &Expression, index: &Expression) -> Result<Value<'a>> {
        let array = match self.evaluate(array)? {
            Value::Aggregate(array) if array.is_array() => array,
            _ => return Err("only an array has elements".to_owned()),
        };
        match self.scalar(index)? {
            Const::Int(index) if (0..array.len() as i64).contains(&index) => {
                Ok(array.part(self.machine, index as usize))
            }
            other => {
                let (index, last) = (show(other, self.machine), array.len() as i64 - 1);
                Err(format!("the index {index} is outside 0 to {last}"))
            }
        }
    }

    fn field(&self, base: &Expression, name: &str) -> Result<Value<'a>> {
        let field = match self.evaluate(base)? {
            Value::Aggregate(array) if array.is_array() => {
                (name == "count").then(|| computed(Const::Int(array.len() as i64)))
            }
            Value::Aggregate(structure) => {
                let index = (0..structure.len()).find(|&it| structure.part_name(it) == name);
                index.map(|it| structure.part(self.machine, it))
            }
            Value::Scalar { .. } => None,
        };
        field.ok_or_else(|| format!("there is no field `{name}`"))
    }
}

/// An Int beside another kind of number becomes that kind, as a literal does.
fn widen(a: Const, b: Const) -> (Const, Const) {
    let like = |value: &Const, other: &Const| match (value, other) {
        (&Const::Int(value), Const::Double(_)) => Const::Double(value as f64),
        (&Const::Int(value @ 0..), Const::UInt(_)) => Const::UInt(value.cast_unsigned()),
        _ => value.clone(),
    };
    (like(&a, &b), like(&b, &a))
}

fn computed<'a>(value: Const) -> Value<'a> {
    Value::Scalar { value: Some(value), ty: None }
}

fn show(value: Const, machine: &Machine<'_>) -> String {
    computed(value).text(machine)
}
