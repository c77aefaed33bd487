//! Breakpoints and steps, forwards and backwards.

use expect_test::expect;
use serde_json::json;

use super::client::Client;

const CALLS: &str = "\
func twice(_ n: Int) -> Int {
    let result = 2 * n
    return result
}
func show(_ n: Int) {
    if n > 4 {
        write(n)
    } else {
        write(0)
    }
}

var sum = twice(1) + twice(2)
for i in 0..<2 {
    show(sum + i)
}
func unused() { write(1) }
";

#[test]
fn steps_follow_statements_and_calls() {
    let mut client = Client::at_entry("a.swift", CALLS);
    let steps = "stepIn stepOut stepIn next next next stepIn next stepOut next next";
    expect![[r#"
        stepIn -> step: twice:2 main:13
        stepOut -> step: main:13
        stepIn -> step: twice:2 main:13
        next -> step: twice:3 main:13
        next -> step: main:14
        next -> step: main:15
        stepIn -> step: show:6 main:15
        next -> step: show:7 main:15
        stepOut -> step: main:14
        next -> step: main:15
        next -> step: main:14
    "#]]
    .assert_eq(&client.steps(steps));
    assert_eq!(client.output("stdout"), "67");
}

#[test]
fn steps_back_undo_steps_and_repeat_no_output() {
    let mut client = Client::at_entry("a.swift", CALLS);
    let steps = "next next next stepBack stepIn stepBack stepBack stepBack stepBack continue";
    expect![[r#"
        next -> step: main:14
        next -> step: main:15
        next -> step: main:14
        stepBack -> step: main:15
        stepIn -> step: show:6 main:15
        stepBack -> step: main:15
        stepBack -> step: main:14
        stepBack -> step: main:13
        stepBack -> step: main:13
        continue -> exited 0
    "#]]
    .assert_eq(&client.steps(steps));
    assert_eq!(client.output("stdout"), "67");
}

#[test]
fn a_breakpoint_moves_to_the_next_statement_of_its_function() {
    let mut client = Client::at_entry("a.swift", CALLS);
    let mut wanted = [1, 4, 8, 12, 17, 99].map(|line| json!({ "line": line })).to_vec();
    wanted.push(json!({ "line": 2, "condition": "n >" }));
    let placed = client.set_breakpoints(json!(wanted));
    expect![[r#"
        {"column":5,"id":1,"line":2,"verified":true}
        {"id":2,"message":"no statement is on this line or after it","verified":false}
        {"column":9,"id":3,"line":9,"verified":true}
        {"column":1,"id":4,"line":13,"verified":true}
        {"id":5,"message":"the program never calls this function","verified":false}
        {"id":6,"message":"the file has no such line","verified":false}
        {"id":7,"message":"wrong condition: expected an expression at the end","verified":false}
    "#]]
    .assert_eq(&placed.as_array().unwrap().iter().map(|it| format!("{it}\n")).collect::<String>());
}

#[test]
fn conditions_hold_in_both_directions() {
    let mut client =
        Client::at_entry("a.swift", "var i = 0\nwhile i < 30000 {\n  i += 1\n}\nwrite(i)");
    client.set_breakpoints(json!([{ "line": 3, "condition": "i % 10000 == 5" }, { "line": 5 }]));
    let mut seen = String::new();
    for command in "continue continue continue continue reverseContinue reverseContinue".split(' ')
    {
        seen += &format!("{} {}", client.step(command), client.results(&["i"]));
    }
    client.set_breakpoints(json!([{ "line": 3, "condition": "j > 1" }]));
    seen += &client.steps("continue");
    client.set_breakpoints(json!([]));
    expect![[r#"
        breakpoint: main:3 i -> 5
        breakpoint: main:3 i -> 10005
        breakpoint: main:3 i -> 20005
        breakpoint: main:5 i -> 30000
        breakpoint: main:3 i -> 20005
        breakpoint: main:3 i -> 10005
        continue -> breakpoint: main:3
        cannot evaluate the condition: there is no variable `j` here
        reverseContinue -> entry: main:1
    "#]]
    .assert_eq(&(seen + &client.output("console") + &client.steps("reverseContinue")));
}

#[test]
fn input_is_read_once() {
    let mut client = Client::new("a.swift", "let a = readInt()\nlet b = readInt()\nwrite(a, b)");
    client.sandbox.write("input", "1\n2\n");
    client.launch(json!({ "stdin": "input", "stopOnEntry": true }));
    client.event("stopped");
    client.sandbox.write("input", "8\n9\n");
    client.steps("next next stepBack stepBack continue");
    assert_eq!(client.output("stdout"), "12");
}

#[test]
fn a_failure_stops_where_the_source_has_it() {
    let source = "func f(_ n: Int?) -> Int {\n  let one = 1\n  return n! + one\n}\nwrite(f(nil))";
    let mut client = Client::at_entry("a.swift", source);
    let mut seen = client.steps("continue") + &client.scopes(0);
    seen += &format!("{}\n", client.ask("exceptionInfo", json!({ "threadId": 1 })));
    seen += &client.steps("stepBack stepBack continue next");
    expect![[r#"
        continue -> exception: f:3 main:5
        Locals {n: Int? = nil; one: Int = 1}
        Globals {}
        {"breakMode":"unhandled","description":"`!` unwrapped nil","exceptionId":"status 53"}
        stepBack -> step: f:3 main:5
        stepBack -> step: f:2 main:5
        continue -> exception: f:3 main:5
        next -> exited 53
    "#]]
    .assert_eq(&seen);
    assert_eq!(client.output("stderr").matches("status 53").count(), 1);
}

#[test]
fn a_loop_without_statements_can_be_paused() {
    let mut client = Client::new("a.swift", "write(1)\nwhile true {}");
    client.launch(json!({}));
    assert_eq!(client.step("pause"), "pause: main:2");
}

#[test]
fn each_kind_of_loop_stops_once_a_round() {
    let source = "var i = 0\nrepeat {\n  i += 1\n} while i < 2\nwhile i > 0 {\n  i -= 1\n  continue\n}\nwrite(i)";
    let mut client = Client::at_entry("a.swift", source);
    let lines: Vec<_> = (0..12).map(|_| client.step("next").replace("step: main:", "")).collect();
    assert_eq!(lines.join(" "), "3 4 3 4 5 6 7 5 6 7 5 9");
}

#[test]
fn jumps_and_the_parts_of_a_for_are_steps() {
    let source = "\
        // ifj23: extensions=all,CLASSIC
        var n = 0
        goto inside
        again: n += 10
        inside:
        n++
        if n < 5 { goto again }
        for (var i = 0;
             i < 1;
             i++) {
            n--
        }
        stay: goto stay";
    let mut client = Client::at_entry("a.swift", source);
    let mut lines = |command, count| {
        let lines = (0..count).map(|_| client.step(command).replace("step: main:", ""));
        lines.collect::<Vec<_>>().join(" ")
    };
    expect!["3 6 7 7 4 6 7 8 9 11 10 9 13 13 13; back 13 13 9 10 11 9 8 7 6 4 7 7 6 3 2"]
        .assert_eq(&format!("{}; back {}", lines("next", 15), lines("stepBack", 15)));
}

#[test]
fn ifjcode_steps_by_instruction() {
    let code = ".IFJcode23\nPUSHS int@1\nCALL f\n# done\nADDS\nLABEL f\nPUSHS nil@nil\nRETURN";
    let mut client = Client::at_entry("a.code", code);
    assert_eq!(client.set_breakpoints(json!([{ "line": 4 }]))[0]["line"], 5);
    expect![[r#"
        next -> step: main:3
        stepIn -> step: f:6 main:3
        next -> step: f:7 main:3
        stepOut -> breakpoint: main:5
        stepBack -> step: main:3
        next -> breakpoint: main:5
        next -> exception: main:5
        continue -> exited 53
    "#]]
    .assert_eq(&client.steps("next stepIn next stepOut stepBack next next continue"));
    assert!(client.output("stderr").contains("pushed on line 7: PUSHS nil@nil"));
}
