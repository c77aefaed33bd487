//! Finds the first candidate that still fails, on several threads.

use std::{
    ops::Range,
    panic,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

use ifj23_workspace::compiler::Compiler;
use rustc_hash::FxHashSet;

use super::{
    judge::{Judge, Specimen},
    trial::Trial,
};
use crate::Halt;

pub(super) struct Search {
    /// One for each thread. They are used only when the outside command is an interpreter.
    compilers: Vec<Compiler>,
    /// Passes propose many a candidate again and again.
    rejected: FxHashSet<blake3::Hash>,
}

type Verdict = Result<Option<Specimen>, Halt>;

impl Search {
    pub(super) fn new(jobs: usize) -> Search {
        let compilers = (0..jobs.max(1)).map(|_| Compiler::default()).collect();
        Search { compilers, rejected: FxHashSet::default() }
    }

    pub(super) fn compiler(&mut self) -> &mut Compiler {
        &mut self.compilers[0]
    }

    pub(super) fn forget(&mut self) {
        self.rejected.clear();
    }

    /// What threads learn beyond the winner is thrown away, so the result is that of one thread.
    pub(super) fn first(
        &mut self,
        judge: &Judge<'_>,
        best: &Specimen,
        indices: Range<usize>,
        candidate: impl Fn(usize) -> Option<Trial> + Sync,
    ) -> Result<Option<(usize, Specimen)>, Halt> {
        let (next, end) = (AtomicUsize::new(indices.start), AtomicUsize::new(indices.end));
        let rejected = &self.rejected;
        let work = |compiler: &mut Compiler| {
            let mut verdicts: Vec<(usize, blake3::Hash, Verdict)> = Vec::new();
            while let index = next.fetch_add(1, Relaxed)
                && index < end.load(Relaxed)
                && judge.check_cancelled().is_ok()
            {
                let Some(trial) = candidate(index) else { continue };
                let hash = trial.hash();
                if rejected.contains(&hash) {
                    continue;
                }
                let verdict = judge.judge(trial, best, compiler);
                if !matches!(verdict, Ok(None)) {
                    end.fetch_min(index, Relaxed);
                }
                verdicts.push((index, hash, verdict));
            }
            verdicts
        };
        let (own, others) = self.compilers.split_first_mut().expect("there is at least one job");
        let mut verdicts = thread::scope(|scope| {
            let others = others.iter_mut().take(indices.len().saturating_sub(1));
            // If the system has no thread to give, the others do its share.
            let threads: Vec<_> = others
                .flat_map(|it| thread::Builder::new().spawn_scoped(scope, || work(it)))
                .collect();
            let mut verdicts = work(own);
            for thread in threads {
                verdicts.extend(thread.join().unwrap_or_else(|it| panic::resume_unwind(it)));
            }
            verdicts
        });
        judge.check_cancelled()?;
        verdicts.sort_by_key(|(index, ..)| *index);
        for (index, hash, verdict) in verdicts {
            match verdict? {
                Some(specimen) => return Ok(Some((index, specimen))),
                None => _ = self.rejected.insert(hash),
            }
        }
        Ok(None)
    }
}
