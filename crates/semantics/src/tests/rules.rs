//! The language's rules, as the status of small programs. `|` in them stands for a line break.

use ifj23_syntax::Extensions;

use super::{diagnose, render};

#[track_caller]
fn check(cases: &[(u8, &str)]) {
    for &(status, program) in cases {
        let text = program.replace(" | ", "\n");
        let diagnostics = diagnose(&text, Extensions::ALL);
        assert_eq!(diagnostics.status, status, "{program}\n{}", render(&text, &diagnostics));
    }
}

#[test]
fn the_first_error_gives_the_status() {
    check(&[
        (2, "let a: Int = \"\" | let = 1"),
        (2, "let = 1 | let a = 1."),
        (1, "func f() { let a = 1. } | let = 1"),
        (7, "let a: Int = \"\" | func f() { g() }"),
        (3, "func f() { g() } | let a: Int = \"\""),
        (5, "let a = 1 + missing + \"\""),
        (5, "var s: String | let a: Int = s"),
        (7, "func f() -> Int { let a: Int = \"\" }"),
        (4, "func f() -> Int {} | let a: Int = \"\""),
    ]);
}

#[test]
fn scopes() {
    check(&[
        (0, "let x = 1 | do { let x = x + 1 }"),
        (5, "let x = x"),
        (3, "let readInt = 1"),
        (0, "let length = 1, write = 2 | do { let readInt = 1 }"),
        (0, "func f(_ x: Int) { let x = x }"),
        (0, "for i in 1...2 { let i = i }"),
        (0, "let x: Int? = 1 | if let x { let x = x + 1 }"),
        (7, "let x: Int? = 1 | if let x {} else { write(x + 1) }"),
        (5, "do { let x = 1 } | func f() { write(x) }"),
        (5, "repeat { let x = 1 } while x < 1"),
        (0, "func f(_ _: Int, _ _: Int) {} | let f = 1"),
        (5, "func f(a: Int, b: Int = a) {}"),
        (0, "let a = 1 | func f(a: Int, b: Int = a) {}"),
    ]);
}

#[test]
fn definite_initialisation() {
    check(&[
        (0, "let x: Int | while true { x = 1 | break } | write(x)"),
        (5, "var x: Int | while 1 < 2 { x = 1 | break } | write(x)"),
        (5, "var x: Int | for _ in 1...2 { x = 1 } | write(x)"),
        (0, "var x: Int | repeat { x = 1 } while x < 1 | write(x)"),
        (5, "var x: Int | repeat { if 1 < 2 { continue } | x = 1 } while x < 1"),
        (5, "var x: Int | out: do { if 1 < 2 { break out } | x = 1 } | write(x)"),
        (0, "func f() { let x: Int | if 1 < 2 { return } else { x = 1 } | write(x) }"),
        (
            0,
            "var x: Int | while true { if true { x = 1 | break } | if true { x = 2 | break } | x = 3 | break } | write(x)",
        ),
        (
            5,
            "var x: Int, y: Int | while true { if true { x = 1 | break } | y = 1 | if true { x = 2 | break } | break } | write(x)",
        ),
        (5, "var x: Int | x += 1"),
        (5, "var a: [2 of Int] | a[0] = 1"),
        (5, "func f(_ x: inout Int) {} | var x: Int | f(&x)"),
        (0, "var a: Int, b: Int | (a, b) = (1, 2) | write(a, b)"),
    ]);
}

#[test]
fn a_let_is_assigned_once() {
    check(&[
        (9, "let x: Int? | x = 1"),
        (9, "let x: Int | while 1 < 2 { x = 1 }"),
        (9, "let x: Int | while 1 < 2 { if 1 < 2 { x = 1 | continue } | break }"),
        (9, "let x: Int | while 1 < 2 { x = 1 | break } | x = 2"),
        (9, "let x: Int | while 1 < 2 { while 1 < 2 { x = 1 | break } }"),
        (0, "while 1 < 2 { let x: Int | x = 1 }"),
        (0, "func f() { let x: Int | if 1 < 2 { x = 1 | return } | x = 2 }"),
        (9, "let x: Int | func f() { x = 1 }"),
        (9, "let x: Int | (x, x) = (1, 2)"),
    ]);
}

