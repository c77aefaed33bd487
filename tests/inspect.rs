//! `ifj23 inspect`: each stage, as text and as a graph.

use expect_test::{Expect, expect};

use crate::support::{Output, Sandbox};

fn inspect(arguments: &str, source: &str) -> Output {
    Sandbox::new(&[]).pipe(source, &format!("inspect {arguments} --extensions all -"))
}

#[track_caller]
fn check(arguments: &str, source: &str, status: i32, expected: Expect) {
    let output = inspect(arguments, source);
    assert_eq!(output.status, status, "{output:?}");
    expected.assert_eq(&output.stdout);
}

#[test]
fn tokens_are_in_the_order_of_the_file() {
    check(
        "tokens",
        "f() // é\x1b\r\nfunc f() {}\r\n@",
        1,
        expect![[r#"
        1:1-1:2    IDENT               "f"
        1:2-1:3    L_PAREN             "("
        1:3-1:4    R_PAREN             ")"
        1:5-1:10   LINE_COMMENT        "// é\u{1b}"
        2:1-2:5    FUNC_KW             "func"
        2:6-2:7    IDENT               "f"
        2:7-2:8    L_PAREN             "("
        2:8-2:9    R_PAREN             ")"
        2:10-2:11  L_BRACE             "{"
        2:11-2:12  R_BRACE             "}"
        3:1-3:2    UNKNOWN             "@"
    "#]],
    );
}

#[test]
fn tree_of_a_broken_file() {
    check(
        "tree",
        "let a = 1 +",
        2,
        expect![[r#"
        1:1-1:12   SOURCE_FILE
        1:1-1:12     LET_STMT
        1:1-1:4        LET_KW "let"
        1:5-1:12       BINDING
        1:5-1:6          NAME
        1:5-1:6            IDENT "a"
        1:7-1:8          EQ "="
        1:9-1:12         BIN_EXPR
        1:9-1:10           LITERAL
        1:9-1:10             INT_NUMBER "1"
        1:11-1:12          PLUS "+"
    "#]],
    );
}

#[test]
fn scopes() {
    let source = "struct P { var x: Int; let y: Int }
func f(_ p: inout P) {
    for i in 0..<2 { let i = 2 * 3 }
    do {}
}
var grid: [3 of [4 of P]]";
    check(
        "scopes",
        source,
        0,
        expect![[r#"
        1:1-1:36   struct P
        1:1-1:36     fields
        1:16-1:17      field x: Int
        1:28-1:29      field y: Int
        2:1-5:2    func f(_: inout P)
        2:1-5:2      parameters
        2:10-2:11      inout parameter p: P, size 2
        2:22-5:2       block
        3:20-3:37        header
        3:9-3:10           counter i: Int
        3:20-3:37          block
        3:26-3:27            let i: Int = 6
        4:8-4:10         block
        1:36-6:26  main body
        1:36-6:26    globals
        6:5-6:9        var grid: [3 of [4 of P]], dimensions 3 × 4, size 24
    "#]],
    );
}

#[test]
fn typed_expressions() {
    let source = "func f(_ x: Int) {}
func f(_ x: Double = 7 / 2) {}
let row = [1, 2]
while let n = readInt() { f(row[n + 1]) }
write(-missing)";
    check(
        "types",
        source,
        5,
        expect![[r#"
        1:1-1:20   func f(_: Int)
        1:10-1:11    parameter x: Int
        2:1-2:31   func f(_: Double = …)
        2:10-2:11    parameter x: Double
        2:22-2:27      binary (/): Double = 3.5
        2:22-2:23        literal: Double = 7.0
        2:26-2:27        literal: Double = 2.0
        1:20-5:16  main body
        3:1-3:17     let row: [2 of Int]
        3:11-3:17      array: [2 of Int]
        3:12-3:13        literal: Int = 1
        3:15-3:16        literal: Int = 2
        4:1-4:42     while
        4:11-4:12      let n: Int
        4:15-4:24        call readInt: Int?
        4:27-4:40      body
        4:27-4:40        call f: Void, overload f(_: Int)
        4:29-4:39          index: Int
        4:29-4:32            variable row: [2 of Int]
        4:33-4:38            binary (+): Int
        4:33-4:34              variable n: Int
        4:37-4:38              literal: Int = 1
        5:1-5:16     call write: Void
        5:7-5:15       prefix (-): ?
        5:8-5:15         variable missing: ?
    "#]],
    );
}

#[test]
fn ir_follows_the_optimiser_and_needs_a_valid_program() {
    let source = "write(2 * 3)";
    check(
        "ir",
        source,
        0,
        expect![[r#"
        main
            write 6
            return
    "#]],
    );
    check(
        "ir -O0",
        source,
        0,
        expect![[r#"
        main
            %0 = mul 2, 3
            write %0
            return
    "#]],
    );
    let refused = inspect("ir", "write(x)");
    assert_eq!((refused.status, &*refused.stdout), (5, ""));
}

#[test]
fn dot_keeps_text_as_text() {
    check(
        "types --format dot",
        r#"write("\"]\n&lt;", 1)"#,
        0,
        expect![[r#"
        digraph {
          ordering=out
          node [shape=box, style=rounded, fontname=monospace]
          n0 [label="main body\n1:1-1:22"]
          n1 [label="call write: Void\n1:1-1:22"]
          n0 -> n1
          n2 [label="literal: String = \"\\\"]\\n&amp;lt;\"\n1:7-1:18"]
          n1 -> n2
          n3 [label="literal: Int = 1\n1:20-1:21"]
          n1 -> n3
        }
    "#]],
    );
}

#[test]
fn dot_draws_only_trees() {
    inspect("tokens --format dot", "").check(expect![[r#"
        status 99
        --- stderr
        error: `--format dot` draws trees: use it with `tree`, `scopes` or `types`
    "#]]);
}

#[test]
fn lines_stay_short_in_deep_trees_and_for_long_constants() {
    let source = format!("let a = \"{}\"\nwrite({}a)", "x".repeat(1000), "a + ".repeat(10_000));
    for (stage, longest) in [("tree", 1100), ("types", 300)] {
        let output = inspect(stage, &source);
        assert_eq!(output.status, 0);
        assert!(output.stdout.contains("[10000] "));
        assert!(output.stdout.lines().all(|line| line.len() < longest));
    }
}
