//! The plain data of `ide` in the protocol's types, as far as the client understands them.

use std::fmt::Write;

use ifj23_ide::{self as ide, CompletionKind, HighlightKind, OutlineKind};
use ifj23_semantics::{
    Database, File,
    diagnostics::{self, Code, Severity},
};
use lsp_server::ErrorCode;
use lsp_types::*;
use salsa::Database as _;
use text_size::{TextRange, TextSize};

use crate::{
    client::Client,
    documents::{Language, Snapshot},
    positions::Positions,
    protocol::{
        Diagnostic, DocumentEdit, DocumentId, Location, RelatedInformation, SymbolInformation,
        Symbols, WorkspaceEdit,
    },
    response::{Result, error},
    uri::Uri,
};

pub(crate) const TOKEN_TYPES: [(HighlightKind, &str); 12] = [
    (HighlightKind::Keyword, "keyword"),
    (HighlightKind::Comment, "comment"),
    (HighlightKind::String, "string"),
    (HighlightKind::Number, "number"),
    (HighlightKind::Operator, "operator"),
    (HighlightKind::Type, "type"),
    (HighlightKind::Struct, "struct"),
    (HighlightKind::Function, "function"),
    (HighlightKind::Variable, "variable"),
    (HighlightKind::Parameter, "parameter"),
    (HighlightKind::Field, "property"),
    (HighlightKind::LoopLabel, "label"),
];

/// In the order of [`modifier_bits`].
pub(crate) const TOKEN_MODIFIERS: [&str; 4] =
    ["declaration", "modification", "readonly", "defaultLibrary"];

fn modifier_bits(traits: ide::Traits) -> u32 {
    let flags = [traits.is_definition, traits.is_written, traits.is_immutable, traits.is_built_in];
    flags.into_iter().rfold(0, |bits, flag| bits << 1 | u32::from(flag))
}

/// The document that a request is about.
pub(crate) struct Context<'a> {
    pub(crate) db: &'a Database,
    pub(crate) file: File,
    pub(crate) language: Language,
    pub(crate) uri: &'a Uri,
    pub(crate) version: Option<i32>,
    pub(crate) positions: Positions<'a>,
    pub(crate) client: Client,
}

