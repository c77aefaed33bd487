//! Shrinks a program for as long as an outside compiler or interpreter fails on it in one way.
//!
//! ```text
//! best program -> passes -> edits -> layout -> candidates -> judge -> a smaller best program
//! ```
//!
//! A pass proposes edits from the syntax tree and its types, and need not be right. The `judge`
//! asks our own compiler (`oracle`) what each candidate must do, and only then runs the outside
//! command. Candidates are judged on all cores, but the first in order wins, so timing plays no part.

mod destination;
mod edit;
mod expected;
mod judge;
mod layout;
mod observations;
mod observe;
mod open_points;
mod oracle;
mod passes;
mod program;
mod search;
mod symptom;
mod trial;

use std::sync::atomic::AtomicBool;

use ifj23_workspace::error::Error;

pub use self::{destination::destination, expected::Expected, judge::Specimen, symptom::Actual};
use self::{judge::Judge, layout::Layout, passes::PASSES, search::Search, trial::Trial};
use crate::{Case, Halt, Settings};

/// Why a reduction did not start.
#[derive(Debug)]
pub enum Refusal {
    /// The outside command does what our compiler does, which is this.
    Agrees(Expected),
    Halt(Halt),
}

impl From<Halt> for Refusal {
    fn from(halt: Halt) -> Refusal {
        Refusal::Halt(halt)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Halt(Halt::Error(error))
    }
}

/// One failure being reduced. After a [`Halt`] it still has its [`best`](Reduction::best) program.
pub struct Reduction<'a> {
    judge: Judge<'a>,
    search: Search,
    best: Specimen,
    layout: Layout,
}

impl<'a> Reduction<'a> {
    /// Runs the program once, to learn how it fails. The case's own expectations play no part.
    /// `jobs` is the number of candidates to judge at once.
    pub fn start(
        case: &'a Case,
        settings: &'a Settings,
        jobs: usize,
        cancel: &'a AtomicBool,
    ) -> Result<Reduction<'a>, Refusal> {
        let mut search = Search::new(jobs);
        let (judge, best) = Judge::of(case, settings, cancel, search.compiler())?;
        Ok(Reduction { judge, search, best, layout: Layout::AsWritten })
    }

    /// The smallest failing program so far. Equal faults tend to end as equal texts.
    pub fn best(&self) -> &Specimen {
        &self.best
    }

    /// Whether the failure goes away when the program is formatted or saved as plain UTF-8.
    pub fn depends_on_layout(&self) -> bool {
        self.layout != Layout::Formatted || self.best.trial.encoding != Default::default()
    }

    /// Shrinks the program, and leaves its input as it is. `on_progress` gets what a pass has just
    /// done, such as "removing statements", and its result.
    pub fn shrink_program(
        &mut self,
        mut on_progress: impl FnMut(&str, &Specimen),
    ) -> Result<(), Halt> {
        self.confirmed(|this| {
            loop {
                let before = this.best.trial.clone();
                this.tidy()?;
                for pass in PASSES {
                    if this.run_pass(pass.edits)? {
                        on_progress(pass.doing, &this.best);
                    }
                }
                if this.best.trial == before {
                    return Ok(());
                }
            }
        })
    }

    /// Drops the lines of the input that the failure does not need.
    pub fn shrink_input(&mut self) -> Result<(), Halt> {
        self.confirmed(|this| {
            loop {
                let best = this.best.trial.clone();
                let lines: Vec<_> = best.input.split_inclusive(|&it| it == b'\n').collect();
                let runs: Vec<_> = edit::runs(lines.len()).collect();
                let without = |index: usize| {
                    let kept = [&lines[..runs[index].start], &lines[runs[index].end..]];
                    Some(Trial { input: kept.concat().concat(), ..best.clone() })
                };
                if this.adopt_first(0..runs.len(), without)?.is_none() {
                    return Ok(());
                }
            }
        })
    }

    /// Candidates get tighter limits than the user's, or each hang would take the whole time limit.
    /// If the result then does not fail under the real limits, `shrink` runs again with looser ones.
    fn confirmed(
        &mut self,
        mut shrink: impl FnMut(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let start = (self.best.clone(), self.layout);
        loop {
            shrink(self)?;
            if self.best.trial == start.0.trial || !self.judge.may_fail_early() {
                return Ok(());
            }
            if let Some(confirmed) = self.judge.confirm(&self.best, self.search.compiler())? {
                self.best = confirmed;
                return Ok(());
            }
            (self.best, self.layout) = start.clone();
            self.judge.loosen_limits();
            self.search.forget();
        }
    }

    /// Moves to plain UTF-8 and the neatest layout, as far as the failure survives that.
    fn tidy(&mut self) -> Result<(), Halt> {
        let plain = Trial { encoding: Default::default(), ..self.best.trial.clone() };
        self.adopt(plain)?;
        for layout in [Layout::Formatted, Layout::Indented] {
            let text = layout.apply(&self.best.trial.text, self.judge.extensions());
            if self.adopt(Trial { text, ..self.best.trial.clone() })? {
                self.layout = layout;
                break;
            }
        }
        Ok(())
    }

    /// Tries each edit of a pass once, and says whether the program shrank.
    fn run_pass(&mut self, pass: passes::Propose) -> Result<bool, Halt> {
        let (layout, extensions) = (self.layout, self.judge.extensions());
        let (mut next, mut has_shrunk) = (0, false);
        loop {
            let best = self.best.trial.clone();
            let edits = self.judge.edits(&self.best, pass)?;
            let size = layout::size(&best.text, extensions);
            let edited = |index: usize| {
                let text = layout.apply(&edits[index].apply(&best.text)?, extensions);
                (layout::size(&text, extensions) < size).then(|| Trial { text, ..best.clone() })
            };
            // The edits before the winner are much the same for the new program, and have failed.
            match self.adopt_first(next..edits.len(), edited)? {
                Some(winner) => (next, has_shrunk) = (winner, true),
                None => return Ok(has_shrunk),
            }
        }
    }

    fn adopt(&mut self, trial: Trial) -> Result<bool, Halt> {
        Ok(trial == self.best.trial || self.adopt_first(0..1, |_| Some(trial.clone()))?.is_some())
    }

    /// Makes the first candidate that still fails the best program, and gives its index.
    fn adopt_first(
        &mut self,
        indices: std::ops::Range<usize>,
        candidate: impl Fn(usize) -> Option<Trial> + Sync,
    ) -> Result<Option<usize>, Halt> {
        let found = self.search.first(&self.judge, &self.best, indices, candidate)?;
        Ok(found.map(|(index, specimen)| {
            self.best = specimen;
            index
        }))
    }
}
