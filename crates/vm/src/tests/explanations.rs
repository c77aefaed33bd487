//! What is shown after a failure.

use expect_test::{Expect, expect};

use super::{load, run};
use crate::{Options, Outcome, Recorder};

fn explain(code: &str, input: &[u8], options: &Options<'_>, watched: u64) -> String {
    let program = load(code);
    match run(&program, input, options, 0).report.outcome {
        Outcome::Failed(failure) | Outcome::OutOfMemory(failure) => {
            program.explain_watching(&failure, Some(input), options, watched)
        }
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn check(code: &str, input: &str, expect: Expect) {
    expect.assert_eq(&explain(code, input.as_bytes(), &Options::default(), u64::MAX));
}

#[test]
fn a_value_is_followed_through_frames_and_the_stack() {
    check(
        "DEFVAR GF@n;READ GF@n int;READ GF@n int;PUSHS float@0x1.8p+0;PUSHS GF@n;\
         CREATEFRAME;DEFVAR TF@a;POPS TF@a;CALL twice;\
         LABEL twice;PUSHFRAME;DEFVAR LF@r;ADD LF@r LF@a LF@a",
        "1\nx\n",
        expect![[r#"
              14 | ADD LF@r LF@a LF@a
            operands:
              LF@a = nil@nil
                written on line 9: POPS TF@a
                comes from line 4: READ GF@n int
            calls, innermost first:
              line 10: CALL twice
            frames, latest change first:
              GF: n = nil@nil
              LF: r = unset, a = nil@nil
              TF: does not exist
            data stack, top first: float@0x1.8p+0 (1.5)
        "#]],
    );
}

#[test]
fn an_inner_frame_does_not_hide_the_outer_write() {
    check(
        "CREATEFRAME;PUSHFRAME;DEFVAR LF@x;MOVE LF@x string@outer;\
         CREATEFRAME;PUSHFRAME;DEFVAR LF@x;MOVE LF@x int@1;POPFRAME;ADD TF@x TF@x LF@x",
        "",
        expect![[r#"
              11 | ADD TF@x TF@x LF@x
            operands:
              TF@x = int@1
                written on line 9: MOVE LF@x int@1
              LF@x = string@outer
                written on line 5: MOVE LF@x string@outer
            frames, latest change first:
              GF: empty
              LF: x = string@outer
              TF: x = int@1
            data stack, top first: empty
        "#]],
    );
}

#[test]
fn a_stack_instruction_shows_what_it_would_pop() {
    check(
        r"PUSHS nil@nil;PUSHS string@long\027enough;PUSHS int@2;PUSHS int@3;ADDS;MULS",
        "",
        expect![[r#"
              7 | MULS
            operands:
              below the top = string@long\027enough
                pushed on line 3: PUSHS string@long\027enough
              top of the stack = int@5
                pushed on line 6: ADDS
            frames, latest change first:
              GF: empty
              LF: does not exist
              TF: does not exist
            data stack, top first: int@5, string@long\027enough, nil@nil
        "#]],
    );
    check(
        "PUSHS int@1;PUSHS int@1;JUMPIFEQS nowhere",
        "",
        expect![[r#"
          4 | JUMPIFEQS nowhere
        operands:
          below the top = int@1
            pushed on line 2: PUSHS int@1
          top of the stack = int@1
            pushed on line 3: PUSHS int@1
        frames, latest change first:
          GF: empty
          LF: does not exist
          TF: does not exist
        data stack, top first: int@1, int@1
    "#]],
    );
}

#[test]
fn what_is_missing_has_a_cause() {
    let programs = [
        "DEFVAR GF@x;WRITE GF@x",
        "LABEL again;DEFVAR GF@x;MOVE GF@x int@1;JUMP again",
        "CREATEFRAME;PUSHFRAME;WRITE TF@x",
        "DEFVAR GF@x;PUSHS int@1;POPS GF@x;POPS GF@x",
    ];
    let start = |code| {
        let text = explain(code, b"", &Options::default(), u64::MAX);
        text[..text.find("frames,").unwrap()].to_owned()
    };
    expect![[r#"
          3 | WRITE GF@x
        operands:
          GF@x has no value
            defined on line 2: DEFVAR GF@x
          3 | DEFVAR GF@x
        it was defined on line 3: DEFVAR GF@x
          4 | WRITE TF@x
        operands:
          TF@x does not exist
        the frames last changed on line 3: PUSHFRAME
          5 | POPS GF@x
        the stack was last used on line 4: POPS GF@x
    "#]]
    .assert_eq(&programs.map(start).concat());
}

#[test]
fn long_lists_are_cut() {
    let globals: String = (0..9).map(|it| format!("DEFVAR GF@g{it};")).collect();
    let code = "MOVE GF@g0 int@0;CALL f;LABEL f;CREATEFRAME;PUSHFRAME;PUSHS GF@g0;\
                ADD GF@g0 GF@g0 int@1;JUMPIFEQ end GF@g0 int@2000;CALL f;LABEL end;EXIT GF@g0";
    check(
        &(globals + code),
        "",
        expect![[r#"
          21 | EXIT GF@g0
        operands:
          GF@g0 = int@2000
            written on line 17: ADD GF@g0 GF@g0 int@1
        calls, innermost first:
          line 19: CALL f, 1000 times
          and 1000 more
        frames, latest change first:
          GF: g0 = int@2000, g8 = unset, g7 = unset, g6 = unset, g5 = unset, g4 = unset, and 3 more
          LF, the top of 2000: empty
          TF: does not exist
        data stack, top first: int@1999, int@1998, int@1997, int@1996, int@1995, int@1994, and 1994 more
    "#]],
    );
}

#[test]
fn a_long_run_is_watched_only_at_its_end() {
    let code = "DEFVAR GF@i;DEFVAR GF@once;DEFVAR GF@twice;MOVE GF@once nil@nil;MOVE GF@i int@0;\
                MOVE GF@twice int@1;MOVE GF@twice int@2;\
                LABEL again;ADD GF@i GF@i int@1;JUMPIFNEQ again GF@i int@50000;\
                ADD GF@i GF@once GF@twice";
    let text = explain(code, b"", &Options::default(), 10_000);
    expect![[r#"
          12 | ADD GF@i GF@once GF@twice
        operands:
          GF@once = nil@nil
            written on line 5: MOVE GF@once nil@nil
          GF@twice = int@2
            written long ago, on one of the lines 7, 8
        frames, latest change first:
          GF: i = int@50000, once = nil@nil, twice = int@2
          LF: does not exist
          TF: does not exist
        data stack, top first: empty
    "#]]
    .assert_eq(&text);
    assert_eq!(explain(code, b"", &Options { profile: true, ..Options::default() }, 10_000), text);
}

#[test]
fn lack_of_memory_shows_only_the_calls() {
    let options = Options { memory_limit: 1 << 16, ..Options::default() };
    let text = explain("LABEL f;CALL f", b"", &options, u64::MAX);
    assert!(text.starts_with("  3 | CALL f\ncalls, innermost first:\n  line 3: CALL f,"), "{text}");
    assert!(!text.contains("frames"), "{text}");
}

#[test]
fn an_endless_input_is_not_kept() {
    use std::io::{Read, copy, repeat, sink};
    let mut recorder = Recorder::new(repeat(b'x'));
    copy(&mut recorder.by_ref().take(3), &mut sink()).unwrap();
    assert_eq!(recorder.recorded(), Some(&b"xxx"[..]));
    copy(&mut recorder.by_ref().take(65 << 20), &mut sink()).unwrap();
    assert_eq!(recorder.recorded(), None);
}
