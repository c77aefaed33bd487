//! `ifj23 watch`: rebuilds on each save, from one live database.

use std::path::PathBuf;

use ifj23_corpus::{Runner, Settings};
use ifj23_watch::Action;
use ifj23_workspace::error::Result;

use crate::flags::{CompileArgs, Format, LimitArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Sources, or folders of sources
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Mirror the sources in this folder as NAME.code
    #[arg(long, value_name = "FOLDER")]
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
    limits: LimitArgs,
    #[command(flatten)]
    compile: CompileArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let Args { paths, out_dir, poll, .. } = args;
    let (format, limits) = (args.format.into(), args.limits.limits());
    let options = args.compile.options();
    let action = match (args.run, args.test) {
        (true, _) => Action::Run { memory_limit: limits.memory },
        (_, true) => {
            Action::Test(Box::new(Runner::new(Settings { options, limits, ..Settings::default() })))
        }
        _ => Action::Build,
    };
    ifj23_watch::watch(ifj23_watch::Config { paths, out_dir, poll, format, options, action })
        .map(|()| 0)
}
