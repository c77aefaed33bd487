//! Requests and replies, without a browser.

use std::io;

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::Session;

const PROGRAM: &str = "\
func twice(_ n: Int) -> Int {
    if n < 1 { return 0 }
    return twice(n - 1) + 2
}
func greet() { write(\"hello\") }
let four = twice(2)
write(four)
";

fn ask(session: &mut Session, request: Value) -> Value {
    let reply = session.answer(request.to_string().as_bytes(), &mut io::sink(), &mut io::sink());
    let mut reply: Value = serde_json::from_str(&reply).unwrap();
    reply.get_mut("result").map(Value::take).unwrap_or(reply)
}

fn set(session: &mut Session, text: &str) -> Value {
    let language = if text.starts_with('.') { "ifjcode" } else { "ifj23" };
    ask(
        session,
        json!({ "method": "check", "language": language, "text": text, "extensions": "default" }),
    )
}

/// The grid after the last of `texts`.
#[track_caller]
fn check_grid(texts: &[&str], expect: Expect) {
    let mut session = Session::default();
    let mut grid = Value::Null;
    for text in texts {
        set(&mut session, text);
        grid = ask(&mut session, json!({ "method": "build" }));
    }
    assert_eq!(grid["stages"], json!(ifj23_semantics::ExecutedQuery::STAGES));
    let row = |row: &Value| {
        format!("{} {} {}\n", row["line"], row["name"], row["cells"]).replace('"', "")
    };
    expect.assert_eq(&grid["rows"].as_array().unwrap().iter().map(row).collect::<String>());
}

#[track_caller]
fn check_run(text: &str, input: &str, expect: Expect) {
    let (mut session, mut output) = (Session::default(), Vec::new());
    set(&mut session, text);
    let request = json!({ "method": "run", "input": input }).to_string();
    let reply = session.answer(request.as_bytes(), &mut output, &mut io::sink());
    expect.assert_eq(&format!(
        "{} bytes: {:.20}\n{reply}\n",
        output.len(),
        output.escape_ascii().to_string()
    ));
}

#[test]
fn the_first_build_runs_everything() {
    check_grid(
        &[PROGRAM],
        expect![[r#"
        1 twice [ran,ran,ran,ran,ran]
        5 greet [ran,ran,ran,ran,ran]
        6 main body [ran,ran,ran,ran,ran]
    "#]],
    );
}

#[test]
fn a_comment_stops_at_an_equal_body() {
    check_grid(
        &[PROGRAM, &PROGRAM.replace("{ write", "{ /* hi */ write")],
        expect![[r#"
        1 twice [reused,reused,reused,reused,reused]
        5 greet [ran,ran,same,reused,reused]
        6 main body [reused,reused,reused,reused,reused]
    "#]],
    );
}

#[test]
fn a_new_constant_leaves_the_types_equal() {
    check_grid(
        &[PROGRAM, &PROGRAM.replace("+ 2", "+ 3")],
        expect![[r#"
        1 twice [ran,ran,ran,same,ran]
        5 greet [reused,reused,reused,reused,reused]
        6 main body [reused,reused,reused,reused,reused]
    "#]],
    );
}

#[test]
fn an_error_holds_back_the_code() {
    check_grid(
        &[PROGRAM, &PROGRAM.replace("(_ n", "(of n")],
        expect![[r#"
        1 twice [ran,ran,same,ran,skipped]
        5 greet [reused,reused,reused,reused,skipped]
        6 main body [reused,reused,reused,ran,skipped]
    "#]],
    );
}

#[test]
fn columns_count_utf_16_units() {
    let mut session = Session::default();
    let checked = set(&mut session, "let count = 1\nwrite(\"😀\", count, cuont)");
    expect![[r#"[{"code":"E0501","fixes":[{"edits":[[[[2,20],[2,25]],"count"]],"title":"Change to `count`"}],"help":["did you mean `count`?"],"isError":true,"message":"there is no variable `cuont` here","related":[],"span":[[2,20],[2,25]]}]"#]].assert_eq(&checked["diagnostics"].to_string());
    let hover = ask(&mut session, json!({ "method": "hover", "position": [2, 13] }));
    assert_eq!(hover["span"], json!([[2, 13], [2, 18]]));
}

#[test]
fn an_edit_replaces_a_part_of_the_last_text() {
    let mut session = Session::default();
    set(&mut session, "write(\"😀\", 1)\nwrite(2)\nwrite(missing)");
    let edit = json!({
        "method": "check", "language": "ifj23", "extensions": "default",
        "replacing": [[1, 13], [2, 8]], "text": "3",
    });
    assert_eq!(ask(&mut session, edit)["diagnostics"][0]["span"], json!([[2, 7], [2, 14]]));
    assert_eq!(session.document().text, "write(\"😀\", 3)\nwrite(missing)");
}

#[test]
fn every_row_of_a_view_has_a_line_of_the_source() {
    let mut session = Session::default();
    set(&mut session, PROGRAM);
    for view in ["tokens", "tree", "types", "code"] {
        let rows = ask(&mut session, json!({ "method": "view", "view": view }));
        let lines = rows["sourceLines"].as_array().unwrap();
        assert_eq!(lines.len(), rows["text"].as_str().unwrap().lines().count(), "{view}");
        assert!(lines.contains(&json!(7)), "{view}");
    }
    set(&mut session, "write(missing)");
    assert_eq!(ask(&mut session, json!({ "method": "view", "view": "code" })), Value::Null);
}

#[test]
fn a_failed_run_is_explained() {
    check_run(
        "write(1)\nlet n = readInt()\nlet q = 1 / n!\nwrite(q)",
        "0",
        expect![[r#"
        1 bytes: 1
        {"result":{"status":57,"failure":{"message":"division by zero","line":3,"details":"in the main body at line 3\n"}}}
    "#]],
    );
    check_run(
        ".IFJcode24\nDEFVAR GF@a\nREAD GF@a int\nADD GF@a GF@a int@1",
        "x",
        expect![[r#"
        0 bytes: 
        {"result":{"status":53,"failure":{"message":"`ADD` cannot take nil and an int","line":4,"details":"  4 | ADD GF@a GF@a int@1\noperands:\n  GF@a = nil@nil\n    written on line 3: READ GF@a int\nframes, latest change first:\n  GF: a = nil@nil\n  LF: does not exist\n  TF: does not exist\ndata stack, top first: empty\n"}}}
    "#]],
    );
    check_run(
        ".IFJcode23\nNOPE",
        "",
        expect![[r#"
        0 bytes: 
        {"result":{"status":51,"failure":{"message":"unknown instruction `NOPE`","line":2,"details":""}}}
    "#]],
    );
    check_run(
        "write(missing)",
        "",
        expect![[r#"
        0 bytes: 
        {"result":{"status":5,"failure":{"message":"the program does not compile","line":null,"details":""}}}
    "#]],
    );
}

#[test]
fn output_is_capped() {
    check_run(
        &format!("while true {{ write(\"{}\") }}", "a".repeat(1000)),
        "",
        expect![[r#"
        1048576 bytes: aaaaaaaaaaaaaaaaaaaa
        {"result":{"status":60,"failure":{"message":"the program wrote more than 1 MiB; look for an endless loop","line":null,"details":""}}}
    "#]],
    );
}

#[test]
fn a_wrong_request_is_refused() {
    let request =
        json!({ "method": "check", "language": "ifj23", "text": "", "extensions": "nope" });
    for request in [request, json!({ "method": "nope" })] {
        let reply = ask(&mut Session::default(), request);
        assert!(reply["error"].as_str().unwrap().contains("`nope`"), "{reply}");
    }
}
