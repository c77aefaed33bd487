//! `ifj23 generate`: writes random valid programs as cases for `ifj23 test`.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use ifj23_corpus::Role;
use ifj23_generator::Options;
use ifj23_workspace::{
    error::{Error, Result},
    files, outputs, parallel,
    progress::Progress,
    terminal::{self, count, printable},
};

use crate::flags::LanguageArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to write the cases to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How many cases to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    count: u32,
    /// The same seed and options give the same cases
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Roughly how many statements a program has
    #[arg(long, value_name = "N", default_value_t = Options::DEFAULT_SIZE)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    size: u32,
    /// End about one program in four with a run-time failure
    #[arg(long)]
    failures: bool,
    #[command(flatten)]
    language: LanguageArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let Args { folder, count: cases, seed, size, failures, language } = args;
    let options = Options { extensions: language.extensions, size, failures };
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
    let work = |(): &mut (), index: u32| {
        // Neighbouring seeds share no case, and a larger count only adds cases.
        let program = ifj23_generator::generate(seed.rotate_left(32) ^ u64::from(index), &options);
        write_case(&folder.join(format!("gen-{seed}-{index:06}.swift")), &program)
    };
    let mut progress = Progress::new(cases as usize);
    parallel::map_ordered((0..cases).collect(), None, work, |written| {
        progress.advance();
        written
    })?;
    drop(progress);
    let folder = folder.to_string_lossy();
    terminal::eprint(&format!(
        "wrote {} to {}\n",
        count(cases as usize, "case"),
        printable(&folder)
    ));
    Ok(0)
}

/// The source comes last, so that a kill leaves no new case without its expectations.
fn write_case(source: &Path, program: &ifj23_generator::Program) -> Result<()> {
    let status = format!("{}\n", program.status);
    for (role, is_needed, bytes) in [
        (Role::Input, !program.input.is_empty(), program.input.as_bytes()),
        (Role::Output, true, &program.output),
        (Role::Status, program.status != 0, status.as_bytes()),
    ] {
        let path = source.with_extension(role.extension());
        if is_needed {
            outputs::spare_sources(&path, [])?;
            files::write_if_changed(&path, [bytes])?;
        } else {
            remove_stale(&path)?;
        }
    }
    files::write_if_changed(source, [program.source.as_bytes()]).map(drop)
}

/// A run with other options may have left it.
fn remove_stale(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            Err(Error::io("remove", path)(cause))
        }
        _ => Ok(()),
    }
}
