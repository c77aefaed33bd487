//! `ifj23 build`, and the filter that runs without a subcommand.

use std::{
    io,
    path::{Path, PathBuf},
};

use ifj23_codegen::Program;
use ifj23_semantics::Options;
use ifj23_workspace::{
    batch::{self, Verdict},
    compiler,
    error::{Error, Result},
    files::{self, IgnoreFiles},
    outputs::{self, OutDir},
    report::Format,
    source,
};

use crate::flags::{CompileArgs, SearchArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A source, or - for standard input; with --out-dir, any number of sources and folders
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the code to this file instead of standard output
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir")]
    output: Option<PathBuf>,
    /// Mirror the sources in this folder as NAME.code
    #[arg(long, value_name = "FOLDER")]
    out_dir: Option<PathBuf>,
    #[command(flatten)]
    compile: CompileArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(crate) fn run(Args { paths, output, out_dir, compile, search }: Args) -> Result<u8> {
    match (out_dir, &paths[..]) {
        (Some(folder), _) => build_tree(&paths, folder, compile.options(), search.ignore_files()),
        (None, [path]) => build_one(path, output.as_deref(), compile.options()),
        (None, _) => Err(needs_out_dir()),
    }
}

pub(crate) fn build_one(path: &Path, output: Option<&Path>, options: Options) -> Result<u8> {
    if !source::is_dash(path) && path.is_dir() {
        return Err(needs_out_dir());
    }
    compiler::compile_one(path, options, |_, program| {
        match output.filter(|it| !source::is_dash(it)) {
            Some(output) if is_source_of_a_case(output) => Err(outputs::is_a_source(output)),
            Some(output) => outputs::write(path, output, program).map(|()| 0),
            None => print(program),
        }
    })
}

/// Looking at a folder's layout takes time, so the usual output, which holds code, is spared that.
fn is_source_of_a_case(output: &Path) -> bool {
    !outputs::holds_code(output) && ifj23_corpus::is_source_of_a_case(output)
}

fn needs_out_dir() -> Error {
    Error::Message("a folder or several sources need `--out-dir FOLDER` for their code".to_owned())
}

fn print(program: &Program) -> Result<u8> {
    let pieces = program.pieces().map(str::as_bytes);
    files::write_pieces(io::stdout().lock(), pieces).map(|()| 0).map_err(Error::stdout)
}

fn build_tree(
    paths: &[PathBuf],
    folder: PathBuf,
    options: Options,
    ignore_files: IgnoreFiles,
) -> Result<u8> {
    if paths.iter().any(|it| source::is_dash(it)) {
        let message = "standard input has no name to use in `--out-dir`; write it with `-o FILE`";
        return Err(Error::Message(message.to_owned()));
    }
    let sources = batch::find_sources(paths, ignore_files)?;
    let mut out_dir = OutDir::new(folder);
    sources.iter().flatten().for_each(|it| out_dir.claim(it));
    batch::run(sources, options, Format::Human, |found, unit| {
        Verdict::of_build(unit, Format::Human, |program| out_dir.write(found, program))
    })
}
