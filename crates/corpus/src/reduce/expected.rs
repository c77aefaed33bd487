//! What a right compiler does with a program.

use std::fmt;

use ifj23_semantics::{
    Db, File,
    diagnostics::{Code, Severity},
};
use ifj23_syntax::SyntaxKind;
use ifj23_workspace::terminal::shorten;

/// It displays as one line.
#[derive(Debug, Clone)]
pub struct Expected {
    pub status: u8,
    /// `None` if the program must not compile.
    pub output: Option<Vec<u8>>,
    pub(super) mistakes: Option<Mistakes>,
}

impl Expected {
    pub(super) fn rejection(mistakes: Mistakes) -> Expected {
        Expected { status: mistakes.codes[0].status(), output: None, mistakes: Some(mistakes) }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "status {}", self.status)?;
        match (&self.mistakes, self.output.as_deref().unwrap_or_default()) {
            (Some(it), _) => write!(f, ", for {}: {}", it.codes[0], shorten(&it.message)),
            (None, []) => f.write_str(", and no output"),
            (None, output) => {
                write!(f, ", and the output \"{}\"", shorten(&output.escape_ascii().to_string()))
            }
        }
    }
}

/// What is wrong with an invalid program.
#[derive(Debug, Clone)]
pub(super) struct Mistakes {
    /// Never empty. The first gives the status.
    pub(super) codes: Vec<Code>,
    /// Of the first.
    message: String,
    /// A syntax error hides the mistakes near it from us, but not from a one-pass compiler.
    raw_problems: usize,
    unmatched_braces: usize,
}

impl Mistakes {
    /// `None` for a valid program.
    pub(super) fn of(db: &dyn Db, file: File) -> Option<Mistakes> {
        let diagnostics = file.diagnostics(db);
        let mut errors = diagnostics.list;
        errors.retain(|it| it.code.severity() == Severity::Error);
        errors.sort_by_key(|it| it.code.status() != diagnostics.status);
        let message = errors.first()?.message.clone();
        let count = |kind| {
            file.items(db).flat_map(|it| it.tokens(db).iter()).filter(|it| it.kind == kind).count()
        };
        Some(Mistakes {
            codes: errors.iter().map(|it| it.code).collect(),
            message,
            raw_problems: file.items(db).map(|it| it.raw_problem_count(db)).sum(),
            unmatched_braces: count(SyntaxKind::L_BRACE).abs_diff(count(SyntaxKind::R_BRACE)),
        })
    }

    /// Whether the deciding mistake is still that of `old`, and no other is new.
    pub(super) fn are_among(&self, old: &Mistakes) -> bool {
        self.codes[0] == old.codes[0]
            && self.codes.len() <= old.codes.len()
            && self.codes.iter().all(|it| old.codes.contains(it))
            && self.raw_problems <= old.raw_problems
            && self.unmatched_braces <= old.unmatched_braces
    }
}
