//! Runs one case and judges it.

use std::{
    mem,
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

use ifj23_workspace::{compiler::Compiler, error::Result};

use crate::{
    bless,
    cache::Cache,
    case::{Case, Contents},
    diff::{self, Difference},
    execute::{Abort, Ended, Execution},
    outcome::{Failure, Halt, Outcome, Reason, Verdict},
    settings::Settings,
};

/// Shared by all threads.
pub struct Runner {
    settings: Settings,
    cache: Option<Cache>,
}

impl Runner {
    pub fn new(settings: Settings) -> Runner {
        Runner { settings, cache: None }
    }

    /// Skips the cases that passed before, where that is sound: an outside command may have
    /// changed, and blessing needs a case's output even if it passes.
    pub fn with_cache(settings: Settings) -> Runner {
        let Settings { blesses, compiler, interpreter, .. } = &settings;
        let is_sound = !blesses && compiler.is_none() && interpreter.is_none();
        let cache = if is_sound { Cache::open(&format!("{settings:?}")) } else { None };
        Runner { settings, cache }
    }

    pub fn save_cache(self) {
        if let Some(cache) = self.cache {
            cache.save();
        }
    }

    /// `compiler` is the calling thread's own. Setting `cancel` stops the case within moments.
    pub fn run(
        &self,
        case: &Case,
        compiler: &mut Compiler,
        cancel: &AtomicBool,
    ) -> Result<Outcome, Halt> {
        if cancel.load(Ordering::Relaxed) {
            return Err(Halt::Cancelled);
        }
        let start = Instant::now();
        let mut expected_status = None;
        let judged = case.read().map_err(Abort::from).and_then(|contents| {
            expected_status = match case.expected_status(&contents) {
                Err(_) if self.settings.blesses => None,
                status => Some(status?),
            };
            let execution = Execution::new(&self.settings, case.source(), expected_status, cancel);
            self.judge(case, contents, execution, compiler)
        });
        let verdict = match judged {
            Ok(verdict) => verdict,
            Err(Abort::Failed(failure)) => Verdict::Failed(failure),
            Err(Abort::Halt(halt)) => return Err(halt),
        };
        let name = case.name().to_owned();
        Ok(Outcome { name, expected_status, verdict, elapsed: start.elapsed() })
    }

    fn judge(
        &self,
        case: &Case,
        mut contents: Contents,
        execution: Execution<'_>,
        compiler: &mut Compiler,
    ) -> Result<Verdict, Abort> {
        let Contents { source, input, output, status } = &mut contents;
        let files = [Some(&source[..]), input.as_deref(), output.as_deref(), status.as_deref()];
        let entry = self.cache.as_ref().map(|cache| cache.entry(files));
        let verdict = if entry.as_ref().is_some_and(|it| it.has_passed()) {
            Verdict::Cached
        } else {
            let input = input.as_deref().unwrap_or_default();
            let ended = execution.run(mem::take(source), input, compiler)?;
            match execution.expected_status {
                Some(status) if !self.settings.blesses => self.compare(status, &contents, ended)?,
                status => self.bless(case, status, &contents, &ended)?,
            }
        };
        if let Some(entry) = entry {
            entry.record_pass();
        }
        Ok(verdict)
    }

    fn compare(&self, status: u8, contents: &Contents, ended: Ended) -> Result<Verdict, Failure> {
        let (failure, details) = if ended.status != status {
            let stage = if ended.output.is_some() { "run" } else { "compiler" };
            let message =
                format!("expected status {status}, but the {stage} gave {}", ended.status);
            (Failure::new(Reason::Status, message), ended.explanation)
        } else if let (Some(expected), Some(actual)) = (&contents.output, &ended.output)
            && let Some(failure) = self.compare_output(expected, actual)
        {
            (failure, diff::unified(expected, actual))
        } else {
            return Ok(Verdict::Passed);
        };
        Err(Failure { details, actual_status: Some(ended.status), ..failure })
    }

    fn compare_output(&self, expected: &[u8], actual: &[u8]) -> Option<Failure> {
        let (reason, what) = match diff::difference(expected, actual)? {
            Difference::Text => return Some(Failure::new(Reason::Output, "the output differs")),
            _ if self.settings.ignores_trailing_whitespace => return None,
            Difference::LineEnds => (Reason::LineEnds, "line ends"),
            Difference::TrailingBlanks => (Reason::TrailingBlanks, "trailing blanks"),
        };
        let help = "--ignore-trailing-whitespace accepts that";
        Some(Failure::new(reason, format!("the output differs only in {what}; {help}")))
    }

    fn bless(
        &self,
        case: &Case,
        expected_status: Option<u8>,
        contents: &Contents,
        ended: &Ended,
    ) -> Result<Verdict> {
        let outputs = contents.output.as_ref().zip(ended.output.as_ref());
        let is_output_right = outputs.is_some_and(|(a, b)| self.compare_output(a, b).is_none());
        let mut has_changed = !is_output_right && bless::output(case, ended)?;
        if expected_status != Some(ended.status) {
            has_changed |= bless::status(case, contents, ended)?;
        }
        Ok(if has_changed { Verdict::Blessed } else { Verdict::Passed })
    }
}
