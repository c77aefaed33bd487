//! What depends on timing in a real session, made certain with handlers that wait or panic.

use std::sync::atomic::{AtomicBool, Ordering};

use expect_test::{Expect, expect};
use salsa::Database as _;
use serde_json::json;

use super::{documents::Snapshot, handlers::Handler, *};

/// `untitled:a` and `untitled:b` are open and checked.
fn server() -> Server<Vec<u8>> {
    let mut server = Server::new(Vec::new(), Options::default()).unwrap();
    server.initialize(&Value::Null).unwrap();
    for uri in ["untitled:a", "untitled:b"] {
        let document = json!({ "uri": uri, "languageId": "ifj23", "version": 1, "text": "" });
        server
            .notification(DidOpenTextDocument::METHOD, json!({ "textDocument": document }))
            .unwrap();
    }
    server.finish_all().unwrap();
    server.output.0.clear();
    server
}

fn ask_about_a(server: &mut Server<Vec<u8>>, id: u32, handler: Handler) {
    let task = Task::Request { id: id.into(), handler, params: Value::Null };
    server.start(&"untitled:a".parse().unwrap(), task).unwrap();
}

fn edit(server: &mut Server<Vec<u8>>, uri: &str, version: u32, text: &str) {
    let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text }] });
    server.notification(DidChangeTextDocument::METHOD, params).unwrap();
}

fn work_until_cancelled(snapshot: Snapshot, _: Value) -> Result<String> {
    loop {
        snapshot.db.unwind_if_revision_cancelled();
        thread::yield_now();
    }
}

/// The messages that were sent, sorted.
#[track_caller]
fn check(mut server: Server<Vec<u8>>, expect: Expect) {
    server.finish_all().unwrap();
    let sent =
        String::from_utf8(server.output.0).unwrap().replace(env!("CARGO_PKG_VERSION"), "VERSION");
    let frames = sent.split("Content-Length").filter_map(|it| it.split_once(r#""2.0","#));
    let mut bodies: Vec<_> = frames.map(|(_, body)| format!("{{{body}\n")).collect();
    bodies.sort();
    expect.assert_eq(&bodies.concat());
}

#[test]
fn a_panic_costs_one_request() {
    let mut server = server();
    ask_about_a(&mut server, 1, |_, _| std::panic::resume_unwind(Box::new("oops")));
    ask_about_a(&mut server, 2, |_, _| Ok("true".into()));
    check(
        server,
        expect![[r#"
        {"id":1,"error":{"code":-32603,"message":"ifj23 VERSION hit a bug of its own (oops); please report it, with the source that caused it"}}
        {"id":2,"result":true}
    "#]],
    );
}

#[test]
fn an_edit_cancels_requests_about_its_document() {
    let mut server = server();
    ask_about_a(&mut server, 1, work_until_cancelled);
    edit(&mut server, "untitled:a", 2, "write()");
    check(
        server,
        expect![[r#"
        {"id":1,"error":{"code":-32801,"message":"the document has changed"}}
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:a","diagnostics":[],"version":2}}
    "#]],
    );
}

#[test]
fn a_request_outlives_an_edit_of_another_document() {
    static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
    let mut server = server();
    ask_about_a(&mut server, 1, |snapshot, params| match HAS_BEGUN.swap(true, Ordering::SeqCst) {
        false => work_until_cancelled(snapshot, params),
        true => Ok("true".into()),
    });
    while !HAS_BEGUN.load(Ordering::SeqCst) {
        thread::yield_now();
    }
    edit(&mut server, "untitled:b", 2, "write()");
    check(
        server,
        expect![[r#"
        {"id":1,"result":true}
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:b","diagnostics":[],"version":2}}
    "#]],
    );
}

#[test]
fn a_cancelled_request_stops_and_is_answered_once() {
    let mut server = server();
    ask_about_a(&mut server, 1, work_until_cancelled);
    for id in [1, 1, 2] {
        server.notification(Cancel::METHOD, json!({ "id": id })).unwrap();
    }
    let stopped = server.jobs.finished.recv().unwrap();
    server.finish(stopped).unwrap();
    check(
        server,
        expect![[r#"
        {"id":1,"error":{"code":-32800,"message":"the request was cancelled"}}
    "#]],
    );
}

#[test]
fn a_finished_check_of_an_older_text_is_not_published() {
    let mut server = server();
    edit(&mut server, "untitled:a", 2, "write(missing)");
    server.start_checks();
    let stale = server.jobs.wait().unwrap();
    edit(&mut server, "untitled:a", 3, "write()");
    server.finish(stale).unwrap();
    check(
        server,
        expect![[r#"
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:a","diagnostics":[],"version":3}}
    "#]],
    );
}
