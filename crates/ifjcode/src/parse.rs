//! Reads IFJcode text, accepting exactly what the reference interpreters accept.

use std::{borrow::Cow, fmt};

use crate::{
    Dialect, Frame, Instruction, Opcode, Operand, Shape, Type,
    float::{parse_decimal, parse_hex_float},
    is_name,
    words::{Words, quote},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// Counted from 1.
    pub line: u32,
    /// Which word of the line is wrong, counted from 0.
    pub word: usize,
    pub kind: ErrorKind,
    /// Printable ASCII, whatever the input held.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Header,
    UnknownInstruction,
    OperandCount,
    Operand,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ParseError {}

/// Yields each instruction of a program with its line, counted from 1. After an error it goes on
/// with the next line.
pub fn parse(text: &[u8]) -> Parser<'_> {
    let words = Words::new(text);
    Parser { words, text_len: text.len(), line_start: 0, seen_header: false, dialect: None }
}

pub struct Parser<'a> {
    words: Words<'a>,
    text_len: usize,
    line_start: usize,
    seen_header: bool,
    /// Before the header, the only one to accept.
    dialect: Option<Dialect>,
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<(u32, Instruction<'a>), ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.seen_header
            && let Err(error) = self.header()
        {
            return Some(Err(error));
        }
        let word = self.first_word()?;
        Some(self.instruction(word).map(|instruction| (self.words.line, instruction)))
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

    /// The offset of the first word of the line that was last read.
    pub(crate) fn line_start(&self) -> usize {
        self.line_start
    }

    fn header(&mut self) -> Result<(), ParseError> {
        self.seen_header = true;
        let start = self.words.clone();
        let word = self.first_word().unwrap_or_default();
        if let Some(found) = Dialect::of_header(word)
            && *self.dialect.get_or_insert(found) == found
        {
            return self.line_end(ErrorKind::Header, found.header, 0);
        }
        let error = self.error(ErrorKind::Header, 0, wrong_header(word, self.dialect));
        if Opcode::from_name(word).is_some() {
            self.words = start;
        }
        Err(error)
    }

    fn instruction(&mut self, word: &[u8]) -> Result<Instruction<'a>, ParseError> {
        let opcode =
            self.opcode(word).map_err(|it| self.error(ErrorKind::UnknownInstruction, 0, it))?;
        let mut operands = [const { Operand::Nil }; 3];
        for (index, &shape) in opcode.shapes().iter().enumerate() {
            let Some(word) = self.words.next_in_line() else {
                let message = format!("`{}` lacks an operand: {}", opcode.name(), describe(shape));
                return Err(self.error(ErrorKind::OperandCount, 0, message));
            };
            operands[index] = parse_operand(word, shape).map_err(|wanted| {
                let message = format!("expected {wanted}, found `{}`", quote(word));
                self.error(ErrorKind::Operand, index + 1, message)
            })?;
        }
        self.line_end(ErrorKind::OperandCount, opcode.name(), opcode.shapes().len())?;
        Ok(Instruction { opcode, operands })
    }

    fn opcode(&self, word: &[u8]) -> Result<Opcode, String> {
        match Opcode::from_name(word) {
            Some(opcode) if self.dialect().has(opcode) => Ok(opcode),
            Some(opcode) => {
                let (name, dialect, year) = (opcode.name(), self.dialect().name(), opcode.since());
                Err(format!("{dialect} has no `{name}`, which is new in IFJcode{year}"))
            }
            None => Err(format!("unknown instruction `{}`", quote(word))),
        }
    }

    #[inline]
    fn line_end(
        &mut self,
        kind: ErrorKind,
        after: &str,
        operands: usize,
    ) -> Result<(), ParseError> {
        let Some(word) = self.words.next_in_line() else { return Ok(()) };
        let message = format!("`{after}` has a surplus operand, `{}`", quote(word));
        Err(self.error(kind, operands + 1, message))
    }

    fn first_word(&mut self) -> Option<&'a [u8]> {
        let word = self.words.first_of_line()?;
        self.line_start = self.text_len - self.words.rest.len() - word.len();
        Some(word)
    }

    /// Also skips the rest of the line.
    #[cold]
    fn error(&mut self, kind: ErrorKind, word: usize, message: String) -> ParseError {
        while self.words.next_in_line().is_some() {}
        ParseError { line: self.words.line, word, kind, message }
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

/// The variable or the constant that `word` spells.
pub fn parse_symbol(word: &str) -> Option<Operand<'_>> {
    parse_operand(word.as_bytes(), Shape::Symbol).ok()
}

/// The error describes what was expected.
pub(crate) fn parse_operand(word: &[u8], shape: Shape) -> Result<Operand<'_>, &'static str> {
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
