//! Values: a tag and 64 bits, copied freely. `strings` counts the references to long strings.

use ifj23_ifjcode::Type;

/// A number instead of an enum, because `registers` packs it into a word. It relies on `INT` being
/// the greatest as an unsigned number, and `FLOAT` as a signed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag(pub(crate) u32);

impl Tag {
    /// A string of more than [`MAX_SHORT_LEN`] bytes: the length, above the index of a buffer.
    pub(crate) const LONG: Tag = Tag(0);
    /// What a variable holds after `DEFVAR`.
    pub(crate) const UNSET: Tag = Tag(1);
    /// Any other string: the length in the top byte, and the bytes from the bottom up.
    pub(crate) const SHORT: Tag = Tag(2);
    pub(crate) const NIL: Tag = Tag(3);
    pub(crate) const BOOL: Tag = Tag(4);
    pub(crate) const FLOAT: Tag = Tag(i32::MAX as u32);
    pub(crate) const INT: Tag = Tag(u32::MAX);

    #[inline]
    pub(crate) fn is_string(self) -> bool {
        matches!(self, Tag::SHORT | Tag::LONG)
    }

    /// What `TYPE` gives.
    pub(crate) fn type_name(self) -> &'static str {
        match self {
            Tag::NIL => Type::Nil.name(),
            Tag::BOOL => Type::Bool.name(),
            Tag::SHORT | Tag::LONG => Type::String.name(),
            Tag::FLOAT => Type::Float.name(),
            Tag::INT => Type::Int.name(),
            _ => "",
        }
    }
}

pub(crate) const MAX_SHORT_LEN: usize = 7;
const SHORT_LEN_SHIFT: u32 = 56;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Value {
    pub(crate) tag: Tag,
    pub(crate) bits: u64,
}

impl Value {
    pub(crate) const UNSET: Value = Value { tag: Tag::UNSET, bits: 0 };
    pub(crate) const NIL: Value = Value { tag: Tag::NIL, bits: 0 };

    #[inline]
    pub(crate) fn bool(value: bool) -> Value {
        Value { tag: Tag::BOOL, bits: value.into() }
    }

    #[inline]
    pub(crate) fn int(value: i64) -> Value {
        Value { tag: Tag::INT, bits: value as u64 }
    }

    #[inline]
    pub(crate) fn float(value: f64) -> Value {
        Value { tag: Tag::FLOAT, bits: value.to_bits() }
    }

    /// A string of at most [`MAX_SHORT_LEN`] bytes.
    #[inline]
    pub(crate) fn short(bytes: &[u8]) -> Value {
        let packed = bytes.iter().rfold(0, |packed, &byte| packed << 8 | u64::from(byte));
        Value { tag: Tag::SHORT, bits: (bytes.len() as u64) << SHORT_LEN_SHIFT | packed }
    }

    /// The lowest `len` bytes of a word, at most [`MAX_SHORT_LEN`], without a loop.
    #[inline]
    pub(crate) fn short_prefix(word: u64, len: usize) -> Value {
        let packed = word & !(u64::MAX << (8 * len));
        Value { tag: Tag::SHORT, bits: (len as u64) << SHORT_LEN_SHIFT | packed }
    }

    /// Joins two strings, if the result is short.
    #[inline]
    pub(crate) fn join_short(self, tail: Value) -> Option<Value> {
        if self.tag != Tag::SHORT
            || tail.tag != Tag::SHORT
            || self.len() + tail.len() > MAX_SHORT_LEN
        {
            return None;
        }
        let tail_len = (tail.len() as u64) << SHORT_LEN_SHIFT;
        let tail_bytes = (tail.bits - tail_len) << (8 * self.len());
        Some(Value { tag: Tag::SHORT, bits: self.bits + tail_len + tail_bytes })
    }

    /// The first `len` bytes of a buffer.
    #[inline]
    pub(crate) fn long(buffer: u32, len: u32) -> Value {
        Value { tag: Tag::LONG, bits: u64::from(len) << 32 | u64::from(buffer) }
    }

    #[inline]
    pub(crate) fn as_int(self) -> i64 {
        self.bits as i64
    }

    #[inline]
    pub(crate) fn as_float(self) -> f64 {
        f64::from_bits(self.bits)
    }

    #[inline]
    pub(crate) fn as_bool(self) -> bool {
        self.bits != 0
    }

    /// The buffer of a long string.
    #[inline]
    pub(crate) fn buffer(self) -> u32 {
        self.bits as u32
    }

    /// The length of a string.
    #[inline]
    pub(crate) fn len(self) -> usize {
        (self.bits >> if self.tag == Tag::LONG { 32 } else { SHORT_LEN_SHIFT }) as usize
    }

    /// How many bytes an operation on this value may have to visit.
    #[inline]
    pub(crate) fn weight(self) -> usize {
        if self.tag == Tag::LONG { self.len() } else { 0 }
    }
}
