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
    server.start(&parse(json!("untitled:a")).unwrap(), task).unwrap();
}

fn edit(server: &mut Server<Vec<u8>>, uri: &str, version: u32, text: &str) {
    let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text }] });
    notify(server, DidChangeTextDocument::METHOD, params);
}

fn notify(server: &mut Server<Vec<u8>>, method: &str, params: Value) {
    server.receive(Incoming::Notification { method: method.into(), params }).unwrap();
    assert!(server.work_off_backlog().unwrap().is_continue());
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
    let (sender, inbox) = crossbeam_channel::unbounded();
    sender.send(Incoming::End).unwrap();
    server.run(inbox).unwrap();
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
fn an_edit_waits_for_the_requests_before_it() {
    static MAY_ANSWER: AtomicBool = AtomicBool::new(false);
    let mut server = server();
    ask_about_a(&mut server, 1, |snapshot, _| {
        while !MAY_ANSWER.load(Ordering::SeqCst) {
            snapshot.db.unwind_if_revision_cancelled();
            thread::yield_now();
        }
        Ok(json!(snapshot.file.text(&snapshot.db)).to_string())
    });
    edit(&mut server, "untitled:a", 2, "write()");
    MAY_ANSWER.store(true, Ordering::SeqCst);
    check(
        server,
        expect![[r#"
        {"id":1,"result":""}
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:a","diagnostics":[],"version":2}}
    "#]],
    );
}

#[test]
fn a_cancellation_overtakes_a_waiting_edit() {
    let mut server = server();
    ask_about_a(&mut server, 1, work_until_cancelled);
    edit(&mut server, "untitled:a", 2, "write()");
    let (id, method, params) = (json!(2), "textDocument/hover".into(), Value::Null);
    server.receive(Incoming::Request { id, method, params }).unwrap();
    for id in [2, 1] {
        notify(&mut server, Cancel::METHOD, json!({ "id": id }));
    }
    check(
        server,
        expect![[r#"
        {"id":1,"error":{"code":-32800,"message":"the request was cancelled"}}
        {"id":2,"error":{"code":-32800,"message":"the request was cancelled"}}
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:a","diagnostics":[],"version":2}}
    "#]],
    );
}

#[test]
fn a_check_outlives_an_edit_of_another_document() {
    let mut server = server();
    edit(&mut server, "untitled:a", 2, "write()");
    server.start_checks();
    let id = server.jobs.wait().unwrap().id;
    edit(&mut server, "untitled:b", 2, "write()");
    server.finish(Finished { id, result: Err(Stop::Cancelled) }).unwrap();
    check(
        server,
        expect![[r#"
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:a","diagnostics":[],"version":2}}
        {"method":"textDocument/publishDiagnostics","params":{"uri":"untitled:b","diagnostics":[],"version":2}}
    "#]],
    );
}

#[test]
fn a_cancelled_request_stops_and_is_answered_once() {
    let mut server = server();
    ask_about_a(&mut server, 1, work_until_cancelled);
    for id in [1, 1, 2] {
        notify(&mut server, Cancel::METHOD, json!({ "id": id }));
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
