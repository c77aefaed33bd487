//! The flags that several commands share.

use ifj23_semantics::Options;
use ifj23_syntax::Extensions;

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
