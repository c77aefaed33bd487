//! Reads IFJcode text, accepting exactly what the reference interpreters accept.

use std::{borrow::Cow, fmt};

use crate::{
    Dialect, Frame, Instruction, Opcode, Operand, Shape, Type,
    float::{parse_decimal, parse_hex_float},
    is_name,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// Counted from 1.
    pub line: u32,
    /// Printable ASCII, whatever the input held.
    pub message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ParseError {}

/// Yields each instruction of a program with its line, counted from 1, and ends after an error.
pub fn parse(text: &[u8]) -> Parser<'_> {
    Parser { rest: text, line: 1, seen_header: false, dialect: None }
}

pub struct Parser<'a> {
    rest: &'a [u8],
    line: u32,
    seen_header: bool,
    /// Before the header, the only one to accept.
    dialect: Option<Dialect>,
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<(u32, Instruction<'a>), ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.instruction() {
            Ok(instruction) => Some(Ok((self.line, instruction?))),
            Err(message) => {
                self.rest = &[];
                Some(Err(ParseError { line: self.line, message }))
            }
        }
    }
}

impl<'a> Parser<'a> {
    /// Accepts only the header of `dialect`, if that is given.
    pub fn only(self, dialect: Option<Dialect>) -> Self {
        Parser { dialect, ..self }
    }

    /// The dialect of the instructions so far.
    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or(Dialect::NEWEST)
    }

    fn header(&mut self) -> Result<(), String> {
        self.seen_header = true;
        let word = self.first_word().unwrap_or_default();
        match Dialect::of_header(word) {
            Some(found) if *self.dialect.get_or_insert(found) == found => {
                self.line_end(found.header)
            }
            _ => Err(wrong_header(word, self.dialect)),
        }
    }

    fn instruction(&mut self) -> Result<Option<Instruction<'a>>, String> {
        if !self.seen_header {
            self.header()?;
        }
        let Some(word) = self.first_word() else { return Ok(None) };
        let opcode = Opcode::from_name(word)
            .ok_or_else(|| format!("unknown instruction `{}`", quote(word)))?;
        if !self.dialect().has(opcode) {
            let (name, dialect, year) = (opcode.name(), self.dialect().name(), opcode.since());
            return Err(format!("{dialect} has no `{name}`, which is new in IFJcode{year}"));
        }
        let mut operands = [const { Operand::Nil }; 3];
        for (operand, &shape) in operands.iter_mut().zip(opcode.shapes()) {
            let Some(word) = self.word() else {
                return Err(format!("`{}` lacks an operand: {}", opcode.name(), describe(shape)));
            };
            *operand = parse_operand(word, shape)
                .map_err(|wanted| format!("expected {wanted}, found `{}`", quote(word)))?;
        }
        self.line_end(opcode.name())?;
        Ok(Some(Instruction { opcode, operands }))
    }

    fn line_end(&mut self, after: &str) -> Result<(), String> {
        match self.word() {
            Some(word) => Err(format!("`{after}` has a surplus operand, `{}`", quote(word))),
            None => Ok(()),
        }
    }

    /// Moves to the next line that holds a word, and takes that word.
    fn first_word(&mut self) -> Option<&'a [u8]> {
        loop {
            if let Some(word) = self.word() {
                return Some(word);
            }
            self.rest = match self.rest {
                [] => return None,
                // A lone carriage return ends a line, but not a comment.
                [b'#', rest @ ..] => &rest[memchr::memchr(b'\n', rest)? + 1..],
                [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
            };
            self.line = self.line.saturating_add(1);
        }
    }

    /// Takes the next word of this line.
    #[inline]
    fn word(&mut self) -> Option<&'a [u8]> {
        while let [b' ' | b'\t', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let ends_word = |&it: &u8| it <= b'#' && matches!(it, b' ' | b'\t' | b'\r' | b'\n' | b'#');
        let len = self.rest.iter().position(ends_word).unwrap_or(self.rest.len());
        self.rest.split_off(..len).filter(|word| !word.is_empty())
    }
}

fn wrong_header(word: &[u8], only: Option<Dialect>) -> String {
    let [older @ .., newest] = Dialect::ALL.map(|it| format!("`{}`", it.header));
    let wanted = match only {
        Some(dialect) => format!("`{}`", dialect.header),
        None => format!("{} or {newest}", older.join(", ")),
    };
    match word {
        [b'.', ..] => format!("the program must start with {wanted}, not `{}`", quote(word)),
        _ => format!("the program must start with {wanted}"),
    }
}

