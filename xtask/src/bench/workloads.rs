//! Programs that run for a while: the quality of our code, and the speed of the VM.
//!
//! A workload is `NAME.swift` with its input `NAME.in` and its output `NAME.out`, sized for
//! `ic23int`. It may have a twin, `NAME.lua`, and a larger `NAME.large.in` with `NAME.large.out`.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, ensure};

use super::{
    Bench,
    measure::{Job, race},
    peer,
    report::{Target, Time},
};
use crate::binary::{programs_in, project_root, read};

/// Few, because `ic23int` takes seconds.
const ROUNDS: usize = 3;

struct Workload {
    name: String,
    source: PathBuf,
}

impl Workload {
    fn all(bench: &Bench) -> Result<Vec<Workload>> {
        let folder = bench.args.workloads.clone().unwrap_or_else(|| project_root().join("bench"));
        let sources = programs_in(&folder)?;
        ensure!(!sources.is_empty(), "{} holds no `.swift` file", folder.display());
        let name = |source: &Path| source.file_stem().unwrap_or_default().display().to_string();
        Ok(sources.into_iter().map(|source| Workload { name: name(&source), source }).collect())
    }

    fn file(&self, extension: &str) -> Option<PathBuf> {
        Some(self.source.with_extension(extension)).filter(|path| path.exists())
    }

    /// `size` is the start of the input's and the output's extension.
    fn job(&self, command: Command, size: &str) -> Result<Job> {
        let expected = read(&self.source.with_extension(format!("{size}out")))?;
        let job = Job::new(command).expect_stdout(&expected);
        Ok(match self.file(&format!("{size}in")) {
            Some(input) => job.stdin(&input),
            None => job,
        })
    }

    fn compile(&self, bench: &Bench, compiler: Command, file: &str) -> Result<PathBuf> {
        bench.file(file, &Job::new(compiler).stdin(&self.source).run()?.stdout)
    }
}

fn interpret(interpreter: &Path, file: &Path) -> Command {
    let mut command = Command::new(interpreter);
    command.arg(file);
    command
}

pub(super) fn generated_code(bench: &Bench) -> Result<()> {
    let Some(ic23int) = peer(&bench.args.ic23int, "--ic23int") else { return Ok(()) };
    let compiler = peer(&bench.args.peer_compiler, "--peer-compiler");
    let mut ratios = Vec::new();
    for workload in Workload::all(bench)? {
        let mut codes = vec![workload.compile(bench, bench.ifj23(&[]), "ours.code")?];
        if let Some(compiler) = compiler {
            codes.push(workload.compile(bench, Command::new(compiler), "peer.code")?);
        }
        let jobs = codes.iter().map(|code| workload.job(interpret(ic23int, code), ""));
        let times = race(ROUNDS, jobs.collect::<Result<Vec<_>>>()?)?;
        if let [ours, theirs] = times[..] {
            bench.report.faster(&workload.name, ours, ("peer's code", theirs), 1.0);
            ratios.push(theirs.div_duration_f64(ours));
        } else {
            bench.report.figure(&workload.name, Time(times[0]));
        }
    }
    judge_mean(bench, &ratios, "times as fast", Target::AtLeast(2.0));
    Ok(())
}

pub(super) fn exec(bench: &Bench) -> Result<()> {
    let ic23int = peer(&bench.args.ic23int, "--ic23int");
    let compiler = peer(&bench.args.peer_compiler, "--peer-compiler");
    println!("  on {} code", if compiler.is_some() { "the peer compiler's" } else { "our own" });
    let mut ratios = Vec::new();
    for workload in Workload::all(bench)? {
        let compiler = compiler.map_or_else(|| bench.ifj23(&[]), Command::new);
        let code = workload.compile(bench, compiler, "workload.code")?;
        let mut jobs = vec![workload.job(bench.ifj23(&[&"exec", &code]), "")?];
        jobs.extend(ic23int.map(|it| workload.job(interpret(it, &code), "")).transpose()?);
        let times = race(ROUNDS, jobs)?;
        if let [ours, theirs] = times[..] {
            bench.report.faster(&workload.name, ours, ("ic23int", theirs), 50.0);
            ratios.push(theirs.div_duration_f64(ours));
        } else {
            bench.report.figure(&workload.name, Time(times[0]));
        }
    }
    judge_mean(bench, &ratios, "times as fast", Target::AtLeast(50.0));
    Ok(())
}

pub(super) fn against_lua(bench: &Bench) -> Result<()> {
    let lua = peer(&bench.args.lua, "--lua");
    let mut ratios = Vec::new();
    for workload in Workload::all(bench)? {
        let size = if workload.file("large.in").is_some() { "large." } else { "" };
        let mut jobs = vec![workload.job(bench.ifj23(&[&"run", &workload.source]), size)?];
        if let (Some(lua), Some(twin)) = (lua, workload.file("lua")) {
            jobs.push(workload.job(interpret(lua, &twin), size)?);
        }
        let times = race(ROUNDS, jobs)?;
        if let [ours, theirs] = times[..] {
            bench.report.longer(&workload.name, ours, ("Lua", theirs), 1.5);
            ratios.push(ours.div_duration_f64(theirs));
        } else {
            let note = if lua.is_some() { " (it has no Lua twin)" } else { "" };
            bench.report.figure(&workload.name, format_args!("{}{note}", Time(times[0])));
        }
    }
    judge_mean(bench, &ratios, "times as long", Target::AtMost(1.5));
    Ok(())
}

fn judge_mean(bench: &Bench, ratios: &[f64], unit: &str, target: Target) {
    if !ratios.is_empty() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        bench.report.judge("geometric mean", "", mean, unit, target);
    }
}
