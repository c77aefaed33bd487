//! What one case may use, so that an endless loop or recursion fails only that case.

use std::{
    sync::atomic::AtomicBool,
    time::{Duration, Instant},
};

use super::outcome::Limit;
use crate::{flags::parse_size, terminal::count};

const DEFAULT_SECONDS: f64 = 10.0;
const DEFAULT_MEMORY: &str = "1G";
const DEFAULT_OUTPUT: &str = "16M";

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct Limits {
    /// The time that one case may take
    #[arg(long = "time-limit", value_name = "SECONDS", default_value_t = DEFAULT_SECONDS)]
    #[arg(value_parser = parse_seconds)]
    seconds: f64,
    /// The memory that one case may use, such as 64M
    #[arg(long = "memory-limit", value_name = "SIZE", default_value = DEFAULT_MEMORY)]
    #[arg(value_parser = parse_size)]
    pub(crate) memory: usize,
    /// The output that one case may write, such as 64M
    #[arg(long = "output-limit", value_name = "SIZE", default_value = DEFAULT_OUTPUT)]
    #[arg(value_parser = parse_size)]
    output: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        let [memory, output] = [DEFAULT_MEMORY, DEFAULT_OUTPUT]
            .map(|it| parse_size(it).expect("the defaults are sizes"));
        Limits { seconds: DEFAULT_SECONDS, memory, output }
    }
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|&it: &f64| it > 0.0);
    seconds.ok_or("expected a positive number of seconds, such as 2 or 0.5")
}

/// The limits of a case that has started.
#[derive(Clone, Copy)]
pub(super) struct Budget<'a> {
    pub(super) deadline: Option<Instant>,
    pub(super) memory: usize,
    pub(super) output: u64,
    pub(super) cancel: &'a AtomicBool,
}

impl<'a> Budget<'a> {
    pub(super) fn vm_options(self) -> ifj23_vm::Options<'a> {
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
    pub(super) fn start(self, cancel: &AtomicBool) -> Budget<'_> {
        let time = Duration::try_from_secs_f64(self.seconds).ok();
        let deadline = time.and_then(|it| Instant::now().checked_add(it));
        Budget { deadline, memory: self.memory, output: self.output as u64, cancel }
    }

    /// Continues a sentence that starts with who went over `limit`.
    pub(super) fn excess(self, limit: Limit) -> String {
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
