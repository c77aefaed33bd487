//! Finding, judging and blessing cases.

use expect_test::expect;

use super::programs::{ECHO, TYPE_ERROR};
use crate::support::Sandbox;

const DIVIDES_BY_ZERO: &str = "var zero = 0\nwrite(\"before\")\nwrite(1 / zero)";

#[test]
fn both_layouts_give_input_output_and_status() {
    let corpus = Sandbox::new(&[
        ("a.swift", ECHO),
        ("a.in", "one\n"),
        ("a.out", "one"),
        ("b.c.ifj23", TYPE_ERROR),
        ("b.c.rc", "7\n"),
        ("first/code.ifj", ECHO),
        ("first/stdin", "two\n"),
        ("first/stdout", "two"),
        ("second/prog", DIVIDES_BY_ZERO),
        ("second/out", "before"),
        ("second/return", "57\ndivides by zero\n"),
        ("third/prog", ECHO),
        ("third/in", "three\n"),
        ("third/out", "three"),
        ("unchecked.ifj", "write(1)"),
    ]);
    corpus.run("test .").check(expect![[r#"
        status 0
        --- stdout
        layout: a folder for each case (3), side by side (3)
        4 outputs compared, 1 case with no expectation
        6 passed, 0 failed
    "#]]);
    for name in ["a.out", "first/stdout", "second/out", "third/out"] {
        corpus.write(name, "wrong");
    }
    let failed: Vec<_> = corpus
        .run("test . --all-failures")
        .stdout
        .lines()
        .filter(|it| !it.starts_with(' '))
        .map(str::to_owned)
        .collect();
    expect![[r#"
        FAIL ./a.swift: the output differs
        FAIL ./first: the output differs
        FAIL ./second: the output differs
        FAIL ./third: the output differs
        layout: a folder for each case (3), side by side (3)
        4 outputs compared, 1 case with no expectation
        2 cases unchanged since passing
        2 passed, 4 failed"#]]
    .assert_eq(&failed.join("\n"));
}

#[test]
fn failures_say_why() {
    let corpus = Sandbox::new(&[
        ("accepted.swift", "write(1)"),
        ("accepted.rc", "7"),
        ("bad_status.swift", ""),
        ("bad_status.rc", "seven"),
        ("crashes.swift", DIVIDES_BY_ZERO),
        ("differs.swift", "write(\"a\\nb\\u{1b}\\nc\\n\")"),
        ("differs.out", "a\nb\nc\n"),
        ("passes.swift", ""),
        ("rejected.swift", "let a: Int = \"s\"\nwrite(a, b)"),
    ]);
    corpus.run("test . missing.swift").check(expect![[r#"
        status 99
        --- stdout
        FAIL ./accepted.swift: expected status 7, but the run gave 0
        FAIL ./bad_status.swift: `./bad_status.rc` does not start with a status from 0 to 255
        FAIL ./crashes.swift: expected status 0, but the run gave 57
            error: division by zero (status 57)
             --> ./crashes.swift:3:7
              |
            3 | write(1 / zero)
              |       ^^^^^^^^
            call stack:
              the main body at ./crashes.swift:3:7
            note: no expectation was found for this case, so status 0 is assumed
        FAIL ./differs.swift: the output differs
            --- expected
            +++ actual
            @@ line 1 @@
             a
            -b
            +b\u{1b}
             c
        FAIL ./rejected.swift: expected status 0, but the compiler gave 7
            error[E0702]: the value must be `Int`, but this is `String`
             --> ./rejected.swift:1:14
              |
            1 | let a: Int = "s"
              |     -        ^^^
              |     |
              |     this is `Int`
            and 1 more error
            note: no expectation was found for this case, so status 0 is assumed
        FAIL missing.swift: cannot read `missing.swift`: No such file or directory
        layout: side by side
        1 output compared, 4 cases with no expectation
        1 passed, 6 failed
    "#]]);
}

#[test]
fn line_ends_and_trailing_blanks_are_named_and_can_be_ignored() {
    let corpus = Sandbox::new(&[
        ("blanks.swift", "write(\"a \\n\")"),
        ("blanks.out", "a\n"),
        ("ends.swift", "write(\"a\\n\")"),
        ("ends.out", "a\r\n"),
    ]);
    corpus.run("test .").check(expect![[r#"
        status 1
        --- stdout
        FAIL ./blanks.swift: the output differs only in trailing blanks; --ignore-trailing-whitespace accepts that
            --- expected
            +++ actual
            @@ line 1 @@
            -a
            +a·
        FAIL ./ends.swift: the output differs only in line ends; --ignore-trailing-whitespace accepts that
            --- expected
            +++ actual
            @@ line 1 @@
            -a\r
            +a
        layout: side by side
        2 outputs compared, 0 cases with no expectation
        0 passed, 2 failed
    "#]]);
    assert_eq!(corpus.run("test . --ignore-trailing-whitespace").tally(), "2 passed, 0 failed");
    assert!(corpus.run("test .").stdout.ends_with("0 passed, 2 failed\n"));
}

#[test]
fn files_from_powershell_work() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let corpus = Sandbox::new(&[("marked.swift", TYPE_ERROR), ("marked.rc", "\u{FEFF}7\r\n")]);
    corpus.write("wide.swift", utf16(&format!("\u{FEFF}{TYPE_ERROR}\r\n")));
    corpus.write("wide.rc", utf16("\u{FEFF}7\r\n"));
    assert_eq!(corpus.run("test .").tally(), "2 passed, 0 failed");
}

#[test]
fn ignore_files_hide_sources_but_not_their_expectations() {
    let corpus = Sandbox::new(&[
        (".gitignore", "*.out\nbuild/\n"),
        ("build/a.swift", TYPE_ERROR),
        ("a.swift", "write(1)"),
        ("a.out", "2"),
    ]);
    assert!(corpus.run("test .").stdout.ends_with("0 passed, 1 failed\n"));
}

#[test]
fn any_file_of_a_case_names_it_once() {
    let corpus =
        Sandbox::new(&[("a.swift", "write(1)"), ("a.out", "1"), ("b/prog", ""), ("b/in", "")]);
    assert_eq!(corpus.run("test a.out a.swift ./a.swift b/in b").tally(), "2 passed, 0 failed");
}

#[test]
fn finding_nothing_is_an_error() {
    let corpus = Sandbox::new(&[("empty/notes.txt", ""), ("a.swift", "")]);
    corpus.run("test empty").check(expect![[r#"
        status 99
        --- stdout
        0 passed, 0 failed
        --- stderr
        error: found no case in `empty`
    "#]]);
    corpus.run("test . --filter b").check(expect![[r#"
        status 99
        --- stdout
        0 passed, 0 failed
        --- stderr
        error: found no case in `.` that matches the filter
    "#]]);
}

#[test]
fn a_limit_fails_only_its_own_case() {
    let corpus = Sandbox::new(&[
        ("fine.swift", "write(1)"),
        ("floods.swift", "while true { write(\"flood\") }"),
        ("grows.swift", "var s = \"x\"\nwhile length(s) > 0 { s = s + s }"),
        ("grows.rc", "60"),
    ]);
    corpus.run("test . --memory-limit 1M --output-limit 1000").check(expect![[r#"
        status 1
        --- stdout
        FAIL ./floods.swift: the program wrote more than 1000 bytes (--output-limit)
        FAIL ./grows.swift: the program needed more than 1 MiB (--memory-limit)
            error: out of memory (the limit is 1 MiB) (status 60)
             --> ./grows.swift:2:27
              |
            2 | while length(s) > 0 { s = s + s }
              |                           ^^^^^
            call stack:
              the main body at ./grows.swift:2:27
        layout: side by side
        0 outputs compared, 2 cases with no expectation
        1 passed, 2 failed
    "#]]);
    corpus.write("spins.swift", "while true {}");
    corpus.run("test spins.swift --time-limit 0.05").check(expect![[r#"
        status 1
        --- stdout
        FAIL spins.swift: the program took more than 0.05 s (--time-limit)
        layout: side by side
        0 outputs compared, 1 case with no expectation
        0 passed, 1 failed
    "#]]);
}

#[test]
fn blessing_records_what_cases_do() {
    let corpus = Sandbox::new(&[
        ("changed.swift", "write(2)"),
        ("changed.out", "1"),
        ("changed.rc", "junk"),
        ("floods.swift", "while true { write(1) }"),
        ("folder/prog", DIVIDES_BY_ZERO),
        ("folder/return", "0\r\na note\r\n"),
        ("new.swift", "write(3)"),
        ("rejected.swift", TYPE_ERROR),
        ("same.swift", "write(4)"),
        ("same.out", "4"),
    ]);
    corpus.run("test new.swift");
    corpus.run("test . --bless --output-limit 1K").check(expect![[r#"
        status 1
        --- stdout
        blessed ./changed.swift
        FAIL ./floods.swift: the program wrote more than 1 KiB (--output-limit)
        blessed ./folder
        blessed ./new.swift
        blessed ./rejected.swift
        layout: a folder for each case (1), side by side (5)
        1 output compared, 1 case with no expectation
        4 cases blessed
        5 passed, 1 failed
    "#]]);
    for (name, text) in [
        ("changed.out", Some("2")),
        ("changed.rc", Some("0\n")),
        ("floods.out", None),
        ("folder/out", Some("before")),
        ("folder/return", Some("57\r\na note\r\n")),
        ("new.out", Some("3")),
        ("new.rc", None),
        ("rejected.out", None),
        ("rejected.rc", Some("7\n")),
    ] {
        assert_eq!(corpus.read(name).as_deref(), text, "{name}");
    }
    assert!(corpus.run("test . --output-limit 1K").stdout.contains("5 passed, 1 failed"));
}

#[cfg(unix)]
#[test]
fn blessing_refuses_a_shared_file_and_a_link_to_a_source() {
    let corpus =
        Sandbox::new(&[("a.ifj", "write(1)"), ("a.swift", "write(2)"), ("b.swift", "write(3)")]);
    std::os::unix::fs::symlink("a.swift", corpus.path("b.out")).unwrap();
    corpus.run("test . --bless").check(expect![[r#"
        status 99
        --- stdout
        FAIL ./a.ifj: `./a.ifj` and `./a.swift` both map to `./a.out`
        FAIL ./a.swift: `./a.swift` and `./a.ifj` both map to `./a.out`
        FAIL ./b.swift: cannot write `./b.out`: it is a source
        layout: side by side
        0 outputs compared, 0 cases with no expectation
        0 passed, 3 failed
    "#]]);
    assert_eq!((corpus.read("a.out"), corpus.read("a.swift")), (None, Some("write(2)".into())));
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_and_broken_links_stop_no_other_case() {
    use std::{
        ffi::OsStr,
        os::unix::{ffi::OsStrExt, fs::symlink},
    };

    let corpus = Sandbox::new(&[("linked.swift", ""), ("žluť a.swift", "")]);
    corpus.write(OsStr::from_bytes(b"odd\xff\x1b.swift"), "write(1)");
    corpus.write(OsStr::from_bytes(b"odd\xff\x1b.rc"), "3");
    for (target, link) in [("nowhere", "gone.swift"), ("nowhere", "linked.out"), (".", "loop")] {
        symlink(target, corpus.path(link)).unwrap();
    }
    let report = corpus.run("test .").stdout;
    for line in [
        "FAIL ./gone.swift: cannot read `./gone.swift`: ",
        "FAIL ./linked.swift: cannot read `./linked.out`: ",
        "FAIL ./odd\u{FFFD}␛.swift: expected status 3, but the run gave 0\n",
        "1 passed, 3 failed\n",
    ] {
        assert!(report.contains(line), "{report}");
    }
}
