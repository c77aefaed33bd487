//! Lowers CLASSIC's forms into those of the rest of the language, as far as they go.
//!
//! What is left for later stages is a label and `goto`, an assignment as a value, and the comma.

use ifj23_syntax::ast::{self, AssignOp, AstNode};
use text_size::{TextRange, TextSize};

use super::{
    Block, Condition, Expr, ExprId, Gives, ScopeKind, Stmt, StmtId,
    jumps::{Round, Target},
    lower::Lowering,
};

impl Lowering<'_> {
    /// `for (start; condition; step) { body }` is `do { start; while condition { do { body }; step } }`,
    /// where `continue` leaves the inner `do`.
    pub(super) fn three_part_for(&mut self, stmt: &ast::ThreePartFor, end: TextSize) -> Stmt {
        let whole = stmt.syntax();
        let body = self.in_scope(ScopeKind::Header, whole.text_range(), |cx| {
            let start = cx.statements_of(stmt.start());
            let looping = cx.alloc_stmt(Stmt::Missing, whole);
            let condition = match stmt.condition() {
                None => cx.alloc_expr(Expr::Bool(true), TextRange::empty(end)),
                written => cx.condition_expr(written, end),
            };
            let step = cx.statements_of(stmt.step());

            let block = stmt.body();
            let round =
                cx.alloc_stmt(Stmt::Missing, block.as_ref().map_or(whole, |it| it.syntax()));
            let target = Target { stmt: looping, round: Round::Leaves(round) };
            let body = cx.in_target(target, stmt.label(), |cx| cx.block(block));
            cx.body.stmts[round] = Stmt::Do { body };

            let body = [round].into_iter().chain(step).collect();
            cx.body.stmts[looping] = Stmt::While { condition: Condition::Bool(condition), body };
            start.into_iter().chain([looping]).collect()
        });
        Stmt::Do { body }
    }

    fn statements_of(
        &mut self,
        list: Option<impl AstNode<Language = ifj23_syntax::Ifj23>>,
    ) -> Block {
        list.map(|it| self.statements(it.syntax())).unwrap_or_default()
    }

    /// `x++` as a statement is `x += 1`.
    pub(super) fn expression_statement(&mut self, stmt: &ast::ExprStmt, id: StmtId) -> Stmt {
        let end = self.map.stmt(id).end();
        match stmt.expr() {
            Some(ast::Expr::Increment(it)) => {
                let (target, value) = self.increment_operands(&it);
                Stmt::Assign { target, op: Some(it.op()), value }
            }
            other => Stmt::Expr(self.expr_or_missing(other, end)),
        }
    }

    pub(super) fn increment(&mut self, expr: &ast::IncrementExpr) -> Expr {
        let (target, value) = self.increment_operands(expr);
        let gives = if expr.is_prefix() { Gives::NewValue } else { Gives::OldValue };
        Expr::Assign { target, op: Some(expr.op()), value, gives }
    }

    /// The target, and a 1 that stands where the operator does.
    fn increment_operands(&mut self, expr: &ast::IncrementExpr) -> (ExprId, ExprId) {
        let target = self.expr_or_missing(expr.operand(), expr.syntax().text_range().end());
        (target, self.alloc_expr(Expr::Int(1), expr.operator_range()))
    }

    pub(super) fn assignment(&mut self, expr: &ast::AssignExpr) -> Expr {
        let range = expr.syntax().text_range();
        Expr::Assign {
            target: self.expr_or_missing(expr.target(), range.start()),
            op: expr.op().and_then(AssignOp::operator),
            value: self.expr_or_missing(expr.value(), range.end()),
            gives: Gives::NewValue,
        }
    }

    pub(super) fn comma(&mut self, expr: &ast::CommaExpr) -> Expr {
        match self.exprs(expr.operands()).split_last() {
            Some((&value, effects)) => Expr::Comma { effects: effects.into(), value },
            None => Expr::Missing,
        }
    }
}
