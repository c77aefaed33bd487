//! Functions and variables as C and Python define them.

use super::blocks;
use crate::{
    Habit,
    SyntaxKind::{self, *},
    Token, foreign_type,
    parser::{Owner, Parser, expressions, statements, types},
};

/// The words before the name in a definition such as `const unsigned int n` or `def f`.
struct Head {
    /// In tokens.
    len: usize,
    /// Which of them is the type, and its keyword here.
    ty: Option<(usize, SyntaxKind)>,
}

fn is_function_keyword(word: &str) -> bool {
    matches!(word, "def" | "fn" | "fun" | "function" | "void")
}

fn is_constant_keyword(word: &str) -> bool {
    matches!(word, "const" | "final" | "val")
}

fn type_keyword(p: &Parser<'_>, token: &Token) -> Option<SyntaxKind> {
    if token.kind.is_scalar_type() { Some(token.kind) } else { foreign_type(&p.text[token.range]) }
}

fn head(p: &Parser<'_>) -> Option<Head> {
    let mut ty = None;
    let mut tokens = p.rest_of_line().enumerate().peekable();
    while let Some((index, token)) = tokens.next() {
        let next = tokens.peek().map_or(EOF, |(_, next)| next.kind);
        if !(matches!(next, IDENT | STAR) || next.is_scalar_type()) {
            return (index > 0 && token.kind == IDENT).then_some(Head { len: index, ty });
        }
        let word = &p.text[token.range];
        match type_keyword(p, token) {
            Some(keyword) => ty = Some((index, keyword)),
            None if is_function_keyword(word) || is_constant_keyword(word) => {}
            None if matches!(word, "auto" | "local" | "static" | "public" | "private") => {}
            None if token.kind == STAR && ty.is_some() => {}
            None => return None,
        }
    }
    None
}

/// The token at which the grammar fails, in something that starts with a [`Head`].
fn failing(p: &Parser<'_>) -> Token {
    p.nth_token(usize::from(p.at(IDENT)))
}

pub(super) fn definition(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let head = head(p)?;
    if p.nth_on_line(head.len + 1) == L_PAREN {
        return Some(function(p, &head));
    }
    (!is_function_keyword(p.current_text())).then(|| variable(p, &head))
}

fn function(p: &mut Parser<'_>, head: &Head) -> SyntaxKind {
    let start = p.offset();
    p.habit_at(Habit::Function, p.current.range, failing(p), "a function starts with `func`");
    (0..head.len).for_each(|_| p.bump());
    p.leaf(NAME);
    expressions::delimited(p, PARAM_LIST, R_PAREN, |p| {
        let marker = p.start();
        p.skip_until(|kind| matches!(kind, COMMA | R_PAREN | L_BRACE));
        p.finish(marker, PARAM);
    });
    let has_result = p.at(ARROW) || at_colon_result(p);
    if has_result {
        let marker = p.start();
        p.bump();
        p.skip_until(|kind| matches!(kind, COLON | L_BRACE));
        p.finish(marker, RESULT_TYPE);
    }

    let owner = match has_result || head.ty.is_some() {
        true => Owner::FunctionWithResult,
        false => Owner::Procedure,
    };
    let outer = std::mem::replace(&mut p.owner, owner);
    match p.kind() {
        COLON => blocks::after_colon(p),
        L_BRACE => statements::block(p),
        // A prototype.
        _ => _ = p.eat(SEMICOLON),
    }
    p.owner = outer;
    p.mark_broken(start);
    FOREIGN
}

/// Whether this is the `:` of `func f(): Int {`.
pub(crate) fn at_colon_result(p: &Parser<'_>) -> bool {
    p.at(COLON)
        && (p.nth_on_line(1).is_scalar_type()
            || p.nth_on_line(1) == IDENT && p.nth_on_line(2) == L_BRACE)
}

fn variable(p: &mut Parser<'_>, head: &Head) -> SyntaxKind {
    let (start, is_constant) = (p.offset(), is_constant_keyword(p.current_text()));
    let habit = match head {
        Head { len: 1, ty: None } => Habit::Spelling(if is_constant { "let" } else { "var" }),
        _ => Habit::TypedVariable,
    };
    p.habit_at(habit, p.current.range, failing(p), "a variable is defined with `var` or `let`");
    let is_array = p.nth_on_line(head.len + 1) == L_BRACKET;
    if is_constant {
        p.bump_as(LET_KW);
    }
    let mut marker = p.start();
    for index in usize::from(is_constant)..head.len {
        match head.ty {
            Some((at, keyword)) if at == index && !is_array => {
                let ty = p.start();
                p.bump_as(keyword);
                p.finish(ty, SCALAR_TYPE);
            }
            _ => p.bump(),
        }
    }
    p.mark_broken(start);
    loop {
        declarator(p);
        p.finish(marker, BINDING);
        if !p.eat(COMMA) {
            return LET_STMT;
        }
        marker = p.start();
    }
}

/// Such as `n = 1` or `a[3] = {1, 2, 3}`.
fn declarator(p: &mut Parser<'_>) {
    if !p.at(IDENT) {
        return p.expected("a variable name");
    }
    p.leaf(NAME);
    if p.at(L_BRACKET) {
        p.skip_until(|kind| matches!(kind, EQ | COMMA | SEMICOLON));
    } else if p.eat(COLON) {
        types::ty(p);
    }
    if p.eat(EQ) {
        initializer(p);
    }
}

fn initializer(p: &mut Parser<'_>) {
    if p.at(L_BRACE) {
        expressions::delimited(p, FOREIGN, R_BRACE, initializer);
    } else {
        expressions::expr(p);
    }
}

/// `x: Int = 1`, without `var`.
pub(super) fn annotated_variable(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let keyword = type_keyword(p, p.rest_of_line().nth(2)?)?;
    let message = "a variable is defined with `var` or `let`";
    p.habit_at(Habit::AnnotatedVariable, p.current.range, p.nth_token(1), message);
    let marker = p.start();
    p.leaf(NAME);
    p.bump();
    types::scalar(p, keyword);
    if p.eat(EQ) {
        expressions::expr(p);
    }
    p.finish(marker, BINDING);
    Some(LET_STMT)
}

/// `int x` among the parameters of a `func`. Returns whether there is one.
pub(crate) fn typed_parameter(p: &mut Parser<'_>) -> bool {
    if p.nth(1) != IDENT || !matches!(p.nth(2), COMMA | R_PAREN) {
        return false;
    }
    let Some(keyword) = type_keyword(p, &p.current) else { return false };
    // `int x` still reads as a label and a name.
    let failing = p.nth_token(if p.at(IDENT) { 2 } else { 0 });
    let message = "a parameter's type comes after its name";
    p.habit_at(Habit::TypedParameter, p.current.range, failing, message);
    let marker = p.start();
    types::scalar(p, keyword);
    p.leaf(NAME);
    p.finish(marker, PARAM);
    true
}

/// A name alone among the parameters of a `func`. Returns whether there is one.
pub(crate) fn untyped_parameter(p: &mut Parser<'_>) -> bool {
    if !p.at(IDENT) || !matches!(p.nth(1), COMMA | R_PAREN) {
        return false;
    }
    p.habit_at(
        Habit::UntypedParameter,
        p.current.range,
        p.nth_token(1),
        "a parameter needs a type",
    );
    let marker = p.start();
    p.leaf(NAME);
    p.finish(marker, PARAM);
    true
}
