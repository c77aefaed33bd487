//! What a search skipped or did not understand, grouped by kind.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
    path::{Path, PathBuf},
};

use annotate_snippets::renderer::{DEFAULT_NOTE_STYLE, DEFAULT_WARNING_STYLE};
use ifj23_workspace::terminal::{count, printable};
use serde::{Serialize, Serializer};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Concern {
    Unread,
    Ignored,
    OtherYear,
    NoLayout,
    Ambiguous,
    UnclearLine,
    NoExpectation,
    NotInScript,
    LenientScript,
}

impl Concern {
    /// A note tells how a suite was read, and needs no action.
    fn is_note(self) -> bool {
        matches!(self, Concern::NotInScript | Concern::LenientScript)
    }

    fn headline(self, number: usize) -> String {
        let (before, noun, after) = match self {
            Concern::Unread => ("did not understand", "file", "that may hold an expectation"),
            Concern::Ignored => ("skipped", "source", "named by an ignore file"),
            Concern::OtherYear => ("skipped", "source", "in another year's language"),
            Concern::NoLayout => ("skipped", "source", "that no layout gives an expectation"),
            Concern::Ambiguous => (
                "in",
                "folder",
                "the numbers in names may be statuses, but were read as a numbering",
            ),
            Concern::UnclearLine => {
                ("skipped", "`execTest` line", "that only a shell could understand")
            }
            Concern::NoExpectation => ("found", "case", "with no expectation"),
            Concern::NotInScript => ("skipped", "file", "that no script lists as a source"),
            Concern::LenientScript => {
                ("as in", "script", "with a lenient `diff`, white space may differ")
            }
        };
        format!("{before} {} {after}", count(number, noun))
    }

    fn help(self) -> Option<&'static str> {
        Some(match self {
            Concern::Unread | Concern::NoLayout => "describe the layout in an `ifj23.toml`",
            Concern::Ignored => "`--no-ignore` includes them",
            Concern::OtherYear => {
                "ifj23 compiles only IFJ23; they are cases under `--compiler CMD`"
            }
            Concern::Ambiguous => "put `status-in-name = true` or `false` in an `ifj23.toml` there",
            Concern::UnclearLine => {
                "a line needs a title, a source, an output, a status and perhaps an input, without variables"
            }
            Concern::NoExpectation => "`--bless` records what they do",
            Concern::NotInScript | Concern::LenientScript => return None,
        })
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Warnings(BTreeMap<Concern, BTreeSet<PathBuf>>);

impl Warnings {
    /// How many paths of one kind are enough for a person.
    pub const FEW: usize = 10;

    pub(crate) fn add(&mut self, concern: Concern, path: &Path) {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        self.0.entry(concern).or_default().insert(path.to_owned());
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(Concern, &Path) -> bool) {
        self.0.retain(|&concern, paths| {
            paths.retain(|it| keep(concern, it));
            !paths.is_empty()
        });
    }

    pub(crate) fn merge(&mut self, other: Warnings) {
        for (concern, paths) in other.0 {
            self.0.entry(concern).or_default().extend(paths);
        }
    }

    pub fn mention_a_file_named_as(&self, path: &Path) -> bool {
        self.0.values().flatten().any(|it| it.file_name() == path.file_name())
    }

    /// Whether there is more than notes.
    pub fn need_action(&self) -> bool {
        self.0.keys().any(|it| !it.is_note())
    }

    /// Names at most `limit` paths of each kind.
    pub fn render(&self, limit: usize) -> String {
        let mut text = String::new();
        for (concern, paths) in &self.0 {
            let (style, level) = if concern.is_note() {
                (DEFAULT_NOTE_STYLE, "note")
            } else {
                (DEFAULT_WARNING_STYLE, "warning")
            };
            _ = writeln!(text, "{style}{level}{style:#}: {}", concern.headline(paths.len()));
            for path in paths.iter().take(limit) {
                _ = writeln!(text, "    {}", printable(&path.to_string_lossy()));
            }
            if paths.len() > limit {
                _ = writeln!(
                    text,
                    "    and {} more; `ifj23 test --list` names them all",
                    paths.len() - limit
                );
            }
            text.extend(concern.help().map(|it| format!("    help: {it}\n")));
        }
        text
    }
}

impl Serialize for Warnings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = |paths: &BTreeSet<PathBuf>| {
            paths.iter().map(|it| it.display().to_string()).collect::<Vec<_>>()
        };
        serializer.collect_map(self.0.iter().map(|(concern, paths)| (concern, names(paths))))
    }
}
