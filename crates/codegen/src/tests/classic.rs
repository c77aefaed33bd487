//! What CLASSIC programs print.

use expect_test::{Expect, expect};

const DIRECTIVE: &str = "// ifj23: extensions=all,CLASSIC\n";

fn run(source: &str, input: &str) -> String {
    super::run(&format!("{DIRECTIVE}{source}"), input)
}

#[track_caller]
fn check(source: &str, expect: Expect) {
    expect.assert_eq(&run(source, ""));
}

#[test]
fn side_effects_happen_from_left_to_right() {
    check(
        "var i = 1; write(i + i++ + i, i--, --i, (i = 7) * i, i += i++, i)",
        expect!["420491414"],
    );
    check("var i = 1; i = i++; i += (i = 5); write(i)", expect!["6"]);
    check(
        "var a = [0, 0, 0], i = 0; a[i++] = i++ + 5; a[i] = a[0]++; write(a[0], a[1], a[2])",
        expect!["706"],
    );
    check("var s = \"a\"; s = s + \"b\" + (s = \"c\") + s; write(s)", expect!["abcc"]);
    check("var d = 0.5; write(\"\\(d++) \\(d) \\(--d)\")", expect!["0.5 1.5 0.5"]);
    check(
        "var g = 1; func f() -> Int { return g++ }; write(g++ + f() * 10 + g * 100)",
        expect!["321"],
    );
    check("var n = 0; write(false && n++ > 0, n > 0 ? n++ : n--, n)", expect!["false0-1"]);
}

#[test]
fn an_aggregate_is_a_value_in_an_assignment_too() {
    check(
        "func first(_ a: [9 of Int], _ n: Int) -> Int { return a[0] }
         var a: [9 of Int] = .init(repeating: 1), b = a
         write(first(a, a[0]++), first(b = a, b[0] = 7), (a = b)[0], (a[0] = 3, a)[0])
         for x in a { a[8]++; write(x) }",
        expect!["1273311111111"],
    );
}

#[test]
fn the_left_of_a_comma_runs_and_can_fail() {
    check(
        "let d: Double = (write(1), write(2), 3); write(\"\\(d)\"); (write(4), write(5))",
        expect!["123.045"],
    );
    check("var zero = 0; write((1 / zero, 2))", expect!["<57>"]);
    check("var i = 1; write(([[1]][i], 2))", expect!["<58>"]);
}

