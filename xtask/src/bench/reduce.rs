//! Reduction of the generated cases that other compilers fail.

use std::{ffi::OsStr, path::Path};

use anyhow::Result;

use super::{
    Bench,
    measure::Job,
    peer,
    report::{Target, Time},
};

const GENERATED: &str = "1000";
const REDUCED: usize = 10;
/// A compiler without extensions fails most default programs at once, so the others go deeper.
const KINDS: [(&str, &[&str]); 3] =
    [("default", &[]), ("base", &["--extensions", "none"]), ("portable", &["--portable"])];

pub(super) fn first_failures(bench: &Bench) -> Result<()> {
    let peer = peer(&bench.args.peer_compiler, "--peer-compiler");
    let others = bench.args.other_compiler.iter().map(AsRef::as_ref);
    for compiler in peer.into_iter().chain(others) {
        for (kind, flags) in KINDS {
            let folder = bench.path(&format!("reduce-{kind}"));
            let mut generate = bench.ifj23(&[&"generate", &"--count", &GENERATED, &folder]);
            generate.args(flags);
            Job::new(generate).run()?;
            let name = compiler.file_name().unwrap_or_default().display();
            reduce_each(bench, &format!("{name}, {kind}"), compiler, &folder)?;
        }
    }
    Ok(())
}

fn reduce_each(bench: &Bench, name: &str, compiler: &Path, folder: &Path) -> Result<()> {
    let with_compiler = |command: &str, case: &dyn AsRef<OsStr>| {
        bench.ifj23(&[&command, case, &"--compiler", &compiler])
    };
    let mut test = with_compiler("test", &folder);
    test.args(["--format", "json"]);
    let report = String::from_utf8(test.output()?.stdout)?;
    let cases =
        report.lines().map(serde_json::from_str).collect::<Result<Vec<serde_json::Value>, _>>()?;
    let failed = cases.iter().filter(|it| it["result"] == "failed");

    let (mut lines, mut times) = (Vec::new(), Vec::new());
    for case in failed.filter_map(|it| it["case"].as_str()).take(REDUCED) {
        let (saved, mut reduce) = (tempfile::tempdir()?, with_compiler("reduce", &case));
        reduce.arg("--out-dir").arg(saved.path());
        let sample = Job::new(reduce).run()?;
        // The result is a fair case, and the compiler fails it.
        Job::new(bench.ifj23(&[&"test", &saved.path()])).run()?;
        Job::new(with_compiler("test", &saved.path())).expect_status(1).run()?;
        lines.push(sample.stdout.lines().filter(|it| !it.trim().is_empty()).count());
        times.push(sample.time);
    }
    lines.sort();
    let Some((&longest, slowest)) = lines.last().zip(times.into_iter().max()) else {
        bench.report.figure(name, "no case fails");
        return Ok(());
    };
    let median = (lines[lines.len() / 2] + lines[(lines.len() - 1) / 2]) as f64 / 2.0;
    let figure = format!("{} cases, at most {longest} lines", lines.len());
    bench.report.judge(name, figure, median, "lines in the median", Target::AtMost(4.0));
    bench.report.judge(
        &format!("{name}, the slowest"),
        Time(slowest),
        slowest.as_secs_f64(),
        "s",
        Target::AtMost(3.0),
    );
    Ok(())
}
