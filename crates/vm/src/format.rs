//! Values as text: what `WRITE` prints, and what `INT2STR` and `FLOAT2STR` give.

use ifj23_ifjcode::{Dialect, HexFloat};

use crate::{
    fault::Fault,
    memory::Budget,
    strings::Strings,
    value::{Tag, Value},
};

/// Gives `take` the text that `WRITE` prints for `value`.
#[inline(always)]
pub(crate) fn with_text<T>(
    value: Value,
    strings: &Strings,
    dialect: &Dialect,
    take: impl FnOnce(&[u8]) -> T,
) -> T {
    match value.tag {
        Tag::INT => take(itoa::Buffer::new().format(value.as_int()).as_bytes()),
        Tag::FLOAT => take(HexFloat::as_written(value.as_float(), dialect).as_str().as_bytes()),
        Tag::BOOL => take(if value.as_bool() { b"true" } else { b"false" }),
        Tag::SHORT | Tag::LONG => take(&strings.bytes(value)),
        Tag::NIL => take(dialect.nil_text.as_bytes()),
        _ => take(b""),
    }
}

/// An operation that turns a number into a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Int,
    Float,
}

impl Format {
    /// A new string, which the caller holds.
    // Out of line, because a handler with a buffer on its stack could not end in a jump.
    #[inline(never)]
    pub(crate) fn apply(
        self,
        value: Value,
        strings: &mut Strings,
        budget: &mut Budget,
    ) -> Result<Value, Fault> {
        let mut create = |text: &str| Ok(strings.create(text.as_bytes(), budget)?);
        match (self, value.tag) {
            (Format::Int, Tag::INT) => create(itoa::Buffer::new().format(value.as_int())),
            (Format::Float, Tag::FLOAT) => match value.as_float() {
                number if number.is_finite() => create(&format!("{number:.2}")),
                // C spells these alike in every notation.
                number => create(HexFloat::new(number).as_str()),
            },
            _ => Err(Fault::WrongType(value.tag)),
        }
    }
}
