//! `ifj23 reduce`, against stand-ins: shell scripts that plant a fault in our own compiler.

use std::{
    io::{BufRead, BufReader},
    process::{Command, Stdio},
};

use expect_test::{Expect, expect};

use crate::support::{BINARY, Output, Sandbox};

const PROGRAM: &str = r#"// Counts down.
func distance(from start: Int, to end: Int) -> Int {
    let steps = end - start
    return steps
}
let greeting: String? = readString()
var total = readInt() ?? 0
while total < 10 {
    if total == 7 {
        write(greeting!, "\n")
    } else {
        write(distance(from: total, to: 12), " ")
    }
    total = total + 1
}
"#;

/// Compiles `-` as `+`.
const ADDS_FOR_MINUS: &str = r#"source=$(printf '%s\n' "$source" | sed 's/ - / + /g')"#;

/// `fault` is shell code that may change `$source` or exit. `has TEXT` searches the source.
fn stand_in(program: &str, fault: &str) -> Sandbox {
    let has = r#"has() { case "$source" in *"$1"*) ;; *) return 1;; esac; }"#;
    let compile = format!("printf '%s\\n' \"$source\" | '{BINARY}' -O0 2> /dev/null");
    let script = format!("source=$(cat)\n{has}\n{fault}\n{compile}\n");
    Sandbox::new(&[("a.swift", program), ("a.in", "hello\n5\nunread\n"), ("cc.sh", &script)])
}

fn command(sandbox: &Sandbox, options: &str) -> Command {
    let mut command = sandbox.command(&format!("reduce a.swift {options}"));
    command.args(["--compiler", "sh cc.sh"]);
    command
}

fn reduce(sandbox: &Sandbox, options: &str) -> Output {
    Output::of(&mut command(sandbox, options), b"")
}

#[track_caller]
fn check(program: &str, fault: &str, reduced: Expect) {
    let output = reduce(&stand_in(program, fault), "");
    assert_eq!(output.status, 0, "{output:?}");
    reduced.assert_eq(&output.stdout);
}

