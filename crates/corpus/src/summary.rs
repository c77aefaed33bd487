//! Adds outcomes up.

use std::{collections::BTreeMap, fmt::Write, path::Path};

use ifj23_workspace::{error::Error, terminal::count};
use serde::Serialize;

use crate::{
    case::{Case, LayoutKind},
    outcome::{Outcome, Reason, Verdict},
    suite::{Concern, Warnings},
};

#[derive(Default, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    total: Tally,
    /// These two are among the passed.
    cached: usize,
    blessed: usize,
    by_expected_status: BTreeMap<u8, Tally>,
    layouts: BTreeMap<LayoutKind, usize>,
    outputs_compared: usize,
    without_expectation: usize,
    not_run: usize,
    warnings: Warnings,
    #[serde(skip)]
    is_strict: bool,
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
    /// Before `cases` run. If it `is_strict`, a warning or a case with no expectation fails the run.
    pub fn new(cases: &[&Case], warnings: Warnings, is_strict: bool) -> Summary {
        let mut layouts = BTreeMap::new();
        for case in cases {
            *layouts.entry(case.layout).or_default() += 1;
        }
        Summary { layouts, not_run: cases.len(), warnings, is_strict, ..Summary::default() }
    }

    pub fn not_run(&self) -> usize {
        self.not_run
    }

    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    pub fn add_case_without_expectation(&mut self, name: &Path) {
        self.without_expectation += 1;
        if self.is_strict {
            self.warnings.add(Concern::NoExpectation, name);
        }
    }

    /// For a folder that could not be searched, which is no case but counts as a failure.
    pub fn add_problem(&mut self) {
        self.total.failed += 1;
        self.has_errors = true;
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.not_run -= 1;
        self.outputs_compared += usize::from(outcome.is_output_compared);
        if !outcome.has_expectation {
            self.add_case_without_expectation(&outcome.name);
        }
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
        if self.has_errors {
            Error::STATUS
        } else {
            u8::from(self.total.failed > 0 || self.fails_strictly())
        }
    }

    fn fails_strictly(&self) -> bool {
        self.is_strict && self.warnings.need_action()
    }

    /// A line that names the layouts, if there is any case.
    pub fn render_layouts(&self) -> String {
        let layouts: Vec<_> = match self.layouts.len() {
            0 => return String::new(),
            1 => self.layouts.keys().map(ToString::to_string).collect(),
            _ => self.layouts.iter().map(|(layout, cases)| format!("{layout} ({cases})")).collect(),
        };
        format!("layout: {}\n", layouts.join(", "))
    }

    /// Shows which kinds of error a compiler does not detect yet.
    pub fn table_by_expected_status(&self) -> String {
        if self.by_expected_status.is_empty() {
            return String::new();
        }
        let mut table = "expected status  passed  failed\n".to_owned();
        for (status, Tally { passed, failed }) in &self.by_expected_status {
            _ = writeln!(table, "{status:>15}  {passed:>6}  {failed:>6}");
        }
        table
    }

    /// Scripts read the last line, so it is always `N passed, N failed`.
    pub fn render(&self) -> String {
        let mut text = self.render_layouts();
        if !self.layouts.is_empty() {
            let (compared, bare) =
                (count(self.outputs_compared, "output"), count(self.without_expectation, "case"));
            _ = writeln!(text, "{compared} compared, {bare} with no expectation");
        }
        for (cases, what) in [
            (self.cached, "unchanged since passing"),
            (self.blessed, "blessed"),
            (self.not_run, "not run"),
        ] {
            if cases > 0 {
                _ = writeln!(text, "{} {what}", count(cases, "case"));
            }
        }
        if self.fails_strictly() {
            text += "--strict fails the run on the warnings\n";
        }
        let Tally { passed, failed } = self.total;
        format!("{text}{passed} passed, {failed} failed\n")
    }
}
