//! Chooses the line breaks and prints, in linear time, after Oppen's pretty printer.
//!
//! Indentation is relative to the line on which a group starts. So a group that stays on its line
//! adds none, and `f(g(` followed by a break is indented once.

use super::lines;

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper than this, wrapping gains nothing and would only multiply the indentation.
const MAX_WRAP_INDENT: usize = 80;

pub(super) enum Piece<'a> {
    /// Kept as it is, but for the line ends in a block comment.
    Text(&'a str),
    /// It may overflow its line, since wrapping the code would part the two.
    LineComment(&'a str),
    /// Its lines start with `indent`, which is no part of the string's value.
    StringText {
        text: &'a str,
        indent: &'a str,
    },
    Break(Break),
    Open(Group),
    Close,
}

impl Piece<'_> {
    pub(super) fn line_break(indented: bool) -> Self {
        Piece::Break(Break { when: When::Always, space: false, indented })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Plain,
    /// It stays on its line, or has its brackets on other lines than its elements.
    List,
}

#[derive(Clone, Copy)]
pub(super) struct Break {
    pub(super) when: When,
    /// Whether it is a space if it is not taken.
    pub(super) space: bool,
    /// Whether the new line is indented more than the first line of the group.
    pub(super) indented: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Always,
    /// What follows, up to the group's next break, does not fit.
    Full,
    ListWraps,
    /// The line is a continuation, which would blend into the body after it.
    Continued,
}

pub(super) fn print(pieces: &[Piece<'_>], line_end: &str) -> String {
    let mut printer = Printer { line_end, ..Printer::default() };
    for (piece, needed) in pieces.iter().zip(measure(pieces)) {
        match *piece {
            Piece::Text(text) | Piece::LineComment(text) => printer.text(text),
            Piece::StringText { text, indent } => printer.string_text(text, indent),
            Piece::Break(it) => printer.line_break(it, needed),
            Piece::Open(group) => printer.open(group, needed),
            Piece::Close => _ = printer.groups.pop(),
        }
    }
    printer.out
}

/// The width of a group that has a line break of its own.
const NEVER_FITS: usize = usize::MAX / 2;

/// The columns that each group and each break needs to stay on its line: up to the first place
/// after it where a line may end, or to the first inside it where one must.
fn measure(pieces: &[Piece<'_>]) -> Vec<usize> {
    /// A group, seen from its end. Places are distances from the end of the text.
    struct Ahead {
        break_after: usize,
        next_own_break: usize,
        has_own_line_break: bool,
    }
    let mut needed = vec![0; pieces.len()];
    let mut groups: Vec<Ahead> = Vec::new();
    let (mut here, mut next_break, mut line_end) = (0, 0, 0);
    for (piece, needed) in pieces.iter().zip(&mut needed).rev() {
        match *piece {
            Piece::LineComment(_) => {}
            Piece::Text(text) | Piece::StringText { text, .. } => {
                let first_line = lines(text).next().unwrap_or_default();
                if first_line.len() < text.len() {
                    line_end = here;
                }
                here += width(first_line);
            }
            Piece::Break(Break { when: When::Continued, .. }) => here += 1,
            Piece::Break(it) => {
                here += usize::from(it.space);
                if let Some(group) = groups.last_mut() {
                    *needed = here - group.next_own_break.max(line_end);
                    group.next_own_break = here;
                    group.has_own_line_break |= it.when == When::Always;
                }
                next_break = here;
                if it.when == When::Always {
                    line_end = here;
                }
            }
            Piece::Close => groups.push(Ahead {
                break_after: next_break,
                next_own_break: next_break,
                has_own_line_break: false,
            }),
            Piece::Open(kind) => match groups.pop() {
                Some(group) if group.has_own_line_break && kind == Group::List => {
                    *needed = NEVER_FITS;
                    line_end = line_end.max(next_break);
                }
                Some(group) => *needed = here - group.break_after.max(line_end),
                None => {}
            },
        }
    }
    needed
}

fn width(text: &str) -> usize {
    text.chars().count()
}

#[derive(Clone, Copy, Default)]
struct OpenGroup {
    /// The indentation of its first line.
    indent: usize,
    may_wrap: bool,
}

#[derive(Default)]
struct Printer<'a> {
    out: String,
    line_end: &'a str,
    groups: Vec<OpenGroup>,
    column: usize,
    line_indent: usize,
    /// The indentation is written with the line's first text, so that blank lines stay empty.
    at_line_start: bool,
    /// Where the lines of a string go that starts with the last text.
    string_indent: usize,
}

impl Printer<'_> {
    fn open(&mut self, group: Group, needed: usize) {
        let has_room = self.line_indent < MAX_WRAP_INDENT;
        let may_wrap = match group {
            Group::Plain => has_room,
            Group::List => needed == NEVER_FITS || has_room && !self.fits(needed),
        };
        self.groups.push(OpenGroup { indent: self.line_indent, may_wrap });
    }

    fn line_break(&mut self, it: Break, needed: usize) {
        let group = self.groups.last().copied().unwrap_or_default();
        let indent = group.indent + if it.indented { INDENT } else { 0 };
        let taken = match it.when {
            When::Always => true,
            When::Full => group.may_wrap && !self.fits(needed) && self.column > indent,
            When::ListWraps => group.may_wrap,
            When::Continued => self.line_indent > group.indent,
        };
        if taken {
            self.out.push_str(self.line_end);
            (self.column, self.line_indent, self.at_line_start) = (indent, indent, true);
        } else if it.space {
            self.text(" ");
        }
    }

    fn fits(&self, needed: usize) -> bool {
        self.column + needed <= WIDTH
    }

    fn text(&mut self, text: &str) {
        if text == "\"\"\"" {
            self.string_indent = self.line_indent + if self.at_line_start { 0 } else { INDENT };
        }
        if std::mem::take(&mut self.at_line_start) {
            self.blanks(self.line_indent);
        }
        for (index, line) in lines(text).enumerate() {
            if index > 0 {
                self.end_line_in_token();
            }
            self.write(line);
        }
    }

    /// Moves the lines of a multi-line string along with its closing quotes, which keeps its value.
    fn string_text(&mut self, text: &str, old_indent: &str) {
        let mut lines = lines(text).peekable();
        self.write(lines.next().unwrap_or_default());
        while let Some(line) = lines.next() {
            self.end_line_in_token();
            // Only a blank line may lack the indentation, and then it counts as empty.
            let line = line.strip_prefix(old_indent).unwrap_or_default();
            if !line.is_empty() || lines.peek().is_none() {
                self.blanks(self.string_indent);
                self.column = self.string_indent;
                self.write(line);
            }
        }
    }

    fn end_line_in_token(&mut self) {
        self.out.push_str(self.line_end);
        self.column = 0;
    }

    fn blanks(&mut self, count: usize) {
        self.out.extend(std::iter::repeat_n(' ', count));
    }

    fn write(&mut self, line: &str) {
        self.out.push_str(line);
        self.column += width(line);
    }
}