impl<'a> Context<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot) -> Context<'a> {
        let &Snapshot { ref db, file, language, ref uri, version, client, ref lines, .. } =
            snapshot;
        let positions = Positions::new(file.text(db), lines, client.encoding);
        Context { db, file, language, uri, version, positions, client }
    }

    pub(crate) fn text_range(&self, range: Range) -> Result<TextRange> {
        if range.start > range.end {
            return Err(error(ErrorCode::InvalidParams, "the range ends before it starts"));
        }
        Ok(self.positions.text_range(range))
    }

    pub(crate) fn document(&self) -> DocumentId {
        DocumentId { uri: self.uri.clone(), version: self.version }
    }

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location { uri: self.uri.clone(), range: self.positions.range(range) }
    }

    pub(crate) fn diagnostic(&self, diagnostic: &diagnostics::Diagnostic) -> Diagnostic {
        let (mut message, mut related) = (diagnostic.message.clone(), Vec::new());
        for (range, note) in &diagnostic.related {
            let location = self.location(*range);
            if self.client.related_information {
                related.push(RelatedInformation { location, message: note.clone() });
            } else {
                _ = write!(message, "\nline {}: {note}", location.range.start.line + 1);
            }
        }
        diagnostic.help.iter().for_each(|help| _ = write!(message, "\nhelp: {help}"));
        let is_faded = matches!(diagnostic.code, Code::Unused | Code::Unreachable);
        let base = lsp_types::Diagnostic {
            range: self.positions.range(diagnostic.range),
            severity: Some(match diagnostic.code.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: Some(NumberOrString::String(diagnostic.code.id().into())),
            source: Some("ifj23".into()),
            message,
            tags: (is_faded && self.client.diagnostic_tags)
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        };
        Diagnostic { base, related_information: related }
    }

    pub(crate) fn workspace_edit<'t>(
        &self,
        edits: impl Iterator<Item = (TextRange, &'t str)>,
    ) -> WorkspaceEdit {
        let edit =
            |(range, text): (_, &str)| TextEdit::new(self.positions.range(range), text.into());
        let edits = edits.map(edit).collect();
        if self.client.document_changes {
            WorkspaceEdit::DocumentChanges([DocumentEdit { text_document: self.document(), edits }])
        } else {
            WorkspaceEdit::Changes([(self.uri.clone(), edits)].into())
        }
    }

    pub(crate) fn hover(&self, ide::Hover { range, code, documentation }: ide::Hover) -> Hover {
        let fence = if self.language == Language::Code { "ifjcode23" } else { "swift" };
        let (kind, mut value) = match self.client.markdown_hover {
            true => (MarkupKind::Markdown, format!("```{fence}\n{code}\n```")),
            false => (MarkupKind::PlainText, code),
        };
        if let Some(text) = documentation {
            value += "\n\n";
            value += &if kind == MarkupKind::Markdown { escape_markdown(&text) } else { text };
        }
        let contents = HoverContents::Markup(MarkupContent { kind, value });
        Hover { contents, range: Some(self.positions.range(range)) }
    }

    pub(crate) fn completions(&self, completions: ide::Completions) -> CompletionList {
        let range = self.positions.range(completions.range);
        let items = completions.list.into_iter().enumerate().map(|(rank, it)| {
            let snippet = it.snippet.filter(|_| self.client.snippets);
            CompletionItem {
                label: it.label,
                kind: Some(match it.kind {
                    CompletionKind::Constant if self.client.constant_completions => {
                        CompletionItemKind::CONSTANT
                    }
                    CompletionKind::Variable | CompletionKind::Constant => {
                        CompletionItemKind::VARIABLE
                    }
                    CompletionKind::Field => CompletionItemKind::FIELD,
                    CompletionKind::Function => CompletionItemKind::FUNCTION,
                    CompletionKind::Struct if self.client.struct_completions => {
                        CompletionItemKind::STRUCT
                    }
                    CompletionKind::Struct => CompletionItemKind::CLASS,
                    CompletionKind::Label => CompletionItemKind::PROPERTY,
                    CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                }),
                detail: it.detail,
                documentation: it.documentation.map(Documentation::String),
                sort_text: Some(format!("{rank:03}")),
                insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(range, snippet.unwrap_or(it.text)).into()),
                ..CompletionItem::default()
            }
        });
        CompletionList { is_incomplete: completions.is_incomplete, items: items.collect() }
    }

    pub(crate) fn signature_help(&self, all: Vec<ide::CallSignature>) -> Option<SignatureHelp> {
        let active_parameter = all.first()?.active_param.map(|it| it as u32);
        let signatures = all.into_iter().map(|it| self.signature(it)).collect();
        Some(SignatureHelp { signatures, active_signature: Some(0), active_parameter })
    }

    fn signature(&self, signature: ide::CallSignature) -> SignatureInformation {
        let ide::Header { text, params } = signature.header;
        let column = |offset| self.client.encoding.width(&text[..offset]);
        let parameters = params.iter().map(|range| ParameterInformation {
            label: match self.client.label_offsets {
                true => ParameterLabel::LabelOffsets([column(range.start), column(range.end)]),
                false => ParameterLabel::Simple(text[range.clone()].into()),
            },
            documentation: None,
        });
        let active = signature.active_param.map(|it| it as u32);
        SignatureInformation {
            // If there are parameters, the protocol has no way to mark none: it falls back to the first.
            parameters: Some(if active.is_some() { parameters.collect() } else { Vec::new() }),
            active_parameter: active.filter(|_| self.client.active_parameter_per_signature),
            documentation: signature.documentation.map(Documentation::String),
            label: text,
        }
    }

    pub(crate) fn outline(&self, entries: Vec<ide::OutlineEntry>) -> Symbols {
        let symbols: Vec<_> = entries.into_iter().map(|it| self.symbol(it)).collect();
        if self.client.hierarchical_symbols {
            return Symbols::Nested(symbols);
        }
        let flat =
            |symbol: &DocumentSymbol, container: Option<&DocumentSymbol>| SymbolInformation {
                name: symbol.name.clone(),
                kind: symbol.kind,
                location: Location { uri: self.uri.clone(), range: symbol.range },
                container_name: container.map(|it| it.name.clone()),
            };
        let all = symbols.iter().flat_map(|symbol| {
            let children = symbol.children.iter().flatten().map(|it| flat(it, Some(symbol)));
            [flat(symbol, None)].into_iter().chain(children)
        });
        Symbols::Flat(all.collect())
    }

    #[expect(deprecated, reason = "the field must be given")]
    fn symbol(&self, entry: ide::OutlineEntry) -> DocumentSymbol {
        let children: Vec<_> = entry.children.into_iter().map(|it| self.symbol(it)).collect();
        DocumentSymbol {
            name: entry.name,
            detail: entry.detail,
            kind: match entry.kind {
                OutlineKind::Function => SymbolKind::FUNCTION,
                OutlineKind::Struct if self.client.struct_symbols => SymbolKind::STRUCT,
                OutlineKind::Struct => SymbolKind::CLASS,
                OutlineKind::Field => SymbolKind::FIELD,
                OutlineKind::Variable => SymbolKind::VARIABLE,
                OutlineKind::Constant => SymbolKind::CONSTANT,
            },
            range: self.positions.range(entry.range),
            selection_range: self.positions.range(entry.name_range),
            children: Some(children).filter(|it| !it.is_empty()),
            tags: None,
            deprecated: None,
        }
    }

    pub(crate) fn semantic_tokens(&self, highlights: &[ide::Highlight]) -> SemanticTokens {
        let text = self.positions.text;
        let mut data = Vec::with_capacity(highlights.len());
        let mut previous = Position::default();
        for highlight in highlights {
            // This is slow for a large file, and asks no query that would notice an edit.
            self.db.unwind_if_revision_cancelled();
            let token_type = TOKEN_TYPES.iter().take_while(|it| it.0 != highlight.kind).count();
            for piece in self.token_pieces(highlight.range) {
                let start = self.positions.position(piece.start());
                let delta_line = start.line - previous.line;
                data.push(SemanticToken {
                    delta_line,
                    delta_start: start.character
                        - if delta_line == 0 { previous.character } else { 0 },
                    length: self.client.encoding.width(&text[piece]),
                    token_type: token_type as u32,
                    token_modifiers_bitset: modifier_bits(highlight.traits),
                });
                previous = start;
            }
        }
        SemanticTokens { result_id: None, data }
    }

    /// One piece for each line, unless the client takes tokens that span lines.
    fn token_pieces(&self, token: TextRange) -> impl Iterator<Item = TextRange> {
        let is_cut = |it| !self.client.multiline_tokens && matches!(it, '\n' | '\r');
        let mut next = token.start();
        self.positions.text[token].split(is_cut).filter_map(move |piece| {
            let range = TextRange::at(next, TextSize::of(piece));
            next = range.end() + TextSize::of('\n');
            (!range.is_empty()).then_some(range)
        })
    }
}

/// A comment may use Markdown's emphasis and code, but `a <b` is no tag and `![](…)` no image.
fn escape_markdown(text: &str) -> String {
    let pieces = text.split('`').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replace('<', "\\<").replace("![", "!\\["),
        _ => piece.to_owned(),
    });
    pieces.collect::<Vec<_>>().join("`")
}
