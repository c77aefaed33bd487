//! What the client can take, and what the server offers.

use ifj23_syntax::{Extensions, UnknownExtension};
use serde_json::{Value, json};

use super::{
    handlers::SHOW_CODE,
    positions::Encoding,
    to_lsp::{TOKEN_MODIFIERS, TOKEN_TYPES},
};

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub(super) encoding: Encoding,
    pub(super) snippets: bool,
    pub(super) markdown_hover: bool,
    pub(super) label_offsets: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) document_changes: bool,
    pub(super) hierarchical_symbols: bool,
    pub(super) multiline_tokens: bool,
    pub(super) prepare_rename: bool,
}

impl Client {
    /// Reads only the fields that matter, so that an oddity in another cannot stop the start.
    pub(super) fn new(initialize: &Value) -> Client {
        let all = &initialize["capabilities"];
        let document = &all["textDocument"];
        let lists =
            |list: &Value, wanted: Value| list.as_array().is_some_and(|it| it.contains(&wanted));
        let utf8 = lists(&all["general"]["positionEncodings"], json!("utf-8"));
        let parameters = &document["signatureHelp"]["signatureInformation"]["parameterInformation"];
        let diagnostics = &document["publishDiagnostics"];
        Client {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            markdown_hover: lists(&document["hover"]["contentFormat"], json!("markdown")),
            label_offsets: parameters["labelOffsetSupport"] == true,
            related_information: diagnostics["relatedInformation"] == true,
            diagnostic_tags: lists(
                &diagnostics["tagSupport"]["valueSet"],
                json!(lsp_types::DiagnosticTag::UNNECESSARY),
            ),
            document_changes: all["workspace"]["workspaceEdit"]["documentChanges"] == true,
            hierarchical_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            multiline_tokens: document["semanticTokens"]["multilineTokenSupport"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
        }
    }
}

/// The initialization option `extensions`.
pub(super) fn extensions(initialize: &Value) -> Result<Option<Extensions>, String> {
    match &initialize["initializationOptions"]["extensions"] {
        Value::Null => Ok(None),
        Value::String(list) => {
            list.parse().map(Some).map_err(|it: UnknownExtension| it.to_string())
        }
        _ => Err("it must be a string, such as \"all\"".into()),
    }
}

pub(super) fn initialize_result(client: Client) -> Value {
    let rename =
        if client.prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) };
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
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "executeCommandProvider": { "commands": [SHOW_CODE] },
        },
    })
}
