//! What one case may use, so that an endless loop or recursion fails only that case.

use std::{
    sync::atomic::AtomicBool,
    time::{Duration, Instant},
};

use ifj23_workspace::terminal::count;

use crate::outcome::Limit;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub seconds: f64,
    /// In bytes, as is `output`.
    pub memory: usize,
    pub output: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { seconds: 10.0, memory: ifj23_vm::DEFAULT_MEMORY_LIMIT, output: 16 << 20 }
    }
}

/// The limits of a case that has started.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub(crate) deadline: Option<Instant>,
    pub(crate) memory: usize,
    pub(crate) output: u64,
    pub(crate) cancel: &'a AtomicBool,
}

impl<'a> Budget<'a> {
    pub(crate) fn vm_options(self) -> ifj23_vm::Options<'a> {
        ifj23_vm::Options {
            memory_limit: self.memory,
            output_limit: Some(self.output),
            deadline: self.deadline,
            cancel: Some(self.cancel),
            ..Default::default()
        }
    }
}

impl Limits {
    pub(crate) fn start(self, cancel: &AtomicBool) -> Budget<'_> {
        let time = Duration::try_from_secs_f64(self.seconds).ok();
        let deadline = time.and_then(|it| Instant::now().checked_add(it));
        Budget { deadline, memory: self.memory, output: self.output as u64, cancel }
    }

    /// Continues a sentence that starts with who went over `limit`.
    pub(crate) fn excess(self, limit: Limit) -> String {
        match limit {
            Limit::Time => format!("took more than {} s (--time-limit)", self.seconds),
            Limit::Memory => format!("needed more than {} (--memory-limit)", size(self.memory)),
            Limit::Output => format!("wrote more than {} (--output-limit)", size(self.output)),
        }
    }
}

fn size(bytes: usize) -> String {
    let units = [("GiB", 30), ("MiB", 20), ("KiB", 10)];
    match units.into_iter().find(|&(_, shift)| bytes != 0 && bytes.trailing_zeros() >= shift) {
        Some((unit, shift)) => format!("{} {unit}", bytes >> shift),
        None => count(bytes, "byte"),
    }
}
