//! `ifj23 watch`: rebuilds on each save, from one live database.

use std::path::PathBuf;

use ifj23_corpus::Runner;
use ifj23_watch::Action;
use ifj23_workspace::error::Result;

use super::cases::CaseArgs;
use crate::flags::{Format, SearchArgs};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("testing").multiple(true).requires("test").args(["compiler", "interpreter", "dialect", "ignore_trailing_whitespace"])))]
pub(crate) struct Args {
    /// Sources, or folders of sources
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Mirror the sources in this folder as NAME.code
    #[arg(long, value_name = "FOLDER", conflicts_with = "compiler")]
    out_dir: Option<PathBuf>,
    /// Run each program that changed, with NAME.in as its input
    #[arg(long, conflicts_with_all = ["test", "time_limit", "output_limit"])]
    run: bool,
    /// Test each case that changed, as `ifj23 test` does
    #[arg(long)]
    test: bool,
    /// Look for changes regularly, for file systems that send no events
    #[arg(long)]
    poll: bool,
    /// How to print each build; json is one line on standard output
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    #[command(flatten)]
    case: CaseArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let Args { paths, out_dir, poll, case, .. } = args;
    let ignore_files = args.search.ignore_files();
    let action = match (args.run, args.test) {
        (true, _) => Action::Run { memory_limit: case.options().limits().memory },
        (_, true) => Action::Test {
            runner: Box::new(Runner::new(case.commands())),
            search: case.search(ignore_files),
        },
        _ => Action::Build,
    };
    let (format, options) = (args.format.into(), case.options().compile_options());
    let config =
        ifj23_watch::Config { paths, ignore_files, out_dir, poll, format, options, action };
    ifj23_watch::watch(config).map(|()| 0)
}
