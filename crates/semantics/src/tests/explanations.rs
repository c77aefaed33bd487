//! The examples of `ifj23 explain`, which are also one snapshot for each diagnostic.

use expect_test::expect_file;
use ifj23_syntax::Extensions;

use super::{diagnose, render};
use crate::diagnostics::Code;

/// Writes out each `«n × text»`.
fn expand(example: &str) -> String {
    let Some((before, rest)) = example.split_once('«') else { return example.to_owned() };
    let (count, rest) = rest.split_once(" × ").unwrap();
    let (text, after) = rest.split_once('»').unwrap();
    [before, &text.repeat(count.parse().unwrap()), &expand(after)].concat()
}

/// This crate neither reads a file, where the encoding's warning comes from, nor checks IFJcode.
fn codes() -> impl Iterator<Item = Code> {
    Code::ALL
        .iter()
        .copied()
        .filter(|&code| code != Code::LegacyEncoding && !code.is_about_ifjcode())
}

#[test]
fn each_wrong_example_has_its_diagnostic_and_no_other() {
    let mut snapshot = String::new();
    for code in codes() {
        let text = expand(code.explanation().wrong);
        let diagnostics = diagnose(&text, Extensions::DEFAULT);
        let found: Vec<_> = diagnostics.list.iter().map(|it| it.code).collect();
        assert_eq!((&found[..], diagnostics.status), (&[code][..], code.status()), "{code}");
        snapshot += &render(&text, &diagnostics);
    }
    expect_file!["explanations.txt"].assert_eq(&snapshot);
}

#[test]
fn each_right_example_is_clean() {
    for code in Code::ALL.iter().filter(|it| !it.is_about_ifjcode()) {
        assert_eq!(
            diagnose(&expand(code.explanation().right), Extensions::DEFAULT).list,
            [],
            "{code}"
        );
    }
}
