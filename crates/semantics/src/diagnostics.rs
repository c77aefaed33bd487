//! All errors and warnings of a file, worded, placed and in reading order.

mod advice;
mod code;
mod echoes;
mod findings;
mod fix;
mod fixes;
mod fixpoint;
mod lookalikes;
mod render;
mod suggest;
mod wording;

use text_size::TextRange;

pub use self::{
    code::{Code, Explanation, Severity},
    fix::Fix,
    fixpoint::Fixed,
};
use crate::{Db, File, MAX_SOURCE_LEN, query_span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// In the file.
    pub range: TextRange,
    pub message: String,
    /// The other places involved.
    pub related: Vec<(TextRange, String)>,
    pub help: Vec<String>,
    /// Alternatives, the likeliest first.
    pub fixes: Vec<Fix>,
    /// The other places of a habit. The first of them are in `related` too.
    pub repeats: Vec<Repeat>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Repeat {
    pub range: TextRange,
    pub fix: Option<Fix>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    /// In reading order. It has the first errors and the first warnings, up to their limits.
    pub list: Vec<Diagnostic>,
    /// How many were found, listed or not.
    pub errors: usize,
    pub warnings: usize,
    /// The compiler's exit status.
    pub status: u8,
}

impl Diagnostics {
    pub const LIMIT: usize = 500;
    /// Lower, since a program with warnings is still built and edited at speed.
    pub const WARNING_LIMIT: usize = 100;
}

/// All that is wrong with a file, in words and with ranges in that file.
///
/// Any edit moves ranges, so this runs once for each. It only sorts what the items found, and words
/// the first few. Advice that needs every name in the file is added here, where no item depends on it.
// `no_eq`: no query reads it.
#[salsa::tracked(no_eq)]
fn diagnostics(db: &dyn Db, file: File) -> Diagnostics {
    let _span = query_span!("diagnostics");
    if file.is_too_long(db) {
        let message = format!("the source is longer than {} MiB", MAX_SOURCE_LEN >> 20);
        let error = Diagnostic::new(Code::SourceTooLong, TextRange::default(), message);
        let status = error.code.status();
        return Diagnostics { status, list: vec![error], errors: 1, warnings: 0 };
    }
    let mut findings = findings::in_reading_order(db, file);
    echoes::drop_echoes(db, file.main(db), &mut findings);
    wording::word(db, file, findings)
}

impl File {
    /// Checks the file, on several threads if it is large. Call it outside any query.
    pub fn diagnostics(self, db: &dyn Db) -> Diagnostics {
        findings::warm(db, self);
        diagnostics(db, self).clone()
    }
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        let (related, help, fixes, repeats) = Default::default();
        Diagnostic { code, range, message: message.into(), related, help, fixes, repeats }
    }

    fn related(mut self, range: TextRange, message: impl Into<String>) -> Diagnostic {
        self.related.push((range, message.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    fn change_to(self, word: TextRange, meant: &str) -> Diagnostic {
        self.fix(format!("Change to `{meant}`"), [(word, meant.to_owned())])
    }

    fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (TextRange, String)>,
    ) -> Diagnostic {
        self.fixes.push(Fix::new(title, edits));
        self
    }

    /// Marks the fix that was added last as certain, if `condition` holds.
    fn certain_if(mut self, condition: bool) -> Diagnostic {
        if let Some(fix) = self.fixes.last_mut() {
            fix.is_certain = condition;
        }
        self
    }
}
