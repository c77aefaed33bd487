//! The command line: the list of subcommands, the options they share, and the exit status.

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use ifj23_semantics::Options;
use ifj23_syntax::Extensions;

use crate::{
    commands,
    error::{Error, Result},
    guard, terminal,
};

/// An incremental compiler and virtual machine for IFJ23
#[derive(Parser)]
#[command(name = "ifj23", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and warnings, and write no code
    Check(commands::check::Args),
    /// Compile and run cases, and compare their output and status with the expected ones
    Test(commands::test::Args),
    /// Write random valid programs with their expected output
    Generate(commands::generate::Args),
}

impl Command {
    fn run(self) -> Result<u8> {
        match self {
            Command::Check(args) => commands::check::run(args),
            Command::Test(args) => commands::test::run(args),
            Command::Generate(args) => commands::generate::run(args),
        }
    }
}

// For commands that read IFJ23 and generate no code.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct LanguageArgs {
    /// The extensions to allow, separated by commas: none, default, all, or their names
    #[arg(long, value_name = "LIST", default_value = "default")]
    pub(crate) extensions: Extensions,
}

impl LanguageArgs {
    pub(crate) fn options(self) -> Options {
        Options { extensions: self.extensions, ..Options::default() }
    }
}

// For commands that generate code.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct CompileArgs {
    #[command(flatten)]
    language: LanguageArgs,
    /// The level of optimisation: -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=1))]
    level: u8,
}

impl CompileArgs {
    pub(crate) fn options(self) -> Options {
        Options { optimize: self.level > 0, ..self.language.options() }
    }
}

/// Runs the `ifj23` command with this process's arguments.
pub fn main() -> ExitCode {
    guard::install_hook();
    let result = guard::catch(|| match Cli::try_parse() {
        Ok(cli) => cli.command.run(),
        Err(error) => usage(&error),
    });
    ExitCode::from(match result.unwrap_or_else(|stop| Err(stop.into())) {
        Ok(status) => status,
        Err(Error::ClosedPipe) => 0,
        Err(error) => {
            terminal::error(&error);
            Error::STATUS
        }
    })
}

/// Prints what clap has to say. Its own status for a mistake, 2, means a syntax error here.
fn usage(error: &clap::Error) -> Result<u8> {
    let text = error.render().ansi().to_string();
    if error.use_stderr() {
        terminal::eprint(&text);
        return Ok(Error::STATUS);
    }
    terminal::print(&text).map(|()| 0)
}
