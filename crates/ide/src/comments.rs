//! The comment above a definition.

use ifj23_semantics::{Db, File};
use ifj23_syntax::SyntaxKind::{HOLE, WHITESPACE};
use text_size::TextSize;

use crate::tokens::{ItemTokens, line_breaks};

/// The comments on the lines just above the name at `name`, without their markers.
pub(crate) fn comment_above(db: &dyn Db, file: File, name: TextSize) -> Option<String> {
    // A keyword or a label may come first on the line. After more, the comment is another's.
    let above = file.text(db)[..name.into()]
        .trim_end_matches([' ', '\t'])
        .trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_')
        .trim_end_matches([' ', '\t'])
        .strip_suffix(['\n', '\r'])?;
    // Above a function, this is the main body.
    let (placement, line_end) = file.item_at(db, TextSize::of(above));
    let tokens = ItemTokens::new(db, placement.item);
    let blank = tokens.split_at(line_end).0.len();

    let mut comments = Vec::new();
    let mut rest = tokens.all.get(..=blank)?;
    while let [earlier @ .., comment, blank] = rest
        && comment.kind.is_comment()
        && blank.kind == WHITESPACE
        && line_breaks(tokens.text(blank.range)) == 1
        && match earlier {
            [] => true,
            [only] if only.kind == WHITESPACE => true,
            [.., last] => last.kind != HOLE && tokens.text(last.range).contains(['\n', '\r']),
        }
    {
        comments.push(tokens.text(comment.range));
        rest = earlier;
    }
    let lines = comments.into_iter().rev().flat_map(content_lines);
    let lines: Vec<_> = lines.filter(|line| !line.starts_with("ifj23:")).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|text| !text.is_empty())
}

fn content_lines(comment: &str) -> impl Iterator<Item = &str> {
    let block = comment.strip_prefix("/*").map(|it| it.strip_suffix("*/").unwrap_or(it));
    let marker = if block.is_some() { '*' } else { '/' };
    block.unwrap_or(comment).lines().flat_map(|line| line.split('\r')).map(move |line| {
        let line = line.trim().trim_start_matches(marker);
        line.strip_prefix(' ').unwrap_or(line)
    })
}
