//! Statements of other languages.

use text_size::TextRange;

use super::{
    blocks, definitions,
    expressions::{at_increment, star},
    opaque, words,
};
use crate::{
    Extension, Habit,
    SyntaxKind::{self, *},
    Token,
    ast::{AssignOp, BinaryOp},
    parser::{
        Marker, Parser, expressions,
        statements::{self, separator, statement},
    },
};

/// Parses a foreign statement if one starts at the current name, and returns its kind.
pub(crate) fn at_word(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let (habit, message, rest): (_, _, fn(&mut Parser<'_>)) = match p.current_text() {
        "pass" if matches!(p.nth_on_line(1), EOF | R_BRACE) => {
            (Habit::Pass, "`pass` is not a statement", |p| p.bump())
        }
        "import" | "from" | "using" => (Habit::Import, "there is nothing to import", whole_line),
        "global" | "nonlocal" => (Habit::Global, "there is no such declaration", whole_line),
        "switch" | "match" => (Habit::Switch, "there is no `switch` statement", switch),
        "guard" => (Habit::Guard, "there is no `guard` statement", guard),
        "class" | "enum" | "extension" | "protocol" | "typealias" | "typedef" | "union" => {
            return opaque::type_definition(p);
        }
        _ => {
            return match p.nth(1) {
                EQ | L_PAREN => None,
                COLON => definitions::annotated_variable(p).or_else(|| label(p)),
                COMMA => swap(p),
                _ => definitions::definition(p),
            };
        }
    };
    let next = p.nth_on_line(1);
    if habit != Habit::Pass && !(expressions::starts_expr(next) || next == LET_KW) {
        return None;
    }
    let (word, failing) = (p.current.range, p.where_name_fails()?);
    p.habit_at(habit, word, failing, message);
    rest(p);
    p.mark_broken(word.start());
    Some(FOREIGN)
}

/// Takes in the rest of the line.
fn whole_line(p: &mut Parser<'_>) {
    p.bump();
    p.skip_until(|_| false);
}

/// Each case becomes a `FOREIGN` node: its keyword, its patterns and a block that starts at `:`.
fn switch(p: &mut Parser<'_>) {
    p.bump();
    expressions::expr(p);
    let (opening, header) = (p.current.range, blocks::header_indent(p));
    let has_braces = p.at(L_BRACE);
    if !p.eat(L_BRACE) && !p.expect(COLON) {
        return;
    }
    let goes_on = |p: &Parser<'_>| match has_braces {
        true => !matches!(p.kind(), R_BRACE | EOF),
        false => blocks::is_inside(p, header),
    };
    p.nested(|p| {
        while goes_on(p) {
            p.end_recovery();
            let case = p.start();
            if at_case(p) {
                p.bump();
                p.skip_until(|kind| kind == COLON);
            }
            let body = p.start();
            p.eat(COLON);
            while goes_on(p) && !at_case(p) {
                case_statement(p);
            }
            p.finish(body, BLOCK);
            p.finish(case, FOREIGN);
        }
    });
    if has_braces {
        p.end_recovery();
        p.close(R_BRACE, opening);
    }
}

fn at_case(p: &Parser<'_>) -> bool {
    p.at_word("case") || p.at_word("default")
}

fn case_statement(p: &mut Parser<'_>) {
    p.end_recovery();
    if p.at(L_BRACE) {
        statements::block(p);
    } else if p.at_word("fallthrough") {
        p.leaf(ERROR);
    } else {
        statement(p);
    }
    if !at_case(p) {
        separator(p);
    }
}

fn guard(p: &mut Parser<'_>) {
    p.bump();
    loop {
        if p.at(LET_KW) {
            statements::let_condition(p);
        } else {
            expressions::expr(p);
        }
        if !p.eat(COMMA) {
            break;
        }
    }
    p.expect(ELSE_KW);
    statements::block(p);
}

/// `name:`, in an item that has a `goto`. The statement after it is parsed as any other.
fn label(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    if !*p.mentions_goto.get_or_init(|| p.text.contains("goto ")) {
        return None;
    }
    p.habit_at(
        Habit::Goto,
        p.current.range,
        p.nth_token(1),
        "there is no `goto`, and no label for it",
    );
    p.leaf(LABEL);
    p.bump();
    Some(LABEL_STMT)
}

/// Takes the `,` of `a = 1, b = 2` for the end of a statement. Returns whether it is here.
pub(crate) fn comma_before_assignment(p: &mut Parser<'_>) -> bool {
    let is_here = p.at(COMMA)
        && p.builder.last_kind() == Some(ASSIGN_STMT)
        && p.nth_on_line(1) == IDENT
        && AssignOp::from_token(p.nth_on_line(2)).is_some();
    if is_here {
        p.habit(Habit::SeveralAssignments, "`,` does not separate statements");
        p.bump();
    }
    is_here
}

/// `a, b = b, a`
fn swap(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    p.rest_of_line().find(|it| !matches!(it.kind, IDENT | COMMA)).filter(|it| it.kind == EQ)?;
    let (start, message) = (p.offset(), "an assignment has one variable on its left");
    p.habit_at(Habit::Swap, p.current.range, p.nth_token(1), message);
    let side = |p: &mut Parser<'_>| {
        let marker = p.start();
        expressions::operation(p);
        while p.eat(COMMA) {
            expressions::operation(p);
        }
        p.finish(marker, TUPLE);
    };
    side(p);
    p.expect(EQ);
    side(p);
    p.mark_broken(start);
    Some(FOREIGN)
}

