//! The plain data that goes in and out of a [`Document`](super::Document).

use std::{fmt, io, ops::Range, time::Duration};

use ifj23_semantics::ExecutedQuery;

/// What the command line gives for a bad option.
const USAGE_STATUS: u8 = 99;

/// How a document is compiled and run. The defaults are those of the command line.
///
/// ```
/// use std::{io, time::Duration};
/// use ifj23::{Document, Error, Options};
///
/// let options = Options::default().extensions("default,OPERATORS")?;
/// let options = options.time_limit(Duration::from_millis(10));
/// let endless = Document::open_with("while 7 % 2 == 1 {}", options);
/// assert!(matches!(endless.run(io::empty(), io::sink()), Err(Error::TimedOut)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Options {
    pub(super) compiler: ifj23_semantics::Options,
    pub(super) memory_limit: usize,
    pub(super) time_limit: Option<Duration>,
}

impl Default for Options {
    fn default() -> Options {
        let memory_limit = ifj23_vm::DEFAULT_MEMORY_LIMIT;
        Options { compiler: Default::default(), memory_limit, time_limit: None }
    }
}

impl Options {
    /// Allows the extensions in `list`, spelt as for `--extensions`. A file's own comment wins.
    pub fn extensions(mut self, list: &str) -> Result<Options, Error> {
        let extensions = list.parse::<ifj23_syntax::Extensions>();
        self.compiler.extensions =
            extensions.map_err(|it| Error::UnknownExtension(it.to_string()))?;
        Ok(self)
    }

    /// Turns the optimiser on or off.
    #[must_use]
    pub fn optimize(mut self, optimize: bool) -> Options {
        self.compiler.optimize = optimize;
        self
    }

    /// Stops a run that needs more bytes than this. The default is 1 GiB.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Options {
        Options { memory_limit: bytes, ..self }
    }

    /// Stops a run that takes longer than this. By default there is no limit.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Options {
        Options { time_limit: Some(limit), ..self }
    }
}

/// An error or a warning about the source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Such as `E0701`. Codes are stable, and `ifj23 explain` describes each.
    pub code: &'static str,
    /// Whether it stops compilation.
    pub severity: Severity,
    /// What is wrong. The wording may change.
    pub message: String,
    /// Where it is wrong.
    pub span: Span,
    /// The other places involved, each with its part in the mistake.
    pub related: Vec<(Span, String)>,
    /// Ways to fix it.
    pub help: Vec<String>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}: {}", self.span.line, self.span.column, self.code, self.message)
    }
}

/// How serious a [`Diagnostic`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    /// The program does not compile.
    Error,
    /// The program compiles, but may not do what was meant.
    Warning,
}

/// A piece of the source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Its offsets in the text.
    pub bytes: Range<usize>,
    /// The line where it starts, counted from 1.
    pub line: usize,
    /// The column where it starts, in characters counted from 1.
    pub column: usize,
}

/// One stage that really ran for one function, as opposed to being reused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recomputed {
    /// What ran.
    pub stage: Stage,
    /// The name of the function or structure; `None` for the main body.
    pub function: Option<String>,
}

/// A step that each function goes through.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Splits text into tokens.
    Tokens,
    /// Builds the syntax tree.
    Parse,
    /// Resolves names.
    Scopes,
    /// Infers and checks types.
    Types,
    /// Generates IFJcode23.
    Code,
}

impl Stage {
    pub(super) const ALL: [Stage; ExecutedQuery::STAGES.len()] =
        [Stage::Tokens, Stage::Parse, Stage::Scopes, Stage::Types, Stage::Code];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(ExecutedQuery::STAGES[*self as usize])
    }
}

/// Why a document could not be opened, compiled or run.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// [`Options::extensions`] was given a name that it does not know. The text says which.
    UnknownExtension(String),
    /// The source has errors.
    #[non_exhaustive]
    Compile {
        /// The compiler's exit status: 1 to 9, or 99 past a limit.
        status: u8,
        /// As from [`Document::check`](super::Document::check).
        diagnostics: Vec<Diagnostic>,
    },
    /// The program failed, or needed more than its memory limit.
    #[non_exhaustive]
    Run {
        /// The interpreter's exit status, such as 57 for a division by zero.
        status: u8,
        /// What went wrong.
        message: String,
        /// Where it failed, and then the innermost calls that led there.
        stack: Vec<Span>,
    },
    /// The program reached its time limit.
    TimedOut,
    /// The program's output could not be written.
    Output(io::Error),
}

impl Error {
    /// The status with which `ifj23 run` would exit. A closed pipe differs: it gives 60 here, and
    /// 0 there.
    pub fn status(&self) -> u8 {
        match self {
            Error::UnknownExtension(_) => USAGE_STATUS,
            Error::Compile { status, .. } | Error::Run { status, .. } => *status,
            Error::TimedOut | Error::Output(_) => ifj23_vm::INTERNAL_STATUS,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::UnknownExtension(message) => f.write_str(message),
            Error::Compile { diagnostics, .. } => {
                let first = diagnostics.iter().find(|it| it.severity == Severity::Error);
                first.map_or(Ok(()), |it| it.fmt(f))
            }
            Error::Run { message, stack, .. } => match stack.first() {
                Some(Span { line, column, .. }) => write!(f, "{line}:{column}: {message}"),
                None => f.write_str(message),
            },
            Error::TimedOut => f.write_str("the program reached its time limit"),
            Error::Output(cause) => write!(f, "cannot write the program's output: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
