//! Operators and operands of other languages.

use super::{opaque, statements::increment};
use crate::{
    Extension, Habit,
    SyntaxKind::{self, *},
    ast::{AssignOp, BinaryOp, Precedence},
    foreign_type,
    parser::{Marker, Parser, expressions},
};

/// Whether this is `++` or `--`.
pub(crate) fn at_increment(p: &Parser<'_>) -> bool {
    matches!(p.kind(), PLUS | MINUS) && p.adjacent() == p.kind()
}

/// A binary operator in another spelling.
#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub(crate) op: BinaryOp,
    /// In tokens.
    len: usize,
}

impl Operator {
    pub(crate) fn at(p: &Parser<'_>) -> Option<Operator> {
        let (op, len) = match p.kind() {
            EQ if p.in_condition => match p.adjacent() {
                GT => (BinaryOp::Ge, 2),
                LT => (BinaryOp::Le, 2),
                _ => (BinaryOp::Eq, 1),
            },
            IDENT if !p.on_new_line => match p.current_text() {
                "and" => (BinaryOp::And, 1),
                "or" => (BinaryOp::Or, 1),
                "is" if &p.text[p.nth_token(1).range] == "not" => (BinaryOp::Ne, 2),
                "is" => (BinaryOp::Eq, 1),
                _ => return None,
            },
            _ => return None,
        };
        Some(Operator { op, len })
    }

    pub(crate) fn parse(self, p: &mut Parser<'_>) {
        let range = p.current.range.cover(p.nth_token(self.len - 1).range);
        let (written, token) = (&p.text[range], self.op.token());
        if written == "=" {
            p.habit(Habit::AssignmentAsCondition, "`=` assigns, and cannot be a condition");
            p.broken.push(range);
        } else {
            let habit = Habit::Spelling(token.text().unwrap_or_default());
            p.habit_at(habit, range, p.current, &format!("`{written}` is not an operator"));
        }
        p.bump_as(token);
        (1..self.len).for_each(|_| p.bump());
    }
}

/// Whether a value starts with this token, and no operator or call could go on with it.
fn starts_plain_operand(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | INT_NUMBER | DOUBLE_NUMBER | STRING_START | TRUE_KW | FALSE_KW)
}

/// Parses `not a`, `f"{a}"`, `lambda a: a`, `*a` or `(double) a`, if one is here.
pub(crate) fn operand(p: &mut Parser<'_>) -> bool {
    match p.kind() {
        IDENT => match p.current_text() {
            "not" if starts_plain_operand(p.nth_on_line(1)) => not(p),
            "f" if matches!(p.adjacent(), STRING_START | UNKNOWN) => format_string(p),
            "lambda" if opaque::at_lambda(p) => opaque::lambda(p),
            _ => return false,
        },
        STAR if p.adjacent() == IDENT => {
            let (marker, start) = (p.start(), p.offset());
            star(p);
            p.chained(expressions::prefix);
            p.finish_foreign(marker, start);
        }
        L_PAREN if at_cast(p) => cast(p),
        _ => return false,
    }
    true
}

/// The `*` of `*p`.
pub(super) fn star(p: &mut Parser<'_>) {
    p.habit(Habit::Pointer, "there are no pointers");
    p.bump();
}

fn not(p: &mut Parser<'_>) {
    p.habit_at(Habit::Not, p.current.range, p.nth_token(1), "`not` is not an operator");
    let (marker, start) = (p.start(), p.offset());
    p.bump_as(BANG);
    // Unlike `!`, it binds looser than a comparison.
    p.chained(|p| expressions::binary(p, Precedence::Coalesce));
    if !p.has(Extension::BoolThen) {
        p.mark_broken(start);
    }
    p.finish(marker, PREFIX_EXPR);
}

fn format_string(p: &mut Parser<'_>) {
    let (marker, start) = (p.start(), p.offset());
    p.habit_at(Habit::FormatString, p.current.range, p.nth_token(1), "there are no f-strings");
    p.bump();
    expressions::atom(p);
    p.finish_foreign(marker, start);
}

fn at_cast(p: &Parser<'_>) -> bool {
    let ty = p.nth_token(1);
    (ty.kind.is_scalar_type() || ty.kind == IDENT && foreign_type(&p.text[ty.range]).is_some())
        && p.nth_on_line(2) == R_PAREN
        && (starts_plain_operand(p.nth_on_line(3)) || p.nth_on_line(3) == L_PAREN)
}

fn cast(p: &mut Parser<'_>) {
    let (marker, start) = (p.start(), p.offset());
    // `(double)` still reads as a variable in parentheses.
    let failing = p.nth_token(if p.nth(1) == IDENT { 3 } else { 1 });
    let range = p.current.range.cover(p.nth_token(2).range);
    p.habit_at(Habit::Conversion, range, failing, "there are no casts");
    (0..3).for_each(|_| p.bump());
    p.chained(expressions::prefix);
    p.finish_foreign(marker, start);
}

/// Parses `++x` or `--x`, if it is here and cannot be two signs.
pub(crate) fn prefix_increment(p: &mut Parser<'_>) -> bool {
    if p.has(Extension::Operators) || !at_increment(p) || p.nth_on_line(2) != IDENT {
        return false;
    }
    let (marker, start) = (p.start(), p.offset());
    increment(p, p.current);
    p.chained(|p| _ = expressions::place_or_call(p));
    p.finish_foreign(marker, start);
    true
}

