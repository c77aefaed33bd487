//! The buffers behind long strings.
//!
//! A long string is a prefix of a shared buffer. Appending to a string that reaches its buffer's
//! end extends the buffer in place, since the other prefixes do not see it. So building a string is
//! linear even when the program keeps copies of it in scratch variables.

use std::{
    cmp::Ordering,
    ops::{Deref, Range},
};

use crate::{
    memory::{Budget, OutOfMemory, duplicate},
    value::{MAX_SHORT_LEN, Tag, Value},
};

#[derive(Clone, Default)]
pub(crate) struct Strings {
    buffers: Vec<Buffer>,
    /// The buffers with no references.
    free: Vec<u32>,
}

#[derive(Clone, Default)]
struct Buffer {
    bytes: Vec<u8>,
    /// How many variables, constants and stack entries hold a prefix.
    references: usize,
}

/// A string's bytes, wherever they are.
pub(crate) enum Bytes<'a> {
    Short([u8; 8]),
    Long(&'a [u8]),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Short([bytes @ .., len]) => &bytes[..usize::from(*len)],
            Bytes::Long(bytes) => bytes,
        }
    }
}

impl Strings {
    pub(crate) fn duplicate(&self) -> Strings {
        let mut buffers = Vec::with_capacity(self.buffers.capacity());
        buffers.extend(self.buffers.iter().map(|it| Buffer { bytes: duplicate(&it.bytes), ..*it }));
        Strings { buffers, free: duplicate(&self.free) }
    }

    /// How much memory the strings take.
    pub(crate) fn size(&self) -> usize {
        self.buffers.iter().map(|it| size_of::<Buffer>() + it.bytes.capacity()).sum()
    }

