//! Set-up, bad requests, and the end of a session.

use expect_test::expect;
use serde_json::json;

use super::client::Client;

#[test]
fn a_bad_request_gets_an_error_and_the_session_goes_on() {
    let mut client = Client::uninitialized("a.swift", "write(1)");
    let mut errors = String::new();
    for body in ["{", "[]", r#"{"type":"request","seq":9}"#] {
        client.write_frame(body);
        let response = client.receive(|it| it["success"] == false);
        errors += &format!("{} {}\n", response["request_seq"], response["message"]);
    }
    let requests = [
        ("threads", json!({})),
        ("initialize", json!({})),
        ("initialize", json!({})),
        ("dance", json!({})),
        ("next", json!({ "threadId": 1 })),
        ("launch", json!({})),
        ("launch", json!({ "program": 5 })),
        ("launch", json!({ "program": "a.swift", "extensions": ["NOPE"] })),
        ("launch", json!({ "program": "a.swift", "stopOnEntry": true })),
        ("configurationDone", json!(null)),
        ("launch", json!({ "program": "a.swift" })),
        ("next", json!({ "threadId": 2 })),
        ("next", json!([1])),
        ("scopes", json!({ "frameId": 2 })),
        ("variables", json!({ "variablesReference": 0 })),
        ("exceptionInfo", json!({ "threadId": 1 })),
    ];
    for (command, arguments) in requests {
        errors += &format!(
            "{command}: {}\n",
            client.request(command, arguments).err().unwrap_or("ok".into())
        );
    }
    expect![[r#"
        0 "EOF while parsing an object at line 1 column 1"
        0 "`type` must be \"request\""
        9 "the request names no `command`"
        threads: `initialize` must come first
        initialize: ok
        initialize: the session is already initialized
        dance: `dance` is not supported
        next: no program is launched
        launch: wrong arguments for `launch`: missing field `program`
        launch: wrong arguments for `launch`: invalid type: integer `5`, expected path string
        launch: wrong `extensions`: unknown extension `NOPE`; choose from none, default, all, BOOLTHEN, FUNEXP, OVERLOAD, CYCLES, INTERPOLATION, OPERATORS, STATEMENTS, AGGREGATES, CLASSIC
        launch: ok
        configurationDone: ok
        launch: a program is already launched
        next: there is no thread 2
        next: `arguments` must be an object
        scopes: there is no frame 2
        variables: there is no variables reference 0
        exceptionInfo: the program has not failed
    "#]].assert_eq(&errors);
    assert_eq!(client.step("continue"), "exited 0");
}

#[test]
fn errors_fail_the_launch_with_their_text() {
    for (file, text, error) in [
        ("a.swift", "let x: Int = \"a\"", "a.swift:1:14: error[E0702]"),
        ("a.code", ".IFJcode23\nMOV", "a.code:2:1: error[E5102]"),
    ] {
        let mut client = Client::new(file, text);
        let message = client.request("launch", json!({ "program": file })).unwrap_err();
        assert!(message.contains(error), "{message}");
        let message =
            client.request("launch", json!({ "program": file, "stdin": "gone" })).unwrap_err();
        assert!(message.starts_with("cannot read `gone`"), "{message}");
    }
}

#[test]
fn lines_and_columns_follow_the_client() {
    let mut client = Client::uninitialized("a.swift", "\nwrite(\"😀\"); write(2)");
    client.ask("initialize", json!({ "linesStartAt1": false, "columnsStartAt1": false }));
    let placed =
        client.set_breakpoints(json!([{ "line": 0 }, { "line": 1, "column": 3 }, { "line": 2 }]));
    expect![[r#"[{"column":0,"id":1,"line":1,"verified":true},{"column":13,"id":2,"line":1,"verified":true},{"id":3,"message":"the file has no such line","verified":false}]"#]].assert_eq(&placed.to_string());
}

#[test]
fn output_is_text_whatever_the_bytes() {
    let code = ".IFJcode23\nWRITE string@\\197\nWRITE string@\\190\\255\nDPRINT int@1\nEXIT int@3";
    let mut client = Client::at_entry("a.code", code);
    client.step("next");
    assert_eq!(client.step("continue"), "exited 3");
    assert_eq!((&*client.output("stdout"), &*client.output("stderr")), ("ž\u{FFFD}", "1\n"));
}

#[test]
fn a_run_without_debugging_never_stops() {
    let mut client = Client::new("a.swift", "let zero = 0\nwrite(1 / zero)");
    client.set_breakpoints(json!([{ "line": 2 }]));
    client.launch(json!({ "noDebug": true, "stopOnEntry": true }));
    assert_eq!(client.event("exited")["exitCode"], 57);
    assert!(client.output("stderr").contains("division by zero"));
}

#[test]
fn the_adapter_ends_when_its_client_stops_reading() {
    let mut client = Client::new("a.swift", "while true { write(1) }");
    client.launch(json!({}));
    client.event("output");
    client.stop_reading();
    let _input = client.adapter.stdin.take();
    assert!(client.adapter.wait().unwrap().success());
}

#[test]
fn the_adapter_ends_with_its_client() {
    for disconnects in [true, false] {
        let mut client = Client::new("a.swift", "while true {}");
        client.launch(json!({}));
        if disconnects {
            client.ask("terminate", json!({}));
            client.event("terminated");
            client.ask("disconnect", json!({}));
        }
        // `wait` would close the input, which is the other case.
        let _input = client.adapter.stdin.take().filter(|_| disconnects);
        assert!(client.adapter.wait().unwrap().success());
    }
}
