//! Rewrites a case's expectations to what it does. It edits no script, and renames no file.

use std::{
    io,
    path::{Path, PathBuf},
};

use ifj23_workspace::{
    error::{Error, Result},
    files::{self, FileId},
    outputs,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    case::{Case, LayoutKind, Status},
    execute::Abort,
    outcome::{Failure, Outcome, Reason, Verdict},
    side_file, suite,
    trial::{self, Expected, Trial},
};

/// Knows what else each file of a suite is for.
pub(crate) struct Blesser {
    /// Sources and scripts, by whatever name or link they are reached.
    sources: FxHashSet<FileId>,
    /// The sources whose cases read each path, or would.
    readers: FxHashMap<PathBuf, Vec<Reader>>,
}

struct Reader {
    source: PathBuf,
    line: usize,
}

impl Blesser {
    pub(crate) fn new<'a>(cases: impl Iterator<Item = &'a Case>) -> Blesser {
        let (mut sources, mut readers) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        for case in cases {
            let (script, line) = case.position();
            sources.extend([case.source(), script].into_iter().filter_map(FileId::of));
            let status = if let Status::In(place) = &case.status { Some(place) } else { None };
            let places = case.output.iter().chain(status).map(|it| it.path());
            for path in places.chain(case.input.as_deref()) {
                readers
                    .entry(path.to_owned())
                    .or_default()
                    .push(Reader { source: case.source.clone(), line });
            }
        }
        Blesser { sources, readers }
    }

    /// `expected` is `None` if the status file makes no sense.
    pub(crate) fn bless(
        &self,
        mut trial: Trial<'_>,
        expected: Option<Expected<'_>>,
        outcome: &mut Outcome,
    ) -> Result<Verdict, Abort> {
        let (case, contents) = (trial.case, trial.contents);
        if let Some(expected) = expected.as_ref().filter(|it| it.output.is_some()) {
            match trial.judge(expected) {
                Ok(is_output_compared) => {
                    outcome.is_output_compared = is_output_compared;
                    return Ok(Verdict::Passed);
                }
                Err(Abort::Failed(failure)) if failure.actual_status.is_some() => {}
                Err(abort) => return Err(abort),
            }
        }
        let ended = trial.execute(&contents.input(), None)?;
        outcome.has_expectation = true;
        let cannot_record = |reason, what: String| {
            let failure = Failure::new(reason, format!("cannot record {what}"));
            Abort::from(Failure { actual_status: Some(ended.status), ..failure })
        };

        // The status comes first: an output that belongs with another status is of no use.
        let mut has_changed = false;
        if !expected.is_some_and(|it| it.statuses.allow(ended.status)) {
            let Status::In(place) = &case.status else {
                let what = format!("status {}: {}", ended.status, origin_of_status(case));
                return Err(cannot_record(Reason::Status, what));
            };
            let text = with_status(contents.status.as_deref(), ended.status);
            has_changed |= self.write(case, place.path(), text.as_bytes())?;
        }
        // A program that did not compile has no output, so its output file is left alone.
        let Some(output) = &ended.output else { return Ok(verdict(has_changed)) };
        let is_right =
            |saved: &Vec<u8>| trial::compare_output(saved, output, case.leniency()).is_none();
        match &case.output {
            Some(_) if contents.output.as_ref().is_some_and(is_right) => {}
            Some(place) => has_changed |= self.write(case, place.path(), output)?,
            None if output.is_empty() => {}
            None => {
                return Err(cannot_record(
                    Reason::Output,
                    "the output: the layout has no file for it".to_owned(),
                ));
            }
        }
        Ok(verdict(has_changed))
    }

    fn write(&self, case: &Case, path: &Path, bytes: &[u8]) -> Result<bool> {
        let refuse = |why| Err(Error::io("write", path)(io::Error::other(why)));
        outputs::spare_sources(path, [])?;
        if FileId::of(path).is_some_and(|it| self.sources.contains(&it))
            // A link may lead into a folder that was not searched.
            || path.is_symlink() && suite::is_source_of_a_case(path)
        {
            return refuse("it is a source");
        }
        if case.script_line.as_ref().is_some_and(|it| !is_below(path, files::folder_of(&it.script)))
        {
            return refuse("it is outside the folder of the script that names it");
        }
        if case.input.as_deref() == Some(path) {
            return refuse("it is also the input");
        }
        let is_rival = |it: &&Reader| (&*it.source, it.line) != (case.source(), case.position().1);
        if let Some(rival) = self.readers.get(path).into_iter().flatten().find(is_rival) {
            return Err(outputs::clash(case.source(), &rival.source, path));
        }
        files::write_if_changed(path, [bytes])
    }
}

fn verdict(has_changed: bool) -> Verdict {
    if has_changed { Verdict::Blessed } else { Verdict::Passed }
}

fn is_below(file: &Path, folder: &Path) -> bool {
    let real = file.canonicalize().or_else(|_| files::folder_of(file).canonicalize());
    real.is_ok_and(|it| folder.canonicalize().is_ok_and(|folder| it.starts_with(folder)))
}

fn origin_of_status(case: &Case) -> String {
    match (&case.script_line, case.layout, case.fixed_status()) {
        (Some(line), ..) => format!("change line {} of `{}`", line.number, line.script.display()),
        (_, LayoutKind::StatusInName, Some(status)) => {
            format!("the name says {status}, so rename the source")
        }
        (.., Some(status)) => format!("by `ifj23.toml`, its path says {status}"),
        _ => "the layout has no file for it".to_owned(),
    }
}

/// Keeps the lines after the first, where some suites explain the case.
fn with_status(old: Option<&[u8]>, status: u8) -> String {
    let old = old.map(side_file::text).unwrap_or_default();
    let (_, rest) = side_file::split_first_line(old.trim_start());
    format!("{status}{}", if rest.is_empty() { "\n" } else { rest })
}
