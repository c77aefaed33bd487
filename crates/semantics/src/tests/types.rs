//! The types, callees and constant values that inference gives.

use std::fmt::Write;

use expect_test::{Expect, expect};
use ifj23_syntax::Extensions;

use super::{diagnose, open, render};

/// Shows each variable of the main body, and what each of its calls means.
#[track_caller]
fn check(text: &str, expect: Expect) {
    let (db, file) = open(text, Extensions::ALL);
    let diagnostics = file.diagnostics(&db);
    assert_eq!(diagnostics.errors, 0, "{}", render(text, &diagnostics));
    let main = file.main(&db);
    let (types, constants) = (main.types(&db), main.constants(&db));
    let mut actual = String::new();
    for (id, binding) in main.body(&db).bindings.iter() {
        let value = constants.binding(id).map_or(String::new(), |it| format!(" = {it}"));
        writeln!(actual, "{}: {}{value}", binding.name, types[id]).unwrap();
    }
    for (call, candidate) in types.calls() {
        let range = main.placement(&db).to_file(main.source_map(&db).expr(call));
        writeln!(actual, "{} is {}", &text[range], candidate.signature).unwrap();
    }
    expect.assert_eq(&actual);
}

#[test]
fn int_literals_become_double_leaf_by_leaf() {
    check(
        "let a = 7 / 2, b: Double = 7 / 2, c = (1 + 2) / 2 * 1.0, d: Double? = -1, e = d ?? 1 / 4
        let f = 1 / 2 < 0.6, g: Double = true ? 1 / 2 : 2, h: Double = -0",
        expect![[r#"
            a: Int = 3
            b: Double = 3.5
            c: Double = 1.5
            d: Double? = -1.0
            e: Double = -1.0
            f: Bool = true
            g: Double = 0.5
            h: Double = 0.0
        "#]],
    );
}

#[test]
fn constants_compute_as_the_program_would() {
    check(
        r#"let floor = -7 / 2, rest = -7 % 2, wrapped = 9223372036854775807 + 1, min = wrapped / -1
        let out = -1 >> 64, back = 1 << -1, forth = 1 >> -3, bits = ~0xF & 0xFF ^ 1
        let fails = 1 / 0, none: Int? = nil, unwrapped = none!, text = "a\n" + "\u{ff}"
        var changes = 1
        let copy = changes"#,
        expect![[r#"
            floor: Int = -4
            rest: Int = 1
            wrapped: Int = -9223372036854775808
            min: Int = -9223372036854775808
            out: Int = -1
            back: Int = 0
            forth: Int = 8
            bits: Int = 241
            fails: Int
            none: Int? = nil
            unwrapped: Int
            text: String = "a\n\u{ff}"
            changes: Int
            copy: Int
        "#]],
    );
}

#[test]
fn overloads_prefer_the_context_then_few_conversions() {
    check(
        r#"func f(_ x: Int?) {}
        func f(_ x: Double) {}
        func g() -> Int { return 1 }
        func g() -> String { return "" }
        func g() {}
        func h(_ x: Int) -> Int { return x }
        func h(_ x: Double) -> Double { return x }
        func length(_ x: Int) -> Int { return x }
        f(1); f(1.0); f(nil); g()
        let a = g() + "", b: Int? = g(), c = h(h(1)), d: Double = h(h(1)), e = length(1)"#,
        expect![[r#"
            a: String
            b: Int?
            c: Int
            d: Double
            e: Int
            f(1) is f(_: Int?)
            f(1.0) is f(_: Double)
            f(nil) is f(_: Int?)
            g() is g()
            g() is g() -> String
            g() is g() -> Int
            h(1) is h(_: Int) -> Int
            h(h(1)) is h(_: Int) -> Int
            h(1) is h(_: Double) -> Double
            h(h(1)) is h(_: Double) -> Double
            length(1) is length(_: Int) -> Int
        "#]],
    );
}

#[test]
fn comparing_with_nil_asks_for_an_optional() {
    check(
        "func f() -> Int { return 1 }; func f() -> Int? { return nil }; let a = f() == nil, b = f() == 1",
        expect![[r#"
            a: Bool
            b: Bool
            f() is f() -> Int?
            f() is f() -> Int
        "#]],
    );
}

#[test]
fn defaults_may_be_left_out() {
    check(
        "func f(a: Int = 1, b: Int, c: Int = 3) {}
        func f(z: Int) {}
        struct P { var x: Int = 0; var y: Int?; let z: Int = 1 }
        f(b: 2); f(a: 1, b: 2, c: 3); f(z: 1)
        let p = P(), q = P(y: 2)",
        expect![[r#"
            p: P
            q: P
            f(b: 2) is f(a: Int = …, b: Int, c: Int = …)
            f(a: 1, b: 2, c: 3) is f(a: Int = …, b: Int, c: Int = …)
            f(z: 1) is f(z: Int)
            P() is P(x: Int = …, y: Int? = …)
            P(y: 2) is P(x: Int = …, y: Int? = …)
        "#]],
    );
}

#[test]
fn arrays_take_their_type_from_elements_or_context() {
    check(
        "let a = [1, 2], b = [1, 2.5], c = [nil, 1], d: [2 of Double?] = [1, nil], e = [[1], [nil]]
        let grid: [2 of [3 of Double]] = .init(repeating: .init(repeating: 0))
        let rows = [.init(repeating: 0), [1, 2, 3]], count = grid.count
        for row in grid {}",
        expect![[r#"
            a: [2 of Int]
            b: [2 of Double]
            c: [2 of Int?]
            d: [2 of Double?]
            e: [2 of [1 of Int?]]
            grid: [2 of [3 of Double]]
            rows: [2 of [3 of Int]]
            count: Int = 2
            row: [3 of Double]
        "#]],
    );
}

#[test]
fn many_overloads_are_searched_by_label_and_type() {
    let overloads = (0..40).map(|n| {
        format!(
            "struct S{n} {{}}; func f(_ x: S{n}) {{}}; func f(_ x: [{} of Int]) {{}}
            func f(skipped: Int = 0, l{n}: Int = 0) {{}}\n",
            n + 1
        )
    });
    let calls = "func f(_ x: Double?) {}; f(S7()); f([1, 2]); f(1); f(nil); f(l9: 1)";
    check(
        &(overloads.collect::<String>() + calls),
        expect![[r#"
        S7() is S7()
        f(S7()) is f(_: S7)
        f([1, 2]) is f(_: [2 of Int])
        f(1) is f(_: Double?)
        f(nil) is f(_: Double?)
        f(l9: 1) is f(skipped: Int = …, l9: Int = …)
    "#]],
    );
}

#[test]
fn nested_overloads_resolve_at_once() {
    let overloads = ["Int", "Double", "Int?", "Double?"]
        .map(|ty| format!("func f(_ x: {ty}) -> {ty} {{ return x }}\n"))
        .concat();
    let text = format!("{overloads}write({}1{})", "f(".repeat(200), " + 1)".repeat(200));
    assert_eq!(diagnose(&text, Extensions::DEFAULT).list, []);
}
