//! What one case may use, so that an endless loop or recursion fails only that case.

use std::{
    sync::atomic::AtomicBool,
    time::{Duration, Instant},
};

use ifj23_workspace::terminal::count;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Time,
    Memory,
    Output,
}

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

pub fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|&it: &f64| it > 0.0);
    seconds.ok_or("expected a positive number of seconds, such as 2 or 0.5")
}

/// Bytes. `K`, `KB` and `KiB` all mean 1024 of them, and likewise for the larger units.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let size = parse_size::Config::new().with_binary().parse_size(text).ok();
    size.and_then(|it| it.try_into().ok()).ok_or("expected a size such as 65536, 512K, 64M or 4G")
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unit_is_a_power_of_1024() {
        for (text, bytes) in
            [("7", 7), ("7B", 7), ("2k", 2 << 10), ("64 MB", 64 << 20), ("1GiB", 1 << 30)]
        {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "M", "-1", "1X", "99999999999999G"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
