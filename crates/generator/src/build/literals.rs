//! Literals in all their spellings, with a liking for the values at which arithmetic goes wrong.

use ifj23_syntax::Extension;

use super::Builder;
use crate::{
    ast::{BinaryOp, Expr, Piece, Scalar, UnaryOp},
    value::Value,
};

const EDGE_INTS: &[i64] = &[
    63,
    64,
    255,
    256,
    65_535,
    (1 << 31) - 1,
    1 << 31,
    1 << 32,
    3_037_000_500,
    (1 << 53) + 1,
    1 << 62,
    i64::MAX - 1,
    i64::MAX,
];

const EDGE_UINTS: &[u64] = &[
    (1 << 63) - 1,
    1 << 63,
    (1 << 63) + 1,
    10_u64.pow(19),
    0xAAAA_AAAA_AAAA_AAAA,
    u64::MAX - 1,
    u64::MAX,
];

const CHARACTERS: &[(&str, u8)] = &[
    ("a", b'a'),
    ("Z", b'Z'),
    ("0", b'0'),
    (" ", b' '),
    (")", b')'),
    ("{", b'{'),
    ("\"", b'"'),
    ("\\'", b'\''),
    ("\\\\", b'\\'),
    ("\\n", b'\n'),
    ("\\0", 0),
    ("\\u{2}", 2),
    ("\\u{E9}", 0xe9),
];

const DOUBLES: &[&str] = &[
    "0.0", "1.0", "2.0", "0.5", "0.25", "1.5", "2.5", "3.0", "10.0", "0.1", "0.2", "3.14",
    "100.75", "2e3", "25e-2", "1.5E+2", "007.50",
];

const EDGE_DOUBLES: &[&str] =
    &["1e-4", "1e-5", "1e20", "123456789.125", "9007199254740993.0", "1e308", "2.5e-308"];

const WORDS: &[&str] = &[
    "a", "b", "ab", "abc", "Z", "hello", "world", "x y", " ", "42", "-", "#", "@", "//", "/*", "}",
];

const ESCAPES: &[(&str, &[u8])] = &[
    ("\\n", b"\n"),
    ("\\t", b"\t"),
    ("\\r", b"\r"),
    ("\\\"", b"\""),
    ("\\\\", b"\\"),
    ("\\\\032", b"\\032"),
    ("\\u{41}", b"A"),
    ("\\u{0000007e}", b"~"),
];

const RARE_ESCAPES: &[(&str, &[u8])] = &[
    ("\\0", b"\0"),
    ("\\'", b"'"),
    ("\\u{E9}", b"\xe9"),
    ("\\u{17e}", "ž".as_bytes()),
    ("\\u{1F600}", "😀".as_bytes()),
    ("č", "č".as_bytes()),
];

const MULTILINE_PIECES: &[(&str, &[u8])] = &[
    ("\nnext", b"\nnext"),
    ("\n  indented", b"\n  indented"),
    ("\n\ngap", b"\n\ngap"),
    ("\"quoted\"", b"\"quoted\""),
];

const LINE_JOIN: (&str, &[u8]) = ("\\\njoined", b"joined");

/// A string in which each character stands for itself.
pub(super) fn plain_text(text: &'static str) -> Expr {
    Expr::Text { pieces: vec![piece((text, text.as_bytes()))], multiline: false }
}

pub(super) fn line_feed() -> Expr {
    Expr::Text { pieces: vec![piece(ESCAPES[0])], multiline: false }
}

fn piece((spelling, bytes): (&'static str, &'static [u8])) -> Piece {
    Piece::Bytes { spelling, bytes }
}

impl Builder {
    pub(super) fn literal(&mut self, scalar: Scalar) -> Expr {
        match scalar {
            Scalar::Int if self.chance_with(Extension::Classic, 10) => {
                let (spelling, code) = self.pick(CHARACTERS);
                Expr::Literal { spelling: format!("'{spelling}'"), value: Value::Int(code.into()) }
            }
            Scalar::UInt => {
                let value = match self.rng.u8(..100) {
                    0..45 => self.rng.u64(0..12),
                    45..60 => self.edge_int().cast_unsigned(),
                    60..75 => self.rng.u64(..),
                    _ => self.pick(EDGE_UINTS),
                };
                let spelling =
                    if self.chance(25) { format!("0x{value:X}u") } else { format!("{value}u") };
                Expr::Literal { spelling, value: Value::UInt(value) }
            }
            Scalar::Int => {
                let value = match self.rng.u8(..100) {
                    0..70 => self.rng.i64(0..10),
                    70..92 => self.rng.i64(10..1000),
                    _ => self.edge_int(),
                };
                self.int(value)
            }
            Scalar::Double => {
                let spellings =
                    if self.chance(6) && !self.portable { EDGE_DOUBLES } else { DOUBLES };
                let spelling = self.pick(spellings).to_owned();
                let value = Value::Double(spelling.parse().expect("the tables hold numbers"));
                Expr::Literal { spelling, value }
            }
            Scalar::String => self.text(|_| None),
            Scalar::Bool => Expr::bool(self.rng.bool()),
        }
    }

