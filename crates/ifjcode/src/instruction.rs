//! Instructions as values, which borrow their names and bytes.

use std::borrow::Cow;

use crate::{Line, Opcode, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    Global,
    Local,
    Temporary,
}

impl Frame {
    pub const ALL: [Frame; 3] = [Frame::Global, Frame::Local, Frame::Temporary];

    #[inline]
    pub const fn name(self) -> &'static str {
        match self {
            Frame::Global => "GF",
            Frame::Local => "LF",
            Frame::Temporary => "TF",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Float,
    String,
    Bool,
    Nil,
}

impl Type {
    pub const ALL: [Type; 5] = [Type::Int, Type::Float, Type::String, Type::Bool, Type::Nil];

    #[inline]
    pub const fn name(self) -> &'static str {
        match self {
            Type::Int => "int",
            Type::Float => "float",
            Type::String => "string",
            Type::Bool => "bool",
            Type::Nil => "nil",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand<'a> {
    Variable(Frame, &'a str),
    Nil,
    Bool(bool),
    Int(i64),
    /// Never NaN, which has no spelling.
    Float(f64),
    /// The string's bytes, with no escapes.
    String(Cow<'a, [u8]>),
    Label(&'a str),
    Type(Type),
}

impl Operand<'_> {
    pub fn fits(&self, shape: Shape) -> bool {
        match self {
            Operand::Variable(..) => matches!(shape, Shape::Variable | Shape::Symbol),
            Operand::Label(_) => shape == Shape::Label,
            Operand::Type(_) => shape == Shape::Type,
            _ => shape == Shape::Symbol,
        }
    }
}

/// An opcode with operands that fit its shapes.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction<'a> {
    pub(crate) opcode: Opcode,
    /// Padded with `Nil`.
    pub(crate) operands: [Operand<'a>; 3],
}

impl<'a> Instruction<'a> {
    /// Returns `None` unless the operands are what `opcode` takes.
    pub fn new(opcode: Opcode, operands: impl IntoIterator<Item = Operand<'a>>) -> Option<Self> {
        let mut given = operands.into_iter();
        let mut operands = [const { Operand::Nil }; 3];
        for (operand, &shape) in operands.iter_mut().zip(opcode.shapes()) {
            *operand = given.next().filter(|it| it.fits(shape))?;
        }
        given.next().is_none().then_some(Instruction { opcode, operands })
    }

    #[inline]
    pub fn opcode(&self) -> Opcode {
        self.opcode
    }

    #[inline]
    pub fn operands(&self) -> &[Operand<'a>] {
        &self.operands[..self.opcode.shapes().len()]
    }

    /// Appends the instruction and a line end.
    pub fn print(&self, out: &mut String) {
        self.operands().iter().fold(Line::new(out, self.opcode), Line::operand).end();
    }
}
