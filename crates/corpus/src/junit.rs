//! Outcomes as JUnit XML, which CI services display.

use std::{
    fmt::Write,
    fs, io,
    path::{Path, PathBuf},
    time::Duration,
};

use ifj23_workspace::{
    error::{Error, Result},
    files, outputs, terminal,
};

use crate::{
    case::Case,
    outcome::{Outcome, Reason},
};

#[derive(Default)]
pub struct JUnit {
    cases: String,
    tests: usize,
    failures: usize,
    errors: usize,
    time: Duration,
}

impl JUnit {
    /// With its file name forgotten, `--junit` takes the first case for one.
    pub fn check_destination(path: &Path, named: &[PathBuf]) -> Result<()> {
        outputs::spare_sources(path, named.iter().map(PathBuf::as_path))?;
        let real = fs::canonicalize(path).unwrap_or_default();
        match Case::owning(path).chain(Case::owning(&real)).next() {
            Some(_) => Err(Error::io("write", path)(io::Error::other("it belongs to a case"))),
            None => Ok(()),
        }
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.tests += 1;
        self.time += outcome.elapsed;
        let name = escape(&outcome.name.to_string_lossy());
        let folder = outcome.name.parent().filter(|it| !it.as_os_str().is_empty());
        let folder = escape(&folder.unwrap_or(Path::new(".")).to_string_lossy());
        let time = outcome.elapsed.as_secs_f64();
        _ = write!(
            self.cases,
            r#"    <testcase name="{name}" classname="{folder}" time="{time:.6}""#
        );
        let Some(failure) = outcome.failure() else { return self.cases.push_str("/>\n") };
        let (tag, counter) = match failure.reason {
            Reason::Error => ("error", &mut self.errors),
            _ => ("failure", &mut self.failures),
        };
        *counter += 1;
        let (kind, message) = (failure.reason.id(), escape(&failure.message));
        let details: Vec<_> = terminal::plain(&failure.details).lines().map(escape).collect();
        let details = details.join("\n");
        _ = writeln!(
            self.cases,
            ">\n      <{tag} type=\"{kind}\" message=\"{message}\">{details}</{tag}>\n    </testcase>"
        );
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let JUnit { cases, tests, failures, errors, time } = self;
        let time = time.as_secs_f64();
        let counts = format!(
            r#"name="ifj23" tests="{tests}" failures="{failures}" errors="{errors}" time="{time:.6}""#
        );
        let declaration = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
        let head = format!("{declaration}\n<testsuites {counts}>\n  <testsuite {counts}>\n");
        let pieces = [&head, cases, "  </testsuite>\n</testsuites>\n"];
        files::write_if_changed(path, pieces.map(str::as_bytes)).map(drop)
    }
}

/// One line of text, for an attribute or an element. XML has no spelling for control characters.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(terminal::printable_char(character)),
        }
    }
    escaped
}
