//! What the checker reports, and what it must leave alone. `;` stands for a line end.

use expect_test::{Expect, expect};

use crate::Listing;

fn problems(text: &str) -> String {
    let text = text.replace(';', "\n");
    let mut out = String::new();
    for problem in Listing::new(&text).problems() {
        let line = text[..problem.range.start().into()].split('\n').count();
        out += &format!("{line} `{}`: {}", &text[problem.range], problem.message);
        out.extend(problem.suggestion.map(|it| format!(" -> {it}")));
        out.push('\n');
    }
    out
}

#[track_caller]
fn check(programs: &[&str], expect: Expect) {
    let all: Vec<_> = programs.iter().map(|it| problems(&format!(".IFJcode23;{it}"))).collect();
    expect.assert_eq(&all.join("--\n"));
}

#[track_caller]
fn check_clean(programs: &[&str]) {
    for program in programs {
        assert_eq!(problems(&format!(".IFJcode23;{program}")), "", "{program}");
    }
}

#[test]
fn every_malformed_line_is_reported_with_the_warnings() {
    check(
        &["DEFVAR GF@x;mov GF@x int@1;ADD GF@x GF@x;WRITE int@1.5;PUSH GF@x;FOO;TYPES;\
           WRITE LF@x;LABEL a;LABEL a;WRITE GF@y;CALL b;RET"],
        expect![[r#"
            3 `mov`: unknown instruction `mov` -> MOVE
            4 `ADD`: `ADD` lacks an operand: a variable such as `GF@x` or a constant such as `int@1`
            5 `int@1.5`: expected a decimal int such as `int@-5`, found `int@1.5`
            6 `PUSH`: unknown instruction `PUSH` -> PUSHS
            7 `FOO`: unknown instruction `FOO`
            8 `TYPES`: IFJcode23 has no `TYPES`, which is new in IFJcode25
            9 `LF@x`: there is no local frame here
            11 `a`: label `a` is defined twice
            12 `GF@y`: variable `GF@y` is never defined
            13 `b`: label `b` does not exist
            14 `RET`: unknown instruction `RET` -> RETURN
        "#]],
    );
}

#[test]
fn a_wrong_header_does_not_hide_the_rest() {
    let texts =
        ["", "DEFVAR GF@x;WRITE GF@x;WRITE GF@y", ".IFJcode26;TYPES;NEWARRAY", "IFJcode23 x"];
    expect![[r#"
        1 ``: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`
        --
        1 `DEFVAR`: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`
        3 `GF@y`: variable `GF@y` is never defined
        --
        1 `.IFJcode26`: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`, not `.IFJcode26`
        3 `NEWARRAY`: unknown instruction `NEWARRAY`
        --
        1 `IFJcode23`: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`
    "#]].assert_eq(&texts.map(problems).join("--\n"));
}

#[test]
fn a_malformed_line_has_no_echoes() {
    check(
        &[
            "DEFVR GF@x;DECLARE GF@y;DEFVAR z;ADD GF@x GF@y GF@z",
            "LABLE a;b:;LABEL c d;JUMPIFEQS a;JUMPIFEQS b;JUMP c",
            "CREATFRAME;PUSHFRAME 1;DEFVAR LF@x;POPFRAME;PUSHFRAME;NEWFRAME;DEFVAR TF@y",
            "PUSHS int@1;PUSHS nil@nil;PUSHS int@x;ADDS",
        ],
        expect![[r#"
            2 `DEFVR`: unknown instruction `DEFVR` -> DEFVAR
            3 `DECLARE`: unknown instruction `DECLARE`
            4 `z`: expected a variable such as `GF@x`, found `z`
            --
            2 `LABLE`: unknown instruction `LABLE` -> LABEL
            3 `b:`: unknown instruction `b:`
            4 `d`: `LABEL` has a surplus operand, `d`
            --
            2 `CREATFRAME`: unknown instruction `CREATFRAME` -> CREATEFRAME
            3 `1`: `PUSHFRAME` has a surplus operand, `1`
            7 `NEWFRAME`: unknown instruction `NEWFRAME`
            --
            4 `int@x`: expected a decimal int such as `int@-5`, found `int@x`
        "#]],
    );
}

#[test]
fn names_that_do_not_exist() {
    check(
        &[
            "LABEL loop;JUMPIFEQ Loop nil@nil int@1;CALL lop;JUMP elsewhere",
            "DEFVAR GF@count;ADD GF@cuont GF@cuont int@1;CREATEFRAME;WRITE TF@count",
            "CALL f;CALL g;EXIT int@0;LABEL f;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;POPFRAME;RETURN;\
             LABEL g;CREATEFRAME;PUSHFRAME;CALL f;WRITE LF@x;WRITE GF@x;POPFRAME;RETURN",
        ],
        expect![[r#"
            3 `Loop`: label `Loop` does not exist -> loop
            4 `lop`: label `lop` does not exist -> loop
            5 `elsewhere`: label `elsewhere` does not exist
            --
            3 `GF@cuont`: variable `GF@cuont` is never defined -> GF@count
            5 `TF@count`: variable `TF@count` is never defined -> GF@count
            --
            15 `LF@x`: variable `LF@x` is never defined in this frame
            16 `GF@x`: variable `GF@x` is never defined
        "#]],
    );
}

#[test]
fn frames_that_cannot_exist() {
    check(
        &[
            "MOVE TF@a TF@b;POPFRAME",
            "CREATEFRAME;PUSHFRAME;PUSHFRAME;DEFVAR TF@x",
            "CREATEFRAME;CALL f;DEFVAR LF@x;EXIT int@0;\
             LABEL f;PUSHFRAME;JUMPIFEQS end;CREATEFRAME;CALL f;LABEL end;POPFRAME;RETURN",
            "CALL f;EXIT int@0;LABEL f;PUSHFRAME;RETURN",
            "JUMP nowhere;DEFVAR LF@x;EXIT int@0;LABEL unused;PUSHFRAME;DEFVAR TF@x;RETURN",
        ],
        expect![[r#"
            2 `TF@a`: there is no temporary frame here
            3 `POPFRAME`: there is no local frame here
            --
            4 `PUSHFRAME`: there is no temporary frame here
            5 `TF@x`: there is no temporary frame here
            --
            4 `LF@x`: there is no local frame here
            --
            5 `PUSHFRAME`: there is no temporary frame here
            --
            2 `nowhere`: label `nowhere` does not exist
            3 `LF@x`: there is no local frame here
            7 `TF@x`: there is no temporary frame here
        "#]],
    );
}

#[test]
fn any_calling_convention_is_accepted() {
    check_clean(&[
        // The callee pushes and the caller pops, and the other way round.
        "CREATEFRAME;CALL f;WRITE LF@r;POPFRAME;EXIT int@0;LABEL f;PUSHFRAME;DEFVAR LF@r;RETURN",
        "CREATEFRAME;PUSHFRAME;CALL f;WRITE TF@r;EXIT int@0;LABEL f;DEFVAR LF@r;POPFRAME;RETURN",
        // The callee defines a variable for its caller.
        "CREATEFRAME;PUSHFRAME;CALL f;WRITE LF@x;EXIT int@0;LABEL f;DEFVAR LF@x;RETURN",
        // Only one path makes the frame.
        "JUMPIFEQS a;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;LABEL a;WRITE LF@x;POPFRAME",
        // Frames pile up, and go again.
        "LABEL a;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;JUMPIFEQS a;POPFRAME;POPFRAME;POPFRAME;POPFRAME;WRITE LF@x",
        "CREATEFRAME;PUSHFRAME;CALL f;LABEL f;JUMPIFEQS e;POPFRAME;CALL f;PUSHFRAME;LABEL e;RETURN",
        // Nothing calls this function.
        "EXIT int@0;LABEL f;PUSHFRAME;WRITE LF@x;POPFRAME;RETURN;JUMP nowhere",
    ]);
}

#[test]
fn definitions_that_repeat() {
    check(
        &[
            "LABEL a;DEFVAR GF@x;JUMP a",
            "CREATEFRAME;PUSHFRAME;JUMP test;LABEL body;CREATEFRAME;DEFVAR TF@a;CALL f;DEFVAR LF@x;\
             LABEL test;JUMPIFEQS body;EXIT int@0;LABEL f;PUSHFRAME;DEFVAR LF@y;DEFVAR GF@z;POPFRAME;RETURN",
            "CREATEFRAME;LABEL a;JUMPIFEQS end;LABEL b;JUMPIFEQS b;DEFVAR TF@x;JUMP a;LABEL end",
            "LABEL a;CREATEFRAME;PUSHFRAME;LABEL b;DEFVAR LF@x;JUMPIFEQS b;POPFRAME;JUMP a",
            "DEFVAR GF@x;CREATEFRAME;DEFVAR TF@x;CREATEFRAME;DEFVAR TF@x;DEFVAR GF@x",
        ],
        expect![[r#"
            3 `GF@x`: a loop defines `GF@x` again in each round
            --
            9 `LF@x`: a loop defines `LF@x` again in each round
            16 `GF@z`: a loop defines `GF@z` again in each round
            --
            7 `TF@x`: a loop defines `TF@x` again in each round
            --
            6 `LF@x`: a loop defines `LF@x` again in each round
            --
            7 `GF@x`: variable `GF@x` is already defined
        "#]],
    );
}

#[test]
fn definitions_that_only_seem_to_repeat() {
    check_clean(&[
        // A flag guards it.
        "LABEL a;JUMPIFEQS skip;DEFVAR GF@x;LABEL skip;JUMP a",
        // It is on the way out.
        "LABEL a;JUMPIFEQS on;DEFVAR GF@x;JUMP end;LABEL on;JUMP a;LABEL end",
        "LABEL a;DEFVAR GF@x;CALL stop;JUMP a;LABEL stop;EXIT int@0",
        // The jump back makes no cycle.
        "JUMP defs;LABEL a;JUMPIFEQS a;EXIT int@0;LABEL defs;DEFVAR GF@x;JUMP a",
        // Each round has a new frame.
        "LABEL a;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;POPFRAME;JUMP a",
        "CREATEFRAME;PUSHFRAME;LABEL a;DEFVAR LF@x;POPFRAME;CREATEFRAME;PUSHFRAME;JUMP a",
        "CREATEFRAME;PUSHFRAME;LABEL a;DEFVAR LF@x;CALL f;JUMP a;LABEL f;CREATEFRAME;PUSHFRAME;RETURN",
        "CREATEFRAME;LABEL a;DEFVAR TF@x;CALL f;JUMP a;LABEL f;CREATEFRAME;RETURN",
    ]);
}

#[test]
fn a_nil_behind_a_test_for_nil_is_never_used() {
    let rest = "WRITE int@0;LABEL on;EXIT nil@nil;LABEL fail";
    check_clean(&[&format!("JUMPIFEQ fail nil@nil nil@nil;{rest}")]);
    check(
        &[&format!("JUMPIFEQ on nil@nil nil@nil;{rest}")],
        expect![[r#"
        5 `nil@nil`: `EXIT` cannot take nil
    "#]],
    );
}

#[test]
fn constants_of_the_wrong_type() {
    check(
        &["DEFVAR GF@x;ADD GF@x int@1 float@0x1p+0;CONCAT GF@x GF@x int@1;LT GF@x nil@nil GF@x;\
           EQ GF@x nil@nil int@1;READ GF@x nil;PUSHS string@a;PUSHS int@1;PUSHS int@1;ADDS;ADDS;\
           PUSHS nil@nil;POPS GF@x;NOTS;EXIT bool@true"],
        expect![[r#"
            3 `int@1 float@0x1p+0`: `ADD` cannot take int and float
            4 `int@1`: `CONCAT` cannot take int as its second value
            5 `nil@nil`: `LT` cannot take nil as its first value
            7 `nil`: `READ` cannot read the type `nil`
            12 `ADDS`: `ADDS` cannot take string as its first value
            16 `bool@true`: `EXIT` cannot take bool
        "#]],
    );
}
