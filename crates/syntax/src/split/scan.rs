//! Finds the functions and structures of a file without parsing it.
//!
//! The scan knows only strings, comments and braces. Where these are unbalanced it leans on
//! indentation, so that one mistake spoils one item; a valid program never depends on that.

use text_size::{TextRange, TextSize};

use crate::{
    Extension, Extensions, ItemKind, ItemSource,
    SyntaxKind::*,
    Token,
    byte_set::ByteSet,
    lexer::{Lexer, is_name_byte},
};

/// A function or a structure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Definition {
    pub kind: ItemKind,
    pub range: TextRange,
    /// How far the scan read to find the end. With a brace missing, that is well past the end.
    pub(super) horizon: TextSize,
}

/// The definitions from `start` on, which is 0 or the end of one.
pub(super) fn definitions(
    file: &str,
    start: TextSize,
    extensions: Extensions,
) -> impl Iterator<Item = Definition> {
    let mut scanner = Scanner { file, pos: start.into(), extensions };
    std::iter::from_fn(move || {
        let (start, kind) = scanner.find_map(|(at, mark)| match mark {
            Mark::Keyword(kind) => Some((at, kind)),
            Mark::Open | Mark::Close => None,
        })?;
        let mut ahead = scanner.clone();
        scanner.pos = scanner.item_end(start, &mut ahead);
        let range = TextRange::new(size(start), size(scanner.pos));
        Some(Definition { kind, range, horizon: size(ahead.pos) })
    })
}

/// A function with its body left out, or a whole structure: all that other items can depend on.
pub fn header(item: &ItemSource) -> ItemSource {
    let ItemSource { kind, extensions, ref text, .. } = *item;
    let mut scanner = Scanner { file: text, pos: 0, extensions };
    let text = match kind {
        ItemKind::Function => match scanner.find(|(_, mark)| matches!(mark, Mark::Open)) {
            Some((brace, _)) => [&text[..brace], "{}"].concat().into(),
            None => text.clone(),
        },
        ItemKind::Struct => text.clone(),
        ItemKind::Main => Box::default(),
    };
    ItemSource { kind, extensions, text, holes: Box::default() }
}

fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}

#[derive(Clone, Copy)]
enum Mark {
    Open,
    Close,
    /// Or the attribute before it.
    Keyword(ItemKind),
}

/// What a mark, a string or a comment can start with.
static FIRST_BYTES: ByteSet = ByteSet::of(b"{}fs@\"'/#");

#[derive(Clone)]
struct Scanner<'a> {
    file: &'a str,
    pos: usize,
    extensions: Extensions,
}

