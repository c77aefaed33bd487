//! Programs that run for a while: the quality of our code, and the speed of the VM.
//!
//! A workload is `NAME.swift` with its input `NAME.in` and its output `NAME.out`, sized for
//! `ic23int`. It may have a twin, `NAME.lua`, and a larger `NAME.large.in` with `NAME.large.out`.
//! Those in the folder `arrays` need extensions, which the peer compiler lacks.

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
    fn scalar(bench: &Bench) -> Result<Vec<Workload>> {
        Workload::all_in(&folder(bench))
    }

    fn with_arrays(bench: &Bench) -> Result<Vec<Workload>> {
        let folder = folder(bench).join("arrays");
        if folder.is_dir() { Workload::all_in(&folder) } else { Ok(Vec::new()) }
    }

    fn all_in(folder: &Path) -> Result<Vec<Workload>> {
        let sources = programs_in(folder)?;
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

fn folder(bench: &Bench) -> PathBuf {
    bench.args.workloads.clone().unwrap_or_else(|| project_root().join("bench"))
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
    for workload in Workload::scalar(bench)? {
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
    judge_mean(bench, &ratios, "times as fast", Target::AtLeast(3.5));
    Ok(())
}

pub(super) fn exec(bench: &Bench) -> Result<()> {
    let ic23int = peer(&bench.args.ic23int, "--ic23int");
    let compiler = peer(&bench.args.peer_compiler, "--peer-compiler");
    println!("  on {} code", if compiler.is_some() { "the peer compiler's" } else { "our own" });
    let mut ratios = Vec::new();
    for workload in Workload::scalar(bench)? {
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

/// An interpreter of the Lua twins, and how many times as long as it `run` may take.
struct Rival<'a> {
    name: &'static str,
    program: &'a Path,
    options: &'static [&'static str],
    each_scalar: f64,
    mean_scalar: f64,
}

const MOST_WITH_ARRAYS: f64 = 3.0;

pub(super) fn against_lua(bench: &Bench) -> Result<()> {
    let luajit = peer(&bench.args.luajit, "--luajit").map(|program| Rival {
        name: "LuaJIT",
        program,
        options: &["-joff"],
        each_scalar: 1.0,
        mean_scalar: 0.7,
    });
    let lua = bench.args.lua.as_deref().map(|program| Rival {
        name: "Lua",
        program,
        options: &[],
        each_scalar: 1.5,
        mean_scalar: 1.5,
    });
    let rivals: Vec<_> = luajit.into_iter().chain(lua).collect();
    let mut ratios = vec![Vec::new(); rivals.len()];
    for workload in Workload::scalar(bench)? {
        let found = run_against(bench, &workload, &rivals, |rival| rival.each_scalar)?;
        ratios.iter_mut().zip(found).for_each(|(ratios, ratio)| ratios.push(ratio));
    }
    for (rival, ratios) in rivals.iter().zip(ratios) {
        let unit = format!("of {}'s time", rival.name);
        judge_mean(bench, &ratios, &unit, Target::AtMost(rival.mean_scalar));
    }
    for workload in Workload::with_arrays(bench)? {
        run_against(bench, &workload, &rivals, |_| MOST_WITH_ARRAYS)?;
    }
    Ok(())
}

/// Returns our share of each rival's time, or nothing if the workload has no twin.
fn run_against(
    bench: &Bench,
    workload: &Workload,
    rivals: &[Rival<'_>],
    most: impl Fn(&Rival<'_>) -> f64,
) -> Result<Vec<f64>> {
    let size = if workload.file("large.in").is_some() { "large." } else { "" };
    let mut jobs = vec![workload.job(bench.ifj23(&[&"run", &workload.source]), size)?];
    if let Some(twin) = workload.file("lua") {
        for rival in rivals {
            let mut command = Command::new(rival.program);
            command.args(rival.options).arg(&twin);
            jobs.push(workload.job(command, size)?);
        }
    }
    let times = race(ROUNDS, jobs)?;
    let (ours, theirs) = (times[0], &times[1..]);
    if theirs.is_empty() {
        let note = if rivals.is_empty() { "" } else { " (it has no Lua twin)" };
        bench.report.figure(&workload.name, format_args!("{}{note}", Time(ours)));
    }
    for (rival, &time) in rivals.iter().zip(theirs) {
        bench.report.longer(&workload.name, ours, (rival.name, time), most(rival));
    }
    Ok(theirs.iter().map(|&time| ours.div_duration_f64(time)).collect())
}

fn judge_mean(bench: &Bench, ratios: &[f64], unit: &str, target: Target) {
    if !ratios.is_empty() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        bench.report.judge("geometric mean", "", mean, unit, target);
    }
}
