//! The editor's features: the plain data of `ide`, with positions in place of offsets.

use ifj23_ide as ide;
use ifj23_semantics::{
    Database, File,
    diagnostics::{self, Severity},
};
use ifj23_syntax::{Extension, FileComment};
use serde::Serialize;

use crate::positions::{Position, Positions, Span};

pub(crate) struct Document<'a> {
    pub(crate) text: &'a str,
    pub(crate) positions: Positions<'a>,
    /// `None` for IFJcode.
    pub(crate) source: Option<(&'a Database, File)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Checked {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    status: u8,
    /// The extensions that are on.
    extensions: Vec<&'static str>,
    /// Whether a comment in the text chose them.
    has_file_comment: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Diagnostic {
    span: Span,
    is_error: bool,
    code: &'static str,
    message: String,
    related: Vec<(Span, String)>,
    help: Vec<String>,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Fix {
    title: String,
    edits: Vec<(Span, String)>,
}

#[derive(Serialize)]
pub(crate) struct Hover {
    span: Span,
    code: String,
    documentation: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Completions {
    span: Span,
    list: Vec<Completion>,
}

#[derive(Serialize)]
struct Completion {
    label: String,
    kind: String,
    detail: Option<String>,
    documentation: Option<String>,
    text: String,
    snippet: Option<String>,
}

impl Document<'_> {
    pub(crate) fn check(&self) -> Checked {
        let (found, extensions) = match self.source {
            Some((db, file)) => {
                (file.diagnostics(db), file.extensions(db).iter().map(Extension::name).collect())
            }
            None => (ide::ifjcode::diagnostics(self.text), Vec::new()),
        };
        Checked {
            diagnostics: found.list.into_iter().map(|it| diagnostic(it, &self.positions)).collect(),
            errors: found.errors,
            warnings: found.warnings,
            status: found.status,
            extensions,
            has_file_comment: FileComment::find(self.text).is_some(),
        }
    }

    /// Each token in `span`, with its kind in lower case. The page colours IFJcode itself.
    pub(crate) fn highlight(&self, span: Span) -> Vec<(Span, String)> {
        let Some((db, file)) = self.source else { return Vec::new() };
        let all = ide::highlights(db, file, self.positions.range(span)).into_iter();
        all.map(|it| (self.positions.span(it.range), lower_case_name(it.kind))).collect()
    }

    pub(crate) fn hover(&self, position: Position) -> Option<Hover> {
        let offset = self.positions.offset(position);
        let ide::Hover { range, code, documentation } = match self.source {
            Some((db, file)) => ide::hover(db, file, offset)?,
            None => ide::ifjcode::hover(self.text, offset)?,
        };
        Some(Hover { span: self.positions.span(range), code, documentation })
    }

    pub(crate) fn complete(&self, position: Position) -> Option<Completions> {
        let (db, file) = self.source?;
        let found = ide::completions(db, file, self.positions.offset(position))?;
        let list = found.list.into_iter().map(|it| Completion {
            label: it.label,
            kind: lower_case_name(it.kind),
            detail: it.detail,
            documentation: it.documentation,
            text: it.text,
            snippet: it.snippet,
        });
        Some(Completions { span: self.positions.span(found.range), list: list.collect() })
    }

    pub(crate) fn format(&self) -> Result<String, &'static str> {
        let (db, file) = self.source.ok_or("IFJcode has no formatter")?;
        ide::format(self.text, file.extensions(db))
            .map_err(|_| "a program with syntax errors cannot be formatted")
    }
}

fn diagnostic(found: diagnostics::Diagnostic, positions: &Positions<'_>) -> Diagnostic {
    let placed = |list: Vec<_>| {
        list.into_iter().map(|(range, text)| (positions.span(range), text)).collect()
    };
    let fix = |fix: diagnostics::Fix| Fix { title: fix.title, edits: placed(fix.edits) };
    let fixes = found.fixes_at(found.range).into_iter().map(fix).collect();
    Diagnostic {
        span: positions.span(found.range),
        is_error: found.code.severity() == Severity::Error,
        code: found.code.id(),
        message: found.message,
        related: placed(found.related),
        help: found.help,
        fixes,
    }
}

fn lower_case_name(kind: impl std::fmt::Debug) -> String {
    format!("{kind:?}").to_lowercase()
}