impl Scanner<'_> {
    /// Where the item ends whose `keyword` was just passed. `ahead` starts there, and does the reading.
    fn item_end(&self, keyword: usize, ahead: &mut Scanner<'_>) -> usize {
        let mut depth = 0_u32;
        while let Some((at, mark)) = ahead.next() {
            match mark {
                Mark::Keyword(_) if depth > 0 && !self.starts_line(at) => {}
                Mark::Keyword(_) if depth > 0 => return self.unclosed_end(at),
                Mark::Keyword(_) => return self.bodiless_end(at),
                Mark::Open if depth == 0 && self.statement_before(at).is_some() => {
                    return self.bodiless_end(at);
                }
                Mark::Open => depth += 1,
                Mark::Close if depth > 1 => depth -= 1,
                Mark::Close if self.starts_line(at) => return at + 1,
                // After an indented item, the next `}` may close a block around it.
                Mark::Close if self.file[..keyword].ends_with([' ', '\t']) => return at + 1,
                Mark::Close => return ahead.surplus_brace_end().unwrap_or(at + 1),
            }
        }
        let end = self.file.len();
        if depth == 0 { self.bodiless_end(end) } else { self.unclosed_end(end) }
    }

    /// After a forgotten `}`, an item seems to go on to `limit`. If its body is indented, its true
    /// end is at the first line that is not.
    fn unclosed_end(&self, limit: usize) -> usize {
        let mut lexer = Lexer::new(&self.file[..limit], self.pos, self.extensions);
        let mut body = std::iter::from_fn(|| lexer.next_token())
            .skip_while(|token| token.kind != L_BRACE)
            .filter(|token| !token.kind.is_trivia());
        let is_unindented = |token: &Token| {
            !matches!(token.kind, STRING_TEXT | STRING_END | INTERPOLATION_START)
                && self.starts_line(token.range.start().into())
        };
        let Some(mut last) = body.nth(1).filter(|first| !is_unindented(first)) else {
            return self.trimmed(limit);
        };
        for token in body {
            match (is_unindented(&token), token.kind) {
                (false, _) => last = token,
                (true, R_BRACE) => return token.range.end().into(),
                (true, _) => return last.range.end().into(),
            }
        }
        self.trimmed(limit)
    }

    /// After a forgotten `{`, an item seems to end early. Its true end is then an unmatched `}`
    /// on the first line that is not indented.
    fn surplus_brace_end(&mut self) -> Option<usize> {
        let seeming_end = self.pos;
        let mut depth = 0_u32;
        let brace = loop {
            match self.next()? {
                (_, Mark::Keyword(_)) => return None,
                (_, Mark::Open) => depth += 1,
                (at, Mark::Close) if self.starts_line(at) => break (depth == 0).then_some(at)?,
                (_, Mark::Close) => depth = depth.saturating_sub(1),
            }
        };
        let mut lines = self.file[seeming_end..brace].split(['\n', '\r']).skip(1);
        lines.all(|line| line.is_empty() || line.starts_with([' ', '\t'])).then_some(brace + 1)
    }

    fn bodiless_end(&self, limit: usize) -> usize {
        self.trimmed(self.statement_before(limit).unwrap_or(limit))
    }

    /// The first unindented statement before `limit`: no header goes on past that.
    fn statement_before(&self, limit: usize) -> Option<usize> {
        let header = &self.file[..limit];
        memchr::memchr2(b'\n', b'\r', &header.as_bytes()[self.pos..])?;
        let mut lexer = Lexer::new(header, self.pos, self.extensions);
        let statement = std::iter::from_fn(|| lexer.next_token()).find(|token| {
            token.kind.starts_statement() && self.starts_line(token.range.start().into())
        })?;
        Some(statement.range.start().into())
    }

    fn starts_line(&self, at: usize) -> bool {
        self.file[..at].ends_with(['\n', '\r'])
    }

    /// Leaves the last line break to the main body, which needs it between items.
    fn trimmed(&self, end: usize) -> usize {
        self.file[..end].trim_ascii_end().len()
    }

    /// Passes the attributes that start at `at`, and tells whether they lead to `func`.
    fn pass_attributes(&mut self, at: usize) -> bool {
        let mut lexer = Lexer::new(self.file, at, self.extensions);
        let mut previous = EOF;
        for token in std::iter::from_fn(|| lexer.next_token()).filter(|it| !it.kind.is_trivia()) {
            match (previous, token.kind) {
                (_, INLINE_KW) | (INLINE_KW, L_PAREN) | (L_PAREN, IDENT) => {}
                (L_PAREN | IDENT, R_PAREN) => {}
                (_, FUNC_KW) if self.keyword_at(token.range.start().into(), "func") => {
                    self.pos = token.range.start().into();
                    return true;
                }
                _ => break,
            }
            (previous, self.pos) = (token.kind, token.range.end().into());
        }
        false
    }

    fn keyword_at(&self, at: usize, keyword: &str) -> bool {
        let bytes = self.file.as_bytes();
        let Some(after) = bytes[at..].strip_prefix(keyword.as_bytes()) else { return false };
        !bytes[..at].last().is_some_and(|&byte| is_name_byte(byte))
            && !after.first().is_some_and(|&byte| is_name_byte(byte))
            // Misused as a name, it defines nothing.
            && !matches!(after.trim_ascii_start(), [b':' | b'=' | b',' | b')', ..])
    }
}

impl Iterator for Scanner<'_> {
    type Item = (usize, Mark);

    fn next(&mut self) -> Option<(usize, Mark)> {
        let bytes = self.file.as_bytes();
        let structs = self.extensions.has(Extension::Aggregates);
        let characters = self.extensions.has(Extension::Classic);
        loop {
            let skipped = bytes[self.pos..].iter().position(|&byte| FIRST_BYTES.has(byte));
            let Some(at) = skipped.map(|it| self.pos + it) else {
                self.pos = bytes.len();
                return None;
            };
            self.pos = at + 1;
            let mark = match bytes[at] {
                b'{' => Mark::Open,
                b'}' => Mark::Close,
                b'f' if self.keyword_at(at, "func") => Mark::Keyword(ItemKind::Function),
                b'@' if self.pass_attributes(at) => Mark::Keyword(ItemKind::Function),
                b's' if structs && self.keyword_at(at, "struct") => Mark::Keyword(ItemKind::Struct),
                b'\'' if !characters => continue,
                b'"' | b'/' | b'#' | b'\'' => {
                    self.pos = Lexer::new(self.file, at, self.extensions).skip_lexeme();
                    continue;
                }
                _ => continue,
            };
            if matches!(mark, Mark::Keyword(_)) {
                self.pos += bytes[self.pos..].iter().take_while(|&&it| is_name_byte(it)).count();
            }
            return Some((at, mark));
        }
    }
}
