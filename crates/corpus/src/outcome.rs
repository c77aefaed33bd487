//! How a case fared, and how to say so to a person or a program.

use std::{path::PathBuf, time::Duration};

use annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
use ifj23_semantics::diagnostics::Code;
use ifj23_workspace::{
    error::Error,
    terminal::{self, printable},
};
use serde::Serialize;

use crate::{case::Case, limits::Limit};

#[derive(Debug, Clone)]
pub struct Outcome {
    pub(crate) name: PathBuf,
    pub(crate) label: String,
    pub(crate) title: Option<String>,
    /// The first, if several are allowed. `None` if the case could not be read.
    pub(crate) expected_status: Option<u8>,
    pub(crate) has_expectation: bool,
    pub(crate) is_output_compared: bool,
    pub(crate) source_len: usize,
    pub(crate) verdict: Verdict,
    pub(crate) elapsed: Duration,
}

#[derive(Debug, Clone)]
pub enum Verdict {
    Passed,
    /// It passed in an earlier run, and nothing has changed.
    Cached,
    /// Its expectations were rewritten to what it does.
    Blessed,
    Failed(Failure),
}

#[derive(Debug, Clone)]
pub struct Failure {
    pub(crate) reason: Reason,
    /// One line, the same for all failures of its kind.
    pub(crate) message: String,
    /// The cause, where the case's own files show it.
    pub(crate) remark: Option<String>,
    /// Whole lines that are safe to show, perhaps in colour.
    pub(crate) details: String,
    /// `None` if the case did not get to its end.
    pub(crate) actual_status: Option<u8>,
    /// For a wrong status: the mistake that our compiler finds in the program.
    pub(crate) code: Option<Code>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    Status,
    Output,
    LineEnds,
    TrailingBlanks,
    Exceeded(Limit),
    /// Of an outside command.
    Crash,
    /// Not the program's fault: an unreadable file, or a bug of ours.
    Error,
}

/// Why a case has no outcome, and the next ones would have none either.
#[derive(Debug)]
pub enum Halt {
    Cancelled,
    /// An outside command cannot be run.
    Error(Error),
}

impl Reason {
    pub(crate) fn is_about_output(self) -> bool {
        matches!(self, Reason::Output | Reason::LineEnds | Reason::TrailingBlanks)
    }

    pub(crate) fn id(self) -> &'static str {
        match self {
            Reason::Status => "status",
            Reason::Output => "output",
            Reason::LineEnds => "line-ends",
            Reason::TrailingBlanks => "trailing-blanks",
            Reason::Exceeded(Limit::Time) => "time-limit",
            Reason::Exceeded(Limit::Memory) => "memory-limit",
            Reason::Exceeded(Limit::Output) => "output-limit",
            Reason::Crash => "crash",
            Reason::Error => "error",
        }
    }
}

impl Failure {
    pub(crate) fn new(reason: Reason, message: impl Into<String>) -> Failure {
        Failure {
            reason,
            message: message.into(),
            details: String::new(),
            actual_status: None,
            code: None,
            remark: None,
        }
    }

    /// One line, with the remark.
    pub(crate) fn headline(&self) -> String {
        match &self.remark {
            Some(remark) => format!("{}; {remark}", self.message),
            None => self.message.clone(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::new(Reason::Error, error.to_string())
    }
}

impl Outcome {
    /// Of a case that has yet to run.
    pub(crate) fn of(case: &Case) -> Outcome {
        Outcome {
            label: case.label(),
            title: case.title().map(str::to_owned),
            has_expectation: case.has_expectation(),
            ..Outcome::named(case.name().to_owned())
        }
    }

    /// For a folder that could not be searched for cases.
    pub fn unreadable(error: Error) -> Outcome {
        let name = error.path().map(PathBuf::from).unwrap_or_default();
        let label = printable(&name.to_string_lossy()).into_owned();
        Outcome { label, verdict: Verdict::Failed(error.into()), ..Outcome::named(name) }
    }

    fn named(name: PathBuf) -> Outcome {
        Outcome {
            name,
            label: String::new(),
            title: None,
            expected_status: None,
            has_expectation: true,
            is_output_compared: false,
            source_len: 0,
            verdict: Verdict::Passed,
            elapsed: Duration::ZERO,
        }
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let Verdict::Failed(failure) = &self.verdict { Some(failure) } else { None }
    }

    /// Whole lines for a terminal; none for a case that simply passed.
    pub fn render(&self) -> String {
        let failure = match &self.verdict {
            Verdict::Passed | Verdict::Cached => return String::new(),
            Verdict::Blessed => return format!("blessed {}\n", self.label),
            Verdict::Failed(failure) => failure,
        };
        let style = DEFAULT_ERROR_STYLE;
        let mut text =
            format!("{style}FAIL{style:#} {}: {}\n", self.label, printable(&failure.headline()));
        text.extend(self.title.as_ref().map(|it| format!("    title: {}\n", printable(it))));
        for line in failure.details.trim_end_matches('\n').lines() {
            text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
        }
        if failure.reason == Reason::Status && !self.has_expectation {
            text += "    note: no expectation was found for this case, so status 0 is assumed\n";
        }
        // With our own compiler, the details are that diagnostic.
        if let Some(code) = failure.code.filter(|it| !failure.details.contains(it.id())) {
            text += &format!("    ifj23 finds {code}: {}\n", code.explanation().title);
        }
        text
    }

    pub fn json_line(&self) -> String {
        #[derive(Serialize)]
        struct Line<'a> {
            case: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            title: Option<&'a str>,
            result: &'static str,
            cached: bool,
            expected_status: Option<u8>,
            elapsed_ms: f64,
            #[serde(flatten)]
            failure: Option<FailureFields>,
        }
        #[derive(Serialize)]
        struct FailureFields {
            reason: &'static str,
            actual_status: Option<u8>,
            message: String,
            #[serde(skip_serializing_if = "Option::is_none")]
            code: Option<&'static str>,
            details: String,
        }
        terminal::json_line(&Line {
            case: &self.name.to_string_lossy(),
            title: self.title.as_deref(),
            result: match self.verdict {
                Verdict::Passed | Verdict::Cached => "passed",
                Verdict::Blessed => "blessed",
                Verdict::Failed(_) => "failed",
            },
            cached: matches!(self.verdict, Verdict::Cached),
            expected_status: self.expected_status,
            elapsed_ms: self.elapsed.as_micros() as f64 / 1000.0,
            failure: self.failure().map(|it| FailureFields {
                reason: it.reason.id(),
                actual_status: it.actual_status,
                message: it.headline(),
                code: it.code.map(Code::id),
                details: terminal::plain(&it.details),
            }),
        })
    }
}
