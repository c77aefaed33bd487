//! `ifj23 test`: compiles and runs cases, and compares what they do with what they should.

use std::{
    num::NonZero,
    path::PathBuf,
    process,
    str::FromStr,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

use ifj23_corpus::{Case, Halt, JUnit, Outcome, OutsideCommand, Runner, Settings, Summary};
use ifj23_workspace::{
    compiler::Compiler,
    error::{Error, Result},
    parallel,
    progress::Progress,
    report, terminal,
};

use crate::flags::{CompileArgs, LimitArgs};

/// What a shell reports for a command that Ctrl-C ended.
const INTERRUPTED_STATUS: u8 = 130;

static CANCEL: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Cases, or folders of cases
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run only the cases whose path contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Run only the K-th of every N cases, to split a corpus between machines
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Write what each case does into its expected output and status
    #[arg(long)]
    bless: bool,
    /// Accept output that differs only in line ends or trailing blanks
    #[arg(long)]
    ignore_trailing_whitespace: bool,
    /// How many cases to run at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Run every case, and leave the cache of passes alone
    #[arg(long)]
    no_cache: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Also write the results to FILE as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Test this compiler instead: it reads a source on standard input and prints code
    #[arg(long, value_name = "CMD")]
    compiler: Option<OutsideCommand>,
    /// Run the code with this interpreter instead: it gets the code's file as its last argument
    #[arg(long, value_name = "CMD")]
    interpreter: Option<OutsideCommand>,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Each failure, and the totals
    Human,
    /// One JSON object on a line for each case, and one for the totals
    Json,
}

#[derive(Clone, Copy)]
struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, &'static str> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((k, count)) if (1..=count).contains(&k) => Ok(Shard { index: k - 1, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/4"),
        }
    }
}

pub(crate) fn run(args: Args) -> Result<u8> {
    if let Some(path) = &args.junit {
        JUnit::check_destination(path, &args.paths)?;
    }
    let cases = select(ifj23_corpus::find(&args.paths), &args);
    let is_empty = cases.is_empty();
    let settings = Settings {
        options: args.compile.options(),
        limits: args.limits.limits(),
        ignores_trailing_whitespace: args.ignore_trailing_whitespace,
        blesses: args.bless,
        compiler: args.compiler.clone(),
        interpreter: args.interpreter.clone(),
    };
    let runner = if args.no_cache { Runner::new(settings) } else { Runner::with_cache(settings) };
    let mut reporter = Reporter::new(&args, cases.len());
    cancel_on_interrupt();
    let work = |compiler: &mut Compiler, case: Result<Case>| match case {
        Ok(case) => runner.run(&case, compiler, &CANCEL),
        Err(error) => Ok(Outcome::unreadable(error)),
    };
    let mut is_interrupted = false;
    let ran = parallel::map_ordered(cases, args.jobs, work, |outcome| {
        let reported = match outcome {
            Ok(outcome) => reporter.add(&outcome),
            Err(Halt::Error(error)) => Err(error),
            Err(Halt::Cancelled) => {
                is_interrupted = true;
                Err(Error::Message("interrupted".to_owned()))
            }
        };
        reported.inspect_err(|_| CANCEL.store(true, Ordering::Relaxed))
    });
    runner.save_cache();
    let status = reporter.summary.exit_status();
    match ran.and_then(|()| reporter.finish(is_empty)) {
        _ if is_interrupted => Ok(INTERRUPTED_STATUS),
        Ok(()) | Err(Error::ClosedPipe) if is_empty => Ok(Error::STATUS),
        // A reader that leaves early does not make the failures go away.
        Ok(()) | Err(Error::ClosedPipe) => Ok(status),
        Err(error) => Err(error),
    }
}

/// What could not be searched passes any filter, as it might hide a match.
fn select(mut cases: Vec<Result<Case>>, Args { filter, shard, .. }: &Args) -> Vec<Result<Case>> {
    let matches = |case: &Case| filter.iter().any(|it| case.name().to_string_lossy().contains(it));
    cases.retain(|case| filter.is_empty() || case.as_ref().map_or(true, matches));
    cases.into_iter().skip(shard.index).step_by(shard.count).collect()
}

/// Outside commands have process groups of their own, which the terminal's Ctrl-C does not reach.
/// The flag makes the workers kill them. A worker that is stuck on a file is not waited for long.
fn cancel_on_interrupt() {
    _ = ctrlc::set_handler(|| {
        CANCEL.store(true, Ordering::Relaxed);
        thread::sleep(Duration::from_secs(2));
        process::exit(INTERRUPTED_STATUS.into());
    });
}

struct Reporter<'a> {
    args: &'a Args,
    progress: Progress,
    summary: Summary,
    junit: JUnit,
}

impl Reporter<'_> {
    fn new(args: &Args, cases: usize) -> Reporter<'_> {
        let progress = Progress::new(cases);
        Reporter { args, progress, summary: Summary::default(), junit: JUnit::default() }
    }

    fn add(&mut self, outcome: &Outcome) -> Result<()> {
        self.progress.advance();
        self.summary.add(outcome);
        if self.args.junit.is_some() {
            self.junit.add(outcome);
        }
        let text = match self.args.format {
            Format::Human => outcome.render(),
            Format::Json => outcome.json_line(),
        };
        if text.is_empty() {
            return Ok(());
        }
        match self.progress.suspend(|| terminal::print(&text)) {
            // The file is still wanted, with every case in it.
            Err(Error::ClosedPipe) if self.args.junit.is_some() => Ok(()),
            printed => printed,
        }
    }

    fn finish(self, is_empty: bool) -> Result<()> {
        let Reporter { args, progress, summary, junit } = self;
        drop(progress);
        if is_empty {
            report::print_error(&no_case(args));
        }
        let written = args.junit.as_deref().map_or(Ok(()), |path| junit.write(path));
        let printed = terminal::print(&match args.format {
            Format::Json => terminal::json_line(&summary),
            Format::Human if args.compiler.is_some() && !is_empty => {
                summary.table_by_expected_status() + &summary.render()
            }
            Format::Human => summary.render(),
        });
        written.and(printed)
    }
}

fn no_case(Args { paths, filter, shard, .. }: &Args) -> Error {
    let paths: Vec<_> = paths.iter().map(|it| format!("`{}`", it.display())).collect();
    let narrowed = match (filter.is_empty(), shard.count) {
        (true, 1) => "",
        (true, _) => " for this shard",
        (false, _) => " that matches the filter",
    };
    Error::Message(format!("found no case in {}{narrowed}", paths.join(", ")))
}
