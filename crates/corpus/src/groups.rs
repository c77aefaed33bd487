//! Failures in groups, so that one fault that fails hundreds of cases is shown once.

use ifj23_semantics::diagnostics::Code;
use ifj23_workspace::terminal::count;
use rustc_hash::FxHashMap;

use crate::{
    case::Case,
    outcome::{Outcome, Reason},
};

/// How many cases of a group are kept, to be named or reduced.
const SMALLEST: usize = 5;

#[derive(Default)]
pub struct Groups {
    /// In the order of their first failures.
    groups: Vec<Group>,
    /// By the message, which has the statuses, the signal or the limit; by our diagnostic; and by
    /// whether the cause is known.
    indices: FxHashMap<(String, Option<Code>, bool), usize>,
}

/// Failures with the same message, on programs in which our compiler finds the same mistake.
pub struct Group {
    size: usize,
    /// By the length of the source; never empty.
    smallest: Vec<(Case, Outcome)>,
}

impl Groups {
    /// A case that did not fail is left out.
    pub fn add(&mut self, case: &Case, outcome: &Outcome) {
        let Some(failure) = outcome.failure() else { return };
        let key = (failure.message.clone(), failure.code, failure.remark.is_some());
        let index = *self.indices.entry(key).or_insert_with(|| {
            self.groups.push(Group { size: 0, smallest: Vec::new() });
            self.groups.len() - 1
        });
        let Group { size, smallest } = &mut self.groups[index];
        *size += 1;
        let rank = smallest.partition_point(|it| it.1.source_len <= outcome.source_len);
        if rank < SMALLEST {
            smallest.insert(rank, (case.clone(), outcome.clone()));
            smallest.truncate(SMALLEST);
        }
    }

    pub fn largest_first(mut self) -> Vec<Group> {
        self.groups.sort_by_key(|it| std::cmp::Reverse(it.size));
        self.groups
    }
}

impl Group {
    pub fn size(&self) -> usize {
        self.size
    }

    /// The cases that the reducer can work on, the smallest first.
    pub fn reducible(&self) -> impl Iterator<Item = &Case> {
        let is_programs_fault =
            |it: &Outcome| it.failure().is_some_and(|it| it.reason != Reason::Error);
        self.smallest
            .iter()
            .filter(move |it| !it.0.is_foreign && is_programs_fault(&it.1))
            .map(|it| &it.0)
    }

    /// The smallest case in full, and a count of the rest.
    pub fn render(&self) -> String {
        let [(_, first), others @ ..] = &self.smallest[..] else { return String::new() };
        let mut text = first.render();
        if !others.is_empty() {
            let labels: Vec<_> = others.iter().map(|it| it.0.label()).collect();
            let rest = if self.size > self.smallest.len() { ", …" } else { "" };
            text += &format!(
                "    and {} like it: {}{rest}\n",
                count(self.size - 1, "more case"),
                labels.join(", ")
            );
        }
        text
    }
}
