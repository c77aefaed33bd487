//! What is cut out of a file to leave its main body.
//!
//! Between two statements stand blank lines, comments and definitions. The main body has one blank
//! line in place of each such *gap*, so its text stays equal when a function is added, moved or
//! deleted, or when its comment changes.
//!
//! A definition anywhere else interrupts a statement or shares a line with one. It leaves a *hole*,
//! which the parser sees as a token and can report.

use text_size::{TextRange, TextSize};

use super::Definition;
use crate::{
    Extensions, ItemKind, ItemSource,
    SyntaxKind::{self, *},
    Token,
    lexer::{Lexer, is_line_break},
};

const BLANK_LINE: &str = "\n\n";
const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Gaps {
    cuts: Vec<Cut>,
    /// The comments inside the gaps.
    comments: Vec<TextRange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Cut {
    in_file: TextRange,
    /// [`BLANK_LINE`] for a gap, and nothing for a hole.
    in_main: TextRange,
}

impl Gaps {
    pub(super) fn find(file: &str, definitions: &[Definition], extensions: Extensions) -> Gaps {
        let mark_len = if file.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        let lines = Some(TextRange::up_to(TextSize::of(mark_len)));
        let run = Run { lines, starts_line: true, ..Run::default() };
        let mut finder = Finder { file, gaps: Gaps::default(), run, code: Code::default() };
        let mut start = 0;
        for definition in definitions.iter().map(|it| Some(it.range)).chain([None]) {
            let end = definition.map_or(file.len(), |it| it.start().into());
            let mut lexer = Lexer::new(&file[..end], start, extensions);
            while let Some(token) = lexer.next_token() {
                finder.token(token);
            }
            if let Some(range) = definition {
                finder.run.add_definition(range);
                start = range.end().into();
            }
        }
        finder.finish()
    }

    pub(super) fn moved(&self, moved: impl Fn(TextSize) -> TextSize) -> Gaps {
        let moved = |range: TextRange| TextRange::new(moved(range.start()), moved(range.end()));
        Gaps {
            cuts: self.cuts.iter().map(|&cut| Cut { in_file: moved(cut.in_file), ..cut }).collect(),
            comments: self.comments.iter().copied().map(moved).collect(),
        }
    }

    pub(super) fn comments(&self) -> &[TextRange] {
        &self.comments
    }

    pub(super) fn main_source(&self, file: &str, extensions: Extensions) -> ItemSource {
        let mut text = String::with_capacity(self.to_main(TextSize::of(file)).into());
        let mut holes = Vec::new();
        let mut kept_from = TextSize::new(0);
        for cut in &self.cuts {
            text.push_str(&file[TextRange::new(kept_from, cut.in_file.start())]);
            if cut.in_main.is_empty() {
                holes.push(cut.in_main.start());
            } else {
                text.push_str(BLANK_LINE);
            }
            kept_from = cut.in_file.end();
        }
        text.push_str(&file[kept_from.into()..]);
        ItemSource { kind: ItemKind::Main, extensions, text: text.into(), holes: holes.into() }
    }

    pub(super) fn to_file(&self, range: TextRange) -> TextRange {
        let past = |cuts: usize, offset: TextSize| match self.cuts[..cuts].last() {
            None => offset,
            Some(cut) if offset < cut.in_main.end() => cut.in_file.start(),
            Some(cut) => cut.in_file.end() + (offset - cut.in_main.end()),
        };
        let (start, end) = (range.start(), range.end());
        let end = past(self.cuts.partition_point(|it| it.in_main.start() < end), end);
        let start = past(self.cuts.partition_point(|it| it.in_main.start() <= start), start);
        // An empty range at a hole means the place before the definition.
        TextRange::new(start.min(end), end)
    }

    /// All of a gap maps to its blank line.
    pub(super) fn to_main(&self, offset: TextSize) -> TextSize {
        let before = self.cuts.partition_point(|it| it.in_file.start() <= offset);
        let Some(&Cut { in_file, in_main }) = self.cuts[..before].last() else { return offset };
        let ends_line_of_code = offset == in_file.start() && in_main.start() > 0.into();
        if ends_line_of_code {
            in_main.start()
        } else if offset < in_file.end() {
            in_main.start() + TextSize::new(u32::from(in_main.len()) / 2)
        } else {
            in_main.end() + (offset - in_file.end())
        }
    }

    fn cut(&mut self, in_file: TextRange, replacement: &str) {
        let start = self.cuts.last().map_or(in_file.start(), |last| {
            last.in_main.end() + (in_file.start() - last.in_file.end())
        });
        self.cuts.push(Cut { in_file, in_main: TextRange::at(start, TextSize::of(replacement)) });
    }
}

struct Finder<'a> {
    file: &'a str,
    gaps: Gaps,
    run: Run,
    code: Code,
}