    fn edge_int(&mut self) -> i64 {
        let largest = if self.portable { i32::MAX.into() } else { i64::MAX };
        self.pick(&EDGE_INTS[..EDGE_INTS.partition_point(|&it| it <= largest)])
    }

    /// An expression of literals with this value.
    pub(super) fn int(&mut self, value: i64) -> Expr {
        if value == i64::MIN {
            return self.int(value + 1).binary(BinaryOp::Sub, Expr::int(1));
        }
        if value < 0 {
            let size = self.int(-value);
            return self.negated(size);
        }
        let spelling = match self.rng.u8(..40) {
            0 => format!("0{value}"),
            1 | 2 if self.has(Extension::Operators) => format!("0x{value:X}"),
            3 if self.has(Extension::Operators) => format!("0o{value:o}"),
            4 if self.has(Extension::Operators) && value < 256 => format!("0b{value:b}"),
            5..20 if self.has(Extension::Operators) && value >= 1000 => {
                format!("{}_{:03}", value / 1000, value % 1000)
            }
            _ => value.to_string(),
        };
        Expr::Literal { spelling, value: Value::Int(value) }
    }

    pub(super) fn negated(&mut self, number: Expr) -> Expr {
        if self.has(Extension::Operators) {
            Expr::Unary(UnaryOp::Minus, Box::new(number))
        } else {
            Expr::int(0).binary(BinaryOp::Sub, number)
        }
    }

    pub(super) fn negative_int(&mut self) -> Expr {
        let value = if self.chance(15) && !self.portable {
            -self.edge_int() - 1
        } else {
            self.rng.i64(-20..0)
        };
        self.int(value)
    }

    /// Arithmetic on Int literals, for a place where it becomes Double leaf by leaf. The
    /// assignment converts only a single literal.
    pub(super) fn converted_literals(&mut self, depth: u32) -> Expr {
        if depth > 0 && !self.portable && self.chance(50) {
            let op = self.pick(&[BinaryOp::Add, BinaryOp::Sub, BinaryOp::Mul, BinaryOp::Div]);
            return self.converted_literals(depth - 1).binary(op, self.converted_literals(0));
        }
        let value = if self.chance(4) { self.edge_int() } else { self.rng.i64(1..12) };
        let leaf =
            Expr::Literal { spelling: value.to_string(), value: Value::Double(value as f64) };
        if self.chance_with(Extension::Operators, 15) { self.negated(leaf) } else { leaf }
    }

    /// Arithmetic on Int literals, for a place where it becomes UInt leaf by leaf.
    pub(super) fn unsigned_literals(&mut self, depth: u32) -> Expr {
        if depth > 0 && self.chance(50) {
            let left = self.unsigned_literals(depth - 1);
            return match self.pick(&[BinaryOp::Sub, BinaryOp::Div, BinaryOp::BitOr, BinaryOp::Shl])
            {
                BinaryOp::Shl => left.binary(BinaryOp::Shl, Expr::int(self.pick(&[1, 32, 63]))),
                op => left.binary(op, self.unsigned_literals(0)),
            };
        }
        let value = if self.chance(15) { self.edge_int() } else { self.rng.i64(1..12) };
        Expr::Literal { spelling: value.to_string(), value: Value::UInt(value.cast_unsigned()) }
    }

    /// A string literal. `interpolated` may give an expression for the gap after each piece.
    pub(super) fn text(&mut self, interpolated: impl Fn(&mut Builder) -> Option<Expr>) -> Expr {
        let may_span_lines = !self.keeps_to_one_line && (self.uses_corners || self.portable);
        let multiline = may_span_lines && self.chance(if self.portable { 1 } else { 4 });
        let mut pieces = Vec::new();
        for _ in 0..if multiline { 3 } else { self.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) } {
            let word = self.pick(WORDS);
            pieces.push(piece(match self.rng.u8(..100) {
                0..3 if self.uses_corners => self.pick(RARE_ESCAPES),
                3..15 => self.pick(ESCAPES),
                15..20 if multiline && !self.portable => LINE_JOIN,
                20..70 if multiline => self.pick(MULTILINE_PIECES),
                _ => (word, word.as_bytes()),
            }));
            pieces.extend(interpolated(self).map(Piece::Interpolated));
        }
        Expr::Text { pieces, multiline }
    }
}
