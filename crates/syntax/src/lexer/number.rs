//! Number tokens.

use super::{Lexer, is_name_byte};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    literal,
};

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> SyntaxKind {
        let start = self.pos;
        if let Some(radix) = literal::radix_prefix(self.rest())
            && self.peek(2).is_some_and(|byte| char::from(byte).is_digit(radix))
        {
            self.pos += 2;
            self.eat_while(|byte| byte == b'_' || char::from(byte).is_digit(radix));
            self.require_operators(start, "a number that is not decimal");
            if !self.token.malformed && self.peek(0).is_some_and(|it| it.is_ascii_digit()) {
                let help = format!("its digits go from 0 to {}", radix - 1);
                return self.malformed_number(start, &help);
            }
            return self.suffix();
        }

        let kind = self.decimal();
        let text = &self.text[start..self.pos];
        if text.contains('_') {
            self.require_operators(start, "`_` in a number");
            if self.token.malformed {
                return kind.unwrap_or(UNKNOWN);
            }
        }
        match kind {
            Ok(DOUBLE_NUMBER) if literal::double_value(text).is_none() => {
                self.malformed_number(start, "a Double lies between 5e-324 and 1.79e308")
            }
            Ok(INT_NUMBER) => self.suffix(),
            Ok(kind) => kind,
            Err(help) => self.malformed_number(start, help),
        }
    }

    /// After the digits of a whole number.
    fn suffix(&mut self) -> SyntaxKind {
        if self.is_classic()
            && self.peek(0) == Some(b'u')
            && !self.peek(1).is_some_and(is_name_byte)
        {
            self.pos += 1;
            return UINT_NUMBER;
        }
        INT_NUMBER
    }

    pub(super) fn bare_fraction(&mut self) -> SyntaxKind {
        self.malformed_number(self.pos, "write a digit before the point, as in `0.5`")
    }

    fn decimal(&mut self) -> Result<SyntaxKind, &'static str> {
        let mut kind = INT_NUMBER;
        self.digits();
        if self.at_point() {
            self.pos += 1;
            if self.peek(0) == Some(b'.') {
                return Err("a range is `1...5` with its end, or `1..<5` without");
            }
            self.digits().ok_or("write a digit after the point, as in `1.0`")?;
            kind = DOUBLE_NUMBER;
        }
        if let Some(b'e' | b'E') = self.peek(0) {
            self.pos += if let Some(b'+' | b'-') = self.peek(1) { 2 } else { 1 };
            self.digits().ok_or("an exponent needs digits, as in `1e3` or `1e-3`")?;
            kind = DOUBLE_NUMBER;
        }
        if self.at_point() {
            return Err("a number has one point at most, before its exponent");
        }
        Ok(kind)
    }

    fn digits(&mut self) -> Option<()> {
        self.peek(0).filter(u8::is_ascii_digit)?;
        self.eat_while(|byte| byte.is_ascii_digit() || byte == b'_');
        Some(())
    }

    fn at_point(&self) -> bool {
        !matches!(self.rest(), [b'.', b'.', b'.' | b'<', ..]) && self.peek(0) == Some(b'.')
    }

    fn malformed_number(&mut self, start: usize, help: &str) -> SyntaxKind {
        self.eat_while(|byte| is_name_byte(byte) || byte == b'.');
        let range = self.range_from(start);
        let text = &self.text[range];
        let digits = text.strip_prefix('.').or_else(|| text.strip_suffix('.'));
        let has_bare_point = digits.is_some_and(|it| it.bytes().all(|it| it.is_ascii_digit()));
        self.error(|| {
            let message = "this is not a valid number";
            let error = SyntaxError::new(ErrorKind::MalformedNumber, range, message);
            if has_bare_point { error.with_habit(Habit::BarePoint) } else { error.with_help(help) }
        });
        UNKNOWN
    }

    fn require_operators(&mut self, start: usize, what: &str) {
        if !self.extensions.has(Extension::Operators) {
            let range = self.range_from(start);
            self.error(|| SyntaxError::disabled_syntax(Extension::Operators, range, what));
        }
    }
}
