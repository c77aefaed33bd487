//! Drives `ifj23 watch`, and times a rebuild after a save.

use std::{
    fs,
    io::BufRead,
    path::{Path, PathBuf},
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::{
    Bench,
    edits::{self, Edit},
    measure::{Job, median},
    report::Time,
    session::Session,
};
use crate::binary::{read, write};

pub(super) struct Watcher {
    pub(super) session: Session,
}

pub(super) struct Build {
    /// From the end of debouncing to the written output.
    pub(super) elapsed: Duration,
    /// From the save to the report.
    pub(super) latency: Duration,
    pub(super) report: Value,
}

impl Watcher {
    /// Starts `watch`, and waits for its first build.
    pub(super) fn start(mut command: Command) -> Result<(Watcher, Build)> {
        command.args(["--format", "json"]);
        let start = Instant::now();
        let session = Session::start(command, |stdout| Some(stdout.lines().next()?.ok()?.into()))?;
        let watcher = Watcher { session };
        let build = watcher.next_build(start)?;
        Ok((watcher, build))
    }

    /// Saves by renaming, as editors do, and waits for the build that this causes.
    pub(super) fn save(&self, path: &Path, text: &str) -> Result<Build> {
        let partial = path.with_extension("partial");
        write(&partial, text)?;
        let start = Instant::now();
        fs::rename(&partial, path)?;
        loop {
            let build = self.next_build(start)?;
            if build.report["built"] != 0 {
                return Ok(build);
            }
        }
    }

    fn next_build(&self, start: Instant) -> Result<Build> {
        let (arrival, report) = self.session.receive()?;
        ensure!(report["errors"] == 0, "the build failed: {report}");
        let milliseconds = report["elapsed_ms"].as_f64().context("the report has no time")?;
        let elapsed = Duration::from_secs_f64(milliseconds / 1e3);
        Ok(Build { elapsed, latency: arrival - start, report })
    }
}

/// Watches one file in a folder of its own, and builds it into `NAME-out`.
pub(super) fn watch_file(bench: &Bench, name: &str, text: &str) -> Result<(Watcher, PathBuf)> {
    fs::create_dir_all(bench.path(name))?;
    let source = bench.file(&format!("{name}/program.swift"), text)?;
    let out_dir = bench.path(&format!("{name}-out"));
    let (watcher, _) = Watcher::start(bench.ifj23(&[&"watch", &source, &"--out-dir", &out_dir]))?;
    Ok((watcher, source))
}

pub(super) fn rebuild(bench: &Bench) -> Result<()> {
    let mut text = [edits::FIRST_LINE, &bench.large.text].concat();
    let (watcher, source) = watch_file(bench, "rebuild", &text)?;
    let (mut medians, mut waits, mut cold_builds) = (vec![], vec![], vec![]);
    for edit in Edit::ALL {
        let mut times = Vec::new();
        for round in 0..edits::ROUNDS {
            text = edit.apply(&text, round)?;
            let build = watcher.save(&source, &text)?;
            times.push(build.elapsed);
            waits.push(build.latency.saturating_sub(build.elapsed));
        }
        medians.push(median(times));
        let rebuilt = read(&bench.path("rebuild-out/program.code"))?;
        let mut cold = Job::new(bench.ifj23(&[&"build", &source])).expect_stdout(&rebuilt);
        cold_builds.push(cold.run()?.time);
    }
    let cold = median(cold_builds);
    for (edit, time) in Edit::ALL.into_iter().zip(medians) {
        bench.report.faster(edit.name(), time, ("cold", cold), edit.target());
    }
    bench.report.figure("debouncing before each of those", Time(median(waits)));
    Ok(())
}
