//! What `check` and `build` share: go through many sources, say what is wrong, and add it up.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use ifj23_codegen::Program;
use ifj23_ide::ifjcode;
use ifj23_semantics::{Options, diagnostics::Diagnostics};

use crate::{
    code_file::Contents,
    compiler::{Compiler, Unit},
    console,
    error::{Error, Result},
    files::{self, Found, IgnoreFiles},
    parallel,
    progress::Progress,
    report::{self, Format, Report},
    source::{self, Source},
    terminal::{self, count},
};

/// How one source fared.
#[derive(Default)]
pub struct Verdict {
    pub tally: Tally,
    /// Its diagnostics, rendered.
    pub text: String,
}

/// A verdict, with what else a command prints for that source.
#[derive(Default)]
pub struct Outcome {
    pub verdict: Verdict,
    /// For standard error, after the diagnostics.
    pub notes: String,
    /// For standard output, such as the changed source in its encoding.
    pub output: Vec<u8>,
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Outcome {
        Outcome { verdict, ..Outcome::default() }
    }
}

impl Outcome {
    pub fn is_silent(&self) -> bool {
        self.verdict.text.is_empty() && self.notes.is_empty() && self.output.is_empty()
    }

    pub fn print(&self, format: Format) -> Result<()> {
        match format {
            Format::Json => terminal::print(&self.verdict.text)?,
            Format::Human | Format::Short => terminal::eprint(&self.verdict.text),
        }
        let mut stdout = console::output(io::stdout().lock());
        stdout.write_all(&self.output).and_then(|()| stdout.flush()).map_err(Error::stdout)?;
        terminal::eprint(&self.notes);
        Ok(())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
    /// Of the first source that failed.
    pub status: u8,
}

impl Verdict {
    pub fn new(unit: Unit<'_>, format: Format) -> Verdict {
        Verdict::with(&unit.report(), unit.diagnostics(), format)
    }

    pub fn of_code(path: &Path, text: &str, format: Format) -> Verdict {
        Verdict::with(&Report::new(path, text), ifjcode::diagnostics(text), format)
    }

    fn with(report: &Report<'_>, diagnostics: Diagnostics, format: Format) -> Verdict {
        let Diagnostics { errors, warnings, status, .. } = diagnostics;
        let text = report.render(&diagnostics, format);
        Verdict { tally: Tally { errors, warnings, status }, text }
    }

    /// Checks `unit`, and if it has no errors, gives its code to `write`.
    pub fn of_build(
        unit: Unit<'_>,
        format: Format,
        write: impl FnOnce(&Program) -> Result<()>,
    ) -> Verdict {
        let mut verdict = Verdict::with(&unit.report(), unit.brief_diagnostics(), format);
        if verdict.tally.errors == 0
            && let Err(error) = write(&unit.compile())
        {
            verdict.add_failure(&error, format);
        }
        verdict
    }

    pub fn failure(error: &Error, format: Format) -> Verdict {
        let mut verdict = Verdict::default();
        verdict.add_failure(error, format);
        verdict
    }

    fn add_failure(&mut self, error: &Error, format: Format) {
        self.tally.add(Tally { errors: 1, warnings: 0, status: Error::STATUS });
        self.text += &report::render_error(error, format);
    }
}

impl Tally {
    pub fn add(&mut self, other: Tally) {
        self.errors += other.errors;
        self.warnings += other.warnings;
        if self.status == 0 {
            self.status = other.status;
        }
    }

    /// Such as `3 files: 1 error, 0 warnings`.
    pub fn summary(self, files: usize) -> String {
        let (errors, warnings) = (count(self.errors, "error"), count(self.warnings, "warning"));
        format!("{}: {errors}, {warnings}", count(files, "file"))
    }
}

/// Finding nothing is an error, since it is more often a wrong path than an empty project.
pub fn find_sources(paths: &[PathBuf], ignore_files: IgnoreFiles) -> Result<Vec<Result<Found>>> {
    let sources = files::discover(paths, ignore_files);
    if sources.is_empty() {
        let paths: Vec<_> = paths.iter().map(|it| format!("`{}`", it.display())).collect();
        return Err(Error::Message(format!(
            "no .swift, .ifj or .ifj23 file in {}",
            paths.join(", ")
        )));
    }
    Ok(sources)
}

/// Prints the verdict of `judge` on each source, and returns the exit status.
pub fn run(
    sources: Vec<Result<Found>>,
    options: Options,
    format: Format,
    judge: impl Fn(&Found, Unit<'_>) -> Verdict + Sync,
) -> Result<u8> {
    judge_all(sources, format, |compiler, found| {
        let source = Source::read(&found.path)?;
        compiler.with(source::name(&found.path), source, options, |unit| judge(&found, unit).into())
    })
}

/// [`run`] for files that may also be IFJcode, which is checked and not given to `judge`.
pub fn run_with_code(
    files: Vec<Result<Found>>,
    options: Options,
    format: Format,
    judge: impl Fn(&Found, Unit<'_>) -> Outcome + Sync,
) -> Result<u8> {
    judge_all(files, format, |compiler, found| {
        let name = source::name(&found.path);
        match Contents::read(&found.path)? {
            Contents::Source(source) => {
                compiler.with(name, source, options, |unit| judge(&found, unit))
            }
            Contents::Code(text) => Ok(Verdict::of_code(name, &text, format).into()),
        }
    })
}

fn judge_all(
    sources: Vec<Result<Found>>,
    format: Format,
    judge: impl Fn(&mut Compiler, Found) -> Result<Outcome> + Sync,
) -> Result<u8> {
    let work = |compiler: &mut Compiler, found: Result<Found>| {
        let outcome = found.and_then(|found| judge(compiler, found));
        outcome.unwrap_or_else(|error| Verdict::failure(&error, format).into())
    };

    let files = sources.len();
    let (mut total, mut progress) = (Tally::default(), Progress::new(files));
    let printed = parallel::map_ordered(sources, None, work, |outcome| {
        total.add(outcome.verdict.tally);
        progress.advance();
        if outcome.is_silent() { Ok(()) } else { progress.suspend(|| outcome.print(format)) }
    });
    drop(progress);
    if format == Format::Human && files > 1 {
        terminal::eprint(&(total.summary(files) + "\n"));
    }
    match printed {
        // A reader that leaves early does not make the errors go away.
        Ok(()) | Err(Error::ClosedPipe) => Ok(total.status),
        Err(error) => Err(error),
    }
}
