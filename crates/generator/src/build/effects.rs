//! CLASSIC's expressions with side effects: `++`, `--`, assignments and the comma operator.

use ifj23_syntax::Extension;

use super::{Builder, scope::Role};
use crate::ast::{BinaryOp, Expr, Fixity, Scalar, Stmt, Type};

impl Builder {
    /// Makes one variable the favourite of `build`, as in `x + x++` or `f(a, a[0] = 1)`. The order
    /// of evaluation only shows where a change meets a read of the same variable.
    pub(super) fn with_favourite(&mut self, build: impl FnOnce(&mut Builder)) {
        let outer = self.favourite.take();
        if self.chance_with(Extension::Classic, 60) {
            self.favourite = self.variable(|it| it.role == Role::Mutable).map(|it| it.var);
        }
        build(self);
        self.favourite = outer;
    }

    /// An exact expression that changes a variable.
    pub(super) fn effect(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        self.needs(Extension::Classic)?;
        if self.chance(20) {
            let first = self.ignored_value(depth)?;
            let second = if self.chance(25) { self.ignored_value(0) } else { None };
            let last = self.operand(ty, depth);
            return Some(Expr::Comma([first].into_iter().chain(second).chain([last]).collect()));
        }
        let target = self.place(ty, true, depth)?;
        if matches!(ty, Type::Plain(Scalar::Int | Scalar::UInt | Scalar::Double)) && self.chance(55)
        {
            let op = self.pick(&[BinaryOp::Add, BinaryOp::Sub]);
            return Some(self.increment_of(target, op));
        }
        let (op, value) = match *ty {
            Type::Plain(scalar) if scalar != Scalar::Bool && self.chance(50) => {
                let (op, operand) = self.operator_and_operand(scalar, depth);
                (Some(op), operand)
            }
            _ => {
                let value = self.fitting(ty, depth);
                (None, self.as_operand(value, ty))
            }
        };
        Some(Expr::Assign { target: Box::new(target), op, value: Box::new(value) })
    }

    pub(super) fn increment_of(&mut self, target: Expr, op: BinaryOp) -> Expr {
        let fixity = self.pick(&[Fixity::Prefix, Fixity::Postfix]);
        Expr::Increment { target: Box::new(target), op, fixity }
    }

    /// What may stand before a comma: an effect, or a call with or without a result.
    fn ignored_value(&mut self, depth: u32) -> Option<Expr> {
        if self.chance_with(Extension::FunExp, 25)
            && let Some(signature) = self.function_without_context()
        {
            return Some(Expr::Call(self.call(&signature, 0)));
        }
        let ty = self.assignable_type()?;
        self.effect(&ty, depth.saturating_sub(1))
    }

    pub(super) fn effect_stmt(&mut self) -> Option<()> {
        let (ty, depth) = (self.assignable_type()?, self.depth().min(2));
        let effect = self.effect(&ty, depth)?;
        // A `(` at the start of a line would call a name that ends the line before.
        let is_safe = matches!(self.block.last(), Some(Stmt::Write(_) | Stmt::If { .. }));
        (is_safe || !matches!(effect, Expr::Comma(_))).then_some(())?;
        self.emit(Stmt::Effect(effect));
        Some(())
    }
}
