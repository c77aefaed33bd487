//! What the module exports and imports. Only bytes cross, so it needs no generated bindings.
//!
//! The page calls [`reserve`], writes a request there, and calls [`answer`].

use std::{
    cell::RefCell,
    io::{self, Write},
    panic,
};

use crate::Session;

// Each copies the bytes that it is shown. JavaScript checks the bounds, so no call is unsafe.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn reply(start: *const u8, len: usize);
    safe fn output(start: *const u8, len: usize);
    safe fn panicked(start: *const u8, len: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: RefCell<Session> = {
        // A panic cannot unwind here. It traps, and the page starts a new instance.
        panic::set_hook(Box::new(|info| {
            let message = info.to_string();
            panicked(message.as_ptr(), message.len());
        }));
        RefCell::default()
    };
}

#[unsafe(no_mangle)]
extern "C" fn reserve(len: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        request.resize(len, 0);
        request.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn answer() {
    let request = REQUEST.take();
    // The room on the first stack is unknown here, so each walk would allocate a stack of its own.
    let json = ifj23_syntax::ensure_stack(|| {
        SESSION.with_borrow_mut(|session| session.answer(&request, &mut Output, &mut Output))
    });
    reply(json.as_ptr(), json.len());
}

struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        output(bytes.as_ptr(), bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
