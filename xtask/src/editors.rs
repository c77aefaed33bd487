//! `cargo xtask editors`: tries the language server from Neovim, and tests and packages the VS Code
//! extension.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

use crate::binary::{Binary, project_root, stdout_of};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    binary: Binary,
    /// The Neovim to run, 0.7 or later.
    #[arg(long, value_name = "PATH", default_value = "nvim")]
    nvim: PathBuf,
    /// Try one editor, not both.
    #[arg(long, value_name = "EDITOR")]
    only: Option<Editor>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Editor {
    Neovim,
    Vscode,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let mut tally = Tally::default();
    let binary = args.binary.locate()?;
    if args.only != Some(Editor::Vscode) {
        neovim(&args.nvim, &binary, &mut tally)?;
    }
    if args.only != Some(Editor::Neovim) {
        vscode(&binary, &mut tally)?;
    }
    println!("{} passed, {} failed", tally.passed, tally.failed);
    if tally.failed > 0 {
        std::process::exit(1);
    }
    Ok(())
}

fn neovim(nvim: &Path, binary: &Path, tally: &mut Tally) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(nvim);
    command
        .args(["--headless", "--clean", "-n", "-c", "lua dofile(vim.env.IFJ23_SCRIPT)"])
        // Reached only if the script itself breaks, which would leave Neovim waiting.
        .args(["-c", "cquit"])
        .env("IFJ23_SCRIPT", project_root().join("xtask/src/editors/neovim.lua"))
        .env("IFJ23_SETUP", project_root().join("editors/neovim/ifj23.lua"))
        .env("IFJ23_BINARY", binary)
        .envs(["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"].map(|it| (it, folder.path())))
        .current_dir(folder.path());
    tally.suite("Neovim", &mut command)
}

fn vscode(binary: &Path, tally: &mut Tally) -> Result<()> {
    let folder = project_root().join("editors/vscode");
    let npm = |args: &[&str]| {
        let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        command.args(args).current_dir(&folder);
        command
    };
    stdout_of(&mut npm(&[
        "ci",
        "--ignore-scripts",
        "--no-audit",
        "--no-fund",
        "--prefer-offline",
    ]))?;
    let is_clean = npm(&["run", "--silent", "lint"]).status()?.success();
    tally.record(is_clean, "VS Code", "the linter and the type checker find nothing");
    tally.suite("VS Code", npm(&["test"]).env("IFJ23_BINARY", binary))?;

    let packaged = stdout_of(&mut npm(&["run", "package"]));
    tally.record(packaged.is_ok(), "VS Code", "the extension packages into ifj23.vsix");
    Ok(())
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn record(&mut self, passed: bool, editor: &str, case: &str) {
        println!("{} {editor}: {case}", if passed { "ok    " } else { "FAILED" });
        *(if passed { &mut self.passed } else { &mut self.failed }) += 1;
    }

    /// Runs a command that reports in the Test Anything Protocol.
    fn suite(&mut self, editor: &str, command: &mut Command) -> Result<()> {
        let program = command.get_program().display().to_string();
        let output = command.stdin(Stdio::null()).output();
        let output = output.with_context(|| format!("cannot run `{program}`; is it installed?"))?;
        let report = String::from_utf8_lossy(&output.stdout);
        let results: Vec<_> = report.lines().filter_map(parse_result).collect();
        let is_complete =
            !results.is_empty() && report.lines().any(|it| it == format!("1..{}", results.len()));
        if !is_complete || results.iter().any(|(passed, _)| !passed) {
            eprintln!("{report}{}", String::from_utf8_lossy(&output.stderr));
        }
        ensure!(is_complete, "the tests for {editor} stopped early");
        results.into_iter().for_each(|(passed, case)| self.record(passed, editor, case));
        Ok(())
    }
}

fn parse_result(line: &str) -> Option<(bool, &str)> {
    let (verdict, case) = line.split_once(" - ")?;
    let passed = verdict.starts_with("ok ");
    (passed || verdict.starts_with("not ok ")).then_some((passed, case))
}
