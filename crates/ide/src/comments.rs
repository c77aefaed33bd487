//! Comments, which lie in an item or loose between two.

use ifj23_semantics::{Db, File};
use text_size::{TextRange, TextSize};

use crate::tokens::{ItemTokens, line_breaks};

/// The loose comment that holds the character before `offset`.
pub(crate) fn loose_comment_at(db: &dyn Db, file: File, offset: TextSize) -> Option<TextRange> {
    let comments = file.split(db).loose_comments();
    let next = comments.get(comments.partition_point(|it| it.end() < offset));
    next.copied().filter(|it| it.start() < offset)
}

/// Any comment that holds the character before `offset`.
fn comment_at(db: &dyn Db, file: File, offset: TextSize) -> Option<TextRange> {
    loose_comment_at(db, file, offset).or_else(|| {
        let (placement, offset) = file.item_at(db, offset);
        let token = ItemTokens::new(db, placement.item).left_of(offset)?;
        token.kind.is_comment().then(|| placement.to_file(token.range))
    })
}

/// The comments on the lines just above the name at `name`, without their markers.
pub(crate) fn comment_above(db: &dyn Db, file: File, name: TextSize) -> Option<String> {
    let text = file.text(db);
    // A keyword or a label may come first on the line. After more, the comment is another's.
    let mut before = text[..name.into()]
        .trim_end_matches([' ', '\t'])
        .trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
    let mut comments = Vec::new();
    while let (code, blanks) = before.split_at(before.trim_ascii_end().len())
        && line_breaks(blanks) == 1
        && let Some(comment) = comment_at(db, file, TextSize::of(code))
    {
        before = &text[..comment.start().into()];
        let line = before.trim_end_matches([' ', '\t', '\u{feff}']);
        if !line.is_empty() && !line.ends_with(['\n', '\r']) {
            break;
        }
        comments.push(&text[comment]);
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
