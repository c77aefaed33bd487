//! Decides whether a candidate is a smaller example of the same failure.

use std::{
    path::Path,
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

use ifj23_syntax::Extensions;
use ifj23_workspace::{compiler::Compiler, error::Result, source::Source};

use super::{
    Refusal, edit::Edit, expected::Expected, open_points::OpenPoints, oracle::Oracle,
    passes::Propose, symptom::Actual, trial::Trial,
};
use crate::{
    Case, Halt, Limits, NewCase, Settings, execute::Execution, limits::Limit, outcome::Reason,
};

/// A candidate may take this many times as long as the original, and at least this many seconds.
const TIME_FACTOR: f64 = 20.0;
const LEAST_SECONDS: f64 = 2.0;
/// Where going over a limit is the failure, candidates start with these limits.
const TIGHT_LIMITS: Limits = Limits { seconds: 0.25, memory: 64 << 20, output: 256 << 10 };
const LOOSENING: u8 = 4;

/// A program on which the outside command fails.
#[derive(Debug, Clone)]
pub struct Specimen {
    pub(super) trial: Trial,
    pub expected: Expected,
    pub actual: Actual,
    open_points: OpenPoints,
}

impl Specimen {
    pub fn text(&self) -> &str {
        &self.trial.text
    }

    /// The text as bytes, in the original's encoding if the failure needs that.
    pub fn source(&self) -> Vec<u8> {
        self.trial.source()
    }

    pub fn input(&self) -> &[u8] {
        &self.trial.input
    }

    /// Writes a complete case, whose source is `path`.
    pub fn save(&self, path: &Path) -> Result<()> {
        let (output, status) = (self.expected.output.as_deref(), self.expected.status);
        NewCase { source: &self.source(), input: self.input(), output, status }.save(path)
    }

    /// How many lines are not blank.
    pub fn lines(&self) -> usize {
        self.text().split(['\n', '\r']).filter(|it| !it.trim().is_empty()).count()
    }
}

pub(super) struct Judge<'a> {
    path: &'a Path,
    oracle: Oracle<'a>,
    original: Specimen,
    /// The user's settings, and those for candidates, which differ in their limits.
    settings: &'a Settings,
    hurried: Settings,
    cancel: &'a AtomicBool,
}

impl<'a> Judge<'a> {
    /// A judge for the way in which the outside command fails on this program.
    pub(super) fn of(
        case: &'a Case,
        settings: &'a Settings,
        cancel: &'a AtomicBool,
        compiler: &mut Compiler,
    ) -> Result<(Judge<'a>, Specimen), Refusal> {
        let (path, contents) = (case.source(), case.read()?);
        let input = contents.input().into_owned();
        let Source { text, encoding } = Source::decode(path, contents.source)?;
        let trial = Trial { text, encoding, input };
        let (oracle, expected) = Oracle::of(path, &trial, settings, cancel)?;
        let start = Instant::now();
        let Some(actual) = run(path, &trial, &expected, settings, cancel, compiler)? else {
            return Err(Refusal::Agrees(expected));
        };
        let limits = hurried(settings.limits, actual.reason(), start.elapsed().as_secs_f64());
        let open_points = oracle.open_points(&trial).unwrap_or_default();
        let original = Specimen { trial, expected, actual, open_points };
        let hurried = Settings { limits, ..settings.clone() };
        Ok((
            Judge { path, oracle, original: original.clone(), settings, hurried, cancel },
            original,
        ))
    }

    /// The extensions of a program without a file comment.
    pub(super) fn extensions(&self) -> Extensions {
        self.settings.options.extensions
    }

    pub(super) fn check_cancelled(&self) -> Result<(), Halt> {
        if self.cancel.load(Ordering::Relaxed) { Err(Halt::Cancelled) } else { Ok(()) }
    }

