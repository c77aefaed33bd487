//! Parsing never fails and loses nothing.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::{classic::CLASSIC, parse_losslessly};
use crate::{Extensions, SyntaxKind, split::Split};

fn token_soup() -> impl Strategy<Value = String> {
    let spelled = SyntaxKind::ALL.iter().filter_map(|kind| kind.text());
    let others = [
        "\n", "\n", "\r", " ", " ", "a", "1", "1e", "u", "'", "\"", "\"\"\"", "/*", "*/", "//",
        "\\", "é",
    ];
    let words: Vec<_> = spelled.chain(others).chain(["\nfunc f() {", "\n}"]).collect();
    prop::collection::vec(select(words), 0..40).prop_map(|words| words.concat())
}

/// Pieces of definitions, so that braces, strings and comments are often unbalanced.
fn lines() -> impl Strategy<Value = String> {
    let starts = ["\n", "\n", "\n  ", "\r\n", " ", ""];
    let definitions = ["func f() {", "func f() {", "func g()", "struct S {", "func", "}", "}", "}"];
    let others =
        ["if x {", "write(1)", "let x", "repeat {}", "// c", "/*", "*/", "\"", "\"\"\"", ":"];
    let attributes = ["@inline(never)", "@inline("];
    let line = (select(starts.to_vec()), select([&definitions[..], &others, &attributes].concat()));
    prop::collection::vec(line.prop_map(|(start, rest)| [start, rest].concat()), 0..10)
        .prop_map(|lines| lines.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_tree_is_the_text(
        text in prop_oneof![1 => any::<String>(), 9 => token_soup()],
        extensions in select(&[Extensions::NONE, Extensions::DEFAULT, Extensions::ALL, CLASSIC]),
    ) {
        for error in parse_losslessly(&text, extensions).errors() {
            prop_assert!(text.get(std::ops::Range::from(error.range)).is_some());
        }
    }

    #[test]
    fn a_split_after_an_edit_is_a_fresh_one(
        (before, old, new, after) in (lines(), token_soup(), token_soup(), lines()),
        (old_len, new_len) in (0..6_usize, 0..6_usize),
    ) {
        let [old, new] = [(old, old_len), (new, new_len)]
            .map(|(it, len)| [&before, &it[..it.floor_char_boundary(len)], &after].concat());
        let earlier = Split::new(&old, Extensions::ALL);
        let (split, replaced) = earlier.after_edit(&old, &new);
        prop_assert_eq!(&split, &Split::new(&new, Extensions::ALL));

        let kept = |split: &Split, text: &str, replaced| {
            let mut texts: Vec<_> =
                split.definitions().iter().map(|it| text[it.range].to_owned()).collect();
            texts.drain(replaced);
            texts
        };
        prop_assert_eq!(kept(&earlier, &old, replaced.old), kept(&split, &new, replaced.new));
        parse_losslessly(&new, Extensions::ALL);
    }
}
