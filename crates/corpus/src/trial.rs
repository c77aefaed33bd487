//! Runs a case's program, and compares what it does with what it should.

use std::{borrow::Cow, sync::atomic::AtomicBool};

use bstr::ByteSlice;
use ifj23_semantics::diagnostics::{Code, Severity};
use ifj23_workspace::{compiler::Compiler, error::Result, source::Source};

use crate::{
    case::{Case, Contents, Leniency, Statuses},
    diff::{self, Difference},
    execute::{Abort, Ended, Execution},
    outcome::{Failure, Reason},
    settings::{Commands, Settings},
    side_file,
};

pub(crate) struct Expected<'a> {
    pub(crate) statuses: Statuses,
    /// As it was saved.
    pub(crate) output: Option<Cow<'a, [u8]>>,
}

impl<'a> Expected<'a> {
    pub(crate) fn of(case: &Case, contents: &'a Contents) -> Result<Expected<'a>> {
        let statuses = case.statuses(contents.status.as_deref())?;
        Ok(Expected { statuses, output: contents.output.as_deref().map(Cow::Borrowed) })
    }
}

pub(crate) struct Trial<'a> {
    pub(crate) case: &'a Case,
    pub(crate) contents: &'a Contents,
    pub(crate) settings: Settings,
    pub(crate) compiler: &'a mut Compiler,
    pub(crate) cancel: &'a AtomicBool,
}

impl Trial<'_> {
    /// For a case that passes, whether its output was compared.
    pub(crate) fn judge(&mut self, expected: &Expected<'_>) -> Result<bool, Abort> {
        let contents = self.contents;
        let input = contents.input();
        let mut failure = match self.attempt(&input, expected) {
            Err(Abort::Failed(failure)) if failure.reason != Reason::Error => failure,
            ended => return ended,
        };
        // A case may be about the very bytes that look like a byte-order mark.
        if let Some(saved) = contents.input.as_deref().filter(|it| **it != *input)
            && let Ok(is_output_compared) = self.attempt(saved, expected)
        {
            return Ok(is_output_compared);
        }
        if self.is_down_to_crlf(&input, expected, failure.reason) {
            let path = self.case.input.as_deref().unwrap_or(self.case.name()).display();
            failure.remark =
                Some(format!("the cause is the CRLF line ends of the input, `{path}`"));
        }
        if failure.reason == Reason::Status {
            failure.code = self.our_diagnostic();
        }
        Err(failure.into())
    }

    /// What our own compiler and VM make of the case.
    pub(crate) fn our_result(&mut self) -> Result<Expected<'static>, Abort> {
        let ours = Commands::default().settings_for(self.case);
        let execution = Execution::new(&ours, self.case.source(), None, self.cancel);
        match execution.run(self.contents.source.clone(), &self.contents.input(), self.compiler) {
            Ok(Ended { status, output, .. }) => {
                Ok(Expected { statuses: status.into(), output: output.map(Cow::Owned) })
            }
            Err(Abort::Failed(failure)) => {
                let message = format!("ifj23 has no result to compare with: {}", failure.message);
                Err(Failure { message, ..failure }.into())
            }
            Err(halt) => Err(halt),
        }
    }

    pub(crate) fn execute(
        &mut self,
        input: &[u8],
        expected_status: Option<u8>,
    ) -> Result<Ended, Abort> {
        let execution =
            Execution::new(&self.settings, self.case.source(), expected_status, self.cancel);
        execution.run(self.contents.source.clone(), input, self.compiler)
    }

    fn attempt(&mut self, input: &[u8], expected: &Expected<'_>) -> Result<bool, Abort> {
        let Ended { status, output, explanation, .. } =
            self.execute(input, Some(expected.statuses.first()))?;
        let failure = if !expected.statuses.allow(status) {
            let stage = if output.is_some() { "run" } else { "compiler" };
            let message =
                format!("expected status {}, but the {stage} gave {status}", expected.statuses);
            Failure { details: explanation, ..Failure::new(Reason::Status, message) }
        } else if let (Some(saved), Some(actual)) = (&expected.output, &output) {
            let Some(failure) = compare_output(saved, actual, self.case.leniency()) else {
                return Ok(true);
            };
            failure
        } else {
            return Ok(false);
        };
        Err(Failure { actual_status: Some(status), ..failure }.into())
    }

    /// Whether the failure goes away with LF in the input. The expected output often has CRLF too.
    fn is_down_to_crlf(&mut self, input: &[u8], expected: &Expected<'_>, reason: Reason) -> bool {
        side_file::with_lf(input).is_some_and(|input| match self.attempt(&input, expected) {
            Ok(_) => true,
            Err(Abort::Failed(it)) => it.reason == Reason::LineEnds && reason != Reason::LineEnds,
            Err(Abort::Halt(_)) => false,
        })
    }

    /// The code of the error that gives the program its status, if our compiler rejects it.
    fn our_diagnostic(&mut self) -> Option<Code> {
        if self.case.is_foreign {
            return None;
        }
        let path = self.case.source();
        let source = Source::decode(path, self.contents.source.clone()).ok()?;
        let found =
            self.compiler.with(path, source, self.settings.options, |it| it.diagnostics()).ok()?;
        let mut codes = found.list.iter().map(|it| it.code);
        codes.find(|it| it.severity() == Severity::Error && it.status() == found.status)
    }
}

pub(crate) fn compare_output(saved: &[u8], actual: &[u8], leniency: Leniency) -> Option<Failure> {
    if saved == actual || side_file::is_saved_form_of(saved, actual) {
        return None;
    }
    let expected = side_file::clean(saved);
    let differences = [&*expected, saved].map(|expected| match leniency {
        Leniency::BlankLines => {
            diff::difference(&without_blank_lines(expected), &without_blank_lines(actual))
        }
        Leniency::None | Leniency::TrailingWhitespace => diff::difference(expected, actual),
    });
    if leniency != Leniency::None && differences != [Some(Difference::Text); 2] {
        return None;
    }
    let slight = |reason, what| {
        let help = "--ignore-trailing-whitespace accepts that";
        Failure::new(reason, format!("the output differs only in {what}; {help}"))
    };
    let failure = match differences[0]? {
        Difference::Text => Failure::new(Reason::Output, "the output differs"),
        Difference::LineEnds => slight(Reason::LineEnds, "line ends"),
        Difference::TrailingBlanks => slight(Reason::TrailingBlanks, "trailing blanks"),
    };
    Some(Failure { details: diff::unified(&expected, actual), ..failure })
}

fn without_blank_lines(text: &[u8]) -> Vec<u8> {
    bstr::concat(text.lines_with_terminator().filter(|it| !it.trim_ascii().is_empty()))
}
