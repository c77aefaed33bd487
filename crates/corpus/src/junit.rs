//! Outcomes as JUnit XML, which CI services display.

use std::{io, path::Path, time::Duration};

use ifj23_workspace::{
    error::{Error, Result},
    files::{self, FileId},
    outputs, terminal,
};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::{
    case::Case,
    outcome::{Outcome, Reason},
    suite::Suite,
};

const NAME: &str = "ifj23";

pub struct JUnit(TestSuite);

impl Default for JUnit {
    fn default() -> JUnit {
        JUnit(TestSuite::new(NAME))
    }
}

impl JUnit {
    /// With its file name forgotten, `--junit` takes the first case for one.
    pub fn check_destination(path: &Path, suite: &Suite) -> Result<()> {
        outputs::spare_sources(path, [])?;
        let mut taken = suite.cases.iter().chain(&suite.bystanders).flat_map(Case::files);
        let id = FileId::of(path).filter(|_| path.is_file());
        if id.is_some() && taken.any(|it| FileId::of(it) == id) {
            return Err(Error::io("write", path)(io::Error::other("it belongs to a case")));
        }
        Ok(())
    }

    pub fn add(&mut self, outcome: &Outcome) {
        let mut status = TestCaseStatus::success();
        if let Some(failure) = outcome.failure() {
            let is_error = failure.reason == Reason::Error;
            status = TestCaseStatus::non_success(if is_error {
                NonSuccessKind::Error
            } else {
                NonSuccessKind::Failure
            });
            let details: Vec<_> = terminal::plain(&failure.details).lines().map(xml_text).collect();
            status.set_type(failure.reason.id()).set_message(xml_text(&failure.headline()));
            status.set_description(details.join("\n"));
        }
        let mut case = TestCase::new(xml_text(&outcome.label), status);
        case.set_classname(xml_text(&files::folder_of(&outcome.name).to_string_lossy()));
        case.set_time(outcome.elapsed);
        *self.0.time.get_or_insert(Duration::ZERO) += outcome.elapsed;
        self.0.add_test_case(case);
    }

    pub fn write(self, path: &Path) -> Result<()> {
        let mut report = Report::new(NAME);
        report.set_time(self.0.time.unwrap_or_default()).add_test_suite(self.0);
        let xml =
            report.to_string().map_err(|it| Error::io("write", path)(io::Error::other(it)))?;
        files::write_if_changed(path, [xml.as_bytes()]).map(drop)
    }
}

/// XML has no spelling for control characters, and they must not just vanish.
fn xml_text(line: &str) -> String {
    terminal::printable(line).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
