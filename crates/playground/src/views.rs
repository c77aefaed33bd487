//! What each stage makes of the program, as rows that lead back to the source.

use ifj23_ide::{inspect, lines::Lines};
use ifj23_semantics::{Database, File};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    Tokens,
    Tree,
    Types,
    Ir,
    Code,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Rows {
    text: String,
    /// For each row, the line of the source that it comes from, or 0. Empty for the IR.
    source_lines: Vec<usize>,
}

/// `None` for the IR and the code of a program with errors.
pub(crate) fn show(db: &Database, file: File, view: View) -> Option<Rows> {
    let lines = Lines::new(file.text(db));
    let outline = match view {
        View::Tokens => inspect::tokens(db, file),
        View::Tree => inspect::tree(db, file),
        View::Types => inspect::types(db, file),
        View::Ir | View::Code if file.diagnostics(db).errors > 0 => return None,
        View::Ir => {
            return Some(Rows { text: ifj23_codegen::ir_text(db, file), source_lines: Vec::new() });
        }
        View::Code => return Some(code(db, file, &lines)),
    };
    Some(Rows {
        text: outline.to_text(|offset| lines.position(offset)),
        source_lines: outline.ranges().map(|range| lines.line(range.start())).collect(),
    })
}

fn code(db: &Database, file: File, lines: &Lines<'_>) -> Rows {
    let program = ifj23_codegen::compile(db, file);
    let (text, map) = (program.text(), program.source_map(db));
    let source_line = |(row, code): (u32, &str)| match map.locate(row) {
        Some(location) if !code.is_empty() => lines.line(location.range.start()),
        _ => 0,
    };
    Rows { source_lines: (1..).zip(text.lines()).map(source_line).collect(), text }
}
