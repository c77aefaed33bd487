//! Cuts the labelled lines out of a source, so that drawing them costs the same in any file.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use ifj23_ide::lines::Lines;
use text_size::TextRange;

use crate::terminal::printable_char;

/// A line of more bytes is shown only around its labels.
const MAX_LINE: usize = 160;
/// Bytes of a long line shown on either side of a label, and of the label itself.
const MARGIN: usize = 40;
/// Labels on lines further apart go into separate snippets.
const MAX_GAP: usize = 200;

pub(super) struct Label {
    kind: AnnotationKind,
    range: TextRange,
    text: Option<String>,
}

impl Label {
    pub(super) fn primary(range: TextRange) -> Label {
        Label { kind: AnnotationKind::Primary, range, text: None }
    }

    pub(super) fn related(range: TextRange, text: String) -> Label {
        Label { kind: AnnotationKind::Context, range, text: Some(text) }
    }
}

/// A label that spans several lines marks its first.
pub(super) fn snippets(
    text: &str,
    lines: &Lines<'_>,
    mut labels: Vec<Label>,
) -> Vec<Snippet<'static, Annotation<'static>>> {
    labels.sort_by_key(|it| it.range.start());
    let line_of = |label: &Label| lines.line(label.range.start());
    let snippet = |labels: &[Label]| {
        let first = line_of(&labels[0]);
        let mut excerpt = Excerpt::default();
        let mut rest = labels;
        for line in first..=line_of(&labels[labels.len() - 1]) {
            let here;
            (here, rest) = rest.split_at(rest.partition_point(|it| line_of(it) == line));
            excerpt.push_line(text, lines.range(line), here);
        }
        Snippet::source(excerpt.text).line_start(first).annotations(excerpt.annotations)
    };
    labels.chunk_by(|a, b| line_of(b) - line_of(a) <= MAX_GAP).map(snippet).collect()
}

#[derive(Default)]
struct Excerpt {
    text: String,
    annotations: Vec<Annotation<'static>>,
}

impl Excerpt {
    fn push_line(&mut self, source: &str, line: Range<usize>, labels: &[Label]) {
        // For each character shown, and the line's end: its offsets in the source and in the excerpt.
        let mut offsets = Vec::new();
        let mut shown_to = line.start;
        for window in windows(source, &line, labels) {
            if window.start > shown_to {
                self.text.push('…');
            }
            let start = window.start.max(shown_to);
            shown_to = window.end.max(shown_to);
            for (index, char) in source[start..shown_to].char_indices() {
                offsets.push((start + index, self.text.len()));
                self.text.push(if char == '\t' { char } else { printable_char(char) });
            }
        }
        let end = self.text.len();
        self.text.push_str(if shown_to < line.end { "…\n" } else { "\n" });

        let place = |offset: usize| {
            offsets.get(offsets.partition_point(|it| it.0 < offset)).map_or(end, |it| it.1)
        };
        self.annotations.extend(labels.iter().map(|Label { kind, range, text }| {
            kind.span(place(range.start().into())..place(range.end().into())).label(text.clone())
        }));
    }
}

/// The parts of `line` to show, ordered by their starts.
fn windows(source: &str, line: &Range<usize>, labels: &[Label]) -> Vec<Range<usize>> {
    if line.len() <= MAX_LINE {
        return vec![line.clone()];
    }
    let within = |offset: usize| source.floor_char_boundary(offset.clamp(line.start, line.end));
    let around = |start: usize, len: usize| {
        within(start.saturating_sub(MARGIN))..within(start + len.min(MARGIN) + MARGIN)
    };
    match labels {
        [] => vec![around(line.start, MARGIN)],
        _ => {
            labels.iter().map(|it| around(it.range.start().into(), it.range.len().into())).collect()
        }
    }
}
