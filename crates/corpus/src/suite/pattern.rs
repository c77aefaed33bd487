//! Patterns of paths, such as `run/{name}.stdout`.
//!
//! A source's pattern is matched against a path. The patterns of the case's other files are then
//! filled in with what its placeholders matched. Paths are bytes here, with `/` between folders.

use std::str::FromStr;

use rustc_hash::FxHashSet;

/// Stands for `**/` among the placeholders.
const FOLDERS: &str = "**/";
const STATUS: &str = "status";
const EXTENSION: &str = "ext";

#[derive(Debug, Clone)]
pub(super) struct Pattern(Vec<Token>);

#[derive(Debug, Clone)]
enum Token {
    Literal(String),
    /// `*` has no name.
    Placeholder(Option<String>, Span),
}

/// What a placeholder may match.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Span {
    /// Any part of one name.
    Text,
    /// Any number of whole folders.
    Folders,
    /// A part of a name with no dot.
    Extension,
    /// A whole number from 0 to 255.
    Status,
}

#[derive(Default)]
pub(super) struct Captures<'a>(Vec<(&'a str, &'a [u8])>);

/// A pattern with its placeholders filled in.
pub(super) struct Filled {
    pub(super) path: Vec<u8>,
    /// How many bytes at its end the pattern spells. A file may have them in either letter case.
    pub(super) suffix_len: usize,
}

impl FromStr for Pattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Pattern, String> {
        let text = text.trim_start_matches("./");
        // `--bless` writes to these paths, and a suite may come from a stranger.
        if text.contains(['\\', ':']) || text.split('/').any(|it| matches!(it, "" | "." | "..")) {
            return Err(format!("`{text}` must lead down from this file's folder, by `/`"));
        }
        let (mut tokens, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            let (token, len) = first_token(rest).map_err(|it| format!("`{text}` has {it}"))?;
            tokens.push(token);
            rest = &rest[len..];
        }
        Ok(Pattern(tokens))
    }
}

fn first_token(text: &str) -> Result<(Token, usize), &'static str> {
    let named = |name: &str, span| Token::Placeholder(Some(name.to_owned()), span);
    if text.starts_with(FOLDERS) {
        return Ok((named(FOLDERS, Span::Folders), FOLDERS.len()));
    }
    if text.starts_with('*') {
        return Ok((Token::Placeholder(None, Span::Text), 1));
    }
    let Some(inner) = text.strip_prefix('{') else {
        let len = text.find(['*', '{']).unwrap_or(text.len());
        return Ok((Token::Literal(text[..len].to_owned()), len));
    };
    let (name, _) = inner.split_once('}').ok_or("a `{` that is not closed")?;
    let span = match name {
        STATUS => Span::Status,
        EXTENSION => Span::Extension,
        _ if !name.is_empty() && name.chars().all(char::is_alphanumeric) => Span::Text,
        _ => return Err("a placeholder that is not one word, as `{name}` is"),
    };
    Ok((named(name, span), name.len() + 2))
}

impl Pattern {
    /// Each placeholder takes as little as it can. Letter case does not matter.
    pub(super) fn matches<'a>(&'a self, path: &'a [u8]) -> Option<Captures<'a>> {
        let (captures, dead_ends) = Default::default();
        let mut matcher = Matcher { tokens: &self.0, path, captures, dead_ends };
        matcher.matches_from(0, 0).then_some(matcher.captures)
    }

    /// The first placeholder to which a match of `source` gives no value, as it is spelled.
    pub(super) fn unknown_to(&self, source: &Pattern) -> Option<String> {
        let is_known = |name| source.placeholders().any(|it| it == Some(name));
        self.placeholders().find_map(|it| match it {
            None => Some("*".to_owned()),
            Some(name) if is_known(name) => None,
            Some(FOLDERS) => Some(FOLDERS.to_owned()),
            Some(name) => Some(format!("{{{name}}}")),
        })
    }

    /// `None` if `captures` lacks one of the placeholders.
    pub(super) fn fill(&self, captures: &Captures<'_>) -> Option<Filled> {
        let mut filled = Filled { path: Vec::with_capacity(64), suffix_len: 0 };
        for token in &self.0 {
            let (bytes, suffix_len) = match token {
                Token::Literal(text) => (text.as_bytes(), text.len()),
                Token::Placeholder(name, _) => (captures.get(name.as_deref()?)?, 0),
            };
            filled.path.extend_from_slice(bytes);
            filled.suffix_len = suffix_len;
        }
        Some(filled)
    }

