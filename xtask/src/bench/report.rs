//! Prints figures as they arrive, and keeps the score of the targets.

use std::{
    fmt,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
    time::Duration,
};

#[derive(Clone, Copy)]
pub(super) enum Target {
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Default)]
pub(super) struct Report {
    met: AtomicU32,
    missed: AtomicU32,
}

impl Report {
    pub(super) fn figure(&self, name: &str, figure: impl fmt::Display) {
        println!("  {name:<34} {figure}");
    }

    /// Prints `figure`, then `value` with its `unit`, and how that stands to its target.
    pub(super) fn judge(
        &self,
        name: &str,
        figure: impl fmt::Display,
        value: f64,
        unit: &str,
        target: Target,
    ) {
        let (is_met, bound) = match target {
            Target::AtLeast(bound) => (value >= bound, format!("at least {bound}")),
            Target::AtMost(bound) => (value <= bound, format!("at most {bound}")),
        };
        let (count, verdict) = if is_met { (&self.met, "met") } else { (&self.missed, "MISSED") };
        count.fetch_add(1, Relaxed);
        let (figure, value) = (figure.to_string(), format!("{value:.*} {unit}", decimals(value)));
        self.figure(name, format_args!("{figure:<32} {value:<28} {verdict} ({bound})"));
    }

    /// Judges how many times as fast `ours` is as `theirs`.
    pub(super) fn faster(
        &self,
        name: &str,
        ours: Duration,
        (rival, theirs): (&str, Duration),
        least: f64,
    ) {
        let figure = format!("{}, {rival} {}", Time(ours), Time(theirs));
        self.judge(
            name,
            figure,
            theirs.div_duration_f64(ours),
            "times as fast",
            Target::AtLeast(least),
        );
    }

    /// Judges how many times as long `ours` takes as `base`.
    pub(super) fn longer(
        &self,
        name: &str,
        ours: Duration,
        (rival, base): (&str, Duration),
        most: f64,
    ) {
        let figure = format!("{}, {rival} {}", Time(ours), Time(base));
        self.judge(
            name,
            figure,
            ours.div_duration_f64(base),
            "times as long",
            Target::AtMost(most),
        );
    }

    pub(super) fn peak_memory(&self, name: &str, bytes: Option<u64>, most_megabytes: f64) {
        match bytes {
            Some(bytes) => {
                self.judge(name, "", megabytes(bytes), "MB", Target::AtMost(most_megabytes))
            }
            None => self.figure(name, "not measured on this system"),
        }
    }

    pub(super) fn summary(&self) -> String {
        format!("{} targets met, {} missed", self.met.load(Relaxed), self.missed.load(Relaxed))
    }
}

pub(super) fn megabytes(bytes: u64) -> f64 {
    bytes as f64 / 1e6
}

/// Shows a duration with about three significant digits.
pub(super) struct Time(pub(super) Duration);

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.0.as_secs_f64();
        let (value, unit) = if seconds < 1.0 { (seconds * 1e3, "ms") } else { (seconds, "s") };
        write!(f, "{value:.*} {unit}", decimals(value))
    }
}

fn decimals(value: f64) -> usize {
    match value {
        100.0.. => 0,
        10.0.. => 1,
        0.1.. => 2,
        _ => 3,
    }
}
