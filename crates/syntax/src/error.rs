//! Errors of the lexer and the parser, as values.

use text_size::TextRange;

use crate::{Extension, Habit};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    UnknownCharacter,
    MalformedNumber,
    UnclosedComment,
    UnclosedString,
    InvalidEscape,
    /// A control character, or a multi-line string that is laid out wrongly.
    MalformedString,
    /// A token that only an extension has.
    DisabledToken(Extension),
    UnexpectedToken,
    UnclosedDelimiter,
    MissingLineBreak,
    /// A statement or definition where it may not stand.
    Misplaced,
    ChainedOperator,
    /// An extension's syntax, made of tokens that the language has without it.
    DisabledSyntax(Extension),
    UnknownExtension,
    TooDeep,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    /// Where reading from the start shows the mistake. This orders the errors, and so decides the
    /// exit status.
    pub noticed: TextRange,
    pub message: String,
    /// The second place involved.
    pub related: Option<(TextRange, &'static str)>,
    pub help: Option<String>,
    /// A word, and the one that was probably meant.
    pub correction: Option<(TextRange, &'static str)>,
    pub habit: Option<Habit>,
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, range: TextRange, message: impl Into<String>) -> Self {
        SyntaxError {
            kind,
            range,
            noticed: range,
            message: message.into(),
            related: None,
            help: None,
            correction: None,
            habit: None,
        }
    }

    pub(crate) fn disabled_syntax(extension: Extension, range: TextRange, what: &str) -> Self {
        let message = format!("{what} needs the {extension} extension");
        SyntaxError::new(ErrorKind::DisabledSyntax(extension), range, message)
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        SyntaxError { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_habit(self, habit: Habit) -> Self {
        SyntaxError { habit: Some(habit), ..self }
    }

    pub(crate) fn with_related(self, range: TextRange, message: &'static str) -> Self {
        SyntaxError { related: Some((range, message)), ..self }
    }
}

/// The errors of one item. It keeps a bounded number, so that garbage costs no memory.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Errors(pub(crate) Vec<SyntaxError>);

impl Errors {
    const MAX: usize = 1000;

    pub(crate) fn push(&mut self, error: impl FnOnce() -> SyntaxError) {
        if self.0.len() < Errors::MAX {
            self.0.push(error());
        }
    }
}
