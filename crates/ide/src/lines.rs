//! Between byte offsets and lines and columns. LF, CRLF and a lone CR each end a line.

use std::{borrow::Cow, ops::Range, sync::OnceLock};

use text_size::TextSize;

/// On a longer line, columns are counted ahead for blocks of this many bytes.
const BLOCK: usize = 1024;

/// Where each line starts. An editor keeps it with its document, and makes it follow the edits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LineStarts(Vec<u32>);

impl LineStarts {
    pub fn new(text: &str) -> LineStarts {
        let mut starts = LineStarts(vec![0]);
        starts.edit(text, 0..0, text.len());
        starts
    }

    /// `text` is what came of replacing the bytes `old` with `new_len` others.
    pub fn edit(&mut self, text: &str, old: Range<usize>, new_len: usize) {
        // A line start depends on the bytes on both its sides, since an edit can part CR from LF.
        let first = self.0.partition_point(|&it| (it as usize) < old.start).max(1);
        let after = self.0.partition_point(|&it| it as usize <= old.end);
        let shift = (new_len as u32).wrapping_sub(old.len() as u32);
        self.0[after..].iter_mut().for_each(|start| *start = start.wrapping_add(shift));

        let (bytes, from) = (text.as_bytes(), old.start.saturating_sub(1));
        let breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[from..old.start + new_len]);
        let ends = breaks.map(|it| from + it).filter(|&it| !bytes[it..].starts_with(b"\r\n"));
        self.0.splice(first..after, ends.map(|it| it as u32 + 1));
    }
}

/// What a column counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnUnit {
    Byte,
    Utf16,
    Char,
}

impl ColumnUnit {
    /// The columns of the characters that start in `bytes`, which are a piece of UTF-8.
    pub fn width(self, bytes: &[u8]) -> usize {
        if self == ColumnUnit::Byte || bytes.is_ascii() {
            return bytes.len();
        }
        let width = |&byte: &u8| match byte {
            0x80..0xC0 => 0,
            0xF0.. if self == ColumnUnit::Utf16 => 2,
            _ => 1,
        };
        bytes.iter().map(width).sum()
    }
}

/// The line index of a text. Lines and columns are counted from 1.
pub struct Lines<'a> {
    text: &'a str,
    starts: Cow<'a, LineStarts>,
    unit: ColumnUnit,
    /// Keeps many positions on one huge line linear. Most texts never need it.
    width_before_block: OnceLock<Vec<usize>>,
}

impl<'a> Lines<'a> {
    /// With columns in characters, as people count them.
    pub fn new(text: &'a str) -> Lines<'a> {
        let starts = Cow::Owned(LineStarts::new(text));
        Lines { text, starts, unit: ColumnUnit::Char, width_before_block: OnceLock::new() }
    }

    /// `starts` must be those of `text`.
    pub fn with_starts(text: &'a str, starts: &'a LineStarts, unit: ColumnUnit) -> Lines<'a> {
        Lines { text, starts: Cow::Borrowed(starts), unit, width_before_block: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.starts.0.len()
    }

    pub fn line(&self, offset: TextSize) -> usize {
        self.starts.0.partition_point(|&start| start <= offset.into())
    }

    /// The line and the column. An offset inside a character means its start.
    pub fn position(&self, offset: TextSize) -> (usize, usize) {
        let line = self.line(offset);
        let (start, end) = (self.start(line), self.text.floor_char_boundary(offset.into()));
        let width = if end - start <= BLOCK {
            self.unit.width(&self.text.as_bytes()[start..end])
        } else {
            self.width_before(end) - self.width_before(start)
        };
        (line, width + 1)
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub fn offset(&self, line: usize, column: usize) -> TextSize {
        let range = self.range(line);
        let mut width = 0;
        let covers_column = |it: char| {
            width += self.unit.width(it.encode_utf8(&mut [0; 4]).as_bytes());
            width >= column
        };
        let in_line = self.text[range.clone()].find(covers_column).unwrap_or(range.len());
        TextSize::new((range.start + in_line) as u32)
    }

    /// The bytes of a line, without its end.
    pub fn range(&self, line: usize) -> Range<usize> {
        let (start, end) = (self.start(line), self.start(line.saturating_add(1)));
        start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len()
    }

    fn start(&self, line: usize) -> usize {
        self.starts.0.get(line.saturating_sub(1)).map_or(self.text.len(), |&it| it as usize)
    }

    fn width_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let totals = self.width_before_block.get_or_init(|| {
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += self.unit.width(block);
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        let block = offset / BLOCK;
        totals[block] + self.unit.width(&bytes[block * BLOCK..offset])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_text(rng: &mut fastrand::Rng) -> String {
        (0..rng.usize(..6)).map(|_| rng.choice(['a', 'ž', '😀', '\r', '\n']).unwrap()).collect()
    }

    #[test]
    fn edited_lines_are_those_of_the_new_text() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut text, mut lines) = (String::new(), LineStarts::new(""));
        for _ in 0..5000 {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let old = start..text.floor_char_boundary(start + rng.usize(..16));
            let inserted = random_text(&mut rng);
            text.replace_range(old.clone(), &inserted);
            lines.edit(&text, old, inserted.len());

            let is_start = |&at: &usize| {
                at == 0
                    || matches!(text.as_bytes()[at - 1..], [b'\n', ..] | [b'\r', ..])
                        && !text.as_bytes()[at - 1..].starts_with(b"\r\n")
            };
            let expected = (0..=text.len()).filter(is_start).map(|it| it as u32).collect();
            assert_eq!(lines, LineStarts(expected), "{text:?}");
        }
    }

    #[test]
    fn columns_on_a_long_line_count_their_unit() {
        let text = format!("ž\n{}x", "a😀ž".repeat(BLOCK));
        let (starts, end) = (LineStarts::new(&text), TextSize::of(&text));
        for (unit, width) in [(ColumnUnit::Byte, 7), (ColumnUnit::Utf16, 4), (ColumnUnit::Char, 3)]
        {
            let (lines, column) = (Lines::with_starts(&text, &starts, unit), width * BLOCK + 2);
            assert_eq!(lines.position(end), (2, column));
            assert_eq!(lines.offset(2, column - 1), end - TextSize::of('x'));
        }
    }
}
