//! What the outside commands did wrong, and whether two such failures are the same.

use std::fmt;

use ifj23_workspace::terminal::{self, printable};
use rustc_hash::FxHashSet;

use super::expected::Expected;
use crate::{
    Halt, Settings,
    diff::{self, Difference},
    execute::{Abort, Ended},
    outcome::Reason,
};

/// More lines than this, none of which speaks of an error, are taken for debugging output.
const LONGEST_COMPLAINT: usize = 3;

/// How a program fared with the outside commands. It displays as one line.
#[derive(Debug, Clone)]
pub struct Actual {
    reason: Reason,
    summary: String,
    /// The commands' own messages or a diff: whole lines that are safe to show, perhaps in colour.
    pub details: String,
}

impl Actual {
    /// `None` if the result is the expected one.
    pub(super) fn of(
        result: Result<Ended, Abort>,
        expected: &Expected,
        settings: &Settings,
    ) -> Result<Option<Actual>, Halt> {
        let ended = match result {
            Ok(ended) => ended,
            Err(Abort::Halt(halt)) => return Err(halt),
            Err(Abort::Failed(it)) => {
                return Ok(Some(Actual {
                    reason: it.reason,
                    summary: it.message,
                    details: it.details,
                }));
            }
        };
        if ended.status != expected.status {
            let stage = if ended.output.is_some() { "run" } else { "compiler" };
            let summary = format!("the {stage} gave status {}", ended.status);
            return Ok(Some(Actual {
                reason: Reason::Status,
                summary,
                details: ended.explanation,
            }));
        }
        let Some((right, output)) = expected.output.as_ref().zip(ended.output) else {
            return Ok(None);
        };
        let (reason, summary) = match diff::difference(right, &output) {
            Some(Difference::Text) => (Reason::Output, "the output differs"),
            _ if settings.ignores_trailing_whitespace => return Ok(None),
            Some(Difference::LineEnds) => (Reason::LineEnds, "the output differs in line ends"),
            Some(Difference::TrailingBlanks) => {
                (Reason::TrailingBlanks, "the output differs in trailing blanks")
            }
            None => return Ok(None),
        };
        Ok(Some(Actual {
            reason,
            summary: summary.to_owned(),
            details: diff::unified(right, &output),
        }))
    }

    pub(super) fn reason(&self) -> Reason {
        self.reason
    }

    /// Whether this is the failure of the `original` again. One status has many causes, so the
    /// complaint must be the same too, apart from what it quotes from the two `programs`.
    pub(super) fn is_like(&self, original: &Actual, programs: [&str; 2]) -> bool {
        let quoted: FxHashSet<_> = programs.into_iter().flat_map(words).collect();
        let is_alike = |a: &str, b: &str| own_words(a, &quoted).eq(own_words(b, &quoted));
        match self.reason {
            reason if reason != original.reason => false,
            // The number in it is the limit, which candidates have tighter.
            Reason::Exceeded(_) => {
                self.summary.split(' ').take(2).eq(original.summary.split(' ').take(2))
            }
            _ if self.summary != original.summary => false,
            Reason::Status | Reason::Crash => {
                let (theirs, ours) =
                    (terminal::plain(&original.details), terminal::plain(&self.details));
                complaint(&theirs).is_none_or(|it| ours.lines().any(|line| is_alike(it, line)))
            }
            _ => true,
        }
    }
}

impl fmt::Display for Actual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.summary))
    }
}

/// The line of a command's messages that says what is wrong.
fn complaint(messages: &str) -> Option<&str> {
    let lines: Vec<_> = messages.lines().filter(|it| !it.trim().is_empty()).collect();
    let error = lines.iter().find(|it| it.to_lowercase().contains("error"));
    error.or(lines.last().filter(|_| lines.len() <= LONGEST_COMPLAINT)).copied()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty())
}

/// The words of `line` that stay when the program changes: no positions, paths or variables.
fn own_words<'a>(line: &'a str, quoted: &'a FxHashSet<&str>) -> impl Iterator<Item = &'a str> {
    let varies = |it: char| it.is_ascii_digit() || matches!(it, '@' | '/' | '\\');
    let fixed = line.split_whitespace().filter(move |it| !it.contains(varies));
    fixed.flat_map(words).filter(|it| !quoted.contains(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_alike(original: &str, candidate: &str) -> bool {
        let [original, candidate] = [original, candidate].map(|details| Actual {
            reason: Reason::Status,
            summary: "the compiler gave status 5".to_owned(),
            details: details.to_owned(),
        });
        candidate.is_like(&original, ["let max_size2 = 1", "let a = 0"])
    }

    #[test]
    fn a_complaint_may_change_its_names_and_positions_only() {
        let original = "12:4: error: 'max_size2' is a constant\n";
        assert!(are_alike(original, "1:5: error: 'a' is a constant\n"));
        assert!(!are_alike(original, "1:5: error: 'a' is not defined\n"));
        assert!(!are_alike(original, ""));
    }

    #[test]
    fn debugging_output_is_no_complaint() {
        assert!(are_alike("token LET\ntoken ID\ntoken EQ\ntoken INT\n", "token EOF\n"));
        assert!(!are_alike("token LET\ntoken ID\ntoken EQ\nError: no type\n", "token EOF\n"));
    }
}
