//! What the client says of itself when it starts the server.

use ifj23_syntax::{Extensions, UnknownExtension};
use serde_json::{Value, json};

use crate::positions::Encoding;

#[derive(Clone, Copy, Default)]
pub(crate) struct Client {
    pub(crate) encoding: Encoding,
    pub(crate) snippets: bool,
    pub(crate) markdown_hover: bool,
    pub(crate) label_offsets: bool,
    pub(crate) related_information: bool,
    pub(crate) diagnostic_tags: bool,
    pub(crate) document_changes: bool,
    pub(crate) hierarchical_symbols: bool,
    pub(crate) multiline_tokens: bool,
    pub(crate) prepare_rename: bool,
}

impl Client {
    /// Reads only the fields that matter, so that an oddity in another cannot stop the start.
    pub(crate) fn new(initialize: &Value) -> Client {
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
pub(crate) fn extensions(initialize: &Value) -> Result<Option<Extensions>, String> {
    match &initialize["initializationOptions"]["extensions"] {
        Value::Null => Ok(None),
        Value::String(list) => {
            list.parse().map(Some).map_err(|it: UnknownExtension| it.to_string())
        }
        _ => Err("it must be a string, such as \"all\"".into()),
    }
}
