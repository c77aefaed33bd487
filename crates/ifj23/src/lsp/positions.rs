//! Between byte offsets and the protocol's lines and columns. LF, CRLF and CR each end a line.

use std::{cell::Cell, ops};

use lsp_types::{Position, Range};
use text_size::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub(super) fn width(self, text: &str) -> u32 {
        match self {
            Encoding::Utf16 if !text.is_ascii() => text.encode_utf16().count() as u32,
            _ => text.len() as u32,
        }
    }
}

/// Where each line starts. It lives as long as its document, and follows the edits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct LineStarts(Vec<u32>);

impl LineStarts {
    pub(super) fn new(text: &str) -> LineStarts {
        let mut starts = LineStarts(vec![0]);
        starts.edit(text, 0..0, text.len());
        starts
    }

    /// `text` is what came of replacing the bytes `old` with `new_len` others.
    pub(super) fn edit(&mut self, text: &str, old: ops::Range<usize>, new_len: usize) {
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

pub(super) struct Positions<'a> {
    pub(super) text: &'a str,
    starts: &'a [u32],
    encoding: Encoding,
    /// The last answer. Counting on from it keeps many positions on one huge line linear.
    last: Cell<(usize, Position)>,
}

impl<'a> Positions<'a> {
    pub(super) fn new(text: &'a str, lines: &'a LineStarts, encoding: Encoding) -> Positions<'a> {
        Positions { text, starts: &lines.0, encoding, last: Cell::default() }
    }

    pub(super) fn line_count(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The start of a line, or the end of the text if there is no such line.
    pub(super) fn line_start(&self, line: u32) -> TextSize {
        self.starts.get(line as usize).map_or(TextSize::of(self.text), |&it| it.into())
    }

    /// Without its line end.
    pub(super) fn line(&self, line: u32) -> TextRange {
        let whole = TextRange::new(self.line_start(line), self.line_start(line.saturating_add(1)));
        TextRange::at(whole.start(), TextSize::of(self.text[whole].trim_end_matches(['\n', '\r'])))
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub(super) fn offset(&self, position: Position) -> TextSize {
        let range = self.line(position.line);
        let (line, column) = (&self.text[range], position.character as usize);
        let mut units = 0;
        let in_line = match self.encoding {
            Encoding::Utf8 => line.floor_char_boundary(column),
            Encoding::Utf16 => line
                .find(|it: char| {
                    units += it.len_utf16();
                    units > column
                })
                .unwrap_or(line.len()),
        };
        range.start() + TextSize::new(in_line as u32)
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset.into()) as u32 - 1;
        let offset = self.text.floor_char_boundary(offset.into());
        let (known, column) = match self.last.get() {
            (known, position) if position.line == line => (known, position.character),
            _ => (self.line_start(line).into(), 0),
        };
        let between = self.encoding.width(&self.text[known.min(offset)..known.max(offset)]);
        let position =
            Position::new(line, if known < offset { column + between } else { column - between });
        self.last.set((offset, position));
        position
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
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
    fn positions_round_trip_in_any_order() {
        let text = "a😀ž\r\n\rb😀😀c\n";
        let lines = LineStarts::new(text);
        let mut offsets: Vec<_> =
            (0..=text.len()).filter(|&it| text.is_char_boundary(it) && it != 8).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut offsets);
        for (encoding, column_of_c) in [(Encoding::Utf8, 9), (Encoding::Utf16, 5)] {
            let positions = Positions::new(text, &lines, encoding);
            assert_eq!(positions.position(19.into()), Position::new(2, column_of_c));
            assert_eq!(positions.offset(Position::new(0, 2)), 1.into());
            assert_eq!(positions.offset(Position::new(0, 99)), 7.into());
            for offset in offsets.iter().map(|&it| TextSize::new(it as u32)) {
                assert_eq!(positions.offset(positions.position(offset)), offset);
            }
        }
    }
}
