//! Expressions, by precedence climbing.

use super::{Marker, Parser, statements};
use crate::{
    ErrorKind, Extension, SyntaxError,
    SyntaxKind::{self, *},
    ast::{BinaryOp, Precedence, UnaryOp},
    literal,
};

pub(super) fn starts_expr(kind: SyntaxKind) -> bool {
    UnaryOp::from_token(kind).is_some()
        || kind.is_scalar_type()
        || matches!(kind, INT_NUMBER | DOUBLE_NUMBER | NIL_KW | TRUE_KW | FALSE_KW | STRING_START)
        || matches!(kind, IDENT | L_PAREN | L_BRACKET | DOT | UNKNOWN)
}

pub(super) fn expr(p: &mut Parser<'_>) {
    let marker = p.start();
    prefix(p);
    rest_of_expr(p, marker);
}

/// The operators after an operand that began at `marker`.
pub(super) fn rest_of_expr(p: &mut Parser<'_>, marker: Marker) {
    operators(p, marker, None);
    if p.at(QUESTION) {
        p.require_with_help(Extension::Operators, "`? :`", Some("write it with `if` and `else`"));
        p.bump();
        p.nested(expr);
        if p.expect(COLON) {
            p.chained(expr);
        }
        p.finish(marker, CONDITIONAL_EXPR);
    }
}

/// An expression that binds tighter than a comparison.
pub(super) fn sum(p: &mut Parser<'_>) {
    binary(p, Precedence::Comparison);
}

/// An expression whose operators all bind tighter than `floor`.
fn binary(p: &mut Parser<'_>, floor: Precedence) {
    let marker = p.start();
    prefix(p);
    operators(p, marker, Some(floor));
}

fn operators(p: &mut Parser<'_>, marker: Marker, floor: Option<Precedence>) {
    let mut previous = None;
    while let Some(op) = BinaryOp::from_token(p.kind()).filter(|op| Some(op.precedence()) > floor) {
        let precedence = op.precedence();
        if previous == Some(precedence) && !precedence.chains() {
            report_chain(p, precedence);
        }
        require_operator(p, op);
        p.bump();
        if op == BinaryOp::Coalesce {
            // It leans right, so its right side takes the following `??` too.
            p.chained(|p| binary(p, Precedence::And));
        } else {
            binary(p, precedence);
        }
        p.finish(marker, BIN_EXPR);
        previous = Some(precedence);
    }
}

fn report_chain(p: &mut Parser<'_>, precedence: Precedence) {
    let (message, help) = match precedence {
        Precedence::Shift => ("shifts cannot be chained", "put one of them in parentheses"),
        _ => ("comparisons cannot be chained", "join them, as in `a < b && b < c`"),
    };
    p.report(|p| {
        SyntaxError::new(ErrorKind::ChainedOperator, p.current.range, message).with_help(help)
    });
}

fn require_operator(p: &mut Parser<'_>, op: BinaryOp) {
    if let Some(extension) = op.extension().filter(|&extension| !p.has(extension)) {
        let help = match op {
            BinaryOp::Rem => Some("write `a - a / b * b`"),
            BinaryOp::BitAnd => Some("for a logical and, write `&&`"),
            BinaryOp::BitOr => Some("for a logical or, write `||`"),
            _ => None,
        };
        p.require_with_help(extension, &format!("`{op}`"), help);
    }
}

fn prefix(p: &mut Parser<'_>) {
    let Some(op) = UnaryOp::from_token(p.kind()) else {
        postfix(p);
        return;
    };
    if !p.has(op.extension()) {
        let help = (op == UnaryOp::Neg).then_some("subtract from zero, as in `(0 - 1)`");
        p.require_with_help(op.extension(), &format!("prefix `{op}`"), help);
    }
    let marker = p.start();
    p.bump();
    if op == UnaryOp::Neg && p.at(INT_NUMBER) && !matches!(p.nth(1), BANG | L_BRACKET | DOT) {
        int_literal(p, true);
    } else {
        p.chained(prefix);
    }
    p.finish(marker, PREFIX_EXPR);
}

fn postfix(p: &mut Parser<'_>) {
    let marker = p.start();
    let Some(kind) = atom(p) else { return };
    selectors(p, marker, kind);
    if p.eat(BANG) {
        p.finish(marker, UNWRAP_EXPR);
        selectors(p, marker, UNWRAP_EXPR);
    }
}

/// The start of a statement, at a name: a call, or something to assign to.
pub(super) fn place_or_call(p: &mut Parser<'_>) -> SyntaxKind {
    let marker = p.start();
    match name_or_call(p) {
        CALL_EXPR => CALL_EXPR,
        name => selectors(p, marker, name),
    }
}

