//! Aggregates as arguments: they act as copies, and cost as much as an address.

use expect_test::{Expect, expect};
use ifj23_vm::{Options, Program, Streams};

use super::{compile, run};

const PRELUDE: &str = "
    struct Stack { var size: Int = 0; var items: [12 of Int] = .init(repeating: 0); var top = 0 }
    func bump(_ a: inout [12 of Int]) -> Int { a[0] += 1; return a[0] }
";

/// `body` as the main body and as a function's, where its variables need a bank.
#[track_caller]
fn check(definitions: &str, body: &str, expect: Expect) {
    let in_main = run(&format!("{PRELUDE}{definitions}\n{body}"), "");
    let in_function = run(&format!("{PRELUDE}{definitions}\nfunc all() {{\n{body}\n}}\nall()"), "");
    assert_eq!(in_main, in_function);
    expect.assert_eq(&in_main);
}

#[test]
fn a_callee_that_reaches_the_global_works_on_a_copy() {
    let source = "
        var g: [12 of Int] = .init(repeating: 1)
        func poke() { g[0] += 10 }
        func read(_ a: [12 of Int]) { poke(); write(a[0], \" \") }
        func change(_ a: inout [12 of Int]) { a[0] = 5; write(g[0], \" \") }
        func lose(_ a: inout [12 of Int]) { poke(); a[1] = 7 }
        func poked() -> Int { poke(); return 0 }
        func late(_ a: [12 of Int], _ n: Int = poked()) { write(a[0], \" \") }
        func all() { read(g); change(&g); lose(&g); late(g); late(g, poked()) }
        all(); write(g[0], g[1], \" \")
        read(g); change(&g); lose(&g); late(g); late(g, poked())
        for x in g { poke(); g[1] = 0; write(x, \" \"); if x == 7 { break } }";
    expect!["1 11 5 15 257 25 35 5 15 25 7 "].assert_eq(&run(source, ""));
}

#[test]
fn a_later_argument_does_not_change_an_earlier_one() {
    check(
        "func show(_ a: [12 of Int], _ n: Int) { write(a[0], n, \" \") }
         func set(_ a: inout [12 of Int], _ n: Int) { a[1] = n }",
        "var a: [12 of Int] = .init(repeating: 0), b = a
         show(a, bump(&a)); show(a[0] > 0 ? a : b, bump(&a)); set(&a, bump(&a)); show(a, a[1])",
        expect!["01 12 23 "],
    );
}

#[test]
fn an_inout_argument_does_not_change_a_plain_one() {
    check(
        "func add(_ a: inout [12 of Int], _ b: [12 of Int]) { a[0] += 1; a[1] += b[0] }
         func grow(_ s: Stack, _ items: inout [12 of Int]) { items[0] = 9; write(s.items[0]) }
         func count(_ s: Stack, _ size: inout Int) { size = 9; write(s.size) }",
        "var m: [2 of [12 of Int]] = .init(repeating: .init(repeating: 1)), s = Stack()
         for i in 0...1 { for j in 0...1 { add(&m[i], m[j]); write(m[i][1], \" \") } }
         grow(s, &s.items); count(s, &s.size); write(s.items[0], s.size)",
        expect!["2 3 4 6 0099"],
    );
}

#[test]
fn each_level_of_a_recursion_keeps_its_own_array() {
    check(
        "func deep(_ from: [12 of Int], _ total: inout [12 of Int], _ level: Int) {
             if level == 5 { return }
             var mine = from, sums: [12 of Int] = .init(repeating: level)
             mine[level] = level + 1
             if level % 2 == 0 { deep(mine, &sums, level + 1) } else { deep(from, &mine, level + 1) }
             deep(sums, &total, 4 + level / 4)
             total[11] += mine[11] + sums[11] + from[0]
             write(mine[level], sums[0], \" \")
         }
         func alone(_ level: Int) -> [12 of Int] {
             var a: [12 of Int] = .init(repeating: level)
             if level > 0 { a[1] = alone(level - 1)[0] }
             a[2] = bump(&a)
             return a
         }",
        "var total: [12 of Int] = .init(repeating: 0)
         deep(.init(repeating: 0), &total, 0)
         let a = alone(3)
         write(total[11], \" \", a[0], a[1], a[2], a[3])",
        expect!["54 54 43 54 32 54 21 54 10 118 4343"],
    );
}

#[test]
fn parts_of_an_argument_are_copied_and_filled() {
    check(
        "func shuffle(_ s: inout [3 of Stack], _ i: Int) {
             s[i].items = .init(repeating: 4)
             s[0] = s[i]
             s[2].items = s[0].items
             s[i] = Stack(size: 7)
             for x in s { write(x.size, x.items[11], \" \") }
         }",
        "var other = Stack(), s: [3 of Stack] = .init(repeating: other)
         bump(&other.items); shuffle(&s, 1); write(other.items[0])",
        expect!["04 70 04 1"],
    );
}

#[test]
fn passing_a_global_without_a_value_fails() {
    let source = "
        var g: [12 of Int]
        func ignore(_ a: [12 of Int]) {}
        func f() { if false { g = .init(repeating: 0) }; ignore(g) }
        f()";
    assert_eq!(run(source, ""), "<56>");
}

#[test]
fn a_long_run_of_defaults_is_evaluated_in_order() {
    let list = |item: fn(usize) -> String| (0..24).map(item).collect::<Vec<_>>().join(", ");
    let source = format!(
        "var n = 0
         func next() -> Int {{ n += 1; return n }}
         func f(_ x: inout Int, {}, v: [2 of Int] = [next(), 0]) {{ x += 1; write({}, v[0], \"|\") }}
         struct Wide {{ {} }}
         var x = 0
         f(&x); f(&x, p11: -next()); f(&x, p1: 0, p22: 0)
         let wide = Wide(p12: 0)
         write(x, \" \", wide.p11, \" \", wide.p12, \" \", wide.p23)",
        list(|it| format!("p{it}: Int = {}", if it % 11 == 0 { "next()" } else { "7" })),
        ["p0", "p1", "p10", "p11", "p12", "p22", "p23"].map(|it| format!("{it}, \" \"")).join(", "),
        list(|it| format!("var p{it}: Int = next()")).replace(',', ";"),
    );
    expect!["1 7 7 2 7 3 7 4|5 7 7 -6 7 7 7 8|9 0 7 10 7 0 7 11|3 23 0 34"]
        .assert_eq(&run(&source, ""));
}

fn executed(source: &str) -> u64 {
    let program = Program::load(compile(source, true).as_bytes()).unwrap();
    let streams = Streams { input: &mut &b""[..], output: &mut Vec::new(), debug: None };
    let report = program.run(streams, &Options { profile: true, ..Options::default() });
    assert_eq!(report.outcome.status(), 0);
    report.profile.unwrap().total
}

#[test]
fn a_call_that_does_not_reach_an_array_does_not_define_it() {
    let cost = |len: usize| {
        executed(&format!(
            "func down(_ n: Int) {{
                 if n == 0 {{ return }}
                 for _ in 0..<2 {{ down(n - 1) }}
                 if n > 9 {{ var a: [{len} of Int] = .init(repeating: n); a[n] = 0; write(a[n + 1]) }}
             }}
             down(3)"
        ))
    };
    assert_eq!(cost(16), cost(512));
}

#[test]
fn a_row_is_defined_once_wherever_it_is_first_used() {
    let source = "
        func f(_ n: Int) {
            for round in 0..<n {
                if round == 1 { continue }
                var a: [9 of Int] = .init(repeating: round)
                a[n] += 5; f(n - 2); write(a[round + 1])
            }
            if n == 3 { return }
            let b: [9 of Int] = .init(repeating: n)
            write(b[n * n], \" \")
        }
        f(3)";
    expect!["-1 51 0-1 51 7"].assert_eq(&run(source, ""));
}

#[test]
fn a_call_costs_the_same_whatever_the_size() {
    let cost = |len: usize, calls: usize| {
        executed(&format!(
            "struct Box {{ var cells: [{len} of Int]; var tag = 0 }}
             var g = Box(cells: .init(repeating: 0)), m = [g.cells, g.cells]
             func peek() -> Int {{ return g.tag }}
             func down(_ a: inout [{len} of Int], _ b: Box, _ n: Int) -> Int {{
                 return n == 0 ? peek() : 1 + down(&a, b, n - 1)
             }}
             func pair(_ a: inout [{len} of Int], _ b: [{len} of Int], _ n: Int) -> Int {{
                 return n == 0 ? 0 : 1 + pair(&a, b, n - 1)
             }}
             func own(_ outer: inout [{len} of Int], _ level: Int) {{
                 var a = outer
                 for i in 0..<{calls} {{ down(&a, g, 3); pair(&m[i % 2], m[1 - i % 2], 1) }}
                 if level > 0 {{ own(&a, level - 1) }}
             }}
             var a = g.cells
             own(&a, 3)"
        ))
    };
    assert_eq!(cost(16, 20) - cost(16, 10), cost(512, 20) - cost(512, 10));
}
