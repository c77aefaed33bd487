//! What programs print, where the order of evaluation or a corner of the language decides it.

use expect_test::{Expect, expect};

use super::run;

#[track_caller]
fn check(source: &str, expect: Expect) {
    expect.assert_eq(&run(source, ""));
}

#[test]
fn an_operand_is_read_before_a_later_call_changes_it() {
    check(
        "var g = 1
         func bump() -> Int { g += 10; return g }
         func twice(_ x: inout Int) -> Int { x *= 2; return x }
         write(g + bump(), \" \", g, \" \", bump(), \" \")
         var x = 3
         write(x + twice(&x) + x, \" \")
         x = twice(&x) + 1
         x += twice(&x)
         write(x)",
        expect!["12 11 21 15 39"],
    );
}

#[test]
fn an_unused_result_still_fails() {
    check("let x = 1 / 0", expect!["<57>"]);
    check("let x = 1 % 0 * 0", expect!["<57>"]);
    check("let x = 1.0 / -0.0", expect!["<57>"]);
    check("let n: Int? = nil; let x = n!", expect!["<53>"]);
    check("chr(-1)", expect!["<58>"]);
    check("pow(1, -1)", expect!["<57>"]);
    check("var i = 2; let x = [1, 2][i]", expect!["<58>"]);
    check("var i = -1; let x = [[1], [2]][i].count", expect!["<58>"]);
}

#[test]
fn write_evaluates_all_its_arguments_first() {
    check("write(\"a\"); write(\"b\", 1 / 0)", expect!["a<57>"]);
    check("func f() -> Int { write(1); return 2 }\nwrite(\"a\\(f())b\")", expect!["1a2b"]);
}

#[test]
fn an_unset_global_fails_where_it_is_read() {
    for (body, expected) in [
        ("let x = g", "<56>"),
        ("g = g", "<56>"),
        ("if g == 1 {}", "<56>"),
        ("write(\"a\", g * 0)", "<56>"),
        ("let x = g; write(\"a\"); write(x)", "<56>"),
        ("let x = g; write(readInt() ?? 1 / 0, x)", "<56>"),
        ("let x = g; let n: Int? = length(readString() ?? \"\"); write(n ?? x)", "<56>"),
        ("write(1 / 0 + g)", "<57>"),
    ] {
        let source = format!("var g: Int\nfunc f() {{ if false {{ g = 1 }}\n{body} }}\nf()");
        assert_eq!(run(&source, ""), expected, "{body}");
    }
}

#[test]
fn ranges_and_strides_end_at_the_edges_of_int() {
    check(
        "let max = 9223372036854775807, min = -max - 1
         func walk(_ a: Int, _ b: Int, _ step: Int) {
             var open = 0, closed = 0
             for _ in stride(from: a, to: b, by: step) { open += 1 }
             for _ in stride(from: a, through: b, by: step) { closed += 1 }
             write(open, \"/\", closed, \" \")
         }
         walk(0, 6, 3); walk(6, 0, -3); walk(0, 6, -3); walk(1, 1, 1)
         walk(max - 4, max, 2); walk(min + 4, min, -2); walk(min, min + 1, 5); walk(max, max - 1, -5)
         walk(min, max, max); walk(max, min, min)
         for i in max - 1...max { write(max - i) }
         for i in 2...1 { write(i) }
         var n = 2
         for i in 0..<n { n += 1; write(i) }",
        expect!["2/3 2/3 0/0 0/1 2/3 2/3 1/1 1/1 3/3 2/2 1001"],
    );
}

#[test]
fn a_counter_that_can_skip_its_bound_is_still_compared() {
    for body in [
        "i += 1; i += 1",
        "for _ in 0..<2 { i += 1 }",
        "i += 1; n -= 1",
        "let next = i + 1; i = next; if i == 1 { i = 7 }",
    ] {
        let source = format!(
            "var i = 0, n = readInt()!, rounds = 0
             while i < n {{ rounds += 1; if rounds > 9 {{ break }}; {body} }}
             write(rounds < 9)"
        );
        assert_eq!(run(&source, "5\n"), "true", "{body}");
    }
}

#[test]
fn a_counter_wraps_past_an_included_bound() {
    let source = "
        let n = readInt()!
        var i = n - 1, rounds = 0
        while i <= n { rounds += 1; if rounds == 4 { break }; i += 1 }
        write(rounds)";
    assert_eq!(run(source, "7\n"), "2");
    assert_eq!(run(source, &format!("{}\n", i64::MAX)), "4");
}

#[test]
fn a_value_computed_on_one_way_into_a_loop_is_not_reused() {
    let source = "
        let a = readInt()!
        var i = 0
        while i == 0 || a * 3 > i && (i < 2 || i < 3) { write(a * 3); i += 1 }";
    assert_eq!(run(source, "2\n"), "666");
}

#[test]
fn a_loop_whose_first_test_is_known_keeps_its_top() {
    check("var n = 0; while n < 5 && (2 >= n || false != true) { n += 1 }; write(n)", expect!["5"]);
}

#[test]
fn tail_calls_keep_their_arguments_and_endless_recursion_ends() {
    check(
        "func gcd(_ a: Int, _ b: Int) -> Int { return b == 0 ? a : gcd(b, a % b) }
         func turn(_ a: inout Int, _ b: inout Int, _ n: Int) { if n > 0 { a += 1; turn(&b, &a, n - 1) } }
         var x = 0, y = 10
         turn(&x, &y, 3)
         write(gcd(84, 36), \" \", x, \" \", y)",
        expect!["12 2 11"],
    );
    check("func f() { f() }\nf()", expect!["<60>"]);
}

#[test]
fn a_tail_call_inside_a_loop_starts_the_function_afresh() {
    check(
        "var rounds = 0
         func f(_ n: Int) {
             var x = n * 2
             while rounds < 6 {
                 write(x)
                 rounds += 1
                 if rounds % 2 == 0 { f(n); return }
                 x = 0
             }
         }
         f(3)",
        expect!["606060"],
    );
}

#[test]
fn a_loop_writes_what_precedes_the_unwrapping_of_nil() {
    for value in ["n! * 2", "n! < 2", "length(s!)", "s! + s!", "n! & n!", "ord(s!)"] {
        for source in ["readInt(), s = readString()", "nil, s: String? = nil"] {
            let body = format!("for i in 0..<3 {{ write(i); write({value}) }}");
            assert_eq!(run(&format!("let n: Int? = {source}\n{body}"), ""), "0<53>", "{value}");
        }
    }
}

#[test]
fn an_inlined_substring_agrees_with_the_helper() {
    let source = r#"
        func cut(_ s: String, _ i: Int, _ j: Int) {
            write(substring(of: s, startingAt: i, endingBefore: j) ?? "", ",")
            write(substring(of: s, startingAt: i, endingBefore: length(s)) ?? s, ",")
            write(substring(of: s, startingAt: 0, endingBefore: j) == nil, ",")
            var own = s
            own = substring(of: own, startingAt: i, endingBefore: j) ?? own
            write(own, " ")
        }
        for i in -1...3 { for j in -1...3 { cut("", i, j); cut("ab", i, j) } }
        var long = "0123456789"
        for _ in 0..<9 { long += long }
        cut(long, 3, 4005); write("|"); cut("abc", 1, 2)"#;
    assert!(run(source, "").ends_with("|b,bc,false,b "));
}

#[test]
fn substring_at_every_bound() {
    let source = "
        let s = readString()!
        for i in -1...3 {
            for j in -1...3 { write(substring(of: s, startingAt: i, endingBefore: j) ?? \"-\", \",\") }
            write(ord(substring(of: s, startingAt: i, endingBefore: i + 1) ?? \"\"), \" \")
        }";
    expect!["-,-,-,-,-,0 -,,a,ab,-,97 -,-,,b,-,98 -,-,-,-,-,0 -,-,-,-,-,0 "]
        .assert_eq(&run(source, "ab\n"));
}

#[test]
fn infinity_and_nan() {
    check(
        "let inf = 1e308 * 10, nan = inf - inf
         func f() { write(\"\\(inf) \\(-inf) \\(nan) \", nan == nan, nan < 0, nan <= 0, nan >= 0) }
         f()",
        expect!["inf -inf nan falsefalsetruetrue"],
    );
}

#[test]
fn interpolation_of_optionals() {
    check(
        "func f(_ i: Int?, _ d: Double?, _ s: String?, _ b: Bool?) -> String { return \"\\(i)|\\(d)|\\(s)|\\(b)\" }
         write(f(1, 2, \"s\", false), \" \", f(nil, nil, nil, nil))",
        expect!["1|2.0|s|false |||"],
    );
}

#[test]
fn appending_reads_the_old_string() {
    check("var s = readString() ?? \"a\"; s = s + \"-\" + s + s; write(s)", expect!["a-aa"]);
}

#[test]
fn a_default_runs_for_each_call_that_needs_it() {
    check(
        "var n = 0
         func next() -> Int { n += 1; return n }
         func f(a: Int = next(), b: [2 of Int] = [next(), 0]) { write(a, b[0], \" \") }
         f(); f(a: 9); f(b: [next(), 0])",
        expect!["12 93 45 "],
    );
}

#[test]
fn aggregates_are_values() {
    check(
        "struct Row { var name: String?; var cells: [10 of Int] }
         var table: [3 of Row] = .init(repeating: Row(cells: .init(repeating: 1)))
         func bump(_ row: inout Row, _ other: inout Int) -> Row { row.cells[9] += 1; other = 7; return row }
         func first() -> Int { return table[0].cells[9] }
         var i = 1, seven = 0
         let copy = table
         table[i + 1] = bump(&table[i], &seven)
         (table[0], table[i], i) = (table[i], table[0], 0)
         for row in table { table[2].cells[9] = 5; write(row.cells[9]) }
         write(copy[1].cells[9], first(), seven, bump(&table[2], &seven).cells[9], table[i].name)",
        expect!["2121276"],
    );
}

#[test]
fn a_structure_without_fields() {
    check(
        "struct Unit {}
         func make() -> Unit { write(\"m\"); return Unit() }
         let units: [3 of Unit] = .init(repeating: make())
         for unit in units { write(\"u\") }
         var i = 3
         let unit = units[i]",
        expect!["muuu<58>"],
    );
}
