//! Passes that replace an expression by a simpler one.

use std::fmt::Write;

use ifj23_semantics::{Const, Scalar, Ty};
use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode,
    ast::{self, AstNode, BinaryOp},
};

use crate::reduce::{
    edit::{self, Edit},
    program::{Program, brackets, is_operation, operands},
};

const LONGEST_SWAPPED: u32 = 40;

/// The simplest expressions of a type, the very simplest first.
pub(super) fn literals(ty: &Ty) -> Vec<String> {
    let spellings: &[&str] = match ty {
        Ty::Scalar(Scalar::Double) => &["0.0", "1.0"],
        Ty::Scalar(Scalar::String) => &["\"\"", "\"a\""],
        Ty::Scalar(Scalar::Bool) => &["true", "false", "0 < 0", "0 < 1", "0 == 0"],
        Ty::Scalar(Scalar::UInt) => &["0", "1", "0u", "1u"],
        Ty::Scalar(_) => &["0", "1", "2"],
        Ty::Optional(scalar) => {
            return [vec!["nil".to_owned()], literals(&Ty::Scalar(*scalar))].concat();
        }
        Ty::Array(array) => {
            let elements = ifj23_syntax::ensure_stack(|| literals(&array.element));
            let arrays = |it: &String| [format!("[{it}]"), format!(".init(repeating: {it})")];
            return elements.iter().take(2).flat_map(arrays).collect();
        }
        // Of an expression with a mistake in or around it.
        Ty::Unknown => &["0", "\"\"", "0.0"],
        _ => &[],
    };
    spellings.iter().map(|&it| it.to_owned()).collect()
}

pub(super) fn by_literals(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for expr in program.values() {
        let mut spellings = literals(program.ty(&expr).unwrap_or(&Ty::Unknown));
        // `write` takes any type.
        if expr.parent().is_some_and(|it| matches!(it.kind(), ARG | BINDING | INTERPOLATION)) {
            spellings.insert(0, "0".to_owned());
        }
        // It may stand for a Double.
        if expr.first_token().is_some_and(|it| it.kind() == INT_NUMBER) {
            spellings.splice(..0, literals(&Ty::INT));
        }
        edits.extend(spellings.iter().map(|it| put(&expr, it)));
    }
    edits
}

fn put(target: &SyntaxNode, text: &str) -> Edit {
    let is_atom = text.starts_with(['"', '.', '[']) || !text.contains(' ');
    edit::replace(target.text_range(), brackets(target, !is_atom).join(text))
}

/// Replaces an operation or a call by one of its operands or arguments, or by one of theirs.
pub(super) fn by_operands(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for expr in program.values() {
        let direct = operands(&expr);
        let mut parts = beginnings_of_chain(&expr);
        parts.extend(direct.iter().cloned().chain(direct.iter().flat_map(operands)));
        if matches!(expr.kind(), ASSIGN_EXPR | INCREMENT_EXPR) {
            parts.extend(expr.first_child());
        }
        for part in parts {
            let keep = |brackets| edit::keep(expr.text_range(), part.text_range(), brackets);
            edits.push(keep([""; 2]));
            edits.push(keep(brackets(&expr, is_operation(&part))));
        }
    }
    edits
}

/// For a whole chain such as `a + b + c + …`: its first half, its first three quarters, and so on.
fn beginnings_of_chain(chain: &SyntaxNode) -> Vec<SyntaxNode> {
    if chain.parent().is_some_and(|it| it.kind() == BIN_EXPR) {
        return Vec::new();
    }
    let links = std::iter::successors(Some(chain.clone()), SyntaxNode::first_child);
    let links: Vec<_> = links.take_while(|it| it.kind() == BIN_EXPR).collect();
    let cuts = std::iter::successors(Some(links.len() / 2), |cut| Some(cut / 2));
    cuts.take_while(|&cut| cut > 1).map(|cut| links[cut].clone()).collect()
}

/// For a failure that needs a certain value, however the program came to it.
pub(super) fn by_observed_values(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for expr in program.values() {
        let Some(value) = program.observations.first(expr.text_range()) else { continue };
        edits.extend(spelling(value).map(|it| put(&expr, &it)));
        if let Const::Int(value @ 3..) = *value {
            edits.extend([value / 10, value / 2].map(|it| put(&expr, &it.to_string())));
        }
    }
    edits
}

