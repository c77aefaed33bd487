//! The life of a session, and messages that are wrong.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, at, check, range};

#[test]
fn a_session_from_start_to_end() {
    let mut client = Client::uninitialized();
    check(
        client.ask("hover", at(0, 0)),
        expect![[r#"{code: -32002, message: "`initialize` must come first"}"#]],
    );
    assert_eq!(client.request("initialize", Value::Null)["code"], -32602);
    let started = client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(started["capabilities"]["positionEncoding"], "utf-16");
    check(
        client.request("initialize", json!({})),
        expect![[r#"{code: -32600, message: "the server is already initialized"}"#]],
    );
    client.open("let a = 1; write(a)");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.diagnostics()[0]["code"], "E0107", "the default extensions lack `;`");
    check(
        client.ask("hover", at(0, 0)),
        expect![[r#"{code: -32600, message: "the server has shut down"}"#]],
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
}

#[test]
fn ending_without_shutdown_is_status_1() {
    let mut client = Client::new(json!({}), "");
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(1));

    let mut client = Client::new(json!({}), "");
    client.write(b"Content-Length: 100\r\n\r\n{");
    assert_eq!(client.status(), Some(1));
}

#[test]
fn an_unknown_extension_is_shown_and_ignored() {
    let mut client = Client::uninitialized();
    let started = client.request(
        "initialize",
        json!({ "capabilities": {}, "initializationOptions": { "extensions": "nope" } }),
    );
    assert_eq!(started["serverInfo"]["name"], "ifj23");
    let shown = client.receive(|it| it["method"] == "window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("nope"), "{shown}");
}

#[test]
fn malformed_messages_get_an_error_and_the_server_lives_on() {
    let mut client = Client::new(json!({}), "let a = 1");
    let bodies: [&[u8]; 10] = [
        b"{\"id\": 1,",
        b"\xff",
        b"",
        b"[]",
        br#"{"jsonrpc": "2.0", "id": "x"}"#,
        br#"{"jsonrpc": "2.0", "id": [], "method": "shutdown"}"#,
        br#"{"jsonrpc": "2.0", "id": 1.5, "method": "shutdown"}"#,
        br#"{"jsonrpc": "1.0", "id": "old", "method": "shutdown"}"#,
        br#"{"id": "older", "method": "shutdown"}"#,
        br#"{"jsonrpc": "2.0", "id": 9007199254740991, "method": "nope"}"#,
    ];
    bodies.iter().for_each(|body| client.write_frame(body));
    client.write_frame("[".repeat(100_000).as_bytes());
    client.write(b"Content-Length: many\r\n\r\n{}");
    // None of these is answered.
    client.write_frame(br#"{"id": 1, "result": null}"#);
    client.notify("$/nope", Value::Null);
    client.notify("$/cancelRequest", json!([]));

    assert_eq!(client.ask("hover", at(0, 4))["contents"]["value"], "let a: Int = 1");
    let errors = client.unread.iter().filter(|it| it.get("error").is_some());
    check(
        errors.map(|it| json!([it["id"], it["error"]["code"]])).collect(),
        expect![[
            r#"[[null, -32700], [null, -32700], [null, -32700], [null, -32600], ["x", -32600], [null, -32600], [null, -32600], ["old", -32600], ["older", -32600], [9007199254740991, -32601], [null, -32700], [null, -32700]]"#
        ]],
    );
}

#[test]
fn only_utf_8_is_accepted() {
    let mut client = Client::new(json!({}), "");
    for (charset, code) in [("utf-8", -32601), ("\"UTF8\"", -32601), ("iso-8859-2", -32600)] {
        let body = json!({ "jsonrpc": "2.0", "id": charset, "method": "$/nope" }).to_string();
        client.write(
            format!("Content-Type: application/vscode-jsonrpc; charset={charset}\r\n").as_bytes(),
        );
        client.write_frame(body.as_bytes());
        assert_eq!(client.receive(|it| it["id"] == charset)["error"]["code"], code);
    }
}

#[test]
fn wrong_parameters_get_an_error() {
    let mut client = Client::new(json!({}), "let a = 1\n");
    let replies = json!([
        client.request("textDocument/hover", json!(7)),
        client.ask("hover", json!({})),
        client.ask("inlayHint", json!({ "range": range([1, 0, 0, 0]) })),
        client.request(
            "textDocument/foldingRange",
            json!({ "textDocument": { "uri": "file:///other" } })
        ),
        client.request("workspace/executeCommand", json!({ "command": "nope" })),
        client.request("workspace/executeCommand", json!({ "command": "ifj23.showCode" })),
    ]);
    check(
        replies,
        expect![[r#"
            {code: -32602, message: "missing field `textDocument`"}
            {code: -32602, message: "missing field `position`"}
            {code: -32602, message: "the range ends before it starts"}
            {code: -32602, message: "`file:///other` is neither open nor a file"}
            {code: -32602, message: "unknown command \"nope\""}
            {code: -32602, message: "missing field `textDocument`"}
        "#]],
    );
    // The protocol takes a line or a column past the end for the end.
    assert_eq!(
        client.ask("completion", at(u32::MAX, u32::MAX)),
        client.ask("completion", at(1, 0))
    );
    assert_eq!(client.ask("hover", at(0, 99))["contents"]["value"], "Int = 1");

    client.notify("textDocument/didChange", json!({}));
    check(
        client.receive(|it| it["method"] == "window/logMessage")["params"].take(),
        expect![[
            r#"{message: "ignored `textDocument/didChange`: missing field `textDocument`", type: 1}"#
        ]],
    );
}