    #[inline]
    pub(crate) fn bytes(&self, string: Value) -> Bytes<'_> {
        match string.tag {
            Tag::LONG => Bytes::Long(&self.buffer(string).bytes[..string.len()]),
            _ => Bytes::Short(string.bits.to_le_bytes()),
        }
    }

    #[inline(always)]
    pub(crate) fn byte(&self, string: Value, index: i64) -> Option<u8> {
        let index = usize::try_from(index).ok().filter(|&index| index < string.len())?;
        match string.tag {
            Tag::LONG => Some(self.buffer(string).bytes[index]),
            _ => Some((string.bits >> (8 * index)) as u8),
        }
    }

    /// Counts one more holder of any value.
    #[inline(always)]
    pub(crate) fn retain(&mut self, value: Value) {
        if value.tag == Tag::LONG {
            self.buffer_mut(value).references += 1;
        }
    }

    /// Counts one holder less of any value.
    #[inline(always)]
    pub(crate) fn release(&mut self, value: Value, budget: &mut Budget) {
        if value.tag == Tag::LONG {
            let buffer = self.buffer_mut(value);
            buffer.references -= 1;
            if buffer.references == 0 {
                self.free_buffer(value.buffer(), budget);
            }
        }
    }

    #[inline(never)]
    fn free_buffer(&mut self, index: u32, budget: &mut Budget) {
        budget.recycle(&mut self.buffers[index as usize].bytes);
        self.free.push(index);
    }

    /// A new string, which the caller holds.
    pub(crate) fn create(
        &mut self,
        bytes: &[u8],
        budget: &mut Budget,
    ) -> Result<Value, OutOfMemory> {
        if bytes.len() <= MAX_SHORT_LEN {
            return Ok(Value::short(bytes));
        }
        let string = self.allocate(bytes.len(), budget)?;
        self.buffer_mut(string).bytes.extend_from_slice(bytes);
        Ok(string)
    }

    /// The bytes of `string` in a `range` that is not empty, which the caller holds, and the last one.
    #[inline(always)]
    pub(crate) fn part(
        &mut self,
        string: Value,
        Range { start, end }: Range<usize>,
        budget: &mut Budget,
    ) -> Result<(Value, u8), OutOfMemory> {
        if end - start > MAX_SHORT_LEN {
            let part = Value::long(self.copy(string, start..end, budget)?, (end - start) as u32);
            return Ok((part, self.buffer(string).bytes[end - 1]));
        }
        // Cut from one word, which needs no loop.
        let (word, offset) = match string.tag {
            Tag::LONG => {
                let first = start.min(string.len() - size_of::<u64>());
                (self.word(string, first), start - first)
            }
            _ => (string.bits, start),
        };
        let word = word >> (8 * offset);
        Ok((Value::short_prefix(word, end - start), (word >> (8 * (end - start - 1))) as u8))
    }

    /// A new buffer with some bytes of a long string.
    #[inline(never)]
    fn copy(
        &mut self,
        string: Value,
        range: Range<usize>,
        budget: &mut Budget,
    ) -> Result<u32, OutOfMemory> {
        let part = self.allocate(range.len(), budget)?;
        let buffers = [part.buffer() as usize, string.buffer() as usize];
        let [to, from] = self.buffers.get_disjoint_mut(buffers).expect("a new buffer was free");
        to.bytes.extend_from_slice(&from.bytes[range]);
        Ok(part.buffer())
    }

    /// For two long strings. Most that differ do so in their first word, which needs no call.
    #[inline(always)]
    pub(crate) fn are_equal(&self, a: Value, b: Value) -> bool {
        a.len() == b.len() && self.word(a, 0) == self.word(b, 0) && self.compare(a, b).is_eq()
    }

    #[inline(never)]
    pub(crate) fn compare(&self, a: Value, b: Value) -> Ordering {
        if a.tag == Tag::SHORT && b.tag == Tag::SHORT {
            // Reversed, the first byte is the most significant and the length breaks ties.
            return a.bits.swap_bytes().cmp(&b.bits.swap_bytes());
        }
        self.bytes(a).cmp(&self.bytes(b))
    }

    /// `head` and then `tail`, which the caller holds.
    pub(crate) fn concat(
        &mut self,
        head: Value,
        tail: Value,
        budget: &mut Budget,
    ) -> Result<Value, OutOfMemory> {
        if let Some(short) = head.join_short(tail) {
            return Ok(short);
        }
        let len = head.len() + tail.len();
        let string = if self.is_extensible(head) {
            let buffer = self.buffer_mut(head);
            buffer.bytes.truncate(head.len());
            budget.reserve(&mut buffer.bytes, tail.len())?;
            buffer.references += 1;
            Value::long(head.buffer(), len as u32)
        } else {
            let string = self.allocate(len, budget)?;
            self.append(string.buffer(), head);
            string
        };
        self.append(string.buffer(), tail);
        Ok(string)
    }

    /// Whether appending to `string` leaves its bytes where they are.
    #[inline]
    pub(crate) fn is_extensible(&self, string: Value) -> bool {
        string.tag == Tag::LONG
            && (self.buffer(string).bytes.len() == string.len() || !self.is_shared(string))
    }

    /// Whether changing a byte of `string` has to copy a buffer.
    #[inline]
    pub(crate) fn is_shared(&self, string: Value) -> bool {
        string.tag == Tag::LONG && self.buffer(string).references > 1
    }

    /// `string` with one byte changed. On success the caller holds the result instead of `string`.
    pub(crate) fn set_byte(
        &mut self,
        mut string: Value,
        index: usize,
        byte: u8,
        budget: &mut Budget,
    ) -> Result<Value, OutOfMemory> {
        if string.tag == Tag::SHORT {
            let bits = string.bits & !(0xff << (8 * index)) | u64::from(byte) << (8 * index);
            return Ok(Value { bits, ..string });
        }
        if self.is_shared(string) {
            let copy = self.allocate(string.len(), budget)?;
            self.append(copy.buffer(), string);
            self.release(string, budget);
            string = copy;
        }
        self.buffer_mut(string).bytes[index] = byte;
        Ok(string)
    }

    /// A string of `len` bytes, which the caller must append to its empty buffer.
    #[inline(always)]
    fn allocate(&mut self, len: usize, budget: &mut Budget) -> Result<Value, OutOfMemory> {
        if self.free.is_empty() {
            self.add_free_buffer(budget)?;
        }
        let index = self.free[self.free.len() - 1];
        let buffer = &mut self.buffers[index as usize];
        budget.reserve(&mut buffer.bytes, len)?;
        buffer.references = 1;
        self.free.pop();
        Ok(Value::long(index, len as u32))
    }

    #[cold]
    fn add_free_buffer(&mut self, budget: &mut Budget) -> Result<(), OutOfMemory> {
        // Releasing cannot fail, so the free list has room for every buffer.
        budget.reserve(&mut self.free, self.buffers.len() + 1)?;
        budget.push(&mut self.buffers, Buffer::default())?;
        self.free.push(self.buffers.len() as u32 - 1);
        Ok(())
    }

    /// Appends to a buffer that has room.
    #[inline]
    fn append(&mut self, target: u32, string: Value) {
        let (target, len) = (target as usize, string.len());
        if string.tag == Tag::SHORT {
            let bytes = &mut self.buffers[target].bytes;
            let (word, end) = (string.bits.to_le_bytes(), bytes.len() + len);
            // Copying a whole word needs no call to `memcpy`.
            if bytes.capacity() - bytes.len() >= word.len() {
                bytes.extend_from_slice(&word);
                bytes.truncate(end);
            } else {
                bytes.extend_from_slice(&word[..len]);
            }
            return;
        }
        match self.buffers.get_disjoint_mut([target, string.buffer() as usize]) {
            Ok([target, source]) => target.bytes.extend_from_slice(&source.bytes[..len]),
            Err(_) => self.buffers[target].bytes.extend_from_within(..len),
        }
    }

    /// Eight bytes of a long string, which has at least that many.
    #[inline(always)]
    fn word(&self, string: Value, start: usize) -> u64 {
        let bytes = &self.buffer(string).bytes[start..start + size_of::<u64>()];
        u64::from_le_bytes(bytes.try_into().expect("it has the size of a word"))
    }

    #[inline(always)]
    fn buffer(&self, string: Value) -> &Buffer {
        &self.buffers[string.buffer() as usize]
    }

    #[inline(always)]
    fn buffer_mut(&mut self, string: Value) -> &mut Buffer {
        &mut self.buffers[string.buffer() as usize]
    }
}
