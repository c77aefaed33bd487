//! `cargo xtask dist`: packs the binary with its manual page and completions, and tries the archive.

use std::{
    env::consts::{ARCH, EXE_SUFFIX, OS},
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use sha2::{Digest, Sha256};

use crate::binary::{Binary, open, programs_in, project_root, read, stdout_of, write};

/// Each shell, with the file name under which it looks for completions.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "ifj23.bash"),
    ("zsh", "_ifj23"),
    ("fish", "ifj23.fish"),
    ("powershell", "_ifj23.ps1"),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where the archive and its checksum go [default: target/dist].
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    #[command(flatten)]
    binary: Binary,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let name = format!("ifj23-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let archive = pack(&name, &args.binary.locate()?)?;
    try_out(&name, &archive).context("the archive does not work")?;

    let folder = args.out_dir.unwrap_or_else(|| project_root().join("target/dist"));
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let file_name = format!("{name}.tar.gz");
    let checksum = format!("{:x}  {file_name}\n", Sha256::digest(&archive));
    publish(&folder, &file_name, &archive)?;
    publish(&folder, &format!("{file_name}.sha256"), checksum.as_bytes())
}

/// The same inputs give the same bytes: entries carry no time and no owner.
fn pack(name: &str, binary: &Path) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    let mut add = |path: &Path, mode, contents: &[u8]| {
        let mut header = tar::Header::new_gnu();
        header.set_size(contents.len() as u64);
        header.set_mode(mode);
        archive.append_data(&mut header, Path::new(name).join(path), contents)
    };
    add(format!("ifj23{EXE_SUFFIX}").as_ref(), 0o755, &fs::read(binary)?)?;
    let printed = |arguments: &[&str]| stdout_of(Command::new(binary).args(arguments));
    add("man/ifj23.1".as_ref(), 0o644, printed(&["man"])?.as_bytes())?;
    for (shell, file) in COMPLETIONS {
        let script = printed(&["completions", shell])?;
        add(&Path::new("completions").join(file), 0o644, script.as_bytes())?;
    }
    let mut files = Vec::new();
    for path in ["README.md", "CONTRIBUTING.md", "LICENSE", "docs", "examples"] {
        collect_files(&project_root().join(path), &mut files)?;
    }
    files.sort();
    for file in files {
        add(file.strip_prefix(project_root())?, 0o644, &fs::read(&file)?)?;
    }
    Ok(archive.into_inner()?.finish()?)
}

fn collect_files(path: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            collect_files(&entry?.path(), files)?;
        }
    } else if path.is_file() {
        files.push(path.to_owned());
    }
    Ok(())
}

/// Unpacks the archive outside the checkout, and runs each example that has an expected output.
fn try_out(name: &str, archive: &[u8]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    tar::Archive::new(GzDecoder::new(archive)).unpack(folder.path())?;
    let root = folder.path().join(name);
    let mut examples = programs_in(&root.join("examples"))?;
    examples.retain(|example| example.with_extension("out").exists());
    ensure!(!examples.is_empty(), "no example has an expected output");
    for example in &examples {
        let input = example.with_extension("in");
        let stdin = if input.exists() { open(&input)?.into() } else { Stdio::null() };
        let mut command = Command::new(root.join(format!("ifj23{EXE_SUFFIX}")));
        let output = stdout_of(command.arg("run").arg(example).current_dir(&root).stdin(stdin))?;
        let expected = read(&example.with_extension("out"))?;
        ensure!(output == expected, "{} printed {output:?}", example.display());
    }
    println!("the unpacked binary ran {} examples correctly", examples.len());
    Ok(())
}

fn publish(folder: &Path, file_name: &str, contents: &[u8]) -> Result<()> {
    let (partial, path) = (folder.join(format!("{file_name}.partial")), folder.join(file_name));
    write(&partial, contents)?;
    fs::rename(&partial, &path).with_context(|| format!("cannot write {}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}