#[test]
fn calls_need_their_globals() {
    check(&[
        (5, "func a() { b() } | func b() { a() | write(x) } | a() | let x = 1"),
        (5, "func f() -> Int { return x } | let x = f()"),
        (5, "func f() { write(x) } | f() | var x: Int?"),
        (0, "func f() { write(x) | g() } | func g() { x = 1 } | var x: Int | f() | write(x)"),
        (5, "func g() { x = 1 } | var x: Int | if 1 < 2 { g() } | write(x)"),
        (5, "func f() { write(x) } | var x: Int | if 1 < 2 { x = 1 | f() } | f()"),
        (5, "func f() { x += 1 } | var x: Int | f()"),
        (
            5,
            "func f() { write(x) } | func g() { f() } | var x: Int | if true { x = 1 | f() | g() } | g()",
        ),
    ]);
}

#[test]
fn returns() {
    check(&[
        (0, "func f() -> Int { while true {} }"),
        (4, "func f() -> Int { while true { break } }"),
        (0, "func f() -> Int { a: while true { while true { continue a } } }"),
        (0, "func f() -> Int { repeat { return 1 } while false }"),
        (4, "func f() -> Int? {}"),
        (4, "func g() {} | func f() -> Int { return g() }"),
        (6, "func g() {} | func f() { return g() }"),
        (7, "func f() { return | write(1 + \"\") }"),
    ]);
}

#[test]
fn optionals() {
    check(&[
        (0, "let a: Int? = 1 | write(a == 1, nil != a, 1 == nil, nil == nil, nil ?? 1)"),
        (7, "let a: Int? = 1 | write(a < 1)"),
        (7, "let a: Int? = 1 | write(a ?? a)"),
        (7, "let a: Int? = 1 | write(a ?? 1 < 2)"),
        (7, "let a: Int? = 1 | write(a == 1.0)"),
        (7, "write(nil!)"),
        (8, "let a = true ? nil : nil"),
    ]);
}

#[test]
fn operators() {
    check(&[
        (7, "write(1.5 % 2)"),
        (7, "let d: Double = 7 % 2"),
        (7, "write(-\"\")"),
        (7, "write(true < false)"),
        (0, "var d = 1.5, s = \"\" | d /= 2 | s += \"a\""),
        (7, "var n: Int? = 1 | n += 1"),
        (9, "let n = 1 | n += 1"),
        (4, "write(pow(2, 0.5))"),
    ]);
}

#[test]
fn statements() {
    check(&[
        (9, "do { break }"),
        (0, "func f() {} | func f(x: Int = 1) {} | f()"),
        (0, "var a, b: Int?, c, d: Double | c = 1 | write(a ?? 1, c + 0.5)"),
        (2, "var a, b = 1"),
        (9, "a: do { continue a }"),
        (9, "a: while true {} | while true { break a }"),
        (4, "for i in stride(from: 1, by: 2) {}"),
        (7, "for i in stride(from: 1, to: 2, by: 0.5) {}"),
        (9, "while let x = readInt() { x = 1 }"),
        (9, "func f(_ x: inout Int) {} | let x = 1 | f(&x)"),
        (9, "func f(_ x: inout Int) {} | f(&1)"),
        (4, "func f(_ x: inout Int?) {} | var x = 1 | f(&x)"),
        (4, "func f(_ x: Int) {} | var x = 1 | f(&x)"),
        (3, "func f(x: Int) {} | func f(x: Int = 1) {}"),
        (7, "func f(x: Int = \"\") {}"),
    ]);
}

