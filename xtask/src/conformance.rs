//! `cargo xtask conformance`: replays recordings of the reference interpreter, then runs cases.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio, exit},
};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::binary::{Binary, open, parse_tally, read, write};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Holds `ifjcode23.jsonl`, and cases for `ifj23 test` in any subfolders.
    folder: PathBuf,
    /// Run the cases' code with this interpreter instead of the built-in VM.
    #[arg(long, value_name = "CMD")]
    interpreter: Option<String>,
    #[command(flatten)]
    binary: Binary,
}

/// One line of `ifjcode23.jsonl`.
#[derive(Deserialize)]
struct Recording {
    name: String,
    code: String,
    stdin: String,
    stdout: String,
    status: i32,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let recordings = read_recordings(&args.folder.join("ifjcode23.jsonl"))?;
    let binary = args.binary.locate()?;
    let mismatches = replay(&binary, &recordings)?;
    let (passed, failed) = run_cases(&binary, &args)?;
    println!("recordings: {} of {} match", recordings.len() - mismatches, recordings.len());
    println!("cases: {passed} of {} pass", passed + failed);
    println!("{} passed, {} failed", recordings.len() - mismatches + passed, mismatches + failed);
    if mismatches + failed > 0 {
        exit(1);
    }
    Ok(())
}

fn read_recordings(path: &Path) -> Result<Vec<Recording>> {
    let recordings = serde_json::Deserializer::from_str(&read(path)?)
        .into_iter()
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
                "FAIL {:?}: wanted status {} and {:?}, got {} and {:?}",
                recording.name,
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
