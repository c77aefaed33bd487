//! Between byte offsets and the protocol's lines and columns.

use ifj23_ide::lines::{ColumnUnit, LineStarts, Lines};
use lsp_types::{Position, Range};
use text_size::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    fn unit(self) -> ColumnUnit {
        match self {
            Encoding::Utf8 => ColumnUnit::Byte,
            Encoding::Utf16 => ColumnUnit::Utf16,
        }
    }

    pub(crate) fn width(self, text: &str) -> u32 {
        self.unit().width(text.as_bytes()) as u32
    }
}

/// [`Lines`] in the protocol's terms, which count from 0.
pub(crate) struct Positions<'a> {
    pub(crate) text: &'a str,
    lines: Lines<'a>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, starts: &'a LineStarts, encoding: Encoding) -> Positions<'a> {
        Positions { text, lines: Lines::with_starts(text, starts, encoding.unit()) }
    }

    /// The start of a line, or the end of the text if there is no such line.
    pub(crate) fn line_start(&self, line: u32) -> TextSize {
        self.offset(Position::new(line, 0))
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        let from_one = |number: u32| (number as usize).saturating_add(1);
        self.lines.offset(from_one(position.line), from_one(position.character))
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let (line, column) = self.lines.position(offset);
        Position::new(line as u32 - 1, column as u32 - 1)
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