fn describe(shape: Shape) -> &'static str {
    match shape {
        Shape::Variable => "a variable such as `GF@x`",
        Shape::Symbol => "a variable such as `GF@x` or a constant such as `int@1`",
        Shape::Label => "a label",
        Shape::Type => "`int`, `float`, `string` or `bool`",
    }
}

/// The error describes what was expected.
fn parse_operand(word: &[u8], shape: Shape) -> Result<Operand<'_>, &'static str> {
    let wanted = describe(shape);
    match shape {
        Shape::Label => parse_name(word).map(Operand::Label).ok_or(wanted),
        Shape::Type => parse_type(word).map(Operand::Type).ok_or(wanted),
        Shape::Variable | Shape::Symbol => {
            let at = word.iter().position(|&byte| byte == b'@').ok_or(wanted)?;
            let (prefix, text) = (&word[..at], &word[at + 1..]);
            if let Some(frame) = Frame::ALL.into_iter().find(|it| spells(prefix, it.name())) {
                let name = parse_name(text)
                    .ok_or("a name of letters, digits and `_-$&%*!?` with no digit first")?;
                return Ok(Operand::Variable(frame, name));
            }
            let ty = parse_type(prefix).filter(|_| shape == Shape::Symbol).ok_or(wanted)?;
            parse_constant(ty, text)
        }
    }
}

fn parse_constant(ty: Type, text: &[u8]) -> Result<Operand<'_>, &'static str> {
    match ty {
        // The reference interpreter takes a missing number for zero.
        Type::Int if matches!(text, b"" | b"+" | b"-") => Ok(Operand::Int(0)),
        Type::Int => parse_decimal(text).map(Operand::Int).ok_or("a decimal int such as `int@-5`"),
        Type::Float => parse_float(text)
            .map(Operand::Float)
            .ok_or("a hexadecimal float such as `float@0x1.8p+1`"),
        Type::String => unescape(text)
            .map(Operand::String)
            .ok_or("a string with `\\000` to `\\255` for each control character and backslash"),
        Type::Bool if spells(text, "true") => Ok(Operand::Bool(true)),
        Type::Bool if spells(text, "false") => Ok(Operand::Bool(false)),
        Type::Bool => Err("`bool@true` or `bool@false`"),
        Type::Nil if spells(text, "nil") => Ok(Operand::Nil),
        Type::Nil => Err("`nil@nil`"),
    }
}

fn parse_type(word: &[u8]) -> Option<Type> {
    Type::ALL.into_iter().find(|ty| spells(word, ty.name()))
}

fn parse_name(word: &[u8]) -> Option<&str> {
    str::from_utf8(word).ok().filter(|_| is_name(word))
}

/// Stricter than C: a point has digits on both sides, and the exponent has a sign.
fn parse_float(text: &[u8]) -> Option<f64> {
    let has_exponent = text.windows(2).any(|it| matches!(it, [b'p' | b'P', b'+' | b'-']));
    let has_bare_point =
        text.windows(2).any(|it| matches!(it, [b'x' | b'X', b'.'] | [b'.', b'p' | b'P']));
    parse_hex_float(text).filter(|_| has_exponent && !has_bare_point)
}

fn unescape(text: &[u8]) -> Option<Cow<'_, [u8]>> {
    if text.iter().any(|&byte| byte < b' ') {
        return None;
    }
    if !text.contains(&b'\\') {
        return Some(Cow::Borrowed(text));
    }
    let mut pieces = text.split(|&byte| byte == b'\\');
    let mut bytes = Vec::with_capacity(text.len());
    bytes.extend_from_slice(pieces.next()?);
    for piece in pieces {
        let (digits, plain) = piece.split_at_checked(3).filter(|_| piece[0].is_ascii_digit())?;
        bytes.push(parse_decimal(digits)?.try_into().ok()?);
        bytes.extend_from_slice(plain);
    }
    Some(Cow::Owned(bytes))
}

#[inline]
fn spells(word: &[u8], name: &str) -> bool {
    word.eq_ignore_ascii_case(name.as_bytes())
}

/// A word of the input, made short and safe for a terminal.
fn quote(word: &[u8]) -> String {
    const MAX_LEN: usize = 60;
    let mut text = String::new();
    for &byte in word.iter().take(MAX_LEN) {
        match byte {
            b'!'..=b'~' => text.push(char::from(byte)),
            _ => crate::push_escaped(&mut text, &[byte]),
        }
    }
    if word.len() > MAX_LEN {
        text.push_str("...");
    }
    text
}