/// Takes an `elif` for `else if`: its token becomes the `else`. Returns whether there is one.
pub(crate) fn elif(p: &mut Parser<'_>) -> bool {
    if !p.at(IDENT) || !matches!(p.current_text(), "elif" | "elseif" | "elsif") {
        return false;
    }
    let failing = if p.on_new_line { p.where_name_fails() } else { Some(p.current) };
    let Some(failing) = failing else { return false };
    let message = format!("`{}` is not a keyword", p.current_text());
    p.habit_at(Habit::Spelling("else if"), p.current.range, failing, &message);
    p.bump_as(ELSE_KW);
    true
}

/// After `for`, the header `(start; condition; step)` as an error node, if there is one.
pub(crate) fn three_part_header(p: &mut Parser<'_>, keyword: TextRange) -> bool {
    let header = || p.rest_of_line().take_while(|it| !matches!(it.kind, L_BRACE | R_BRACE | HOLE));
    if p.nth(1) == IN_KW || header().filter(|token| token.kind == SEMICOLON).count() < 2 {
        return false;
    }
    let (mut depth, in_parentheses) = (0, p.at(L_PAREN));
    let last = header().position(|token| {
        depth += i32::from(token.kind == L_PAREN) - i32::from(token.kind == R_PAREN);
        in_parentheses && depth == 0
    });
    let len = last.map_or_else(|| header().count(), |last| last + 1);
    let failing = p.nth_token(usize::from(matches!(p.kind(), IDENT | UNDERSCORE)));
    p.habit_at(Habit::ThreePartFor, keyword, failing, "there is no `for` with three parts");
    let marker = p.start();
    (0..len).for_each(|_| p.bump());
    p.finish(marker, ERROR);
    p.mark_broken(keyword.start());
    true
}

/// Whether this is `for (start; …`, where without CYCLES the grammar sees a call that goes wrong.
pub(crate) fn at_three_part_call(p: &Parser<'_>) -> bool {
    p.at_word("for")
        && p.nth(1) == L_PAREN
        && matches!((p.nth(2), p.nth(3)), (VAR_KW | LET_KW, _) | (IDENT, IDENT | EQ))
}

/// The `while …` after the block of the `do` at `keyword`. Returns whether there is one.
pub(crate) fn trailing_while(p: &mut Parser<'_>, keyword: TextRange) -> bool {
    if !p.at(WHILE_KW) {
        return false;
    }
    // On a line of its own it starts another loop, unless a `;` comes before any block.
    let end = p.rest_of_line().find(|it| matches!(it.kind, SEMICOLON | L_BRACE));
    let failing = match end {
        _ if !p.on_new_line => p.current,
        Some(&end) if end.kind == SEMICOLON => end,
        _ => return false,
    };
    // Without the extension, the `do` has its error already.
    if p.has(Extension::Statements) {
        p.habit_at(Habit::DoWhile, keyword, failing, "this loop starts with `repeat`, not `do`");
    }
    p.bump();
    expressions::expr(p);
    true
}

/// The `++` of `++x` or `x++`.
pub(super) fn increment(p: &mut Parser<'_>, failing: Token) {
    let operator = p.current.range.cover(p.nth_token(1).range);
    let message = format!("there is no `{}`", &p.text[operator]);
    p.habit_at(Habit::Increment, operator, failing, &message);
    p.bump();
    p.bump();
}

/// Parses a foreign statement if one starts at the current token, which is no name.
pub(crate) fn at_other(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let first = p.current;
    if first.kind.is_scalar_type() && p.nth(1) != L_PAREN {
        return definitions::definition(p);
    }
    if at_increment(p) && p.nth_on_line(2) == IDENT {
        increment(p, first);
        expressions::place_or_call(p);
    } else if first.kind == STAR && p.adjacent() == IDENT {
        star(p);
        statements::assignment_or_call(p);
    } else if expressions::starts_expr(first.kind) && !matches!(first.kind, UNKNOWN | DOT) {
        bare_expression(p, first.range, expressions::expr);
    } else {
        return None;
    }
    p.mark_broken(first.range.start());
    Some(FOREIGN)
}

/// The rest of a statement that began at `first` with a place or a call, if it is an expression.
pub(crate) fn after_operand(
    p: &mut Parser<'_>,
    marker: Marker,
    first: TextRange,
    is_call: bool,
) -> Option<SyntaxKind> {
    let goes_on = !p.on_new_line
        && (BinaryOp::from_token(p.kind()).is_some()
            || matches!(p.kind(), QUESTION | BANG)
            || p.at_word("and")
            || p.at_word("or"));
    let is_last = p.at(R_BRACE) && !is_call;
    if at_increment(p) && !is_call {
        increment(p, p.current);
    } else if (goes_on || is_last) && words::for_statement(&p.text[first]).is_none() {
        bare_expression(p, first, |p| expressions::rest_of_operand(p, marker));
    } else {
        return None;
    }
    p.mark_broken(first.start());
    Some(FOREIGN)
}

fn bare_expression(p: &mut Parser<'_>, first: TextRange, parse: impl FnOnce(&mut Parser<'_>)) {
    let failing = p.current;
    // A token that the language lacks gets an error of its own, which must come first.
    let is_foreign = failing.kind.is_foreign(p.extensions);
    let report = |p: &mut Parser<'_>, failing| {
        p.habit_at(Habit::BareExpression, first, failing, "this value is not used");
    };
    if is_foreign {
        parse(p);
        report(p, Token::empty(EOF, p.previous_end));
    } else {
        report(p, failing);
        parse(p);
    }
}
