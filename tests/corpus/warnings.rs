//! Nothing passes in silence, and the files of a case may be saved in any way.

use expect_test::expect;

use super::programs::{ECHO, TYPE_ERROR};
use crate::support::Sandbox;

#[test]
fn what_was_passed_over_is_named_by_kind() {
    let suite = Sandbox::new(&[
        (".gitignore", "old/\nb.swift\n"),
        ("a.swift", "write(1)"),
        ("a.golden", "2"),
        ("b.swift", "write(1)"),
        ("b.out", "1"),
        ("gone.out", ""),
        ("old/c.swift", ""),
        ("expected/a.txt", "2"),
        ("samples/LEX01.sample", "let a = @"),
        ("script/test.sh", "execTest Title $dir/a.swift a.txt 0"),
        ("years/a.zig", ""),
        ("years/b.txt", ""),
        ("years/b.out", ""),
        ("years/ifj24.zig", ""),
        ("php/b.txt", "<?php"),
        ("php/b.rc", "0"),
    ]);
    suite.run("test .").check(expect![[r#"
        status 0
        --- stdout
        layout: side by side
        0 outputs compared, 1 case with no expectation
        1 passed, 0 failed
        --- stderr
        warning: did not understand 4 files that may hold an expectation
            ./a.golden
            ./expected/a.txt
            ./gone.out
            ./years/b.out
            help: describe the layout in an `ifj23.toml`
        warning: skipped 2 sources named by an ignore file
            ./b.swift
            ./old/c.swift
            help: `--no-ignore` includes them
        warning: skipped 2 sources in another year's language
            ./php/b.txt
            ./years/a.zig
            help: ifj23 compiles only IFJ23; they are cases under `--compiler CMD`
        warning: skipped 1 source that no layout gives an expectation
            ./samples/LEX01.sample
            help: describe the layout in an `ifj23.toml`
        warning: skipped 1 `execTest` line that only a shell could understand
            ./script/test.sh:1
            help: a line needs a title, a source, an output, a status and perhaps an input, without variables
    "#]]);
    assert_eq!(suite.run("test . --no-ignore").tally(), "3 passed, 0 failed");
    assert_eq!(suite.run("test . --strict").status, 1);
}

#[test]
fn strict_fails_on_a_case_with_no_expectation() {
    let suite = Sandbox::new(&[("a.swift", "write(1)")]);
    suite.run("test . --strict").check(expect![[r#"
        status 1
        --- stdout
        layout: side by side
        0 outputs compared, 1 case with no expectation
        --strict fails the run on the warnings
        1 passed, 0 failed
        --- stderr
        warning: found 1 case with no expectation
            ./a.swift
            help: `--bless` records what they do
    "#]]);
    suite.write("a.out", "1");
    assert_eq!(suite.run("test . --strict").status, 0);
}

#[test]
fn only_a_program_that_ran_has_its_output_compared() {
    let suite = Sandbox::new(&[
        ("a.swift", ""),
        ("a.out", ""),
        ("b.swift", TYPE_ERROR),
        ("b.out", ""),
        ("b.rc", "7"),
    ]);
    for _ in ["cold", "cached"] {
        assert!(suite.run("test .").stdout.contains("\n1 output compared, 0 cases with no"));
    }
}

#[test]
fn ignore_files_above_a_repository_do_not_count() {
    let home = Sandbox::new(&[
        (".gitignore", "*"),
        ("project/.git/info/exclude", "excluded.swift"),
        ("project/.gitignore", "ignored.swift"),
        ("project/src/a.swift", ""),
        ("project/src/b.swift", ""),
        ("project/src/excluded.swift", ""),
        ("project/src/ignored.swift", ""),
        ("loose/a.swift", ""),
    ]);
    assert!(home.run("check project/src").stderr.starts_with("2 files"));
    assert!(home.run("check project --no-ignore").stderr.starts_with("4 files"));
    let mut loose = home.command("check loose");
    assert!(
        loose
            .env("HOME", home.path(""))
            .env("USERPROFILE", home.path(""))
            .status()
            .unwrap()
            .success()
    );
    for command in ["fmt", "build --out-dir out"] {
        assert_eq!(home.run(&format!("{command} .")).status, 99);
        assert_eq!(home.run(&format!("{command} . --no-ignore")).status, 0);
    }
}

#[test]
fn marks_and_utf16_change_no_result() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let count = "let line = readString() ?? \"\"\nwrite(length(line))";
    let suite = Sandbox::new(&[
        ("marked.swift", count),
        ("marked.in", "\u{FEFF}ab\n"),
        ("marked.out", "\u{FEFF}2"),
        ("powershell.swift", count),
        ("raw.swift", count),
        ("raw.in", "\u{FEFF}ab\n"),
        ("raw.out", "5"),
    ]);
    suite.write("powershell.in", utf16("\u{FEFF}ab\r\n"));
    suite.write("powershell.out", utf16("\u{FEFF}2\r\n"));
    assert_eq!(suite.run("test . --bless").stdout.matches("blessed").count(), 0);
    assert_eq!(suite.run("test .").tally(), "3 passed, 0 failed");
    suite.write("powershell.out", utf16("\u{FEFF}3\r\n"));
    assert!(suite.run("test .").stdout.contains("\n    -3\n    +2\n"));
}

#[test]
fn crlf_in_the_input_is_named_only_if_it_is_the_cause() {
    let suite = Sandbox::new(&[
        ("a.swift", "write(length(readString() ?? \"\"))"),
        ("a.in", "ab\r\n"),
        ("a.out", "2"),
        ("b.swift", ECHO),
        ("b.in", "ab\r\n"),
        ("b.out", "other"),
    ]);
    let report = suite.run("test a.swift b.swift").stdout;
    let failures: Vec<_> = report.lines().filter(|it| it.starts_with("FAIL")).collect();
    expect![[r#"
        FAIL a.swift: the output differs; the cause is the CRLF line ends of the input, `a.in`
        FAIL b.swift: the output differs"#]]
    .assert_eq(&failures.join("\n"));
}
