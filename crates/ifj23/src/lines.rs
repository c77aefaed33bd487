//! Lines and columns as people count them. LF, CRLF and a lone CR each end a line.

use std::ops::Range;

use text_size::TextSize;

/// Characters are counted ahead for blocks of this many bytes, so a huge line costs nothing extra.
const BLOCK: usize = 4096;

pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
    chars_before_block: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Lines<'a> {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let ends = ends.filter(|&it| !bytes[it..].starts_with(b"\r\n"));
        let starts = [0].into_iter().chain(ends.map(|it| it as u32 + 1)).collect();
        let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
            *total += count_chars(block);
            Some(*total)
        });
        Lines { text, starts, chars_before_block: [0].into_iter().chain(totals).collect() }
    }

    /// The line of `offset`, counted from 1.
    pub(crate) fn line(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset.into())
    }

    /// The line and the column in characters, both counted from 1.
    pub(crate) fn position(&self, offset: TextSize) -> (usize, usize) {
        let line = self.line(offset);
        let start = self.starts[line - 1] as usize;
        (line, self.chars_before(offset.into()) - self.chars_before(start) + 1)
    }

    /// The bytes of a line, without its end.
    pub(crate) fn range(&self, line: usize) -> Range<usize> {
        let start = self.starts[line - 1] as usize;
        let end = self.starts.get(line).map_or(self.text.len(), |&it| it as usize);
        start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len()
    }

    fn chars_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.chars_before_block[block] + count_chars(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

fn count_chars(bytes: &[u8]) -> usize {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    if bytes.is_ascii() {
        bytes.len()
    } else {
        bytes.iter().filter(|&&it| !is_continuation(it)).count()
    }
}
