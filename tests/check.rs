//! `check`, and how diagnostics look.

use expect_test::{Expect, expect};

use crate::support::{Output, Sandbox};

const SUM: &str = "let n = readInt()\nlet total = n + 1\nwrite(total)\n";

fn check(source: &str, flags: &str) -> Output {
    Sandbox::new(&[("a.swift", source)]).run(&format!("check a.swift {flags}"))
}

#[track_caller]
fn check_human(source: &str, expected: Expect) {
    check(source, "").check(expected);
}

#[test]
fn formats() {
    check_human(
        SUM,
        expect![[r#"
        status 7
        --- stderr
        error[E0701]: cannot add `Int?` and `Int`
         --> a.swift:2:13
          |
        1 | let n = readInt()
          |     - this may be nil
        2 | let total = n + 1
          |             ^^^^^
          |
          = help: give it a default with `(n ?? 0)`, or test it with `if let n`
    "#]],
    );
    check(SUM, "--format short").check(expect![[r#"
        status 7
        --- stderr
        a.swift:2:13: error[E0701]: cannot add `Int?` and `Int`
    "#]]);
    check(SUM, "--format json").check(expect![[r#"
        status 7
        --- stdout
        {"file":"a.swift","line":2,"column":13,"end_line":2,"end_column":18,"severity":"error","code":"E0701","status":7,"message":"cannot add `Int?` and `Int`","related":[{"line":1,"column":5,"end_line":1,"end_column":6,"message":"this may be nil"}],"help":["give it a default with `(n ?? 0)`, or test it with `if let n`"]}
    "#]]);
}

#[test]
fn a_clean_file_prints_nothing() {
    check_human(
        "write(1)",
        expect![[r#"
        status 0
    "#]],
    );
}

#[test]
fn carets_line_up_under_tabs_accents_and_wide_characters() {
    check_human(
        "\twrite(\"日本\",\t\"žlutý\", missing)\n",
        expect![[r#"
        status 5
        --- stderr
        error[E0501]: there is no variable `missing` here
         --> a.swift:1:23
          |
        1 |     write("日本",    "žlutý", missing)
          |                               ^^^^^^^
    "#]],
    );
}

#[test]
fn distant_labels_are_both_shown() {
    let source = format!("let a = 1\n{}a = 2\nwrite(a)", "\n".repeat(5000));
    check_human(
        &source,
        expect![[r#"
        status 9
        --- stderr
        error[E0901]: cannot change `a`, which is a `let`
            --> a.swift:5002:1
             |
           1 | let a = 1
             |     - it is defined here
             |
            ::: 
        5002 | a = 2
             | ^
             |
             = help: define it with `var`
    "#]],
    );
}

#[test]
fn a_long_line_is_shortened_and_keeps_its_column() {
    let padding = "\"ž\", ".repeat(2000);
    check_human(
        &format!("write({padding}missing, {padding}1)"),
        expect![[r#"
        status 5
        --- stderr
        error[E0501]: there is no variable `missing` here
         --> a.swift:1:10007
          |
        1 | …ž", "ž", "ž", "ž", "ž", "ž", "ž", missing, "ž", "ž", "ž", "ž", "ž", "ž", "…
          |                                    ^^^^^^^
    "#]],
    );
}

#[test]
fn a_long_name_is_shortened() {
    let output = check(&format!("write({})", "n".repeat(100_000)), "");
    assert!(output.status == 5 && output.stderr.len() < 1500, "{output:?}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for format in ["human", "short", "json"] {
        let mut command = Sandbox::new(&[]).command(&format!("check - --format {format}"));
        command.current_dir(".").arg("\x1b[2J\u{9b}\x07");
        let source = "write(\x1b[31m) // \x07\u{9b}\u{202e}\x7f\0\n";
        let Output { stdout, stderr, .. } = Output::of(&mut command, source.as_bytes());
        let text = stdout + &stderr;
        assert!(text.contains("E0101") && text.contains("cannot read"), "{text}");
        assert!(
            !text.contains(|it: char| it.is_control() && it != '\n' || it == '\u{202e}'),
            "{text:?}"
        );
    }
}

#[test]
fn a_file_of_errors_prints_a_bounded_number() {
    let output = check(&"write(missing) @\n".repeat(2000), "--format short");
    assert_eq!(output.stderr.lines().count(), 501);
    assert!(output.stderr.ends_with("more diagnostics in a.swift not shown\n"));
}

#[test]
fn extensions_come_from_the_flag_unless_the_file_says() {
    assert_eq!(check("while true { break }", "").status, 0);
    assert_ne!(check("while true { break }", "--extensions none").status, 0);
    assert_eq!(check("// ifj23: extensions=all\nlet _n = 7 % 2", "--extensions none").status, 0);
}

#[test]
#[cfg(unix)]
fn folders_are_searched_in_order_and_a_bad_file_stops_nothing() {
    let sandbox = Sandbox::new(&[
        ("src/b.ifj", "write(b)"),
        ("src/a.swift", "let a = nil"),
        ("src/sub/c.ifj23", "c()"),
        ("src/notes.txt", "@"),
        ("src/.hidden.swift", "@"),
        ("src/.gitignore", "skipped/"),
        ("src/skipped/d.swift", "@"),
    ]);
    std::os::unix::fs::symlink("..", sandbox.path("src/sub/loop")).unwrap();
    std::os::unix::fs::symlink("nowhere", sandbox.path("src/broken.swift")).unwrap();
    sandbox.run("check --format short src missing.swift src/b.ifj").check(expect![[r#"
        status 8
        --- stderr
        src/a.swift:1:9: error[E0801]: cannot tell the type of this value
        src/b.ifj:1:7: error[E0501]: there is no variable `b` here
        error: cannot read `src/broken.swift`: No such file or directory
        src/sub/c.ifj23:1:1: error[E0301]: there is no function `c`
        error: cannot read `missing.swift`: No such file or directory
    "#]]);
}

#[test]
fn finding_no_source_is_an_error() {
    Sandbox::new(&[("notes.txt", "")]).run("check .").check(expect![[r#"
        status 99
        --- stderr
        error: no .swift, .ifj or .ifj23 file in `.`
    "#]]);
}
