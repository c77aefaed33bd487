//! The JSON form of diagnostics. Its field names are a promise to other programs.

use std::{borrow::Cow, path::Path};

use ifj23_ide::lines::Lines;
use ifj23_semantics::diagnostics::{Code, Diagnostic, Severity};
use serde::Serialize;
use text_size::TextRange;

use crate::{
    error::Error,
    terminal::{json_line, shorten},
};

#[derive(Serialize)]
struct Entry<'a> {
    file: Option<Cow<'a, str>>,
    #[serde(flatten)]
    span: Option<Span>,
    severity: &'static str,
    code: Option<&'static str>,
    status: u8,
    message: String,
    related: Vec<Related>,
    help: Vec<String>,
}

#[derive(Serialize)]
struct Span {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Related {
    #[serde(flatten)]
    span: Span,
    message: String,
}

pub(super) fn diagnostic(path: &Path, lines: &Lines<'_>, diagnostic: &Diagnostic) -> String {
    let span = |range: TextRange| {
        let (line, column) = lines.position(range.start());
        let (end_line, end_column) = lines.position(range.end());
        Span { line, column, end_line, end_column }
    };
    let Diagnostic { code, range, message, related, help, .. } = diagnostic;
    let related = related.iter().map(|it| Related { span: span(it.0), message: shorten(&it.1) });
    json_line(&Entry {
        file: Some(path.to_string_lossy()),
        span: Some(span(*range)),
        severity: severity_name(code.severity()),
        code: Some(code.id()),
        status: code.status(),
        message: shorten(message),
        related: related.collect(),
        help: help.iter().map(|it| shorten(it)).collect(),
    })
}

pub(super) fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

pub(super) fn error(error: &Error, code: Option<Code>) -> String {
    json_line(&Entry {
        file: error.path().map(Path::to_string_lossy),
        span: None,
        severity: "error",
        code: code.map(Code::id),
        status: Error::STATUS,
        message: error.to_string(),
        related: Vec::new(),
        help: Vec::new(),
    })
}
