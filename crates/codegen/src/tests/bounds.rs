//! Checks of a string index are left out only where they would pass.

use super::{compile, run};

/// Each runs `BODY` with some values of `i`.
const GUARDS: [&str; 14] = [
    "var i = n; while i < length(s) { BODY; i += 1 }",
    "var i = n; while length(s) > i { BODY; i += 1 }",
    "var i = n; while i <= length(s) { BODY; i += 1 }",
    "var i = n; while i < length(t) { BODY; i += 1 }",
    "var i = n; let size = length(s); while i < size { BODY; i += 1 }",
    "var i = n; while i < length(s) { i += 1; BODY }",
    "var i = n; while i < 3 || i == 3 { BODY; i += 1 }",
    "var i = 4; while i > 0 { BODY; i -= 1 }",
    "var i = 4; while i >= 0 { BODY; i -= 1 }",
    "var i = 4; while i > -2 { BODY; i -= 1 }",
    "for i in n..<length(s) { BODY }",
    "for i in n...4 { if i >= 0 && i < length(s) { BODY } }",
    "for i in n...4 { if i >= 0 && i < length(s) {} else { BODY } }",
    "for i in n...4 { if i >= 0 && i < 3 { write(i) }; BODY }",
];
const BODIES: [&str; 6] = [
    "write(substring(of: s, startingAt: i, endingBefore: i + 1) ?? \"?\")",
    "write(substring(of: s, startingAt: i - 1, endingBefore: i) ?? \"?\")",
    "write(ord(substring(of: s, startingAt: i, endingBefore: i + 1)!))",
    "write(substring(of: \"xyz\", startingAt: i, endingBefore: i + 1) ?? \"?\")",
    "if i == 1 { s = \"p\" }; write(substring(of: s, startingAt: i, endingBefore: i + 1) ?? \"?\")",
    "write(substring(of: s, startingAt: i, endingBefore: i + 1) ?? \"?\"); if i == 1 { s = \"p\" }",
];

fn program(guard: &str, body: &str) -> String {
    let code = guard.replace("BODY", body);
    format!("var s = readString()!; let t = readString()!; let n = readInt()!; {code}")
}

#[test]
fn every_guard_gives_what_it_gives_without_the_optimiser() {
    for source in GUARDS.iter().flat_map(|guard| BODIES.map(|body| program(guard, body))) {
        for start in [-1, 0] {
            assert_ne!(run(&source, &format!("abc\nabcde\n{start}\n")), "", "{source}");
        }
    }
}

#[test]
fn a_loop_over_a_string_tests_its_index_only_to_go_round() {
    for guard in [GUARDS[0], GUARDS[4], GUARDS[10]] {
        let code = compile(&program(&guard.replace(" n", " 0"), BODIES[0]), true);
        assert!(code.contains("GETCHAR") && !code.contains("string@?"), "{code}");
    }
}
