//! `ifj23 reduce`: prints the smallest program on which a compiler fails as it does on a case.

use std::{
    io::{self, IsTerminal, Write},
    num::NonZero,
    path::{Path, PathBuf},
    thread,
};

use ifj23_corpus::{
    Case, Halt, Runner,
    reduce::{self, Reduction, Refusal, Specimen},
};
use ifj23_workspace::{
    compiler::Compiler,
    error::{Error, Result},
    files::IgnoreFiles,
    report,
    terminal::{self, count, printable},
};

use super::{cases::CaseArgs, interrupt};

const DOES_NOT_FAIL_STATUS: u8 = 1;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("outside").required(true).multiple(true).args(["compiler", "interpreter"])))]
pub(crate) struct Args {
    /// The case that fails, or any source
    #[arg(value_name = "CASE")]
    case: PathBuf,
    /// Also save the result in DIR as a complete case, with its input shrunk too
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// How many candidates to try at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    options: CaseArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let case = only_case(&args.case, &args.options)?;
    let destination = args.out_dir.map(|it| reduce::destination(&case, &it)).transpose()?;
    let settings = args.options.commands().settings_for(&case);
    let jobs = args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let name = printable(&case.name().to_string_lossy()).into_owned();
    let mut reduction = match Reduction::start(&case, &settings, jobs, interrupt::flag()) {
        Ok(reduction) => reduction,
        Err(Refusal::Agrees(expected)) => {
            let message = format!(
                "`{name}` does not fail, so there is nothing to reduce: it gives what ifj23 gives, {expected}"
            );
            report::print_error(&Error::Message(message));
            return Ok(DOES_NOT_FAIL_STATUS);
        }
        Err(Refusal::Halt(halt)) => return status_after(halt),
    };
    let Specimen { expected, actual, .. } = reduction.best();
    let lines = count(reduction.best().lines(), "line");
    terminal::eprint(&format!(
        "reducing {name} ({lines}): expected status {}, but {actual}\n",
        expected.status
    ));

    let shrunk = shrink(&mut reduction, destination.is_some());
    // Whatever stopped the reduction, its work so far is not lost.
    let printed = print_program(reduction.best());
    terminal::eprint(&results(&reduction, shrunk.is_ok()));
    if let Some(path) = destination {
        reduction.best().save(&path)?;
        terminal::eprint(&format!("saved as {}\n", printable(&path.to_string_lossy())));
    }
    printed.and(shrunk.map_or_else(status_after, |()| Ok(0)))
}

/// A script may list one source several times. Then the case is the first of those that fails.
fn only_case(path: &Path, options: &CaseArgs) -> Result<Case> {
    let compiler = &mut Compiler::default();
    let mut cases =
        ifj23_corpus::find(&[path.to_owned()], options.search(IgnoreFiles::Disregard), compiler)?
            .cases;
    if cases.is_empty() || cases.iter().any(|it| it.source() != cases[0].source()) {
        let (path, found) = (path.display(), count(cases.len(), "case"));
        return Err(Error::Message(format!("`{path}` holds {found}, and `reduce` takes one")));
    }
    let runner = Runner::differential(options.commands());
    let fails = |case: &Case| {
        runner.run(case, compiler, interrupt::flag()).is_ok_and(|it| it.failure().is_some())
    };
    let last = cases.len() - 1;
    let index = cases[..last].iter().position(fails).unwrap_or(last);
    Ok(cases.swap_remove(index))
}

fn shrink(reduction: &mut Reduction<'_>, shrinks_input: bool) -> Result<(), Halt> {
    let mut shown = reduction.best().lines();
    reduction.shrink_program(|doing, best| {
        if best.lines() < std::mem::replace(&mut shown, best.lines()) {
            terminal::eprint(&format!("  {} after {doing}\n", count(shown, "line")));
        }
    })?;
    if shrinks_input { reduction.shrink_input() } else { Ok(()) }
}

fn status_after(halt: Halt) -> Result<u8> {
    match halt {
        Halt::Cancelled => Ok(interrupt::STATUS),
        Halt::Error(error) => Err(error),
    }
}

/// A file or a pipe gets the very bytes that fail. A terminal gets no control characters.
fn print_program(best: &Specimen) -> Result<()> {
    let mut stdout = io::stdout().lock();
    if stdout.is_terminal() {
        let lines: String = best.text().lines().map(|it| printable(it) + "\n").collect();
        return terminal::print(&lines);
    }
    stdout.write_all(&best.source()).and_then(|()| stdout.flush()).map_err(Error::stdout)
}

fn results(reduction: &Reduction<'_>, is_finished: bool) -> String {
    let Specimen { expected, actual, .. } = reduction.best();
    let mut text = format!("expected: {expected}\nactual:   {actual}\n");
    text.extend(actual.details.lines().flat_map(|line| ["    ", line, "\n"]));
    if !is_finished {
        text += "note: stopped early, so this is only the smallest program so far\n";
    } else if reduction.depends_on_layout() {
        text +=
            "note: the failure needs this layout or encoding, so the program is not formatted\n";
    }
    text
}
