//! `run` and `exec`.

use expect_test::expect;

use crate::support::{Output, Sandbox};

const COUNTDOWN: &str = "\
func down(_ n: Int) -> Int {
    if n == 0 { return 1 / n }
    return down(n - 1) + 1
}
write(\"before\\n\")
write(down(3))
";

fn run(source: &str, flags: &str) -> Output {
    Sandbox::new(&[("a.swift", source)]).pipe("20\n", &format!("run a.swift {flags}"))
}

fn exec(code: &str, flags: &str) -> Output {
    Sandbox::new(&[("a.code", &format!(".IFJcode23\n{code}"))]).run(&format!("exec {flags} a.code"))
}

#[test]
fn a_program_reads_and_writes() {
    run("let n = readInt() ?? 0\nwrite(n + 1)", "").check(expect![[r#"
        status 0
        --- stdout
        21
    "#]]);
}

#[test]
fn a_program_with_errors_does_not_start() {
    let output = run("write(1)\nwrite(x)", "");
    assert_eq!((output.status, output.stdout.as_str()), (5, ""));
}

#[test]
fn a_failure_shows_its_line_and_the_calls() {
    run(COUNTDOWN, "").check(expect![[r#"
        status 57
        --- stdout
        before
        --- stderr
        error: division by zero (status 57)
         --> a.swift:2:24
          |
        2 |     if n == 0 { return 1 / n }
          |                        ^^^^^
        call stack:
          `down` at a.swift:2:24
          `down` at a.swift:3:12, 3 times
          the main body at a.swift:6:7
    "#]]);
}

#[test]
fn a_failure_in_a_helper_points_at_its_caller() {
    run("let n: Int? = nil\nwrite(n!)", "").check(expect![[r#"
        status 53
        --- stderr
        error: `!` unwrapped nil (status 53)
         --> a.swift:2:7
          |
        2 | write(n!)
          |       ^^
        call stack:
          the main body at a.swift:2:7
    "#]]);
}

#[test]
fn endless_recursion_is_stopped_with_a_bounded_stack() {
    let source =
        "func a() -> Int { return b() + 1 }\nfunc b() -> Int { return a() + 1 }\nwrite(a())";
    let Output { status, stderr, .. } = run(source, "--memory-limit 1M");
    assert_eq!(status, 60);
    assert!(stderr.contains("--memory-limit") && stderr.ends_with("more calls\n"), "{stderr}");
    assert!(stderr.lines().count() < 30, "{stderr}");
}

#[test]
fn a_profile_puts_the_hot_function_and_line_first() {
    let source = "func spin() {\n var i = 0\n while i < 1000 { i = i + 1 }\n write(i)\n}\nspin()";
    let Output { stdout, stderr, .. } = run(source, "--profile -O0");
    let first_row = |title| stderr.lines().skip_while(|it| !it.ends_with(title)).nth(1).unwrap();
    assert_eq!(stdout, "1000");
    assert!(first_row("function").ends_with("`spin` at line 1"), "{stderr}");
    assert!(first_row("line").ends_with("3: while i < 1000 { i = i + 1 }"), "{stderr}");
}

#[test]
fn a_profile_names_an_inlined_function_and_its_line() {
    let source = "func cube(_ n: Int) -> Int {\n return n * n * n + n * n + n + 1\n}\n\
                  var i = 0\nwhile i < 1000 { i = i + 1\n let c = cube(i)\n write(c) }";
    let stderr = run(source, "--profile").stderr;
    let first_row = |title| stderr.lines().skip_while(|it| !it.ends_with(title)).nth(1).unwrap();
    assert!(first_row("function").ends_with("`cube` at line 1"), "{stderr}");
    assert!(first_row("line").ends_with("2: return n * n * n + n * n + n + 1"), "{stderr}");
}

#[test]
fn exec_traces_and_silences() {
    let code = "DPRINT string@debug\\010\nWRITE int@1\nEXIT int@7\n";
    exec(code, "").check(expect![[r#"
        status 7
        --- stdout
        1
        --- stderr
        debug
    "#]]);
    exec(code, "-v").check(expect![[r#"
        status 7
        --- stdout
        1
        --- stderr
        line 2: DPRINT string@debug\010
        debug

        line 3: WRITE int@1
        line 4: EXIT int@7
    "#]]);
    exec(code, "-v -s").check(expect![[r#"
        status 7
        --- stdout
        1
    "#]]);
}

#[test]
fn exec_names_the_line_of_a_failure() {
    exec("WRITE int@1\nNONSENSE\n", "").check(expect![[r#"
        status 51
        --- stderr
        a.code:3: error: unknown instruction `NONSENSE` (status 51)
    "#]]);
    exec("WRITE int@1\nWRITE GF@x\n", "").check(expect![[r#"
        status 54
        --- stdout
        1
        --- stderr
        a.code:3: error: variable `GF@x` is not defined (status 54)
          3 | WRITE GF@x
        operands:
          GF@x does not exist
        frames, latest change first:
          GF: empty
          LF: does not exist
          TF: does not exist
        data stack, top first: empty
    "#]]);
}

#[test]
fn exec_profiles_by_label() {
    let code = "DEFVAR GF@i\nMOVE GF@i int@0\nLABEL loop\nADD GF@i GF@i int@1\nJUMPIFNEQ loop GF@i int@5\n";
    exec(code, "--profile").check(expect![[r#"
        status 0
        --- stderr

        17 instructions executed

        instructions   share  label
                  15   88.2%  loop at line 4, entered 5 times
                   2   11.8%  (start) at line 2, entered 1 time
    "#]]);
}
