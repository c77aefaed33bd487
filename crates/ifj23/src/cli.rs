//! The command line: the list of subcommands, the options they share, and the exit status.

use std::{
    env,
    ffi::OsString,
    io::{self, IsTerminal},
    path::Path,
    process::ExitCode,
};

use clap::{CommandFactory, Parser, Subcommand};
use ifj23_semantics::Options;
use ifj23_syntax::Extensions;

use crate::{
    commands::{self, build::build_one},
    error::{Error, Result},
    guard, terminal,
};

/// An incremental compiler and virtual machine for IFJ23
///
/// Without a command it is a filter: `ifj23 < program.swift > program.code`.
///
/// The exit status is 0 for success, 1 to 9 for the first mistake in the program, and 99 for
/// anything that is not the program's fault.
#[derive(Parser)]
#[command(name = "ifj23", version, args_conflicts_with_subcommands = true)]
pub(crate) struct Cli {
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
    /// Write random valid programs with their expected output
    Generate(commands::generate::Args),
    /// Format sources in Swift's usual style
    Fmt(commands::fmt::Args),
    /// Show the tokens, tree, scopes, types or intermediate code of a source
    Inspect(commands::inspect::Args),
    /// Serve an editor over standard input and output
    Lsp(commands::lsp::Args),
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
            Command::Completions(args) => commands::completions::run(args),
            Command::Man => commands::man::run(),
            Command::Test(args) => commands::test::run(args),
            Command::Generate(args) => commands::generate::run(args),
            Command::Fmt(args) => commands::fmt::run(args),
            Command::Inspect(args) => commands::inspect::run(args),
            Command::Lsp(args) => commands::lsp::run(args),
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

// For commands that run a program.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct MemoryArgs {
    /// Stop a program that needs more memory than this, such as 64M or 4G
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    memory_limit: usize,
}

impl MemoryArgs {
    pub(crate) fn options(self) -> ifj23_vm::Options<'static> {
        ifj23_vm::Options { memory_limit: self.memory_limit, ..Default::default() }
    }
}

/// Bytes, with `K`, `M` or `G` for the powers of 1024.
pub(crate) fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) =
        text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let size = || number.parse::<usize>().ok()?.checked_mul(1 << shift?);
    size().ok_or("expected a size such as 65536, 512K, 64M or 4G")
}

/// Runs the `ifj23` command with this process's arguments.
pub fn main() -> ExitCode {
    guard::install_hook();
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    // clap's own status for a bad command line is 2, which means a syntax error here.
    let (usage_status, error_status) = match arguments.first() {
        Some(it) if it == "exec" => (commands::exec::USAGE_STATUS, ifj23_vm::INTERNAL_STATUS),
        _ => (Error::STATUS, Error::STATUS),
    };
    let result =
        guard::catch(|| run_plain(&arguments).unwrap_or_else(|| parse_and_run(usage_status)));
    ExitCode::from(match result.unwrap_or_else(|stop| Err(stop.into())) {
        Ok(status) => status,
        Err(Error::ClosedPipe) => 0,
        Err(error) => {
            terminal::error(&error);
            error_status
        }
    })
}

/// The commonest calls, which are spared the parser: setting it up costs as much as a short program.
fn run_plain(arguments: &[OsString]) -> Option<Result<u8>> {
    let is_path = |it: &OsString| it.as_encoded_bytes().first().is_some_and(|&it| it != b'-');
    let (path, output) = match arguments {
        [] => return Some(filter(Options::default())),
        [build, path] if build == "build" => (path, None),
        [build, path, flag, output] if build == "build" && flag == "-o" => (path, Some(output)),
        _ => return None,
    };
    (is_path(path) && output.is_none_or(is_path))
        .then(|| build_one(path.as_ref(), output.map(Path::new), Options::default()))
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
