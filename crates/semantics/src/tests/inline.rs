//! The rules for `@inline`.

use ifj23_syntax::Extensions;

use super::{check_statuses, diagnose};

#[test]
fn always_is_refused_for_a_recursive_function() {
    check_statuses(&[
        (9, "@inline(always) func f() { f() }"),
        (9, "@inline(always) func f() { g() }; func g() { h() }; func h() { f() }"),
        (
            9,
            "@inline(always) func f() -> Int { return g() }; func g(_ n: Int = f()) -> Int { return n }",
        ),
        (0, "@inline(always) func f() { g() }; func g() { g() }"),
        (0, "@inline(always) func f() { f(1) }; func f(_ n: Int) {}"),
        (0, "@inline(never) func f() { f() }"),
    ]);
}

#[test]
fn a_misused_attribute_is_one_error() {
    for program in [
        "@inline func f() {}",
        "@inline() func f() {}",
        "@inline(sometimes)\nfunc f() {}",
        "@inline(always func f() {}",
        "@inline(always) @inline(never) func f() {}",
        "@inline(always)\nstruct S {}",
        "@inline(always) let n = 1",
        "func f() {\n    @inline(never) func g() {}\n}",
        "@inline(always)",
    ] {
        let diagnostics = diagnose(program, Extensions::ALL);
        assert_eq!((diagnostics.status, diagnostics.errors), (2, 1), "{program}");
    }
    for (program, extensions) in [
        ("@inline(always)\nfunc f() {}\nf()", Extensions::DEFAULT),
        ("@inline(always)", Extensions::DEFAULT),
        ("@inlined\nfunc f() {}", Extensions::ALL),
    ] {
        let diagnostics = diagnose(program, extensions);
        assert_eq!((diagnostics.status, diagnostics.errors), (1, 1), "{program}");
    }
}
