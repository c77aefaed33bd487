//! Expressions, by precedence climbing.

use super::{
    Marker, Parser, classic,
    habits::{expressions as habits, opaque},
    statements,
};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    ast::{BinaryOp, Precedence, UnaryOp},
    literal,
};

pub(super) fn starts_expr(kind: SyntaxKind) -> bool {
    UnaryOp::from_token(kind).is_some()
        || kind.is_scalar_type()
        || kind.is_number()
        || matches!(kind, NIL_KW | TRUE_KW | FALSE_KW | STRING_START | PLUS2 | MINUS2)
        || matches!(kind, IDENT | L_PAREN | L_BRACKET | DOT | UNKNOWN)
}

pub(super) fn expr(p: &mut Parser<'_>) {
    if p.has(Extension::Classic) {
        return classic::assignment(p);
    }
    let marker = p.start();
    operation(p);
    habits::assignment(p, marker);
}

/// An expression that is no assignment.
pub(super) fn operation(p: &mut Parser<'_>) {
    let marker = p.start();
    prefix(p);
    rest_of_expr(p, marker);
}

/// The operators after an operand that began at `marker`.
pub(super) fn rest_of_expr(p: &mut Parser<'_>, marker: Marker) {
    operators(p, marker, None);
    while p.at(QUESTION) && habits::optional_chain(p, marker) {
        operators(p, marker, None);
    }
    if p.at(QUESTION) {
        p.require_for(Habit::Conditional, Extension::Operators, "`? :`");
        p.bump();
        p.nested(expr);
        if p.expect(COLON) {
            p.chained(operation);
        }
        p.finish(marker, CONDITIONAL_EXPR);
    } else if p.at(IF_KW) {
        habits::trailing_conditional(p, marker);
    }
}

/// The rest of an expression that began at `marker` with a place or a call.
pub(super) fn rest_of_operand(p: &mut Parser<'_>, marker: Marker) {
    suffixes(p, marker);
    rest_of_expr(p, marker);
}

/// An expression that binds tighter than a comparison.
pub(super) fn sum(p: &mut Parser<'_>) {
    binary(p, Precedence::Comparison);
}

/// An expression whose operators all bind tighter than `floor`.
pub(super) fn binary(p: &mut Parser<'_>, floor: Precedence) {
    let marker = p.start();
    prefix(p);
    operators(p, marker, Some(floor));
}

fn operators(p: &mut Parser<'_>, marker: Marker, floor: Option<Precedence>) {
    let mut previous = None;
    loop {
        let (op, foreign) = match BinaryOp::from_token(p.kind()) {
            // Without prefix operators, this can only be the statement `++x`.
            Some(_) if p.on_new_line && habits::at_increment(p) && !p.has(Extension::Operators) => {
                return;
            }
            Some(op) => (op, None),
            None => match habits::Operator::at(p) {
                Some(foreign) => (foreign.op, Some(foreign)),
                None => return,
            },
        };
        let precedence = op.precedence();
        if Some(precedence) <= floor {
            return;
        }
        if previous == Some(precedence) && !precedence.chains() {
            report_chain(p, precedence);
        }
        if let Some(foreign) = foreign {
            foreign.parse(p);
        } else {
            require_operator(p, op);
            p.bump();
        }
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
    let chained = |message| SyntaxError::new(ErrorKind::ChainedOperator, p.current.range, message);
    if precedence == Precedence::Shift {
        let error = chained("shifts cannot be chained").with_help("put one of them in parentheses");
        return p.report(|_| error);
    }
    p.report_habit(Habit::ChainedComparison, p.current, chained("comparisons cannot be chained"));
    p.broken.push(p.current.range);
}

fn require_operator(p: &mut Parser<'_>, op: BinaryOp) {
    if let Some(extension) = op.extension().filter(|&extension| !p.has(extension)) {
        let help = match op {
            BinaryOp::Rem => {
                // After a string it is Python's formatting, and no mistake of types.
                if p.builder.last_kind() == Some(STRING_EXPR) {
                    p.broken.push(p.current.range);
                }
                return p.require_for(Habit::Remainder, extension, "`%`");
            }
            BinaryOp::Shl => Some("multiply by 2 for each place"),
            BinaryOp::Shr => Some("divide by 2 for each place"),
            BinaryOp::BitXor => Some("`^` is no power; for a square, multiply the value by itself"),
            BinaryOp::And | BinaryOp::Or => Some("test one condition at a time, with `if`"),
            BinaryOp::BitAnd => Some("for a logical and, write `&&`"),
            BinaryOp::BitOr => Some("for a logical or, write `||`"),
            _ => None,
        };
        p.require_with_help(extension, &format!("`{op}`"), help);
    }
}

pub(super) fn prefix(p: &mut Parser<'_>) {
    let Some(op) = UnaryOp::from_token(p.kind()) else {
        return if matches!(p.kind(), PLUS2 | MINUS2) {
            classic::prefix_increment(p)
        } else {
            postfix(p)
        };
    };
    if habits::prefix_increment(p) {
        return;
    }
    if op == UnaryOp::Neg {
        p.require_for(Habit::Negation, op.extension(), "prefix `-`");
    } else if !p.has(op.extension()) {
        let help = match op {
            UnaryOp::Not => "test the opposite, or swap the two branches",
            UnaryOp::BitNot => "subtract the value from `0 - 1`",
            _ => "remove it",
        };
        p.require_with_help(op.extension(), &format!("prefix `{op}`"), Some(help));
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
    if habits::operand(p) {
        return;
    }
    let marker = p.start();
    let Some(kind) = atom(p) else { return };
    selectors(p, marker, kind);
    suffixes(p, marker);
}

/// What may follow an operand and its selectors.
fn suffixes(p: &mut Parser<'_>, marker: Marker) {
    if p.eat(BANG) {
        p.finish(marker, UNWRAP_EXPR);
        selectors(p, marker, UNWRAP_EXPR);
    }
    classic::postfix_increment(p, marker);
    habits::after_operand(p, marker);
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
                require_arrays(p, "`[index]`");
                enclosed(p, R_BRACKET, element);
                INDEX_EXPR
            }
            DOT if habits::method_call(p) => {
                p.finish(marker, FIELD_EXPR);
                kind = CALL_EXPR;
                continue;
            }
            DOT => field(p),
            _ => return kind,
        };
        p.finish(marker, kind);
    }
}

