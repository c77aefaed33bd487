//! What the server offers.

use serde_json::{Value, json};

use crate::{
    client::{Client, QuickFixes},
    handlers::SHOW_CODE,
    positions::Encoding,
    quick_fixes::APPLY_FIX,
    to_lsp::{TOKEN_MODIFIERS, TOKEN_TYPES},
};

pub(crate) fn initialize_result(client: Client) -> Value {
    let rename =
        if client.prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) };
    let (code_actions, commands) = match client.quick_fixes {
        Some(QuickFixes::Literals) => {
            (json!({ "codeActionKinds": ["quickfix"] }), json!([SHOW_CODE]))
        }
        Some(QuickFixes::Commands) => (json!(true), json!([SHOW_CODE, APPLY_FIX])),
        None => (json!(false), json!([SHOW_CODE])),
    };
    json!({
        "serverInfo": { "name": "ifj23", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": match client.encoding {
                Encoding::Utf8 => "utf-8",
                Encoding::Utf16 => "utf-16",
            },
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
            },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": rename,
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [":", ")"] },
            "inlayHintProvider": true,
            "documentSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES.map(|it| it.1), "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
                "range": true,
            },
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": code_actions,
            "executeCommandProvider": { "commands": commands },
        },
    })
}
