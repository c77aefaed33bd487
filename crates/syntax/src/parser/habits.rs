//! What to write instead of words from other languages, and of misspelt keywords.

use crate::SyntaxKind;

/// Advice for a `word` that starts a statement, and starts no assignment or call.
pub(super) fn advice(word: &str) -> Option<String> {
    let keyword = match word {
        "import" => return Some("remove the line: there is nothing to import".into()),
        "switch" | "guard" => return Some("write it with `if` and `else`".into()),
        "def" | "fn" | "fun" | "function" | "void" => "func",
        "const" | "val" => "let",
        "auto" | "double" | "float" | "int" | "local" | "string" => "var",
        "elif" | "elseif" | "elsif" => "else if",
        "class" => "struct",
        _ => SyntaxKind::KEYWORDS
            .iter()
            .filter_map(|it| it.text())
            .find(|it| is_jumbled(word, it))?,
    };
    Some(format!("did you mean `{keyword}`?"))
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
