//! `ifj23 check`: diagnostics only.

use std::path::PathBuf;

use ifj23_workspace::{
    batch::{self, Verdict},
    error::Result,
};

use crate::flags::{Format, LanguageArgs, SearchArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Sources, folders of sources, IFJcode files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print diagnostics; json goes to standard output
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let sources = batch::find_sources(&args.paths, args.search.ignore_files())?;
    let format = args.format.into();
    batch::run_with_code(sources, args.language.options(), format, |_, unit| {
        Verdict::new(unit, format)
    })
}
