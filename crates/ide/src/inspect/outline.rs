//! A tree as a flat list of rows, so that printing and dropping it take no recursion.

use std::fmt::{self, Write};

use text_size::{TextRange, TextSize};

/// Deeper rows give their depth as a number, or a long chain would print quadratically many blanks.
const MAX_INDENTED_DEPTH: usize = 40;
const MAX_CLIPPED_LEN: usize = 120;

#[derive(Default)]
pub struct Outline {
    /// Each row is followed by its descendants.
    rows: Vec<Row>,
}

struct Row {
    depth: usize,
    range: TextRange,
    /// One line, without control characters.
    label: String,
}

impl Outline {
    pub(super) fn push(&mut self, depth: usize, range: TextRange, label: String) {
        self.rows.push(Row { depth, range, label });
    }

    /// The part of the file that each row stands for.
    pub fn ranges(&self) -> impl Iterator<Item = TextRange> {
        self.rows.iter().map(|row| row.range)
    }

    /// One line for each row. `position` gives the line and the column of an offset.
    pub fn to_text(&self, position: impl Fn(TextSize) -> (usize, usize)) -> String {
        let spans: Vec<_> = self.rows.iter().map(|row| span(row.range, &position)).collect();
        let width = spans.iter().map(String::len).max().unwrap_or(0);
        let mut out = String::new();
        for (Row { depth, label, .. }, span) in self.rows.iter().zip(spans) {
            let indent = 2 * MAX_INDENTED_DEPTH.min(*depth);
            _ = write!(out, "{span:width$}  {:indent$}", "");
            if *depth > MAX_INDENTED_DEPTH {
                _ = write!(out, "[{depth}] ");
            }
            _ = writeln!(out, "{label}");
        }
        out
    }

    /// A graph for Graphviz.
    pub fn to_dot(&self, position: impl Fn(TextSize) -> (usize, usize)) -> String {
        let mut out = String::from("digraph {\n  ordering=out\n");
        out += "  node [shape=box, style=rounded, fontname=monospace]\n";
        let mut ancestors = Vec::new();
        for (id, row) in self.rows.iter().enumerate() {
            let label = clip(&row.label);
            let label = label.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
            _ = writeln!(out, "  n{id} [label=\"{label}\\n{}\"]", span(row.range, &position));
            ancestors.truncate(row.depth);
            if let Some(parent) = ancestors.last() {
                _ = writeln!(out, "  n{parent} -> n{id}");
            }
            ancestors.push(id);
        }
        out + "}\n"
    }
}

fn span(range: TextRange, position: impl Fn(TextSize) -> (usize, usize)) -> String {
    let ((line, column), (end_line, end_column)) = (position(range.start()), position(range.end()));
    format!("{line}:{column}-{end_line}:{end_column}")
}

/// The start of `value`. A type or a constant is defined once but shown at each use, so printing
/// it stops early.
pub(super) fn clip(value: impl fmt::Display) -> String {
    struct Clipped(String);

    impl Write for Clipped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let fitting = text.floor_char_boundary(MAX_CLIPPED_LEN - self.0.len());
            self.0.push_str(&text[..fitting]);
            if fitting == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut clipped = Clipped(String::new());
    match write!(clipped, "{value}") {
        Ok(()) => clipped.0,
        Err(fmt::Error) => clipped.0 + "…",
    }
}