fn field(p: &mut Parser<'_>) -> SyntaxKind {
    if !p.has(Extension::Aggregates) {
        let name = p.nth_token(1);
        let what = if name.kind == IDENT { &p.text[name.range] } else { "field" };
        p.require_for(Habit::Member, Extension::Aggregates, &format!("`.{what}`"));
        p.broken.push(p.current.range.cover(name.range));
    }
    p.bump();
    if p.at(IDENT) {
        p.leaf(NAME_REF);
    } else {
        p.expected("a field name");
    }
    FIELD_EXPR
}

fn require_arrays(p: &mut Parser<'_>, what: &str) {
    if !p.has(Extension::Aggregates) {
        p.require_for(Habit::Array, Extension::Aggregates, what);
        p.broken.push(p.current.range);
    }
}

pub(super) fn atom(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let marker = p.start();
    let kind = match p.kind() {
        IDENT => return Some(name_or_call(p)),
        INT_NUMBER => {
            int_literal(p, false);
            return Some(LITERAL);
        }
        DOUBLE_NUMBER | CHARACTER | NIL_KW | TRUE_KW | FALSE_KW => {
            p.bump();
            LITERAL
        }
        UINT_NUMBER => {
            classic::unsigned_literal(p);
            LITERAL
        }
        STRING_START => string(p),
        L_PAREN if p.has(Extension::Classic) => classic::parenthesised(p),
        INT_KW | UINT_KW if p.has(Extension::Classic) && p.nth(1) == L_PAREN => {
            return Some(name_or_call(p));
        }
        L_PAREN => parenthesised(p),
        L_BRACKET => {
            require_arrays(p, "an array");
            delimited(p, ARRAY_EXPR, R_BRACKET, element);
            return Some(ARRAY_EXPR);
        }
        DOT if p.ahead().nth(1).is_some_and(|it| &p.text[it.range] == "init") => repeating(p),
        UNKNOWN => {
            p.bump();
            ERROR
        }
        kind if kind.is_scalar_type() && p.nth(1) == L_PAREN => {
            let message = format!("`{}` is a type, and cannot be called", p.current_text());
            p.habit(Habit::Conversion, &message);
            p.broken.push(p.current.range);
            return Some(name_or_call(p));
        }
        _ => {
            p.expected("an expression");
            return None;
        }
    };
    p.finish(marker, kind);
    Some(kind)
}

fn parenthesised(p: &mut Parser<'_>) -> SyntaxKind {
    let opening = p.current.range;
    p.bump();
    p.nested(expr);
    if matches!(p.kind(), CLOSED_RANGE | OPEN_RANGE) {
        let help = "a range stands only after `for … in`; to count down, use a `while` loop";
        p.report(|p| p.missing("`)`").with_help(help));
    }
    let kind = if habits::commas(p) { FOREIGN } else { PAREN_EXPR };
    p.close(R_PAREN, opening);
    kind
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
    arguments(p);
    p.finish(marker, CALL_EXPR);
    CALL_EXPR
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    delimited(p, ARG_LIST, R_PAREN, arg);
}

fn arg(p: &mut Parser<'_>) {
    let marker = p.start();
    if p.at(IDENT) && (p.nth(1) == COLON || p.nth(1) == EQ && !p.has(Extension::Classic)) {
        p.leaf(LABEL);
        if p.at(EQ) {
            p.habit(Habit::NamedArgument, "a label is followed by `:`, not `=`");
            p.recovering = true;
        }
        p.bump_as(COLON);
    }
    if p.at(AMP) {
        if !p.has(Extension::Statements) {
            p.require_for(Habit::Reference, Extension::Statements, "passing `&variable`");
            p.recovering = true;
        }
        p.bump();
    }
    opaque::value(p);
    p.finish(marker, ARG);
}

fn repeating(p: &mut Parser<'_>) -> SyntaxKind {
    p.require(Extension::Aggregates, "`.init(repeating:)`");
    p.bump();
    p.bump_as(INIT_KW);
    if p.at(L_PAREN) {
        arguments(p);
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
                enclosed(p, INTERPOLATION_END, expr);
                p.finish(marker, INTERPOLATION);
            }
            _ => break,
        }
    }
    STRING_EXPR
}

/// An index, or an element of an array.
fn element(p: &mut Parser<'_>) {
    if !starts_expr(p.kind()) {
        habits::in_brackets(p);
    }
    expr(p);
    habits::in_brackets(p);
}

/// One expression between the current bracket and `closer`.
fn enclosed(p: &mut Parser<'_>, closer: SyntaxKind, inside: fn(&mut Parser<'_>)) {
    let opening = p.current.range;
    p.bump();
    p.nested(inside);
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
            more = p.eat(COMMA) && !(matches!(kind, ARRAY_EXPR | FOREIGN) && p.at(closer));
        }
    });
    p.eat(closer);
    p.finish(marker, kind);
}
