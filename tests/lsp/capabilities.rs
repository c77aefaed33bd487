//! The server sends only what the client has said it understands.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, at, check, range};

const PROGRAM: &str = "\
struct Point { var x: Int }
func add(_ a: Int, to b: Int) -> Int { return a + b }
let sum = add(1, to: 2, 3)
sum = 4
";

fn fixes(client: &mut Client) -> Value {
    let params = json!({ "range": range([3, 0, 3, 0]), "context": { "diagnostics": [] } });
    client.ask("codeAction", params)
}

#[test]
fn a_client_that_declares_nothing_gets_the_first_version_of_each_reply() {
    let mut client = Client::new(json!({}), PROGRAM);
    let completions = client.ask("completion", at(4, 0));
    let items = completions["items"].as_array().unwrap();
    let kind_of = |label: &str| &items.iter().find(|it| it["label"] == label).unwrap()["kind"];
    assert_eq!([kind_of("Point"), kind_of("sum")], [7, 6], "a class and a variable");
    assert!(items.iter().all(|it| it["kind"].as_u64().unwrap() <= 18));
    assert!(items.iter().all(|it| it.get("insertTextFormat").is_none()));

    let symbols = client.ask("documentSymbol", json!({}));
    let kinds: Vec<_> = symbols.as_array().unwrap().iter().map(|it| &it["kind"]).collect();
    assert_eq!(kinds, [5, 8, 12, 14]);
    assert_eq!(client.ask("hover", at(1, 6))["contents"]["kind"], "plaintext");
    assert_eq!(fixes(&mut client), json!([]), "it could apply none");

    let mut client = Client::uninitialized();
    let offered =
        client.request("initialize", json!({ "capabilities": {} }))["capabilities"].take();
    assert_eq!([&offered["renameProvider"], &offered["codeActionProvider"]], [true, false]);
}

#[test]
fn without_code_action_literals_a_fix_is_a_command() {
    let mut client = Client::new(json!({ "workspace": { "applyEdit": true } }), PROGRAM);
    let command = fixes(&mut client)[0].take();
    assert_eq!(command["command"], "ifj23.applyFix");
    assert_eq!(client.request("workspace/executeCommand", command.clone()), Value::Null);
    check(
        client.receive(|it| it["method"] == "workspace/applyEdit")["params"].take(),
        expect![[
            r#"{edit: {changes: {untitled:Untitled-1: [{newText: "var", range: 2:0-2:3}]}}, label: "Change `let` to `var`"}"#
        ]],
    );
    client.change(&[([0, 0, 0, 0], "\n")]);
    check(
        client.request("workspace/executeCommand", command),
        expect![[r#"{code: -32803, message: "the text has changed since the fix was made"}"#]],
    );
}

#[test]
fn hover_takes_the_first_format_that_the_server_knows() {
    for (formats, chosen) in
        [(["plaintext", "markdown"], "plaintext"), (["html", "markdown"], "markdown")]
    {
        let capabilities = json!({ "textDocument": { "hover": { "contentFormat": formats } } });
        assert_eq!(
            Client::new(capabilities, PROGRAM).ask("hover", at(1, 6))["contents"]["kind"],
            chosen
        );
    }
}

#[test]
fn an_argument_too_many_marks_no_parameter() {
    check(
        Client::new(json!({}), PROGRAM).ask("signatureHelp", at(2, 24)),
        expect![[
            r#"{activeSignature: 0, signatures: [{label: "func add(_ a: Int, to b: Int) -> Int", parameters: []}]}"#
        ]],
    );
}
