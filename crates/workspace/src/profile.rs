//! The tables that `--profile` prints: where a run's instructions went.

use std::{cmp::Reverse, collections::BTreeMap};

use ifj23_codegen::SourceMap;
use ifj23_vm::Profile;

use crate::{
    report::{Report, crash},
    terminal::{count, shorten},
};

const MAX_ROWS: usize = 20;
const MAX_QUOTE: usize = 60;

/// By function and by line of the source.
pub fn by_source(profile: &Profile, map: &SourceMap<'_>, report: &Report<'_>) -> String {
    let (mut functions, mut lines) = (BTreeMap::new(), BTreeMap::new());
    let mut unplaced = 0;
    for counted in &profile.lines {
        let Some(location) = map.locate(counted.line) else {
            unplaced += counted.executed;
            continue;
        };
        let line = report.lines().line(location.range.start());
        *lines.entry(line).or_insert(0) += counted.executed;
        let name = || match map.definition(location.item) {
            // Overloads share a name.
            Some(header) => {
                let line = report.lines().line(header.range.start());
                format!("{} at line {line}", crash::function(&location))
            }
            None => crash::function(&location),
        };
        functions.entry(location.item).or_insert_with(|| (0, name())).0 += counted.executed;
    }
    let helpers = (unplaced > 0).then(|| (unplaced, "set-up and run-time helpers".to_owned()));
    let functions = functions.into_values().chain(helpers).collect();
    let quote = |line: usize| {
        let text: String = report.line(line).trim_start().chars().take(MAX_QUOTE).collect();
        format!("{line}: {}", shorten(&text))
    };
    let lines = lines.into_iter().map(|(line, executed)| (executed, line)).collect();
    heading(profile)
        + &table(profile, "function", functions, |it| it)
        + &table(profile, "line", lines, quote)
}

/// By label of the code.
pub fn by_label(profile: &Profile) -> String {
    let rows = profile.labels.iter().map(|it| (it.executed, it)).collect();
    let labels = table(profile, "label", rows, |label| {
        let name = label.name.as_deref().map_or_else(|| "(start)".to_owned(), shorten);
        format!("{name} at line {}, entered {}", label.line, count(label.entered as usize, "time"))
    });
    heading(profile) + &labels
}

fn heading(profile: &Profile) -> String {
    format!("\n{} executed\n", count(profile.total as usize, "instruction"))
}

fn table<T>(
    profile: &Profile,
    title: &str,
    mut rows: Vec<(u64, T)>,
    describe: impl Fn(T) -> String,
) -> String {
    rows.sort_by_key(|&(executed, _)| Reverse(executed));
    let rest = rows.split_off(rows.len().min(MAX_ROWS));
    let others = (!rest.is_empty())
        .then(|| (rest.iter().map(|it| it.0).sum(), count(rest.len(), &format!("other {title}"))));
    let mut out = format!("\n{:>12}  {:>6}  {title}\n", "instructions", "share");
    for (executed, text) in rows.into_iter().map(|it| (it.0, describe(it.1))).chain(others) {
        let share = 100.0 * executed as f64 / profile.total as f64;
        out += &format!("{executed:>12}  {share:>5.1}%  {text}\n");
    }
    out
}
