//! Shortens names. It renames by spelling, which keeps shadowing and works on broken programs too.

use ifj23_semantics::Builtin;
use ifj23_syntax::{Extensions, SyntaxKind::*, SyntaxToken};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::reduce::{edit::Edit, program::Program};

/// The letters for a kind of name. No letter is in two sets.
fn letters(name: &SyntaxToken) -> &'static str {
    match name.parent_ancestors().nth(1).map(|it| it.kind()) {
        Some(FUNC | CALL_EXPR) => "fgh",
        Some(STRUCT | NAMED_TYPE) => "ABC",
        _ => "abcdeijkmnpqrstuvwxyz",
    }
}

fn short_names(letters: &'static str) -> impl Iterator<Item = String> {
    let numbered = (1..).map(move |number| format!("{}{number}", &letters[..1]));
    letters.chars().map(String::from).chain(numbered)
}

/// First all names in the order of the text, and then each alone, for a failure that needs one.
pub(super) fn shorten(program: &Program<'_>) -> Vec<Edit> {
    let tokens: Vec<_> = program.tokens().filter(|it| it.kind() == IDENT).collect();
    let is_definition = |token: &&SyntaxToken| {
        token.parent().is_some_and(|it| {
            it.kind() == NAME
                || it.kind() == LABEL && it.parent().is_some_and(|it| it.kind() != ARG)
        })
    };
    let is_built_in = |name: &str| Builtin::available(Extensions::ALL).any(|it| it.name() == name);
    let defined: FxHashSet<_> =
        tokens.iter().filter(is_definition).map(SyntaxToken::text).collect();
    let mut taken = FxHashSet::default();
    let firsts: Vec<_> =
        tokens.iter().filter(|it| taken.insert(it.text()) && !is_built_in(it.text())).collect();
    let renamed = |new_names: FxHashMap<&str, String>| {
        let changes =
            tokens.iter().filter_map(|it| Some((it.text_range(), new_names.get(it.text())?)));
        changes.fold(Edit::default(), |edit, (range, name)| edit.replace(range, name))
    };

    let mut supplies = FxHashMap::default();
    let all = firsts.iter().filter(|it| defined.contains(it.text())).filter_map(|first| {
        let supply = supplies.entry(letters(first)).or_insert_with(|| short_names(letters(first)));
        // An undefined name must stay undefined.
        Some((first.text(), supply.find(|it| defined.contains(&**it) || !taken.contains(&**it))?))
    });
    let mut edits = vec![renamed(all.collect())];
    for first in &firsts {
        let free = short_names(letters(first)).find(|it| !taken.contains(&**it));
        edits.push(renamed(free.map(|it| (first.text(), it)).into_iter().collect()));
    }
    edits
}
