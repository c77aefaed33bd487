//! CLASSIC's character constants.

use super::Lexer;
use crate::{
    ErrorKind, SyntaxError,
    SyntaxKind::{self, *},
    literal,
};

impl Lexer<'_> {
    pub(super) fn character(&mut self) -> SyntaxKind {
        let start = self.pos;
        let line = &self.text[start..];
        let mut len = 1;
        loop {
            match line.as_bytes()[len..] {
                [b'\'', ..] => break,
                [] | [b'\n' | b'\r', ..] => {
                    self.pos += 1;
                    return self.malformed_character(start, "this `'` is not closed on its line");
                }
                [b'\\', b'\'' | b'\\', ..] => len += 2,
                _ => len += 1,
            }
        }
        self.pos += len + 1;
        match literal::character_value(&self.text[start..self.pos]) {
            Some(_) => CHARACTER,
            None => self.malformed_character(start, "a character constant holds exactly one byte"),
        }
    }

    fn malformed_character(&mut self, start: usize, message: &str) -> SyntaxKind {
        let range = self.range_from(start);
        self.error(|| {
            SyntaxError::new(ErrorKind::MalformedString, range, message).with_help(
                r#"write one as `'a'`, `'\n'` or `'\u{e9}'`, and any other text as `"text"`"#,
            )
        });
        UNKNOWN
    }
}
