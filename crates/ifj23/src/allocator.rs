//! The binary's allocator: mimalloc, which makes large builds faster, with status 99 when it fails.

use std::{
    alloc::{GlobalAlloc, Layout},
    ffi::c_void,
};

use libmimalloc_sys as mi;

pub(crate) struct Allocator;

/// Keeps freed pages for a second, and not for 10 ms, so that the next edit need not fault them in.
pub(crate) fn configure() {
    /// The bindings have no name for it.
    const PURGE_DELAY_MS: mi::mi_option_t = 15;
    // SAFETY: options must be set while there is one thread, and `main` does this first.
    unsafe { mi::mi_option_set(PURGE_DELAY_MS, 1000) };
}

/// Every block of mimalloc is aligned to a word. Asking for that costs as much as the allocation.
#[inline]
fn needs_alignment(layout: Layout) -> bool {
    layout.align() > size_of::<usize>()
}

// SAFETY: each block is mimalloc's, with the size and at least the alignment that was asked for.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size is allowed, and a layout's alignment is a power of two.
        checked(unsafe {
            if needs_alignment(layout) {
                mi::mi_malloc_aligned(layout.size(), layout.align())
            } else {
                mi::mi_malloc(layout.size())
            }
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        checked(unsafe {
            if needs_alignment(layout) {
                mi::mi_zalloc_aligned(layout.size(), layout.align())
            } else {
                mi::mi_zalloc(layout.size())
            }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi::mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours, and has this layout.
        checked(unsafe { mi::mi_realloc_aligned(block.cast(), size, layout.align()) })
    }
}

#[inline]
fn checked(block: *mut c_void) -> *mut u8 {
    #[cfg(unix)]
    if block.is_null() {
        exit_on_abort();
    }
    block.cast()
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
