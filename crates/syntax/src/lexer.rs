//! Text to tokens. Every byte lands in exactly one token.
//!
//! The lexer knows the punctuation of an extension that is off, so that the parser can name the one
//! that a program needs. CLASSIC is the exception, since `a--b` has a meaning without it.

mod character;
mod number;
mod string;
mod unknown;

use text_size::{TextRange, TextSize};

use crate::{
    ErrorKind, Extension, Extensions, ItemSource, SyntaxError,
    SyntaxKind::{self, *},
    byte_set::ByteSet,
    error::Errors,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
    /// The lexer reported this token, or the string that it opens.
    pub(crate) malformed: bool,
    pub(crate) holds_line_break: bool,
}

/// The tokens of one item, trivia included.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tokens {
    tokens: Box<[Token]>,
    pub(crate) errors: Errors,
}

impl std::ops::Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.tokens
    }
}

pub fn lex(source: &ItemSource) -> Tokens {
    let text = &*source.text;
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 2);
    let mut lexer = Lexer::new("", 0, source.extensions);
    for hole in source.holes.iter().copied().map(Some).chain([None]) {
        // No token spans a hole.
        lexer.text = hole.map_or(text, |hole| &text[..hole.into()]);
        let mut outermost_string = tokens.len();
        while let Some(token) = lexer.next_token() {
            tokens.push(token);
            if token.malformed {
                tokens[outermost_string].malformed = true;
            }
            if lexer.strings.is_empty() {
                outermost_string = tokens.len();
            }
        }
        tokens.extend(hole.map(|hole| Token::empty(HOLE, hole)));
    }
    Tokens { tokens: tokens.into(), errors: lexer.errors }
}

/// Whether `text` can name a variable or a function.
pub fn is_name(text: &str, extensions: Extensions) -> bool {
    let token = Lexer::new(text, 0, extensions).next_token();
    token.is_some_and(|token| token.kind == IDENT && token.range.len() == TextSize::of(text))
}

