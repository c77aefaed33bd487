//! A change to the text of a program.

use std::ops::Range;

use ifj23_syntax::{Direction, SyntaxElement, SyntaxKind, SyntaxNode, TextRange, TextSize};

/// Replacements in any order. One that lies inside another is left out.
#[derive(Debug, Clone, Default)]
pub(super) struct Edit(Vec<(TextRange, String)>);

impl Edit {
    pub(super) fn replace(mut self, range: TextRange, text: impl Into<String>) -> Edit {
        self.0.push((range, text.into()));
        self
    }

    pub(super) fn insert(self, offset: TextSize, text: impl Into<String>) -> Edit {
        self.replace(TextRange::empty(offset), text)
    }

    pub(super) fn delete(self, range: TextRange) -> Edit {
        self.replace(range, "")
    }

    /// Deletes `node` with the comma or semicolon that separates it from its neighbour.
    pub(super) fn remove(self, node: &SyntaxNode) -> Edit {
        self.remove_all(node, node)
    }

    /// The same for the siblings from `first` to `last`.
    pub(super) fn remove_all(self, first: &SyntaxNode, last: &SyntaxNode) -> Edit {
        let range = first.text_range().cover(last.text_range());
        let after = neighbour(last, Direction::Next)
            .filter(|it| matches!(it.kind(), SyntaxKind::COMMA | SyntaxKind::SEMICOLON));
        let before = neighbour(first, Direction::Prev).filter(|it| it.kind() == SyntaxKind::COMMA);
        self.delete(after.or(before).map_or(range, |it| range.cover(it.text_range())))
    }

    /// `None` if two replacements cross. Insertions at one place keep their order.
    pub(super) fn apply(&self, text: &str) -> Option<String> {
        let mut replacements: Vec<_> = self.0.iter().collect();
        replacements.sort_by_key(|(range, _)| {
            (range.start(), !range.is_empty(), std::cmp::Reverse(range.end()))
        });
        let (mut edited, mut done) = (String::with_capacity(text.len()), TextSize::new(0));
        for (range, replacement) in replacements {
            if range.start() >= done {
                edited.extend([&text[TextRange::new(done, range.start())], replacement]);
                done = range.end();
            } else if range.end() > done {
                return None;
            }
        }
        Some(edited + &text[done.into()..])
    }
}

pub(super) fn replace(range: TextRange, text: impl Into<String>) -> Edit {
    Edit::default().replace(range, text)
}

pub(super) fn delete(range: TextRange) -> Edit {
    Edit::default().delete(range)
}

/// Replaces `whole` by its `part` between two texts. It copies nothing, however deep the nesting.
pub(super) fn keep(whole: TextRange, part: TextRange, [before, after]: [&str; 2]) -> Edit {
    replace(TextRange::new(whole.start(), part.start()), before)
        .replace(TextRange::new(part.end(), whole.end()), after)
}

pub(super) fn remove(node: &SyntaxNode) -> Edit {
    Edit::default().remove(node)
}

fn neighbour(node: &SyntaxNode, direction: Direction) -> Option<SyntaxElement> {
    node.siblings_with_tokens(direction).skip(1).find(|it| !it.kind().is_trivia())
}

/// The runs of a list that are worth deleting: all of it, its halves, and so on down to each
/// element. Later ones come first, because they use what earlier ones define.
pub(super) fn runs(len: usize) -> impl Iterator<Item = Range<usize>> {
    let sizes = std::iter::successors(Some(len), |&size| (size > 1).then(|| size.div_ceil(2)));
    sizes.filter(|&size| size > 0).flat_map(move |size| {
        (1..=len).rev().step_by(size).map(move |end| end.saturating_sub(size)..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(start: u32, end: u32) -> TextRange {
        TextRange::new(start.into(), end.into())
    }

    #[test]
    fn an_outer_replacement_wins_and_crossing_ones_fail() {
        let nested = replace(range(2, 3), "x").replace(range(1, 4), "y").insert(1.into(), "<");
        assert_eq!(nested.apply("abcde").as_deref(), Some("a<ye"));
        assert_eq!(delete(range(0, 2)).delete(range(1, 3)).apply("abcde"), None);
    }

    #[test]
    fn runs_halve_from_the_end() {
        assert_eq!(runs(3).collect::<Vec<_>>(), [0..3, 1..3, 0..1, 2..3, 1..2, 0..1]);
        assert_eq!(runs(0).count(), 0);
    }
}
