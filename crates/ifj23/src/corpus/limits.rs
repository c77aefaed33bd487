//! What one case may use, so that an endless loop or recursion fails only that case.

use std::{
    fmt,
    str::FromStr,
    sync::atomic::AtomicBool,
    time::{Duration, Instant},
};

use super::outcome::Limit;

const DEFAULT_SECONDS: f64 = 10.0;

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct Limits {
    /// The time that one case may take
    #[arg(long = "time-limit", value_name = "SECONDS", default_value_t = DEFAULT_SECONDS)]
    #[arg(value_parser = parse_seconds)]
    seconds: f64,
    /// The memory that one case may use, in bytes or with K, M or G
    #[arg(long = "memory-limit", value_name = "SIZE", default_value_t = Limits::default().memory)]
    memory: Size,
    /// The output that one case may write, in bytes or with K, M or G
    #[arg(long = "output-limit", value_name = "SIZE", default_value_t = Limits::default().output)]
    output: Size,
}

impl Default for Limits {
    fn default() -> Limits {
        let (memory, output) = (Size(ifj23_vm::DEFAULT_MEMORY_LIMIT), Size(16 << 20));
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

impl Limits {
    pub(super) fn start(self, cancel: &AtomicBool) -> Budget<'_> {
        let time = Duration::try_from_secs_f64(self.seconds).ok();
        let deadline = time.and_then(|it| Instant::now().checked_add(it));
        Budget { deadline, memory: self.memory.0, output: self.output.0 as u64, cancel }
    }

    /// Continues a sentence that starts with who went over `limit`.
    pub(super) fn excess(self, limit: Limit) -> String {
        match limit {
            Limit::Time => format!("took more than {} s (--time-limit)", self.seconds),
            Limit::Memory => format!("needed more than {} (--memory-limit)", self.memory),
            Limit::Output => format!("wrote more than {} (--output-limit)", self.output),
        }
    }
}

#[derive(Debug, Clone, Copy)]
struct Size(usize);

const UNITS: [(&str, u32); 4] = [("GiB", 30), ("MiB", 20), ("KiB", 10), ("B", 0)];

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Size, &'static str> {
        let (digits, unit) =
            text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len()));
        let unit = unit.trim().to_ascii_uppercase();
        let shift = UNITS.iter().rfind(|(name, _)| name.to_ascii_uppercase().starts_with(&unit));
        let bytes = shift
            .zip(digits.parse::<usize>().ok())
            .and_then(|((_, shift), it)| it.checked_mul(1 << shift));
        bytes.map(Size).ok_or("expected a size such as 4096, 64K, 256M or 2G")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, shift) =
            UNITS.into_iter().find(|it| self.0.trailing_zeros() >= it.1).unwrap_or(UNITS[3]);
        write!(f, "{} {name}", self.0 >> shift)
    }
}
