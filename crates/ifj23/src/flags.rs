//! The flags that several commands share.

use ifj23_corpus::parse_size;
use ifj23_semantics::Options;
use ifj23_syntax::Extensions;
use ifj23_vm::Dialect;
use ifj23_workspace::{files::IgnoreFiles, report};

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

// For commands that run the IFJcode of any compiler.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct YearArgs {
    /// Accept only the IFJcode of this year: 23, 24 or 25 [default: any, by the header]
    #[arg(long = "year", value_name = "YEAR", value_parser = parse_year)]
    pub(crate) dialect: Option<Dialect>,
}

// For commands that search folders.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct SearchArgs {
    /// Include the sources that a .gitignore or .ignore file names
    #[arg(long)]
    no_ignore: bool,
}

impl SearchArgs {
    pub(crate) fn ignore_files(self) -> IgnoreFiles {
        self.ignore_files_or(IgnoreFiles::Obey)
    }

    pub(crate) fn ignore_files_or(self, default: IgnoreFiles) -> IgnoreFiles {
        if self.no_ignore { IgnoreFiles::Disregard } else { default }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    /// With source excerpts and help
    Human,
    /// One line for each diagnostic
    Short,
    /// One JSON object on a line for each diagnostic
    Json,
}

impl From<Format> for report::Format {
    fn from(format: Format) -> report::Format {
        match format {
            Format::Human => report::Format::Human,
            Format::Short => report::Format::Short,
            Format::Json => report::Format::Json,
        }
    }
}

fn parse_year(text: &str) -> Result<Dialect, String> {
    text.parse().ok().and_then(Dialect::of_year).ok_or_else(|| {
        format!("the known years are {}", Dialect::ALL.map(|it| it.year.to_string()).join(", "))
    })
}
