//! The formatter: Swift's usual style, from the lossless tree.
//!
//! ```text
//! tree -> layout (spacing, comments) -> pieces -> print (wrapping, indentation) -> text
//! ```
//!
//! It rewrites the blanks between tokens, and drops `;`. It keeps the author's line break wherever
//! it could have chosen one itself, so its own choices survive a second run. Both stages are loops,
//! whatever the depth of the tree.

mod layout;
mod print;
mod spacing;
#[cfg(test)]
mod tests;

use ifj23_syntax::{Extensions, SyntaxError, parse_file};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Formats a whole file, or returns its syntax errors. The file's comment overrides `extensions`.
pub fn format(text: &str, extensions: Extensions) -> Result<String, Vec<SyntaxError>> {
    let parse = parse_file(text, extensions);
    if !parse.errors().is_empty() {
        return Err(parse.errors().to_vec());
    }
    let pieces = layout::pieces(text, &parse.syntax());
    let formatted = print::print(&pieces, commonest_line_end(text));
    // The lexer takes the mark for a blank. Only an editor passes one: decoding a file removes it.
    Ok(if text.starts_with(BYTE_ORDER_MARK) {
        format!("{BYTE_ORDER_MARK}{formatted}")
    } else {
        formatted
    })
}

fn commonest_line_end(text: &str) -> &'static str {
    let crlf = text.matches("\r\n").count();
    let lone = |end| text.matches(end).count() - crlf;
    let counts = [("\r", lone('\r')), ("\r\n", crlf), ("\n", lone('\n'))];
    counts.into_iter().max_by_key(|&(_, count)| count).map_or("\n", |(end, _)| end)
}

/// Splits at LF, CRLF and CR. A text that ends with one of them has an empty last line.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}