#[test]
fn aggregates() {
    let point = "struct P { var x: Int; var y: Int; let z: Int } | var p = P(x: 1, y: 2, z: 3)";
    let swap = "func swap(_ a: inout Int, _ b: inout Int) {}";
    check(&[
        (9, &format!("{point} | p.z = 1")),
        (9, &format!("{point} | let q = p | q.x = 1")),
        (4, &format!("{point} | write(p)")),
        (7, &format!("{point} | write(p == p)")),
        (7, &format!("{point} | write(\"\\(p)\")")),
        (3, &format!("{point} | func P(_ x: Int) {{}}")),
        (0, &format!("{point} | {swap} | swap(&p.x, &p.y)")),
        (9, &format!("{swap} | var a = [1, 2] | swap(&a[0], &a[1])")),
        (9, "var a = [1] | a.count = 2"),
        (
            0,
            "struct S { var n = -1; let s = \"\"; var d = 0.5 } | write(S().n % 2, S().s + \"\", S(d: 1).d)",
        ),
        (8, "struct S { var n = 1 + 1 }"),
        (8, "struct S { var n = nil }"),
        (0, "for x in 1 == 1 ? [1] : [2] { write(x) }"),
        (9, "let n = 2 | func f(_ a: [2 of Int]) { write(a[n]) }"),
        (9, "let a = [1] | write(a[-1])"),
        (7, "let a: [3 of Int] = [1, 2]"),
        (7, "let a: Int = .init(repeating: 0)"),
        (8, "let a = .init(repeating: 0)"),
        (2, "let a: [2 of Int]? = nil"),
        (9, "struct A { var b: [2 of B] } | struct B { var a: A }"),
        (3, "struct A { var x: Int; var x: Int }"),
        (0, "struct A { var x: [2048 of Int] } | func f(_ a: [2 of A]) {}"),
        (99, "struct A { var x: [4096 of Int]; var y: Int }"),
        (99, "let a: [4096 of Int] = .init(repeating: 0) | let b = [a, a]"),
        (99, "func f(_ a: [99999999999 of [99999999999 of Int]]) {}"),
    ]);
}

#[test]
fn a_default_counts_only_for_calls_that_leave_it_out() {
    let reads = "func f(_ a: Int = g) {} | struct S { var x: Int = g }";
    let sets = "var g: Int | func set() -> Int { g = 1 | return 1 } | func f(_ a: Int = set()) {}";
    check(&[
        (0, &format!("{reads} | func h() {{ f(1) }} | f(1) | h() | let s = S(x: 1) | let g = 5")),
        (5, &format!("{reads} | f(1) | f() | let g = 5")),
        (5, &format!("{reads} | func h() {{ f() }} | h() | let g = 5")),
        (5, &format!("{reads} | let s = S() | let g = 5")),
        (0, &format!("{sets} | f() | write(g)")),
        (5, &format!("{sets} | f(2) | write(g)")),
    ]);
}

#[test]
fn long_chains_overflow_no_stack() {
    check(&[
        (0, &format!("let a = 1 | write(a{})", " + a".repeat(20_000))),
        (0, &format!("let d: Double = 1{}", " + 1".repeat(20_000))),
        (
            0,
            &format!(
                "let x: Int | {}{{ x = 0 }} | write(x)",
                "if 1 < 2 { x = 1 } else ".repeat(10_000)
            ),
        ),
        (0, &format!("let d: Double = {}1", "true ? 1 : ".repeat(10_000))),
    ]);
}

#[track_caller]
fn check_codes(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let list = diagnose(program, Extensions::ALL).list;
        let errors = list.iter().filter(|it| it.code.status() != 0).map(|it| it.code.id());
        assert_eq!(errors.collect::<Vec<_>>().join(" "), *expected, "{program}");
    }
}

