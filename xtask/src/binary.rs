//! Builds or finds the `ifj23` binary, and helps to run programs and to handle their files.

use std::{
    env, fs,
    path::{self, Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

#[derive(clap::Args)]
pub(crate) struct Binary {
    /// Use this `ifj23` instead of building one in the release profile.
    #[arg(long = "binary", value_name = "PATH")]
    path: Option<PathBuf>,
}

impl Binary {
    /// The binary's absolute path, after building it if need be.
    pub(crate) fn locate(&self) -> Result<PathBuf> {
        if let Some(path) = &self.path {
            ensure!(path.is_file(), "there is no binary at {}", path.display());
            return Ok(path::absolute(path)?);
        }
        let messages = stdout_of(
            Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
                .args(["build", "--release", "--locked", "--package", "ifj23", "--bin", "ifj23"])
                .arg("--message-format=json-render-diagnostics")
                .current_dir(project_root()),
        )?;
        let mut messages = messages.lines().filter_map(|it| serde_json::from_str::<Value>(it).ok());
        messages
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("cargo built no binary")
    }
}

pub(crate) fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Runs a command that must succeed. Its messages go to the terminal.
pub(crate) fn stdout_of(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

pub(crate) fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

pub(crate) fn open(path: &Path) -> Result<fs::File> {
    fs::File::open(path).with_context(|| format!("cannot read {}", path.display()))
}

/// The `.swift` files directly in a folder, sorted.
pub(crate) fn programs_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "swift"));
    paths.sort();
    Ok(paths)
}

/// The numbers in the last line of `ifj23 test`: `N passed, N failed`.
pub(crate) fn parse_tally(output: &str) -> Option<(usize, usize)> {
    let (passed, failed) =
        output.lines().last()?.strip_suffix(" failed")?.split_once(" passed, ")?;
    Some((passed.parse().ok()?, failed.parse().ok()?))
}