/// The blanks, comments and definitions since the last token of code.
#[derive(Default)]
struct Run {
    /// From its first line break to the end of its last.
    lines: Option<TextRange>,
    definitions: Vec<TextRange>,
    comments: Vec<TextRange>,
    starts_line: bool,
    has_crowded_line: bool,
}

impl Run {
    fn add_definition(&mut self, range: TextRange) {
        self.has_crowded_line |= !self.starts_line;
        self.starts_line = false;
        self.definitions.push(range);
    }

    fn add_lines(&mut self, more: TextRange) {
        self.lines = Some(self.lines.map_or(more, |it| it.cover(more)));
        self.starts_line = true;
    }

    /// The lines, if they hold all the definitions and no two of those share one.
    fn whole_lines(&self) -> Option<TextRange> {
        let lines = self.lines?;
        let holds_all = self.definitions.iter().all(|&it| lines.contains_range(it));
        (holds_all && !self.has_crowded_line).then_some(lines)
    }
}

impl Finder<'_> {
    fn token(&mut self, token: Token) {
        match token.kind {
            WHITESPACE if token.holds_line_break => {
                let blanks = self.file[token.range].as_bytes();
                let [first, last] =
                    [blanks.iter().position(is_break), blanks.iter().rposition(is_break)]
                        .map(|it| token.range.start() + TextSize::new(it.unwrap_or(0) as u32));
                self.run.add_lines(TextRange::new(first, last + TextSize::of('\n')));
            }
            WHITESPACE => {}
            LINE_COMMENT | BLOCK_COMMENT if !token.malformed => self.run.comments.push(token.range),
            kind => {
                let starts_line = self.run.lines.is_some();
                if starts_line || !self.run.definitions.is_empty() {
                    self.end_run(self.code.breaks_before(kind));
                }
                self.run.comments.clear();
                self.code.add(kind, starts_line);
            }
        }
    }

    fn end_run(&mut self, is_between_statements: bool) {
        let run = &mut self.run;
        match run.whole_lines().filter(|_| is_between_statements) {
            Some(lines) => {
                self.gaps.cut(lines, BLANK_LINE);
                let comments = run.comments.iter().filter(|&&it| lines.contains_range(it));
                self.gaps.comments.extend(comments);
            }
            None => run.definitions.iter().for_each(|&it| self.gaps.cut(it, "")),
        }
        run.definitions.clear();
        (run.lines, run.starts_line, run.has_crowded_line) = (None, false, false);
    }

    fn finish(mut self) -> Gaps {
        self.run.add_lines(TextRange::empty(TextSize::of(self.file)));
        self.end_run(self.code.is_complete());
        self.gaps
    }
}

fn is_break(&byte: &u8) -> bool {
    is_line_break(byte)
}

/// Enough of the grammar to be sure that no statement goes on. When in doubt, nothing is cut.
#[derive(Default)]
struct Code {
    previous: Option<SyntaxKind>,
    needs_more: bool,
    open_brackets: u32,
    /// A `repeat` waits for its `while`.
    in_repeat: bool,
}

impl Code {
    fn add(&mut self, kind: SyntaxKind, starts_line: bool) {
        match kind {
            L_PAREN | L_BRACKET | L_BRACE | STRING_START => self.open_brackets += 1,
            R_PAREN | R_BRACKET | R_BRACE | STRING_END => {
                self.open_brackets = self.open_brackets.saturating_sub(1);
            }
            REPEAT_KW | WHILE_KW if self.open_brackets == 0 => self.in_repeat = kind == REPEAT_KW,
            _ => {}
        }
        self.needs_more = match kind {
            R_PAREN | R_BRACKET | R_BRACE | STRING_END | SEMICOLON => false,
            IDENT | NIL_KW | TRUE_KW | FALSE_KW => false,
            // These can come after an operand or before one.
            BANG => self.needs_more,
            PLUS2 | MINUS2 => self.needs_more || starts_line,
            QUESTION => !self.previous.is_some_and(SyntaxKind::is_scalar_type),
            _ => !kind.is_scalar_type() && !kind.is_number(),
        };
        self.previous = Some(kind);
    }

    fn is_complete(&self) -> bool {
        !self.needs_more && self.open_brackets == 0 && !self.in_repeat
    }

    fn breaks_before(&self, next: SyntaxKind) -> bool {
        let starts_statement = matches!(next, IDENT | PLUS2 | MINUS2) || next.starts_statement();
        self.previous.is_none() || self.is_complete() && starts_statement
    }
}
