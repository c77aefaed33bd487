//! `ifj23 test`: compiles and runs cases, and compares what they do with what they should.

mod args;
mod reporter;

use std::{
    num::NonZero,
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use ifj23_corpus::{
    Case, Faults, Group, Halt, JUnit, Outcome, Runner, Search, Suite, Summary, Warnings, list,
};
use ifj23_workspace::{
    compiler::Compiler,
    error::{Error, Result},
    files::IgnoreFiles,
    parallel,
    progress::Progress,
    report,
    terminal::{self, count},
};

pub(crate) use self::args::Args;
use self::{args::Format, reporter::Reporter};
use super::interrupt;

pub(crate) fn run(args: Args) -> Result<u8> {
    let search = args.case.search(args.search.ignore_files_or(IgnoreFiles::Mark));
    let search = Search { is_differential: args.differential, ..search };
    let suite = ifj23_corpus::find(&args.paths, search, &mut Compiler::default())?;
    if let Some(path) = &args.junit {
        JUnit::check_destination(path, &suite)?;
    }
    let cases = select(&suite.cases, &args);
    let summary = Summary::new(&cases, suite.warnings.clone(), args.strict);
    if args.list {
        return list(&cases, &suite, summary, &args);
    }

    let (runner, cancel) = (runner(&args, &suite), interrupt::flag());
    let mut reporter = Reporter::new(&args, summary);
    let ran = run_all(&cases, &suite, &runner, &mut reporter, &args, cancel);
    runner.save_cache();
    let groups = reporter.take_groups();
    let mut faults = Faults::default();
    let ran = ran.and_then(|()| {
        if args.reduce { reduce(&groups, &mut faults, &args, cancel) } else { Ok(()) }
    });
    let shown = reporter.print_failures(&groups, &faults.into_list());
    reporter.print_warnings();

    let status = if is_empty(&cases, &suite, &args) {
        Error::STATUS
    } else {
        reporter.summary.exit_status()
    };
    let finished = match ran {
        Ok(()) => reporter.finish().and(shown),
        Err(Halt::Cancelled) => return Ok(interrupt::STATUS),
        Err(Halt::Error(error)) => Err(error),
    };
    with_status(finished, status)
}

/// A reader that leaves early does not make the failures go away.
fn with_status(printed: Result<()>, status: u8) -> Result<u8> {
    match printed {
        Ok(()) | Err(Error::ClosedPipe) => Ok(status),
        Err(error) => Err(error),
    }
}

fn select<'a>(cases: &'a [Case], Args { filter, shard, .. }: &Args) -> Vec<&'a Case> {
    let matches = |case: &&Case| {
        filter.is_empty() || filter.iter().any(|it| case.name().to_string_lossy().contains(it))
    };
    cases.iter().filter(matches).skip(shard.index).step_by(shard.count).collect()
}

fn runner(args: &Args, suite: &Suite) -> Runner {
    let commands = args.case.commands();
    if args.bless {
        Runner::blessing(commands, suite)
    } else if args.differential {
        Runner::differential(commands)
    } else if args.no_cache {
        Runner::new(commands)
    } else {
        Runner::with_cache(commands)
    }
}

fn run_all(
    cases: &[&Case],
    suite: &Suite,
    runner: &Runner,
    reporter: &mut Reporter<'_>,
    args: &Args,
    cancel: &AtomicBool,
) -> Result<(), Halt> {
    // What could not be searched passes any filter, as it might hide a match.
    for problem in &suite.problems {
        reporter.add(None, &Outcome::unreadable(problem.clone())).map_err(Halt::Error)?;
    }
    let mut end = None;
    let work = |compiler: &mut Compiler, case| (case, runner.run(case, compiler, cancel));
    _ = parallel::map_ordered(cases.to_vec(), args.jobs, work, |(case, outcome)| {
        let reported = outcome.and_then(|outcome| {
            reporter.add(Some(case), &outcome).map_err(Halt::Error)?;
            Ok(args.fail_fast && outcome.failure().is_some())
        });
        if matches!(reported, Ok(false)) {
            return Ok(());
        }
        end = Some((reported.map(drop), cancel.swap(true, Ordering::Relaxed)));
        Err(Error::Message("stopped".to_owned()))
    });
    let Some((end, was_interrupted)) = end else { return Ok(()) };
    cancel.store(was_interrupted, Ordering::Relaxed);
    end
}

fn reduce(
    groups: &[Group],
    faults: &mut Faults,
    args: &Args,
    cancel: &AtomicBool,
) -> Result<(), Halt> {
    let jobs = args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let cases: Vec<_> = groups.iter().flat_map(Group::reducible).collect();
    let commands = args.case.commands();
    let mut progress = Progress::new(cases.len());
    for case in cases {
        faults.add(case, &commands, jobs, cancel)?;
        progress.advance();
    }
    Ok(())
}

fn list(cases: &[&Case], suite: &Suite, mut summary: Summary, args: &Args) -> Result<u8> {
    let describe = if args.format == Format::Json { list::json } else { list::human };
    let mut text: String = cases.iter().map(|it| describe(it)).collect();
    if args.format == Format::Human {
        text += &format!("{}{}\n", summary.render_layouts(), count(cases.len(), "case"));
    }
    let printed = terminal::print(&text);
    for case in cases.iter().filter(|it| !it.has_expectation() && !args.differential) {
        summary.add_case_without_expectation(case.name());
    }
    terminal::eprint(&summary.warnings().render(usize::MAX));
    suite.problems.iter().for_each(report::print_error);
    let is_in_trouble = is_empty(cases, suite, args) || !suite.problems.is_empty();
    with_status(printed, if is_in_trouble { Error::STATUS } else { summary.exit_status() })
}

/// Says so if there is nothing to run.
fn is_empty(cases: &[&Case], suite: &Suite, Args { paths, filter, shard, .. }: &Args) -> bool {
    if !cases.is_empty() || !suite.problems.is_empty() {
        return false;
    }
    let named: Vec<_> =
        paths.iter().take(Warnings::FEW).map(|it| format!("`{}`", it.display())).collect();
    let rest = if paths.len() > named.len() { ", …" } else { "" };
    let narrowed = match (filter.is_empty(), shard.count) {
        (true, 1) => "",
        (true, _) => " for this shard",
        (false, _) => " that matches the filter",
    };
    report::print_error(&Error::Message(format!(
        "found no case in {}{rest}{narrowed}",
        named.join(", ")
    )));
    true
}
