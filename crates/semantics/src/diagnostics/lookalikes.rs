//! Code that compiles, but does not do what it does in another language.

use ifj23_syntax::{Extension, Habit, SyntaxKind::*, Token};
use text_size::{TextRange, TextSize};

use super::{Code, Diagnostic, findings::Finding};
use crate::{
    Db, File, Item,
    body::{Expr, UnaryOp},
    problem::{Problem, ProblemKind, Site},
};

/// Each `++x` or `x++ + 1` that is read as two signs, as it is with OPERATORS and without CLASSIC.
pub(super) fn doubled_signs(db: &dyn Db, item: Item) -> Vec<Problem> {
    let source = item.source(db);
    if !source.extensions.has(Extension::Operators) || source.extensions.has(Extension::Classic) {
        return Vec::new();
    }
    let is_name = |it: char| it.is_ascii_alphanumeric() || matches!(it, '_' | ']');
    let signs = item.body(db).exprs.iter().filter_map(|(id, expr)| {
        let Expr::Unary { op: UnaryOp::Plus | UnaryOp::Neg, .. } = expr else { return None };
        let (before, rest) = source.text.split_at(item.source_map(db).expr(id).start().into());
        let (sign, after) = rest.split_at_checked(1)?;
        let before = before.strip_suffix(sign)?;
        // `a--b` is a difference, and `--1` a number.
        let is_prefix = after.starts_with(|it: char| is_name(it) && !it.is_ascii_digit());
        let is_postfix = before.ends_with(is_name) && after.starts_with(char::is_whitespace);
        let problem = Problem { site: Site::Expr(id), kind: ProblemKind::DoubledSign };
        (is_prefix && !before.ends_with(is_name) || is_postfix).then_some(problem)
    });
    signs.collect()
}

/// A warning for the first `a // 2` of a file that has habits of Python, with the others as repeats.
pub(super) fn floor_divisions(
    db: &dyn Db,
    file: File,
    findings: &[Finding<'_>],
) -> Option<Diagnostic> {
    let has = |habit| {
        findings.iter().any(|it| matches!(it, Finding::Syntax(_, it) if it.habit == Some(habit)))
    };
    // Whoever writes comments with `#` means no comment by `//`.
    let is_certain = has(Habit::HashComment);
    if !is_certain && !has(Habit::ColonBlock) && !has(Habit::FormatString) {
        return None;
    }
    let mut places = Vec::new();
    for placement in file.placements(db) {
        let (text, mut previous) = (&placement.item.source(db).text, None::<&Token>);
        for token in placement.item.tokens(db).iter() {
            if token.kind == LINE_COMMENT
                && previous.is_some_and(|it| matches!(it.kind, IDENT | INT_NUMBER | R_PAREN))
                && text[token.range].strip_prefix("//").is_some_and(is_divisor)
            {
                places.push(
                    placement.to_file(TextRange::at(token.range.start(), TextSize::of("//"))),
                );
            }
            if token.kind != WHITESPACE || text[token.range].contains(['\n', '\r']) {
                previous = Some(token);
            }
        }
    }
    places.sort_by_key(|it| it.start());
    let mut warnings = places.into_iter().map(|at| {
        Diagnostic::new(Code::Lookalike, at, "`//` starts a comment, and does not divide")
            .help("write `/`: for two `Int`s it gives an `Int`")
            .fix("Change `//` to `/`", [(at, "/".into())])
            .certain_if(is_certain)
    });
    let mut first = warnings.next()?;
    warnings.for_each(|mut it| first.add_repeat(it.range, None, it.fixes.pop()));
    Some(first)
}

/// Whether a comment reads as code: it starts with a number or a short name, and is no sentence.
fn is_divisor(comment: &str) -> bool {
    let code = comment.split('#').next().unwrap_or_default();
    let is_operand = |word: &&str| {
        word.starts_with(char::is_alphanumeric)
            && !matches!(*word, "and" | "or" | "not" | "if" | "else")
    };
    let words: Vec<_> = code.split_whitespace().collect();
    words.first().is_some_and(|it| is_operand(it) || it.starts_with('('))
        && !words.windows(2).any(|pair| pair.iter().all(is_operand) && !pair[0].ends_with(','))
}
