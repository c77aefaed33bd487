//! Runs one case: from the cache if it passed before, or else as a trial.

use std::{
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

use ifj23_workspace::compiler::Compiler;

use crate::{
    bless::Blesser,
    cache::Cache,
    case::{Case, Contents},
    execute::Abort,
    outcome::{Halt, Outcome, Verdict},
    settings::Commands,
    suite::Suite,
    trial::{Expected, Trial},
};

/// Shared by all threads.
pub struct Runner {
    commands: Commands,
    mode: Mode,
}

enum Mode {
    Check(Option<Box<Cache>>),
    /// Our own compiler and VM say what is right.
    Differential,
    Bless(Blesser),
}

impl Runner {
    pub fn new(commands: Commands) -> Runner {
        Runner { commands, mode: Mode::Check(None) }
    }

    /// Skips the cases that passed before, unless there is an outside command: it may have changed.
    pub fn with_cache(commands: Commands) -> Runner {
        let cache = if commands.is_empty() { Cache::open().map(Box::new) } else { None };
        Runner { commands, mode: Mode::Check(cache) }
    }

    pub fn differential(commands: Commands) -> Runner {
        Runner { commands, mode: Mode::Differential }
    }

    /// Records what the cases do, and spares the files of all others in `suite`.
    pub fn blessing(commands: Commands, suite: &Suite) -> Runner {
        Runner {
            commands,
            mode: Mode::Bless(Blesser::new(suite.cases.iter().chain(&suite.bystanders))),
        }
    }

    pub fn commands(&self) -> &Commands {
        &self.commands
    }

    pub fn save_cache(self) {
        if let Mode::Check(Some(cache)) = self.mode {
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
        let mut outcome = Outcome::of(case);
        let verdict = case.read().map_err(Abort::from).and_then(|contents| {
            outcome.source_len = contents.source.len();
            let settings = self.commands.settings_for(case);
            let trial = Trial { case, contents: &contents, settings, compiler, cancel };
            self.judge(trial, &mut outcome)
        });
        outcome.verdict = match verdict {
            Ok(verdict) => verdict,
            Err(Abort::Failed(failure)) => Verdict::Failed(failure),
            Err(Abort::Halt(halt)) => return Err(halt),
        };
        Ok(Outcome { elapsed: start.elapsed(), ..outcome })
    }

    /// Fills in `outcome` as far as the case gets.
    fn judge(&self, mut trial: Trial<'_>, outcome: &mut Outcome) -> Result<Verdict, Abort> {
        let (case, contents) = (trial.case, trial.contents);
        let expected = match &self.mode {
            Mode::Differential => trial.our_result(),
            Mode::Check(_) | Mode::Bless(_) => Expected::of(case, contents).map_err(Abort::from),
        };
        outcome.expected_status = expected.as_ref().ok().map(|it| it.statuses.first());
        outcome.has_expectation |= matches!(self.mode, Mode::Differential);
        let cache = match &self.mode {
            Mode::Bless(blesser) => return blesser.bless(trial, expected.ok(), outcome),
            Mode::Check(cache) => cache.as_ref(),
            Mode::Differential => None,
        };

        let entry = cache.map(|cache| {
            let year = self.commands.dialect.map(|it| it.year);
            let rules = format!("{:?}", (case.options, case.fixed_status(), case.leniency(), year));
            let Contents { source, input, output, status } = contents;
            cache.entry([
                Some(rules.as_bytes()),
                Some(source),
                input.as_deref(),
                output.as_deref(),
                status.as_deref(),
            ])
        });
        let verdict =
            if let Some(is_output_compared) = entry.as_ref().and_then(|it| it.earlier_pass()) {
                outcome.is_output_compared = is_output_compared;
                Verdict::Cached
            } else {
                let judged = trial.judge(&expected?);
                outcome.is_output_compared = match &judged {
                    Ok(is_output_compared) => *is_output_compared,
                    Err(Abort::Failed(failure)) => failure.reason.is_about_output(),
                    Err(Abort::Halt(_)) => false,
                };
                judged.map(|_| Verdict::Passed)?
            };
        if let Some(entry) = entry {
            entry.record_pass(outcome.is_output_compared);
        }
        Ok(verdict)
    }
}
