//! Symbols as they would be written in source, for hover, completion and signature help.

use std::{fmt::Write, ops::Range};

use ifj23_semantics::{
    Builtin, Callee, Db, Item, Name, ParamKind, Signature, Ty,
    body::{BindingId, BindingKind},
};

use crate::{comments::comment_above, symbol::Symbol};

/// Longer values and longer lists of fields are cut.
const MAX_VALUE_CHARS: usize = 120;
const MAX_FIELDS: usize = 20;

/// A function's header, or a structure's initialiser.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub text: String,
    /// The bytes of `text` for each parameter that takes an argument.
    pub params: Vec<Range<usize>>,
}

/// `callee` is `None` for what only looks like a call, such as `stride`.
pub(crate) fn header(db: &dyn Db, callee: Option<Callee>, signature: &Signature) -> Header {
    let keyword = if signature.is_struct || callee.is_none() { "" } else { "func " };
    let mut header = Header { text: format!("{keyword}{}(", signature.name), params: Vec::new() };
    let mut push = |param: &str| {
        header.text += if header.params.is_empty() { "" } else { ", " };
        header.params.push(header.text.len()..header.text.len() + param.len());
        header.text += param;
    };
    if callee == Some(Callee::Builtin(Builtin::Write)) {
        push("_ values: Any...");
    }
    for (index, param) in signature.params.iter().enumerate().filter(|it| it.1.takes_argument()) {
        match callee.and_then(Callee::item) {
            Some(item) => push(&parameter(db, item, signature, index)),
            None => push(&param.to_string()),
        }
    }
    header.text.push(')');
    if signature.result != Ty::Void && !signature.is_struct {
        _ = write!(header.text, " -> {}", signature.result);
    }
    header
}

pub(crate) fn parameter_name(db: &dyn Db, item: Item, index: usize) -> &Name {
    let body = item.body(db);
    &body[body.params[index].binding].name
}

/// Such as `by step: Int = 1`.
fn parameter(db: &dyn Db, item: Item, signature: &Signature, index: usize) -> String {
    let (param, name) = (&signature.params[index], parameter_name(db, item, index));
    let mut text = match param.label.as_deref().unwrap_or("_") {
        label if label == name => format!("{name}: "),
        label => format!("{label} {name}: "),
    };
    let inout = if param.kind == ParamKind::Inout { "inout " } else { "" };
    _ = write!(text, "{inout}{}", param.ty);
    if let Some(default) = item.body(db).params[index].default {
        let source = &item.source(db).text[item.source_map(db).expr(default)];
        // An optional field defaults to nil without saying so.
        _ = write!(text, " = {}", shorten(if source.is_empty() { "nil" } else { source }));
    }
    text
}

fn field(db: &dyn Db, owner: Item, signature: &Signature, index: usize) -> String {
    let keyword = if signature.params[index].kind == ParamKind::VarField { "var" } else { "let" };
    format!("{keyword} {}", parameter(db, owner, signature, index))
}

fn structure(db: &dyn Db, item: Item, signature: &Signature) -> String {
    let mut text = format!("struct {} {{\n", signature.name);
    for index in 0..signature.params.len().min(MAX_FIELDS) {
        _ = writeln!(text, "    {}", field(db, item, signature, index));
    }
    text + if signature.params.len() > MAX_FIELDS { "    …\n}" } else { "}" }
}

fn variable(db: &dyn Db, item: Item, binding: BindingId) -> Option<String> {
    let (name, kind) = (&item.body(db)[binding].name, item.body(db)[binding].kind);
    let ty = Symbol::Variable { item, binding }.ty(db)?;
    let mut text = match kind {
        BindingKind::Var => format!("var {name}: {ty}"),
        BindingKind::Param | BindingKind::Field => format!("{name}: {ty}"),
        BindingKind::InoutParam => format!("{name}: inout {ty}"),
        BindingKind::Let | BindingKind::Unwrapped | BindingKind::Counter => {
            format!("let {name}: {ty}")
        }
    };
    if kind == BindingKind::Let
        && let Some(value) = item.constants(db).binding(binding)
    {
        _ = write!(text, " = {}", shorten(&value.to_string()));
    }
    Some(text)
}

/// The start of `text`, on one line.
pub(crate) fn shorten(text: &str) -> String {
    let kept: String =
        text.chars().take(MAX_VALUE_CHARS).take_while(|it| !matches!(it, '\n' | '\r')).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

impl Symbol {
    /// Its definition without a body. Overloads and loop labels have none.
    pub(crate) fn declaration(self, db: &dyn Db) -> Option<String> {
        Some(match self {
            Symbol::Variable { item, binding } => variable(db, item, binding)?,
            Symbol::Callable(callee @ Callee::Builtin(builtin)) => {
                header(db, Some(callee), &builtin.signature()).text
            }
            Symbol::Callable(callee @ Callee::Function(item)) => {
                header(db, Some(callee), item.signature(db)?).text
            }
            Symbol::Callable(Callee::Struct(item)) => structure(db, item, item.signature(db)?),
            Symbol::Label { callee: Callee::Builtin(builtin), index } => {
                builtin.signature().params[index].to_string()
            }
            Symbol::Label { callee: Callee::Function(item) | Callee::Struct(item), index } => {
                parameter(db, item, item.signature(db)?, index)
            }
            Symbol::Field { owner, index } => field(db, owner, owner.signature(db)?, index),
            Symbol::Overloads(_) | Symbol::Loop { .. } => return None,
        })
    }

    pub(crate) fn documentation(self, db: &dyn Db) -> Option<String> {
        let item = match self {
            Symbol::Callable(Callee::Builtin(builtin)) => {
                return Some(builtin.documentation().to_owned());
            }
            Symbol::Callable(callee) | Symbol::Overloads(callee) | Symbol::Label { callee, .. } => {
                callee.item()?
            }
            Symbol::Variable { item, .. } | Symbol::Loop { item, .. } => item,
            Symbol::Field { owner, .. } => owner,
        };
        comment_above(db, item.file(db), self.definition(db)?.start())
    }
}
