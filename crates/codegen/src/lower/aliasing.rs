//! Decides when a program could tell an aggregate from its copy. Only then is a copy made.
//!
//! The caller vouches for what it passes by address. While the callee runs, nothing changes a plain
//! parameter, and nothing but the callee reaches an `inout` one. So a callee need not ask whether
//! two of its variables are the same.

use ifj23_semantics::{
    Name, Reach,
    body::{Arg, Condition, Expr, ExprId, Sequence, Stmt, StmtId},
};
use ifj23_syntax::ensure_stack;

use super::Lowering;

impl<'db> Lowering<'db> {
    /// Whether `expr` is a variable or a part of one, and not a value made on the spot.
    pub(super) fn is_stored(&self, expr: ExprId) -> bool {
        matches!(self.body[self.body.place_root(expr)], Expr::Local(_) | Expr::Global(_))
    }

    /// Whether two places may have a scalar in common.
    pub(super) fn may_overlap(&self, a: ExprId, b: ExprId) -> bool {
        let [a, b] = [a, b].map(|it| Vec::from_iter(self.body.place_path(it)));
        let mut steps = a.into_iter().rev().zip(b.into_iter().rev());
        steps.all(|(a, b)| match (&self.body[a], &self.body[b]) {
            (Expr::Field { name: a, .. }, Expr::Field { name: b, .. }) => a == b,
            (&Expr::Index { index: a, .. }, &Expr::Index { index: b, .. }) => {
                !matches!((&self.body[a], &self.body[b]), (Expr::Int(a), Expr::Int(b)) if a != b)
            }
            (a, b) => a == b,
        })
    }

    /// What the callee of `call`, with all that it calls, does to `place` as a global.
    pub(super) fn reach(&self, call: ExprId, args: &[Arg], place: ExprId) -> Reach {
        match (self.global_name(place), self.types.call(call)) {
            (Some(name), Some(callee)) => callee.reach(self.db, args, name),
            _ => Reach::Nothing,
        }
    }

    fn global_name(&self, place: ExprId) -> Option<&'db Name> {
        match self.body[self.body.place_root(place)] {
            Expr::Global(ref name) => Some(name),
            Expr::Local(binding) if self.is_shared(binding) => Some(&self.body[binding].name),
            _ => None,
        }
    }

    /// Whether evaluating `expr` may change `place`.
    pub(super) fn may_change(&self, expr: ExprId, place: ExprId) -> bool {
        let mut changes = match &self.body[expr] {
            Expr::Call { args, .. } => {
                args.iter().any(|it| it.is_inout && self.may_overlap(it.value, place))
                    || self.reach(expr, args, place) == Reach::Writes
            }
            &Expr::Assign { target, .. } => self.may_overlap(target, place),
            _ => false,
        };
        self.body[expr].for_each_operand(|operand| {
            changes = changes || ensure_stack(|| self.may_change(operand, place));
        });
        changes
    }

    pub(super) fn block_may_change(&self, block: &[StmtId], place: ExprId) -> bool {
        block.iter().any(|&stmt| ensure_stack(|| self.stmt_may_change(stmt, place)))
    }

    fn stmt_may_change(&self, stmt: StmtId, place: ExprId) -> bool {
        let expr = |expr| self.may_change(expr, place);
        let target = |target| self.may_overlap(target, place) || expr(target);
        let block = |block| self.block_may_change(block, place);
        let test = |(Condition::Bool(value) | Condition::Let { value, .. })| expr(value);
        match self.body[stmt] {
            Stmt::Let { initializer: value, .. } | Stmt::Return(value) => value.is_some_and(expr),
            Stmt::Assign { target: to, value, .. } => target(to) || expr(value),
            Stmt::AssignAll { ref targets, ref values } => {
                targets.iter().copied().any(target) || values.iter().copied().any(expr)
            }
            Stmt::Expr(value) => expr(value),
            Stmt::If { condition, ref then_branch, ref else_branch } => {
                test(condition) || block(then_branch) || block(else_branch)
            }
            Stmt::While { condition, ref body } => test(condition) || block(body),
            Stmt::Repeat { ref body, condition } => block(body) || expr(condition),
            Stmt::Do { ref body } => block(body),
            Stmt::For { sequence: Sequence::Array(array), ref body, .. } => {
                expr(array) || block(body)
            }
            Stmt::For { sequence: Sequence::Range { start, end, step, .. }, ref body, .. } => {
                expr(start) || expr(end) || step.is_some_and(expr) || block(body)
            }
            Stmt::Break(_) | Stmt::Continue(_) | Stmt::Label | Stmt::Goto(_) | Stmt::Missing => {
                false
            }
        }
    }
}
