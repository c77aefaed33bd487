//! What the client says of itself when it starts the server.

use ifj23_syntax::{Extensions, UnknownExtension};
use lsp_types::{CompletionItemKind, SymbolKind};
use serde::Serialize;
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
    pub(crate) active_parameter_per_signature: bool,
    /// `None` if the client has no way to apply one.
    pub(crate) quick_fixes: Option<QuickFixes>,
    pub(crate) preferred_actions: bool,
    pub(crate) constant_completions: bool,
    pub(crate) struct_completions: bool,
    pub(crate) struct_symbols: bool,
}

/// The form in which a client takes a quick fix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum QuickFixes {
    /// A code action that holds its edit.
    Literals,
    /// A command, on which the server asks the client to apply the edit.
    Commands,
}

impl Client {
    /// Reads only the fields that matter, so that an oddity in another cannot stop the start.
    pub(crate) fn new(initialize: &Value) -> Client {
        let all = &initialize["capabilities"];
        let document = &all["textDocument"];
        let utf8 = lists(&all["general"]["positionEncodings"], "utf-8");
        let signatures = &document["signatureHelp"]["signatureInformation"];
        let completion_kinds = &document["completion"]["completionItemKind"]["valueSet"];
        let mut hover_formats = document["hover"]["contentFormat"].as_array().into_iter().flatten();
        let hover_format = hover_formats.find(|&it| it == "markdown" || it == "plaintext");
        let quick_fixes = if document["codeAction"]["codeActionLiteralSupport"].is_object() {
            Some(QuickFixes::Literals)
        } else {
            (all["workspace"]["applyEdit"] == true).then_some(QuickFixes::Commands)
        };
        let diagnostics = &document["publishDiagnostics"];
        Client {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            markdown_hover: hover_format.is_some_and(|it| it == "markdown"),
            label_offsets: signatures["parameterInformation"]["labelOffsetSupport"] == true,
            related_information: diagnostics["relatedInformation"] == true,
            diagnostic_tags: lists(
                &diagnostics["tagSupport"]["valueSet"],
                lsp_types::DiagnosticTag::UNNECESSARY,
            ),
            document_changes: all["workspace"]["workspaceEdit"]["documentChanges"] == true,
            hierarchical_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            multiline_tokens: document["semanticTokens"]["multilineTokenSupport"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            active_parameter_per_signature: signatures["activeParameterSupport"] == true,
            quick_fixes,
            preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            // Every client knows the kinds up to 18. These are the others that the server uses.
            constant_completions: lists(completion_kinds, CompletionItemKind::CONSTANT),
            struct_completions: lists(completion_kinds, CompletionItemKind::STRUCT),
            struct_symbols: lists(
                &document["documentSymbol"]["symbolKind"]["valueSet"],
                SymbolKind::STRUCT,
            ),
        }
    }
}

fn lists(list: &Value, wanted: impl Serialize) -> bool {
    list.as_array().is_some_and(|it| it.contains(&json!(wanted)))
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
