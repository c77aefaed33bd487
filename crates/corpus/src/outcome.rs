//! How a case fared, and how to say so to a person or a program.

use std::{path::PathBuf, time::Duration};

use annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
use ifj23_workspace::{
    error::Error,
    terminal::{self, printable},
};
use serde::Serialize;

#[derive(Debug)]
pub struct Outcome {
    pub name: PathBuf,
    /// `None` if the case could not be read.
    pub expected_status: Option<u8>,
    pub verdict: Verdict,
    pub elapsed: Duration,
}

#[derive(Debug)]
pub enum Verdict {
    Passed,
    /// It passed in an earlier run, and nothing has changed.
    Cached,
    /// Its expectations were rewritten to what it does.
    Blessed,
    Failed(Failure),
}

#[derive(Debug)]
pub struct Failure {
    pub(crate) reason: Reason,
    /// One line.
    pub(crate) message: String,
    /// Whole lines that are safe to show, perhaps in colour.
    pub(crate) details: String,
    /// `None` if the case did not get to its end.
    pub(crate) actual_status: Option<u8>,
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Time,
    Memory,
    Output,
}

/// Why a case has no outcome, and the next ones would have none either.
#[derive(Debug)]
pub enum Halt {
    Cancelled,
    /// An outside command cannot be run.
    Error(Error),
}

impl Reason {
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
        Failure { reason, message: message.into(), details: String::new(), actual_status: None }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::new(Reason::Error, error.to_string())
    }
}

impl Outcome {
    /// For a folder or a link that could not be searched for cases.
    pub fn unreadable(error: Error) -> Outcome {
        let name = error.path().map(PathBuf::from).unwrap_or_default();
        let verdict = Verdict::Failed(error.into());
        Outcome { name, expected_status: None, verdict, elapsed: Duration::ZERO }
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let Verdict::Failed(failure) = &self.verdict { Some(failure) } else { None }
    }

    /// Whole lines for a terminal; none for a case that simply passed.
    pub fn render(&self) -> String {
        let name = || printable(&self.name.to_string_lossy()).into_owned();
        match &self.verdict {
            Verdict::Passed | Verdict::Cached => String::new(),
            Verdict::Blessed => format!("blessed {}\n", name()),
            Verdict::Failed(Failure { message, details, .. }) => {
                let style = DEFAULT_ERROR_STYLE;
                let mut text = format!("{style}FAIL{style:#} {}: {}\n", name(), printable(message));
                for line in details.trim_end_matches('\n').lines() {
                    text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
                }
                text
            }
        }
    }

    pub fn json_line(&self) -> String {
        #[derive(Serialize)]
        struct Line<'a> {
            case: &'a str,
            result: &'static str,
            cached: bool,
            expected_status: Option<u8>,
            elapsed_ms: f64,
            #[serde(flatten)]
            failure: Option<FailureFields<'a>>,
        }
        #[derive(Serialize)]
        struct FailureFields<'a> {
            reason: &'static str,
            actual_status: Option<u8>,
            message: &'a str,
            details: String,
        }
        terminal::json_line(&Line {
            case: &self.name.to_string_lossy(),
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
                message: &it.message,
                details: terminal::plain(&it.details),
            }),
        })
    }
}
