//! The command line: the list of subcommands, and the exit status.

use std::{
    env,
    io::{self, IsTerminal},
    path::Path,
    process::ExitCode,
};

use clap::{CommandFactory, Parser, Subcommand};
use ifj23_semantics::Options;
use ifj23_workspace::{
    error::{Error, Result},
    guard, report, terminal,
};

use crate::{
    commands::{self, build::build_one},
    flags::CompileArgs,
};

/// An incremental compiler and virtual machine for IFJ23
///
/// Without a command it is a filter: `ifj23 < program.swift > program.code`.
///
/// The exit status is 0 for success, 1 to 9 for the first mistake in the program, and 99 for
/// anything that is not the program's fault.
#[derive(Parser)]
#[command(name = "ifj23", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Compile sources to IFJcode23
    Build(commands::build::Args),
    /// Report errors and warnings, and write no code
    Check(commands::check::Args),
    /// Compile a source and run it
    Run(commands::run::Args),
    /// Run IFJcode23, as ic23int does
    Exec(commands::exec::Args),
    /// Check or build again on each save, and say what was recomputed
    Watch(commands::watch::Args),
    /// Describe an error or a warning, with a wrong and a right example
    Explain(commands::explain::Args),
    /// Compile and run cases, and compare their output and status with the expected ones
    Test(commands::test::Args),
    /// Shrink a case that a compiler fails to the smallest program that fails in the same way
    Reduce(commands::reduce::Args),
    /// Write random programs, valid or with one mistake, with their expected results
    Generate(commands::generate::Args),
    /// Format sources in Swift's usual style
    Fmt(commands::fmt::Args),
    /// Show the tokens, tree, scopes, types or intermediate code of a source
    Inspect(commands::inspect::Args),
    /// Serve an editor over standard input and output
    Lsp(commands::lsp::Args),
    /// Debug a source or IFJcode for an editor, over standard input and output
    Dap(commands::dap::Args),
    /// Print a script that completes ifj23's arguments in a shell
    Completions(commands::completions::Args),
    /// Print the manual page
    Man,
}

impl Command {
    fn run(self) -> Result<u8> {
        match self {
            Command::Build(args) => commands::build::run(args),
            Command::Check(args) => commands::check::run(args),
            Command::Run(args) => commands::run::run(args),
            Command::Exec(args) => commands::exec::run(args),
            Command::Watch(args) => commands::watch::run(args),
            Command::Explain(args) => commands::explain::run(args),
            Command::Completions(args) => commands::completions::run(args, Cli::command()),
            Command::Man => commands::man::run(Cli::command()),
            Command::Test(args) => commands::test::run(args),
            Command::Reduce(args) => commands::reduce::run(args),
            Command::Generate(args) => commands::generate::run(args),
            Command::Fmt(args) => commands::fmt::run(args),
            Command::Inspect(args) => commands::inspect::run(args),
            Command::Lsp(args) => commands::lsp::run(args),
            Command::Dap(args) => commands::dap::run(args),
        }
    }
}

/// Runs the `ifj23` command with this process's arguments.
pub fn main() -> ExitCode {
    guard::install_hook();
    crate::log::start();
    // clap's own status for a bad command line is 2, which means a syntax error here.
    let (usage_status, error_status) = match env::args_os().nth(1) {
        Some(it) if it == "exec" => (commands::exec::USAGE_STATUS, ifj23_vm::INTERNAL_STATUS),
        _ => (Error::STATUS, Error::STATUS),
    };
    let result = guard::catch(|| parse_and_run(usage_status));
    ExitCode::from(match result.unwrap_or_else(|stop| Err(stop.into())) {
        Ok(status) => status,
        Err(Error::ClosedPipe) => 0,
        Err(error) => {
            report::print_error(&error);
            error_status
        }
    })
}

fn parse_and_run(usage_status: u8) -> Result<u8> {
    match Cli::try_parse() {
        Ok(Cli { command: Some(command), .. }) => command.run(),
        Ok(Cli { command: None, compile }) => filter(compile.options()),
        Err(mistake) if mistake.use_stderr() => {
            terminal::eprint(&mistake.render().ansi().to_string());
            Ok(usage_status)
        }
        Err(help) => terminal::print(&help.render().ansi().to_string()).map(|()| 0),
    }
}

fn filter(options: Options) -> Result<u8> {
    if io::stdin().is_terminal() {
        return terminal::print(&Cli::command().render_long_help().ansi().to_string()).map(|()| 0);
    }
    build_one(Path::new("-"), None, options)
}
