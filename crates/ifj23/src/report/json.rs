//! The JSON form of diagnostics. Its field names are a promise to other programs.

use std::{borrow::Cow, path::Path};

use ifj23_semantics::diagnostics::{Code, Diagnostic};
use serde::Serialize;
use text_size::TextRange;

use super::{Report, severity_name, shorten};
use crate::{error::Error, terminal::json_line};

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

pub(super) fn diagnostic(report: &Report<'_>, diagnostic: &Diagnostic) -> String {
    let span = |range: TextRange| {
        let (line, column) = report.lines().position(range.start());
        let (end_line, end_column) = report.lines().position(range.end());
        Span { line, column, end_line, end_column }
    };
    let Diagnostic { code, range, message, related, help, .. } = diagnostic;
    let related = related.iter().map(|it| Related { span: span(it.0), message: shorten(&it.1) });
    json_line(&Entry {
        file: Some(report.path.to_string_lossy()),
        span: Some(span(*range)),
        severity: severity_name(code.severity()),
        code: Some(code.id()),
        status: code.status(),
        message: shorten(message),
        related: related.collect(),
        help: help.iter().map(|it| shorten(it)).collect(),
    })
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
