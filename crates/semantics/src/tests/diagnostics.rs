//! Wording that the examples of `explain` do not reach, and the absence of cascades.

use expect_test::{Expect, expect};
use ifj23_syntax::Extensions;

use super::{diagnose, render};
use crate::diagnostics::Diagnostics;

#[track_caller]
fn check(text: &str, expect: Expect) {
    expect.assert_eq(&render(text, &diagnose(text, Extensions::DEFAULT)));
}

#[test]
fn every_error_in_one_run() {
    check(
        "let a: Int = \"one\"\nfunc f() -> Int {\n  let b = (1 +\n  return c\n}\nfunc g() { h() }\nwrite(a, 1.)",
        expect![[r#"
            E0702 1:«"one"» the value must be `Int`, but this is `String`
                1:«a» this is `Int`
            E0201 3:«» expected an expression, found the keyword `return`
            E0501 4:«c» there is no variable `c` here
            E0301 6:«h» there is no function `h`
            E0102 7:«1.» this is not a valid number
                help: write `1.0`
        "#]],
    );
}

#[test]
fn a_value_with_an_error_causes_no_more() {
    check(
        "let a = missing + 1\nlet b: String = a * 2.0\nif a { write(length(a)!, b) }\nfor i in a...a { a(i) }",
        expect![[r#"
            E0501 1:«missing» there is no variable `missing` here
            E0704 3:«length(a)!» `!` needs an optional, but this is `Int`
                help: remove the `!`
            E0301 4:«a» there is no function `a`
                help: `a` is a variable, and cannot be called
        "#]],
    );
}

#[test]
fn a_broken_header_accepts_every_call() {
    check(
        "func f(_ a: , b c: Int) -> { return 1 }\nlet x: String = f(1, 2, 3)\nwrite(x)",
        expect![[r#"
            E0201 1:«,» expected a type, found `,`
        "#]],
    );
}

#[test]
fn a_skipped_definition_is_not_missed() {
    check(
        "def twice(n) { return n }\nfunc f() { write(twice(1)) }\nconst k = 2\nwrite(k)",
        expect![[r#"
            E0201 1:«def» a function starts with `func`
                help: write `func twice(_ n: Int) -> Int { … }`
                help: each parameter and the result need a type; these are guesses
            E0201 3:«const» a variable is defined with `var` or `let`
                help: write `let` instead of `const`
        "#]],
    );
}

#[test]
fn a_forgotten_keyword_is_one_error() {
    check(
        "n = 0\nfunc f() { write(n) }\nwrite(n)\nn = 1",
        expect![[r#"
            E0501 1:«n» there is no variable `n` here
                help: write `var n = 0`
        "#]],
    );
    check(
        "peek() -> Int { return 1 }\nwrite(peek())",
        expect![[r#"
        E0201 1:«->» expected the end of the statement, found `->`
            help: a function starts with `func`
    "#]],
    );
}

#[test]
fn a_misread_definition_has_no_type() {
    check(
        "var n: Int!\nn = nil\nlet m = 1 \"a\"\nwrite(length(m))",
        expect![[r#"
        E0201 1:«!» expected the end of the statement, found `!`
        E0201 3:«"» expected the end of the statement, found a string
    "#]],
    );
}

#[test]
fn an_unset_variable_is_reported_once() {
    check(
        "var x: Int\nwrite(x, x)\nwrite(x)",
        expect![[r#"
        E0502 2:«x» `x` is read before it has a value
            1:«x» it is defined without one
    "#]],
    );
}

#[test]
fn did_you_mean() {
    check(
        "let total = 1\nfunc area() { write(totl, Total, area) }\nAREA()\nreadint()\ntotal()\nwrite(later)\nlet later = 1",
        expect![[r#"
            E0501 2:«totl» there is no variable `totl` here
                help: did you mean `total`?
            E0501 2:«Total» there is no variable `Total` here
                help: did you mean `total`?
            E0501 2:«area» there is no variable `area` here
                help: `area` is no value; call it with `area(…)`
            E0301 3:«AREA» there is no function `AREA`
                help: did you mean `area`?
            E0301 4:«readint» there is no function `readint`
                help: did you mean `readInt`?
            E0301 5:«total» there is no function `total`
                help: `total` is a variable, and cannot be called
            E0501 6:«later» there is no variable `later` here
                7:«later» it is defined only later
        "#]],
    );
}

#[test]
fn the_path_that_leaves_a_variable_unset() {
    check(
        "func f(_ c: Bool) {
    var a: Int
    if c { write(1) } else { a = 1 }
    var b: Int
    if c { b = 1 } else { write(2) }
    var d: Int
    while c { d = 1 }
    var e: Int
    while true {
        if c { break }
        e = 1
        break
    }
    var g: Int
    if c { g = 1 } else if !c { write(3) } else { g = 2 }
    write(a, b, d, e, g)
}",
        expect![[r#"
            E0502 16:«a» `a` may be read before it has a value
                2:«a» it is defined without one
                3:«if c { write(1) } else { a = 1 }» `a` gets no value if this condition holds
            E0502 16:«b» `b` may be read before it has a value
                4:«b» it is defined without one
                5:«}» `b` gets no value in the `else` branch that ends here
            E0502 16:«d» `d` may be read before it has a value
                6:«d» it is defined without one
                7:«while c { d = 1 }» `d` gets no value if this loop does not get that far
            E0502 16:«e» `e` may be read before it has a value
                8:«e» it is defined without one
                10:«break» `e` gets no value on the way through here
            E0502 16:«g» `g` may be read before it has a value
                14:«g» it is defined without one
                15:«if !c { write(3) } else { g = 2 }» `g` gets no value if this condition holds
        "#]],
    );
}

#[test]
fn one_mistake_with_extensions_gets_one_true_error() {
    let programs = [
        "func f() {}\nlet _a = [f(), f()]",
        "func f(_ a: Int) -> Int { return a }\nfunc f(_ a: Int?) -> Int? { return a }\n\
         let n = 1\nlet _x: Double = f(n)",
        "struct S { var a = [1, 2] }",
        "struct S { var x: Int; var x: Int }\nlet _s = S(x: 1)",
        "struct S {}\nfunc S() -> Int { return 1 }\nS()",
        "write(0b102)",
    ];
    let errors = programs.map(|it| render(it, &diagnose(it, Extensions::ALL)));
    expect![[r#"
        E0705 2:«f()» this call has no result to use as a value
        E0702 4:«f(n)» the value must be `Double`, but this is `Int`
            4:«_x» this is `Double`
            help: convert it with `Int2Double(f(n))`
        E0801 1:«[1, 2]» this field needs a written type
            help: a field takes its type only from a number, a string, `true` or `false`
        E0302 1:«x» two fields are named `x`
            1:«x» the first is here
        E0303 2:«S» `S` is defined twice
            1:«S» the first is here
            help: only functions can share a name, if their labels or types differ
        E0102 1:«0b102» this is not a valid number
            help: its digits go from 0 to 1
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn uses_in_functions_count_for_globals() {
    check(
        "var read = 1\nvar set = 1\nvar both = 1\nfunc f() { set = read\nboth = both + 1 }",
        expect![[r#"
            W0002 1:«read» `read` is never changed
                help: define it with `let`
            W0001 2:«set» `set` is never read
                help: remove it, or start its name with `_`
        "#]],
    );
}

#[test]
fn the_list_is_bounded_and_keeps_the_deciding_error() {
    let text = "write(missing)\n".repeat(Diagnostics::LIMIT + 100) + "let = 1";
    let diagnostics = diagnose(&text, Extensions::DEFAULT);
    assert_eq!((diagnostics.errors, diagnostics.status), (Diagnostics::LIMIT + 101, 2));
    assert_eq!(diagnostics.list.len(), Diagnostics::LIMIT);
    assert_eq!(diagnostics.list.last().unwrap().code.status(), 2);
}