/// `= b`, after a value that began at `marker`.
pub(crate) fn assignment(p: &mut Parser<'_>, marker: Marker) {
    if AssignOp::from_token(p.kind()).is_none()
        || p.on_new_line
        || !matches!(p.builder.last_kind(), Some(NAME_REF | INDEX_EXPR | FIELD_EXPR))
        // As in `a === b`.
        || !expressions::starts_expr(p.nth_on_line(1))
    {
        return;
    }
    let start = p.offset();
    p.habit(Habit::AssignmentAsValue, "an assignment is a statement, and has no value");
    p.bump();
    p.chained(expressions::expr);
    p.finish_foreign(marker, start);
}

/// `, b, c` after the `(a` of a tuple or a comma expression. Returns whether it is here.
pub(crate) fn commas(p: &mut Parser<'_>) -> bool {
    if !p.at(COMMA) {
        return false;
    }
    let start = p.offset();
    p.habit(
        Habit::Comma,
        "parentheses hold one value: there are no tuples, and `,` is no operator",
    );
    while p.eat(COMMA) {
        p.nested(expressions::expr);
    }
    p.mark_broken(start);
    true
}

/// `**`, `++`, `--` or a number's suffix, after an operand that began at `marker`.
pub(crate) fn after_operand(p: &mut Parser<'_>, marker: Marker) {
    let start = p.offset();
    if p.at(STAR) && p.adjacent() == STAR {
        let second = p.nth_token(1);
        p.habit_at(Habit::Power, p.current.range.cover(second.range), second, "there is no `**`");
        p.bump();
        p.bump();
        p.mark_broken(start);
        p.chained(expressions::prefix);
        p.finish(marker, BIN_EXPR);
    } else if at_increment(p) && !p.on_new_line {
        // With prefix operators, `a--b` is `a - (-b)`, even across a line break.
        let has_prefix = p.has(Extension::Operators);
        let next = if has_prefix { p.nth(2) } else { p.nth_on_line(2) };
        if !expressions::starts_expr(next) || !has_prefix && matches!(next, PLUS | MINUS) {
            increment(p, p.nth_token(1 + usize::from(has_prefix)));
            p.finish_foreign(marker, start);
        }
    } else if at_number_suffix(p) {
        p.habit(Habit::NumberSuffix, &format!("a number has no suffix `{}`", p.current_text()));
        p.bump();
        p.finish_foreign(marker, start);
    }
}

fn at_number_suffix(p: &Parser<'_>) -> bool {
    p.at(IDENT)
        && p.offset() == p.previous_end
        && p.tokens[p.index - 1].kind.is_number()
        && ["u", "l", "ul", "ll", "ull", "f"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(p.current_text()))
}

/// `if c else b`, after the `a` that began at `marker`.
pub(crate) fn trailing_conditional(p: &mut Parser<'_>, marker: Marker) {
    let mut line = p.rest_of_line().map(|token| token.kind);
    if p.on_new_line || line.find(|kind| matches!(kind, ELSE_KW | L_BRACE)) != Some(ELSE_KW) {
        return;
    }
    let start = p.offset();
    p.habit(Habit::Conditional, "`if` is a statement, and has no value");
    p.bump();
    p.nested(expressions::expr);
    p.expect(ELSE_KW);
    p.chained(expressions::expr);
    p.finish_foreign(marker, start);
}

/// At a `?` after the value that began at `marker`: parses `?.name`, and returns whether it is here.
pub(crate) fn optional_chain(p: &mut Parser<'_>, marker: Marker) -> bool {
    let (dot, name) = (p.nth_token(1), p.nth_token(2));
    // `c ?.init(…) : a` is a conditional.
    if p.adjacent() != DOT || name.kind != IDENT || &p.text[name.range] == "init" {
        return false;
    }
    let (start, failing) = (p.offset(), if p.has(Extension::Operators) { dot } else { p.current });
    p.habit_at(Habit::OptionalChain, p.current.range.cover(dot.range), failing, "there is no `?.`");
    (0..3).for_each(|_| p.bump());
    if p.at(L_PAREN) {
        expressions::arguments(p);
    }
    p.mark_broken(start);
    // The plain grammar sees a conditional, which without FUNEXP gives an argument its status.
    p.finish(marker, CONDITIONAL_EXPR);
    true
}

/// Reports what makes a slice, a dictionary or a comprehension of the brackets around it.
pub(crate) fn in_brackets(p: &mut Parser<'_>) {
    let is_here =
        matches!(p.kind(), COLON | OPEN_RANGE | CLOSED_RANGE | FOR_KW) || p.at_word("for");
    // Without the extension, the brackets have their error already.
    if is_here && !p.on_new_line && p.has(Extension::Aggregates) {
        p.habit(Habit::Array, &format!("`{}` cannot stand between brackets", p.current_text()));
    }
}

/// `.name(…)`, if it is here. Its arguments end up in the node of the field.
pub(crate) fn method_call(p: &mut Parser<'_>) -> bool {
    if p.nth(1) != IDENT || p.nth_on_line(2) != L_PAREN {
        return false;
    }
    let (dot, name) = (p.current.range, p.nth_token(1).range);
    let failing = p.nth_token(if p.has(Extension::Aggregates) { 2 } else { 0 });
    let message = format!("there are no methods, such as `{}`", &p.text[name]);
    p.habit_at(Habit::Member, dot.cover(name), failing, &message);
    p.bump();
    p.leaf(NAME_REF);
    expressions::arguments(p);
    p.mark_broken(dot.start());
    true
}
