//! `ifj23 generate`: writes random programs as cases for `ifj23 test`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use ifj23_corpus::NewCase;
use ifj23_generator::{InvalidProgram, Options, Program};
use ifj23_syntax::Extensions;
use ifj23_workspace::{
    error::{Error, Result},
    parallel,
    progress::Progress,
    terminal::{self, count, printable},
};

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
    /// Plant one mistake in each program, and expect its status
    #[arg(long, conflicts_with = "failures")]
    invalid: bool,
    /// Keep to what the assignment itself settles, with no extension
    #[arg(long)]
    portable: bool,
    /// The extensions to use, separated by commas: none, default, all, or their names [default: default]
    #[arg(long, value_name = "LIST")]
    extensions: Option<Extensions>,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let Args { folder, count: cases, seed, size, failures, invalid, portable, extensions } = args;
    if portable && extensions.is_some_and(|it| it != Extensions::NONE) {
        let message = "portable programs use no extension: leave out `--extensions`";
        return Err(Error::Message(message.to_owned()));
    }
    let options = Options { extensions: extensions.unwrap_or_default(), size, failures, portable };
    let write_case = if invalid { write_invalid } else { write_valid };
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
    let work = |(): &mut (), index: u32| {
        // Neighbouring seeds share no case, and a larger count only adds cases.
        let own_seed = seed.rotate_left(32) ^ u64::from(index);
        write_case(&folder, &format!("gen-{seed}-{index:06}"), own_seed, &options)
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

fn write_valid(folder: &Path, name: &str, seed: u64, options: &Options) -> Result<()> {
    let Program { source, input, output, status } = ifj23_generator::generate(seed, options);
    let (source, input) = (source.as_bytes(), input.as_bytes());
    NewCase { source, input, output: Some(&output), status }
        .save(&folder.join(format!("{name}.swift")))
}

fn write_invalid(folder: &Path, name: &str, seed: u64, options: &Options) -> Result<()> {
    let InvalidProgram { source, mistake, status } =
        ifj23_generator::generate_invalid(seed, options);
    let path = folder.join(format!("{name}-status{status}-{mistake}.swift"));
    NewCase { source: source.as_bytes(), input: b"", output: None, status }.save(&path)
}
