//! The grammar of CLASSIC. The rest of the parser comes here only when that extension is on, or at
//! a token that the lexer makes only then.

use super::{Marker, Parser, expressions, statements};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    ast::AssignOp,
    literal,
};

/// An expression that may be an assignment, which binds loosest and leans right.
pub(super) fn assignment(p: &mut Parser<'_>) {
    // Within brackets, `=` in a condition is meant.
    let in_condition = std::mem::take(&mut p.in_condition);
    let marker = p.start();
    expressions::operation(p);
    if AssignOp::from_token(p.kind()).is_some() {
        p.bump();
        p.chained(assignment);
        p.finish(marker, ASSIGN_EXPR);
    }
    p.in_condition = in_condition;
}

/// `(a)`, or `(a, b, …)`.
pub(super) fn parenthesised(p: &mut Parser<'_>) -> SyntaxKind {
    let (opening, mut kind) = (p.current.range, PAREN_EXPR);
    p.bump();
    p.nested(|p| {
        assignment(p);
        while p.eat(COMMA) {
            kind = COMMA_EXPR;
            assignment(p);
        }
    });
    p.close(R_PAREN, opening);
    kind
}

pub(super) fn prefix_increment(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    p.chained(expressions::prefix);
    p.finish(marker, INCREMENT_EXPR);
}

/// `++` or `--` after the operand that began at `marker`. On a new line it starts a statement.
pub(super) fn postfix_increment(p: &mut Parser<'_>, marker: Marker) -> bool {
    let is_here = matches!(p.kind(), PLUS2 | MINUS2) && !p.on_new_line;
    if is_here {
        p.bump();
        p.finish(marker, INCREMENT_EXPR);
    }
    is_here
}

pub(super) fn unsigned_literal(p: &mut Parser<'_>) {
    if literal::unsigned_value(p.current_text()).is_none() {
        p.report(|p| {
            let message = "this number is too large for a `UInt`";
            SyntaxError::new(ErrorKind::MalformedNumber, p.current.range, message)
                .with_help(format!("the largest is {}u", u64::MAX))
        });
    }
    p.bump();
}

/// Whether this is `name:`, and not the start of `name: Int = 1`, a definition without `var`.
pub(super) fn at_label(p: &Parser<'_>) -> bool {
    p.has(Extension::Classic) && p.at(IDENT) && p.nth(1) == COLON && !p.nth(2).is_scalar_type()
}

/// A label is a statement of its own in the tree, so that any number can follow each other.
pub(super) fn label(p: &mut Parser<'_>) {
    let marker = p.start();
    p.leaf(LABEL);
    p.bump();
    if matches!(p.kind(), R_BRACE | EOF | SEMICOLON | HOLE) {
        p.report(|p| {
            p.missing("a statement after the label").with_help("for an empty one, write `do {}`")
        });
    }
    p.finish(marker, LABEL_STMT);
}

pub(super) fn goto(p: &mut Parser<'_>) -> SyntaxKind {
    let start = p.offset();
    p.bump_as(GOTO_KW);
    if p.at(IDENT) {
        p.leaf(LABEL);
    } else {
        p.expected("a label");
    }
    if !p.has(Extension::Classic) {
        p.mark_broken(start);
    }
    GOTO_STMT
}

/// A statement that starts with `++`, `--` or a `(` that opens no simultaneous assignment.
pub(super) fn expression_statement(p: &mut Parser<'_>) -> SyntaxKind {
    let start = p.current.range;
    assignment(p);
    let has_effect = matches!(
        p.builder.last_kind(),
        Some(INCREMENT_EXPR | ASSIGN_EXPR | COMMA_EXPR | PAREN_EXPR)
    );
    if !has_effect {
        p.report(|_| SyntaxError::new(ErrorKind::UnexpectedToken, start, "this value is not used"));
    }
    EXPR_STMT
}

/// Whether the `for` that was just passed has three parts.
pub(super) fn at_three_parts(p: &Parser<'_>) -> bool {
    p.has(Extension::Classic) && p.at(L_PAREN) && p.nth(2) != IN_KW
}

/// `(start; condition; step)`
pub(super) fn three_parts(p: &mut Parser<'_>) {
    let opening = p.current.range;
    p.bump();
    p.nested(|p| {
        statement_list(p, FOR_START, SEMICOLON);
        if p.expect(SEMICOLON) && !p.at(SEMICOLON) {
            statements::bool_condition(p);
        }
        if p.expect(SEMICOLON) {
            statement_list(p, FOR_STEP, R_PAREN);
        }
    });
    p.close(R_PAREN, opening);
}

fn statement_list(p: &mut Parser<'_>, list: SyntaxKind, end: SyntaxKind) {
    if p.at(end) {
        return;
    }
    let marker = p.start();
    let mut more = true;
    while more {
        let statement = p.start();
        let kind = match p.kind() {
            LET_KW | VAR_KW if list == FOR_START => statements::let_statement(p),
            IDENT if list == FOR_START && p.at_word("int") && p.nth(1) == IDENT => {
                p.habit(Habit::Spelling("var"), "a variable is defined with `var` or `let`");
                p.mark_broken(p.offset());
                statements::let_statement(p)
            }
            L_PAREN if statements::at_tuple_assignment(p) => statements::tuple_assignment(p),
            L_PAREN | PLUS2 | MINUS2 => expression_statement(p),
            IDENT if p.nth(1) != IDENT => statements::assignment_or_call(p),
            _ => wrong_part(p, list),
        };
        p.finish(statement, kind);
        more = p.eat(COMMA);
    }
    p.finish(marker, list);
}

fn wrong_part(p: &mut Parser<'_>, list: SyntaxKind) -> SyntaxKind {
    let name = p.nth_token(1);
    p.report(|p| match list {
        FOR_START if name.kind == IDENT => {
            let help = format!("define it with `var {}`", &p.text[name.range]);
            p.missing("a definition or an assignment").with_help(help)
        }
        _ => p.missing("an assignment, a call, `++` or `--`"),
    });
    p.skip_until(|kind| matches!(kind, SEMICOLON | R_PAREN | L_BRACE));
    ERROR
}
