//! What is currently wrong with the watched sources, and the report after each build.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    time::Duration,
};

use ifj23_semantics::{Database, ExecutedQuery};
use ifj23_workspace::{
    batch::{Tally, Verdict},
    error::Result,
    report::{self, Format},
    terminal::{self, count, shorten},
};
use serde::{Serialize, Serializer};

use crate::{
    config::Config,
    scoreboard::{Failures, News, Scoreboard, Tests},
    tree::Remarks,
};

/// So that a report takes the same time for any number of sources.
const MAX_FILES: usize = 50;
const MAX_NAMES: usize = 5;
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// How one source fared.
pub(crate) struct Mark {
    /// It has errors, or as a test it failed.
    pub(crate) is_bad: bool,
    pub(crate) verdict: Verdict,
    pub(crate) failures: Failures,
}

/// It holds only the sources with something to say.
#[derive(Default)]
pub(crate) struct Board {
    bad: BTreeMap<PathBuf, String>,
    warned: BTreeMap<PathBuf, String>,
    tallies: BTreeMap<PathBuf, Tally>,
    total: Tally,
    pub(crate) scores: Scoreboard,
    /// As last printed.
    notices: String,
}

pub(crate) struct Round<'a> {
    pub(crate) elapsed: Duration,
    pub(crate) files: usize,
    pub(crate) built: &'a BTreeSet<PathBuf>,
    pub(crate) remarks: &'a Remarks,
    /// Under `--test`: how many cases ran, and how many there are.
    pub(crate) cases: Option<(usize, usize)>,
}

/// The JSON line. Its field names are a promise to other programs.
#[derive(Serialize)]
struct Summary {
    files: usize,
    errors: usize,
    elapsed_ms: f64,
    #[serde(serialize_with = "as_map")]
    queries: [(&'static str, usize); 5],
    warnings: usize,
    built: usize,
    recomputed: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tests: Option<Tests>,
    #[serde(flatten)]
    news: Option<News>,
    diagnostics: Vec<serde_json::Value>,
    omitted_files: usize,
}

fn as_map<S: Serializer>(pairs: &[(&str, usize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}

impl Board {
    pub(crate) fn insert(&mut self, path: &Path, Mark { is_bad, verdict, failures }: Mark) {
        self.scores.insert(path, failures);
        let Verdict { tally, text } = verdict;
        if tally.errors + tally.warnings > 0 {
            self.total.add(tally);
            self.tallies.insert(path.to_owned(), tally);
        }
        if !text.is_empty() {
            if is_bad { &mut self.bad } else { &mut self.warned }.insert(path.to_owned(), text);
        }
    }

    pub(crate) fn remove(&mut self, path: &Path) {
        let tally = self.tallies.remove(path).unwrap_or_default();
        self.total.errors -= tally.errors;
        self.total.warnings -= tally.warnings;
        self.scores.remove(path);
        self.bad.remove(path);
        self.warned.remove(path);
    }

    pub(crate) fn status(&self, path: &Path) -> u8 {
        self.tallies.get(path).map_or(0, |it| it.status)
    }

    pub(crate) fn show(&mut self, db: &Database, round: &Round<'_>, config: &Config) -> Result<()> {
        let format = config.format;
        let clears = format == Format::Human && io::stderr().is_terminal();
        // Unless the screen is cleared, they are still there to read.
        let is_repeated =
            std::mem::replace(&mut self.notices, round.remarks.notices.clone()) == self.notices;
        let notices = if is_repeated && !clears { "" } else { &round.remarks.notices };
        let news = round.cases.map(|_| self.scores.take_news(round.built));

        let shown = self.select(round.built);
        let summary = self.summarise(&db.take_executed(), db, round, shown.len());
        let mut summary = Summary { news, ..summary };
        let problems = round.remarks.problems.iter().map(|it| report::render_error(it, format));
        let mut text: String = problems.collect();
        if format == Format::Json {
            terminal::eprint(notices);
            text.extend(shown.into_values());
            summary.diagnostics = text.lines().flat_map(serde_json::from_str).collect();
            return terminal::print(&terminal::json_line(&summary));
        }
        if config.has_outside_compiler() {
            text += &(self.scores.render_groups() + &summary.render_state() + "\n");
        } else {
            text.extend(shown.into_values());
            text += &summary.render();
        }
        terminal::try_eprint(&format!("{}{notices}{text}", if clears { CLEAR_SCREEN } else { "" }))
    }

    /// What was just built has the first claim to be shown, and then errors.
    fn select<'a>(&'a self, built: &'a BTreeSet<PathBuf>) -> BTreeMap<&'a Path, &'a str> {
        let among_built =
            |map: &'a BTreeMap<_, _>| built.iter().filter_map(|it| map.get_key_value(it));
        let candidates = among_built(&self.bad).chain(among_built(&self.warned).take(1));
        let mut shown = BTreeMap::new();
        for (path, text) in candidates.chain(&self.bad).chain(&self.warned) {
            if shown.len() == MAX_FILES {
                break;
            }
            shown.insert(path.as_path(), text.as_str());
        }
        shown
    }

    fn summarise(
        &self,
        executed: &[ExecutedQuery],
        db: &Database,
        round: &Round<'_>,
        shown: usize,
    ) -> Summary {
        let failed = self.scores.failed();
        let runs_of = |stage| executed.iter().filter(|it| it.name == stage).count();
        Summary {
            files: round.files,
            errors: self.total.errors + round.remarks.problems.len(),
            elapsed_ms: round.elapsed.as_micros() as f64 / 1000.0,
            queries: ExecutedQuery::STAGES.map(|stage| (stage, runs_of(stage))),
            warnings: self.total.warnings,
            built: round.built.len(),
            recomputed: few_names(executed, db),
            tests: round.cases.map(|(ran, all)| Tests { ran, passed: all - failed, failed }),
            news: None,
            diagnostics: Vec::new(),
            omitted_files: self.bad.len() + self.warned.len() - shown,
        }
    }
}

/// The functions that were recomputed, unless they are too many to be of interest.
fn few_names(executed: &[ExecutedQuery], db: &Database) -> Vec<String> {
    let mut items = Vec::new();
    for item in executed.iter().filter(|it| it.is_stage()).filter_map(|it| it.item) {
        if !items.contains(&item) {
            items.push(item);
        }
        if items.len() > MAX_NAMES {
            return Vec::new();
        }
    }
    let names = items.into_iter().map(|item| item.signature(db).map(|it| shorten(&it.name)));
    names.map(|it| it.unwrap_or_else(|| "the main body".to_owned())).collect()
}

impl Summary {
    fn render(&self) -> String {
        let omitted = match self.omitted_files {
            0 => String::new(),
            files => format!("note: {} not shown\n", count(files, "more file")),
        };
        let queries = self.queries.map(|(stage, runs)| format!("{stage} {runs}")).join(", ");
        let names = match self.recomputed.is_empty() {
            true => String::new(),
            false => format!(" ({})", self.recomputed.join(", ")),
        };
        format!("{omitted}{}; recomputed {queries}{names}\n", self.render_state())
    }

    fn render_state(&self) -> String {
        let news = self.news.as_ref().map(News::render).unwrap_or_default();
        let state = match &self.tests {
            Some(Tests { ran, passed, failed }) => {
                format!("{passed} passed, {failed} failed; ran {ran}")
            }
            None => Tally { errors: self.errors, warnings: self.warnings, status: 0 }
                .summary(self.files),
        };
        format!("{news}{state} in {:.1} ms", self.elapsed_ms)
    }
}
