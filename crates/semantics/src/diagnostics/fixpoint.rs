//! Applies certain fixes until none is left. One fix often uncovers the next.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use text_size::{TextRange, TextSize};

use super::Fix;
use crate::{Database, File};

/// A round mends at least one level of nesting, or hundreds of separate mistakes.
const MAX_ROUNDS: usize = 200;

/// What [`Database::fix`] did.
#[derive(Debug, Default)]
pub struct Fixed {
    /// The title of each fix and its place in the text as it was before, in that text's order.
    pub changes: Vec<(TextSize, String)>,
    /// It stopped at its limit, with fixes left.
    pub is_unfinished: bool,
}

impl Database {
    /// Changes the text of `file`.
    pub fn fix(&mut self, file: File) -> Fixed {
        let (mut fixed, mut rounds) = (Fixed::default(), Vec::<Round>::new());
        let mut seen = FxHashSet::default();
        loop {
            let diagnostics = file.diagnostics(self);
            let (fixes, text) = (diagnostics.certain_fixes(), file.text(self));
            // Two fixes that undid each other would bring a text back.
            if fixes.is_empty() || !seen.insert(FxBuildHasher.hash_one(text)) {
                break;
            }
            if rounds.len() == MAX_ROUNDS {
                fixed.is_unfinished = true;
                break;
            }
            for fix in &fixes {
                let place = rounds.iter().rfold(fix.start(), |at, round| round.offset_before(at));
                fixed.changes.push((place, fix.title.clone()));
            }
            let all = Fix::merge("", fixes);
            rounds.push(Round::new(&all));
            self.set_text(file, all.apply(text));
        }
        fixed.changes.sort_by_key(|&(place, _)| place);
        fixed
    }
}

/// The range of each edit before and after one round.
struct Round(Vec<(TextRange, TextRange)>);

impl Round {
    fn new(fix: &Fix) -> Round {
        let (mut old_end, mut new_end) = (TextSize::new(0), TextSize::new(0));
        let ranges = fix.edits.iter().map(|(old, code)| {
            let new = TextRange::at(new_end + (old.start() - old_end), TextSize::of(code));
            (old_end, new_end) = (old.end(), new.end());
            (*old, new)
        });
        Round(ranges.collect())
    }

    /// An offset in new code counts as the start of what that replaced.
    fn offset_before(&self, offset: TextSize) -> TextSize {
        match self.0[..self.0.partition_point(|(_, new)| new.start() <= offset)].last() {
            None => offset,
            Some((old, new)) if offset < new.end() => old.start(),
            Some((old, new)) => old.end() + (offset - new.end()),
        }
    }
}
