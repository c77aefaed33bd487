//! Compares a program's output with the expected one, and shows how they differ.

use std::{
    fmt::Write,
    time::{Duration, Instant},
};

use similar::{Algorithm, ChangeTag, DiffOp};

const CONTEXT_LINES: usize = 2;
const MAX_SHOWN_LINES: usize = 40;
const MAX_SHOWN_BYTES: usize = 160;
/// Only this many lines from the first difference on are compared: the rest would not be shown.
const MAX_COMPARED_LINES: usize = 1000;

/// The slightest change that would make two outputs equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Difference {
    /// CR, LF or CRLF, or line ends after the last text.
    LineEnds,
    TrailingBlanks,
    Text,
}

pub(crate) fn difference(expected: &[u8], actual: &[u8]) -> Option<Difference> {
    if expected == actual {
        None
    } else if without_trailing(expected, b"") == without_trailing(actual, b"") {
        Some(Difference::LineEnds)
    } else if without_trailing(expected, b" \t") == without_trailing(actual, b" \t") {
        Some(Difference::TrailingBlanks)
    } else {
        Some(Difference::Text)
    }
}

/// The text with LF for every line end, no `blanks` before one, and no line end at its end.
fn without_trailing(text: &[u8], blanks: &[u8]) -> Vec<u8> {
    let trim =
        |kept: &mut Vec<u8>, bytes: &[u8]| while kept.pop_if(|it| bytes.contains(it)).is_some() {};
    let mut kept = Vec::with_capacity(text.len());
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if text.get(index + 1) == Some(&b'\n') => {}
            b'\r' | b'\n' => {
                trim(&mut kept, blanks);
                kept.push(b'\n');
            }
            _ => kept.push(byte),
        }
    }
    trim(&mut kept, &[blanks, b"\n"].concat());
    kept
}

/// A unified diff of bounded size, in which every byte is visible and harmless.
pub(crate) fn unified(expected: &[u8], actual: &[u8]) -> String {
    let same_lines = lines(expected).zip(lines(actual)).take_while(|(a, b)| a == b).count();
    let skipped = same_lines.saturating_sub(CONTEXT_LINES);
    let window = |text| lines(text).skip(skipped).take(MAX_COMPARED_LINES).collect::<Vec<_>>();
    let (old, new) = (window(expected), window(actual));
    let deadline = Some(Instant::now() + Duration::from_secs(1));
    let ops = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
    let mut rows = Vec::new();
    let mut hunks = similar::group_diff_ops(ops, CONTEXT_LINES);
    // After an added or a missing line, the two windows end differently whatever the outputs do.
    let is_at_cut = |op: &DiffOp| op.old_range().end.max(op.new_range().end) == MAX_COMPARED_LINES;
    if hunks.len() > 1 {
        hunks.pop_if(|hunk| hunk.iter().any(is_at_cut));
    }
    for hunk in hunks {
        rows.extend(
            hunk.first().map(|op| format!("@@ line {} @@", skipped + op.old_range().start + 1)),
        );
        for op in &hunk {
            push_rows(&mut rows, op, &old, &new);
        }
    }
    if rows.len() > MAX_SHOWN_LINES {
        rows.truncate(MAX_SHOWN_LINES);
        rows.push("… and more".to_owned());
    }
    format!("--- expected\n+++ actual\n{}\n", rows.join("\n"))
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

fn push_rows(rows: &mut Vec<String>, op: &DiffOp, old: &[&[u8]], new: &[&[u8]]) {
    for (tag, lines) in op.iter_slices(old, new) {
        let (sign, others) = match tag {
            ChangeTag::Equal => (' ', &[][..]),
            ChangeTag::Delete => ('-', &new[op.new_range()]),
            ChangeTag::Insert => ('+', &old[op.old_range()]),
        };
        // Half of the room each, so that a long deletion does not hide what replaced it.
        let shown = lines.len().min(MAX_SHOWN_LINES / 2 - 2 * CONTEXT_LINES);
        for (index, line) in lines[..shown].iter().enumerate() {
            rows.push(format!("{sign}{}", visible(line, others.get(index).copied())));
            if !line.ends_with(b"\n") && tag != ChangeTag::Equal {
                rows.push("\\ no line end".to_owned());
            }
        }
        if shown < lines.len() {
            rows.push(format!("{sign}… and more"));
        }
    }
}

/// A line without its line feed. Of a long one, the part where it departs from `other`.
fn visible(line: &[u8], other: Option<&[u8]>) -> String {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    let same = line.iter().zip(other.unwrap_or_default()).take_while(|(a, b)| a == b).count();
    let start = if same < MAX_SHOWN_BYTES * 3 / 4 { 0 } else { same - MAX_SHOWN_BYTES / 2 };
    let end = line.len().min(start + MAX_SHOWN_BYTES);
    let mut text = String::from(if start > 0 { "…" } else { "" });
    for chunk in line[start..end].utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\'' | '\\' => text.push(character),
                _ => text.extend(character.escape_debug()),
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    if end < line.len() {
        return text + "…";
    }
    let kept = text.trim_end_matches(' ');
    format!("{kept}{}", "·".repeat(text.len() - kept.len()))
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;

    fn check(expected: impl AsRef<[u8]>, actual: impl AsRef<[u8]>, diff: Expect) {
        diff.assert_eq(&unified(expected.as_ref(), actual.as_ref()));
    }

    #[test]
    fn names_the_slightest_difference() {
        for (expected, actual, wanted) in [
            ("a\nb\n", "a\nb\n", None),
            ("a\r\nb\r", "a\nb\n", Some(Difference::LineEnds)),
            ("a\n", "a", Some(Difference::LineEnds)),
            ("a \t\r\nb\n \n", "a\nb", Some(Difference::TrailingBlanks)),
            (" a\n", "a\n", Some(Difference::Text)),
            ("a\n\nb\n", "a\nb\n", Some(Difference::Text)),
        ] {
            assert_eq!(difference(expected.as_bytes(), actual.as_bytes()), wanted, "{expected:?}");
        }
    }

    #[test]
    fn every_byte_is_visible() {
        check(
            "same\nžluť\r\nend\n",
            b"same\n\x1b[2J\xff\0  \nend",
            expect![[r#"
            --- expected
            +++ actual
            @@ line 1 @@
             same
            -žluť\r
            -end
            +\u{1b}[2J\xff\0··
            +end
            \ no line end
        "#]],
        );
    }

    #[test]
    fn long_lines_show_where_they_differ() {
        let line = |middle| format!("{}{middle}{}\n", "a".repeat(5000), "z".repeat(5000));
        check(
            line("1"),
            line("2"),
            expect![[r#"
            --- expected
            +++ actual
            @@ line 1 @@
            -…aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa1zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz…
            +…aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa2zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz…
        "#]],
        );
    }

    #[test]
    fn one_missing_line_of_many_is_one_change() {
        let numbers = |first| (first..5000).map(|it| format!("{it}\n")).collect::<String>();
        let diff = unified(numbers(0).as_bytes(), numbers(1).as_bytes());
        assert_eq!(diff, "--- expected\n+++ actual\n@@ line 1 @@\n-0\n 1\n 2\n");
    }

    #[test]
    fn long_outputs_show_the_start_of_both_sides() {
        let text = |rest: &str| "same\n".repeat(100_000) + &rest.repeat(100_000);
        let diff = unified(text("old\n").as_bytes(), text("new\n").as_bytes());
        assert!(diff.contains("@@ line 99999 @@\n same\n same\n-old\n"), "{diff}");
        assert!(diff.contains("+new\n") && diff.lines().count() < 50, "{diff}");
    }
}
