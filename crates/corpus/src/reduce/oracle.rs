//! What our own compiler and VM say of a candidate.
//!
//! All candidates are edits of one file in one database, so each costs only the functions that it
//! changed. The optimiser is off: it would cost time, and may itself be the compiler under test.

use std::{
    path::Path,
    sync::{Mutex, PoisonError, atomic::AtomicBool},
};

use ifj23_semantics::{Database, File, Options};
use ifj23_syntax::{Extension, Extensions, FileComment};
use ifj23_vm::{self as vm, Streams};
use ifj23_workspace::{
    error::{Error, Result},
    guard,
};

use super::{
    expected::{Expected, Mistakes},
    observations::Observations,
    observe::Probes,
    open_points::OpenPoints,
    program::Program,
    trial::Trial,
};
use crate::{Halt, Limits, Settings, limits::Limit};

/// A candidate that does this many times the work of the original is taken to be endless.
const WORK_FACTOR: u64 = 4;
const LEAST_WORK: u64 = 50_000;
/// How much of a run [`Probes`] report.
const MAX_OBSERVED_BYTES: u64 = 1 << 20;

pub(super) struct Oracle<'a> {
    path: &'a Path,
    /// Threads hold it only to compile, and run the code without it.
    live: Mutex<Live>,
    /// The extensions that the original needs.
    used: Extensions,
    limits: Limits,
    work_limit: Option<u64>,
    cancel: &'a AtomicBool,
}

struct Live {
    db: Database,
    candidate: File,
    /// For a candidate with other extensions or with probes, so that `candidate` keeps its memos.
    variant: File,
}

impl Live {
    fn open_candidate(&mut self, text: &str) -> File {
        self.db.set_text(self.candidate, text.to_owned());
        self.candidate
    }

    fn open_variant(&mut self, text: &str, extensions: Extensions) -> File {
        let mut text = text.to_owned();
        if let Some(FileComment { range, extensions: Ok(_) }) = FileComment::find(&text) {
            text.replace_range(std::ops::Range::<usize>::from(range), &extensions.to_string());
        }
        self.db.set_options(self.variant, Options { extensions, optimize: false });
        self.db.set_text(self.variant, text);
        self.variant
    }

    fn check(&mut self, text: &str) -> Result<String, Mistakes> {
        let file = self.open_candidate(text);
        self.compile(file)
    }

    fn compile(&self, file: File) -> Result<String, Mistakes> {
        match Mistakes::of(&self.db, file) {
            Some(mistakes) => Err(mistakes),
            None => Ok(ifj23_codegen::compile(&self.db, file).text()),
        }
    }

    /// Whether `text` has the same errors, or none, with only these `extensions`.
    fn does_with(&mut self, text: &str, extensions: Extensions) -> bool {
        let files = [self.open_candidate(text), self.open_variant(text, extensions)];
        let [own, restricted] = files.map(|it| Mistakes::of(&self.db, it).map(|it| it.codes));
        own == restricted
    }

    fn used_extensions(&mut self, text: &str) -> Extensions {
        let allowed = self.open_candidate(text).extensions(&self.db);
        // From the last, because an extension may turn on earlier ones.
        allowed.iter().collect::<Vec<_>>().into_iter().rev().fold(allowed, |used, dropped| {
            let rest =
                used.iter().filter(|&it| it != dropped).fold(Extensions::NONE, Extensions::with);
            if self.does_with(text, rest) { rest } else { used }
        })
    }
}

impl<'a> Oracle<'a> {
    /// An oracle for the reduction of `original`, and what that must do.
    pub(super) fn of(
        path: &'a Path,
        original: &Trial,
        settings: &Settings,
        cancel: &'a AtomicBool,
    ) -> Result<(Oracle<'a>, Expected), Halt> {
        let (requested, limits) = (settings.options.extensions, settings.limits);
        let mut db = Database::default();
        let options = Options { extensions: requested, optimize: false };
        let [candidate, variant] = [(); 2].map(|()| db.open(String::new(), options));
        let live = Mutex::new(Live { db, candidate, variant });
        let mut oracle = Oracle { path, live, used: requested, limits, work_limit: None, cancel };
        oracle.used =
            oracle.ask(|live| live.used_extensions(&original.text)).map_err(Halt::Error)?;
        let (expected, work) =
            match oracle.ask(|live| live.check(&original.text)).map_err(Halt::Error)? {
                Ok(code) => oracle.expected_of_run(&code, &original.input)?,
                Err(mistakes) => (Expected::rejection(mistakes), 0),
            };
        oracle.work_limit = Some(work.saturating_mul(WORK_FACTOR).max(LEAST_WORK));
        Ok((oracle, expected))
    }

