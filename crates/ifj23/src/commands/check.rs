//! `ifj23 check`: diagnostics, and their certain fixes.

use std::path::PathBuf;

use ifj23_workspace::{
    batch::{self, Verdict},
    error::{Error, Result},
    fixing, report, source,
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
    /// Apply the fixes that are certain; - is fixed to standard output
    #[arg(long)]
    fix: bool,
    /// Print those fixes as a diff, and change nothing
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let sources = batch::find_sources(&args.paths, args.search.ignore_files())?;
    let (options, format) = (args.language.options(), args.format.into());
    let prints_text = args.diff || args.fix && args.paths.iter().any(|it| source::is_dash(it));
    if prints_text && format == report::Format::Json {
        let flag = if args.diff { "--diff" } else { "--fix -" };
        let message = format!("`{flag}` and `--format json` both need standard output");
        return Err(Error::Message(message));
    }
    batch::run_with_code(sources, options, format, |found, unit| match args {
        Args { diff: true, .. } => fixing::diff(unit, options, format),
        Args { fix: true, .. } => fixing::fix(unit, &found.path, options, format),
        _ => Verdict::new(unit, format).into(),
    })
}