/// Any `[index]` and `.field` after an expression. Returns the kind of the whole.
fn selectors(p: &mut Parser<'_>, marker: Marker, mut kind: SyntaxKind) -> SyntaxKind {
    loop {
        kind = match p.kind() {
            L_BRACKET => {
                p.require(Extension::Aggregates, "`[index]`");
                enclosed(p, R_BRACKET);
                INDEX_EXPR
            }
            DOT => {
                let is_count = p.ahead().nth(1).is_some_and(|it| &p.text[it.range] == "count");
                let help = is_count.then_some("for a string, write `length(text)`");
                p.require_with_help(Extension::Aggregates, "`.field`", help);
                p.bump();
                if p.at(IDENT) {
                    p.leaf(NAME_REF);
                } else {
                    p.expected("a field name");
                }
                FIELD_EXPR
            }
            _ => return kind,
        };
        p.finish(marker, kind);
    }
}

fn atom(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let marker = p.start();
    let kind = match p.kind() {
        IDENT => return Some(name_or_call(p)),
        INT_NUMBER => {
            int_literal(p, false);
            return Some(LITERAL);
        }
        DOUBLE_NUMBER | NIL_KW | TRUE_KW | FALSE_KW => {
            p.bump();
            LITERAL
        }
        STRING_START => string(p),
        L_PAREN => {
            enclosed(p, R_PAREN);
            PAREN_EXPR
        }
        L_BRACKET => {
            p.require(Extension::Aggregates, "an array");
            delimited(p, ARRAY_EXPR, R_BRACKET, expr);
            return Some(ARRAY_EXPR);
        }
        DOT if p.ahead().nth(1).is_some_and(|it| &p.text[it.range] == "init") => repeating(p),
        UNKNOWN => {
            p.bump();
            ERROR
        }
        kind => {
            let help = match kind {
                INT_KW => Some("convert with `Double2Int(x)`"),
                DOUBLE_KW => Some("convert with `Int2Double(x)`"),
                STRING_KW => Some("convert with `\"\\(x)\"`"),
                _ => None,
            };
            p.report(|p| SyntaxError {
                help: help.map(String::from),
                ..p.missing("an expression")
            });
            return None;
        }
    };
    p.finish(marker, kind);
    Some(kind)
}

pub(super) fn int_literal(p: &mut Parser<'_>, negated: bool) {
    const ALWAYS_FITS: usize = "0xfffffffffffffff".len();
    let text = p.current_text();
    if text.len() > ALWAYS_FITS && literal::int_value(text, negated).is_none() {
        p.report(|p| {
            let message = "this number is too large for an `Int`";
            SyntaxError::new(ErrorKind::MalformedNumber, p.current.range, message)
                .with_help(format!("the largest is {}", i64::MAX))
        });
    }
    p.leaf(LITERAL);
}

fn name_or_call(p: &mut Parser<'_>) -> SyntaxKind {
    let marker = p.start();
    p.leaf(NAME_REF);
    if !p.at(L_PAREN) || p.on_new_line && statements::at_tuple_assignment(p) {
        return NAME_REF;
    }
    delimited(p, ARG_LIST, R_PAREN, arg);
    p.finish(marker, CALL_EXPR);
    CALL_EXPR
}

fn arg(p: &mut Parser<'_>) {
    let marker = p.start();
    if p.at(IDENT) && p.nth(1) == COLON {
        p.leaf(LABEL);
        p.bump();
    }
    if p.at(AMP) {
        p.require(Extension::Statements, "passing `&variable`");
        p.bump();
    }
    expr(p);
    p.finish(marker, ARG);
}

fn repeating(p: &mut Parser<'_>) -> SyntaxKind {
    p.require(Extension::Aggregates, "`.init(repeating:)`");
    p.bump();
    p.bump_as(INIT_KW);
    if p.at(L_PAREN) {
        delimited(p, ARG_LIST, R_PAREN, arg);
    } else {
        p.expect(L_PAREN);
    }
    REPEATING_EXPR
}

fn string(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    // The lexer has reported a string that stops short.
    while !p.eat(STRING_END) {
        match p.kind() {
            STRING_TEXT => p.bump(),
            INTERPOLATION_START => {
                let marker = p.start();
                enclosed(p, INTERPOLATION_END);
                p.finish(marker, INTERPOLATION);
            }
            _ => break,
        }
    }
    STRING_EXPR
}

/// One expression between the current bracket and `closer`.
fn enclosed(p: &mut Parser<'_>, closer: SyntaxKind) {
    let opening = p.current.range;
    p.bump();
    p.nested(expr);
    p.close(closer, opening);
}

/// A node of elements separated by commas, between the current bracket and `closer`.
pub(super) fn delimited(
    p: &mut Parser<'_>,
    kind: SyntaxKind,
    closer: SyntaxKind,
    element: fn(&mut Parser<'_>),
) {
    let marker = p.start();
    let opening = p.current.range;
    p.bump();
    p.nested(|p| {
        let mut more = !p.at(closer);
        while more {
            element(p);
            if !p.at(COMMA) && !p.at(closer) {
                p.report_unclosed(closer, opening);
                p.skip_until(|kind| kind == closer || matches!(kind, COMMA | L_BRACE | ARROW));
            }
            // As in Swift, only an array may end with a comma.
            more = p.eat(COMMA) && !(kind == ARRAY_EXPR && p.at(closer));
        }
    });
    p.eat(closer);
    p.finish(marker, kind);
}
