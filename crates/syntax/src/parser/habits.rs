//! What to write instead of words from other languages, and of misspelt keywords.

use text_size::TextRange;

use crate::{SyntaxError, SyntaxKind};

pub(super) enum Advice {
    Help(&'static str),
    Instead(&'static str),
}

impl Advice {
    /// Adds it to `error`, which `word` has caused.
    pub(super) fn give(self, error: SyntaxError, word: TextRange) -> SyntaxError {
        match self {
            Advice::Help(help) => error.with_help(help),
            Advice::Instead(meant) => SyntaxError { correction: Some((word, meant)), ..error }
                .with_help(format!("did you mean `{meant}`?")),
        }
    }
}

/// For a `word` that starts a statement, and starts no assignment or call.
pub(super) fn for_statement(word: &str) -> Option<Advice> {
    Some(Advice::Instead(match word {
        "import" => return Some(Advice::Help("remove the line: there is nothing to import")),
        "switch" | "guard" => return Some(Advice::Help("write it with `if` and `else`")),
        "def" | "fn" | "fun" | "function" | "void" => "func",
        "const" | "val" => "let",
        "auto" | "double" | "float" | "int" | "local" | "string" => "var",
        "elif" | "elseif" | "elsif" => "else if",
        "class" => "struct",
        _ => SyntaxKind::KEYWORDS
            .iter()
            .filter_map(|it| it.text())
            .find(|it| is_jumbled(word, it))?,
    }))
}

/// For a `word` in the place of a type.
pub(super) fn for_type(word: &str) -> Advice {
    let mut scalars = ["Int", "Double", "String", "Bool"].into_iter();
    match word {
        "Void" => Advice::Help("for a function without a result, leave out `->` and the type"),
        "Float" | "float" => Advice::Instead("Double"),
        "Character" | "char" | "str" => Advice::Instead("String"),
        "Integer" | "Int64" => Advice::Instead("Int"),
        _ => match scalars.find(|it| is_jumbled(word, it)) {
            Some(scalar) => Advice::Instead(scalar),
            None => Advice::Help("the types are `Int`, `Double`, `String` and `Bool`"),
        },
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