pub(crate) fn is_name_byte(byte: u8) -> bool {
    static NAME_BYTES: ByteSet =
        ByteSet::of(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    NAME_BYTES.has(byte)
}

pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Token {
    pub(crate) fn empty(kind: SyntaxKind, at: TextSize) -> Token {
        Token { kind, range: TextRange::empty(at), malformed: false, holds_line_break: false }
    }
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    pos: usize,
    extensions: Extensions,
    /// The strings around the position, the innermost last.
    strings: Vec<string::OpenString>,
    /// The token that is being read.
    token: Token,
    previous: SyntaxKind,
    errors: Errors,
    /// The end of a line that is not meant as code, and has had its error.
    quiet_until: usize,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, pos: usize, extensions: Extensions) -> Lexer<'a> {
        let token = Token::empty(EOF, TextSize::new(0));
        let (strings, errors) = Default::default();
        Lexer { text, pos, extensions, strings, token, previous: EOF, errors, quiet_until: 0 }
    }

    // Most tokens are a few bytes long, so a call would cost as much as reading one.
    #[inline(always)]
    pub(crate) fn next_token(&mut self) -> Option<Token> {
        let start = self.pos;
        let first = self.peek(0)?;
        self.token.malformed = false;
        self.token.holds_line_break = false;
        let kind = if self.in_string_text() { self.string_part() } else { self.code(first) };
        let range = self.range_from(start);
        if !self.strings.is_empty() {
            self.close_abandoned_strings();
        }
        self.previous = kind;
        Some(Token { kind, range, ..self.token })
    }

    /// Passes one token or one whole string, and returns the offset after it.
    pub(crate) fn skip_lexeme(mut self) -> usize {
        while self.next_token().is_some() && !self.strings.is_empty() {}
        self.pos
    }

    #[inline(always)]
    fn code(&mut self, first: u8) -> SyntaxKind {
        match (first, self.peek(1)) {
            (b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c, _) => self.whitespace(),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.word(),
            (b'0'..=b'9', _) => self.number(),
            (b'.', Some(b'0'..=b'9')) => self.bare_fraction(),
            (b'"', _) => self.open_string(),
            (b'\'', _) if self.is_classic() => self.character(),
            (b'/', Some(b'/')) => self.line_comment(),
            (b'/', Some(b'*')) => self.block_comment(),
            (b'#', _) if self.at_hash_line() => self.hash_line(),
            (b'@', _) => self.attribute(),
            (b'(' | b')', _) if !self.strings.is_empty() => self.interpolated_paren(first),
            _ => match self.punctuation() {
                Some(kind) => {
                    self.pos += kind.text().map_or(0, str::len);
                    kind
                }
                None => self.unknown(),
            },
        }
    }

    #[inline]
    fn whitespace(&mut self) -> SyntaxKind {
        let mut len = 0;
        for byte in self.rest() {
            match byte {
                b' ' | b'\t' | 0x0b | 0x0c => {}
                // A line break ends an interpolation, and belongs to what follows it.
                b'\n' | b'\r' if self.strings.is_empty() => self.token.holds_line_break = true,
                _ => break,
            }
            len += 1;
        }
        self.pos += len;
        WHITESPACE
    }

    #[inline]
    fn word(&mut self) -> SyntaxKind {
        let start = self.pos;
        self.eat_while(is_name_byte);
        match &self.text[start..self.pos] {
            "_" => UNDERSCORE,
            word => SyntaxKind::from_keyword(word)
                .filter(|it| it.keyword_extension().is_none_or(|it| self.extensions.has(it)))
                .unwrap_or(IDENT),
        }
    }

    fn attribute(&mut self) -> SyntaxKind {
        let word = self.rest()[1..].split(|&byte| !is_name_byte(byte)).next();
        if word != Some(b"inline") {
            return self.unknown();
        }
        self.pos += "@inline".len();
        INLINE_KW
    }

    fn line_comment(&mut self) -> SyntaxKind {
        self.pos = self.line_end();
        LINE_COMMENT
    }

    fn line_end(&self) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest()).map_or(self.text.len(), |len| self.pos + len)
    }

    fn block_comment(&mut self) -> SyntaxKind {
        let start = self.pos;
        let mut depth = 0_u32;
        loop {
            match self.rest() {
                [b'/', b'*', ..] => (depth, self.pos) = (depth + 1, self.pos + 2),
                [b'*', b'/', ..] => (depth, self.pos) = (depth - 1, self.pos + 2),
                &[byte, ..] => {
                    self.token.holds_line_break |= is_line_break(byte);
                    self.pos += 1;
                }
                [] => break,
            }
            if depth == 0 {
                self.check_comment_in_string(start);
                return BLOCK_COMMENT;
            }
        }
        self.error(|| {
            let opening = range(start, start + 2);
            SyntaxError::new(ErrorKind::UnclosedComment, opening, "this comment is never closed")
                .with_help("comments nest, so each `/*` needs a `*/` of its own")
        });
        BLOCK_COMMENT
    }

    fn punctuation(&self) -> Option<SyntaxKind> {
        Some(match self.rest() {
            [b'(', ..] => L_PAREN,
            [b')', ..] => R_PAREN,
            [b'{', ..] => L_BRACE,
            [b'}', ..] => R_BRACE,
            [b'[', ..] => L_BRACKET,
            [b']', ..] => R_BRACKET,
            [b',', ..] => COMMA,
            [b':', ..] => COLON,
            [b';', ..] => SEMICOLON,
            [b'~', ..] => TILDE,
            [b'.', b'.', b'.', ..] => CLOSED_RANGE,
            [b'.', b'.', b'<', ..] => OPEN_RANGE,
            [b'.', ..] => DOT,
            [b'?', b'?', ..] if !self.previous.is_scalar_type() => QUESTION2,
            [b'?', ..] => QUESTION,
            [b'=', b'=', ..] => EQ2,
            [b'=', ..] => EQ,
            [b'!', b'=', ..] => NEQ,
            [b'!', ..] => BANG,
            [b'<', b'<', b'=', ..] => SHL_EQ,
            [b'<', b'<', ..] => SHL,
            [b'<', b'=', ..] => LTEQ,
            [b'<', ..] => LT,
            [b'>', b'>', b'=', ..] => SHR_EQ,
            [b'>', b'>', ..] => SHR,
            [b'>', b'=', ..] => GTEQ,
            [b'>', ..] => GT,
            [b'+', b'+', ..] if self.is_classic() => PLUS2,
            [b'-', b'-', ..] if self.is_classic() => MINUS2,
            [b'+', b'=', ..] => PLUS_EQ,
            [b'+', ..] => PLUS,
            [b'-', b'>', ..] => ARROW,
            [b'-', b'=', ..] => MINUS_EQ,
            [b'-', ..] => MINUS,
            [b'*', b'=', ..] => STAR_EQ,
            [b'*', ..] => STAR,
            [b'/', b'=', ..] => SLASH_EQ,
            [b'/', ..] => SLASH,
            [b'%', b'=', ..] => PERCENT_EQ,
            [b'%', ..] => PERCENT,
            [b'&', b'&', ..] => AMP2,
            [b'&', b'=', ..] => AMP_EQ,
            [b'&', ..] => AMP,
            [b'|', b'|', ..] => PIPE2,
            [b'|', b'=', ..] => PIPE_EQ,
            [b'|', ..] => PIPE,
            [b'^', b'=', ..] => CARET_EQ,
            [b'^', ..] => CARET,
            _ => return None,
        })
    }

    fn is_classic(&self) -> bool {
        self.extensions.has(Extension::Classic)
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.pos..]
    }

    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.pos + ahead).copied()
    }

    fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.pos += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    fn range_from(&self, start: usize) -> TextRange {
        range(start, self.pos)
    }

    #[cold]
    fn error(&mut self, error: impl FnOnce() -> SyntaxError) {
        self.token.malformed = true;
        if self.pos > self.quiet_until {
            self.errors.push(error);
        }
    }
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
