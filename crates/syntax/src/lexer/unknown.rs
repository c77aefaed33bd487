//! Characters that are no token, and what their writer probably meant.

use super::{Lexer, is_name_byte, range};
use crate::{ErrorKind, Habit, SyntaxError, SyntaxKind};

const BYTE_ORDER_MARK: char = '\u{feff}';

impl Lexer<'_> {
    /// Whether the `#` here starts a comment of Python or a directive of C.
    pub(super) fn at_hash_line(&self) -> bool {
        let before = self.text[..self.pos].trim_end_matches([' ', '\t', BYTE_ORDER_MARK]);
        self.strings.is_empty()
            && (before.is_empty()
                || before.ends_with(['\n', '\r'])
                || self.peek(1).is_none_or(|next| next.is_ascii_whitespace()))
    }

    pub(super) fn hash_line(&mut self) -> SyntaxKind {
        let start = self.pos;
        self.pos = self.line_end();
        let (habit, message) = match &self.text[start..self.pos] {
            line if line.starts_with("#include") => (Habit::Import, "there is nothing to include"),
            line if line.starts_with("#define ") => (Habit::Define, "there is no `#define`"),
            _ => (Habit::HashComment, "`#` does not start a comment"),
        };
        self.error(|| {
            SyntaxError::new(ErrorKind::UnknownCharacter, range(start, start + 1), message)
                .with_habit(habit)
        });
        SyntaxKind::LINE_COMMENT
    }

    pub(super) fn unknown(&mut self) -> SyntaxKind {
        let start = self.pos;
        let rest = &self.text[start..];
        let first = rest.chars().next().unwrap_or_default();
        self.pos += first.len_utf8();
        if first == BYTE_ORDER_MARK && start == 0 {
            return SyntaxKind::WHITESPACE;
        }

        // One mistake is one token: a whole misquoted string, accented word or run of a character.
        let rest = &self.text[self.pos..];
        let len_while = |wanted: &dyn Fn(char) -> bool| rest.find(|it| !wanted(it));
        self.pos += if first == '\'' && rest.starts_with("\"'") {
            2
        } else if is_wrong_quote(first) {
            let text = len_while(&|it| !is_wrong_quote(it) && !matches!(it, '"' | '\n' | '\r'));
            let closing = text.and_then(|len| Some((len, rest[len..].chars().next()?)));
            match closing {
                Some((len, quote)) if is_wrong_quote(quote) => len + quote.len_utf8(),
                _ => 0,
            }
        } else if first.is_alphanumeric() {
            let in_word =
                |it: char| it.is_alphanumeric() || u8::try_from(it).is_ok_and(is_name_byte);
            len_while(&in_word).unwrap_or(rest.len())
        } else {
            len_while(&|it| it == first).unwrap_or(rest.len())
        };

        let range = self.range_from(start);
        let is_quoted = is_wrong_quote(first) && self.pos > start + first.len_utf8();
        self.error(|| {
            let (name, help) = describe(first);
            let code = u32::from(first);
            let message = match name {
                Some(name) => format!("unexpected {name} (U+{code:04X})"),
                None if first.is_ascii() => format!("unexpected character `{first}`"),
                None => format!("unexpected character `{first}` (U+{code:04X})"),
            };
            let error = SyntaxError::new(ErrorKind::UnknownCharacter, range, message);
            if is_quoted {
                return error.with_habit(Habit::Quotes);
            }
            let habit = look_alike(first).map(Habit::Spelling);
            SyntaxError { help: help.map(String::from), habit, ..error }
        });
        if matches!(first, '\\' | '#') && self.pos > self.quiet_until {
            self.quiet_until = self.line_end();
        }
        SyntaxKind::UNKNOWN
    }
}

fn is_wrong_quote(character: char) -> bool {
    matches!(character, '\'' | '\u{2018}'..='\u{201f}' | '«' | '»')
}

/// What a word processor has replaced by `character`.
fn look_alike(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => "-",
        '…' => "...",
        '\u{200b}' | '\u{ad}' | BYTE_ORDER_MARK => "",
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' => " ",
        _ => return None,
    })
}

/// A name for a character that is hard to see or to tell apart, and the fix.
fn describe(character: char) -> (Option<&'static str>, Option<&'static str>) {
    let (name, help) = match character {
        '\'' => return (None, Some("write strings between double quotes: `\"text\"`")),
        '\\' => return (None, Some("an escape belongs in a string; is a `\"` missing?")),
        '#' => return (None, Some("a comment starts with `//`")),
        '\u{2018}'..='\u{201f}' => ("curly quote", "replace it with a straight quote, `\"`"),
        '«' | '»' => ("angle quote", "replace it with a straight quote, `\"`"),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => {
            ("non-breaking space", "replace it with an ordinary space")
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("dash", "replace it with a hyphen, `-`"),
        '…' => ("ellipsis", "replace it with three dots, `...`"),
        '\u{200b}' => ("invisible zero-width space", "delete it"),
        '\u{ad}' => ("invisible soft hyphen", "delete it"),
        BYTE_ORDER_MARK => ("invisible byte-order mark", "delete it"),
        '\u{34f}'
        | '\u{61c}'
        | '\u{180e}'
        | '\u{200c}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}'
        | '\u{e0000}'..='\u{e01ef}' => ("invisible character", "delete it"),
        _ if character.is_control() => ("control character", "delete it"),
        _ if character.is_whitespace() => ("kind of space", "replace it with an ordinary space"),
        _ if character.is_alphanumeric() => {
            return (None, Some("a name holds only ASCII letters, digits and `_`"));
        }
        _ => return (None, None),
    };
    (Some(name), Some(help))
}
