//! The protocol's types that hold a URI, which `lsp_types` would rewrite or refuse.
//!
//! The parameters of a request leave out the document, which routing has read, and any field that
//! the server does not use.

use std::collections::BTreeMap;

use lsp_types::{
    CodeActionKind, Position, Range, ReferenceContext, SymbolKind, TextDocumentContentChangeEvent,
    TextEdit,
};
use serde::{Deserialize, Serialize};

use crate::uri::Uri;

/// The parameters of any message about one document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct About<T = DocumentId> {
    pub(crate) text_document: T,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct DocumentId {
    pub(crate) uri: Uri,
    /// `None` for a file that is not open.
    pub(crate) version: Option<i32>,
}

#[derive(Deserialize)]
pub(crate) struct OpenedDocument {
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    #[serde(default, rename = "languageId")]
    pub(crate) language_id: String,
    pub(crate) text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DidChangeParams {
    pub(crate) text_document: DocumentId,
    pub(crate) content_changes: Vec<TextDocumentContentChangeEvent>,
}

#[derive(Deserialize)]
pub(crate) struct AtPosition {
    pub(crate) position: Position,
}

#[derive(Deserialize)]
pub(crate) struct AtPositions {
    pub(crate) positions: Vec<Position>,
}

#[derive(Deserialize)]
pub(crate) struct InRange {
    pub(crate) range: Range,
}

#[derive(Deserialize)]
pub(crate) struct ReferenceParams {
    pub(crate) position: Position,
    pub(crate) context: ReferenceContext,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RenameParams {
    pub(crate) position: Position,
    pub(crate) new_name: String,
}

#[derive(Deserialize)]
pub(crate) struct CodeActionParams {
    pub(crate) range: Range,
    pub(crate) context: CodeActionContext,
}

#[derive(Deserialize)]
pub(crate) struct CodeActionContext {
    pub(crate) only: Option<Vec<CodeActionKind>>,
}

/// Each of the server's commands takes one argument.
#[derive(Deserialize)]
pub(crate) struct CommandParams<T> {
    pub(crate) arguments: (T,),
}

#[derive(Serialize)]
pub(crate) struct Location {
    pub(crate) uri: Uri,
    pub(crate) range: Range,
}

#[derive(Serialize)]
pub(crate) struct PublishDiagnosticsParams {
    pub(crate) uri: Uri,
    pub(crate) diagnostics: Vec<Diagnostic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) version: Option<i32>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Diagnostic {
    #[serde(flatten)]
    pub(crate) base: lsp_types::Diagnostic,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) related_information: Vec<RelatedInformation>,
}

impl From<lsp_types::Diagnostic> for Diagnostic {
    fn from(base: lsp_types::Diagnostic) -> Diagnostic {
        Diagnostic { base, related_information: Vec::new() }
    }
}

#[derive(Serialize)]
pub(crate) struct RelatedInformation {
    pub(crate) location: Location,
    pub(crate) message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum WorkspaceEdit {
    Changes(BTreeMap<Uri, Vec<TextEdit>>),
    DocumentChanges([DocumentEdit; 1]),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentEdit {
    pub(crate) text_document: DocumentId,
    pub(crate) edits: Vec<TextEdit>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Symbols {
    Nested(Vec<lsp_types::DocumentSymbol>),
    Flat(Vec<SymbolInformation>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SymbolInformation {
    pub(crate) name: String,
    pub(crate) kind: SymbolKind,
    pub(crate) location: Location,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) container_name: Option<String>,
}
