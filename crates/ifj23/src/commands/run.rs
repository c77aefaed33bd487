//! `ifj23 run`: compile a source and run it.

use std::{io, path::PathBuf};

use ifj23_vm::Streams;
use ifj23_workspace::{compiler, console, error::Result, execution, profile, terminal};

use crate::flags::{CompileArgs, MemoryArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The source, or - for standard input
    file: PathBuf,
    /// Count executed instructions by function and line, on standard error
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    compile: CompileArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    compiler::compile_one(&args.file, args.compile.options(), |unit, program| {
        let input = &mut console::input(io::stdin().lock());
        let output = &mut console::output(io::stdout().lock());
        let options = ifj23_vm::Options { profile: args.profile, ..args.memory.options() };
        let report =
            ifj23_ide::execution::run(program, Streams { input, output, debug: None }, &options)?;
        let status = execution::conclude_in_source(report.outcome, unit, program)?;
        if let Some(counts) = report.profile {
            let map = program.source_map(unit.db);
            terminal::eprint(&profile::by_source(&counts, &map, &unit.report()));
        }
        Ok(status)
    })
}
