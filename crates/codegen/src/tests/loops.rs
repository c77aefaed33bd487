//! Loops that the optimiser reshapes still run the same rounds.

use super::{compile, run};

/// Short loops, to stand inside another. Each runs `BODY` with some values of `i`.
const SHORT_LOOPS: [&str; 7] = [
    "for i in 0..<3 { BODY }",
    "for i in 1...2 { BODY }",
    "var i = 3; while i > 0 { i -= 1; BODY }; write(i)",
    "var i = -1; while i != 3 { i += 2; BODY }; write(i)",
    "var i = 0; repeat { i += 1; BODY } while i != 3; write(i)",
    "var i = 0, k = 0; while i < 3 { if k % 2 == 0 { i += 1 }; k += 1; BODY }",
    "var i = 0; if round == 1 { i = 1 }; repeat { i += 1; BODY } while i != 3",
];
const BODIES: [&str; 6] = [
    "sum += a[i]",
    "a[i] = a[(i + round) % 4] + sum; write(a[i])",
    "if i == round { continue }; write(i)",
    "if i == round { break }; write(i)",
    "let part: Int; if i < round { part = sum } else { part = i }; sum += part",
    "for j in 0..<2 { sum = sum * 2 + i + j }",
];

fn nested(short_loop: &str, body: &str) -> String {
    let code = short_loop.replace("BODY", body);
    format!(
        "var a = [1, 2, 3, 4]; var sum = 0
         for round in 0..<(readInt() ?? 0) {{ {code} }}
         write(sum)"
    )
}

#[test]
fn a_short_loop_gives_what_it_gives_without_the_optimiser() {
    for source in SHORT_LOOPS.iter().flat_map(|it| BODIES.map(|body| nested(it, body))) {
        assert!(!run(&source, "4\n").contains('<'), "{source}");
    }
}

#[test]
fn an_unrolled_loop_names_its_elements() {
    let code = compile(&nested(SHORT_LOOPS[0], BODIES[0]), true);
    assert!(!code.contains("CALL"), "{code}");
}

#[test]
fn a_loop_that_divides_its_counter_ends_at_zero_or_below() {
    for (divisor, start, rounds) in [
        ("let d = 10", 205, "205 20 2 "),
        ("let d = 10", -205, ""),
        ("let d = -10", 205, "205 "),
        ("var d = 10; if n > 99 { d = -10 }", 205, "205 "),
    ] {
        let source = format!(
            "func f(_ n: Int) {{ {divisor}; var m = n; while m > 0 {{ write(m, \" \"); m /= d }} }}
             f(readInt()!)"
        );
        assert_eq!(run(&source, &format!("{start}\n")), rounds, "{source}");
    }
}
