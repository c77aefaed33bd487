//! Which watched cases fail, and how that differs from the last report.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
    path::{Path, PathBuf},
};

use ifj23_corpus::{Case, Groups, Outcome};
use ifj23_workspace::terminal::count;
use serde::Serialize;

const MAX_NAMES: usize = 5;

pub(crate) type Failures = Vec<(Case, Outcome)>;

/// The labels of cases, by source.
type Labels = BTreeMap<PathBuf, BTreeSet<String>>;

#[derive(Default)]
pub(crate) struct Scoreboard {
    /// By source.
    failures: BTreeMap<PathBuf, Failures>,
    /// What failed at the last report. `None` before the first.
    reported: Option<Labels>,
}

/// Its field names are a promise to other programs.
#[derive(Serialize)]
pub(crate) struct Tests {
    pub(crate) ran: usize,
    pub(crate) passed: usize,
    pub(crate) failed: usize,
}

/// The cases whose verdict has changed.
#[derive(Default, Serialize)]
pub(crate) struct News {
    fixed: Vec<String>,
    broke: Vec<String>,
}

impl Scoreboard {
    pub(crate) fn insert(&mut self, source: &Path, failures: Failures) {
        if !failures.is_empty() {
            self.failures.insert(source.to_owned(), failures);
        }
    }

    pub(crate) fn remove(&mut self, source: &Path) {
        self.failures.remove(source);
    }

    pub(crate) fn failed(&self) -> usize {
        self.failures.values().map(Vec::len).sum()
    }

    pub(crate) fn failed_last_time(&self, source: &Path) -> bool {
        self.reported.as_ref().is_some_and(|it| it.contains_key(source))
    }

    /// Compares with the last report, and becomes that. A case that is gone was not fixed, so only
    /// the `tested` sources count.
    pub(crate) fn take_news(&mut self, tested: &BTreeSet<PathBuf>) -> News {
        let labels = |failures: &Failures| failures.iter().map(|it| it.0.label()).collect();
        let now: Labels =
            self.failures.iter().map(|(source, it)| (source.clone(), labels(it))).collect();
        let only_in = |these: &Labels, those: &Labels| {
            let these = these.iter().filter(|it| tested.contains(it.0));
            these
                .flat_map(|(source, it)| it - those.get(source).unwrap_or(&BTreeSet::new()))
                .collect()
        };
        let news = self
            .reported
            .as_ref()
            .map(|old| News { fixed: only_in(old, &now), broke: only_in(&now, old) });
        self.reported = Some(now);
        news.unwrap_or_default()
    }

    /// The smallest case of each group of failures.
    pub(crate) fn render_groups(&self) -> String {
        let mut groups = Groups::default();
        for (case, outcome) in self.failures.values().flatten() {
            groups.add(case, outcome);
        }
        groups.largest_first().iter().map(|it| it.render()).collect()
    }
}

impl News {
    pub(crate) fn render(&self) -> String {
        let mut text = String::new();
        for (verb, labels) in [("fixed", &self.fixed), ("broke", &self.broke)] {
            if !labels.is_empty() {
                let named = labels[..labels.len().min(MAX_NAMES)].join(", ");
                let rest = if labels.len() > MAX_NAMES { ", …" } else { "" };
                _ = writeln!(text, "{verb} {}: {named}{rest}", count(labels.len(), "case"));
            }
        }
        text
    }
}
