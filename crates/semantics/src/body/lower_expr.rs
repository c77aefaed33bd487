//! Lowers expressions.

use ifj23_syntax::{
    Extension,
    ast::{self, AstNode, LiteralValue, StringPart},
    ensure_stack,
};
use text_size::{TextRange, TextSize};

use super::{Arg, Expr, ExprId, lower::Lowering};
use crate::{
    Name,
    problem::{ProblemKind, Site},
};

impl Lowering<'_> {
    pub(super) fn alloc_expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.map.exprs.push(range);
        self.body.exprs.alloc(expr)
    }

    pub(super) fn variable(&self, name: Name) -> Expr {
        self.visible.get(&name).map_or(Expr::Global(name), Expr::Local)
    }

    pub(super) fn expr_or_missing(&mut self, expr: Option<ast::Expr>, at: TextSize) -> ExprId {
        match expr {
            Some(expr) => self.expr(&expr),
            None => self.alloc_expr(Expr::Missing, TextRange::empty(at)),
        }
    }

    pub(super) fn exprs(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Box<[ExprId]> {
        exprs.map(|expr| self.expr(&expr)).collect()
    }

    /// The one place where a comparison needs no BOOLTHEN.
    pub(super) fn condition_expr(&mut self, expr: Option<ast::Expr>, at: TextSize) -> ExprId {
        let id = self.expr_or_missing(expr, at);
        self.body.problems.pop_if(|last| {
            last.site == Site::Expr(id) && last.kind == ProblemKind::StoredComparison
        });
        id
    }

    pub(super) fn expr(&mut self, expr: &ast::Expr) -> ExprId {
        let range = expr.syntax().text_range();
        let lowered = match expr {
            ast::Expr::Name(it) => self.variable(it.text()),
            ast::Expr::Literal(it) => match it.value() {
                Some(LiteralValue::Int(value)) => Expr::Int(value),
                Some(LiteralValue::UInt(value)) => Expr::UInt(value),
                Some(LiteralValue::Double(value)) => Expr::Double(value),
                Some(LiteralValue::Bool(value)) => Expr::Bool(value),
                Some(LiteralValue::Nil) => Expr::Nil,
                None => Expr::Missing,
            },
            _ => return ensure_stack(|| self.compound(expr, range)),
        };
        self.alloc_expr(lowered, range)
    }

    fn compound(&mut self, expr: &ast::Expr, range: TextRange) -> ExprId {
        let end = range.end();
        let lowered = match expr {
            ast::Expr::Paren(it) => return self.expr_or_missing(it.inner(), end),
            ast::Expr::String(it) => self.string(it),
            ast::Expr::Prefix(it) => match (it.negated_int(), it.op()) {
                (Some(value), _) => Expr::Int(value),
                (_, Some(op)) => {
                    Expr::Unary { op, operand: self.expr_or_missing(it.operand(), end) }
                }
                (_, None) => Expr::Missing,
            },
            ast::Expr::Unwrap(it) => Expr::Unwrap(self.expr_or_missing(it.operand(), end)),
            ast::Expr::Bin(it) => return self.binary(it, range),
            ast::Expr::Conditional(it) => {
                let mut operands = it.operands();
                Expr::Conditional {
                    condition: self.condition_expr(operands.next(), end),
                    then_value: self.expr_or_missing(operands.next(), end),
                    else_value: self.expr_or_missing(operands.next(), end),
                }
            }
            ast::Expr::Call(it) => Expr::Call {
                name: it.callee().map(|name| name.text()).unwrap_or_default(),
                args: self.args(it.arg_list()),
            },
            ast::Expr::Index(it) => Expr::Index {
                base: self.expr_or_missing(it.base(), end),
                index: self.expr_or_missing(it.index(), end),
            },
            // Without a name the base is still typed, for completion after the dot.
            ast::Expr::Field(it) => Expr::Field {
                base: self.expr_or_missing(it.base(), end),
                name: it.field().map(|name| name.text()).unwrap_or_default(),
            },
            ast::Expr::Array(it) => Expr::Array(self.exprs(it.elements())),
            ast::Expr::Repeating(it) => match &*self.args(it.arg_list()) {
                [arg] if arg.plain_label() == Some("repeating") => Expr::Repeating(arg.value),
                _ => return self.malformed_form("`.init(repeating:)`", range),
            },
            ast::Expr::Assign(it) => self.assignment(it),
            ast::Expr::Increment(it) => self.increment(it),
            ast::Expr::Comma(it) => self.comma(it),
            ast::Expr::Name(_) | ast::Expr::Literal(_) => return self.expr(expr),
        };
        self.alloc_expr(lowered, range)
    }

    fn binary(&mut self, expr: &ast::BinExpr, range: TextRange) -> ExprId {
        let lhs = self.expr_or_missing(expr.lhs(), range.start());
        let rhs = self.expr_or_missing(expr.rhs(), range.end());
        let Some(op) = expr.op() else { return self.alloc_expr(Expr::Missing, range) };
        let id = self.alloc_expr(Expr::Binary { op, lhs, rhs }, range);
        if op.is_comparison() && !self.extensions.has(Extension::BoolThen) {
            self.report(Site::Expr(id), ProblemKind::StoredComparison);
        }
        id
    }

    fn string(&mut self, string: &ast::StringExpr) -> Expr {
        let range = string.syntax().text_range();
        let mut parts = string.parts();
        match &mut parts[..] {
            [] => return Expr::String(Box::default()),
            [StringPart::Text(text)] => return Expr::String(std::mem::take(text).into()),
            _ => {}
        }
        let parts = parts.into_iter().map(|part| match part {
            StringPart::Text(text) => self.alloc_expr(Expr::String(text.into()), range),
            StringPart::Interpolation(it) => self.expr_or_missing(it.value(), range.end()),
        });
        Expr::Interpolation(parts.collect())
    }

    pub(super) fn args(&mut self, list: Option<ast::ArgList>) -> Box<[Arg]> {
        let args = list.into_iter().flat_map(|list| list.args()).map(|arg| Arg {
            label: arg.label().map(|label| label.text()),
            is_inout: arg.is_inout(),
            value: self.expr_or_missing(arg.value(), arg.syntax().text_range().end()),
        });
        args.collect()
    }

    /// Something that looks like a call, and has other labels than its `form` fixes.
    pub(super) fn malformed_form(&mut self, form: &'static str, range: TextRange) -> ExprId {
        let id = self.alloc_expr(Expr::Missing, range);
        self.report(Site::Expr(id), ProblemKind::MalformedForm { form });
        id
    }
}

impl Arg {
    /// The label, unless the argument has `&`.
    pub(super) fn plain_label(&self) -> Option<&str> {
        self.label.as_deref().filter(|_| !self.is_inout)
    }
}
