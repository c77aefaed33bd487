//! `cargo xtask bench`: measures the release binary against each speed and memory target.
//!
//! Contenders take turns, every output is checked, and figures are medians. A wrong output fails the
//! task; a missed target is only reported, since timings depend on the machine.

mod compile;
mod corpus;
mod debugger;
mod edits;
mod layouts;
mod lsp;
mod measure;
mod memory;
mod playground;
mod programs;
mod reduce;
mod report;
mod scaling;
mod session;
mod watch;
mod workloads;

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use tempfile::TempDir;

use self::{programs::Program, report::Report};
use crate::binary::{Binary, write};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Another IFJ23 compiler: source on standard input, code on standard output.
    #[arg(long, value_name = "PATH")]
    peer_compiler: Option<PathBuf>,
    /// One more compiler, whose failures the section `reduce` shrinks too.
    #[arg(long, value_name = "PATH")]
    other_compiler: Vec<PathBuf>,
    /// The reference interpreter.
    #[arg(long, value_name = "PATH")]
    ic23int: Option<PathBuf>,
    /// LuaJIT, which is run with its compiler off.
    #[arg(long, value_name = "PATH")]
    luajit: Option<PathBuf>,
    /// A Lua 5.4 interpreter.
    #[arg(long, value_name = "PATH")]
    lua: Option<PathBuf>,
    /// Workloads to run instead of those in `bench/`, laid out the same way.
    #[arg(long, value_name = "DIR")]
    workloads: Option<PathBuf>,
    /// Programs to use instead of the generated ones of 500 and 5,000 functions.
    #[arg(long, num_args = 2, value_names = ["MEDIUM", "LARGE"])]
    large_programs: Vec<PathBuf>,
    /// Run only these sections.
    #[arg(long, value_name = "SECTION", value_delimiter = ',')]
    only: Vec<Section>,
    #[command(flatten)]
    binary: Binary,
    #[command(flatten)]
    module: crate::playground::Module,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// Cold builds, whole process
    Compile,
    /// Each kind of edit in a watched large program
    Rebuild,
    /// Our code and the peer's, both on ic23int
    Code,
    /// The VM and ic23int, on the same code
    Exec,
    /// `run` and LuaJIT's interpreter, on the same algorithms
    Run,
    /// Builds at ten times the size
    Scaling,
    /// The language server's latency in a large program
    Lsp,
    /// A step back in the debugger, after ten million instructions
    Debugger,
    /// Memory over 10,000 edits
    Memory,
    /// `test` on many small cases, without the cache
    Corpus,
    /// `test` on tiny cases in each layout, where finding them weighs most
    Layouts,
    /// One case edited in a watched corpus
    WatchCorpus,
    /// The browser playground: its size, and its latency in Chromium
    Playground,
    /// The first ten generated cases that a compiler fails
    Reduce,
}

/// What every section works with.
struct Bench {
    args: Args,
    binary: PathBuf,
    scratch: TempDir,
    medium: Program,
    large: Program,
    report: Report,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let (medium, large) = match args.large_programs.as_slice() {
        [medium, large] => (Program::read(medium)?, Program::read(large)?),
        _ => (programs::large(500, 1), programs::large(5000, 1)),
    };
    let (binary, scratch) = (args.binary.locate()?, tempfile::tempdir()?);
    let bench = Bench { args, binary, scratch, medium, large, report: Report::default() };
    let start = Instant::now();
    let mut failures = 0;
    for &section in Section::value_variants() {
        if bench.is_selected(section)
            && let Err(error) = bench.run(section)
        {
            failures += 1;
            println!("  FAILED: {error:#}");
        }
    }
    let Bench { report, scratch, .. } = bench;
    scratch.close()?;
    println!("\n{} in {} s", report.summary(), start.elapsed().as_secs());
    ensure!(failures == 0, "{failures} sections failed");
    Ok(())
}

impl Bench {
    fn is_selected(&self, section: Section) -> bool {
        self.args.only.is_empty() || self.args.only.contains(&section)
    }

    fn run(&self, section: Section) -> Result<()> {
        let value = section.to_possible_value().expect("no section is hidden");
        println!("\n{}: {}", value.get_name(), value.get_help().unwrap_or_default());
        match section {
            Section::Compile => compile::cold_builds(self),
            Section::Rebuild => watch::rebuild(self),
            Section::Code => workloads::generated_code(self),
            Section::Exec => workloads::exec(self),
            Section::Run => workloads::against_lua(self),
            Section::Scaling => scaling::tenfold(self),
            Section::Lsp => lsp::latency(self),
            Section::Debugger => debugger::step_back(self),
            Section::Memory => memory::over_edits(self),
            Section::Corpus => corpus::cold(self),
            Section::Layouts => layouts::tenfold(self),
            Section::WatchCorpus => corpus::watched(self),
            Section::Playground => playground::size_and_latency(self),
            Section::Reduce => reduce::first_failures(self),
        }
    }

    /// Our binary, with a cache folder of its own.
    fn ifj23(&self, arguments: &[&dyn AsRef<OsStr>]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(arguments).env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn file(&self, name: &str, contents: &str) -> Result<PathBuf> {
        let path = self.path(name);
        write(&path, contents)?;
        Ok(path)
    }
}

/// The peer that `flag` names, or a note that it is left out.
fn peer<'a>(path: &'a Option<PathBuf>, flag: &str) -> Option<&'a Path> {
    if path.is_none() {
        println!("  (no {flag} given, so nothing is compared with it)");
    }
    path.as_deref()
}
