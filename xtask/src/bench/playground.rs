//! The size of the playground's module, and how soon its page answers a keystroke in Chromium.

use std::{fs, time::Duration};

use anyhow::Result;
use serde::Deserialize;

use super::{
    Bench,
    measure::{median, percentile},
    report::{Target, Time},
};
use crate::{binary::stdout_of, playground};

/// In milliseconds.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Times {
    first_checks: Vec<f64>,
    keystrokes: Vec<f64>,
}

pub(super) fn size_and_latency(bench: &Bench) -> Result<()> {
    let site = playground::build(&bench.args.module)?;
    let mebibytes = fs::metadata(site.join(playground::MODULE))?.len() as f64 / f64::from(1 << 20);
    bench.report.judge("WebAssembly, not compressed", "", mebibytes, "MiB", Target::AtMost(3.0));

    let text = &bench.medium.text;
    let places = bench.medium.edit_sites(50)?.into_iter().map(|site| {
        let before = &text[..site.name_end];
        let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
        format!("{}:{column}", before.matches('\n').count() + 1)
    });
    let mut script = playground::in_chromium("bench", &site)?;
    script.arg(bench.file("medium.swift", text)?).args(places);
    let times: Times = serde_json::from_str(&stdout_of(&mut script)?)?;

    let durations =
        |list: &[f64]| list.iter().map(|it| Duration::from_secs_f64(it / 1e3)).collect();
    let first_check = ("first check", median(durations(&times.first_checks)));
    let name = format!("keystroke in {}", bench.medium.label());
    bench.report.faster(&name, median(durations(&times.keystrokes)), first_check, 8.0);
    bench.report.figure("its 95th percentile", Time(percentile(durations(&times.keystrokes), 95)));
    Ok(())
}
