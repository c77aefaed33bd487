//! When output is flushed, and what happens when a stream fails.

use std::{
    cell::RefCell,
    io::{self, BufReader, Read, Write},
};

use super::load;
use crate::{Options, Outcome, Streams};

/// Logs what reaches a stream. As input, it gives two lines at a time.
struct Logged<'a>(&'static str, &'a RefCell<Vec<String>>);

impl Write for Logged<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.borrow_mut().push(format!("{} {}", self.0, bytes.escape_ascii()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Logged<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.borrow_mut().push(self.0.to_owned());
        b"1\n2\n".as_slice().read(buffer)
    }
}

struct Broken;

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::IsADirectory.into())
    }
}

#[test]
fn output_is_flushed_only_before_a_blocking_read_debug_output_or_the_end() {
    let program = load(
        "DEFVAR GF@x;WRITE string@a;READ GF@x int;WRITE string@b;READ GF@x int;WRITE string@c;\
         READ GF@x int;WRITE string@d;DPRINT string@e;WRITE string@f;RETURN",
    );
    let log = RefCell::default();
    let streams = Streams {
        input: &mut BufReader::new(Logged("read", &log)),
        output: &mut Logged("output", &log),
        debug: Some(&mut Logged("debug", &log)),
    };
    assert_eq!(program.run(streams, &Options::default()).outcome.status(), 56);
    assert_eq!(
        log.into_inner(),
        ["output a", "read", "output bc", "read", "output d", r"debug e\n", "output f"]
    );
}

#[test]
fn a_closed_pipe_ends_the_run() {
    for code in ["WRITE int@1", "LABEL l;WRITE int@1;JUMP l"] {
        let streams = Streams { input: &mut io::empty(), output: &mut Broken, debug: None };
        let outcome = load(code).run(streams, &Options::default()).outcome;
        assert!(
            matches!(outcome, Outcome::WriteError(it) if it.kind() == io::ErrorKind::BrokenPipe)
        );
    }
}

#[test]
fn unreadable_input_is_a_failure() {
    let streams =
        Streams { input: &mut BufReader::new(Broken), output: &mut io::sink(), debug: None };
    let outcome = load("DEFVAR GF@x;READ GF@x int").run(streams, &Options::default()).outcome;
    let Outcome::Failed(failure) = outcome else { panic!("{outcome:?}") };
    assert_eq!((failure.status, &*failure.message), (60, "cannot read input: is a directory"));
}
