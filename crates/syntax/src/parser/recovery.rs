//! Reporting errors, and finding the way back to code that makes sense.

use text_size::{TextRange, TextSize};

use super::{Owner, Parser, habits::opaque, statements};
use crate::{
    ErrorKind, Extension, ItemKind, SyntaxError,
    SyntaxKind::{self, *},
    lexer::is_line_break,
    literal::is_blank,
};

impl Parser<'_> {
    /// Reports an error at the current token, unless the statement or the token has one already.
    #[cold]
    pub(super) fn report(&mut self, error: impl FnOnce(&Self) -> SyntaxError) {
        let is_quiet = self.recovering || self.has_habit || self.current.malformed;
        if !is_quiet && self.too_deep.is_none() {
            let mut errors = std::mem::take(&mut self.errors);
            errors.push(|| {
                let error = error(self);
                let noticed = self.malformed_comment().unwrap_or(error.range);
                SyntaxError { noticed, ..error }
            });
            self.errors = errors;
        }
        self.recovering = true;
    }

    /// A `#` comment just before the current token. Its error comes before one that is found here.
    fn malformed_comment(&self) -> Option<TextRange> {
        let before = self.tokens[..self.index].iter().rev();
        let comment = before.take_while(|it| it.kind.is_trivia()).find(|it| it.malformed)?;
        Some(comment.range)
    }

    /// Starts afresh at a statement or a block.
    pub(super) fn end_recovery(&mut self) {
        if self.recovering {
            let end = self.previous_end.max(self.statement_start);
            self.broken.push(TextRange::new(self.statement_start, end));
            self.recovering = false;
        }
        self.has_habit = false;
        self.statement_start = self.current.range.start();
    }

    /// An error at the current token. It is lexical if the language has no such token.
    pub(super) fn error_here(&self, kind: ErrorKind, message: String) -> SyntaxError {
        let range = self.current.range;
        if !self.kind().is_foreign(self.extensions) {
            return SyntaxError::new(kind, range, message);
        }
        let message = format!("unexpected character `{}`", &self.current_text()[..1]);
        let error = SyntaxError::new(ErrorKind::UnknownCharacter, range, message);
        match self.kind() {
            QUESTION => error.with_help("an optional type has no space, as in `Int?`"),
            _ => error,
        }
    }

    /// Says that `what` is missing: at the wrong token, or at the end of a line that stops short.
    pub(super) fn missing(&self, what: &str) -> SyntaxError {
        let found = match self.kind() {
            EOF if self.kind_of_item == ItemKind::Main => "the end of the file".into(),
            EOF => "the end of the definition".into(),
            HOLE => "a definition".into(),
            STRING_START => "a string".into(),
            STRING_TEXT | STRING_END => "the rest of a string".into(),
            kind if kind.is_number() => "a number".into(),
            IDENT if self.current_text().len() > 40 => "a name".into(),
            kind if kind.is_keyword() => format!("the keyword `{}`", self.current_text()),
            _ => format!("`{}`", self.current_text()),
        };
        let message = format!("expected {what}, found {found}");
        let mut error = self.error_here(ErrorKind::UnexpectedToken, message);
        let stops_short = self.on_new_line || self.at(EOF);
        let has_begun = self.previous_end > self.statement_start;
        if stops_short && has_begun && error.kind == ErrorKind::UnexpectedToken {
            error.range = TextRange::empty(self.previous_end);
        }
        error
    }

    pub(super) fn expected(&mut self, what: &str) {
        self.report(|p| p.missing(what));
    }

    pub(super) fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.report(|p| p.missing(&format!("`{}`", kind.text().unwrap_or_default())));
        }
        found
    }

    /// Expects the bracket that closes the one at `opening`, skipping junk on this line to find it.
    pub(super) fn close(&mut self, closer: SyntaxKind, opening: TextRange) {
        if !self.eat(closer) {
            self.report_unclosed(closer, opening);
            self.skip_until(|kind| kind == closer || kind == L_BRACE);
            self.eat(closer);
        }
    }

    pub(super) fn report_unclosed(&mut self, closer: SyntaxKind, opening: TextRange) {
        self.report(|p| match p.missing(&format!("`{}`", closer.text().unwrap_or_default())) {
            error if error.kind == ErrorKind::UnexpectedToken => {
                let mut error = error.with_related(opening, "to close this");
                if p.at(closer) {
                    error.message = "expected one more `}`, judging by the indentation".into();
                }
                SyntaxError { kind: ErrorKind::UnclosedDelimiter, ..error }
            }
            error => error,
        });
    }

    /// Reports `what`, which starts at the current token, if its extension is off.
    pub(super) fn require(&mut self, extension: Extension, what: &str) {
        self.require_with_help(extension, what, None);
    }

    pub(super) fn require_with_help(
        &mut self,
        extension: Extension,
        what: &str,
        help: Option<&str>,
    ) {
        if self.has(extension) {
            return;
        }
        self.report(|p| SyntaxError {
            help: help.map(String::from),
            ..p.disabled(extension, what)
        });
    }

    /// The error for `what`, which starts at the current token. It is lexical if that token is.
    pub(super) fn disabled(&self, extension: Extension, what: &str) -> SyntaxError {
        let mut error = SyntaxError::disabled_syntax(extension, self.current.range, what);
        if self.kind().is_foreign(self.extensions) {
            error.kind = ErrorKind::DisabledToken(extension);
        }
        error
    }

    /// Puts tokens in an error node, up to one that `stop` accepts outside brackets, or to the end
    /// of the line, the block or the interpolation.
    pub(super) fn skip_until(&mut self, stop: impl Fn(SyntaxKind) -> bool) {
        let mut marker = None;
        let (mut brackets, mut strings) = (0_u32, 0_u32);
        loop {
            let kind = self.kind();
            let ends_line = self.on_new_line && (brackets == 0 || kind.starts_statement());
            let ends_context = match kind {
                R_BRACE | STRING_TEXT | STRING_END | INTERPOLATION_END => strings == 0,
                _ => matches!(kind, EOF | HOLE),
            };
            let outside = strings == 0 && (brackets == 0 || kind == L_BRACE);
            if ends_line || ends_context || outside && stop(kind) {
                break;
            }
            marker.get_or_insert_with(|| self.start());
            match kind {
                L_BRACE if strings == 0 && opaque::closure(self) => continue,
                L_BRACE if strings == 0 => {
                    // This may be the body of a misspelt function.
                    let owner = std::mem::replace(&mut self.owner, Owner::Procedure);
                    statements::block(self);
                    self.owner = owner;
                    self.recovering = true;
                    continue;
                }
                L_PAREN | L_BRACKET => brackets += 1,
                R_PAREN | R_BRACKET => brackets = brackets.saturating_sub(1),
                STRING_START => strings += 1,
                STRING_END => strings -= 1,
                _ => {}
            }
            self.bump();
        }
        if let Some(marker) = marker {
            self.finish(marker, ERROR);
        }
    }

    /// Whether to assume that `brace` was forgotten here, because the item is short of one.
    pub(super) fn assume_forgotten(&mut self, brace: SyntaxKind) -> bool {
        let forgotten = self.brace_surplus * brace_weight(brace) < 0;
        if forgotten {
            self.brace_surplus += brace_weight(brace);
        }
        forgotten
    }

    /// Whether the `}` for `opening` was forgotten before the current token. `first` is where the
    /// block's content starts.
    pub(super) fn at_forgotten_close(&mut self, opening: TextSize, first: TextSize) -> bool {
        if self.brace_surplus >= 0 {
            return false;
        }
        let is_dedented = || {
            let (block, here) = (self.indent(opening)?, self.indent(self.current.range.start())?);
            let outside = if self.at(R_BRACE) { here < block } else { here <= block };
            Some(self.on_new_line && outside && (self.at(R_BRACE) || self.indent(first)? > block))
        };
        (matches!(self.kind(), ELSE_KW | HOLE) || is_dedented() == Some(true))
            && self.assume_forgotten(R_BRACE)
    }

    /// The indentation of the line of `offset`, unless that line is too long to be laid out.
    pub(super) fn indent(&self, offset: TextSize) -> Option<usize> {
        const MAX_LINE: usize = 256;
        let before = &self.text.as_bytes()[..offset.into()];
        let near = &before[before.len().saturating_sub(MAX_LINE)..];
        let line =
            near.rsplit(|&byte| is_line_break(byte)).next().filter(|it| it.len() < MAX_LINE)?;
        Some(line.iter().take_while(|&&byte| is_blank(byte)).count())
    }
}

pub(super) fn brace_weight(kind: SyntaxKind) -> i64 {
    i64::from(kind == R_BRACE) - i64::from(kind == L_BRACE)
}
