//! The text of one item, as the lexer and the parser take it.

use text_size::{TextRange, TextSize};

use crate::Extensions;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ItemKind {
    Function,
    Struct,
    /// Everything outside functions and structures.
    Main,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ItemSource {
    pub kind: ItemKind,
    pub extensions: Extensions,
    pub text: Box<str>,
    /// The offsets in `text` where other items were cut out. Only the main body has any.
    pub holes: Box<[TextSize]>,
}

impl ItemSource {
    pub fn new(kind: ItemKind, extensions: Extensions, text: &str) -> ItemSource {
        ItemSource { kind, extensions, text: text.into(), holes: Box::default() }
    }

    /// What is left of `file` without `items`, which are in order.
    pub fn main(
        file: &str,
        items: impl IntoIterator<Item = TextRange>,
        extensions: Extensions,
    ) -> ItemSource {
        let mut text = String::new();
        let mut holes = Vec::new();
        let mut gap_start = TextSize::new(0);
        for item in items {
            text.push_str(&file[TextRange::new(gap_start, item.start())]);
            holes.push(TextSize::of(&text));
            gap_start = item.end();
        }
        text.push_str(&file[gap_start.into()..]);
        ItemSource { kind: ItemKind::Main, extensions, text: text.into(), holes: holes.into() }
    }

    /// Where a range of the main body lies in the file, given where the n-th item lies.
    pub fn to_file(&self, range: TextRange, item: impl Fn(usize) -> TextRange) -> TextRange {
        let past_holes = |offset: TextSize, holes: usize| match holes.checked_sub(1) {
            Some(last) => item(last).end() + (offset - self.holes[last]),
            None => offset,
        };
        let end = past_holes(range.end(), self.holes.partition_point(|&it| it < range.end()));
        let start =
            past_holes(range.start(), self.holes.partition_point(|&it| it <= range.start()));
        // An empty range at a hole means the place before the item.
        TextRange::new(start.min(end), end)
    }
}
