//! How a candidate is laid out, and how large it is.

use ifj23_syntax::{
    Extensions, FileComment, ItemKind, ItemSource, SyntaxKind::*, SyntaxToken, lex, parse_file,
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
        let (mut laid_out, mut gap) = (String::new(), String::new());
        let (mut depth, mut previous) = (0_usize, None);
        let mut is_between_statements = false;
        for token in tokens {
            let kind = token.kind();
            if kind == WHITESPACE {
                gap += token.text();
                is_between_statements |= separates_statements(&token);
                continue;
            }
            depth = depth.saturating_sub((kind == R_BRACE).into());
            let is_tight = matches!(
                (previous, kind),
                (Some(L_PAREN), _) | (_, R_PAREN | COMMA) | (Some(L_BRACE), R_BRACE)
            );
            let is_wrap = !is_between_statements && previous != Some(LINE_COMMENT);
            match line_end(&gap) {
                _ if previous.is_none() || gap.is_empty() => {}
                Some(_) if formats && is_wrap => laid_out.push(' '),
                Some(_)
                    if self == Layout::Formatted
                        && (previous, kind) == (Some(L_BRACE), R_BRACE) => {}
                Some(line_end) => laid_out.extend([self.line_end(line_end), &"    ".repeat(depth)]),
                None if self == Layout::Indented => laid_out += &gap,
                None if is_tight => {}
                None => laid_out.push(' '),
            }
            laid_out += token.text();
            depth += usize::from(kind == L_BRACE);
            (previous, is_between_statements) = (Some(kind), false);
            gap.clear();
        }
        laid_out.extend(line_end(&gap).filter(|_| previous.is_some()).map(|it| self.line_end(it)));
        if formats {
            ifj23_ide::format(&laid_out, extensions).unwrap_or(laid_out)
        } else {
            laid_out
        }
    }

    fn line_end(self, written: &'static str) -> &'static str {
        if self == Layout::Formatted { "\n" } else { written }
    }
}

fn line_end(gap: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"].into_iter().find(|it| gap.contains(it))
}

/// Elsewhere, a blank does as well as a line break.
fn separates_statements(whitespace: &SyntaxToken) -> bool {
    whitespace.parent().is_some_and(|it| matches!(it.kind(), SOURCE_FILE | BLOCK | FIELD_LIST))
}

/// Each accepted edit makes this smaller, so a reduction ends. The later fields choose one
/// spelling among programs of equal length, so that equal faults end as equal texts.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    tokens: usize,
    /// Names count most, and the plainest token of each sort not at all.
    oddness: usize,
    /// The braces around each token, summed.
    nesting: usize,
    /// The tokens before each function, summed.
    lateness: usize,
    bytes: usize,
    text: String,
}

pub(super) fn size(text: &str, extensions: Extensions) -> Size {
    let extensions = FileComment::effective(FileComment::find(text).as_ref(), extensions);
    let mut size = Size { bytes: text.len(), text: text.to_owned(), ..Size::default() };
    let mut depth = 0_usize;
    for token in lex(&ItemSource::new(ItemKind::Main, extensions, text)).iter() {
        match token.kind {
            // A string counts once, like any other literal.
            WHITESPACE | STRING_TEXT | STRING_END => continue,
            L_BRACE => depth += 1,
            R_BRACE => depth = depth.saturating_sub(1),
            FUNC_KW => size.lateness += size.tokens,
            _ => {}
        }
        size.tokens += 1;
        size.nesting += depth;
        size.oddness += match token.kind {
            INT_NUMBER | INT_KW | LET_KW | PLUS | LT | UNDERSCORE | NIL_KW => 0,
            IDENT => 2,
            _ => 1,
        };
    }
    size
}
