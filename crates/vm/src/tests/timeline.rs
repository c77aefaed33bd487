//! Going back must give exactly the state that going forward gave.

use ifj23_ifjcode::Frame;

use super::load;
use crate::{DEFAULT_MEMORY_LIMIT, Datum, Outcome, Progress, Search, Timeline, View};

/// Runs until `arrives`, and gives the output and the last progress.
fn advance(
    timeline: &mut Timeline<'_>,
    mut arrives: impl FnMut(View<'_>) -> bool,
) -> (String, Progress) {
    let mut output = Vec::new();
    loop {
        match timeline.advance(&mut output, &mut Vec::new(), &mut arrives) {
            Progress::Running => {}
            progress => return (String::from_utf8(output).unwrap(), progress),
        }
    }
}

fn finish(mut search: impl FnMut() -> Search) -> Search {
    std::iter::repeat_with(&mut search).find(|it| *it != Search::Running).unwrap()
}

fn counter_is(view: View<'_>, value: i64) -> bool {
    view.variable(Frame::Global, "i") == Some(Datum::Int(value))
}

#[test]
fn input_and_output_happen_once() {
    let program = load(
        "DEFVAR GF@i;DEFVAR GF@s;MOVE GF@i int@0;READ GF@s string;WRITE GF@s;\
         LABEL again;ADD GF@i GF@i int@1;JUMPIFNEQ again GF@i int@40000;\
         SETCHAR GF@s int@0 string@!;READ GF@s string;WRITE GF@s;ADD GF@i GF@i GF@s",
    );
    let mut timeline = Timeline::new(&program, b"a long line\nsecond\n", DEFAULT_MEMORY_LIMIT);
    assert_eq!(advance(&mut timeline, |it| it.line() == Some(12)).0, "a long line");

    let search = finish(|| timeline.retreat(|it| it.line() == Some(8) && counter_is(it, 7)));
    assert_eq!((search, timeline.time()), (Search::Found, 27));
    let line = Datum::String(b"a long line".into());
    assert_eq!(timeline.view().variable(Frame::Global, "s"), Some(line));

    assert_eq!(finish(|| timeline.retreat(|_| false)), Search::Exhausted);
    assert_eq!(timeline.time(), 0);
    let (output, progress) = advance(&mut timeline, |_| false);
    assert_eq!(output, "second");
    assert!(matches!(progress, Progress::Ended(Outcome::Failed(it)) if it.line == 13));
    assert_eq!(timeline.view().line(), Some(13));
}

#[test]
fn a_step_back_passes_over_finished_calls() {
    let program = load(
        "DEFVAR GF@i;CALL spin;CALL spin;EXIT int@0;\
         LABEL spin;MOVE GF@i int@0;LABEL again;ADD GF@i GF@i int@1;JUMPIFNEQ again GF@i int@50000;RETURN",
    );
    let mut timeline = Timeline::new(&program, b"", DEFAULT_MEMORY_LIMIT);
    let step_back = |timeline: &mut Timeline<'_>, lines: &[u32]| {
        let mut depth = timeline.view().call_depth();
        let matches = |it: View<'_>| it.line().is_some_and(|line| lines.contains(&line));
        finish(|| timeline.retreat_over_calls(&mut depth, matches));
        timeline.view().line().unwrap()
    };
    advance(&mut timeline, |it| it.line() == Some(5));
    assert_eq!(step_back(&mut timeline, &[3, 4, 9]), 4);
    advance(&mut timeline, |it| it.line() == Some(7));
    // Line 9 last ran at this depth, but in the other call.
    assert_eq!(step_back(&mut timeline, &[3, 9]), 3);
}

