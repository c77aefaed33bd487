//! Restrictions that are easier to check on a finished tree: those of a language without FUNEXP.

use rowan::ast::AstNode;

use crate::{
    Extension, Extensions, Habit, Parse, SyntaxError,
    SyntaxKind::*,
    SyntaxNode,
    ast::{self, BinaryOp, Expr},
};

pub(crate) fn validate(parse: &Parse, extensions: Extensions, errors: &mut Vec<SyntaxError>) {
    if extensions.has(Extension::FunExp) {
        return;
    }
    let mut reported_up_to = None;
    let first_error = errors.iter().map(|it| it.noticed.start()).min();
    for node in parse.syntax().descendants() {
        let (range, what) = match node.kind() {
            CALL_EXPR if !call_stands_alone(&node) => (node.text_range(), "a call in this place"),
            ARG => match ast::Arg::cast(node).and_then(|arg| arg.value()) {
                Some(value) if !is_term(&value) => {
                    (value.syntax().text_range(), "an argument other than a literal or a name")
                }
                _ => continue,
            },
            _ => continue,
        };
        // The first error decides the status, so only a later one can be left out.
        let is_echo = parse.is_broken(range) && first_error.is_some_and(|it| it < range.start());
        if !is_echo && reported_up_to.is_none_or(|end| range.start() >= end) {
            reported_up_to = Some(range.end());
            errors.push(
                SyntaxError::disabled_syntax(Extension::FunExp, range, what)
                    .with_help("store it in a variable first")
                    .with_habit(Habit::NestedValue),
            );
        }
    }
}

fn call_stands_alone(call: &SyntaxNode) -> bool {
    let Some(parent) = call.parent() else { return false };
    // It starts a statement that goes on wrongly, which is the error.
    let mut starting =
        call.ancestors().take_while(|it| it.text_range().start() == call.text_range().start());
    if starting.any(|it| {
        it.kind() == FOREIGN
            && it.parent().is_some_and(|it| matches!(it.kind(), BLOCK | SOURCE_FILE))
    }) {
        return true;
    }
    match parent.kind() {
        CALL_STMT | BINDING | ASSIGN_STMT | LET_CONDITION | STRIDE | ASSIGN_EXPR => true,
        _ => ast::BinExpr::cast(parent).is_some_and(|it| {
            it.op() == Some(BinaryOp::Coalesce) && it.lhs().is_some_and(|it| it.syntax() == call)
        }),
    }
}

fn is_term(expr: &Expr) -> bool {
    match expr {
        Expr::Literal(_) | Expr::String(_) | Expr::Name(_) | Expr::Repeating(_) => true,
        Expr::Prefix(it) => {
            it.op() == Some(ast::UnaryOp::Neg) && matches!(it.operand(), Some(Expr::Literal(_)))
        }
        _ => false,
    }
}
