//! Prints instructions straight into a `String`, without `fmt` and without allocating.

use crate::{Frame, HexFloat, Opcode, Operand, Shape, Type};

/// One instruction being printed. Debug builds check the operands against the opcode.
///
/// `Line::new(out, Opcode::Move).variable(Frame::Local, ("x$", 2)).int(7).end()` appends
/// `MOVE LF@x$2 int@7` and a line end.
#[must_use = "a line is finished by `end`"]
pub struct Line<'a> {
    out: &'a mut String,
    missing: &'static [Shape],
}

impl<'a> Line<'a> {
    #[inline]
    pub fn new(out: &'a mut String, opcode: Opcode) -> Self {
        out.push_str(opcode.name());
        Line { out, missing: opcode.shapes() }
    }

    #[inline]
    pub fn variable(self, frame: Frame, name: impl Name) -> Self {
        let prefix = match frame {
            Frame::Global => " GF@",
            Frame::Local => " LF@",
            Frame::Temporary => " TF@",
        };
        self.begin(&[Shape::Variable, Shape::Symbol], prefix).name(name)
    }

    #[inline]
    pub fn label(self, name: impl Name) -> Self {
        self.begin(&[Shape::Label], " ").name(name)
    }

    /// The operand of `READ`.
    #[inline]
    pub fn type_name(self, ty: Type) -> Self {
        self.begin(&[Shape::Type], " ").text(ty.name())
    }

    #[inline]
    pub fn nil(self) -> Self {
        self.constant(" nil@nil")
    }

    #[inline]
    pub fn bool(self, value: bool) -> Self {
        self.constant(if value { " bool@true" } else { " bool@false" })
    }

    #[inline]
    pub fn int(self, value: i64) -> Self {
        self.constant(" int@").text(itoa::Buffer::new().format(value))
    }

    /// NaN has no spelling, so the caller must compute it at run time. An infinity is printed as
    /// the first power of two that overflows.
    pub fn float(self, value: f64) -> Self {
        debug_assert!(!value.is_nan(), "NaN has no spelling");
        match value {
            f64::INFINITY => self.constant(" float@0x1p+1024"),
            f64::NEG_INFINITY => self.constant(" float@-0x1p+1024"),
            _ => self.constant(" float@").text(HexFloat::new(value).as_str()),
        }
    }

    #[inline]
    pub fn string(self, bytes: &[u8]) -> Self {
        let line = self.constant(" string@");
        push_escaped(line.out, bytes);
        line
    }

    pub fn operand(self, operand: &Operand<'_>) -> Self {
        match *operand {
            Operand::Variable(frame, name) => self.variable(frame, name),
            Operand::Nil => self.nil(),
            Operand::Bool(value) => self.bool(value),
            Operand::Int(value) => self.int(value),
            Operand::Float(value) => self.float(value),
            Operand::String(ref bytes) => self.string(bytes),
            Operand::Label(name) => self.label(name),
            Operand::Type(ty) => self.type_name(ty),
        }
    }

    #[inline]
    pub fn end(self) {
        debug_assert!(self.missing.is_empty(), "missing operands: {:?}", self.missing);
        self.out.push('\n');
    }

    #[inline]
    fn constant(self, prefix: &str) -> Self {
        self.begin(&[Shape::Symbol], prefix)
    }

    #[inline]
    fn begin(mut self, fits: &[Shape], prefix: &str) -> Self {
        if cfg!(debug_assertions) {
            let shape = self.missing.split_off_first();
            assert!(shape.is_some_and(|it| fits.contains(it)), "expected {shape:?}, got {fits:?}");
        }
        self.text(prefix)
    }

    #[inline]
    fn text(self, text: &str) -> Self {
        self.out.push_str(text);
        self
    }

    #[inline]
    fn name(self, name: impl Name) -> Self {
        let start = self.out.len();
        name.push_to(self.out);
        debug_assert!(is_name(&self.out.as_bytes()[start..]), "bad name `{}`", &self.out[start..]);
        self
    }
}

/// The name of a variable or label, or a piece of one. A tuple prints its pieces in a row.
pub trait Name {
    fn push_to(&self, out: &mut String);

    fn spell(&self) -> String {
        let mut name = String::new();
        self.push_to(&mut name);
        name
    }
}

impl Name for str {
    #[inline]
    fn push_to(&self, out: &mut String) {
        out.push_str(self);
    }
}

impl Name for char {
    #[inline]
    fn push_to(&self, out: &mut String) {
        out.push(*self);
    }
}

impl Name for u32 {
    #[inline]
    fn push_to(&self, out: &mut String) {
        match char::from_digit(*self, 10) {
            Some(digit) => out.push(digit),
            None => out.push_str(itoa::Buffer::new().format(*self)),
        }
    }
}

impl<T: Name + ?Sized> Name for &T {
    #[inline]
    fn push_to(&self, out: &mut String) {
        (**self).push_to(out);
    }
}

impl<T: Name> Name for Option<T> {
    #[inline]
    fn push_to(&self, out: &mut String) {
        self.iter().for_each(|it| it.push_to(out));
    }
}

impl<A: Name, B: Name> Name for (A, B) {
    #[inline]
    fn push_to(&self, out: &mut String) {
        self.0.push_to(out);
        self.1.push_to(out);
    }
}

impl<A: Name, B: Name, C: Name> Name for (A, B, C) {
    #[inline]
    fn push_to(&self, out: &mut String) {
        ((&self.0, &self.1), &self.2).push_to(out);
    }
}

/// Whether `text` may name a variable or a label.
pub fn is_name(text: &[u8]) -> bool {
    const ALLOWED: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric()
                || matches!(byte, b'_' | b'-' | b'$' | b'&' | b'%' | b'*' | b'!' | b'?');
            byte += 1;
        }
        table
    };
    text.first().is_some_and(|first| !first.is_ascii_digit())
        && text.iter().all(|&byte| ALLOWED[usize::from(byte)])
}

/// Appends `bytes` as they stand after `string@`. The result is always printable ASCII.
pub fn push_escaped(out: &mut String, bytes: &[u8]) {
    for &byte in bytes {
        if byte.is_ascii_graphic() && byte != b'#' && byte != b'\\' {
            out.push(char::from(byte));
        } else {
            out.push('\\');
            out.extend([byte / 100, byte / 10 % 10, byte % 10].map(|it| char::from(b'0' + it)));
        }
    }
}
