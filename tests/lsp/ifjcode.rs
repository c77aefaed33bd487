//! IFJcode documents.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, at, check};

const PROGRAM: &str = ".IFJcode24\nLABEL again\nWRIT int@1\nJUMP again\nCALL missing\n";

fn open(uri: &str, language: &str, text: &str) -> (Client, Value) {
    let mut client = Client::new(json!({}), "");
    let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let published = client.receive(|it| it["params"]["uri"] == uri);
    (client, published["params"]["diagnostics"].clone())
}

#[test]
fn the_name_the_language_or_the_header_makes_a_document_code() {
    check(
        open("untitled:1", "plaintext", PROGRAM).1,
        expect![[r#"
        {code: "E5102", message: "unknown instruction `WRIT`\nhelp: did you mean `WRITE`?", range: 2:0-2:4, severity: 1, source: "ifj23"}
        {code: "W0051", message: "label `missing` does not exist", range: 4:5-4:12, severity: 2, source: "ifj23"}
    "#]],
    );
    assert_eq!(open("file:///a.code", "plaintext", "BREAK").1[0]["code"], "E5101");
    assert_eq!(open("untitled:1", "ifjcode23", "BREAK").1[0]["code"], "E5101");
    assert_ne!(open("file:///b.swift", "ifj23", PROGRAM).1[0]["code"], "E5102");
}

#[test]
fn code_has_navigation_and_nothing_that_is_meant_for_sources() {
    let (mut client, _) = open("file:///a.code", "ifjcode23", PROGRAM);
    let mut ask = |method: &str, mut params: Value| {
        params["textDocument"] = json!({ "uri": "file:///a.code" });
        params["context"] = json!({ "includeDeclaration": true });
        client.request(&format!("textDocument/{method}"), params)
    };
    let answers = json!([
        ask("definition", at(3, 6)),
        ask("references", at(1, 6)),
        ask("hover", at(3, 1)),
        ask("documentSymbol", json!({})),
        ask("formatting", json!({})),
        ask("semanticTokens/full", json!({})),
    ]);
    check(
        answers,
        expect![[
            r#"[[{range: 1:6-1:11, uri: "file:///a.code"}], [{range: 1:6-1:11, uri: "file:///a.code"}, {range: 3:5-3:10, uri: "file:///a.code"}], {contents: {kind: "plaintext", value: "JUMP label\n\nGoes on at `label`."}, range: 3:0-3:4}, [{kind: 14, location: {range: 1:0-4:12, uri: "file:///a.code"}, name: "again"}], null, null]"#
        ]],
    );
}
