//! Cold builds: the whole process, used as the course's filter.

use std::{path::Path, process::Command};

use anyhow::Result;

use super::{
    Bench,
    measure::{Job, race},
    peer,
    programs::{self, Program},
    report::Time,
};

pub(super) fn cold_builds(bench: &Bench) -> Result<()> {
    let Bench { medium, large, report, .. } = bench;
    let peer = peer(&bench.args.peer_compiler, "--peer-compiler");
    let small = programs::large(1, 1);

    let times = race(201, contenders(bench, "small.swift", &small, peer)?)?;
    report.figure(&small.label(), Time(times[0]));
    if let Some(&theirs) = times.get(1) {
        report.figure(&format!("{}, the peer", small.label()), Time(theirs));
    }

    // The peer is not given the large program, which it would take minutes to compile.
    let mut jobs = contenders(bench, "large.swift", large, None)?;
    let peak_memory = jobs[0].run()?.peak_memory;
    jobs.extend(contenders(bench, "medium.swift", medium, peer)?);
    let times = race(15, jobs)?;
    match times[1..] {
        [ours, theirs] => report.faster(&medium.label(), ours, ("peer", theirs), 2.0),
        _ => report.figure(&medium.label(), Time(times[1])),
    }
    report.longer(&large.label(), times[0], ("smaller one", times[1]), 12.0);
    report.peak_memory(&format!("{}, peak memory", large.label()), peak_memory, 200.0);
    Ok(())
}

/// Jobs for our compiler and for the peer, after checking that their code runs correctly.
pub(super) fn contenders(
    bench: &Bench,
    name: &str,
    program: &Program,
    peer: Option<&Path>,
) -> Result<Vec<Job>> {
    let source = bench.file(name, &program.text)?;
    let mut expected = program.output.clone();
    let mut jobs = Vec::new();
    for compiler in [bench.ifj23(&[])].into_iter().chain(peer.map(Command::new)) {
        let mut job = Job::new(compiler).stdin(&source);
        let code = job.run()?.stdout;
        let mut exec = Job::new(bench.ifj23(&[&"exec", &bench.file("checked.code", &code)?]));
        if let Some(expected) = &expected {
            exec = exec.expect_stdout(expected);
        }
        expected = Some(exec.run()?.stdout);
        jobs.push(job.expect_stdout(&code));
    }
    Ok(jobs)
}