#[test]
fn outer_frames_keep_their_own_values() {
    let program = load(
        "CREATEFRAME;DEFVAR TF@x;MOVE TF@x int@1;PUSHFRAME;DEFVAR LF@y;CALL a;\
         LABEL a;CREATEFRAME;PUSHFRAME;CALL b;\
         LABEL b;CREATEFRAME;PUSHFRAME;DEFVAR LF@x;MOVE LF@x int@3;EXIT int@0",
    );
    let mut timeline = Timeline::new(&program, b"", DEFAULT_MEMORY_LIMIT);
    advance(&mut timeline, |_| false);
    let view = timeline.view();
    assert_eq!(view.local_frame(0), Some(vec![("x", Datum::Int(1)), ("y", Datum::Unset)]));
    assert_eq!(view.local_frame(1), Some(vec![]));
    assert_eq!(view.local_frame(2), Some(vec![("x", Datum::Int(3))]));
    assert_eq!(view.local_frame(2), view.frame(Frame::Local));
    assert_eq!(view.local_frame(3), None);
    assert!(view.in_local_frames("x").eq([(0, Datum::Int(1)), (2, Datum::Int(3))]));
    assert_eq!((view.call(1), timeline.frames_at_calls()), (Some((11, "b")), &[1, 2][..]));
}

#[test]
fn snapshots_of_frames_and_stacks_restore_exactly() {
    let program = load(
        "DEFVAR GF@i;MOVE GF@i int@0;LABEL f;CREATEFRAME;DEFVAR TF@n;MOVE TF@n GF@i;PUSHFRAME;\
         PUSHS GF@i;ADD GF@i GF@i int@1;JUMPIFEQ end GF@i int@12000;CALL f;LABEL end",
    );
    let mut timeline = Timeline::new(&program, b"", DEFAULT_MEMORY_LIMIT);
    let describe = |it: View<'_>| {
        let frames = [it.local_frame(9), it.frame(Frame::Local), it.frame(Frame::Temporary)];
        format!("{frames:?} {:?} {}", it.stack().next(), it.call_depth())
    };
    let is_there = |it: View<'_>| it.line() == Some(8) && counter_is(it, 9000);
    advance(&mut timeline, is_there);
    let expected = (timeline.time(), describe(timeline.view()));
    advance(&mut timeline, |_| false);
    finish(|| timeline.retreat(is_there));
    assert_eq!((timeline.time(), describe(timeline.view())), expected);
}

#[test]
fn stacks_that_rise_and_fall_restore_exactly() {
    // Each round goes 9,000 calls deep, and leaves other values at the same places.
    let program = load(
        "DEFVAR GF@i;DEFVAR GF@depth;MOVE GF@i int@0;\
         LABEL round;MOVE GF@depth int@0;CALL f;JUMP round;\
         LABEL f;CREATEFRAME;PUSHFRAME;DEFVAR LF@n;MOVE LF@n GF@i;PUSHS GF@i;INT2FLOATS;\
         ADD GF@i GF@i int@1;ADD GF@depth GF@depth int@1;JUMPIFEQ up GF@depth int@9000;CALL f;\
         LABEL up;POPS LF@n;POPFRAME;RETURN",
    );
    let describe = |it: View<'_>| {
        let (stack, locals): (Vec<_>, Vec<_>) =
            (it.stack().collect(), it.in_local_frames("n").collect());
        format!("{stack:?} {locals:?} {}", it.call_depth())
    };
    let mut timeline = Timeline::new(&program, b"", DEFAULT_MEMORY_LIMIT);
    let counts = [4_096, 8_999, 13_097, 17_500, 22_096, 26_999];
    let expected = counts.map(|count| {
        advance(&mut timeline, |it| counter_is(it, count));
        (count, describe(timeline.view()), timeline.frames_at_calls().to_vec())
    });
    for (count, state, frames_at_calls) in expected.into_iter().rev() {
        finish(|| timeline.retreat(|it| counter_is(it, count - 1)));
        advance(&mut timeline, |it| counter_is(it, count));
        assert!(describe(timeline.view()) == state, "at {count}");
        assert_eq!(timeline.frames_at_calls(), frames_at_calls);
    }
}
