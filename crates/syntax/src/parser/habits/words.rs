//! Misspelt keywords, and words that start a construct which has no counterpart here.

use text_size::TextRange;

use crate::{Habit, SyntaxError, SyntaxKind};

pub(crate) enum Advice {
    Help(&'static str),
    /// One error stands for all the words of this habit.
    Habit(Habit, &'static str),
    Instead(&'static str),
}

impl Advice {
    /// Adds it to `error`, which `word` has caused.
    pub(crate) fn give(self, error: SyntaxError, word: TextRange) -> SyntaxError {
        match self {
            Advice::Help(help) => error.with_help(help),
            Advice::Habit(habit, help) => error.with_help(help).with_habit(habit),
            Advice::Instead(meant) => SyntaxError { correction: Some((word, meant)), ..error }
                .with_help(format!("did you mean `{meant}`?")),
        }
    }
}

/// For a `word` that starts a statement, and starts no assignment or call.
pub(crate) fn for_statement(word: &str) -> Option<Advice> {
    Some(Advice::Help(match word {
        "try" | "except" | "catch" | "finally" | "throw" | "raise" => {
            let help =
                "there are no exceptions; return nil for a failure, and test it with `if let`";
            return Some(Advice::Habit(Habit::Exception, help));
        }
        "private" | "public" | "static" => "remove it: there is only one file",
        "print" | "cout" => "print with `write(…)`",
        "std" | "cin" => "print with `write(…)`, and read with `readInt()` or `readString()`",
        "with" => "there are no files; read standard input with `readString()`",
        "defer" => "put its statements at the end of the block, and before each `return`",
        "assert" => "test the opposite with `if`, and `write` a message",
        "as" => "convert with `Int2Double(…)` or `Double2Int(…)`",
        _ => {
            let mut keywords = SyntaxKind::KEYWORDS.iter().filter_map(|it| it.text());
            return keywords.find(|it| is_jumbled(word, it)).map(Advice::Instead);
        }
    }))
}

/// For a `word` that stands where the `{` after a condition or a range should.
pub(crate) fn for_header_end(word: &str) -> Option<&'static str> {
    Some(match word {
        "," => "test the next condition with an `if` inside the block",
        "where" => "start the block with an `if` for this condition",
        "in" => "compare it with each value, as in `x == 1 || x == 2`",
        "throws" => "remove it, and return nil for a failure",
        "then" => "write the block between `{` and `}`",
        _ => return None,
    })
}

/// For a `word` in the place of a type.
pub(crate) fn for_type(word: &str) -> Advice {
    match ["Int", "Double", "String", "Bool"].into_iter().find(|it| is_jumbled(word, it)) {
        Some(scalar) => Advice::Instead(scalar),
        None => Advice::Help("the types are `Int`, `Double`, `String` and `Bool`"),
    }
}

/// Whether the two differ only in the order and the case of their letters.
fn is_jumbled(word: &str, keyword: &str) -> bool {
    let letters = |text: &str| {
        let mut letters = text.to_ascii_lowercase().into_bytes();
        letters.sort_unstable();
        letters
    };
    word.len() == keyword.len() && word != keyword && letters(word) == letters(keyword)
}