    fn placeholders(&self) -> impl Iterator<Item = Option<&str>> {
        self.0.iter().filter_map(|token| match token {
            Token::Literal(_) => None,
            Token::Placeholder(name, _) => Some(name.as_deref()),
        })
    }
}

impl<'a> Captures<'a> {
    pub(super) fn get(&self, name: &str) -> Option<&'a [u8]> {
        self.0.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    pub(super) fn status(&self) -> Option<u8> {
        parse_status(self.get(STATUS)?)
    }

    pub(super) fn is_status_padded(&self) -> bool {
        matches!(self.get(STATUS), Some([b'0', _, ..]))
    }
}

fn parse_status(digits: &[u8]) -> Option<u8> {
    if !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    str::from_utf8(digits).ok()?.parse().ok()
}

struct Matcher<'a> {
    tokens: &'a [Token],
    path: &'a [u8],
    captures: Captures<'a>,
    /// The tokens and offsets that led to no match. Without them `*a*a*a…` takes exponential time.
    dead_ends: FxHashSet<(usize, usize)>,
}

impl Matcher<'_> {
    fn matches_from(&mut self, index: usize, start: usize) -> bool {
        let (name, span) = match self.tokens.get(index) {
            None => return start == self.path.len(),
            Some(Token::Literal(text)) => {
                let end = start + text.len();
                let here = self.path.get(start..end);
                return here.is_some_and(|it| it.eq_ignore_ascii_case(text.as_bytes()))
                    && self.matches_from(index + 1, end);
            }
            Some(Token::Placeholder(name, span)) => (name, *span),
        };
        if self.dead_ends.contains(&(index, start)) {
            return false;
        }
        for end in start..=self.path.len() {
            if span != Span::Folders && self.path[start..end].ends_with(b"/") {
                break;
            }
            if self.fits(span, start, end) && self.matches_from(index + 1, end) {
                self.captures.0.extend(name.as_deref().map(|it| (it, &self.path[start..end])));
                return true;
            }
        }
        // The first two tokens are tried only once at each offset.
        if index >= 2 {
            self.dead_ends.insert((index, start));
        }
        false
    }

    fn fits(&self, span: Span, start: usize, end: usize) -> bool {
        let (before, text, after) =
            (&self.path[..start], &self.path[start..end], &self.path[end..]);
        match span {
            Span::Text => true,
            Span::Folders => text.is_empty() || text.ends_with(b"/"),
            Span::Extension => !text.contains(&b'.'),
            Span::Status => {
                let is_whole =
                    !before.last().into_iter().chain(after.first()).any(u8::is_ascii_digit);
                is_whole && parse_status(text).is_some()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translate(source: &str, path: &str, other: &str) -> Option<String> {
        let [source, other] = [source, other].map(|it| it.parse::<Pattern>().unwrap());
        String::from_utf8(other.fill(&source.matches(path.as_bytes())?)?.path).ok()
    }

    #[test]
    fn placeholders_carry_over() {
        for (source, path, other, filled) in [
            ("{name}.{ext}", "a.b.swift", "{name}.out", Some("a.b.out")),
            ("src/{name}.swift", "src/a.SWIFT", "run/{name}", Some("run/a")),
            ("src/{name}.swift", "src/deep/a.swift", "{name}", None),
            ("src/**/{name}.c", "src/x/y/a.c", "out/**/{name}", Some("out/x/y/a")),
            ("src/**/{name}.c", "src/a.c", "out/**/{name}", Some("out/a")),
            ("*-{status}/*-e.swift", "bad-calls-4/a-b-e.swift", "{status}", Some("4")),
            ("*{status}.swift", "a1023.swift", "{status}", None),
            ("{a}_{status}_{b}", "test_7_sum_2_x", "{status}{b}", Some("7sum_2_x")),
        ] {
            assert_eq!(translate(source, path, other).as_deref(), filled, "{source} on {path}");
        }
    }

    #[test]
    fn many_wildcards_do_not_hang() {
        assert_eq!(translate(&("*a".repeat(40) + "b"), &"a".repeat(200), "x"), None);
    }

    #[test]
    fn a_pattern_cannot_leave_its_folder() {
        for text in ["../a", "/a", "a/../../b", "C:/a", "a\\..\\b", ""] {
            assert!(text.parse::<Pattern>().is_err(), "{text}");
        }
    }
}
