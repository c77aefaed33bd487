//! The limits on memory, output and time.

use std::{
    io::{self, BufReader},
    sync::atomic::AtomicBool,
    time::Instant,
};

use expect_test::expect;

use super::{load, run, summarise};
use crate::{Failure, Options, Outcome, Streams};

fn small_memory() -> Options<'static> {
    Options { memory_limit: 64 << 10, ..Options::default() }
}

#[test]
fn every_kind_of_growth_meets_the_memory_limit() {
    let programs = [
        "LABEL f;CALL f",
        "LABEL l;PUSHS int@1;JUMP l",
        "LABEL l;CREATEFRAME;PUSHFRAME;JUMP l",
        "LABEL l;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;JUMP l",
        "DEFVAR GF@s;MOVE GF@s string@a;LABEL l;CONCAT GF@s GF@s GF@s;JUMP l",
        "DEFVAR GF@s;MOVE GF@s string@a;LABEL l;CONCAT GF@s string@a GF@s;PUSHS GF@s;JUMP l",
    ];
    for code in programs {
        let summary = summarise(code, b"", &small_memory());
        assert!(summary.ends_with("out of memory (the limit is 64 KiB)"), "{code}: {summary}");
    }
}

#[test]
fn an_endless_line_meets_the_memory_limit() {
    let input = &mut BufReader::new(io::repeat(b'1'));
    let streams = Streams { input, output: &mut io::sink(), debug: None };
    let outcome = load("DEFVAR GF@x;READ GF@x int").run(streams, &small_memory()).outcome;
    assert!(matches!(outcome, Outcome::OutOfMemory(Failure { status: 60, line: 3, .. })));
}

#[test]
fn strings_that_are_dropped_give_their_memory_back() {
    let code = format!(
        "DEFVAR GF@i;MOVE GF@i int@0;DEFVAR GF@s;LABEL l;CREATEFRAME;DEFVAR TF@s;\
         CONCAT TF@s string@a string@{};PUSHFRAME;MOVE GF@s LF@s;SETCHAR GF@s int@0 string@b;\
         PUSHS LF@s;PUSHS GF@s;EQS;PUSHS GF@s;CLEARS;POPFRAME;\
         ADD GF@i GF@i int@1;JUMPIFNEQ l GF@i int@1000",
        "x".repeat(500)
    );
    assert_eq!(summarise(&code, b"", &small_memory()), "\"\" exit 0");
}

#[test]
fn copies_of_a_growing_string_share_one_buffer() {
    let code = "DEFVAR GF@s;MOVE GF@s string@;DEFVAR GF@n;LABEL l;CONCAT GF@s GF@s string@abcd;\
                PUSHS GF@s;STRLEN GF@n GF@s;JUMPIFNEQ l GF@n int@4000;WRITE GF@n";
    assert_eq!(summarise(code, b"", &small_memory()), "\"4000\" exit 0");
}

#[test]
fn recursion_goes_a_million_calls_deep() {
    let program = load(
        "DEFVAR GF@n;MOVE GF@n int@0;LABEL f;CREATEFRAME;PUSHFRAME;DEFVAR LF@n;\
         ADD GF@n GF@n int@1;JUMPIFEQ end GF@n int@1000001;CALL f;LABEL end;WRITE LF@n",
    );
    let Outcome::Failed(failure) = run(&program, b"", &Options::default(), 0).report.outcome else {
        panic!("the last instruction must fail");
    };
    assert_eq!((failure.status, failure.call_depth), (56, 1_000_000));
    assert_eq!(failure.calls, [10; Failure::MAX_CALLS]);
}

/// Handlers call each other, and a debug build does not turn those calls into jumps.
#[test]
fn long_runs_of_straight_code_need_little_stack() {
    for instruction in ["NOT GF@x GF@x", "MOVE GF@x string@a_long_string", "JUMPIFEQ l int@0 int@1"]
    {
        let body = [instruction; 5000].join(";");
        let program = load(&format!("DEFVAR GF@x;MOVE GF@x bool@true;LABEL l;{body}"));
        let status = move || run(&program, b"", &Options::default(), 2).report.outcome.status();
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(status).unwrap();
        assert_eq!(thread.join().unwrap(), 0);
    }
}

#[test]
fn output_is_cut_at_its_limit() {
    let options = Options { output_limit: Some(6), ..Options::default() };
    let programs =
        ["WRITE string@abcdef", "LABEL l;WRITE string@abcd;JUMP l", "LABEL l;DPRINT int@1;JUMP l"];
    expect![[r#"
        "abcdef" exit 0
        "abcdab" OutputLimit
        "" OutputLimit"#]]
    .assert_eq(&programs.map(|code| summarise(code, b"", &options)).join("\n"));
}

#[test]
fn every_kind_of_loop_can_be_stopped() {
    let long = "x".repeat(1 << 20);
    // The last one ends after a few instructions, unless they are charged for their bytes.
    let slow = format!("DEFVAR GF@s;CONCAT GF@s string@a string@{long};WRITE int@1");
    let programs =
        ["LABEL l;JUMP l", "LABEL l;JUMPIFEQ l int@1 int@1", "LABEL l;CALL l", slow.as_str()];
    let cancel = AtomicBool::new(true);
    for code in programs {
        let options = Options { cancel: Some(&cancel), ..Options::default() };
        assert_eq!(summarise(code, b"", &options), "\"\" Cancelled");
        let options = Options { deadline: Some(Instant::now()), ..Options::default() };
        assert_eq!(summarise(code, b"", &options), "\"\" TimedOut");
    }
}

#[test]
fn work_is_a_deadline_without_a_clock() {
    let options = Options { work_limit: Some(20_000), ..Options::default() };
    let report = run(&load("LABEL again;JUMP again"), b"", &options, 0).report;
    assert!(matches!(report.outcome, Outcome::TimedOut));
    assert!((20_000..30_000).contains(&report.work), "{}", report.work);
}