    pub(super) fn edits(&self, best: &Specimen, pass: Propose) -> Result<Vec<Edit>, Halt> {
        self.check_cancelled()?;
        self.oracle.with_program(&best.trial, pass).map_err(Halt::Error)
    }

    /// The cheap questions come first. Most candidates do not get past our checker.
    pub(super) fn judge(
        &self,
        trial: Trial,
        best: &Specimen,
        compiler: &mut Compiler,
    ) -> Result<Option<Specimen>, Halt> {
        let Some(expected) = self.oracle.expected_like(&trial, &best.expected) else {
            return Ok(None);
        };
        let Some(actual) = self.same_failure(&trial, &expected, &self.hurried, compiler)? else {
            return Ok(None);
        };
        if self.oracle.gains_extension(&trial.text) {
            return Ok(None);
        }
        let open_points = self.oracle.open_points(&trial).filter(|it| it.within(best.open_points));
        Ok(open_points.map(|open_points| Specimen { trial, expected, actual, open_points }))
    }

    /// Whether a candidate can seem to fail only because its limits are tighter than the user's.
    pub(super) fn may_fail_early(&self) -> bool {
        let (tight, real) = (self.hurried.limits, self.settings.limits);
        match self.original.actual.reason() {
            Reason::Exceeded(Limit::Time) => tight.seconds < real.seconds,
            Reason::Exceeded(Limit::Memory) => tight.memory < real.memory,
            Reason::Exceeded(Limit::Output) => tight.output < real.output,
            _ => false,
        }
    }

    /// Runs `best` again, with the user's limits.
    pub(super) fn confirm(
        &self,
        best: &Specimen,
        compiler: &mut Compiler,
    ) -> Result<Option<Specimen>, Halt> {
        let actual = self.same_failure(&best.trial, &best.expected, self.settings, compiler)?;
        Ok(actual.map(|actual| Specimen { actual, ..best.clone() }))
    }

    pub(super) fn loosen_limits(&mut self) {
        let (Limits { seconds, memory, output }, real) =
            (self.hurried.limits, self.settings.limits);
        self.hurried.limits = Limits {
            seconds: real.seconds.min(seconds * f64::from(LOOSENING)),
            memory: real.memory.min(memory.saturating_mul(LOOSENING.into())),
            output: real.output.min(output.saturating_mul(LOOSENING.into())),
        };
    }

    fn same_failure(
        &self,
        trial: &Trial,
        expected: &Expected,
        settings: &Settings,
        compiler: &mut Compiler,
    ) -> Result<Option<Actual>, Halt> {
        let actual = run(self.path, trial, expected, settings, self.cancel, compiler)?;
        Ok(actual
            .filter(|it| it.is_like(&self.original.actual, [self.original.text(), &trial.text])))
    }
}

/// What the outside commands do, unless that is what is expected.
fn run(
    path: &Path,
    trial: &Trial,
    expected: &Expected,
    settings: &Settings,
    cancel: &AtomicBool,
    compiler: &mut Compiler,
) -> Result<Option<Actual>, Halt> {
    let execution = Execution::new(settings, path, None, cancel);
    Actual::of(execution.run(trial.source(), &trial.input, compiler), expected, settings)
}

/// The limits for candidates, given why the original failed and after how many `seconds`.
fn hurried(real: Limits, reason: Reason, seconds: f64) -> Limits {
    let usual =
        Limits { seconds: real.seconds.min(LEAST_SECONDS.max(seconds * TIME_FACTOR)), ..real };
    match reason {
        Reason::Exceeded(Limit::Time) => {
            Limits { seconds: real.seconds.min(TIGHT_LIMITS.seconds), ..real }
        }
        Reason::Exceeded(Limit::Memory) => {
            Limits { memory: real.memory.min(TIGHT_LIMITS.memory), ..usual }
        }
        Reason::Exceeded(Limit::Output) => {
            Limits { output: real.output.min(TIGHT_LIMITS.output), ..usual }
        }
        _ => usual,
    }
}
