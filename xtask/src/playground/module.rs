//! Builds the WebAssembly module, with whichever toolchain can.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::binary::{project_root, stdout_of};

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_SOURCES: &str = "/usr/lib/rustlib/src/rust/library";

pub(super) fn build() -> Result<PathBuf> {
    let mut cargo = cargo_for_target()?;
    cargo
        .args(["rustc", "--locked", "--package", "ifj23-playground", "--crate-type", "cdylib"])
        .args(["--profile", "web", "--target", TARGET, "--message-format=json-render-diagnostics"])
        // A folder of its own, so that two toolchains do not replace each other's macros.
        .args(["--target-dir", "target/wasm"])
        .current_dir(project_root());
    let messages = stdout_of(&mut cargo)?;
    let mut messages = messages.lines().filter_map(|it| serde_json::from_str::<Value>(it).ok());
    let module = |message: Value| {
        message["filenames"][0].as_str().filter(|it| it.ends_with(".wasm")).map(PathBuf::from)
    };
    messages.find_map(module).context("cargo built no module")
}

/// The usual cargo if its standard library exists for the target. Otherwise Debian's, which builds
/// that library from its sources.
fn cargo_for_target() -> Result<Command> {
    if library_folder(&["--target", TARGET])?.is_dir() {
        return Ok(Command::new(env::var_os("CARGO").unwrap_or("cargo".into())));
    }
    if ![DEBIAN_CARGO, DEBIAN_RUSTC, DEBIAN_SOURCES].iter().all(|it| Path::new(it).exists()) {
        bail!(
            "Rust's target {TARGET} is missing; install it with `rustup target add {TARGET}`, or on \
             Debian 12 with `sudo apt-get install rustc-web cargo-web rust-web-src`"
        );
    }
    let linker = library_folder(&[])?.with_file_name("bin").join("rust-lld");
    if !linker.exists() {
        bail!(
            "{} is missing; it comes with a toolchain from `rustup default stable`",
            linker.display()
        );
    }
    let mut cargo = Command::new(DEBIAN_CARGO);
    cargo
        .arg("-Zbuild-std=std,panic_abort")
        .env("RUSTC", DEBIAN_RUSTC)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(cargo)
}

fn library_folder(arguments: &[&str]) -> Result<PathBuf> {
    let folder =
        stdout_of(Command::new("rustc").args(["--print", "target-libdir"]).args(arguments))?;
    Ok(folder.trim_end().into())
}
