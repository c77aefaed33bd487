//! `ifj23 fmt`: formats sources in place, or says which ones it would change.

use std::path::{Path, PathBuf};

use ifj23_semantics::diagnostics::Code;
use ifj23_workspace::{
    batch::{self, Outcome, Tally, Verdict},
    compiler::{Compiler, Unit},
    error::{Error, Result},
    files::{self, Found},
    parallel,
    progress::Progress,
    report::Format,
    source::{self, Source},
};
use text_size::TextSize;

use crate::flags::{LanguageArgs, SearchArgs};

/// The status of `--check` for a source that is not formatted.
const UNFORMATTED: u8 = 1;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Sources, folders of sources, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the sources that are not formatted, and exit with 1 if there is any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let work = |compiler: &mut Compiler, found: Result<Found>| {
        let outcome = found.and_then(|Found { path, .. }| {
            let (source, options) = (Source::read(&path)?, args.language.options());
            compiler
                .with(source::name(&path), source, options, |it| format(it, &path, args.check))?
        });
        outcome.unwrap_or_else(|error| Verdict::failure(&error, Format::Human).into())
    };

    let sources = batch::find_sources(&args.paths, args.search.ignore_files())?;
    let (mut total, mut progress) = (Tally::default(), Progress::new(sources.len()));
    let printed = parallel::map_ordered(sources, None, work, |outcome| {
        total.add(outcome.verdict.tally);
        progress.advance();
        if outcome.is_silent() {
            return Ok(());
        }
        progress.suspend(|| outcome.print(Format::Human))
    });
    match printed {
        Ok(()) | Err(Error::ClosedPipe) => Ok(total.status),
        Err(error) => Err(error),
    }
}

fn format(unit: Unit<'_>, path: &Path, check: bool) -> Result<Outcome> {
    let text = unit.text();
    let Ok(formatted) = ifj23_ide::format(text, unit.file.extensions(unit.db)) else {
        return Ok(Verdict::new(unit, Format::Human).into());
    };
    let mut outcome = Outcome::default();
    outcome.verdict.text.extend(encoding_warning(unit));
    if source::is_dash(path) && !check {
        outcome.output = unit.encoding.encode(&formatted);
    } else if formatted != text && check {
        let place = unit.report().place(first_difference(text, &formatted));
        outcome.output = format!("{place}: not formatted\n").into_bytes();
        outcome.verdict.tally.status = UNFORMATTED;
    } else if formatted != text {
        files::write_if_changed(path, [&*unit.encoding.encode(&formatted)])?;
    }
    Ok(outcome)
}

/// Of the diagnostics of a source that parses, only this one concerns formatting.
fn encoding_warning(unit: Unit<'_>) -> Option<String> {
    let diagnostics = unit.encoding.is_legacy().then(|| unit.diagnostics())?;
    let warning = diagnostics.list.iter().find(|it| it.code == Code::LegacyEncoding)?;
    Some(unit.report().one(warning, Format::Human))
}

fn first_difference(old: &str, new: &str) -> TextSize {
    let common = old.chars().zip(new.chars()).take_while(|(old, new)| old == new);
    common.map(|(it, _)| TextSize::of(it)).sum()
}
