//! A failure leads back to the source.

use expect_test::{Expect, expect};
use ifj23_vm::Outcome;

use super::{execute, open};

#[track_caller]
fn check(source: &str, expect: Expect) {
    let [plain, optimised] = [false, true].map(|optimize| {
        let (db, file) = open(source, optimize);
        let program = crate::compile(&db, file);
        let (_, Outcome::Failed(failure)) = execute(&program.text(), "") else {
            panic!("the program did not fail");
        };
        let map = program.source_map(&db);
        let lines = [failure.line].into_iter().chain(failure.calls);
        let stack = lines.flat_map(|it| map.stack(it));
        let stack = stack.map(|it| format!("; `{}` in {:?}", &source[it.range], it.function));
        let reason = map.failure_reason(failure.line, failure.status).unwrap();
        format!("{} {reason}{}", failure.status, stack.collect::<String>())
    });
    assert_eq!(plain, optimised);
    expect.assert_eq(&optimised);
}

#[test]
fn through_calls() {
    check(
        "write(\"\\(1.5)\")\nfunc inner(_ n: Int) -> Int { return 1 + 7 / n }\n\
         func outer() { write(inner(0)) }\nouter()",
        expect![[
            r#"57 division by zero; `7 / n` in Some("inner"); `inner(0)` in Some("outer"); `outer()` in None"#
        ]],
    );
}

#[test]
fn through_inlined_calls() {
    check(
        "func inner(_ n: Int) -> Int { return 7 / n }\n\
         func down(_ n: Int) -> Int { return inner(n) + down(n - 1) }\n\
         func outer(_ n: Int) { write(down(n)) }\nfor i in 3...4 { outer(i) }",
        expect![[
            r#"57 division by zero; `7 / n` in Some("inner"); `inner(n)` in Some("down"); `down(n - 1)` in Some("down"); `down(n - 1)` in Some("down"); `down(n - 1)` in Some("down"); `down(n)` in Some("outer"); `outer(i)` in None"#
        ]],
    );
}

#[test]
fn each_reason() {
    check("write(readInt()! + 1)", expect!["53 `!` unwrapped nil; `readInt()!` in None"]);
    check(
        "let i = readInt() ?? 2, a = [1, 2]; write(a[i])",
        expect!["58 the index is out of range; `a[i]` in None"],
    );
    check(
        "for _ in stride(from: 1, to: 2, by: readInt() ?? 0) {}",
        expect![
            "57 the step of `stride` is zero; `for _ in stride(from: 1, to: 2, by: readInt() ?? 0) {}` in None"
        ],
    );
    check(
        "write(pow(2, readInt() ?? -1))",
        expect!["57 the exponent of an Int power is negative; `pow(2, readInt() ?? -1)` in None"],
    );
    check(
        "write(chr(256))",
        expect!["58 the argument of `chr` is outside 0 to 255; `chr(256)` in None"],
    );
    check(
        "let s = \"ab\"; write(ord(substring(of: s, startingAt: readInt() ?? 2, endingBefore: 3)!))",
        expect![
            "53 `!` unwrapped nil; `substring(of: s, startingAt: readInt() ?? 2, endingBefore: 3)!` in None"
        ],
    );
    check(
        "let i = readInt() ?? 2\nwrite(ord(substring(of: \"ab\", startingAt: i, endingBefore: i + 1)!))",
        expect![[
            r#"53 `!` unwrapped nil; `substring(of: "ab", startingAt: i, endingBefore: i + 1)!` in None"#
        ]],
    );
    check(
        "var g: Int\nfunc f() { if false { g = 1 }; let copy = g }\nf()",
        expect![[
            r#"56 a global variable was read before it was initialised; `g` in Some("f"); `f()` in None"#
        ]],
    );
}
