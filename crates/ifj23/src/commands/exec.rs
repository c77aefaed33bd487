//! `ifj23 exec`: runs IFJcode, with the flags and statuses of `ic23int`.

use std::{
    io::{self, BufReader, Write},
    path::PathBuf,
};

use ifj23_vm::{Program, Recorder, Streams};
use ifj23_workspace::{code_file, console, error::Result, execution, profile, terminal};

use crate::flags::{MemoryArgs, YearArgs};

/// The status for a bad command line.
pub(crate) const USAGE_STATUS: u8 = 50;

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(crate) struct Args {
    /// The IFJcode program
    file: PathBuf,
    /// Print each instruction to standard error before it runs
    #[arg(short, long)]
    verbose: bool,
    /// Turn off --verbose, DPRINT and BREAK
    #[arg(short, long)]
    silent: bool,
    /// Count executed instructions by label, on standard error
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    year: YearArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let describe =
        |line, message: &str, status| execution::in_code(&args.file, line, message, status);
    let loaded = Program::load_as(&code_file::read(&args.file)?, args.year.dialect);
    let program = match loaded {
        Ok(program) => program,
        Err(error) => {
            terminal::eprint(&describe(error.line, &error.message, error.status));
            return Ok(error.status);
        }
    };

    let input = &mut BufReader::new(Recorder::new(console::input(io::stdin().lock())));
    let output = &mut console::output(io::stdout().lock());
    let errors = &mut console::output(io::stderr());
    let debug = (!args.silent).then_some(errors as &mut dyn Write);
    let options =
        ifj23_vm::Options { trace: args.verbose, profile: args.profile, ..args.memory.options() };
    let report = program.run(Streams { input, output, debug }, &options);
    let status = execution::conclude(report.outcome, |failure, help| {
        let help = help.map(|it| format!("help: {it}\n")).unwrap_or_default();
        // The message goes first, since explaining a long run takes as long again.
        terminal::eprint(&describe(failure.line, &failure.message, failure.status));
        program.explain(failure, input.get_ref().recorded(), &args.memory.options()) + &help
    })?;
    if let Some(counts) = report.profile {
        terminal::eprint(&profile::by_label(&counts));
    }
    Ok(status)
}
