//! Adds outcomes up.

use std::{collections::BTreeMap, fmt::Write};

use ifj23_workspace::{error::Error, terminal::count};
use serde::Serialize;

use crate::outcome::{Outcome, Reason, Verdict};

#[derive(Default, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    total: Tally,
    /// These two are among the passed.
    cached: usize,
    blessed: usize,
    by_expected_status: BTreeMap<u8, Tally>,
    #[serde(skip)]
    has_errors: bool,
}

#[derive(Default, Serialize)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn add(&mut self, outcome: &Outcome) {
        *if outcome.failure().is_some() { &mut self.failed } else { &mut self.passed } += 1;
    }
}

impl Summary {
    pub fn add(&mut self, outcome: &Outcome) {
        self.total.add(outcome);
        if let Some(status) = outcome.expected_status {
            self.by_expected_status.entry(status).or_default().add(outcome);
        }
        match &outcome.verdict {
            Verdict::Passed => {}
            Verdict::Cached => self.cached += 1,
            Verdict::Blessed => self.blessed += 1,
            Verdict::Failed(failure) => self.has_errors |= failure.reason == Reason::Error,
        }
    }

    pub fn exit_status(&self) -> u8 {
        if self.has_errors { Error::STATUS } else { u8::from(self.total.failed > 0) }
    }

    /// Shows which kinds of error a compiler does not detect yet.
    pub fn table_by_expected_status(&self) -> String {
        let mut table = "expected status  passed  failed\n".to_owned();
        for (status, Tally { passed, failed }) in &self.by_expected_status {
            _ = writeln!(table, "{status:>15}  {passed:>6}  {failed:>6}");
        }
        table
    }

    /// Scripts read the last line, so it is always `N passed, N failed`.
    pub fn render(&self) -> String {
        let mut text = String::new();
        for (cases, what) in [(self.cached, "unchanged since passing"), (self.blessed, "blessed")] {
            if cases > 0 {
                _ = writeln!(text, "{} {what}", count(cases, "case"));
            }
        }
        let Tally { passed, failed } = self.total;
        format!("{text}{passed} passed, {failed} failed\n")
    }
}
