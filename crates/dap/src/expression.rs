//! The expressions of `evaluate` and of conditions: those of IFJ23, without calls or assignments.

use ifj23_semantics::{
    Const, Database, Options,
    body::{BinaryOp, Body, Expr, ExprId, Stmt, UnaryOp},
};
use ifj23_syntax::Extensions;

use crate::protocol::Result;

/// This also bounds the depth of the recursion.
const MAX_LEN: usize = 1000;
/// An expression is parsed as the value of a definition.
const START: &str = "let _it = (";

pub(crate) enum Expression {
    Constant(Const),
    Variable(String),
    Unary(UnaryOp, Box<Expression>),
    Binary(BinaryOp, Box<[Expression; 2]>),
    Unwrap(Box<Expression>),
    /// The condition, and the two values.
    Conditional(Box<Expression>, Box<[Expression; 2]>),
    /// The array and the index.
    Element(Box<[Expression; 2]>),
    Field(Box<Expression>, String),
}

impl Expression {
    /// `name` says what each name in `text` stands for.
    pub(crate) fn parse(
        text: &str,
        extensions: Extensions,
        name: &dyn Fn(&str) -> Expression,
    ) -> Result<Expression> {
        if text.len() > MAX_LEN {
            return Err(format!("the expression is longer than {MAX_LEN} bytes"));
        }
        let mut db = Database::default();
        let file = db.open(format!("{START}{text}\n)"), Options { extensions, optimize: false });
        let mut diagnostics = file.diagnostics(&db).list.into_iter();
        if let Some(error) = diagnostics.find(|it| matches!(it.code.status(), 1 | 2 | 99)) {
            // The closing parenthesis is not the user's.
            let is_at_end = usize::from(error.range.end()) >= START.len() + text.len();
            let message = error.message;
            return Err(match message.strip_suffix(", found `)`") {
                Some(expected) if is_at_end => format!("{expected} at the end"),
                _ => message,
            });
        }
        let body = file.main(&db).body(&db);
        match body.root[..] {
            [only] if let Stmt::Let { initializer: Some(value), .. } = body[only] => {
                Expression::lower(body, value, name)
            }
            _ => Err("expected one expression".to_owned()),
        }
    }

    fn lower(body: &Body, id: ExprId, name: &dyn Fn(&str) -> Expression) -> Result<Expression> {
        let one = |id| Expression::lower(body, id, name).map(Box::new);
        let two = |a, b| Ok::<_, String>(Box::new([*one(a)?, *one(b)?]));
        Ok(match body[id] {
            Expr::Int(value) => Expression::Constant(Const::Int(value)),
            Expr::UInt(value) => Expression::Constant(Const::UInt(value)),
            Expr::Double(value) => Expression::Constant(Const::Double(value)),
            Expr::Bool(value) => Expression::Constant(Const::Bool(value)),
            Expr::Nil => Expression::Constant(Const::Nil),
            Expr::String(ref bytes) => Expression::Constant(Const::String(bytes[..].into())),
            Expr::Global(ref it) => name(it),
            Expr::Unary { op, operand } => Expression::Unary(op, one(operand)?),
            Expr::Binary { op, lhs, rhs } => Expression::Binary(op, two(lhs, rhs)?),
            Expr::Unwrap(operand) => Expression::Unwrap(one(operand)?),
            Expr::Conditional { condition, then_value, else_value } => {
                Expression::Conditional(one(condition)?, two(then_value, else_value)?)
            }
            Expr::Index { base, index } => Expression::Element(two(base, index)?),
            Expr::Field { base, ref name } => Expression::Field(one(base)?, name.to_string()),
            _ => return Err("only variables, literals and operators can be evaluated".to_owned()),
        })
    }
}
