//! Keeping documents in step with the editor, and publishing their diagnostics.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, at, check, range};

#[test]
fn columns_follow_the_negotiated_encoding() {
    for (encodings, column) in [(json!(["utf-16"]), 13), (json!(["utf-32", "utf-8"]), 16)] {
        let capabilities = json!({ "general": { "positionEncodings": encodings } });
        let mut client = Client::new(capabilities, "write(\"ž😀\", a)");
        assert_eq!(client.diagnostics()[0]["range"], range([0, column, 0, column + 1]));
        client.change(&[([0, column, 0, column + 1], "1")]);
        assert_eq!(client.diagnostics(), json!([]));
    }
}

#[test]
fn changes_apply_in_order_with_any_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let mut client = Client::new(json!({}), &format!("let a = 1{end}write(a){end}"));
        let inserted = format!("let b = 2{end}");
        client.change(&[
            ([0, 0, 0, 0], &inserted),
            ([2, 6, 2, 7], "a, b"),
            ([9, 0, 9, 0], "write(c)"),
        ]);
        assert_eq!(client.diagnostics()[0]["range"], range([3, 6, 3, 7]));
        assert_eq!(client.ask("definition", at(2, 9))[0]["range"], range([0, 4, 0, 5]));
    }
}

#[test]
fn half_a_surrogate_pair_keeps_its_width() {
    let mut client = Client::new(json!({}), "");
    client.write_frame(
        br#"{"method": "textDocument/didChange", "params": {
            "textDocument": {"uri": "untitled:Untitled-1", "version": 2},
            "contentChanges": [{"text": "write(\"\ud83d\ud83d\ude00\\\\ud83d\", a)"}]}}"#,
    );
    client.version = 2;
    assert_eq!(client.diagnostics()[0]["range"], range([0, 20, 0, 21]));
}

#[test]
fn documents_are_separate_programs_and_closing_clears_one() {
    let mut client = Client::new(json!({}), "func f() {}");
    client.uri = "file:///c%3A/m%C5%AFj%20k%C3%B3d/a.swift";
    client.open("f()");
    assert_eq!(client.diagnostics()[0]["code"], "E0301");

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
    let uri = client.uri;
    check(
        client.receive(|it| it["params"]["uri"] == uri)["params"].take(),
        expect![[r#"{diagnostics: [], uri: "file:///c%3A/m%C5%AFj%20k%C3%B3d/a.swift"}"#]],
    );
    assert_eq!(client.ask("hover", at(0, 0))["code"], -32602);

    client.open("func f() {}\nf()");
    assert_eq!(client.diagnostics(), json!([]));
}

#[test]
fn a_burst_of_edits_publishes_only_what_is_true_of_each_version() {
    let functions: String =
        (0..500).map(|it| format!("func f{it}() {{ write({it}) }}\n")).collect();
    let mut client = Client::new(json!({}), &format!("{functions}func g() {{ write(1) }}"));
    for version in 2..=200 {
        client.change(&[([500, 17, 500, 18], if version % 2 == 0 { "a" } else { "1" })]);
    }
    assert_eq!(client.diagnostics()[0]["code"], "E0501");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    let published = client.unread.iter().map(|it| &it["params"]);
    let versions = published.map(|it| {
        let version = it["version"].as_u64().unwrap();
        assert_eq!(it["diagnostics"] == json!([]), version % 2 == 1);
        version
    });
    assert!(versions.chain([200]).is_sorted_by(|a, b| a < b));
}
