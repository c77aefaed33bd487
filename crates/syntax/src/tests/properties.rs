//! Parsing never fails and loses nothing.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::parse_losslessly;
use crate::{Extensions, SyntaxKind, split};

fn token_soup() -> impl Strategy<Value = String> {
    let spelled = SyntaxKind::ALL.iter().filter_map(|kind| kind.text());
    let others =
        ["\n", "\n", "\r", " ", " ", "a", "1", "1e", "\"", "\"\"\"", "/*", "*/", "//", "\\", "é"];
    let words: Vec<_> = spelled.chain(others).chain(["\nfunc f() {", "\n}"]).collect();
    prop::collection::vec(select(words), 0..40).prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_tree_is_the_text(
        text in prop_oneof![1 => any::<String>(), 9 => token_soup()],
        extensions in select(&[Extensions::NONE, Extensions::DEFAULT, Extensions::ALL]),
    ) {
        for error in parse_losslessly(&text, extensions).errors() {
            prop_assert!(text.get(std::ops::Range::from(error.range)).is_some());
        }
        for (kind, range) in split::items(&text, extensions) {
            prop_assert_eq!(split::item_at(&text, range.start(), extensions), Some((kind, range)));
        }
    }
}