#[test]
fn wrong_code_comes_down_to_one_operation_with_any_number_of_jobs() {
    let sandbox = stand_in(PROGRAM, ADDS_FOR_MINUS);
    let output = reduce(&sandbox, "--jobs 1");
    output.check(expect![[r#"
        status 0
        --- stdout
        write(0 - 1)
        --- stderr
        reducing a.swift (15 lines): expected status 0, but the output differs
          13 lines after removing statements
          12 lines after removing comments
          8 lines after unwrapping blocks
          7 lines after removing statements
          6 lines after removing results
          4 lines after inlining functions
          2 lines after inlining variables
          1 line after removing lines
        expected: status 0, and the output "-1"
        actual:   the output differs
            --- expected
            +++ actual
            @@ line 1 @@
            --1
            \ no line end
            +1
            \ no line end
    "#]]);
    assert_eq!(reduce(&sandbox, "--jobs 5"), output);
}

#[test]
fn jumps_attributes_and_arrays_of_any_length_are_taken_apart() {
    let program = "\
// ifj23: extensions=all,CLASSIC
@inline(never) func last(_ items: [UInt]) -> UInt {
    var found = 0u, i = 0
    goto test
    next: found = items[i++] - 'a'
    test: if i < items.count { goto next }
    return found
}
for (var round = 0; round < 2; ++round) { write((round, last([98u, 99u]))) }
";
    check(
        program,
        ADDS_FOR_MINUS,
        expect![[r#"
        write(0 - 1)
    "#]],
    );
}

#[test]
fn a_crash_is_a_failure() {
    check(
        PROGRAM,
        "has '??' && kill -SEGV $$",
        expect![[r#"
        let a = readInt() ?? 0
    "#]],
    );
}

#[test]
fn a_hang_is_a_failure() {
    let sandbox = stand_in("let a = 1\nwhile a < 0 {}\nwrite(a)\n", "has while && sleep 600");
    let output = reduce(&sandbox, "--time-limit 1");
    assert!(output.stderr.contains("actual:   the compiler took more than 1 s"), "{output:?}");
    assert_eq!(output.stdout, "while 0 < 0 {}\n");
}

#[test]
fn another_failure_with_the_same_status_is_not_followed() {
    let faults = "has 'to:' && { echo 'error: unknown label' >&2; exit 4; }
                  has 'func' && { echo 'error: no functions yet' >&2; exit 4; }";
    check(
        PROGRAM,
        faults,
        expect![[r#"
        func f(to a: Int) {}
        f(to: 0)
    "#]],
    );
}

#[test]
fn an_invalid_program_keeps_its_mistake() {
    let accepts_all = "echo .IFJcode23; exit 0";
    check(
        &PROGRAM.replace("end - start", "end - \"start\""),
        accepts_all,
        expect![[r#"
            let a = "" + 0
        "#]],
    );
    check(
        &PROGRAM.replace("total + 1", "(total + 1"),
        accepts_all,
        expect![[r#"
            let a = (0
        "#]],
    );
}

#[test]
fn no_extension_is_gained() {
    let program = "let big = 9\nlet small = big - 4\nwrite(small)\n";
    check(
        program,
        ADDS_FOR_MINUS,
        expect![[r#"
        let a = 0 - 1
        write(a)
    "#]],
    );
}

#[test]
fn no_ruling_is_gained() {
    // `nil ?? 0` and `0 ?? 0` are shorter, and both are only accepted by a ruling.
    check(
        "var a: Int? = 4\na = 5\nwrite(a ?? 1)\n",
        "has '??' && exit 7",
        expect![[r#"
        var a: Int?
        let b = a ?? 0
    "#]],
    );
    // `(0 - 1) / 2` and `0 / 0` would do as well.
    let program = "let a = 0 - 8\nlet b = 4\nwrite(a / b)\n";
    check(
        program,
        "has - && has '/ ' && ! has '/ 1' && ! has '0 /' && exit 7",
        expect![[r#"
        let a = 0 - 0
        let b = 1 / 2
    "#]],
    );
}

#[test]
fn a_failure_that_needs_a_layout_keeps_it() {
    let program = "let a = 1\n\nif a < 2 {\n    write(a)\n}\nelse {\n}\n";
    let fault = r#"printf '%s\n' "$source" | grep -q '^else' && exit 2"#;
    let output = reduce(&stand_in(program, fault), "");
    assert!(output.stderr.contains("the failure needs this layout"), "{output:?}");
    expect![[r#"
        if 0 < 0 {
        }
        else {
        }
    "#]]
    .assert_eq(&output.stdout);
}

#[test]
fn the_saved_case_is_complete_and_has_less_input() {
    let fault = r#"source=$(printf '%s\n' "$source" | sed 's/readString/readInt/')"#;
    let program = "let first = readString()\nlet second = readInt()\nwrite(second, first)\n";
    let sandbox = stand_in(program, fault);
    let output = reduce(&sandbox, "--out-dir .");
    assert_eq!(sandbox.read("a-reduced.swift"), Some(output.stdout));
    assert_eq!(sandbox.read("a-reduced.in").as_deref(), Some("hello\n"));
    assert_eq!(sandbox.read("a-reduced.out").as_deref(), Some("hello"));
    assert_eq!(sandbox.read("a.swift").as_deref(), Some(program));
    assert_eq!(sandbox.run("test a-reduced.swift").status, 0);
    let mut test = sandbox.command("test a-reduced.swift --compiler");
    assert_eq!(Output::of(test.arg("sh cc.sh"), b"").status, 1);
}

#[test]
fn an_interpreter_can_be_the_one_that_fails() {
    let sandbox = stand_in(PROGRAM, "");
    sandbox.write(
        "run.sh",
        format!("grep -q '^READ .* int' \"$1\" && exit 53; '{BINARY}' exec \"$1\""),
    );
    let output = Output::of(sandbox.command("reduce a.swift --interpreter").arg("sh run.sh"), b"");
    assert_eq!((output.status, &*output.stdout), (0, "readInt()\n"));
}

#[test]
fn what_cannot_be_reduced_is_explained() {
    reduce(&stand_in("write(1)", ""), "").check(expect![[r#"
        status 1
        --- stderr
        error: `a.swift` does not fail, so there is nothing to reduce: it gives what ifj23 gives, status 0, and the output "1"
    "#]]);
    reduce(&stand_in("while true {}", ""), "--time-limit 0.1").check(expect![[r#"
        status 99
        --- stderr
        error: `a.swift` has no right result to compare with: with ifj23 it took more than 0.1 s (--time-limit)
    "#]]);
    let two = Sandbox::new(&[("a.swift", ""), ("b.swift", "")]);
    two.run("reduce . --compiler true").check(expect![[r#"
        status 99
        --- stderr
        error: `.` holds 2 cases, and `reduce` takes one
    "#]]);
}

#[test]
fn ctrl_c_prints_the_best_so_far() {
    // The reduction cannot end before the signal: it must try the string without `unique`.
    let fault = "has unique && exit 2; has slow && sleep 600";
    let sandbox = stand_in("write(\"slow unique\")\nwrite(1)\n", fault);
    let mut command = command(&sandbox, "--jobs 1");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|it| it.unwrap().contains("1 line after")));
    Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let program = String::from_utf8(output.stdout).unwrap();
    assert!(program.contains("unique") && program.lines().count() == 1, "{program}");
    assert_eq!(output.status.code(), Some(130));
}
