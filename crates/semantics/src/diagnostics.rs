//! All errors and warnings of a file, worded, placed and in reading order.

mod code;
mod collect;
mod fixes;
mod render;
mod suggest;

use text_size::TextRange;

pub use self::code::{Code, Explanation, Severity};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// In the file.
    pub range: TextRange,
    pub message: String,
    /// The other places involved.
    pub related: Vec<(TextRange, String)>,
    pub help: Vec<String>,
    pub fixes: Vec<Fix>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// Replacements that do not overlap, in the order of the text.
    pub edits: Vec<(TextRange, String)>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    /// In reading order. It has at most [`LIMIT`](Diagnostics::LIMIT) errors and as many warnings.
    pub list: Vec<Diagnostic>,
    /// How many were found, listed or not.
    pub errors: usize,
    pub warnings: usize,
    /// The compiler's exit status.
    pub status: u8,
}

impl Diagnostics {
    pub const LIMIT: usize = 500;
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        let (related, help, fixes) = Default::default();
        Diagnostic { code, range, message: message.into(), related, help, fixes }
    }

    fn related(mut self, range: TextRange, message: impl Into<String>) -> Diagnostic {
        self.related.push((range, message.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (TextRange, String)>,
    ) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }
}
