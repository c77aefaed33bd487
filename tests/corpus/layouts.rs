//! Suites as they lie: a small one in each layout.

use expect_test::{Expect, expect};

use super::programs::{ECHO, TYPE_ERROR, UNDEFINED};
use crate::support::Sandbox;

/// Checks what is found, and that all of it passes with nothing left unchecked.
#[track_caller]
fn check(files: &[(&str, &str)], listing: Expect) -> Sandbox {
    let suite = Sandbox::new(files);
    let listed = suite.run("test . --list");
    listing.assert_eq(&(listed.stdout + &listed.stderr).replace("./", ""));
    let run = suite.run("test . --strict");
    assert_eq!(run.status, 0, "{run:?}");
    suite
}

#[test]
fn a_folder_for_each_case() {
    check(
        &[
            ("echo/prog", ECHO),
            ("echo/IN", "a\n"),
            ("echo/out", "a"),
            ("echo/ret", ""),
            ("echo/out.actual", "left over"),
            ("either/code.ifj", UNDEFINED),
            ("either/return", "9 | 5\r\n"),
            ("Makefile", "all:"),
        ],
        expect![[r#"
            echo: source echo/prog, input echo/IN, output echo/out, status 0 from echo/ret
            either: source either/code.ifj, status 9 or 5 from either/return
            layout: a folder for each case
            2 cases
        "#]],
    );
}

#[test]
fn side_by_side_with_any_suffix() {
    check(
        &[
            ("a.SWIFT", ECHO),
            ("a.Stdin", "a\n"),
            ("a.expected.txt", "a"),
            ("a.code", "left over"),
            ("a.result", "left over"),
            ("a.Stdin:Zone.Identifier", "left over"),
            ("b.swift", TYPE_ERROR),
            ("b.EXIT", "7"),
            ("c.swift", "write(7)"),
            ("c.expected", "7"),
            ("ic23int", "\x7fELF"),
            ("README.txt", "write(1) prints 1"),
        ],
        expect![[r#"
            a.SWIFT: input a.Stdin, output a.expected.txt, status 0 by default
            b.swift: status 7 from b.EXIT
            c.swift: output c.expected, status 0 by default
            layout: side by side
            3 cases
        "#]],
    );
}

#[test]
fn the_source_in_in() {
    check(
        &[
            ("outputs/a.in", ECHO),
            ("outputs/a.stdin", "a\n"),
            ("outputs/a.expected", "a"),
            ("statuses/a.in", "@"),
            ("statuses/a.expected", "1\n"),
            ("statuses/b.in", "write(1)"),
            ("statuses/b.expected", ""),
            ("statuses/b.out", "1"),
            ("data/numbers.in", "1 2"),
            ("data/numbers.out", "3"),
        ],
        expect![[r#"
            outputs/a.in: input outputs/a.stdin, output outputs/a.expected, status 0 by default
            statuses/a.in: status 1 from statuses/a.expected
            statuses/b.in: output statuses/b.out, status 0 from statuses/b.expected
            layout: the source in .in
            3 cases
        "#]],
    );
}

#[test]
fn the_status_in_the_name() {
    check(
        &[
            ("inside/test_0_00.swift", ECHO),
            ("inside/test_0_00.in", "a\n"),
            ("inside/test_0_00.out", "a"),
            ("inside/test_1_00.swift", "@"),
            ("inside/test_2_00.swift", "let"),
            ("last/hello_0.txt", "write(1)"),
            ("last/sum_7.txt", TYPE_ERROR),
            ("errors/name_5.swift", UNDEFINED),
            ("first/0e01.sample", ""),
            ("first/7e01.sample", TYPE_ERROR),
            ("extension/sum.e7", TYPE_ERROR),
            ("extension/sum.ok", ECHO),
            ("extension/sum.in", "a\n"),
            ("extension/sum.out", "a"),
        ],
        expect![[r#"
            errors/name_5.swift: status 5
            extension/sum.e7: input extension/sum.in, output extension/sum.out, status 7
            extension/sum.ok: input extension/sum.in, output extension/sum.out, status 0
            first/0e01.sample: status 0
            first/7e01.sample: status 7
            inside/test_0_00.swift: input inside/test_0_00.in, output inside/test_0_00.out, status 0
            inside/test_1_00.swift: status 1
            inside/test_2_00.swift: status 2
            last/hello_0.txt: status 0
            last/sum_7.txt: status 7
            layout: the status in the name
            10 cases
        "#]],
    );
}

#[test]
fn programs_with_the_named_mistakes_outweigh_a_look_of_numbering() {
    check(
        &[
            ("series/test_0_a.swift", ""),
            ("series/test_1_a.swift", "@"),
            ("series/test_2_a.swift", "let"),
            ("outputs/name_5.swift", UNDEFINED),
            ("outputs/name_5.out", "an undefined name"),
        ],
        expect![[r#"
            outputs/name_5.swift: output outputs/name_5.out, status 5
            series/test_0_a.swift: status 0
            series/test_1_a.swift: status 1
            series/test_2_a.swift: status 2
            layout: the status in the name
            4 cases
        "#]],
    );
}

#[test]
fn a_number_in_the_name_fails_no_case_that_says_otherwise() {
    let suite = Sandbox::new(&[
        ("files/a_1.swift", "@"),
        ("files/a_1.rc", "1"),
        ("files/b_2.swift", "let"),
        ("files/b_2.rc", "2"),
        ("files/c_3.swift", ""),
        ("sizes/sum_0.swift", ""),
        ("sizes/fib_10.swift", "write(55)"),
        ("sizes/fib_10.out", "55"),
    ]);
    assert_eq!(suite.run("test .").tally(), "5 passed, 0 failed");
}

#[test]
fn a_numbering_is_no_status() {
    let names =
        ["add_0", "add_1", "add_2", "sub_0", "sub_1", "sub_2"].map(|it| format!("{it}.swift"));
    let output = Sandbox::new(&names.each_ref().map(|it| (&**it, "write(1)"))).run("test .");
    assert_eq!((output.tally(), &*output.stderr), ("6 passed, 0 failed", ""));
}

#[test]
fn an_ambiguous_folder_names_the_setting_that_decides() {
    let suite = Sandbox::new(&[("t/a_1.swift", ""), ("t/b_2.swift", "")]);
    suite.run("test t").check(expect![[r#"
        status 0
        --- stdout
        layout: side by side
        0 outputs compared, 2 cases with no expectation
        2 passed, 0 failed
        --- stderr
        warning: in 1 folder the numbers in names may be statuses, but were read as a numbering
            t
            help: put `status-in-name = true` or `false` in an `ifj23.toml` there
    "#]]);
    for (value, tally) in [("true", "0 passed, 2 failed"), ("false", "2 passed, 0 failed")] {
        suite.write("ifj23.toml", format!("status-in-name = {value}"));
        let output = suite.run("test t");
        assert_eq!((output.tally(), &*output.stderr), (tally, ""));
    }
}

const SCRIPT: &str = r#"#!/bin/bash
touch was-run
execTest () {
    diff --ignore-trailing-space --ignore-blank-lines got.txt $3
}
execTest "Echo" "input/echo.swift" "output/one.txt" 0 "input/one.swift"
execTest "Echo nothing" "input/echo.swift" "output/empty.txt" 0
execTest "A wrong type" "input/type.swift" "output/empty.txt" 7
# execTest "Later" "input/later.swift" "output/empty.txt" 0
"#;

const SCRIPTED: [(&str, &str); 7] = [
    ("test.sh", SCRIPT),
    ("input/echo.swift", ECHO),
    ("input/one.swift", "one\n"),
    ("input/type.swift", TYPE_ERROR),
    ("input/later.swift", "@"),
    ("output/one.txt", "\none \n"),
    ("output/empty.txt", ""),
];

#[test]
fn a_script_is_read_as_data() {
    let suite = check(
        &SCRIPTED,
        expect![[r#"
        input/echo.swift (test.sh:6): input input/one.swift, output output/one.txt, status 0
        input/echo.swift (test.sh:7): output output/empty.txt, status 0
        input/type.swift (test.sh:8): output output/empty.txt, status 7
        layout: a script of execTest lines
        3 cases
        note: skipped 1 file that no script lists as a source
            input/later.swift
        note: as in 1 script with a lenient `diff`, white space may differ
            test.sh
    "#]],
    );
    assert!(!suite.path("was-run").exists());
    for (path, tally) in
        [("input", 3), ("test.sh", 3), ("input/echo.swift", 2), ("input test.sh output", 3)]
    {
        assert_eq!(suite.run(&format!("test {path}")).tally(), format!("{tally} passed, 0 failed"));
    }
}

#[test]
fn folders_that_are_named_one_by_one_share_their_script() {
    let script = "execTest A a/a.swift b/a.txt 0\nexecTest B b/b.swift a/b.txt 0\n";
    let suite = Sandbox::new(&[
        ("test.sh", script),
        ("a/a.swift", "write(1)"),
        ("a/b.txt", "2"),
        ("b/b.swift", "write(2)"),
        ("b/a.txt", "1"),
    ]);
    for paths in ["a b", "b a", "a b a", ". b", "b ."] {
        let output = suite.run(&format!("test {paths} --strict"));
        assert_eq!((output.status, output.tally()), (0, "2 passed, 0 failed"), "{paths}");
    }
}

#[test]
fn only_a_rejected_program_may_lack_the_output_that_its_script_names() {
    let script = "execTest A a.swift gone.txt 0\nexecTest B b.swift gone.txt 7\n";
    let suite = Sandbox::new(&[("test.sh", script), ("a.swift", ""), ("b.swift", TYPE_ERROR)]);
    let output = suite.run("test .");
    assert!(output.stdout.starts_with("FAIL ./a.swift (./test.sh:1): cannot read"), "{output:?}");
    assert_eq!(output.tally(), "1 passed, 1 failed");
}

#[test]
fn blessing_says_what_it_cannot_record() {
    let suite = Sandbox::new(&SCRIPTED);
    suite.write("input/echo.swift", "write(\"new\")");
    suite.write("input/type.swift", UNDEFINED);
    suite.write("named/sum.e7", UNDEFINED);
    suite.run("test . --bless").check(expect![[r#"
        status 99
        --- stdout
        FAIL ./named/sum.e7: cannot record status 5: the name says 7, so rename the source
        blessed ./input/echo.swift (./test.sh:6)
        FAIL ./input/echo.swift (./test.sh:7): `./input/echo.swift` and `./input/type.swift` both map to `./output/empty.txt`
            title: Echo nothing
        FAIL ./input/type.swift (./test.sh:8): cannot record status 5: change line 8 of `./test.sh`
            title: A wrong type
        layout: the status in the name (1), a script of execTest lines (3)
        0 outputs compared, 0 cases with no expectation
        1 case blessed
        1 passed, 3 failed
        --- stderr
        note: skipped 1 file that no script lists as a source
            ./input/later.swift
        note: as in 1 script with a lenient `diff`, white space may differ
            ./test.sh
    "#]]);
    for (name, text) in [("test.sh", SCRIPT), ("output/one.txt", "new"), ("output/empty.txt", "")] {
        assert_eq!(suite.read(name).unwrap(), text);
    }
}

#[test]
fn the_cache_sees_a_status_change_in_a_script() {
    let suite = Sandbox::new(&SCRIPTED);
    assert_eq!(suite.run("test .").tally(), "3 passed, 0 failed");
    suite.write("test.sh", SCRIPT.replace(" 7\n", " 5\n"));
    assert_eq!(suite.run("test .").tally(), "2 passed, 1 failed");
}

/// The `toml` blocks of the manual.
fn documented(index: usize) -> &'static str {
    let block = include_str!("../../docs/layouts.md").split("```toml\n").nth(index + 1).unwrap();
    block.split_once("```").unwrap().0
}

#[test]
fn the_documented_layouts_work() {
    let suite = check(
        &[
            ("siblings/ifj23.toml", documented(0)),
            ("siblings/compile/a.swift", ECHO),
            ("siblings/run/a.stdin", "a\n"),
            ("siblings/run/a.stdout", "a"),
            ("siblings/compile/b.swift", TYPE_ERROR),
            ("siblings/expected/b.exit", "7"),
            ("folders/ifj23.toml", documented(1)),
            ("folders/calls-4/a-e.swift", "let n = length(1)"),
            ("folders/calls-4/b.swift", ""),
        ],
        expect![[r#"
            folders/calls-4/a-e.swift: status 4
            folders/calls-4/b.swift: status 0
            siblings/compile/a.swift: input siblings/run/a.stdin, output siblings/run/a.stdout, status 0 by default
            siblings/compile/b.swift: status 7 from siblings/expected/b.exit
            layout: from ifj23.toml
            4 cases
        "#]],
    );
    assert_eq!(
        suite.run("test folders/calls-4/a-e.swift siblings/compile").tally(),
        "3 passed, 0 failed"
    );
    suite.write("siblings/compile/c.swift", "write(3)");
    suite.run("test siblings --bless");
    assert_eq!(suite.read("siblings/run/c.stdout").unwrap(), "3");
}

#[test]
fn options_in_the_file_yield_to_the_command_line() {
    let suite = Sandbox::new(&[("ifj23.toml", documented(2)), ("t/a.swift", "write(7 % 2)")]);
    assert_eq!(suite.run("test t").status, 0);
    assert_eq!(suite.run("test t --extensions default").status, 1);
    suite.write("ifj23.toml", "");
    assert_eq!(suite.run("test t").status, 1);
}

#[test]
fn a_mistake_in_the_file_has_its_line() {
    let report = |text| {
        let output = Sandbox::new(&[("ifj23.toml", text), ("a.swift", "")]).run("test .");
        assert_eq!((output.status, &*output.stdout), (99, ""));
        output.stderr
    };
    let texts = [
        "# a suite\ncompiler = \"rm -r .\"",
        "[[layout]]\nsource = \"a\"\nstdout = \"b\"",
        "\n[[layout]]\nsource = \"{name}.swift\"\noutput = \"{nmae}.out\"",
        "[[layout]]\nsource = \"a\"\noutput = \"../b\"",
        "\nmemory-limit = \"lots\"",
        "\n\ntime-limit =",
    ];
    expect![[r#"
        error: ./ifj23.toml:2: unknown key `compiler`, expected one of `layout`, `status-in-name`, `extensions`, `optimize`, `time-limit`, `memory-limit`, `output-limit`, `ignore-trailing-whitespace`
        error: ./ifj23.toml:3: unknown key `stdout`, expected one of `source`, `input`, `output`, `status`
        error: ./ifj23.toml:2: `output` has `{nmae}`, which gets no value from `source`
        error: ./ifj23.toml:3: `../b` must lead down from this file's folder, by `/`
        error: ./ifj23.toml:2: expected a size such as 65536, 512K, 64M or 4G
        error: ./ifj23.toml:3: string values must be quoted, expected literal string
    "#]].assert_eq(&texts.map(report).concat());
}
