//! The cache never changes a verdict.

use std::{
    fs::{self, File},
    process::Stdio,
};

use crate::support::Sandbox;

const RAN: &str = "1 passed, 0 failed\n";
const SKIPPED: &str = "1 case unchanged since passing\n1 passed, 0 failed\n";
const CACHE: &str = ".cache/ifj23/passed";

/// The lines after the count of what was compared.
fn totals(corpus: &Sandbox, arguments: &str) -> String {
    corpus.run(arguments).stdout.split_once("no expectation\n").unwrap().1.to_owned()
}

fn cached_case() -> Sandbox {
    let corpus = Sandbox::new(&[
        ("a.swift", "write((readInt() ?? 0) + 1)"),
        ("a.in", "1"),
        ("a.out", "2"),
        ("a.rc", "0"),
    ]);
    assert_eq!(totals(&corpus, "test ."), RAN);
    assert_eq!(totals(&corpus, "test ."), SKIPPED);
    corpus
}

#[test]
fn a_change_to_any_file_counts_even_with_the_same_size_and_time() {
    let corpus = cached_case();
    for (name, from, to) in
        [("a.swift", "+", "-"), ("a.in", "1", "5"), ("a.out", "2", "5"), ("a.rc", "0", "5")]
    {
        let old = corpus.read(name).unwrap();
        let time = fs::metadata(corpus.path(name)).unwrap().modified().unwrap();
        corpus.write(name, old.replace(from, to));
        File::options().write(true).open(corpus.path(name)).unwrap().set_modified(time).unwrap();
        for _ in 0..2 {
            assert!(corpus.run("test .").stdout.contains("0 passed, 1 failed"), "{name}");
        }
        corpus.write(name, old);
        assert_eq!(totals(&corpus, "test ."), SKIPPED);
    }
}

#[test]
fn an_empty_file_differs_from_none() {
    let corpus = Sandbox::new(&[("a.swift", "write(1)")]);
    assert_eq!(totals(&corpus, "test ."), RAN);
    corpus.write("a.out", "");
    assert!(corpus.run("test .").stdout.contains("0 passed, 1 failed"));
}

#[test]
fn options_count() {
    let corpus = cached_case();
    for options in ["-O0", "--extensions all", "--time-limit 99", "--memory-limit 9M", "--no-cache"]
    {
        assert_eq!(totals(&corpus, &format!("test . {options}")), RAN, "{options}");
    }
}

#[test]
fn no_cache_writes_nothing() {
    let corpus = Sandbox::new(&[("a.swift", "")]);
    assert_eq!(totals(&corpus, "test . --no-cache"), RAN);
    assert!(!corpus.path(".cache").exists());
}

#[test]
fn a_damaged_cache_is_rebuilt() {
    let corpus = cached_case();
    for damage in [&b""[..], b"short", &[0xff; 1001]] {
        corpus.write(CACHE, damage);
        assert_eq!(totals(&corpus, "test ."), RAN);
        assert_eq!(totals(&corpus, "test ."), SKIPPED);
    }
}

#[test]
fn an_unusable_cache_folder_is_no_error() {
    let corpus = Sandbox::new(&[("a.swift", ""), (".cache", "a file")]);
    assert_eq!(totals(&corpus, "test ."), RAN);
}

#[test]
fn concurrent_runs_keep_each_others_passes() {
    let corpus = Sandbox::new(&[]);
    let start = |number| {
        corpus.write(format!("{number}.swift"), format!("write({number})"));
        corpus.command(&format!("test {number}.swift")).stdout(Stdio::null()).spawn().unwrap()
    };
    for mut run in [1, 2, 3, 4].map(start) {
        assert!(run.wait().unwrap().success());
    }
    assert_eq!(totals(&corpus, "test ."), "4 cases unchanged since passing\n4 passed, 0 failed\n");
}
