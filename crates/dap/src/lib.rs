//! Internal to `ifj23`, with no stable API: the debug adapter.
//!
//! One thread reads requests. Another runs the program a slice at a time, and answers them in
//! between. The program runs on the VM's [`Timeline`](ifj23_vm::Timeline), which can also go
//! backwards, and a [`Debuggee`](debuggee::Debuggee) shows it in the terms of its language.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is I/O")]

mod breakpoints;
mod client;
mod debuggee;
mod debugger;
mod evaluation;
mod expression;
mod inspection;
mod launch;
mod machine;
mod motion;
mod protocol;
mod session;
mod value;

use std::{
    io::{self, BufReader, Read, Write},
    sync::mpsc,
    thread,
    time::Duration,
};

use ifj23_syntax::Extensions;
use ifj23_workspace::{
    error::{Error, Result},
    guard,
};

use crate::{client::Client, protocol::Request, session::Session};

/// How long the session may go on after its client has left. It can be stuck, say on a named pipe.
const GRACE: Duration = Duration::from_secs(2);
/// As for a main thread, since the session also compiles.
const STACK_SIZE: usize = 8 << 20;

enum Ended {
    Input,
    Session(Result<()>),
}

/// Serves one debugging session. `extensions` are for a launch that names none.
///
/// Its threads may still be blocked when it returns, so the process should then end.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    extensions: Extensions,
) -> Result<()> {
    let (requests, inbox) = mpsc::channel();
    let (report, ended) = mpsc::channel();
    let reader_report = report.clone();
    let read = move || {
        let mut input = BufReader::new(input);
        _ = std::iter::from_fn(|| Request::read(&mut input))
            .try_for_each(|it| requests.send(it).ok());
        _ = reader_report.send(Ended::Input);
    };
    let work = move || {
        let client = Client::new(output);
        let result = guard::catch(|| Session::new(&client, inbox, extensions).run());
        let result =
            result.map_err(Error::from).and_then(|()| client.finish().map_err(Error::stdout));
        _ = report.send(Ended::Session(result));
    };
    let cannot_start = |cause: io::Error| Error::Message(format!("cannot start a thread: {cause}"));
    thread::Builder::new().name("dap reader".into()).spawn(read).map_err(cannot_start)?;
    let session = thread::Builder::new().name("dap session".into()).stack_size(STACK_SIZE);
    session.spawn(work).map_err(cannot_start)?;

    let last = match ended.recv() {
        Ok(Ended::Input) => ended.recv_timeout(GRACE).ok(),
        first => first.ok(),
    };
    if let Some(Ended::Session(result)) = last { result } else { Ok(()) }
}
