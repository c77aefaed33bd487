//! `IFJ23_LOG`: which query ran, for which item, and how long it took.

use std::{env, io};

use tracing::Level;
use tracing_subscriber::{filter::Targets, fmt::format::FmtSpan, prelude::*};

/// Logs to standard error, unless the variable is unset, empty, `0` or `off`.
pub(crate) fn start() {
    let setting = env::var_os("IFJ23_LOG").unwrap_or_default();
    if matches!(setting.to_str(), Some("" | "0" | "off")) {
        return;
    }
    let mut targets = Targets::new().with_target("ifj23", Level::INFO);
    if setting == "salsa" {
        targets = targets.with_target("salsa", Level::INFO);
    }
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .with_span_events(FmtSpan::CLOSE)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_level(false)
        .with_target(false);
    // This fails only where a program that embeds the command has a subscriber of its own.
    _ = tracing_subscriber::registry().with(lines).with(targets).try_init();
}
