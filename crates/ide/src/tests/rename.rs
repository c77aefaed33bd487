use expect_test::{Expect, expect};

use super::Fixture;
use crate::rename::replace_all;

#[track_caller]
fn check(new_name: &str, program: &str, expect: Expect) {
    let Fixture { db, file, text, offset } = Fixture::new(program);
    expect.assert_eq(&match crate::rename(&db, file, offset, new_name) {
        Ok(ranges) => replace_all(&text, &ranges, new_name),
        Err(error) => format!("refused: {error}"),
    });
}

#[test]
fn variables() {
    check(
        "z",
        "let a$0 = 1; do { let a = a; write(a) }; write(\"\\(a)\")",
        expect![[r#"let z = 1; do { let a = z; write(a) }; write("\(z)")"#]],
    );
    check(
        "z",
        "func f() { a = 2 }; func g(_ a: Int) { write(a) }; var a$0 = 1",
        expect!["func f() { z = 2 }; func g(_ a: Int) { write(a) }; var z = 1"],
    );
    check(
        "b",
        "let b = 1; do { let a$0 = b; write(a) }",
        expect!["let b = 1; do { let b = b; write(b) }"],
    );
    check("a", "let a$0 = 1", expect!["let a = 1"]);
}

#[test]
fn one_word_with_two_meanings_renames_both() {
    check(
        "z",
        "let x = readInt(); if let x { write(x$0) }; write(x)",
        expect!["let z = readInt(); if let z { write(z) }; write(z)"],
    );
    check(
        "z",
        "let x = readInt(); if let x = x { write(x$0) }",
        expect!["let x = readInt(); if let z = x { write(z) }"],
    );
    check(
        "z",
        "func f(x: Int?) { if let x { write(x$0) } }; f(x: 1)",
        expect!["func f(z: Int?) { if let z { write(z) } }; f(z: 1)"],
    );
}

#[test]
fn functions_and_labels_of_one_overload() {
    let overloads = "func f(to a: Int) {}; func f(to a: Bool) {}; f(to: true); ";
    check(
        "g",
        &format!("{overloads}f$0(to: 1)"),
        expect!["func g(to a: Int) {}; func f(to a: Bool) {}; f(to: true); g(to: 1)"],
    );
    check(
        "by",
        &format!("{overloads}f(to$0: 1)"),
        expect!["func f(by a: Int) {}; func f(to a: Bool) {}; f(to: true); f(by: 1)"],
    );
    check(
        "z",
        "func f(a x: Int = 0, a$0 y: Int = 0) {}; f(a: 1); f(a: 1, a: 2)",
        expect!["func f(a x: Int = 0, z y: Int = 0) {}; f(a: 1); f(a: 1, z: 2)"],
    );
    check(
        "f",
        "func f(_ a: Int) {}; func g$0(_ a: Bool) {}; f(1); g(true)",
        expect!["func f(_ a: Int) {}; func f(_ a: Bool) {}; f(1); f(true)"],
    );
}

#[test]
fn structures_fields_and_loop_labels() {
    check("Q", "struct P$0 {}; let p: P = P()", expect!["struct Q {}; let p: Q = Q()"]);
    check(
        "z",
        "struct P { var x: Int }; let x = P(x: 1); write(x.x$0)",
        expect!["struct P { var z: Int }; let x = P(z: 1); write(x.z)"],
    );
    check(
        "z",
        "a$0: for a in 0...1 { do { continue a } }; a: do { break a }",
        expect!["z: for a in 0...1 { do { continue z } }; a: do { break a }"],
    );
}

#[test]
fn half_typed_code() {
    check(
        "z",
        "var a$0 = 1\na\nwrite(a +",
        expect![[r#"
        var z = 1
        z
        write(z +"#]],
    );
}

#[test]
fn refuses_to_change_a_meaning() {
    check(
        "b",
        "let b = 1\ndo {\nlet a$0 = 2\nwrite(b)\n}",
        expect!["refused: the rename would change what `b` means on line 4"],
    );
    check(
        "b",
        "let a$0 = 1\nfunc f(_ b: Int) { write(a) }",
        expect!["refused: the rename would change what `a` means on line 2"],
    );
    check(
        "b",
        "let a$0 = 1\nwrite(b)",
        expect!["refused: the rename would change what `b` means on line 2"],
    );
    check(
        "b",
        "a$0: while true { b: while true { break a } }",
        expect!["refused: the rename would change what `a` means on line 1"],
    );
    check(
        "f",
        "func f(_ a: Double) {}\nfunc g$0(_ a: Int) {}\nf(1)",
        expect!["refused: the rename would change what `f` means on line 3"],
    );
    check(
        "to",
        "func f(to a: Double) {}\nfunc f(by$0 a: Int) {}\nf(to: 1)",
        expect!["refused: the rename would change what `f` means on line 3"],
    );
}

#[test]
fn refuses_to_cause_an_error() {
    check(
        "b",
        "let a$0 = 1; let b = 2",
        expect!["refused: the rename would cause an error: `b` is defined twice in one block"],
    );
    check(
        "write",
        "func f$0() {}",
        expect!["refused: the rename would cause an error: `write` is built in"],
    );
    check(
        "a",
        "func f(by$0 a: Int) {}",
        expect![
            "refused: the rename would cause an error: a parameter's name must differ from its label"
        ],
    );
    check(
        "y",
        "struct P { var x$0: Int; var y: Int }",
        expect!["refused: the rename would cause an error: two fields are named `y`"],
    );
    check(
        "stride",
        "func f$0() -> [1 of Int] { return [1] }; for _ in f() {}",
        expect![
            "refused: the rename would cause an error: expected `stride(from:to:by:)` or `stride(from:through:by:)`"
        ],
    );
}

#[test]
fn refuses_what_has_no_name_of_its_own() {
    check("z", "write$0()", expect!["refused: a built-in name cannot be renamed"]);
    check(
        "z",
        "let s = substring(of$0: \"\", startingAt: 0, endingBefore: 0)",
        expect!["refused: a built-in name cannot be renamed"],
    );
    check("z", "let a = 1$0", expect!["refused: there is nothing to rename here"]);
    check(
        "z",
        "func f(_ a: Int) {}; func f(_ a: Bool) {}; f$0()",
        expect!["refused: this call fits no single overload; rename the definition instead"],
    );
}

#[test]
fn the_new_name_must_be_one() {
    check("while", "let a$0 = 1", expect!["refused: `while` is not a valid name"]);
    check("a b", "let a$0 = 1", expect!["refused: `a b` is not a valid name"]);
    check("_", "let a$0 = 1", expect!["refused: `_` is not a valid name"]);
    check("", "let a$0 = 1", expect!["refused: `` is not a valid name"]);
}
