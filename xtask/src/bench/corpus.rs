//! Many small, distinct cases: run from cold, and watched.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use anyhow::{Result, ensure};

use super::{
    Bench,
    measure::{Job, Sample, median},
    peer, programs,
    report::Time,
    watch::Watcher,
};
use crate::binary::{parse_tally, read, write};

/// The corpus is made of folders of this many cases, so that a smaller one is a part of it.
const FOLDER_CASES: u32 = 1_000;
const SMALL: u32 = 1_000;
const MEDIUM: u32 = 10_000;
const LARGE: u32 = 100_000;

/// What people do without `ifj23 test`. It prints a line for each failure.
const SHELL_LOOPS: &str = r#"
compiler=$1 interpreter=$2 scratch=$3
shift 3
cases() {
    code=$scratch/$1.code digits=$2
    shift 2
    for folder; do
        for source in "$folder"/*[$digits].swift; do
            IFS= read -r expected < "${source%.swift}.out"
            "$compiler" < "$source" > "$code" && output=$("$interpreter" "$code") &&
                [ "$output" = "$expected" ] || echo "$source"
        done
    done
}
cases even 02468 "$@" &
cases odd 13579 "$@"
wait
"#;

/// The folders that hold the first `cases` cases, which are written on first use.
fn folders(bench: &Bench, cases: u32) -> Result<Vec<PathBuf>> {
    let folder = |index| {
        let folder = bench.path(&format!("corpus/{index}"));
        if !folder.exists() {
            fs::create_dir_all(&folder)?;
            for case in 0..FOLDER_CASES {
                let program = programs::large(1, index * FOLDER_CASES + case);
                write(&folder.join(format!("{case}.swift")), program.text)?;
                write(&folder.join(format!("{case}.out")), program.output.unwrap_or_default())?;
            }
        }
        Ok(folder)
    };
    (0..cases / FOLDER_CASES).map(folder).collect()
}

pub(super) fn write_all(bench: &Bench) -> Result<()> {
    folders(bench, LARGE).map(drop)
}

pub(super) fn cold(bench: &Bench) -> Result<()> {
    write_all(bench)?;
    let compiler = peer(&bench.args.peer_compiler, "--peer-compiler");
    let ic23int = peer(&bench.args.ic23int, "--ic23int");
    // The two long runs average themselves, so each is made once, between short ones.
    let mut medium = vec![test(bench, MEDIUM)?.time];
    let large = test(bench, LARGE)?;
    medium.push(test(bench, MEDIUM)?.time);
    let loops = compiler
        .zip(ic23int)
        .map(|(compiler, ic23int)| shell_loops(bench, compiler, ic23int))
        .transpose()?;
    medium.push(test(bench, MEDIUM)?.time);
    let (medium, name) = (median(medium), format!("{MEDIUM} cases"));
    match loops {
        Some(loops) => bench.report.faster(&name, medium, ("shell loops", loops), 15.0),
        None => bench.report.figure(&name, Time(medium)),
    }
    bench.report.longer(&format!("{LARGE} cases"), large.time, ("a tenth", medium), 12.0);
    bench.report.peak_memory(&format!("{LARGE} cases, peak memory"), large.peak_memory, 500.0);
    Ok(())
}

fn test(bench: &Bench, cases: u32) -> Result<Sample> {
    let mut command = bench.ifj23(&[&"test", &"--no-cache"]);
    command.args(folders(bench, cases)?);
    let sample = Job::new(command).run()?;
    ensure!(parse_tally(&sample.stdout) == Some((cases as usize, 0)), "{:.500}", sample.stdout);
    Ok(sample)
}

fn shell_loops(bench: &Bench, compiler: &Path, ic23int: &Path) -> Result<Duration> {
    let mut command = Command::new("sh");
    command.args(["-c", SHELL_LOOPS, "sh"]).args([compiler, ic23int, bench.scratch.path()]);
    command.args(folders(bench, MEDIUM)?);
    Ok(Job::new(command).expect_stdout("").run()?.time)
}

pub(super) fn watched(bench: &Bench) -> Result<()> {
    let (small, medium) = (edit_watched(bench, SMALL)?, edit_watched(bench, MEDIUM)?);
    // Growth with the corpus would make this 10; the rest is room for noise.
    bench.report.longer(&format!("one of {MEDIUM} cases"), medium, ("of a tenth", small), 2.0);
    Ok(())
}

/// The median time to test one edited case again.
fn edit_watched(bench: &Bench, cases: u32) -> Result<Duration> {
    let folders = folders(bench, cases)?;
    let mut command = bench.ifj23(&[&"watch", &"--test"]);
    command.args(&folders);
    let (watcher, first) = Watcher::start(command)?;
    ensure!(first.report["tests"]["passed"] == cases, "the first run gave {}", first.report);
    let edit = |(case, folder): (usize, &PathBuf)| {
        let source = folder.join(format!("{case}.swift"));
        // A new number in code that runs, and the same output.
        let text = read(&source)?.replace("round = 0", "round = 0 * 7");
        let build = watcher.save(&source, &text)?;
        let tests = &build.report["tests"];
        ensure!(tests["ran"] == 1 && tests["failed"] == 0, "one edit gave {}", build.report);
        Ok(build.elapsed)
    };
    Ok(median(folders.iter().cycle().take(51).enumerate().map(edit).collect::<Result<_>>()?))
}
