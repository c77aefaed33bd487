//! CLASSIC's rules, as the status of small programs.

use expect_test::expect;

use super::{CLASSIC, check_statuses, diagnose, render};

#[test]
fn what_can_be_stepped_and_assigned() {
    check_statuses(&[
        (0, "var d = 1.0, u = 1u, a = [1]; d++; --u; write(a[0]++)"),
        (7, "var s = \"\"; s++"),
        (7, "var n: Int? = 1; write(--n)"),
        (9, "let n = 1; n++"),
        (9, "write(5++)"),
        (9, "var n = 1; write(++n++)"),
        (9, "var a = 1, b = 2; write(true ? a : b = 3)"),
        (5, "var n: Int; n++"),
        (7, "var n = 1, s = \"\"; n = s = \"a\""),
        (7, "var n = 1; if (n = 2) {}"),
        (7, "let n = (1, write(2))"),
        (
            0,
            "var n = 0; let a: Int? = (n++, 5), b: Double? = (n++, n > 0 ? 1 : 2), c: UInt? = (n++, nil)",
        ),
        (0, "// ifj23: extensions=CLASSIC\nvar struct = 0; struct++; struct--"),
    ]);
}

#[test]
fn uint_mixes_with_no_other_type() {
    check_statuses(&[
        (0, "var u: UInt = 'a' + 1; u = u << 2 | ~0 & +u; write(u < 3, [u, 1][0])"),
        (7, "let u: UInt = -1"),
        (7, "let u: UInt = 2 * -1"),
        (7, "write(-1u)"),
        (7, "let n = 1; write(n + 1u)"),
        (7, "write(1u << 1u)"),
        (7, "let d: Double = 1u"),
        (7, "write([1][0u])"),
        (4, "write(UInt(1.0))"),
        (0, "func f(_ n: Int) -> Int { return n }; func f(_ n: UInt) {}; write(f(1)); f(1u)"),
    ]);
}

#[test]
fn where_goto_can_go() {
    check_statuses(&[
        (0, "top: do { while true { if true { goto top }; goto end } }; end: write(1)"),
        (0, "goto here; here: let n = 1"),
        (0, "goto end; do { let n = 1 }; end: write(1)"),
        (0, "top: let n = 1; goto top"),
        (0, "l: while true { break l }; l: while true { break l }"),
        (3, "l: while true { goto l }; l: while true { break l }"),
        (3, "do { l: write(1) }; do { l: write(2) }"),
        (9, "goto nowhere"),
        (9, "func f() { goto l }; l: f()"),
        (9, "goto inner; do { inner: write(1) }"),
        (9, "if true { a: write(1) } else { goto a }"),
        (9, "do { goto end }; var n: Int; end: write(1)"),
        (9, "l: if true { break l }"),
    ]);
}

#[test]
fn initialisation_follows_every_path() {
    check_statuses(&[
        (5, "var n: Int; if true { goto use }; n = 1; use: write(n)"),
        (0, "var n: Int; goto set; use: write(n); goto end; set: n = 1; goto use; end: write(0)"),
        (5, "var n: Int; if true { goto b }; n = 1; a: write(n); b: goto a"),
        (9, "let n: Int; top: n = 1; if true { goto top }"),
        (0, "top: let n: Int; n = 1; if true { goto top }"),
        (5, "var g: Int; func f() { write(g) }; if true { goto l }; g = 1; l: f()"),
        (0, "var n: Int; while (n = readInt() ?? 0) > 0 { write(n) }; write(n)"),
        (0, "var n: Int; if true && (n = 1) > 0 { write(n) }"),
        (5, "var n: Int; if true && (n = 1) > 0 {}; write(n)"),
        (5, "var n: Int; write(readInt() ?? (n = 1), n)"),
        (0, "var n: Int; write(true ? (n = 1) : (n = 2), n)"),
        (0, "var n: Int; for (; true; write(n)) { n = 1 }"),
        (5, "var n: Int; for (; true; write(n)) { if true { continue }; n = 1 }"),
        (5, "for (var i = 0; i < 1; i++) {}; write(i)"),
    ]);
}

#[test]
fn returns_follow_every_path() {
    check_statuses(&[
        (0, "func f() -> Int { top: goto top }"),
        (0, "func f() -> Int { for (;;) {} }"),
        (4, "func f() -> Int { for (;;) { break } }"),
        (4, "func f() -> Int { if true { goto end }; return 1; end: write(1) }"),
        (0, "func f() -> Int { goto end; back: return 1; end: goto back }"),
    ]);
}

#[test]
fn messages() {
    let text = "var s = \"\", u = 1u, i = 1, n: Int
s++
write(u + i)
if i > 0 { goto use }
n = 1
use: write(n)
goto finish
";
    expect![[r#"
        E0701 2:«s++» `++` needs an `Int`, a `UInt` or a `Double`, but this is `String`
        E0701 3:«u + i» cannot add `UInt` and `Int`
            help: convert it with `UInt(i)`
        E0502 6:«n» `n` may be read before it has a value
            1:«n» it is defined without one
            4:«goto use» `n` gets no value on the way through here
        E0905 7:«goto finish» the main body has no label `finish`
            help: write `finish:` before the statement to go on with
    "#]]
    .assert_eq(&render(text, &diagnose(text, CLASSIC)));
}
