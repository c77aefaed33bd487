//! Evaluates expressions and calls, left to right.

use std::rc::Rc;

use super::{
    Address, Eval, Failure, Flow, Machine, Stop, checked_before, operators, portable, require,
};
use crate::{
    ast::{BinaryOp, Call, Callee, Expr, Fixity, Passing, Piece},
    value::{self, Value},
};

/// Keeps the evaluator's own stack small.
const MAX_CALL_DEPTH: u32 = 16;

impl Machine {
    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Eval<Vec<Value>> {
        exprs.iter().map(|it| self.expr(it)).collect()
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Eval<Value> {
        let result = self.value_of(expr);
        require(!self.portable || portable::is_settled(&result))?;
        result
    }

    fn value_of(&mut self, expr: &Expr) -> Eval<Value> {
        match expr {
            Expr::Literal { value, .. } => Ok(value.clone()),
            Expr::Text { pieces, .. } => self.text(pieces),
            Expr::Var(var) => Ok(self.slots[var.slot].clone()),
            // An element of a variable is read after its index, which may change it.
            Expr::Index(..) if expr.root().is_some() => self.address(expr).map(|it| self.load(&it)),
            Expr::Index(array, index) => self.element(array, index),
            Expr::Field(base, index, _) => Ok(self.expr(base)?.parts()[*index].clone()),
            Expr::Count(array) => Ok(Value::Int(self.expr(array)?.parts().len() as i64)),
            Expr::Unwrap(optional) => match self.expr(optional)? {
                Value::Nil => Err(Stop::Failed(Failure::UnwrappedNil)),
                value => Ok(value),
            },
            Expr::Group(inner) => self.expr(inner),
            Expr::Unary(op, operand) => Ok(operators::unary(*op, self.expr(operand)?)),
            Expr::Binary(left, op, right) => self.binary(left, *op, right),
            Expr::Choice { condition, then, otherwise } => {
                let taken = if self.expr(condition)?.bool() { then } else { otherwise };
                self.expr(taken)
            }
            Expr::Call(call) => self.call(call),
            Expr::Array(elements) => Ok(Value::Parts(Rc::new(self.exprs(elements)?))),
            Expr::Repeating(count, it) => Ok(Value::Parts(Rc::new(vec![self.expr(it)?; *count]))),
            Expr::Assign { target, op, value } => self.assign(target, *op, value),
            Expr::Increment { target, op, fixity } => self.increment(target, *op, *fixity),
            Expr::Comma(exprs) => exprs.iter().try_fold(Value::Nil, |_, it| self.expr(it)),
        }
    }

    fn increment(&mut self, target: &Expr, op: BinaryOp, fixity: Fixity) -> Eval<Value> {
        let address = self.address(target)?;
        let old = self.load(&address);
        let one = match old {
            Value::Double(_) => Value::Double(1.0),
            Value::UInt(_) => Value::UInt(1),
            _ => Value::Int(1),
        };
        let new = operators::binary(&old, op, &one)?;
        self.store(&address, new.clone());
        Ok(if fixity == Fixity::Prefix { new } else { old })
    }

    fn binary(&mut self, left: &Expr, op: BinaryOp, right: &Expr) -> Eval<Value> {
        match (self.expr(left)?, op) {
            (Value::Nil, BinaryOp::Coalesce)
            | (Value::Bool(true), BinaryOp::And)
            | (Value::Bool(false), BinaryOp::Or) => self.expr(right),
            // The assignment does not say whether the right side runs. It has no effects there.
            (left, BinaryOp::Coalesce) if self.portable => {
                self.expr(right).and(Ok(left)).or(Err(Stop::Unsuitable))
            }
            (left, BinaryOp::Coalesce | BinaryOp::And | BinaryOp::Or) => Ok(left),
            (left, _) => {
                let right = self.expr(right)?;
                require(!self.portable || !portable::depends_on_rounding(&left, op, &right))?;
                operators::binary(&left, op, &right)
            }
        }
    }

    fn text(&mut self, pieces: &[Piece]) -> Eval<Value> {
        let mut text = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Bytes { bytes, .. } => text.extend_from_slice(bytes),
                Piece::Interpolated(expr) => match self.expr(expr)? {
                    Value::Double(it) => {
                        text.extend(value::decimal(it).ok_or(Stop::Unsuitable)?.bytes());
                    }
                    other => other.write(&mut text),
                },
            }
        }
        operators::string(&text)
    }

    fn element(&mut self, array: &Expr, index: &Expr) -> Eval<Value> {
        let elements = checked_before(self.expr(array), index)?;
        let index = self.expr(index)?;
        Ok(elements.parts()[position(&elements, &index)?].clone())
    }

    pub(super) fn address(&mut self, place: &Expr) -> Eval<Address> {
        let (mut address, part) = match place {
            Expr::Var(var) => return Ok(Address { slot: var.slot, path: Vec::new() }),
            Expr::Field(base, index, _) => (self.address(base)?, *index),
            Expr::Index(array, index) => {
                let address = checked_before(self.address(array), index)?;
                let part = position(&self.load(&address), &self.expr(index)?)?;
                (address, part)
            }
            _ => unreachable!("the generator assigned to {place:?}"),
        };
        address.path.push(part);
        Ok(address)
    }

    pub(super) fn call(&mut self, call: &Call) -> Eval<Value> {
        let mut args = Vec::new();
        let mut inouts = Vec::new();
        for (param, arg) in call.signature.params.iter().zip(&call.args) {
            let value = match (&param.passing, arg) {
                (Passing::InOut, Some(place)) => {
                    let address = self.address(place).or(Err(Stop::Unsuitable))?;
                    let value = self.load(&address);
                    inouts.push((args.len(), address));
                    value
                }
                (_, Some(value)) | (Passing::Defaulted(value), None) => self.expr(value)?,
                (_, None) => unreachable!("the generator left out a required argument"),
            };
            args.push(value);
        }
        // An `inout` may be copied in before or after a later argument that changes it.
        require(inouts.iter().all(|(index, address)| args[*index] == self.load(address)))?;
        let result = match call.signature.callee {
            Callee::Initialiser => return Ok(Value::Parts(Rc::new(args))),
            Callee::Builtin(builtin) => self.builtin(builtin, &args)?,
            Callee::Function(index) => self.enter(index, &mut args)?,
        };
        for (index, address) in inouts {
            self.store(&address, args[index].clone());
        }
        Ok(result)
    }

    /// Runs a function, and leaves the last values of its parameters in `args`.
    fn enter(&mut self, index: usize, args: &mut [Value]) -> Eval<Value> {
        require(self.call_depth < MAX_CALL_DEPTH)?;
        let function = self.functions[index].clone();
        let suspended = self.slots[function.slots.clone()].to_vec();
        self.swap_params(index, args);
        self.call_depth += 1;
        let flow = self.block(&function.body)?;
        self.call_depth -= 1;
        self.swap_params(index, args);
        self.slots[function.slots.clone()].clone_from_slice(&suspended);
        Ok(if let Flow::Return(value) = flow { value } else { Value::Nil })
    }

    fn swap_params(&mut self, function: usize, args: &mut [Value]) {
        for (param, arg) in self.functions[function].params.iter().zip(args) {
            if let Some(param) = param {
                std::mem::swap(&mut self.slots[param.slot], arg);
            }
        }
    }
}

fn position(array: &Value, index: &Value) -> Eval<usize> {
    let position = usize::try_from(index.int()).ok().filter(|&it| it < array.parts().len());
    position.ok_or(Stop::Failed(Failure::OutOfRange))
}
