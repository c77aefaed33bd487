//! Lowers what is left of CLASSIC: labels and `goto`, an assignment as a value, and the comma.

use ifj23_semantics::body::{BinaryOp, Expr, ExprId, Gives, StmtId};
use smallvec::smallvec;

use super::{Lowering, place::Value, shape::Shape};
use crate::ir::{Label, Operand, Origin};

impl Lowering<'_> {
    /// The label of a `Stmt::Label`.
    pub(super) fn label_of(&mut self, stmt: StmtId) -> Label {
        *self.labels.entry(stmt).or_insert_with(|| self.function.new_label())
    }

    /// Marks each variable that an expression assigns, since it can change between two operands.
    pub(super) fn survey_assignments(&mut self) {
        for expr in self.body.exprs.values() {
            if let Expr::Assign { target, .. } = *expr
                && let Expr::Local(binding) = self.body[self.body.place_root(target)]
            {
                self.volatile.insert(binding, ());
            }
        }
    }

    pub(super) fn scalar_assignment(
        &mut self,
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
        gives: Gives,
    ) -> Operand {
        let place = self.place(target);
        let Some(op) = op else {
            let new = self.scalar(value);
            self.store(place, Shape::SCALAR, smallvec![new]);
            return new;
        };
        let old = self.load(place, Shape::SCALAR)[0];
        let (operand, new) = (self.scalar(value), self.function.temporary());
        self.binary(new, op, &self.types[target], [old, operand]);
        self.store(place, Shape::SCALAR, smallvec![new]);
        if gives == Gives::OldValue { old } else { new }
    }

    pub(super) fn aggregate_assignment(&mut self, target: ExprId, value: ExprId) -> Value {
        let (place, ty) = (self.place(target), &self.types[target]);
        self.assign_place(place, ty, value);
        let shape = self.shape(ty);
        self.load(place, shape)
    }

    /// Evaluates each of `exprs` for its effects and its failures.
    pub(super) fn discard_all(&mut self, exprs: &[ExprId]) {
        for &expr in exprs {
            self.at(Origin::Expr(expr), |this| match this.body[expr] {
                Expr::Call { ref args, .. } => this.discard_call(expr, args),
                Expr::Comma { ref effects, value } => {
                    this.discard_all(effects);
                    this.discard_all(&[value]);
                }
                _ if this.types[expr].is_aggregate() => {
                    let place = this.checked_place(expr);
                    this.settle(place);
                }
                _ => _ = this.scalar(expr),
            });
        }
    }
}
