//! Ctrl-C, for the commands that run outside programs.

use std::{
    process,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

/// What a shell reports for a command that Ctrl-C ended.
pub(super) const STATUS: u8 = 130;

/// Gives a flag that Ctrl-C sets.
///
/// Outside commands have process groups of their own, which the terminal's Ctrl-C does not reach.
/// The flag makes the workers kill them. A worker that is stuck on a file is not waited for long.
pub(super) fn flag() -> &'static AtomicBool {
    static CANCEL: AtomicBool = AtomicBool::new(false);
    _ = ctrlc::set_handler(|| {
        CANCEL.store(true, Ordering::Relaxed);
        thread::sleep(Duration::from_secs(2));
        process::exit(STATUS.into());
    });
    &CANCEL
}
