//! Each request, from a client that can take everything and from one that declares nothing.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, at, check, range};

const PROGRAM: &str = "\
struct P { var x: Int }
/* Adds <b>
   and `a<b`. */
func add(_ a: Int, to b: Int) -> Int {
    return a + b
}
let sum = add(1, to: 2)
write(sum)
";

fn clients(text: &str) -> [Client; 2] {
    let everything = json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "completion": { "completionItem": { "snippetSupport": true } },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "signatureHelp": { "signatureInformation": {
                "activeParameterSupport": true,
                "parameterInformation": { "labelOffsetSupport": true },
            } },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [8, 12, 14, 23] } },
            "semanticTokens": { "multilineTokenSupport": true },
        },
    });
    [Client::new(everything, text), Client::new(json!({}), text)]
}

fn ask_both(method: &str, params: Value) -> Value {
    clients(PROGRAM).iter_mut().map(|it| it.ask(method, params.clone())).collect()
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn diagnostics_and_their_fixes() {
    let [mut rich, mut plain] = clients("let a = 1\na = 2\nfunc f() { let b = 1 }");
    check(
        rich.diagnostics(),
        expect![[r#"
        {code: "E0901", message: "cannot change `a`, which is a `let`\nhelp: define it with `var`", range: 1:0-1:1, relatedInformation: [{location: {range: 0:4-0:5, uri: "untitled:Untitled-1"}, message: "it is defined here"}], severity: 1, source: "ifj23"}
        {code: "W0001", message: "`b` is never read\nhelp: remove it, or start its name with `_`", range: 2:15-2:16, severity: 2, source: "ifj23", tags: [1]}
    "#]],
    );
    check(
        plain.diagnostics(),
        expect![[r#"
        {code: "E0901", message: "cannot change `a`, which is a `let`\nline 1: it is defined here\nhelp: define it with `var`", range: 1:0-1:1, severity: 1, source: "ifj23"}
        {code: "W0001", message: "`b` is never read\nhelp: remove it, or start its name with `_`", range: 2:15-2:16, severity: 2, source: "ifj23"}
    "#]],
    );

    let params = json!({ "range": range([1, 0, 1, 0]), "context": { "diagnostics": [] } });
    let mut actions = rich.ask("codeAction", params.clone());
    assert_eq!(actions[0]["diagnostics"].take()[0]["code"], "E0901");
    check(
        actions,
        expect![[
            r#"[{diagnostics: null, edit: {documentChanges: [{edits: [{newText: "var", range: 0:0-0:3}], textDocument: {uri: "untitled:Untitled-1", version: 1}}]}, isPreferred: true, kind: "quickfix", title: "Change `let` to `var`"}]"#
        ]],
    );
    let only_refactors = json!({ "diagnostics": [], "only": ["refactor"] });
    assert_eq!(rich.ask("codeAction", with(params, "context", only_refactors)), json!([]));
}

#[test]
fn each_place_of_a_habit_has_its_fix_and_one_for_all() {
    let [mut client, _] = clients("print(1)\nprint(2)\n");
    let params = json!({ "range": range([1, 2, 1, 2]), "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", params);
    let summary = |it: &Value| json!([it["title"], it["edit"]["documentChanges"][0]["edits"]]);
    check(
        actions.as_array().unwrap().iter().map(summary).collect(),
        expect![[
            r#"[["Change to `write(2, \"\\n\")`", [{newText: "write(2, \"\\n\")", range: 1:0-1:8}]], ["Fix this in 2 places", [{newText: "write(1, \"\\n\")", range: 0:0-0:8}, {newText: "write(2, \"\\n\")", range: 1:0-1:8}]]]"#
        ]],
    );
}

#[test]
fn hover_completion_and_signature_help() {
    check(
        ask_both("hover", at(6, 11)),
        expect![[r#"
        {contents: {kind: "markdown", value: "```swift\nfunc add(_ a: Int, to b: Int) -> Int\n```\n\nAdds \\<b>\nand `a<b`."}, range: 6:10-6:13}
        {contents: {kind: "plaintext", value: "func add(_ a: Int, to b: Int) -> Int\n\nAdds <b>\nand `a<b`."}, range: 6:10-6:13}
    "#]],
    );
    check(
        ask_both("signatureHelp", at(6, 17)),
        expect![[r#"
            {activeParameter: 1, activeSignature: 0, signatures: [{activeParameter: 1, documentation: "Adds <b>\nand `a<b`.", label: "func add(_ a: Int, to b: Int) -> Int", parameters: [{label: [9, 17]}, {label: [19, 28]}]}]}
            {activeParameter: 1, activeSignature: 0, signatures: [{documentation: "Adds <b>\nand `a<b`.", label: "func add(_ a: Int, to b: Int) -> Int", parameters: [{label: "_ a: Int"}, {label: "to b: Int"}]}]}
        "#]],
    );
    let both = clients("func plus(to b: Int) {}\nplu").map(|mut it| it.ask("completion", at(1, 3)));
    check(
        json!(both),
        expect![[r#"
        {isIncomplete: false, items: [{detail: "func plus(to b: Int)", insertTextFormat: 2, kind: 3, label: "plus", sortText: "000", textEdit: {newText: "plus(to: ${1:b})", range: 1:0-1:3}}]}
        {isIncomplete: false, items: [{detail: "func plus(to b: Int)", kind: 3, label: "plus", sortText: "000", textEdit: {newText: "plus", range: 1:0-1:3}}]}
    "#]],
    );
}

#[test]
fn navigation() {
    let mut client = Client::new(json!({}), PROGRAM);
    check(
        client.ask("definition", at(6, 17)),
        expect![[r#"[{range: 3:19-3:21, uri: "untitled:Untitled-1"}]"#]],
    );
    check(
        client.ask("documentHighlight", at(7, 6)),
        expect![[r#"
        {kind: 3, range: 6:4-6:7}
        {kind: 2, range: 7:6-7:9}
    "#]],
    );
    for (include, count) in [(true, 2), (false, 1)] {
        let params = with(at(7, 6), "context", json!({ "includeDeclaration": include }));
        assert_eq!(client.ask("references", params).as_array().unwrap().len(), count);
    }
}

#[test]
fn rename() {
    check(
        ask_both("rename", with(at(6, 17), "newName", json!("onto"))),
        expect![[r#"
        {documentChanges: [{edits: [{newText: "onto", range: 3:19-3:21}, {newText: "onto", range: 6:17-6:19}], textDocument: {uri: "untitled:Untitled-1", version: 1}}]}
        {changes: {untitled:Untitled-1: [{newText: "onto", range: 3:19-3:21}, {newText: "onto", range: 6:17-6:19}]}}
    "#]],
    );
    let mut client = Client::new(json!({}), PROGRAM);
    check(client.ask("prepareRename", at(6, 17)), expect!["6:17-6:19"]);
    check(
        client.ask("prepareRename", at(7, 0)),
        expect![[r#"{code: -32803, message: "a built-in name cannot be renamed"}"#]],
    );
    check(
        client.ask("rename", with(at(4, 11), "newName", json!("b"))),
        expect![[
            r#"{code: -32803, message: "the rename would cause an error: two parameters are named `b`"}"#
        ]],
    );
}

#[test]
fn symbols_hints_folds_and_selections() {
    let symbols = ask_both("documentSymbol", json!({}));
    check(
        symbols[0].clone(),
        expect![[r#"
        {children: [{detail: "Int", kind: 8, name: "x", range: 0:11-0:21, selectionRange: 0:15-0:16}], kind: 23, name: "P", range: 0:0-0:23, selectionRange: 0:7-0:8}
        {detail: "(_: Int, to: Int) -> Int", kind: 12, name: "add", range: 3:0-5:1, selectionRange: 3:5-3:8}
        {detail: "Int", kind: 14, name: "sum", range: 6:0-6:23, selectionRange: 6:4-6:7}
    "#]],
    );
    check(
        symbols[1].clone(),
        expect![[r#"
            {kind: 5, location: {range: 0:0-0:23, uri: "untitled:Untitled-1"}, name: "P"}
            {containerName: "P", kind: 8, location: {range: 0:11-0:21, uri: "untitled:Untitled-1"}, name: "x"}
            {kind: 12, location: {range: 3:0-5:1, uri: "untitled:Untitled-1"}, name: "add"}
            {kind: 14, location: {range: 6:0-6:23, uri: "untitled:Untitled-1"}, name: "sum"}
        "#]],
    );
    let mut client = Client::new(json!({}), PROGRAM);
    check(
        client.ask("inlayHint", json!({ "range": range([0, 0, 99, 0]) })),
        expect![[r#"[{kind: 1, label: ": Int", position: 6:7}]"#]],
    );
    check(
        client.ask("foldingRange", json!({})),
        expect![[r#"
        {endLine: 2, kind: "comment", startLine: 1}
        {endLine: 4, startLine: 3}
    "#]],
    );
    check(
        client.ask("selectionRange", json!({ "positions": [at(7, 7)["position"]] })),
        expect![
            "[{parent: {parent: {parent: {range: 0:0-8:0}, range: 7:0-7:10}, range: 7:5-7:10}, range: 7:6-7:9}]"
        ],
    );
}

#[test]
fn semantic_tokens_span_lines_only_if_the_client_can_take_that() {
    let mut both = clients("/* 😀\r\n\r\n*/ let a = 1\r\nwrite(a)");
    check(
        both.iter_mut().map(|it| it.ask("semanticTokens/full", json!({}))).collect(),
        expect![[r#"
        {data: [0, 0, 11, 1, 0, 2, 3, 3, 0, 0, 0, 4, 1, 8, 5, 0, 2, 1, 4, 0, 0, 2, 1, 3, 0, 1, 0, 5, 7, 8, 0, 6, 1, 8, 4]}
        {data: [0, 0, 5, 1, 0, 2, 0, 2, 1, 0, 0, 3, 3, 0, 0, 0, 4, 1, 8, 5, 0, 2, 1, 4, 0, 0, 2, 1, 3, 0, 1, 0, 5, 7, 8, 0, 6, 1, 8, 4]}
    "#]],
    );
    check(
        both[1].ask("semanticTokens/range", json!({ "range": range([3, 0, 3, 6]) })),
        expect!["{data: [3, 0, 5, 7, 8]}"],
    );
}

#[test]
fn formatting_touches_only_the_lines_that_change() {
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    for end in ["\n", "\r\n", "\r"] {
        let mut client = Client::new(json!({}), &["let a=1", "write(a)", "write( 2 )"].join(end));
        let edits = json!([
            { "range": range([0, 0, 1, 0]), "newText": format!("let a = 1{end}") },
            { "range": range([2, 0, 2, 10]), "newText": format!("write(2){end}") },
        ]);
        assert_eq!(client.ask("formatting", options.clone()), edits);
        client.change(&[([0, 0, 0, 0], "(")]);
        assert_eq!(client.ask("formatting", options.clone()), Value::Null);
    }
}

#[test]
fn formatting_keeps_a_byte_order_mark() {
    let mut client = Client::new(json!({}), "\u{feff}write( 1 )\n");
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    assert_eq!(client.ask("formatting", options.clone())[0]["newText"], "\u{feff}write(1)\n");
    client.open("\u{feff}// A comment\nwrite(1)\n");
    assert_eq!(client.ask("formatting", options), json!([]));
}

#[test]
fn the_code_of_the_function_under_the_cursor() {
    let mut client = Client::new(json!({}), PROGRAM);
    let place = with(at(4, 0), "textDocument", json!({ "uri": client.uri }));
    let command = json!({ "command": "ifj23.showCode", "arguments": [place] });
    let code = client.request("workspace/executeCommand", command.clone());
    let code = code.as_str().unwrap();
    assert!(
        code.starts_with("LABEL add") && code.contains("ADD") && !code.contains("WRITE"),
        "{code}"
    );

    client.change(&[([7, 6, 7, 9], "missing")]);
    check(
        client.request("workspace/executeCommand", command),
        expect![[r#"{code: -32803, message: "there is no code while the file has errors"}"#]],
    );
}
