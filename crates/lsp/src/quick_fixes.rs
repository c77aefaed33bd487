//! The fixes of diagnostics, as code actions or, for a client without those, as commands.

use lsp_server::ErrorCode;
use lsp_types::CodeActionKind;
use serde_json::{Value, json};

use crate::{
    client::QuickFixes,
    documents::Documents,
    protocol::{About, CodeActionParams, CommandParams},
    response::{Result, error, parse},
    to_lsp::Context,
};

/// Its argument is that of `workspace/applyEdit`, with the version of the document that it fits.
pub(crate) const APPLY_FIX: &str = "ifj23.applyFix";

pub(crate) fn code_actions(cx: &Context<'_>, params: CodeActionParams) -> Result<Vec<Value>> {
    let is_wanted =
        |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
    let Some(form) = cx.client.quick_fixes else { return Ok(Vec::new()) };
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Ok(Vec::new());
    }
    let range = cx.text_range(params.range)?;
    let all = cx.diagnostics();
    let mut actions = Vec::new();
    for diagnostic in all.iter() {
        for (index, fix) in diagnostic.fixes_at(range).iter().enumerate() {
            let edit = cx.workspace_edit(fix.edits.iter().map(|(range, text)| (*range, &**text)));
            let mut action = match form {
                QuickFixes::Literals => json!({
                    "title": fix.title,
                    "kind": CodeActionKind::QUICKFIX,
                    "diagnostics": [cx.diagnostic(diagnostic)],
                    "edit": edit,
                }),
                QuickFixes::Commands => json!({
                    "title": fix.title,
                    "command": APPLY_FIX,
                    "arguments": [{ "textDocument": cx.document(), "label": fix.title, "edit": edit }],
                }),
            };
            if form == QuickFixes::Literals && cx.client.preferred_actions {
                action["isPreferred"] = json!(index == 0);
            }
            actions.push(action);
        }
    }
    Ok(actions)
}

/// The parameters of the `workspace/applyEdit` that carries out [`APPLY_FIX`].
pub(crate) fn edit_to_apply(documents: &Documents, params: Value) -> Result<Value> {
    let CommandParams::<Value> { arguments: (fix,) } = parse(params)?;
    let About { text_document }: About = parse(fix.clone())?;
    if documents.version(&text_document.uri) != text_document.version {
        return Err(error(ErrorCode::RequestFailed, "the text has changed since the fix was made"));
    }
    Ok(json!({ "label": fix["label"], "edit": fix["edit"] }))
}
