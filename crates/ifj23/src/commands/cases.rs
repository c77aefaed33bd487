//! The flags of the commands that run cases: `test`, `watch` and `reduce`.

use std::path::Path;

use ifj23_corpus::{
    Case, CaseOptions, Commands, OutsideCommand, Search, parse_seconds, parse_size,
};
use ifj23_syntax::Extensions;
use ifj23_workspace::files::IgnoreFiles;

use crate::flags::YearArgs;

// An `ifj23.toml` can set some of these too, so they have no default here.
#[derive(clap::Args, Clone)]
pub(crate) struct CaseArgs {
    /// Use this compiler instead: it reads a source on standard input and prints code
    #[arg(long, value_name = "CMD")]
    compiler: Option<OutsideCommand>,
    /// Run the code with this interpreter instead: it gets the code's file as its last argument
    #[arg(long, value_name = "CMD", conflicts_with = "dialect")]
    interpreter: Option<OutsideCommand>,
    #[command(flatten)]
    year: YearArgs,
    /// Accept output that differs only in line ends or trailing blanks
    #[arg(long)]
    ignore_trailing_whitespace: bool,
    /// The time that one case may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<f64>,
    /// The memory that one case may use, such as 64M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<usize>,
    /// The output that one case may write, such as 64M [default: 16M]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    output_limit: Option<usize>,
    /// The extensions to allow, separated by commas: none, default, all, or their names
    #[arg(long, value_name = "LIST")]
    extensions: Option<Extensions>,
    /// The level of optimisation: -O0 turns the optimiser off [default: 1]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=1))]
    level: Option<u8>,
}

impl CaseArgs {
    pub(crate) fn commands(&self) -> Commands {
        Commands {
            compiler: self.compiler.clone(),
            interpreter: self.interpreter.clone(),
            dialect: self.year.dialect,
        }
    }

    pub(crate) fn options(&self) -> CaseOptions {
        CaseOptions {
            extensions: self.extensions,
            optimize: self.level.map(|it| it > 0),
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            output_limit: self.output_limit,
            ignore_trailing_whitespace: self.ignore_trailing_whitespace.then_some(true),
        }
    }

    pub(crate) fn search(&self, ignore_files: IgnoreFiles) -> Search {
        let has_outside_compiler = self.compiler.is_some();
        Search {
            ignore_files,
            options: self.options(),
            has_outside_compiler,
            is_differential: false,
        }
    }

    /// The `reduce` command for `case` with these flags, quoted for a POSIX shell.
    pub(crate) fn reduce_command(&self, case: &Case) -> String {
        let flags = [
            ("compiler", self.compiler.as_ref().map(ToString::to_string)),
            ("interpreter", self.interpreter.as_ref().map(ToString::to_string)),
            ("year", self.year.dialect.map(|it| it.year.to_string())),
            ("time-limit", self.time_limit.map(|it| it.to_string())),
            ("memory-limit", self.memory_limit.map(|it| it.to_string())),
            ("output-limit", self.output_limit.map(|it| it.to_string())),
            ("extensions", self.extensions.map(|it| it.to_string())),
        ];
        let is_like_a_flag = case.source().as_os_str().as_encoded_bytes().starts_with(b"-");
        let source = Path::new(if is_like_a_flag { "." } else { "" }).join(case.source());
        let mut line = format!("ifj23 reduce {}", quote(source.as_os_str().as_encoded_bytes()));
        for (flag, value) in flags {
            line.extend(value.map(|it| format!(" --{flag} {}", quote(it.as_bytes()))));
        }
        line.extend(self.level.map(|it| format!(" -O{it}")));
        line.extend(self.ignore_trailing_whitespace.then_some(" --ignore-trailing-whitespace"));
        line
    }
}

fn quote(word: &[u8]) -> String {
    let safe =
        str::from_utf8(word).ok().filter(|it| ifj23_workspace::terminal::printable(it) == **it);
    match safe.and_then(|it| shlex::try_quote(it).ok()) {
        Some(quoted) => quoted.into_owned(),
        // Plain quotes would send control characters to the terminal.
        None => format!("$'{}'", word.escape_ascii()),
    }
}
