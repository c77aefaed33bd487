//! `ifj23 exec`: runs IFJcode23, with the flags and statuses of `ic23int`.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use ifj23_vm::{Program, Streams};
use ifj23_workspace::{
    console, encoding,
    error::{Error, Result},
    execution, profile,
    report::headline,
    terminal::{self, shorten},
};

use crate::flags::MemoryArgs;

/// The status for a bad command line.
pub(crate) const USAGE_STATUS: u8 = 50;
const MAX_CODE_LEN: u64 = 1 << 30;

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(crate) struct Args {
    /// The IFJcode23 program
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
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let describe = |line: u32, message: &str, status: u8| {
        let place = shorten(&args.file.to_string_lossy());
        format!("{place}:{line}: {}", headline(None, &format!("{message} (status {status})")))
    };
    let loaded = Program::load(&read(&args.file).map_err(Error::io("read", &args.file))?);
    let program = match loaded {
        Ok(program) => program,
        Err(error) => {
            terminal::eprint(&describe(error.line, &error.message, error.status));
            return Ok(error.status);
        }
    };

    let input = &mut console::input(io::stdin().lock());
    let output = &mut console::output(io::stdout().lock());
    let errors = &mut console::output(io::stderr());
    let debug = (!args.silent).then_some(errors as &mut dyn Write);
    let options =
        ifj23_vm::Options { trace: args.verbose, profile: args.profile, ..args.memory.options() };
    let report = program.run(Streams { input, output, debug }, &options);
    let status = execution::conclude(report.outcome, |failure, help| {
        let help = help.map(|it| format!("help: {it}\n")).unwrap_or_default();
        describe(failure.line, &failure.message, failure.status) + &help
    })?;
    if let Some(counts) = report.profile {
        terminal::eprint(&profile::by_label(&counts));
    }
    Ok(status)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let too_long = || io::Error::other(format!("it is longer than {} GiB", MAX_CODE_LEN >> 30));
    let file = File::open(path)?;
    let expected =
        Some(file.metadata()?.len()).filter(|&it| it <= MAX_CODE_LEN).ok_or_else(too_long)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1)?;
    if file.take(MAX_CODE_LEN + 1).read_to_end(&mut bytes)? as u64 > MAX_CODE_LEN {
        return Err(too_long());
    }
    encoding::decode_marked(bytes)
}
