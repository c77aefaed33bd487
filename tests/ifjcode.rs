//! IFJcode of any compiler and any year: `check`, `exec` and `test --compiler`.

use expect_test::expect;

use crate::support::Sandbox;

const FAULTY: &str = "\
.IFJcode23
DEFVAR GF@x
MOV GF@x int@1
LABEL again
DEFVAR GF@y
JUMPIFEQ again GF@x int@1
LABEL again
CALL agian
";

const ADDS_INPUT: &str = "\
.IFJcode25
DEFVAR GF@n
READ GF@n int
WRITE GF@n
PUSHS GF@n
CALL next
LABEL next
PUSHS int@1
ADDS
";

#[test]
fn check_reports_errors_and_warnings_together() {
    let sandbox = Sandbox::new(&[("a.code", FAULTY)]);
    sandbox.run("check a.code").check(expect![[r#"
        status 51
        --- stderr
        error[E5102]: unknown instruction `MOV`
         --> a.code:3:1
          |
        3 | MOV GF@x int@1
          | ^^^
          |
          = help: did you mean `MOVE`?

        warning[W0052]: a loop defines `GF@y` again in each round
         --> a.code:5:8
          |
        5 | DEFVAR GF@y
          |        ^^^^
        6 | JUMPIFEQ again GF@x int@1
          | ------------------------- the round ends here
          |
          = help: move the `DEFVAR` before the loop

        error[E5201]: label `again` is defined twice
         --> a.code:7:7
          |
        4 | LABEL again
          |       ----- first defined here
        ...
        7 | LABEL again
          |       ^^^^^

        warning[W0051]: label `agian` does not exist
         --> a.code:8:6
          |
        8 | CALL agian
          |      ^^^^^
          |
          = help: did you mean `again`?
    "#]]);
    let json = sandbox.pipe(FAULTY, "check --format json -");
    assert_eq!((json.status, json.stdout.lines().count()), (51, 4));
    expect![[r#"{"file":"<stdin>","line":3,"column":1,"end_line":3,"end_column":4,"severity":"error","code":"E5102","status":51,"message":"unknown instruction `MOV`","related":[],"help":["did you mean `MOVE`?"]}"#]].assert_eq(json.stdout.lines().next().unwrap());
}

#[test]
fn check_reads_code_as_exec_does() {
    let sandbox = Sandbox::new(&[("src/a.swift", "write(1)"), ("src/a.code", FAULTY)]);
    sandbox.write("legacy.code", b"\xEF\xBB\xBF.IFJcode23\r\nWRITE string@\x9E # \xE8\r\n");
    for arguments in ["check src", "check legacy.code"] {
        sandbox.run(arguments).check(expect!["status 0\n"]);
    }
}

#[test]
fn the_code_for_a_failed_check_has_no_warning() {
    let source = "let n = readInt()\nwrite(n!)\nvar none: Int? = nil\nwrite(none! + n!)";
    let sandbox = Sandbox::new(&[("a.swift", source)]);
    assert_eq!(sandbox.run("build a.swift -o a.code").status, 0);
    sandbox.run("check a.code").check(expect!["status 0\n"]);
}

#[test]
fn a_failed_run_explains_itself() {
    Sandbox::new(&[("a.code", ADDS_INPUT)]).pipe("twelve\n", "exec a.code").check(expect![[r#"
        status 53
        --- stdout
        null
        --- stderr
        a.code:9: error: `ADDS` cannot take nil and an int (status 53)
          9 | ADDS
        operands:
          below the top = nil@nil
            pushed on line 5: PUSHS GF@n
            comes from line 3: READ GF@n int
          top of the stack = int@1
            pushed on line 8: PUSHS int@1
        calls, innermost first:
          line 6: CALL next
        frames, latest change first:
          GF: n = nil@nil
          LF: does not exist
          TF: does not exist
        data stack, top first: int@1, nil@nil
    "#]]);
}

#[test]
fn a_year_accepts_only_its_own_header() {
    let sandbox = Sandbox::new(&[("a.code", ADDS_INPUT)]);
    assert_eq!(sandbox.pipe("1\n", "exec --year 25 a.code").status, 0);
    sandbox.run("exec --year 24 a.code").check(expect![[r#"
        status 51
        --- stderr
        a.code:1: error: the program must start with `.IFJcode24`, not `.IFJcode25` (status 51)
    "#]]);
    assert_eq!(sandbox.run("exec --year 26 a.code").status, 50);
}
