//! Between byte offsets and the page's positions.

use ifj23_ide::lines::{ColumnUnit, LineStarts, Lines};
use text_size::{TextRange, TextSize};

/// A line and a column, counted from 1. Columns count UTF-16 units, as JavaScript does.
pub(crate) type Position = (usize, usize);
pub(crate) type Span = (Position, Position);

pub(crate) struct Positions<'a>(Lines<'a>);

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, starts: &'a LineStarts) -> Positions<'a> {
        Positions(Lines::with_starts(text, starts, ColumnUnit::Utf16))
    }

    pub(crate) fn offset(&self, (line, column): Position) -> TextSize {
        self.0.offset(line, column)
    }

    pub(crate) fn range(&self, (start, end): Span) -> TextRange {
        TextRange::empty(self.offset(start)).cover_offset(self.offset(end))
    }

    pub(crate) fn span(&self, range: TextRange) -> Span {
        (self.0.position(range.start()), self.0.position(range.end()))
    }
}
