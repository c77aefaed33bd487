//! How the server finds its editor, and ends with it.

use std::{
    io::{Read, Write},
    net::{Ipv4Addr, TcpListener},
    process::{Child, Stdio},
};

use serde_json::json;

use super::client::Client;
use crate::support::Sandbox;

/// Any process will do. This one waits for its input.
fn editor(sandbox: &Sandbox) -> Child {
    sandbox.command("lsp").stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_server_ends_with_the_editor() {
    let sandbox = Sandbox::new(&[]);
    let mut editor = editor(&sandbox);
    let mut by_flag = Client::start(&format!("lsp --clientProcessId={}", editor.id()));
    let mut by_parameter = Client::uninitialized();
    by_flag.request("initialize", json!({ "capabilities": {}, "processId": null }));
    by_parameter.request("initialize", json!({ "capabilities": {}, "processId": editor.id() }));
    editor.kill().unwrap();
    editor.wait().unwrap();
    for mut client in [by_flag, by_parameter] {
        client.wait_for_the_end();
        assert_eq!(client.status(), Some(1));
    }
}

fn assert_it_answers(mut server: Child, mut connection: impl Read + Write) {
    for body in
        [r#"{"jsonrpc":"2.0","id":1,"method":"shutdown"}"#, r#"{"jsonrpc":"2.0","method":"exit"}"#]
    {
        write!(connection, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }
    let reply = std::io::read_to_string(connection).unwrap();
    assert!(reply.contains("`initialize` must come first"), "{reply}");
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn the_server_connects_to_a_port() {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let (sandbox, port) = (Sandbox::new(&[]), listener.local_addr().unwrap().port());
    let server = sandbox.command(&format!("lsp --socket={port}")).spawn().unwrap();
    assert_it_answers(server, listener.accept().unwrap().0);
}

#[cfg(unix)]
#[test]
fn the_server_connects_to_a_unix_socket() {
    let sandbox = Sandbox::new(&[]);
    let listener = std::os::unix::net::UnixListener::bind(sandbox.path("socket")).unwrap();
    let server = sandbox.command("lsp --pipe socket").spawn().unwrap();
    assert_it_answers(server, listener.accept().unwrap().0);
}
