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
        br#"{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
            "textDocument": {"uri": "untitled:Untitled-1", "version": 2},
            "contentChanges": [{"text": "write(\"\ud83d\ud83d\ude00\\\\ud83d\", a)"}]}}"#,
    );
    client.version = 2;
    assert_eq!(client.diagnostics()[0]["range"], range([0, 20, 0, 21]));
}

#[test]
fn documents_are_separate_programs_and_closing_clears_one() {
    let mut client = Client::new(json!({}), "func f() {}");
    client.uri = "file:///c%3A/m%C5%AFj%20k%C3%B3d/a.swift".into();
    client.open("f()");
    assert_eq!(client.diagnostics()[0]["code"], "E0301");

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
    let uri = client.uri.clone();
    check(
        client.receive(|it| it["params"]["uri"] == uri)["params"].take(),
        expect![[r#"{diagnostics: [], uri: "file:///c%3A/m%C5%AFj%20k%C3%B3d/a.swift"}"#]],
    );
    assert_eq!(client.ask("hover", at(0, 0))["code"], -32602);

    client.open("func f() {}\nf()");
    assert_eq!(client.diagnostics(), json!([]));
}

#[test]
fn uris_come_back_as_they_were_sent() {
    let mut client = Client::new(
        json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } }),
        "",
    );
    for uri in ["file://", "file://my host/a.ifj", "FILE:///a/../ž b.ifj", "no scheme"] {
        client.uri = uri.into();
        client.open("let a = 1\na = 2");
        let diagnostics = client.diagnostics();
        assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(client.ask("definition", at(1, 0))[0]["uri"], uri);
        assert_eq!(client.ask("documentSymbol", json!({}))[0]["location"]["uri"], uri);
        let params =
            json!({ "range": range([1, 0, 1, 0]), "context": { "diagnostics": diagnostics } });
        assert!(client.ask("codeAction", params).is_array());
        let params = json!({ "position": at(0, 4)["position"], "newName": "b" });
        assert!(client.ask("rename", params)["changes"][uri].is_array());
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_is_not_open_is_read_from_the_disk() {
    let mut client = Client::new(json!({}), "");
    client.sandbox.write("a b.ifj", "let saved = 1");
    let folder = client.sandbox.path("");
    client.uri = format!("file://{}a%20b.ifj", folder.display());
    assert_eq!(client.ask("hover", at(0, 4))["contents"]["value"], "let saved: Int = 1");

    client.open("let typed = 2");
    client.uri = format!("file://{}a b.ifj", folder.display());
    assert_eq!(client.ask("hover", at(0, 4))["contents"]["value"], "let typed: Int = 2");
}

#[test]
fn a_request_is_answered_on_the_text_that_it_was_made_for() {
    let mut client = Client::new(json!({}), "let a = 0");
    for value in 0..10 {
        let mut params = at(0, 4);
        params["textDocument"] = json!({ "uri": client.uri });
        let id = format!("hover {value}");
        let request =
            json!({ "jsonrpc": "2.0", "id": id, "method": "textDocument/hover", "params": params });
        client.write_frame(request.to_string().as_bytes());
        client.change(&[([0, 8, 0, 9], &(value + 1).to_string())]);
    }
    for value in 0..10 {
        let reply = client.receive(|it| it["id"] == format!("hover {value}"));
        assert_eq!(reply["result"]["contents"]["value"], format!("let a: Int = {value}"));
    }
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
