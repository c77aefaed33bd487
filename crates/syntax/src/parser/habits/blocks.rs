//! Blocks without braces. They become ordinary `BLOCK` nodes.

use text_size::TextSize;

use crate::{
    Habit,
    SyntaxKind::{self, *},
    parser::{
        Parser,
        statements::{separator, statement},
    },
};

fn starts_statement(kind: SyntaxKind) -> bool {
    kind.starts_statement() || kind == IDENT
}

fn brace_follows_on_line(p: &Parser<'_>) -> bool {
    p.rest_of_line().any(|token| token.kind == L_BRACE)
}

pub(crate) fn at_colon_block(p: &Parser<'_>) -> bool {
    p.at(COLON)
        && match p.nth_on_line(1) {
            EOF => p.nth(1) != L_BRACE,
            next => starts_statement(next) && !brace_follows_on_line(p),
        }
}

pub(crate) fn colon_block(p: &mut Parser<'_>) {
    p.habit(Habit::ColonBlock, "a block stands between braces, not after `:`");
    after_colon(p);
}

/// The current `:` and the block after it.
pub(super) fn after_colon(p: &mut Parser<'_>) {
    let marker = p.start();
    let header = header_indent(p);
    p.bump();
    indented_statements(p, header);
    p.finish(marker, BLOCK);
}

/// Whether a statement stands where the `{` of an `if`, an `else` or a loop should.
pub(crate) fn at_braceless_block(p: &Parser<'_>) -> bool {
    let is_junk_before_brace = p.at(IDENT) && !p.on_new_line && brace_follows_on_line(p);
    let is_increment = super::expressions::at_increment(p);
    // With a `}` to spare, only the `{` was forgotten.
    (starts_statement(p.kind()) || is_increment) && !is_junk_before_brace && p.brace_surplus <= 0
}

pub(crate) fn braceless_block(p: &mut Parser<'_>) {
    p.habit(Habit::BracelessBlock, "a block needs braces, even around one statement");
    let header = header_indent(p);
    let marker = p.start();
    if p.on_new_line && is_inside(p, header) {
        indented_statements(p, header);
    } else {
        single_statement(p);
    }
    p.finish(marker, BLOCK);
}

pub(super) fn follows_colon(p: &Parser<'_>) -> bool {
    p.text[..p.previous_end.into()].ends_with(':')
}

/// After skipping a line that ends with `:`, takes in the lines that are indented under it.
pub(crate) fn under_skipped_colon(p: &mut Parser<'_>) -> bool {
    let header = header_indent(p);
    let found = follows_colon(p) && p.on_new_line && is_inside(p, header);
    if found {
        let marker = p.start();
        indented_statements(p, header);
        p.finish(marker, BLOCK);
    }
    found
}

/// Whether the current token is indented less than the statement at `start`, and so belongs to a
/// statement around that one.
pub(crate) fn is_outside(p: &Parser<'_>, start: TextSize) -> bool {
    p.on_new_line && p.indent(p.offset()) < p.indent(start)
}

/// The indentation of the header that ends before the current token. It may span lines.
pub(super) fn header_indent(p: &Parser<'_>) -> usize {
    p.indent(p.statement_start).min(p.indent(p.previous_end)).unwrap_or(0)
}

pub(super) fn is_inside(p: &Parser<'_>, header_indent: usize) -> bool {
    !matches!(p.kind(), EOF | R_BRACE)
        && (!p.on_new_line || p.indent(p.offset()) > Some(header_indent))
}

fn indented_statements(p: &mut Parser<'_>, header_indent: usize) {
    p.nested(|p| {
        while is_inside(p, header_indent) {
            p.end_recovery();
            statement(p);
            separator(p);
        }
    });
    p.end_recovery();
}

fn single_statement(p: &mut Parser<'_>) {
    p.end_recovery();
    p.nested(statement);
    if p.at(SEMICOLON) && p.nth(1) == ELSE_KW {
        separator(p);
    }
}
