//! Sets of bytes, for the loops that look at each byte of a file.

/// A table, since one load is faster than a chain of comparisons.
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    pub(crate) const fn of(mut members: &[u8]) -> ByteSet {
        let mut table = [false; 256];
        while let [first, rest @ ..] = members {
            table[*first as usize] = true;
            members = rest;
        }
        ByteSet(table)
    }

    #[inline]
    pub(crate) fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
