//! Which stages an edit runs again, from tokens to code.

use std::fmt::Write;

use expect_test::{Expect, expect};
use ifj23_semantics::ExecutedQuery;

use crate::session::Session;

const SOURCE: &str = "\
struct Point { var x: Int; var y: Int }
var limit = readInt() ?? 0

// Doubles.
func twice(_ n: Int, plus extra: Int = 0) -> Int {
    return n * 2 + extra
}

func report() {
    write(limit)
}

func norm(_ p: Point) -> Int {
    return p.x + p.y
}

func quadruple(_ n: Int) -> Int {
    return twice(twice(n))
}

limit = limit + 1
report()
write(quadruple(3), norm(Point(x: 1, y: 2)))
";

const REPORT: &str = "func report() {\n    write(limit)\n}\n";

/// Makes each edit in turn, and shows for which items each stage ran.
#[track_caller]
fn check(edits: &[&[(&str, &str)]], expect: Expect) {
    let mut session = Session::open(SOURCE);
    let mut actual = String::new();
    for replacements in edits {
        let (errors, executed) = session.edit(replacements);
        writeln!(actual, "{errors} errors").unwrap();
        let stages: Vec<_> = executed.into_iter().filter(ExecutedQuery::is_stage).collect();
        session.list(&stages).lines().for_each(|line| writeln!(actual, "  {line}").unwrap());
    }
    expect.assert_eq(&actual);
}

#[test]
fn body_edit() {
    check(
        &[&[("n * 2", "n + n")], &[("twice(twice(n))", "n * 4")]],
        expect![[r#"
            0 errors
              tokens: twice
              parse: twice
              scopes: twice
              types: twice
              code: quadruple twice
            0 errors
              tokens: quadruple
              parse: quadruple
              scopes: quadruple
              types: quadruple
              code: quadruple
        "#]],
    );
}

#[test]
fn comment_edit() {
    check(
        &[&[("return n", "// Twice.\n\n    return n")], &[("Doubles.", "Doubles `n`.\n")]],
        expect![[r#"
            0 errors
              tokens: twice
              parse: twice
              scopes: twice
            0 errors
        "#]],
    );
}

#[test]
fn changed_signature() {
    check(
        &[&[("plus extra", "adding extra")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: quadruple twice
          code: quadruple twice
    "#]],
    );
}

#[test]
fn renamed_parameter() {
    check(
        &[&[("_ p: Point", "_ q: Point"), ("p.x + p.y", "q.x + q.y")]],
        expect![[r#"
        0 errors
          tokens: norm
          parse: norm
          scopes: norm
          types: norm
          code: norm
    "#]],
    );
}

#[test]
fn changed_default() {
    check(
        &[&[("Int = 0", "Int = 1")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
          code: quadruple twice
    "#]],
    );
}

#[test]
fn added_and_removed_function() {
    let (without, with) = ("func report", "func added() {}\nfunc report");
    check(
        &[&[(without, with)], &[(with, without)]],
        expect![[r#"
            0 errors
              tokens: added
              parse: added
              scopes: added
              types: added
              code: added
            0 errors
        "#]],
    );
}

#[test]
fn moved_function() {
    check(
        &[&[(REPORT, ""), ("report()\n", &format!("report()\n{REPORT}"))]],
        expect![[r#"
            0 errors
        "#]],
    );
}

#[test]
fn main_body_edit() {
    check(
        &[&[("quadruple(3)", "quadruple(4)")], &[("var limit", "write(0)\nvar limit")]],
        expect![[r#"
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
        "#]],
    );
}

#[test]
fn changed_global_type() {
    check(
        &[&[("readInt()", "readDouble()")]],
        expect![[r#"
        0 errors
          tokens: (main)
          parse: (main)
          scopes: (main)
          types: (main) report
          code: (main) report
    "#]],
    );
}

#[test]
fn changed_structure() {
    check(
        &[&[("var y: Int", "var y: Int; var z: Int?")]],
        expect![[r#"
        0 errors
          tokens: Point
          parse: Point
          scopes: Point
          types: (main) Point norm
          code: (main) Point norm
    "#]],
    );
}

#[test]
fn syntax_error_typed_and_undone() {
    check(
        &[&[("n * 2", "n * (2")], &[("n * (2", "n * 2")]],
        expect![[r#"
        1 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
          code: twice
    "#]],
    );
}

#[test]
fn a_body_that_starts_to_read_a_global_concerns_the_main_body() {
    check(
        &[&[("report()\n", "report()\nlet late = 1\n")], &[("write(limit)", "write(late)")]],
        expect![[r#"
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
            1 errors
              tokens: report
              parse: report
              scopes: report
              types: report
        "#]],
    );
}

#[test]
fn a_function_between_statements_leaves_the_main_body_alone() {
    let (without, with) =
        ("report()\nwrite", "report()\n\n/* New. */\nfunc added() {} // Yes.\n\nwrite");
    check(
        &[&[(without, with)], &[(with, without)]],
        expect![[r#"
        0 errors
          tokens: added
          parse: added
          scopes: added
          types: added
          code: added
        0 errors
    "#]],
    );
}

#[test]
fn a_new_global_or_structure_concerns_no_function() {
    check(
        &[
            &[("var limit", "let other = 1\nvar limit")],
            &[("// Doubles.", "struct Size { var n: Int }")],
        ],
        expect![[r#"
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
            0 errors
              tokens: Size
              parse: Size
              scopes: Size
              types: Size
              code: Size
        "#]],
    );
}

#[test]
fn a_new_overload_concerns_the_callers_of_that_name() {
    check(
        &[&[("// Doubles.", "func twice(_ s: String) {}")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: quadruple twice
          code: twice
    "#]],
    );
}
