//! Functions, structures and the main body.

use super::{Owner, Parser, expressions, habits, statements, types};
use crate::{
    ErrorKind, Extension, Habit,
    SyntaxKind::{self, *},
};

pub(super) fn main_body(p: &mut Parser<'_>) -> SyntaxKind {
    statements::top_level(p);
    SOURCE_FILE
}

pub(super) fn function_item(p: &mut Parser<'_>) -> SyntaxKind {
    function(p);
    leftovers(p);
    FUNC
}

pub(super) fn struct_item(p: &mut Parser<'_>) -> SyntaxKind {
    structure(p);
    leftovers(p);
    STRUCT
}

/// Whatever follows the item's last brace after a mistake.
fn leftovers(p: &mut Parser<'_>) {
    if p.at(EOF) {
        return;
    }
    if p.broken.is_empty() && p.errors.0.is_empty() {
        let message = "this follows the `}` that ends the definition";
        p.report(|p| p.error_here(ErrorKind::UnexpectedToken, message.into()));
    }
    p.recovering = true;
    let marker = p.start();
    while !p.at(EOF) {
        p.bump();
    }
    p.finish(marker, ERROR);
}

pub(super) fn function(p: &mut Parser<'_>) {
    attributes(p);
    let outer = std::mem::replace(&mut p.owner, Owner::Procedure);
    p.expect(FUNC_KW);
    name(p, "a function name", |kind| kind == L_PAREN);
    if p.at(L_PAREN) {
        expressions::delimited(p, PARAM_LIST, R_PAREN, param);
    } else {
        p.expect(L_PAREN);
    }
    if p.at(ARROW) || habits::definitions::at_colon_result(p) {
        if p.at(COLON) {
            p.habit(Habit::Spelling("->"), "a result type follows `->`");
        }
        p.owner = Owner::FunctionWithResult;
        let marker = p.start();
        p.bump();
        types::ty(p);
        p.finish(marker, RESULT_TYPE);
    }
    statements::block(p);
    p.owner = outer;
}

fn attributes(p: &mut Parser<'_>) {
    if !p.at(INLINE_KW) {
        return;
    }
    p.require_with_help(
        Extension::Statements,
        "`@inline`",
        Some("remove it: it only changes speed"),
    );
    attribute(p);
    while p.at(INLINE_KW) {
        let message = "a function takes one `@inline`";
        p.report(|p| p.error_here(ErrorKind::UnexpectedToken, message.into()));
        attribute(p);
    }
    p.end_recovery();
}

pub(super) fn attribute(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    if p.eat(L_PAREN) {
        if !p.at_word("always") && !p.at_word("never") {
            p.expected("`always` or `never`");
        }
        p.eat(IDENT);
        p.expect(R_PAREN);
    } else {
        p.expected("`(always)` or `(never)`");
    }
    p.finish(marker, ATTRIBUTE);
}

fn param(p: &mut Parser<'_>) {
    let is_word = |kind| matches!(kind, IDENT | UNDERSCORE);
    if habits::definitions::typed_parameter(p) || habits::definitions::untyped_parameter(p) {
        return;
    }
    if !is_word(p.kind()) {
        return p.expected("a parameter");
    }
    let marker = p.start();
    if p.nth(1) != COLON {
        p.leaf(LABEL);
    } else {
        p.require_for(Habit::OneNameParameter, Extension::Statements, "a parameter with one name");
    }
    if is_word(p.kind()) {
        p.leaf(NAME);
    } else {
        p.expected("the parameter's name");
    }
    if p.expect(COLON) {
        if p.at(INOUT_KW) || p.at_word("inout") && types::starts_type(p.nth(1)) {
            let help = "return the new value instead, and assign it where the function is called";
            p.require_with_help(Extension::Statements, "`inout`", Some(help));
            p.bump_as(INOUT_KW);
        }
        types::parameter_type(p);
    }
    if p.at(EQ) {
        let help = "remove the default, and pass the value in each call";
        p.require_with_help(Extension::Statements, "a default argument", Some(help));
        p.bump();
        expressions::expr(p);
    }
    p.finish(marker, PARAM);
}

pub(super) fn structure(p: &mut Parser<'_>) {
    p.bump_as(STRUCT_KW);
    name(p, "a structure name", |kind| kind == L_BRACE);
    if !p.at(L_BRACE) {
        p.expect(L_BRACE);
        p.skip_until(|kind| kind == L_BRACE);
    }
    if !p.at(L_BRACE) {
        return;
    }
    let marker = p.start();
    let opening = p.current.range;
    p.bump();
    p.nested(|p| {
        while !matches!(p.kind(), R_BRACE | EOF) {
            // Without the extension, the structure as a whole has been reported.
            if p.has(Extension::Aggregates) {
                p.end_recovery();
            }
            field(p);
        }
    });
    p.close(R_BRACE, opening);
    p.finish(marker, FIELD_LIST);
}

fn field(p: &mut Parser<'_>) {
    if matches!(p.kind(), LET_KW | VAR_KW) {
        let marker = p.start();
        p.bump();
        name(p, "a field name", |kind| kind == COLON);
        if p.eat(COLON) {
            types::ty(p);
        } else if !p.at(EQ) {
            p.expect(COLON);
        }
        if p.eat(EQ) {
            expressions::expr(p);
        }
        p.finish(marker, FIELD);
    } else {
        p.expected("a field, such as `var x: Int`");
        p.leaf(ERROR);
    }
    if !p.eat(SEMICOLON) && !p.on_new_line && !matches!(p.kind(), R_BRACE | EOF) {
        p.expected("a line break or `;`");
        p.skip_until(|kind| kind == SEMICOLON);
        p.eat(SEMICOLON);
    }
}

/// A defining name. A wrong token in its place is skipped if `follows` accepts the one after it.
pub(super) fn name(p: &mut Parser<'_>, what: &str, follows: impl Fn(SyntaxKind) -> bool) {
    if p.at(IDENT) {
        return p.leaf(NAME);
    }
    p.expected(what);
    if !matches!(p.kind(), L_BRACE | R_BRACE | HOLE | STRING_START) && follows(p.nth(1)) {
        p.leaf(ERROR);
    }
}
