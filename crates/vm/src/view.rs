//! Looks at a stopped machine without changing it.

use std::{borrow::Cow, fmt::Write as _};

use ifj23_ifjcode::{Frame, HexFloat, Type, push_escaped};

use crate::{
    Program,
    machine::{Machine, State, Suspended},
    registers::{Register, Slot},
    strings::{Bytes, Strings},
    value::{Tag, Value},
};

/// What a variable or an entry of the data stack holds.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Datum<'a> {
    /// Defined, with no value yet.
    Unset,
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(Cow<'a, [u8]>),
}

impl Datum<'_> {
    pub fn ty(&self) -> Option<Type> {
        Some(match self {
            Datum::Unset => return None,
            Datum::Nil => Type::Nil,
            Datum::Bool(_) => Type::Bool,
            Datum::Int(_) => Type::Int,
            Datum::Float(_) => Type::Float,
            Datum::String(_) => Type::String,
        })
    }

    /// As an IFJcode constant, which is safe on a terminal. A string is cut after `max_bytes`.
    pub fn constant(&self, max_bytes: usize) -> String {
        match self {
            Datum::Unset => "unset".to_owned(),
            Datum::Nil => "nil@nil".to_owned(),
            Datum::Bool(value) => format!("bool@{value}"),
            Datum::Int(value) => format!("int@{value}"),
            Datum::Float(value) => format!("float@{}", HexFloat::new(*value).as_str()),
            Datum::String(bytes) => {
                let mut text = "string@".to_owned();
                push_escaped(&mut text, &bytes[..bytes.len().min(max_bytes)]);
                if bytes.len() > max_bytes {
                    _ = write!(text, "...({} bytes)", bytes.len());
                }
                text
            }
        }
    }

    /// [`Datum::constant`], with a float in decimal too.
    pub fn readable(&self, max_bytes: usize) -> String {
        match self {
            Datum::Float(value) if value.is_finite() => {
                format!("{} ({value:?})", self.constant(max_bytes))
            }
            _ => self.constant(max_bytes),
        }
    }
}

/// The machine between two instructions.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) program: &'a Program,
    pub(crate) slots: &'a [Slot],
    pub(crate) state: &'a State,
    pub(crate) position: usize,
}

impl Machine<'_, '_> {
    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        let Machine { program, slots, state, position, .. } = self;
        View { program, slots, state, position: *position }
    }
}

impl Suspended {
    pub(crate) fn view<'a>(&'a self, program: &'a Program) -> View<'a> {
        View { program, slots: &self.slots, state: &self.state, position: self.position }
    }
}

impl<'a> View<'a> {
    /// The line of the next instruction; `None` after the last one.
    #[inline]
    pub fn line(self) -> Option<u32> {
        self.program.code.get(self.position).map(|it| it.line)
    }

    #[inline]
    pub fn call_depth(self) -> usize {
        self.state.calls.len()
    }

    /// The line of the `CALL` in progress that has `depth` others outside it, and its label.
    pub fn call(self, depth: usize) -> Option<(u32, &'a str)> {
        let call = &self.program.code[self.state.calls.get(depth)?.position as usize];
        Some((call.line, self.program.label_name(call.label)))
    }

    /// Top first.
    pub fn stack(self) -> impl ExactSizeIterator<Item = Datum<'a>> + DoubleEndedIterator {
        self.state.stack.iter().rev().map(move |&value| self.datum(value))
    }

    pub fn local_frame_count(self) -> usize {
        self.state.frames.depth().0 as usize - 1
    }

    /// What `name` holds in one of the three frames that the program can see.
    pub fn variable(self, frame: Frame, name: &str) -> Option<Datum<'a>> {
        self.register(self.program.register_named(frame, name)?)
    }

    /// The variables of one of those frames, unless it does not exist.
    pub fn frame(self, frame: Frame) -> Option<Vec<(&'a str, Datum<'a>)>> {
        self.state.frames.require(frame).ok()?;
        let variables = self.program.variables.iter().filter(|it| it.frame == frame);
        let named = |it| Some((self.program.variable_name(it), self.register(it.register)?));
        Some(variables.filter_map(named).collect())
    }

    /// The variables of the local frame that has `index` others below it.
    pub fn local_frame(self, index: usize) -> Option<Vec<(&'a str, Datum<'a>)>> {
        let variables = self.state.frames.variables(self.slots, index)?.into_iter();
        let named = |(register, value)| {
            Some((self.program.variable_name(self.program.variable(register)?), self.datum(value)))
        };
        variables.map(named).collect()
    }

    /// What `name` holds in each local frame that has it, with the frame's index, lowest first.
    pub fn in_local_frames(self, name: &str) -> impl Iterator<Item = (usize, Datum<'a>)> + use<'a> {
        let register = self.program.register_named(Frame::Local, name);
        let values = register.map(|it| self.state.frames.values_of(self.slots, it));
        values.into_iter().flatten().map(move |(index, value)| (index, self.datum(value)))
    }

    /// A constant, or a variable that exists.
    pub(crate) fn register(self, register: Register) -> Option<Datum<'a>> {
        let slot = &self.slots[register];
        let depth = self.state.frames.depth();
        (slot.owner() >= depth).then(|| self.datum(slot.value()))
    }

    fn datum(self, value: Value) -> Datum<'a> {
        self.state.strings.datum(value)
    }
}

impl Strings {
    pub(crate) fn datum(&self, value: Value) -> Datum<'_> {
        match value.tag {
            Tag::UNSET => Datum::Unset,
            Tag::NIL => Datum::Nil,
            Tag::BOOL => Datum::Bool(value.as_bool()),
            Tag::INT => Datum::Int(value.as_int()),
            Tag::FLOAT => Datum::Float(value.as_float()),
            _ => Datum::String(match self.bytes(value) {
                Bytes::Long(bytes) => Cow::Borrowed(bytes),
                short => Cow::Owned(short.to_vec()),
            }),
        }
    }
}
