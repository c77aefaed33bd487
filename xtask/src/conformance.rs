//! `cargo xtask conformance`: replays recordings of the reference interpreters, then runs cases.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio, exit},
};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::binary::{Binary, open, parse_tally, read, write};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Holds recordings such as `ifjcode23.jsonl`, and cases for `ifj23 test` in any subfolders.
    /// The recordings in a folder `years` beside it are replayed too.
    folder: PathBuf,
    /// Run the cases' code with this interpreter instead of the built-in VM.
    #[arg(long, value_name = "CMD")]
    interpreter: Option<String>,
    #[command(flatten)]
    binary: Binary,
}

/// One line of a file such as `ifjcode23.jsonl`.
#[derive(Deserialize)]
struct Recording {
    name: String,
    code: String,
    stdin: String,
    stdout: String,
    status: i32,
    /// Of the interpreter that was recorded.
    #[serde(skip)]
    year: String,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let mut recordings = read_folder(&args.folder)?;
    ensure!(!recordings.is_empty(), "{} holds no recordings", args.folder.display());
    let years = args.folder.join("../years");
    if years.is_dir() && years.canonicalize()? != args.folder.canonicalize()? {
        recordings.extend(read_folder(&years)?);
    }
    let binary = args.binary.locate()?;
    let mismatches = replay(&binary, &recordings)?;
    let has_cases = args
        .folder
        .read_dir()?
        .flatten()
        .any(|it| it.path().extension().is_none_or(|it| it != "jsonl"));
    let (passed, failed) = if has_cases { run_cases(&binary, &args)? } else { (0, 0) };
    println!("recordings: {} of {} match", recordings.len() - mismatches, recordings.len());
    println!("cases: {passed} of {} pass", passed + failed);
    println!("{} passed, {} failed", recordings.len() - mismatches + passed, mismatches + failed);
    if mismatches + failed > 0 {
        exit(1);
    }
    Ok(())
}

fn read_folder(folder: &Path) -> Result<Vec<Recording>> {
    let entries = folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))?;
    let mut names = entries.map(|it| Ok(it?.file_name())).collect::<Result<Vec<_>>>()?;
    names.sort();
    let mut recordings = Vec::new();
    for name in names.iter().filter_map(|it| it.to_str()) {
        if let Some(year) = name.strip_prefix("ifjcode").and_then(|it| it.strip_suffix(".jsonl")) {
            recordings.extend(read_recordings(&folder.join(name), year)?);
        }
    }
    Ok(recordings)
}

fn read_recordings(path: &Path, year: &str) -> Result<Vec<Recording>> {
    let recordings = serde_json::Deserializer::from_str(&read(path)?)
        .into_iter()
        .map(|it| it.map(|recording| Recording { year: year.to_owned(), ..recording }))
        .collect::<Result<Vec<_>, _>>()
        .with_context(|| format!("{} is malformed", path.display()))?;
    ensure!(!recordings.is_empty(), "{} holds no recording", path.display());
    Ok(recordings)
}

/// Prints the recordings that do not match, and counts them.
fn replay(binary: &Path, recordings: &[Recording]) -> Result<usize> {
    let folder = tempfile::tempdir()?;
    let (code, stdin) = (folder.path().join("program.code"), folder.path().join("stdin"));
    let mut mismatches = 0;
    for recording in recordings {
        write(&code, &recording.code)?;
        write(&stdin, &recording.stdin)?;
        let output = Command::new(binary).arg("exec").arg(&code).stdin(open(&stdin)?).output()?;
        if output.status.code() != Some(recording.status)
            || output.stdout != recording.stdout.as_bytes()
        {
            mismatches += 1;
            println!(
                "FAIL {:?} of year {}: wanted status {} and {:?}, got {} and {:?}",
                recording.name,
                recording.year,
                recording.status,
                recording.stdout,
                output.status,
                String::from_utf8_lossy(&output.stdout),
            );
        }
    }
    Ok(mismatches)
}

/// Returns how many cases passed and failed.
fn run_cases(binary: &Path, args: &Args) -> Result<(usize, usize)> {
    let mut command = Command::new(binary);
    command.args(["test", "--no-cache"]).arg(&args.folder).stderr(Stdio::inherit());
    if let Some(interpreter) = &args.interpreter {
        command.args(["--interpreter", interpreter]);
    }
    let output = command.output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let (passed, failed) = parse_tally(&text).context("`ifj23 test` printed no totals")?;
    ensure!(failed > 0 || output.status.success(), "`ifj23 test` failed with {}", output.status);
    if failed > 0 {
        print!("{text}");
    }
    Ok((passed, failed))
}
