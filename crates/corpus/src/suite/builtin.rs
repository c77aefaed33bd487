//! The layouts that need no `ifj23.toml`.

use std::sync::LazyLock;

use super::{layout::Layout, pattern::Pattern};
use crate::case::LayoutKind;

const INPUT: &[&str] = &["in", "stdin", "input"];
const OUTPUT: &[&str] = &["out", "stdout", "output", "expected"];
const STATUS: &[&str] = &["rc", "ret", "exit"];

type Builtin = LazyLock<Layout>;

pub(super) static SIDE_BY_SIDE: Builtin =
    LazyLock::new(|| beside(LayoutKind::SideBySide, &["{name}.{ext}", "{name}"], &["{name}"]));

pub(super) static PROG: Builtin =
    LazyLock::new(|| in_folder("prog", "prog", ["in", "stdin"], ["out", "stdout"]));
pub(super) static CODE_IFJ: Builtin =
    LazyLock::new(|| in_folder("code.ifj", "code", ["stdin", "in"], ["stdout", "out"]));

pub(super) static SOURCE_IN_IN: Builtin =
    LazyLock::new(|| beside(LayoutKind::SourceInIn, &["{name}.in"], &["{name}"]));

/// For a folder whose `.expected` files each hold just a status.
pub(super) static SOURCE_IN_IN_WITH_EXPECTED_STATUS: Builtin = LazyLock::new(|| Layout {
    output: with_suffixes(&["{name}"], &["out", "stdout", "output"]),
    status: with_suffixes(&["{name}"], &["rc", "ret", "exit", "expected"]),
    ..SOURCE_IN_IN.clone()
});

/// As in `test_7_sum.swift`.
pub(super) static STATUS_INSIDE: Builtin = LazyLock::new(|| {
    named("{prefix}_{status}_{name}.{ext}", &["{prefix}_{status}_{name}", "{name}"])
});

/// As in `sum_7.txt`.
pub(super) static STATUS_LAST: Builtin =
    LazyLock::new(|| named("{name}_{status}.{ext}", &["{name}_{status}", "{name}"]));

/// As in `7e01.sample`.
pub(super) static STATUS_FIRST: Builtin =
    LazyLock::new(|| named("{status}e{name}.{ext}", &["{status}e{name}"]));

/// As in `sum.e7`.
pub(super) static STATUS_AS_EXTENSION: Builtin =
    LazyLock::new(|| named("{name}.e{status}", &["{name}", "{name}.e{status}"]));

pub(super) static OK_AS_EXTENSION: Builtin = LazyLock::new(|| Layout {
    fixed_status: Some(0),
    ..named("{name}.ok", &["{name}", "{name}.ok"])
});

/// Whether `suffix` names a case's input, output or status.
pub(super) fn is_side_suffix(suffix: &[u8]) -> bool {
    [INPUT, OUTPUT, STATUS].concat().iter().any(|it| suffix.eq_ignore_ascii_case(it.as_bytes()))
}

fn named(source: &str, stems: &[&str]) -> Layout {
    beside(LayoutKind::StatusInName, &[source], stems)
}

fn beside(kind: LayoutKind, source: &[&str], stems: &[&str]) -> Layout {
    let [input, output, status] = [INPUT, OUTPUT, STATUS].map(|it| with_suffixes(stems, it));
    let source = source.iter().map(|it| pattern(it)).collect();
    Layout { kind, source, input, output, status, fixed_status: None }
}

fn in_folder(source: &str, stem: &str, input: [&str; 2], output: [&str; 2]) -> Layout {
    let mut layout = beside(LayoutKind::Folder, &[source], &[stem]);
    layout.input.splice(..0, input.map(pattern));
    layout.output.splice(..0, output.map(pattern));
    layout.status.insert(0, pattern("return"));
    layout.status.push(pattern("ret"));
    layout
}

/// Each also with `.txt` after it, as editors on Windows save them.
fn with_suffixes(stems: &[&str], suffixes: &[&str]) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    for stem in stems {
        for end in ["", ".txt"] {
            patterns.extend(suffixes.iter().map(|it| pattern(&format!("{stem}.{it}{end}"))));
        }
    }
    patterns
}

fn pattern(text: &str) -> Pattern {
    text.parse().expect("the built-in patterns are valid")
}
