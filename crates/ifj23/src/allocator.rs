//! The binary's allocator: mimalloc, behind a small arena that is all a short program needs.
//!
//! mimalloc makes large builds faster, partly by asking for huge pages. Clearing those takes longer
//! than compiling a short program, so the first allocations come from a static block instead. They
//! are never reused, which wastes at most that block.

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::UnsafeCell,
    ptr,
    sync::atomic::{AtomicUsize, Ordering},
};

use mimalloc::MiMalloc;

const ARENA_LEN: usize = 2 << 20;

pub(crate) struct Allocator {
    arena: UnsafeCell<[u8; ARENA_LEN]>,
    used: AtomicUsize,
}

// SAFETY: `used` gives each part of the arena to one caller only.
unsafe impl Sync for Allocator {}

impl Allocator {
    pub(crate) const fn new() -> Allocator {
        Allocator { arena: UnsafeCell::new([0; ARENA_LEN]), used: AtomicUsize::new(0) }
    }

    /// Zeroed memory, until a request does not fit.
    #[inline]
    fn take(&self, layout: Layout) -> Option<*mut u8> {
        if self.used.load(Ordering::Relaxed) >= ARENA_LEN {
            return None;
        }
        let padded = (layout.size() + layout.align() - 1).min(ARENA_LEN + 1);
        let start = self.used.fetch_add(padded, Ordering::Relaxed);
        let block = self.arena.get().cast::<u8>().wrapping_add(start);
        let aligned = block.map_addr(|it| it.next_multiple_of(layout.align()));
        (start + padded <= ARENA_LEN).then_some(aligned)
    }

    #[inline]
    fn holds(&self, block: *mut u8) -> bool {
        block.addr().wrapping_sub(self.arena.get().addr()) < ARENA_LEN
    }
}

// SAFETY: blocks of the arena are aligned, disjoint and never freed. All others are mimalloc's.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        self.take(layout).unwrap_or_else(|| checked(unsafe { MiMalloc.alloc(layout) }))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        self.take(layout).unwrap_or_else(|| checked(unsafe { MiMalloc.alloc_zeroed(layout) }))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !self.holds(block) {
            // SAFETY: a block outside the arena came from mimalloc.
            unsafe { MiMalloc.dealloc(block, layout) }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !self.holds(block) {
            // SAFETY: a block outside the arena came from mimalloc.
            return checked(unsafe { MiMalloc.realloc(block, layout, size) });
        }
        if size <= layout.size() {
            return block;
        }
        // SAFETY: the caller promises a valid size, and the new block is larger and elsewhere.
        unsafe {
            let new = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !new.is_null() {
                ptr::copy_nonoverlapping(block, new, layout.size());
            }
            new
        }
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
