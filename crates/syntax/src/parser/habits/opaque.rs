//! Constructs that have no counterpart here, such as closures and classes. Other rules hold inside
//! them, so each becomes an `OPAQUE` node of unparsed tokens.

use text_size::TextRange;

use super::blocks;
use crate::{
    Habit,
    SyntaxKind::{self, *},
    parser::{Parser, expressions, recovery::brace_weight, types},
};

const NO_CLOSURES: &str = "there are no closures: a function is not a value";

/// An expression in a place where a `{` cannot start a block: after `=` or `return`, or in a call.
pub(crate) fn value(p: &mut Parser<'_>) {
    if !at_braces(p) {
        expressions::expr(p);
        closure(p);
        return;
    }
    let is_list = match p.nth(1) {
        IDENT => matches!(p.nth(2), COMMA | COLON | R_BRACE),
        kind => kind.is_number() || matches!(kind, STRING_START | MINUS | L_BRACE | R_BRACE),
    };
    if is_list && !at_closure(p) {
        p.habit(Habit::BracedList, "values are not listed between braces");
    } else {
        p.habit(Habit::Closure, NO_CLOSURES);
    }
    opaque(p, braces);
}

/// Whether a `{` is here that is likely to be closed.
fn at_braces(p: &Parser<'_>) -> bool {
    p.at(L_BRACE) && !p.on_new_line && !p.in_condition && p.brace_surplus >= 0
}

/// Whether this is `{ a, b in`, `{ (a: Int) -> Int in` or `{ … $0`, and so no block.
fn at_closure(p: &Parser<'_>) -> bool {
    if !at_braces(p) {
        return false;
    }
    let words = || p.rest_of_line().skip(1).map(|it| (it.kind, &p.text[it.range]));
    let mut header = words().take_while(|&(kind, text)| {
        matches!(kind, IDENT | UNDERSCORE | COMMA | COLON | L_PAREN | R_PAREN | ARROW | IN_KW)
            && text != "for"
            || kind.is_scalar_type()
    });
    header.any(|(_, text)| text == "in")
        || words().take_while(|&(kind, _)| kind != R_BRACE).any(|(_, text)| text == "$")
}

/// Parses a closure where a block would be wrong too. Returns whether one is here.
pub(crate) fn closure(p: &mut Parser<'_>) -> bool {
    let is_here = at_closure(p);
    if is_here {
        p.habit(Habit::Closure, NO_CLOSURES);
        opaque(p, braces);
    }
    is_here
}

/// Whether this is `lambda a, b:`.
pub(super) fn at_lambda(p: &Parser<'_>) -> bool {
    let mut kinds = p.rest_of_line().skip(1).map(|token| token.kind);
    while kinds.next() == Some(IDENT) {
        match kinds.next() {
            Some(COMMA) => {}
            next => return next == Some(COLON),
        }
    }
    false
}

pub(super) fn lambda(p: &mut Parser<'_>) {
    p.habit_at(Habit::Closure, p.current.range, p.nth_token(1), NO_CLOSURES);
    opaque(p, |p| {
        while !p.eat(COLON) {
            p.bump();
        }
        p.skip_until(|kind| matches!(kind, COMMA | R_PAREN | R_BRACKET | SEMICOLON | L_BRACE));
    });
}

/// Parses `(Int, Int) -> Int` or `(Int, Int)` in the place of a type.
pub(crate) fn parenthesised_type(p: &mut Parser<'_>) {
    let mut after = p.rest_of_line().skip_while(|token| token.kind != R_PAREN).skip(1);
    let is_function = after.next().is_some_and(|token| token.kind == ARROW);
    if is_function {
        p.habit(Habit::Closure, NO_CLOSURES);
    } else if p.nth_on_line(2) == COMMA {
        p.habit(Habit::Comma, "there are no tuples");
    } else {
        return p.expected("a type");
    }
    opaque(p, |p| {
        p.bump();
        p.skip_until(|kind| matches!(kind, R_PAREN | L_BRACE));
        if p.eat(R_PAREN) && is_function && p.eat(ARROW) {
            // `Void` and `()` belong to this mistake.
            p.recovering = true;
            p.nested(types::ty);
        }
    });
}

/// Parses a `class`, an `enum` or their like, if one starts at the current name.
pub(super) fn type_definition(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let (word, next) = (p.current_text(), p.nth_on_line(1));
    if !(matches!(next, IDENT | STRUCT_KW | HOLE | L_BRACE) || next.is_scalar_type()) {
        return None;
    }
    let habit = if word == "enum" { Habit::Enum } else { Habit::Class };
    p.habit_at(habit, p.current.range, p.nth_token(1), &format!("there is no `{word}`"));
    opaque(p, |p| {
        p.bump();
        p.skip_until(|kind| kind == L_BRACE);
        let header = blocks::header_indent(p);
        if p.at(L_BRACE) && p.brace_surplus >= 0 || p.at(HOLE) && !p.on_new_line {
            braces(p);
            p.skip_until(|_| false);
        } else if blocks::follows_colon(p) {
            while blocks::is_inside(p, header) {
                braces(p);
            }
        }
    });
    Some(ERROR)
}

fn opaque(p: &mut Parser<'_>, take: impl FnOnce(&mut Parser<'_>)) {
    let (marker, start) = (p.start(), p.offset());
    take(p);
    p.mark_broken(start);
    p.opaque.push(TextRange::new(start, p.previous_end.max(start)));
    p.finish(marker, OPAQUE);
}

/// Takes one token, or from a `{` to its `}`.
fn braces(p: &mut Parser<'_>) {
    let mut weight = 0;
    loop {
        weight += brace_weight(p.kind());
        p.bump();
        if weight >= 0 || p.at(EOF) {
            return;
        }
    }
}