#[test]
fn a_call_is_judged_before_the_use_of_its_result() {
    check_codes(&[
        ("let x: Int = chr(\"a\")", "E0402 E0702"),
        ("if length(1) {}", "E0402 E0703"),
        ("if let c = chr(\"a\") {}", "E0402 E0906"),
        ("for i in 0..<(chr(\"a\")) {}", "E0402 E0703"),
        ("for c in chr(\"a\") {}", "E0402 E0707"),
        ("func f(_ n: Int) {}\nlet x = f(1.5)", "E0402 E0705"),
        ("func f(_ n: inout Int) {}\nvar n = 1\nwrite(\"\\(f(n))\")", "E0406 E0705"),
        ("func f(_ n: Int) { write(g) }\nf(nil)\nlet g = 1", "E0402 E0503"),
    ]);
}

#[test]
fn the_second_definition_of_a_variable_is_the_only_error() {
    check_codes(&[
        ("var x = 1\nfunc f() { write(x) }\nf()\nvar x = 2", "E0302"),
        ("var a = 1\nfunc f() { a = 2 }\nlet a = \"s\"", "E0302"),
        ("func f() -> Int { return a }\nvar a = 1\nvar a = 1.5\nvar a = \"s\"", "E0302 E0302"),
        ("var a = 1\nlet a = \"s\"\na = 2\nwrite(length(a))", "E0302"),
        ("var a: Int\nvar a = 1\nfunc f() { write(a) }\nf()", "E0302"),
        ("func f() {\n  var a = 1\n  var a: Int\n  write(a)\n}", "E0302"),
    ]);
}

#[test]
fn hiding_repeated_errors_keeps_the_first() {
    check_codes(&[
        ("write(c)\nwrite(c)\nlet s: Int = \"a\"\nc = 1\nc = c", "E0501 E0702 E0501"),
        ("func f() { write(c) }\nlet s: Int = \"a\"\nc = 1", "E0501 E0702 E0501"),
        ("func f() { c = 2 }\nlet s: Int = \"a\"\nc = 1", "E0501 E0702"),
        ("c = 1\nfunc f() { c = c + 1 }\nwrite(c)", "E0501"),
        ("func f() { g = 1 }\nlet g = nil", "E0901 E0801"),
    ]);
}

#[test]
fn the_expected_type_reaches_every_repeating() {
    let nested = ".init(repeating: .init(repeating: 0))";
    let values = [
        format!("true ? {nested} : .init(repeating: [1, 2])"),
        format!("true ? [.init(repeating: 1)] : false ? {nested} : .init(repeating: [1, 2])"),
        "true ? [.init(repeating: 1)] : .init(repeating: [1, 2])".to_owned(),
    ];
    for value in &values {
        check_codes(&[
            (&format!("let v: [1 of [2 of Int]] = {value}"), ""),
            (&format!("let v: [1 of [2 of Double?]] = {value}"), ""),
            (&format!("func f(_ v: [2 of [1 of [2 of Int]]]) {{}}\nf([{nested}, {value}])"), ""),
            (&format!("let v: [1 of [3 of Int]] = {value}"), "E0702"),
        ]);
    }
}

#[test]
fn each_call_needs_the_globals_of_just_the_defaults_that_it_leaves_out() {
    let program = |calls: &str| {
        format!(
            "var g: Int
             func f(a: Int = 0, b: Int = 0, c: Int = g, d: Int = 0) {{}}
             func relay() {{ {calls} }}
             relay()"
        )
    };
    super::check_statuses(&[
        (0, &program("f(c: 1); f(a: 1, c: 1); f(b: 1, c: 1, d: 1)")),
        (5, &program("f(c: 1); f(a: 1)")),
        (5, &program("f(c: 1); f(d: 1)")),
        (5, &program("f(c: 1); f(b: 1, d: 1)")),
        (0, "var g: Int; func f(a: Int = 0, b: Int = g, c: Int = 0) {}; f(b: 1)"),
        (5, "var g: Int; func f(a: Int = 0, b: Int = g, c: Int = 0) {}; f(c: 1)"),
    ]);
}
