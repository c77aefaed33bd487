//! Splits IFJcode text into lines and words.

#[derive(Clone)]
pub(crate) struct Words<'a> {
    pub(crate) rest: &'a [u8],
    /// Counted from 1.
    pub(crate) line: u32,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Words<'a> {
        Words { rest: text, line: 1 }
    }

    /// Moves to the next line that holds a word, and takes that word.
    pub(crate) fn first_of_line(&mut self) -> Option<&'a [u8]> {
        loop {
            if let Some(word) = self.next_in_line() {
                return Some(word);
            }
            self.rest = match self.rest {
                [] => return None,
                // A lone carriage return ends a line, but not a comment.
                [b'#', rest @ ..] => &rest[memchr::memchr(b'\n', rest)? + 1..],
                [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
            };
            self.line = self.line.saturating_add(1);
        }
    }

    #[inline]
    pub(crate) fn next_in_line(&mut self) -> Option<&'a [u8]> {
        while let [b' ' | b'\t', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let ends_word = |&it: &u8| it <= b'#' && matches!(it, b' ' | b'\t' | b'\r' | b'\n' | b'#');
        let len = self.rest.iter().position(ends_word).unwrap_or(self.rest.len());
        self.rest.split_off(..len).filter(|word| !word.is_empty())
    }
}

/// Whether `text` starts with the header of some year, known or not.
pub fn has_header(text: &[u8]) -> bool {
    const START: &[u8] = b".IFJcode";
    let start = Words::new(text).first_of_line().and_then(|word| word.get(..START.len()));
    start.is_some_and(|it| it.eq_ignore_ascii_case(START))
}

/// A word of the input, made short and safe for a terminal.
pub(crate) fn quote(word: impl AsRef<[u8]>) -> String {
    const MAX_LEN: usize = 60;
    let (word, mut text) = (word.as_ref(), String::new());
    for &byte in word.iter().take(MAX_LEN) {
        match byte {
            b'!'..=b'~' => text.push(char::from(byte)),
            _ => crate::push_escaped(&mut text, &[byte]),
        }
    }
    if word.len() > MAX_LEN {
        text.push_str("...");
    }
    text
}
