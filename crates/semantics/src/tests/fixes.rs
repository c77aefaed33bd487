//! Each quick fix leaves a program without diagnostics.

use expect_test::{Expect, expect};
use ifj23_syntax::Extensions;

use super::diagnose;

#[track_caller]
fn check(text: &str, expect: Expect) {
    let mut actual = String::new();
    for fix in &diagnose(text, Extensions::DEFAULT).list[0].fixes {
        let mut fixed = text.to_owned();
        for (range, new) in fix.edits.iter().rev() {
            fixed.replace_range(std::ops::Range::<usize>::from(*range), new);
        }
        assert_eq!(diagnose(&fixed, Extensions::DEFAULT).list, [], "{fixed}");
        actual += &format!("{}: {}\n", fix.title, fixed.escape_debug());
    }
    expect.assert_eq(&actual);
}

#[test]
fn let_and_var() {
    check(
        "func f() { x = 2 }\nlet x = 1\nwrite(x)",
        expect![[r#"
        Change `let` to `var`: func f() { x = 2 }\nvar x = 1\nwrite(x)
    "#]],
    );
    check(
        "var x = 1\nwrite(x)",
        expect![[r#"
        Change `var` to `let`: let x = 1\nwrite(x)
    "#]],
    );
}

#[test]
fn misspelt_types_and_keywords() {
    check(
        "let a: Itn = 1\nwrite(a)",
        expect![[r#"
        Change to `Int`: let a: Int = 1\nwrite(a)
    "#]],
    );
    check(
        "const a = 1\nwrite(a)",
        expect![[r#"
            Change `const` to `let`: let a = 1\nwrite(a)
        "#]],
    );
}

#[test]
fn labels() {
    check(
        "func f(_ a: Int, by b: Int, to c: Int) {}\nf(of: 1, 2, too: 3)",
        expect![[r#"
        Correct the labels: func f(_ a: Int, by b: Int, to c: Int) {}\nf(1, by: 2, to: 3)
    "#]],
    );
}

#[test]
fn unwrapping() {
    check(
        "write(2 * readInt())",
        expect![[r#"
        Default to `0`: write(2 * (readInt() ?? 0))
        Unwrap with `!`: write(2 * readInt()!)
    "#]],
    );
    check(
        "write(length(readString()))",
        expect![[r#"
        Default to `""`: write(length((readString() ?? \"\")))
        Unwrap with `!`: write(length(readString()!))
    "#]],
    );
}

#[test]
fn conversions() {
    check(
        "let n = 1\nwrite(n * 1.5)",
        expect![[r#"
        Convert with `Int2Double`: let n = 1\nwrite(Int2Double(n) * 1.5)
    "#]],
    );
    check(
        "write(chr(6.5 * 10))",
        expect![[r#"
        Convert with `Double2Int`: write(chr(Double2Int(6.5 * 10)))
    "#]],
    );
}

#[test]
fn spelling() {
    check(
        "let count = 1\nwrite(cuont)",
        expect![[r#"
        Change to `count`: let count = 1\nwrite(count)
    "#]],
    );
}

#[test]
fn extensions() {
    check(
        "write(-1)\r\n",
        expect![[r#"
            Change to `0 - 1`: write(0 - 1)\r\n
            Turn on OPERATORS: // ifj23: extensions=default,OPERATORS\r\nwrite(-1)\r\n
        "#]],
    );
    check(
        "// ifj23: extensions=none\nfor _ in 1...2 {}",
        expect![[r#"
            Change to a `while` loop: // ifj23: extensions=none\nvar i = 1\nwhile i <= 2 {\n    i = i + 1\n}
            Turn on CYCLES: // ifj23: extensions=CYCLES\nfor _ in 1...2 {}
        "#]],
    );
}
