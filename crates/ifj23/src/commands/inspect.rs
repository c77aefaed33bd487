//! `ifj23 inspect`: what one stage of the compiler makes of a file.

use std::path::PathBuf;

use ifj23_ide::inspect;
use ifj23_workspace::{
    batch::Verdict,
    compiler::{Compiler, Unit},
    error::{Error, Result},
    report,
    source::{self, Source},
    terminal,
};

use crate::flags::CompileArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// What to show
    stage: Stage,
    /// The source, or - for standard input
    file: PathBuf,
    /// How to show it
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    /// The tokens and comments
    Tokens,
    /// The syntax tree
    Tree,
    /// A symbol table for each scope
    Scopes,
    /// Each expression as a typed tree, with constant values
    Types,
    /// The intermediate code, optimised unless -O0 is given
    Ir,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Indented lines, with positions
    Text,
    /// A graph for Graphviz; for tree, scopes and types
    Dot,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    if let (Stage::Tokens | Stage::Ir, Format::Dot) = (args.stage, args.format) {
        let message = "`--format dot` draws trees: use it with `tree`, `scopes` or `types`";
        return Err(Error::Message(message.to_owned()));
    }
    let (name, source) = (source::name(&args.file), Source::read(&args.file)?);
    let (shown, verdict) =
        Compiler::default().with(name, source, args.compile.options(), |unit| {
            let verdict = Verdict::new(unit, report::Format::Human);
            (show(unit, &args, verdict.tally.errors > 0), verdict)
        })?;
    terminal::print(&shown)?;
    terminal::eprint(&verdict.text);
    Ok(verdict.tally.status)
}

fn show(unit: Unit<'_>, args: &Args, has_errors: bool) -> String {
    let Unit { db, file, .. } = unit;
    let outline = match args.stage {
        Stage::Tokens => inspect::tokens(db, file),
        Stage::Tree => inspect::tree(db, file),
        Stage::Scopes => inspect::scopes(db, file),
        Stage::Types => inspect::types(db, file),
        Stage::Ir if has_errors => return String::new(),
        Stage::Ir => return ifj23_codegen::ir_text(db, file),
    };
    let report = unit.report();
    let position = |offset| report.lines().position(offset);
    match args.format {
        Format::Text => outline.to_text(position),
        Format::Dot => outline.to_dot(position),
    }
}
