//! Types.

use super::{
    Parser, expressions,
    habits::{opaque, words},
};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    foreign_type,
};

pub(super) fn starts_type(kind: SyntaxKind) -> bool {
    kind.is_scalar_type() || matches!(kind, IDENT | L_BRACKET)
}

pub(super) fn ty(p: &mut Parser<'_>) {
    match p.kind() {
        kind if kind.is_scalar_type() => scalar(p, kind),
        IDENT if p.at_word("Bool") => {
            p.require(Extension::BoolThen, "the type `Bool`");
            scalar(p, BOOL_KW);
        }
        IDENT => named(p),
        L_BRACKET => array(p, Length::Required),
        L_PAREN => opaque::parenthesised_type(p),
        _ => p.expected("a type"),
    }
}

/// Only here may an array's length be left out.
pub(super) fn parameter_type(p: &mut Parser<'_>) {
    if p.at(L_BRACKET) { array(p, Length::Optional) } else { ty(p) }
}

#[derive(PartialEq, Eq)]
enum Length {
    Required,
    Optional,
}

pub(super) fn scalar(p: &mut Parser<'_>, keyword: SyntaxKind) {
    let marker = p.start();
    p.bump_as(keyword);
    if p.current.range.start() == p.previous_end {
        p.eat(QUESTION);
    }
    p.finish(marker, SCALAR_TYPE);
}

fn named(p: &mut Parser<'_>) {
    if !p.has(Extension::Aggregates) {
        return unknown(p);
    }
    let marker = p.start();
    p.leaf(NAME_REF);
    p.finish(marker, NAMED_TYPE);
    refuse_optional(p);
}

/// A name in the place of a type, in a language without structures.
fn unknown(p: &mut Parser<'_>) {
    let message = format!("there is no type `{}`", p.current_text());
    if let Some(keyword) = foreign_type(p.current_text()) {
        p.habit(Habit::Spelling(keyword.text().unwrap_or_default()), &message);
        return scalar(p, keyword);
    }
    if matches!(p.current_text(), "Void" | "void" | "None") {
        p.habit(Habit::VoidResult, &message);
    }
    p.report(|p| words::for_type(p.current_text()).give(p.missing("a type"), p.current.range));
    p.leaf(ERROR);
}

fn array(p: &mut Parser<'_>, length: Length) {
    p.require_for(Habit::Array, Extension::Aggregates, "an array");
    let marker = p.start();
    let opening = p.current.range;
    p.bump();
    if p.at(INT_NUMBER) {
        expressions::int_literal(p, false);
        if p.at_word("of") {
            p.bump_as(OF_KW);
        } else {
            p.expected("`of`");
        }
        p.nested(ty);
    } else if length == Length::Optional && starts_type(p.kind()) && p.nth(1) != IDENT {
        p.nested(ty);
    } else {
        if p.has(Extension::Aggregates) {
            p.habit_at(Habit::Array, opening, p.current, "this array type has no length");
        }
        p.recovering = true;
    }
    p.close(R_BRACKET, opening);
    p.finish(marker, ARRAY_TYPE);
    refuse_optional(p);
}

fn refuse_optional(p: &mut Parser<'_>) {
    if p.at(QUESTION) && p.current.range.start() == p.previous_end {
        let message = "an array or a structure cannot be optional";
        p.report(|p| SyntaxError::new(ErrorKind::UnexpectedToken, p.current.range, message));
        p.leaf(ERROR);
    }
}
