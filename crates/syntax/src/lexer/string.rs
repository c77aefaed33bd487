//! String tokens. An interpolation's expression is lexed as ordinary code between them.

use super::{Lexer, is_line_break, range};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    literal::{self, Escape, TRIPLE_QUOTE},
};

#[derive(Clone, Copy)]
pub(super) struct OpenString {
    start: usize,
    multiline: bool,
    interpolation: Option<OpenInterpolation>,
}

#[derive(Clone, Copy)]
struct OpenInterpolation {
    start: usize,
    open_parens: u32,
}

impl Lexer<'_> {
    pub(super) fn in_string_text(&self) -> bool {
        self.strings.last().is_some_and(|string| string.interpolation.is_none())
    }

    pub(super) fn open_string(&mut self) -> SyntaxKind {
        let start = self.pos;
        // An interpolation stays on one line, so it holds no multi-line string.
        let multiline = self.strings.is_empty() && self.text[start..].starts_with(TRIPLE_QUOTE);
        self.pos += if multiline { TRIPLE_QUOTE.len() } else { 1 };
        self.strings.push(OpenString { start, multiline, interpolation: None });
        let after_blanks = || self.rest().iter().find(|&&byte| !literal::is_blank(byte));
        if multiline && after_blanks().is_some_and(|&byte| !is_line_break(byte)) {
            let (range, message) =
                (self.range_from(start), "the text must start on the line after `\"\"\"`");
            let error = SyntaxError::new(ErrorKind::MalformedString, range, message);
            self.error(|| error.with_habit(Habit::OneLineString));
        }
        STRING_START
    }

    pub(super) fn string_part(&mut self) -> SyntaxKind {
        let start = self.pos;
        let top = self.strings.len() - 1;
        let string = self.strings[top];
        if self.rest().starts_with(b"\\(") {
            self.pos += 2;
            self.strings[top].interpolation = Some(OpenInterpolation { start, open_parens: 0 });
            self.require_interpolation(start);
            return INTERPOLATION_START;
        }
        if self.at_closing_quote(string) {
            self.strings.pop();
            if string.multiline {
                self.check_layout(string.start + TRIPLE_QUOTE.len());
            }
            self.pos += if string.multiline { TRIPLE_QUOTE.len() } else { 1 };
            return STRING_END;
        }
        self.string_text(string);
        STRING_TEXT
    }

    fn string_text(&mut self, string: OpenString) {
        loop {
            self.eat_while(|byte| byte >= b' ' && byte != b'"' && byte != b'\\');
            match self.rest() {
                [] | [b'\\', b'(', ..] => return,
                [b'"', ..] if self.at_closing_quote(string) => return,
                [b'\\', ..] => self.escape(string),
                _ if string.multiline => self.pos += 1,
                &[byte, ..] if is_line_break(byte) => return,
                &[byte, ..] => self.control_character(byte),
            }
        }
    }

    fn at_closing_quote(&self, string: OpenString) -> bool {
        self.rest().starts_with(if string.multiline { TRIPLE_QUOTE.as_bytes() } else { b"\"" })
    }

    fn escape(&mut self, string: OpenString) {
        let start = self.pos;
        let (len, escape) = literal::escape(&self.text[start..]);
        self.pos += len;
        match escape {
            Escape::Byte(_) | Escape::Char(_) => {}
            // In a one-line string, the line break is the error.
            Escape::JoinLines if !string.multiline => self.pos = start + 1,
            Escape::JoinLines => {}
            Escape::Invalid(help) => self.error(|| {
                let range = range(start, start + len);
                SyntaxError::new(ErrorKind::InvalidEscape, range, "this is not a valid escape")
                    .with_help(help)
            }),
        }
    }

    fn control_character(&mut self, byte: u8) {
        let range = range(self.pos, self.pos + 1);
        self.pos += 1;
        self.error(|| {
            let escape = if byte == b'\t' { "\\t".into() } else { format!("\\u{{{byte:x}}}") };
            let message = format!("a string cannot hold the control character U+{byte:04X}");
            SyntaxError::new(ErrorKind::MalformedString, range, message)
                .with_help(format!("write it as `{escape}`"))
        });
    }

    /// At the closing quotes: they start their line, and no line is indented less.
    fn check_layout(&mut self, content_start: usize) {
        let content = &self.text[content_start..self.pos];
        let Some(indent) = literal::closing_indent(content) else {
            // On the opening line, text has been reported already.
            if content.contains(['\n', '\r']) || content.bytes().all(literal::is_blank) {
                let message = "the closing `\"\"\"` must start its line";
                self.malformed_string(self.pos, self.pos + TRIPLE_QUOTE.len(), message);
            }
            return;
        };
        let line_starts = memchr::memchr2_iter(b'\n', b'\r', content.as_bytes()).map(|it| it + 1);
        let underindented = line_starts.into_iter().find_map(|start| {
            let line = &content[start..];
            let first = line.trim_start_matches([' ', '\t']);
            let is_blank = first.is_empty() || first.starts_with(['\n', '\r']);
            let end = content.len() - first.len() + first.chars().next()?.len_utf8();
            (!is_blank && !line.starts_with(indent)).then_some((start, end))
        });
        if let Some((start, end)) = underindented {
            let closing = range(self.pos - indent.len(), self.pos + TRIPLE_QUOTE.len());
            self.error(|| {
                let range = range(content_start + start, content_start + end);
                let message = "this line is indented less than the closing `\"\"\"`";
                SyntaxError::new(ErrorKind::MalformedString, range, message)
                    .with_related(closing, "every line must start with this indentation")
            });
        }
    }

    pub(super) fn interpolated_paren(&mut self, paren: u8) -> SyntaxKind {
        self.pos += 1;
        let top = self.strings.len() - 1;
        let slot = &mut self.strings[top].interpolation;
        match slot {
            Some(open) if paren == b'(' => {
                open.open_parens += 1;
                L_PAREN
            }
            Some(open) if open.open_parens > 0 => {
                open.open_parens -= 1;
                R_PAREN
            }
            _ => {
                *slot = None;
                INTERPOLATION_END
            }
        }
    }

    /// Gives up on what the end of a line or of the text leaves open.
    pub(super) fn close_abandoned_strings(&mut self) {
        let at_end = match self.peek(0) {
            None => true,
            Some(byte) if is_line_break(byte) => false,
            Some(_) => return,
        };
        let outermost = self.strings[0];
        let (range, message) = match outermost.interpolation {
            Some(open) => (range(open.start, open.start + 2), "`\\(` is not closed on its line"),
            None if outermost.multiline && !at_end => return,
            None if outermost.multiline => {
                let quotes = range(outermost.start, outermost.start + TRIPLE_QUOTE.len());
                (quotes, "this string is never closed")
            }
            None => (self.range_from(outermost.start), "this string is not closed on its line"),
        };
        self.strings.clear();
        if outermost.multiline && !at_end {
            self.strings.push(OpenString { interpolation: None, ..outermost });
        }
        self.error(|| SyntaxError::new(ErrorKind::UnclosedString, range, message));
    }

    pub(super) fn check_comment_in_string(&mut self, start: usize) {
        if !self.strings.is_empty() && self.token.holds_line_break {
            self.malformed_string(start, self.pos, "a comment in `\\(…)` must stay on one line");
        }
    }

    fn require_interpolation(&mut self, start: usize) {
        let extension = Extension::Interpolation;
        if !self.extensions.has(extension) {
            let range = self.range_from(start);
            self.error(|| SyntaxError {
                kind: ErrorKind::DisabledToken(extension),
                ..SyntaxError::disabled_syntax(extension, range, "`\\(…)` in a string")
            });
        }
    }

    fn malformed_string(&mut self, start: usize, end: usize, message: &str) {
        self.error(|| SyntaxError::new(ErrorKind::MalformedString, range(start, end), message));
    }
}
