//! Turns the few candidates that are shown into completions.

use std::fmt::Write;

use ifj23_semantics::{Builtin, Callee, Db, ParamKind, Signature, body::BindingKind};

use super::{Candidate, Completion, CompletionKind, Source, context::Context};
use crate::{
    describe::{header, parameter_name},
    signature_help::stride,
    symbol::Symbol,
};

pub(super) fn render(
    cx: &Context<'_>,
    Candidate { name, source, .. }: Candidate<'_>,
) -> Completion {
    let db = cx.cursor.db;
    let plain = |kind| Completion {
        label: name.to_owned(),
        kind,
        detail: None,
        documentation: None,
        text: name.to_owned(),
        snippet: None,
    };
    let symbol = |kind, symbol: Symbol| Completion {
        detail: symbol.ty(db).map(|ty| ty.to_string()),
        documentation: symbol.documentation(db),
        ..plain(kind)
    };
    let call = |completion, callee, signature: &Signature| Completion {
        detail: Some(header(db, callee, signature).text),
        snippet: (!cx.has_arguments).then(|| call_snippet(db, callee, signature)),
        ..completion
    };
    match source {
        Source::Keyword => plain(CompletionKind::Keyword),
        Source::LoopLabel => plain(CompletionKind::Label),
        Source::Count => Completion { detail: Some("Int".into()), ..plain(CompletionKind::Field) },
        Source::Repeating => Completion {
            snippet: (!cx.has_arguments).then(|| "init(repeating: ${1:value})".into()),
            ..plain(CompletionKind::Function)
        },
        Source::Stride(bound) => call(plain(CompletionKind::Function), None, &stride(bound)),
        Source::Label(ty) => Completion {
            label: format!("{name}:"),
            detail: Some(ty.to_string()),
            text: format!("{name}: "),
            ..plain(CompletionKind::Label)
        },
        Source::Variable(item, binding) => {
            let kind = match item.body(db)[binding].kind {
                BindingKind::Let => CompletionKind::Constant,
                _ => CompletionKind::Variable,
            };
            symbol(kind, Symbol::Variable { item, binding })
        }
        Source::Field(owner, index) => {
            symbol(CompletionKind::Field, Symbol::Field { owner, index })
        }
        Source::Type(callee) => symbol(CompletionKind::Struct, Symbol::Callable(callee)),
        Source::Call(callee, signature) => {
            let kind = match signature.is_struct {
                true => CompletionKind::Struct,
                false => CompletionKind::Function,
            };
            call(symbol(kind, Symbol::Callable(callee)), Some(callee), signature)
        }
    }
}

/// A call with its labels, and a placeholder for each argument that has no default.
fn call_snippet(db: &dyn Db, callee: Option<Callee>, signature: &Signature) -> String {
    if callee == Some(Callee::Builtin(Builtin::Write)) {
        return "write($1)".into();
    }
    let mut text = format!("{}(", signature.name);
    let required = signature.params.iter().enumerate().filter(|(_, param)| !param.has_default);
    for (stop, (index, param)) in (1..).zip(required) {
        text += if stop > 1 { ", " } else { "" };
        if let Some(label) = &param.label {
            _ = write!(text, "{label}: ");
        }
        text += if param.kind == ParamKind::Inout { "&" } else { "" };
        _ = match callee.and_then(Callee::item) {
            Some(item) => write!(text, "${{{stop}:{}}}", parameter_name(db, item, index)),
            None => write!(text, "${{{stop}:{}}}", param.ty),
        };
    }
    text + ")"
}
