//! Constructs of other languages. Each gets one error and is then parsed whole, so none follows.
//!
//! Recognising a habit must not change the exit status. So its error is ordered and classed by
//! the token at which the plain grammar fails, whatever the error points at.

pub(super) mod blocks;
pub(super) mod definitions;
pub(super) mod expressions;
pub(super) mod opaque;
pub(super) mod statements;
pub(super) mod words;

use text_size::{TextRange, TextSize};

use super::{Marker, Parser};
use crate::{
    ErrorKind, Extension, Habit, SyntaxError,
    SyntaxKind::{self, *},
    Token,
    ast::AssignOp,
};

impl<'a> Parser<'a> {
    /// Reports a habit at the current token, where the grammar fails too.
    pub(super) fn habit(&mut self, habit: Habit, message: &str) {
        self.habit_at(habit, self.current.range, self.current, message);
    }

    /// Reports a habit at `range`. The grammar fails at the token `failing`.
    pub(super) fn habit_at(
        &mut self,
        habit: Habit,
        range: TextRange,
        failing: Token,
        message: &str,
    ) {
        let kind = match failing.kind.is_foreign(self.extensions) {
            true => ErrorKind::UnknownCharacter,
            false => ErrorKind::UnexpectedToken,
        };
        self.report_habit(habit, failing, SyntaxError::new(kind, range, message));
    }

    /// Reports `what`, a habit at the current token, if its extension is off.
    pub(super) fn require_for(&mut self, habit: Habit, extension: Extension, what: &str) {
        if !self.has(extension) {
            self.report_habit(habit, self.current, self.disabled(extension, what));
        }
    }

    /// The parser is not lost after a habit, so it still reports the statement's other habits.
    #[cold]
    pub(super) fn report_habit(&mut self, habit: Habit, failing: Token, error: SyntaxError) {
        if !self.recovering && !failing.malformed && self.too_deep.is_none() {
            let noticed = failing.range;
            self.errors.push(|| SyntaxError { habit: Some(habit), noticed, ..error });
        }
        self.has_habit = true;
    }

    /// Tells later stages that the tree from `start` to here does not mean what the text does.
    pub(super) fn mark_broken(&mut self, start: TextSize) {
        self.broken.push(TextRange::new(start, self.previous_end.max(start)));
    }

    /// Ends a construct that began at `start`, and that later stages do not look into.
    fn finish_foreign(&mut self, marker: Marker, start: TextSize) {
        self.mark_broken(start);
        self.finish(marker, FOREIGN);
    }

    pub(super) fn offset(&self) -> TextSize {
        self.current.range.start()
    }

    pub(super) fn nth_token(&self, n: usize) -> Token {
        self.ahead().nth(n).copied().unwrap_or_else(|| self.end_token())
    }

    /// The tokens from the current one to the end of its line, without trivia.
    fn rest_of_line(&self) -> impl Iterator<Item = &'a Token> + use<'a> {
        // The bound keeps a line of many mistakes from costing its length for each.
        const MAX_TOKENS: usize = 512;
        let line = self.tokens[self.index..].iter().take(MAX_TOKENS);
        line.take_while(|token| !token.holds_line_break).filter(|token| !token.kind.is_trivia())
    }

    /// The kind of the n-th token from here, or `EOF` if it is not on this line.
    fn nth_on_line(&self, n: usize) -> SyntaxKind {
        self.rest_of_line().nth(n).map_or(EOF, |token| token.kind)
    }

    /// The kind of the token that touches the current one.
    fn adjacent(&self) -> SyntaxKind {
        self.tokens.get(self.index + 1).map_or(EOF, |token| token.kind)
    }

    /// Where a statement that starts with the current name turns out to be no assignment, call,
    /// increment or label. `None` if it may be one.
    fn where_name_fails(&self) -> Option<Token> {
        let next = self.nth_token(1);
        match next.kind {
            L_PAREN => {
                let mut depth = 0;
                let mut after = self.rest_of_line().skip(1).skip_while(|token| {
                    depth += i32::from(token.kind == L_PAREN) - i32::from(token.kind == R_PAREN);
                    depth > 0
                });
                let closing = after.next()?;
                match after.next() {
                    Some(token) => (!matches!(token.kind, R_BRACE | SEMICOLON)).then_some(*token),
                    None => (self.ahead().copied())
                        .find(|token| token.range.start() >= closing.range.end())
                        .filter(|token| token.kind == L_BRACE),
                }
            }
            L_BRACKET | DOT | PLUS2 | MINUS2 | COLON => None,
            kind => AssignOp::from_token(kind).is_none().then_some(next),
        }
    }
}
