//! `cargo xtask playground`: builds the compiler for WebAssembly, and the page around it.

mod module;
mod serve;

use std::{
    fs,
    path::{self, Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

use crate::binary::{Binary, programs_in, project_root, read, write};

pub(crate) const MODULE: &str = "ifj23.wasm";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Serve the site on 127.0.0.1 until Ctrl-C.
    #[arg(long)]
    serve: bool,
    /// The port for --serve; 0 picks a free one.
    #[arg(long, default_value_t = 8023, requires = "serve")]
    port: u16,
    /// Lint and type-check the page, and test the site in Chromium.
    #[arg(long)]
    test: bool,
    #[command(flatten)]
    module: Module,
    #[command(flatten)]
    binary: Binary,
}

#[derive(clap::Args)]
pub(crate) struct Module {
    /// Use this WebAssembly module for the playground instead of building one.
    #[arg(id = "module", long, value_name = "PATH")]
    path: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let site = build(&args.module)?;
    println!("wrote {}", site.display());
    if args.test {
        succeed(&mut npm_run("lint"))?;
        succeed(in_chromium("test", &site)?.env("IFJ23_BINARY", args.binary.locate()?))?;
    }
    if args.serve { serve::serve(&site, args.port) } else { Ok(()) }
}

/// Returns the folder of the site. It replaces the last one only when it is complete.
pub(crate) fn build(module: &Module) -> Result<PathBuf> {
    ensure!(
        which::which("npm").is_ok(),
        "`npm` is missing; install Node.js 20 or later, on Debian with `sudo apt-get install npm`"
    );
    let module = match &module.path {
        Some(path) => path::absolute(path)?,
        None => module::build()?,
    };
    let site = project_root().join("target/playground");
    let partial = site.with_extension("partial");
    remove_folder(&partial)?;
    fs::create_dir_all(&partial).with_context(|| format!("cannot create {}", partial.display()))?;

    copy(&module, &partial.join(MODULE))?;
    for entry in fs::read_dir(page().join("public"))? {
        let entry = entry?;
        copy(&entry.path(), &partial.join(entry.file_name()))?;
    }
    write(&partial.join("examples.json"), examples()?.to_string())?;
    succeed(npm().args(["ci", "--silent", "--ignore-scripts", "--no-audit", "--prefer-offline"]))?;
    succeed(npm_run("bundle").arg(format!("--outdir={}", partial.display())))?;

    remove_folder(&site)?;
    fs::rename(&partial, &site).with_context(|| format!("cannot write {}", site.display()))?;
    Ok(site)
}

/// One of the page's scripts that open `site` in a browser.
pub(crate) fn in_chromium(script: &str, site: &Path) -> Result<Command> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let named = std::env::var_os("CHROMIUM").map(PathBuf::from);
    let Some(chromium) = named.or_else(|| names.into_iter().find_map(|it| which::which(it).ok()))
    else {
        bail!(
            "Chromium is missing; install it with `sudo apt-get install chromium`, or set CHROMIUM to its path"
        );
    };
    let mut command = npm_run(script);
    command.env("CHROMIUM", chromium).env("IFJ23_SITE", site);
    Ok(command)
}

/// Each program of `examples/`, with its input.
fn examples() -> Result<Value> {
    let example = |path: PathBuf| {
        let input = path.with_extension("in");
        Ok(json!({
            "name": path.file_stem().map(|it| it.to_string_lossy()),
            "text": read(&path)?,
            "input": if input.exists() { read(&input)? } else { String::new() },
        }))
    };
    programs_in(&project_root().join("examples"))?.into_iter().map(example).collect()
}

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

fn page() -> PathBuf {
    project_root().join("crates/playground/page")
}

fn npm() -> Command {
    let mut command = Command::new(NPM);
    command.current_dir(page());
    command
}

fn npm_run(script: &str) -> Command {
    let mut command = npm();
    command.args(["run", "--silent", script, "--"]);
    command
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed with {status}");
    Ok(())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()))
}

fn remove_folder(path: &Path) -> Result<()> {
    if !path.exists() {
        return Ok(());
    }
    fs::remove_dir_all(path).with_context(|| format!("cannot remove {}", path.display()))
}
