//! How a candidate is laid out, and how large it is.

use ifj23_syntax::{
    Extensions, FileComment, ItemKind, ItemSource,
    SyntaxKind::{self, *},
    SyntaxToken, lex, parse_file,
};

/// A failure may depend on blanks, so each layout is a fallback for the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// As the formatter wants it, without blank lines or the author's own wraps. A program with a
    /// syntax error is only indented.
    Formatted,
    /// Without blank lines, and with the other line breaks where they are.
    Indented,
    AsWritten,
}

impl Layout {
    pub(super) fn apply(self, text: &str, extensions: Extensions) -> String {
        if self == Layout::AsWritten {
            return text.to_owned();
        }
        let parse = parse_file(text, extensions);
        let formats = self == Layout::Formatted && parse.errors().is_empty();
        let tokens = parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
        let mut tokens = tokens.peekable();
        let (mut laid_out, mut depth, mut previous) = (String::new(), 0_usize, None);
        while let Some(token) = tokens.next() {
            let line_end = ["\r\n", "\n", "\r"].into_iter().find(|it| token.text().contains(it));
            match (token.kind(), line_end) {
                (WHITESPACE, _) if previous.is_none() => continue,
                (WHITESPACE, Some(_))
                    if previous == Some(WHITESPACE)
                        && laid_out.trim_end_matches(' ').ends_with(['\n', '\r']) => {}
                (WHITESPACE, Some(_)) if formats && is_wrap(&token, previous) => laid_out.push(' '),
                (WHITESPACE, Some(line_end)) => {
                    let closes = tokens.peek().is_some_and(|it| it.kind() == R_BRACE);
                    laid_out.push_str(if self == Layout::Formatted { "\n" } else { line_end });
                    if tokens.peek().is_some() {
                        laid_out.push_str(&"    ".repeat(depth.saturating_sub(closes.into())));
                    }
                }
                _ => laid_out.push_str(token.text()),
            }
            match token.kind() {
                L_BRACE => depth += 1,
                R_BRACE => depth = depth.saturating_sub(1),
                _ => {}
            }
            previous = Some(token.kind());
        }
        if formats {
            ifj23_ide::format(&laid_out, extensions).unwrap_or(laid_out)
        } else {
            laid_out
        }
    }
}

/// Whether a line break is in the middle of a statement, where a blank would do as well.
fn is_wrap(whitespace: &SyntaxToken, previous: Option<SyntaxKind>) -> bool {
    let is_between_statements =
        whitespace.parent().is_some_and(|it| matches!(it.kind(), SOURCE_FILE | BLOCK | FIELD_LIST));
    !is_between_statements && previous != Some(LINE_COMMENT)
}

/// Each accepted edit makes this smaller, so a reduction ends. The later fields choose one
/// spelling among programs of equal length, so that equal faults end as equal texts.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    tokens: usize,
    oddness: usize,
    bytes: usize,
    text: String,
}

pub(super) fn size(text: &str, extensions: Extensions) -> Size {
    let extensions = FileComment::effective(FileComment::find(text).as_ref(), extensions);
    let tokens = lex(&ItemSource::new(ItemKind::Main, extensions, text));
    // A string counts once, like any other literal.
    let kinds = tokens
        .iter()
        .map(|it| it.kind)
        .filter(|it| !matches!(it, WHITESPACE | STRING_TEXT | STRING_END));
    let oddness = kinds.clone().map(|kind| match kind {
        INT_NUMBER | INT_KW | LET_KW | PLUS | EQ2 | UNDERSCORE | NIL_KW => 0,
        IDENT => 2,
        _ => 1,
    });
    Size { tokens: kinds.count(), oddness: oddness.sum(), bytes: text.len(), text: text.to_owned() }
}
