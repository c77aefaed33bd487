use expect_test::{Expect, expect};

use super::Fixture;

#[track_caller]
fn check_definition(program: &str, expect: Expect) {
    let fixture = Fixture::new(program);
    let found = crate::definitions(&fixture.db, fixture.file, fixture.offset);
    expect.assert_eq(&fixture.annotate(found.into_iter().map(|it| (it, String::new()))));
}

#[track_caller]
fn check_references(program: &str, expect: Expect) {
    let fixture = Fixture::new(program);
    let found = crate::references(&fixture.db, fixture.file, fixture.offset);
    expect.assert_eq(
        &fixture.annotate(found.iter().map(|it| (it.range, format!("{:?}", it.access)))),
    );
}

#[test]
fn definitions_respect_shadowing() {
    check_definition("let a = 1; do { let a = a$0 }", expect!["let «a» = 1; do { let a = a }"]);
    check_definition(
        "let a = 1; do { let a = a; write(a$0) }",
        expect!["let a = 1; do { let «a» = a; write(a) }"],
    );
    check_definition(
        "func f() { write(a$0) }; let a = 1",
        expect!["func f() { write(a) }; let «a» = 1"],
    );
    check_definition(
        "let x = readInt(); if let x { write(x$0) }",
        expect!["let x = readInt(); if let «x» { write(x) }"],
    );
    check_definition(
        "let x = readInt(); if let x$0 { write(x) }",
        expect!["let «x» = readInt(); if let x { write(x) }"],
    );
    check_definition(
        "a: while true { a: while true { continue a$0 } }",
        expect!["a: while true { «a»: while true { continue a } }"],
    );
}

#[test]
fn definitions_respect_overloads() {
    check_definition(
        "func f(_ a: Int) {}; func f(_ a: Bool) {}; f$0(true)",
        expect!["func f(_ a: Int) {}; func «f»(_ a: Bool) {}; f(true)"],
    );
    check_definition(
        "func f(_ a: Int) {}; func f(_ a: Bool) {}; f$0()",
        expect!["func «f»(_ a: Int) {}; func «f»(_ a: Bool) {}; f()"],
    );
    check_definition(
        "func f(to a: Int) {}; func f(to a: Bool) {}; f(to$0: (true))",
        expect!["func f(to a: Int) {}; func f(«to» a: Bool) {}; f(to: (true))"],
    );
    check_definition("write$0()", expect!["write()"]);
}

#[test]
fn references_tell_reads_from_writes() {
    check_references(
        "func f(_ n: inout Int) { a += 1 }\nvar a$0 = 1\n(a, a) = (a, 2)\nf(&a)\nwrite(\"\\(a)\")",
        expect![[r#"
            func f(_ n: inout Int) { «a Write» += 1 }
            var «a Definition» = 1
            («a Write», «a Write») = («a Read», 2)
            f(&«a Write»)
            write("\(«a Read»)")"#]],
    );
    check_references(
        "let x$0 = readInt(); if let x { write(x) }",
        expect!["let «x Definition» = readInt(); if let «x Read» { write(«x Read») }"],
    );
}

#[test]
fn references_to_structures_and_fields() {
    check_references(
        "struct P$0 {}; func f(_ p: [2 of P]) -> P { return P() }",
        expect![
            "struct «P Definition» {}; func f(_ p: [2 of «P Read»]) -> «P Read» { return «P Read»() }"
        ],
    );
    check_references(
        "struct P { var x$0: Int }; struct Q { var x: P }\nvar q = Q(x: P(x: 1)); q.x.x = q.x.x",
        expect![[r#"
            struct P { var «x Definition»: Int }; struct Q { var x: P }
            var q = Q(x: P(«x Read»: 1)); q.x.«x Write» = q.x.«x Read»"#]],
    );
}
