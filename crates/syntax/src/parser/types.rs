//! Types.

use super::{Parser, expressions, habits};
use crate::{
    ErrorKind, Extension, SyntaxError,
    SyntaxKind::{self, *},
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
        L_BRACKET => array(p),
        _ => p.expected("a type"),
    }
}

fn scalar(p: &mut Parser<'_>, keyword: SyntaxKind) {
    let marker = p.start();
    p.bump_as(keyword);
    if p.current.range.start() == p.previous_end {
        p.eat(QUESTION);
    }
    p.finish(marker, SCALAR_TYPE);
}

fn named(p: &mut Parser<'_>) {
    if !p.has(Extension::Aggregates) {
        p.report(|p| habits::for_type(p.current_text()).give(p.missing("a type"), p.current.range));
        return p.leaf(ERROR);
    }
    let marker = p.start();
    p.leaf(NAME_REF);
    p.finish(marker, NAMED_TYPE);
    refuse_optional(p);
}

fn array(p: &mut Parser<'_>) {
    p.require(Extension::Aggregates, "an array type");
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
    } else {
        let help = "an array has a fixed length, written as a number: `[3 of Int]`";
        p.report(|p| p.missing("the array's length").with_help(help));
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
