//! One build, on a thread of its own: check, write, test, report, run.
//!
//! A save cancels it at any point. What it had not finished stays in [`Work`] for the next one.

use std::{
    collections::BTreeSet,
    fs::File,
    io::{self, BufRead, BufReader, Write},
    path::PathBuf,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use crossbeam_channel::Sender;
use ifj23_codegen::Program;
use ifj23_corpus::{Halt, Runner};
use ifj23_semantics::Database;
use ifj23_vm::{Outcome, Streams};
use ifj23_workspace::{
    batch::Verdict,
    compiler::{Compiler, Unit},
    console,
    error::{Error, Result},
    execution, guard, parallel,
    progress::Progress,
    report::{self, Format},
    terminal::{self, count, shorten},
};

use crate::{
    board::{Mark, Round},
    config::{Action, Config},
    events::Event,
    project::{Entry, Sources},
    tools::Readiness,
    work::Work,
};

/// How often it looks again at an outside command that is not ready.
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy)]
pub(crate) struct Build<'a> {
    pub(crate) config: &'a Config,
    pub(crate) sources: &'a Sources,
    pub(crate) started: Instant,
    pub(crate) cancel: &'a AtomicBool,
    pub(crate) events: &'a Sender<Event>,
}

impl Build<'_> {
    /// An error means that watching cannot go on.
    pub(crate) fn run(self, db: Database, work: &mut Work) -> Result<()> {
        work.postponed.append(&mut work.to_run);
        let steps = || {
            if !self.build_with_tools(&db, work)? {
                return Ok(());
            }
            if work.is_news && work.to_build.is_empty() {
                self.report(&db, work)?;
            }
            self.run_all(&db, &mut work.to_run)?;
            self.run_all(&db, &mut work.postponed)
        };
        match guard::catch(steps) {
            Ok(outcome) => outcome,
            Err(guard::Stop::Cancelled) => Ok(()),
            Err(bug) => Err(bug.into()),
        }
    }

    fn is_cancelled(self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    /// Waits until the outside commands can run, and builds. Returns whether the results count.
    fn build_with_tools(self, db: &Database, work: &mut Work) -> Result<bool> {
        let (tools, mut said) = (&self.sources.tools, String::new());
        // No results count if a command was replaced meanwhile: they may be of half of it.
        while !self.is_cancelled() && tools.now() == *tools {
            if work.to_build.is_empty() {
                return Ok(true);
            }
            let obstacle = match tools.readiness() {
                Readiness::JustWritten => said.clone(),
                Readiness::Unfit(why) => why,
                Readiness::Ready => match self.build_all(db, work) {
                    Ok(()) => continue,
                    Err(error) => error.to_string(),
                },
            };
            if obstacle != said {
                terminal::try_eprint(&format!("waiting: {}\n", shorten(&obstacle)))?;
                said = obstacle;
            }
            thread::sleep(PAUSE);
        }
        if !self.is_cancelled() {
            _ = self.events.send(Event::ToolChanged);
        }
        Ok(false)
    }

    /// Last time's failures go first. An error means that an outside command cannot be started.
    fn build_all(self, db: &Database, work: &mut Work) -> Result<()> {
        let entries = work.to_build.iter().map(|it| &self.sources.entries[it]);
        let (failed, others): (Vec<_>, Vec<_>) =
            entries.partition(|it| work.board.scores.failed_last_time(&it.found.path));
        if !failed.is_empty() {
            let (cases, before) =
                (failed.iter().map(|it| it.cases.len()).sum(), work.board.scores.failed());
            self.build_some(db, failed, work)?;
            if !others.is_empty() && !self.is_cancelled() && self.config.format != Format::Json {
                let (cases, left) = (count(cases, "case"), work.board.scores.failed() - before);
                terminal::eprint(&format!("retested {cases} with failures first: {left} failed\n"));
            }
        }
        self.build_some(db, others, work)
    }

    fn build_some(self, db: &Database, entries: Vec<&Entry>, work: &mut Work) -> Result<()> {
        let mut progress = Progress::new(entries.len());
        let template = Mutex::new(db.clone());
        let fork = || template.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let build = |db: &mut Option<Database>, entry| {
            let mark =
                (!self.is_cancelled()).then(|| self.build(db.get_or_insert_with(fork), entry));
            // Cancellation shows as a failure, which is not the source's.
            Some((entry, mark.filter(|_| !self.is_cancelled())?))
        };
        parallel::map_ordered(
            entries,
            None,
            build,
            |built: Option<(&Entry, Result<Mark, Halt>)>| {
                let (found, mark) = match built {
                    Some((entry, Ok(mark))) => (&entry.found, mark),
                    Some((_, Err(Halt::Error(error)))) => return Err(error),
                    Some((_, Err(Halt::Cancelled))) | None => return Ok(()),
                };
                progress.advance();
                work.to_build.remove(&found.path);
                work.built.insert(found.path.clone());
                if matches!(self.config.action, Action::Run { .. })
                    && mark.verdict.tally.errors == 0
                {
                    work.to_run.insert(found.path.clone());
                }
                work.board.insert(&found.path, mark);
                Ok(())
            },
        )
    }

    fn build(self, db: &Database, entry: &Entry) -> Result<Mark, Halt> {
        let format = self.config.format;
        let write = |program: &Program| {
            self.sources.out_dir.as_ref().map_or(Ok(()), |it| it.write(&entry.found, program))
        };
        let verdict = if self.config.has_outside_compiler() {
            Verdict::default()
        } else {
            let built = with_unit(db, entry, |unit| Verdict::of_build(unit, format, write));
            built.unwrap_or_else(|error| Verdict::failure(&error, format))
        };
        match self.config.runner() {
            Some(runner) => self.test(runner, db, entry, verdict),
            None => Ok(Mark { is_bad: verdict.tally.errors > 0, verdict, failures: Vec::new() }),
        }
    }

    /// A case may be meant to have errors, so its outcome is shown in place of its diagnostics.
    fn test(
        self,
        runner: &Runner,
        db: &Database,
        entry: &Entry,
        verdict: Verdict,
    ) -> Result<Mark, Halt> {
        let mut compiler = match entry.contents {
            Ok((file, _)) => Compiler::with_open_file(db.clone(), file),
            Err(_) => Compiler::default(),
        };
        let mut failures = Vec::new();
        for case in &entry.cases {
            let outcome = runner.run(case, &mut compiler, self.cancel)?;
            if outcome.failure().is_some() {
                failures.push((case.clone(), outcome));
            }
        }
        let (is_bad, outcomes) = (!failures.is_empty(), failures.iter().map(|it| &it.1));
        let text = match self.config.format {
            Format::Json if is_bad => outcomes.map(|it| it.json_line()).collect(),
            _ if is_bad => outcomes.map(|it| it.render()).collect(),
            _ if verdict.tally.status == Error::STATUS => verdict.text,
            _ => String::new(),
        };
        Ok(Mark { is_bad, verdict: Verdict { tally: verdict.tally, text }, failures })
    }

    fn report(self, db: &Database, work: &mut Work) -> Result<()> {
        let Sources { entries, remarks, cases, .. } = self.sources;
        let cases_run = || work.built.iter().map(|it| entries[it].cases.len()).sum();
        let round = Round {
            elapsed: self.started.elapsed(),
            files: entries.len(),
            built: &work.built,
            remarks,
            cases: self.config.runner().map(|_| (cases_run(), *cases)),
        };
        work.board.show(db, &round, self.config)?;
        work.built.clear();
        work.is_news = false;
        Ok(())
    }

    fn run_all(self, db: &Database, queue: &mut BTreeSet<PathBuf>) -> Result<()> {
        let Action::Run { memory_limit } = self.config.action else { return Ok(()) };
        let options =
            ifj23_vm::Options { memory_limit, cancel: Some(self.cancel), ..Default::default() };
        while let Some(path) = queue.first().filter(|_| !self.is_cancelled()) {
            let name = shorten(&path.to_string_lossy());
            if self.sources.entries.len() > 1 {
                terminal::eprint(&format!("running {name}\n"));
            }
            let ran =
                with_unit(db, &self.sources.entries[path], |unit| self.run_one(unit, &options));
            match ran.flatten() {
                Ok(None) => break,
                Err(_) if self.is_cancelled() => break,
                Ok(Some(status)) => {
                    terminal::eprint(&format!("\n{name} ended with status {status}\n"));
                }
                Err(Error::ClosedPipe) => return Err(Error::ClosedPipe),
                Err(error) => report::print_error(&error),
            }
            queue.pop_first();
        }
        Ok(())
    }

    /// The program's status, unless it was cancelled.
    fn run_one(self, unit: Unit<'_>, options: &ifj23_vm::Options<'_>) -> Result<Option<u8>> {
        // Not standard input, where a read could be neither cancelled nor repeated.
        let path = unit.path.with_extension("in");
        let input: &mut dyn BufRead = match path.is_file() {
            true => &mut BufReader::new(File::open(&path).map_err(Error::io("read", &path))?),
            false => &mut io::empty(),
        };
        let output: &mut dyn Write = match self.config.format {
            Format::Json => &mut console::output(io::stderr()),
            Format::Human | Format::Short => &mut console::output(io::stdout()),
        };
        let program = unit.compile();
        match ifj23_ide::execution::run(&program, Streams { input, output, debug: None }, options)?
            .outcome
        {
            Outcome::Cancelled => Ok(None),
            outcome => execution::conclude_in_source(outcome, unit, &program).map(Some),
        }
    }
}

fn with_unit<T>(db: &Database, entry: &Entry, work: impl FnOnce(Unit<'_>) -> T) -> Result<T> {
    let path = &entry.found.path;
    let &(file, encoding) = entry.contents.as_ref().map_err(Error::clone)?;
    guard::catch(|| work(Unit { db, file, path, encoding })).map_err(|stop| stop.on(path))
}
