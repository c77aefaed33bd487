//! Prints expressions with no more parentheses than precedence needs, which tests the parser too.

use std::fmt;

use super::Printer;
use crate::ast::{BinaryOp, Call, Expr, Fixity, Passing, Piece, UnaryOp};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Assignment,
    Choice,
    Or,
    And,
    Coalesce,
    Comparison,
    Sum,
    Product,
    Shift,
    Prefix,
    Postfix,
}

/// What an operator's left operand, the operator and its right operand bind like.
fn binding(op: BinaryOp) -> [Precedence; 3] {
    use {BinaryOp as Op, Precedence::*};
    match op {
        Op::Or => [Or, Or, And],
        Op::And => [And, And, Coalesce],
        Op::Coalesce => [Comparison, Coalesce, Coalesce],
        Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => [Sum, Comparison, Sum],
        Op::Add | Op::Sub | Op::BitOr | Op::BitXor => [Sum, Sum, Product],
        Op::Mul | Op::Div | Op::Rem | Op::BitAnd => [Product, Product, Shift],
        Op::Shl | Op::Shr => [Prefix, Shift, Prefix],
    }
}

fn precedence(expr: &Expr) -> Precedence {
    match expr {
        Expr::Assign { .. } => Precedence::Assignment,
        Expr::Choice { .. } => Precedence::Choice,
        Expr::Binary(_, op, _) => binding(*op)[1],
        Expr::Unary(..) | Expr::Increment { fixity: Fixity::Prefix, .. } => Precedence::Prefix,
        _ => Precedence::Postfix,
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div => "/",
        BinaryOp::Rem => "%",
        BinaryOp::Shl => "<<",
        BinaryOp::Shr => ">>",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::Eq => "==",
        BinaryOp::Ne => "!=",
        BinaryOp::Lt => "<",
        BinaryOp::Le => "<=",
        BinaryOp::Gt => ">",
        BinaryOp::Ge => ">=",
        BinaryOp::Coalesce => "??",
        BinaryOp::And => "&&",
        BinaryOp::Or => "||",
    }
}

impl Printer {
    pub(super) fn expr_after(&mut self, prefix: impl fmt::Display, expr: &Expr) {
        self.push(prefix);
        self.expr(expr);
    }

    pub(super) fn list(&mut self, open: &str, exprs: &[Expr], close: &str) {
        self.push(open);
        self.separated(exprs, ", ", Printer::expr);
        self.push(close);
    }

    fn enclosed(&mut self, open: &str, expr: &Expr, close: &str) {
        self.list(open, std::slice::from_ref(expr), close);
    }

    pub(super) fn operand(&mut self, expr: &Expr, at_least: Precedence) {
        if precedence(expr) < at_least { self.enclosed("(", expr, ")") } else { self.expr(expr) }
    }

    fn postfix(&mut self, base: &Expr, suffix: impl fmt::Display) {
        self.operand(base, Precedence::Postfix);
        self.push(suffix);
    }

    pub(super) fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Literal { spelling, .. } => self.push(spelling),
            Expr::Text { pieces, multiline } => self.string(pieces, *multiline),
            Expr::Var(var) => self.push(&var.name),
            Expr::Index(array, index) => {
                self.postfix(array, "");
                self.enclosed("[", index, "]");
            }
            Expr::Field(base, _, name) => self.postfix(base, format_args!(".{name}")),
            Expr::Count(array) => self.postfix(array, ".count"),
            Expr::Unwrap(optional) => self.postfix(optional, "!"),
            Expr::Group(inner) => self.enclosed("(", inner, ")"),
            Expr::Unary(op, operand) => {
                self.push(match op {
                    UnaryOp::Not => "!",
                    UnaryOp::Minus => "-",
                    UnaryOp::Plus => "+",
                    UnaryOp::Complement => "~",
                });
                self.operand(operand, Precedence::Postfix);
            }
            Expr::Binary(left, op, right) => {
                let [left_binding, _, right_binding] = binding(*op);
                self.operand(left, left_binding);
                self.push(format_args!(" {} ", symbol(*op)));
                self.operand(right, right_binding);
            }
            Expr::Choice { condition, then, otherwise } => {
                self.operand(condition, Precedence::Or);
                for (separator, branch) in [(" ? ", then), (" : ", otherwise)] {
                    self.push(separator);
                    self.operand(branch, Precedence::Choice);
                }
            }
            Expr::Call(call) => self.call(call),
            Expr::Array(elements) => self.list("[", elements, "]"),
            Expr::Repeating(_, element) => self.enclosed(".init(repeating: ", element, ")"),
            Expr::Assign { target, op, value } => self.assignment(target, *op, value),
            Expr::Increment { target, op, fixity } => match fixity {
                Fixity::Prefix => self.expr_after(symbol(*op).repeat(2), target),
                Fixity::Postfix => self.postfix(target, symbol(*op).repeat(2)),
            },
            Expr::Comma(exprs) => self.list("(", exprs, ")"),
        }
    }

    pub(super) fn assignment(&mut self, target: &Expr, op: Option<BinaryOp>, value: &Expr) {
        self.expr(target);
        self.expr_after(format_args!(" {}= ", op.map_or("", symbol)), value);
    }

    pub(super) fn call(&mut self, Call { signature, args }: &Call) {
        self.push(format_args!("{}(", signature.name));
        let given = signature.params.iter().zip(args);
        let given = given.filter_map(|(param, arg)| Some((param, arg.as_ref()?)));
        self.separated(given, ", ", |this, (param, arg)| {
            if let Some(label) = &param.label {
                this.push(format_args!("{label}: "));
            }
            this.expr_after(if matches!(param.passing, Passing::InOut) { "&" } else { "" }, arg);
        });
        self.push(")");
    }

    fn string(&mut self, pieces: &[Piece], multiline: bool) {
        let [open, close] = if multiline { ["\"\"\"\n", "\n\"\"\""] } else { ["\""; 2] };
        self.depth += 1;
        self.indented(open);
        for piece in pieces {
            match piece {
                Piece::Bytes { spelling, .. } => self.indented(spelling),
                Piece::Interpolated(expr) => self.enclosed("\\(", expr, ")"),
            }
        }
        self.indented(close);
        self.depth -= 1;
    }
}
