//! Passes that only delete: runs of statements, of list elements, of comments, lines and characters.

use ifj23_syntax::{SyntaxKind::*, SyntaxNode, TextRange, TextSize};

use crate::reduce::{
    edit::{self, Edit, runs},
    program::{Program, is_value},
};

/// Statements, functions, their attributes, structures and fields.
pub(super) fn statements(program: &Program<'_>) -> Vec<Edit> {
    let lists = program.nodes().filter(|it| matches!(it.kind(), SOURCE_FILE | BLOCK | FIELD_LIST));
    let mut edits = children_of(lists);
    edits.extend(program.of_kind(ATTRIBUTE).map(|it| edit::remove(&it)));
    edits
}

/// Arguments, array elements, definitions that share a `let`, and the parts of a `for` header.
pub(super) fn list_elements(program: &Program<'_>) -> Vec<Edit> {
    let has_comma = |list: &SyntaxNode| list.children_with_tokens().any(|it| it.kind() == COMMA);
    let mut edits = children_of(
        program
            .nodes()
            .filter(|it| matches!(it.kind(), ARG_LIST | FOR_START | FOR_STEP) || has_comma(it)),
    );
    let conditions = program.of_kind(THREE_PART_FOR).flat_map(|it| it.children()).filter(is_value);
    edits.extend(conditions.map(|it| edit::delete(it.text_range())));
    for assignment in program.of_kind(TUPLE_ASSIGN_STMT) {
        let sides: Vec<_> = assignment.children().collect();
        let [targets, values] = &sides[..] else { continue };
        for (target, value) in targets.children().zip(values.children()) {
            let single = format!("{} = {}", program.text_of(&target), program.text_of(&value));
            edits.push(edit::replace(assignment.text_range(), single));
            edits.push(edit::remove(&target).remove(&value));
        }
    }
    edits
}

fn children_of(lists: impl Iterator<Item = SyntaxNode>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for list in lists {
        let children: Vec<_> = list.children().collect();
        let without = |run: std::ops::Range<usize>| {
            Edit::default().remove_all(&children[run.start], &children[run.end - 1])
        };
        edits.extend(runs(children.len()).map(without));
    }
    edits
}

pub(super) fn comments(program: &Program<'_>) -> Vec<Edit> {
    let comments: Vec<_> = program.tokens().filter(|it| it.kind().is_comment()).collect();
    let mut edits = runs_of(&comments.iter().map(|it| it.text_range()).collect::<Vec<_>>());
    // A comment that the failure needs may still lose words.
    for comment in comments {
        edits.extend(runs_of(&pieces(
            comment.text_range().start(),
            comment.text().split_inclusive([' ', '\n']),
        )));
    }
    edits
}

/// For text that has no useful tree, such as the rest of a file after an unclosed comment.
pub(super) fn lines(program: &Program<'_>) -> Vec<Edit> {
    runs_of(&pieces(TextSize::new(0), program.text().split_inclusive('\n')))
}

/// Characters, escapes and interpolations.
pub(super) fn string_pieces(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for string in program.of_kind(STRING_EXPR) {
        let mut ranges = Vec::new();
        for part in string.children_with_tokens() {
            let range = part.text_range();
            match part.kind() {
                STRING_TEXT => {
                    ranges.extend(pieces(range.start(), characters(&program.text()[range])))
                }
                INTERPOLATION => ranges.push(range),
                _ => {}
            }
        }
        edits.extend(runs_of(&ranges));
        let others = ranges.iter().filter(|&&it| !program.text()[it].trim().is_empty());
        edits.extend(others.map(|&it| edit::replace(it, "a")));
    }
    edits
}

/// Splits the text of a string, keeping each escape whole.
fn characters(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut chars = text.chars();
        let len = match (chars.next()?, chars.next()) {
            ('\\', Some('u')) => text.find('}').map_or(2, |brace| brace + 1),
            ('\\', Some(escaped)) => 1 + escaped.len_utf8(),
            (plain, _) => plain.len_utf8(),
        };
        let piece;
        (piece, text) = text.split_at(len);
        Some(piece)
    })
}

/// The ranges of `texts`, which follow each other from `start` on.
fn pieces<'a>(mut start: TextSize, texts: impl Iterator<Item = &'a str>) -> Vec<TextRange> {
    let range = |text| {
        let range = TextRange::at(start, TextSize::of(text));
        start = range.end();
        range
    };
    texts.map(range).collect()
}

fn runs_of(ranges: &[TextRange]) -> Vec<Edit> {
    runs(ranges.len())
        .map(|run| ranges[run].iter().copied().fold(Edit::default(), Edit::delete))
        .collect()
}