/// An expression with this value, in the base language.
pub(super) fn spelling(value: &Const) -> Option<String> {
    Some(match *value {
        Const::Nil => "nil".to_owned(),
        Const::Bool(value) => value.to_string(),
        Const::Int(value @ 0..) => value.to_string(),
        Const::Int(value) => format!("0 - {}", value.checked_neg()?),
        Const::UInt(value) => format!("{value}u"),
        Const::Double(value) if !value.is_finite() => return None,
        Const::Double(value) if value.is_sign_positive() => format!("{value:?}"),
        Const::Double(value) => format!("0.0 - {:?}", -value),
        Const::String(ref bytes) => {
            let mut text = String::from('"');
            for &byte in bytes.iter() {
                match byte {
                    b'\n' | b'\r' | b'\t' | b'"' | b'\\' => {
                        _ = write!(text, "{}", byte.escape_ascii())
                    }
                    b' '..=b'~' => text.push(byte.into()),
                    _ => _ = write!(text, "\\u{{{byte:x}}}"),
                }
            }
            text + "\""
        }
    })
}

/// Turns every value of one other scalar type into an Int at once, since one alone would not type-check.
pub(super) fn plain_types(program: &Program<'_>) -> Vec<Edit> {
    let types = [
        (DOUBLE_KW, Ty::DOUBLE),
        (STRING_KW, Ty::STRING),
        (BOOL_KW, Ty::BOOL),
        (UINT_KW, Ty::UINT),
    ];
    let retyped = |(keyword, ty): (_, Ty)| {
        let names = program.tokens().filter(|it| it.kind() == keyword);
        let edit = names.fold(Edit::default(), |edit, it| edit.replace(it.text_range(), "Int"));
        let is_literal = |it: &SyntaxNode| {
            matches!(it.kind(), LITERAL | STRING_EXPR) && program.ty(it) == Some(&ty)
        };
        program
            .values()
            .filter(is_literal)
            .fold(edit, |edit, it| edit.replace(it.text_range(), "0"))
    };
    let mut edits = types.map(retyped).to_vec();
    // An array type is written once for each variable and parameter, and they must agree.
    let lengths: Vec<_> = program.all::<ast::ArrayType>().filter_map(|it| it.length()).collect();
    for length in &lengths {
        let alike = lengths
            .iter()
            .filter(|it| it.value() == length.value())
            .map(|it| it.syntax().text_range());
        edits.extend(
            ["1", "2"]
                .map(|new| alike.clone().fold(Edit::default(), |edit, it| edit.replace(it, new))),
        );
    }
    edits
}

/// Prefers `+`, `<`, `let`, `Int` and one order of operands, wherever the failure does not care.
pub(super) fn plain_tokens(program: &Program<'_>) -> Vec<Edit> {
    let plainer = |token: ifj23_syntax::SyntaxToken| {
        let is_binary = token.parent().is_some_and(|it| it.kind() == BIN_EXPR);
        let plain = match (token.kind(), BinaryOp::from_token(token.kind())) {
            (VAR_KW, _) => "let",
            (kind, _) if kind.is_scalar_type() => "Int",
            (_, Some(op)) if is_binary && op.is_comparison() => "<",
            (_, Some(_)) if is_binary => "+",
            _ => return None,
        };
        Some(edit::replace(token.text_range(), plain))
    };
    let swapped = |operation: ast::BinExpr| {
        // Each link of a long chain would copy all before it.
        let is_short = |it: &ast::Expr| it.syntax().text_range().len() < LONGEST_SWAPPED.into();
        let (lhs, rhs) = (operation.lhs().filter(is_short)?, operation.rhs().filter(is_short)?);
        let (lhs, rhs) = (lhs.syntax(), rhs.syntax());
        Some(
            edit::replace(lhs.text_range(), program.text_of(rhs))
                .replace(rhs.text_range(), program.text_of(lhs)),
        )
    };
    program.tokens().filter_map(plainer).chain(program.all().filter_map(swapped)).collect()
}