    /// What `trial` must do, if it is as valid as `best`, or has the same mistake and no new one.
    pub(super) fn expected_like(&self, trial: &Trial, best: &Expected) -> Option<Expected> {
        let expected = match (self.ask(|live| live.check(&trial.text)).ok()?, &best.mistakes) {
            (Ok(code), None) => self.expected_of_run(&code, &trial.input).ok()?.0,
            (Err(mistakes), Some(old)) if mistakes.are_among(old) => Expected::rejection(mistakes),
            _ => return None,
        };
        (expected.status == best.status).then_some(expected)
    }

    /// Also gives the work that the run took.
    fn expected_of_run(&self, code: &str, input: &[u8]) -> Result<(Expected, u64), Halt> {
        let options = vm::Options {
            work_limit: self.work_limit,
            ..self.limits.start(self.cancel).vm_options()
        };
        let (report, output) = run(code, input, &options).map_err(Halt::Error)?;
        let limit = match report.outcome {
            vm::Outcome::Cancelled => return Err(Halt::Cancelled),
            vm::Outcome::TimedOut => Limit::Time,
            vm::Outcome::OutOfMemory(_) => Limit::Memory,
            vm::Outcome::OutputLimit | vm::Outcome::WriteError(_) => Limit::Output,
            ended @ (vm::Outcome::Exited(_) | vm::Outcome::Failed(_)) => {
                let expected =
                    Expected { status: ended.status(), output: Some(output), mistakes: None };
                return Ok((expected, report.work));
            }
        };
        let (path, excess) = (self.path.display(), self.limits.excess(limit));
        let message =
            format!("`{path}` has no right result to compare with: with ifj23 it {excess}");
        Err(Halt::Error(Error::Message(message)))
    }

    pub(super) fn gains_extension(&self, text: &str) -> bool {
        !self.ask(|live| live.does_with(text, self.used)).unwrap_or(false)
    }

    /// `None` if our compiler has a bug on this program.
    pub(super) fn open_points(&self, trial: &Trial) -> Option<OpenPoints> {
        self.with_program(trial, OpenPoints::of).ok()
    }

    pub(super) fn with_program<T>(
        &self,
        trial: &Trial,
        work: impl FnOnce(&Program<'_>) -> T,
    ) -> Result<T> {
        self.ask(|live| {
            let file = live.open_candidate(&trial.text);
            let observations = self.observe(live, &trial.input);
            work(&Program::new(&live.db, file, observations))
        })
    }

    /// Runs the open candidate with a probe around each expression.
    fn observe(&self, live: &mut Live, input: &[u8]) -> Observations {
        if Mistakes::of(&live.db, live.candidate).is_some() {
            return Observations::default();
        }
        let probes = Probes::new(&Program::new(&live.db, live.candidate, Observations::default()));
        let extensions = live.candidate.extensions(&live.db).with(Extension::FunExp);
        let probed = live.open_variant(&probes.text, extensions);
        let options = vm::Options {
            output_limit: Some(MAX_OBSERVED_BYTES),
            cancel: Some(self.cancel),
            ..Default::default()
        };
        let ran = live.compile(probed).ok().and_then(|code| run(&code, input, &options).ok());
        ran.map(|(_, output)| probes.read(&output)).unwrap_or_default()
    }

    fn ask<T>(&self, question: impl FnOnce(&mut Live) -> T) -> Result<T> {
        let mut live = self.live.lock().unwrap_or_else(PoisonError::into_inner);
        guard::catch(|| question(&mut live)).map_err(|stop| stop.on(self.path))
    }
}

fn run(code: &str, mut input: &[u8], options: &vm::Options<'_>) -> Result<(vm::Report, Vec<u8>)> {
    let mut output = Vec::new();
    let streams = Streams { input: &mut input, output: &mut output, debug: None };
    let report = vm::Program::load(code.as_bytes())?.run(streams, options);
    Ok((report, output))
}