#[test]
fn continue_runs_the_step() {
    check(
        "outer: for (var i = 0, j = 9; i < j; i++, j -= 2) {
             for (;;) { if i == 1 { continue outer }; break }
             if i == 2 { continue }
             write(i, j)
         }
         var n = 0
         for (write(\"<\"); ; write(\">\")) { if ++n == 3 { break } }",
        expect!["09<>>"],
    );
}

#[test]
fn a_loop_with_two_entries() {
    let source = "func f(_ start: Int) -> Int {
                      var n = start, steps = 0
                      if n % 2 == 1 { goto odd }
                      even: n /= 2; steps++
                      if n == 1 { goto done }
                      if n % 2 == 0 { goto even }
                      odd: n = 3 * n + 1; steps++
                      goto even
                      done: return steps
                  }
                  for _ in 1...2 { write(f(readInt()!), \" \") }";
    assert_eq!(run(source, "27\n6\n"), "111 8 ");
}

#[test]
fn a_jump_back_defines_a_variable_again() {
    check(
        "var round = 0
         again: var seen: Int?, row: [9 of Int] = .init(repeating: round)
         write(seen, row[8]); seen = 5; row[8] = 9
         for x in row { if ++round < 3 { goto again } }",
        expect!["012"],
    );
}

/// Labels whose jumps go both ways and cross each other, around work that the passes like to move.
fn tangle(rng: &mut fastrand::Rng, labels: usize) -> String {
    let mut body = String::from("var i = 0, j = n, k = 0, fuel = 60\n");
    for label in 0..labels {
        let (target, bound) = (rng.usize(..labels), rng.i8(..) % 5);
        let work = [
            "i = i + 1",
            "j = j - 1",
            "k = n * 3 + j * 2",
            "k = i; i = j; j = k",
            "i = 2",
            "write(twice(k) + i)",
            "while i < j { i += 1 }",
            "do { let t = i + 1; write(substring(of: text, startingAt: i, endingBefore: t)); i = t }",
        ];
        let (work, subject) = (rng.choice(work).unwrap(), rng.choice(["i", "j", "k"]).unwrap());
        body += &format!("l{label}: if --fuel < 0 {{ goto end }}\n{work}\n");
        body += &format!("if {subject} % 3 < {bound} {{ write({label}); goto l{target} }}\n");
    }
    format!(
        "func twice(_ x: Int) -> Int {{ return x + x }}
         func f(_ n: Int, _ text: String) {{\n{body}end: write(\"|\", i, \" \", j, \" \", k) }}
         f(readInt()!, \"abcdef\")"
    )
}

#[test]
fn tangled_jumps_run_as_without_the_optimiser() {
    for seed in 0..150 {
        let source = tangle(&mut fastrand::Rng::with_seed(seed), 2 + seed as usize % 9);
        assert!(run(&source, "4\n").contains('|'), "{source}");
    }
}

#[test]
fn code_grows_in_step_with_labels() {
    let size = |labels| {
        let source = tangle(&mut fastrand::Rng::with_seed(0), labels);
        super::compile(&format!("{DIRECTIVE}{source}"), true).lines().count()
    };
    assert!(size(2000) < 12 * size(200));
}

#[test]
fn characters_are_bytes() {
    check(
        "write('a', ' ', '\\n', '\\'', '\"', '\\u{ff}', chr('z' - 1), \"\\('}')\")",
        expect!["9732103934255y125"],
    );
}

/// Each operator on values around the edges, read at run time and written as constants.
#[test]
fn uint_agrees_with_u64() {
    const VALUES: [u64; 8] =
        [0, 1, 10, (1 << 63) - 1, 1 << 63, (1 << 63) + 5, u64::MAX - 1, u64::MAX];
    let show =
        "write(a + b, a - b, a * b, a & b, a | b, a ^ b, ~a, a < b, a <= b, a > b, a == b, \" \")
                if b != 0 { write(\"\\(a / b) \", a % b) }
                if a >= b { write(\"!\") }";
    let (mut input, mut constant, mut expected) = (String::new(), String::new(), String::new());
    for (a, b) in VALUES.into_iter().flat_map(|a| VALUES.map(|b| (a, b))) {
        input += &format!("{}\n{}\n", a.cast_signed(), b.cast_signed());
        constant += &format!("do {{ let a = {a}u, b = {b}u; {show} }}\n");
        let numbers =
            [a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), a & b, a | b, a ^ b, !a];
        expected.extend(numbers.map(|it| it.to_string()));
        expected += &format!("{}{}{}{} ", a < b, a <= b, a > b, a == b);
        expected.extend(a.checked_div(b).map(|quotient| format!("{quotient} {}", a % b)));
        expected += if a >= b { "!" } else { "" };
    }
    let read =
        format!("while let n = readInt() {{ let a = UInt(n), b = UInt(readInt()!); {show} }}");
    assert_eq!(run(&read, &input), expected);
    assert_eq!(run(&constant, ""), expected);
    check("var zero = 0u; write(~zero / zero)", expect!["<57>"]);
}

#[test]
fn a_uint_shifts_in_zeros() {
    let value = u64::MAX - 4;
    for count in [i64::MIN, -65, -64, -63, -1, 0, 1, 63, 64, 65, i64::MAX] {
        let distance = count.unsigned_abs().min(64) as u32;
        let mut results = [value.unbounded_shl(distance), value.unbounded_shr(distance)];
        results.rotate_left(usize::from(count < 0));
        let expected = format!("{} {};", results[0], results[1]).repeat(3);
        let source = format!(
            "let left = {value}u << {count}, right = {value}u >> {count}
             func folded() {{ write(left, \" \", right, \";\") }}
             folded()
             var u = UInt(readInt()!), v = u; let n = readInt()!
             write(u << {count}, \" \", u >> {count}, \";\", u <<= n, \" \", v >>= n, \";\")"
        );
        assert_eq!(run(&source, &format!("-5\n{count}\n")), expected, "{count}");
    }
}

#[test]
fn an_int_literal_becomes_a_uint_leaf_by_leaf() {
    check(
        "let a: UInt = (0 - 2) / 2, b: UInt? = 1 << 63, c: UInt? = nil; write(a, \" \", b, c, \" \", Int(b!))",
        expect!["9223372036854775807 9223372036854775808 -9223372036854775808"],
    );
}
