//! The binary's allocator: mimalloc, which makes large builds faster, with status 99 when it fails.

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

pub(crate) struct Allocator;

// SAFETY: every call is passed on to mimalloc unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        checked(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        checked(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { MiMalloc.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        checked(unsafe { MiMalloc.realloc(block, layout, size) })
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    #[cfg(unix)]
    if block.is_null() {
        exit_on_abort();
    }
    block
}

/// Unless the caller copes without the memory, Rust is about to say so and abort. That is a limit
/// and no crash, so it gets the status for one.
#[cfg(unix)]
#[cold]
fn exit_on_abort() {
    extern "C" fn exit(_: libc::c_int) {
        // SAFETY: `_exit` may be called in a signal handler.
        unsafe { libc::_exit(99) }
    }
    // SAFETY: the handler has the right type, and touches no state.
    unsafe { libc::signal(libc::SIGABRT, exit as *const () as libc::sighandler_t) };
}
