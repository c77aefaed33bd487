//! `cargo xtask fuzz`: a bounded run of each fuzz target, seeded with real programs.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::binary::{Binary, project_root, stdout_of};

const TARGETS: [&str; 3] = ["pipeline", "formatter", "ifjcode"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The targets to run; all by default.
    #[arg(value_parser = TARGETS)]
    targets: Vec<String>,
    /// How long to run each.
    #[arg(long, default_value_t = 600)]
    seconds: u32,
    #[command(flatten)]
    binary: Binary,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let ifj23 = args.binary.locate()?;
    let seeds = tempfile::tempdir()?;
    let (sources, code) = (seeds.path().join("sources"), seeds.path().join("code"));
    let generate = ["generate", "--count=200", "--seed=1", "--extensions=all"];
    stdout_of(Command::new(&ifj23).args(generate).arg(&sources))?;
    stdout_of(Command::new(&ifj23).arg("build").arg(&sources).arg("--out-dir").arg(&code))?;

    let is_chosen =
        |target: &&str| args.targets.is_empty() || args.targets.iter().any(|it| it == target);
    for target in TARGETS.into_iter().filter(is_chosen) {
        fuzz(target, if target == "ifjcode" { &code } else { &sources }, args.seconds)?;
    }
    Ok(())
}

fn fuzz(target: &str, seeds: &Path, seconds: u32) -> Result<()> {
    // What the fuzzer finds goes into the first folder, and starts the next run.
    let corpus = project_root().join("fuzz/corpus").join(target);
    fs::create_dir_all(&corpus)?;
    let status = Command::new("cargo")
        // Sanitizers need a nightly compiler.
        .args(["fuzz", "run", "--sanitizer=none", target])
        .args([&corpus, seeds])
        .args(["--", "-max_len=2048", "-timeout=10", &format!("-max_total_time={seconds}")])
        .current_dir(project_root())
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "fuzzing {target} failed; it needs `cargo install cargo-fuzz`");
    Ok(())
}
