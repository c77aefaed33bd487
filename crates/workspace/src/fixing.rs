//! `check --fix` and `check --diff`: applies the certain fixes of a source, and says what they did.

use std::{
    io::{self, IsTerminal},
    path::Path,
    time::Duration,
};

use ifj23_semantics::{
    Database, Options,
    diagnostics::{Diagnostics, Fixed},
};
use similar::TextDiff;

use crate::{
    batch::{Outcome, Verdict},
    compiler::Unit,
    encoding::Encoding,
    files,
    report::Format,
    source,
    terminal::{count, printable_char, shorten},
};

/// After this, the rest of a diff is still right, but may be longer than it could be.
const DIFF_TIME: Duration = Duration::from_secs(2);

/// Rewrites the source at `path`, or for `-` prints it. The verdict is on the new text.
pub fn fix(unit: Unit<'_>, path: &Path, options: Options, format: Format) -> Outcome {
    with_fixed(unit, options, |new, fixed| {
        let mut outcome = Outcome::from(Verdict::new(new, format));
        let bytes = unit.encoding.encode(new.text());
        if source::is_dash(path) {
            outcome.output = bytes;
        } else if new.text() != unit.text()
            && let Err(error) = files::write_if_changed(path, [&*bytes])
        {
            return Verdict::failure(&error, format).into();
        }
        outcome.notes = changes(unit, &fixed) + &summary(new, &fixed, "applied", "left");
        outcome
    })
}

/// Prints what [`fix`] would change. The status stays that of the source as it is.
pub fn diff(unit: Unit<'_>, options: Options, format: Format) -> Outcome {
    with_fixed(unit, options, |new, fixed| {
        let verdict = Verdict::new(unit, format);
        let notes = summary(new, &fixed, "would be applied", "would be left");
        if fixed.changes.is_empty() {
            return Outcome { notes, ..verdict.into() };
        }
        let verdict = Verdict { text: String::new(), ..verdict };
        Outcome { verdict, notes, output: unified_diff(unit, new.text()) }
    })
}

/// For a terminal it is safe to show. Otherwise it has the source's bytes, for `patch`.
fn unified_diff(old: Unit<'_>, new: &str) -> Vec<u8> {
    let is_shown = io::stdout().is_terminal();
    // No tool reads a diff in UTF-16.
    let encoding =
        if is_shown || old.encoding.is_utf16() { Encoding::default() } else { old.encoding };
    let [before, after] = [old.text(), new].map(|text| [encoding.mark(), text].concat());
    let diff = TextDiff::configure().timeout(DIFF_TIME).diff_lines(&*before, &*after);
    let mut hunks = diff.unified_diff().to_string();
    if is_shown {
        let shown = |it| if matches!(it, '\n' | '\t') { it } else { printable_char(it) };
        hunks = hunks.replace("\r\n", "\n").chars().map(shown).collect();
    }
    let name = old.report().name();
    [format!("--- {name}\n+++ {name}\n").into_bytes(), encoding.encode_part(&hunks)].concat()
}

fn with_fixed<T>(unit: Unit<'_>, options: Options, work: impl FnOnce(Unit<'_>, Fixed) -> T) -> T {
    if unit.diagnostics().certain_fixes().is_empty() {
        return work(unit, Fixed::default());
    }
    // A second database, since the changes are placed in the old text.
    let mut db = Database::default();
    let file = db.open(unit.text().to_owned(), options);
    let fixed = db.fix(file);
    work(Unit { db: &db, file, ..unit }, fixed)
}

fn changes(old: Unit<'_>, fixed: &Fixed) -> String {
    let report = old.report();
    let line =
        |(at, title): &(_, String)| format!("{}: fixed: {}\n", report.place(*at), shorten(title));
    fixed.changes.iter().map(line).collect()
}

/// Such as `a.swift: 3 fixes applied; 1 error and 0 warnings left`.
fn summary(new: Unit<'_>, fixed: &Fixed, applied: &str, left: &str) -> String {
    let Diagnostics { errors, warnings, .. } = new.diagnostics();
    let fixes = match fixed.changes.len() {
        0 if errors + warnings == 0 => return String::new(),
        1 => "1 fix".to_owned(),
        fixes => format!("{fixes} fixes"),
    };
    let (errors, warnings) = (count(errors, "error"), count(warnings, "warning"));
    let more = if fixed.is_unfinished { "; run it again for more fixes" } else { "" };
    let name = new.report().name();
    format!("{name}: {fixes} {applied}; {errors} and {warnings} {left}{more}\n")
}
