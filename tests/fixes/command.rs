//! `ifj23 check --fix` and `--diff`: what they do to files, and what they say.

use std::fs;

use expect_test::expect;

use crate::support::Sandbox;

const WRONG: &str = "int n = 2;\nn *= 3;\nif (n) print(n)\n";
const RIGHT: &str = "var n: Int = 2\nn = n * 3\nif (n != 0) { write(n, \"\\n\") }\n";

#[test]
fn says_what_changed_and_what_remains() {
    let sandbox = Sandbox::new(&[("a.swift", &format!("{WRONG}write(m)\n"))]);
    sandbox.run("check --fix --format short a.swift").check(expect![[r#"
        status 5
        --- stderr
        a.swift:4:7: error[E0501]: there is no variable `m` here
        a.swift:1:1: fixed: Change to `var n: Int = 2`
        a.swift:1:10: fixed: Remove `;`
        a.swift:2:1: fixed: Change to `n = n * 3`
        a.swift:2:7: fixed: Remove `;`
        a.swift:3:5: fixed: Change to `n != 0`
        a.swift:3:7: fixed: Add braces
        a.swift:3:8: fixed: Change to `write(n, "\n")`
        a.swift: 7 fixes applied; 1 error and 0 warnings left
    "#]]);
    assert_eq!(sandbox.read("a.swift").unwrap(), format!("{RIGHT}write(m)\n"));
    sandbox.run("check --fix --format short a.swift").check(expect![[r#"
        status 5
        --- stderr
        a.swift:4:7: error[E0501]: there is no variable `m` here
        a.swift: 0 fixes applied; 1 error and 0 warnings left
    "#]]);
}

#[test]
fn a_clean_source_is_left_alone() {
    let sandbox = Sandbox::new(&[("a.swift", RIGHT)]);
    for flag in ["--fix", "--diff"] {
        sandbox.run(&format!("check {flag} a.swift")).check(expect!["status 0\n"]);
    }
}

#[test]
fn diff_writes_nothing() {
    let sandbox = Sandbox::new(&[("a.swift", WRONG)]);
    let output = sandbox.run("check --diff a.swift");
    output.check(expect![[r#"
        status 2
        --- stdout
        --- a.swift
        +++ a.swift
        @@ -1,3 +1,3 @@
        -int n = 2;
        -n *= 3;
        -if (n) print(n)
        +var n: Int = 2
        +n = n * 3
        +if (n != 0) { write(n, "\n") }
        --- stderr
        a.swift: 7 fixes would be applied; 0 errors and 0 warnings would be left
    "#]]);
    assert_eq!(sandbox.run("check --fix --diff a.swift"), output);
    assert_eq!(sandbox.read("a.swift").unwrap(), WRONG);
}

#[test]
fn standard_input_is_fixed_to_standard_output() {
    let sandbox = Sandbox::new(&[]);
    for text in [WRONG, RIGHT] {
        let output = sandbox.pipe(text, "check --fix -");
        assert_eq!((output.status, &*output.stdout), (0, RIGHT));
    }
    sandbox.pipe(WRONG, "check --fix --format json -").check(expect![[r#"
        status 99
        --- stderr
        error: `--fix -` and `--format json` both need standard output
    "#]]);
}

#[test]
fn keeps_encoding_and_line_ends() {
    let wrong = "// žluť\nfor (int i = 3; i > 0; i--)\n    write(i);\n";
    let right = "// žluť\nvar i = 3\nwhile i > 0 {\n    write(i)\n    i = i - 1\n}\n";
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| encoding_rs::WINDOWS_1250.encode(text).0.into(),
    ];
    let sandbox = Sandbox::new(&[]);
    for encode in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            sandbox.write("a.swift", encode(&wrong.replace('\n', line_end)));
            assert_eq!(sandbox.run("check --fix a.swift").status, 0);
            let fixed = fs::read(sandbox.path("a.swift")).unwrap();
            assert_eq!(fixed, encode(&right.replace('\n', line_end)), "{line_end:?}");
        }
    }
}

#[test]
fn a_guess_is_not_applied() {
    let guesses = [
        "write(2 * readInt())",
        "let count = 1\nwrite(cuont)",
        "func f(_ low: Int, _ high: Int) {}\nf(high: 1, low: 2)",
        "var n = 0\nwhile n = readInt()! { write(n) }",
        "printf(\"%5d\", 1)",
        "func main() {}",
        "let n: Int# = 5",
    ];
    for text in guesses {
        assert_eq!(Sandbox::new(&[]).pipe(text, "check --fix -").stdout, text);
    }
}

#[test]
fn more_mistakes_than_are_listed_are_all_fixed() {
    let output = Sandbox::new(&[]).pipe("write(1);\n".repeat(2500), "check --fix -");
    assert_eq!((output.status, output.stdout), (0, "write(1)\n".repeat(2500)));
}
