//! `ifj23 lsp`: the language server, on standard input and output.

use std::io;

use ifj23_workspace::error::{Error, Result};

use crate::flags::LanguageArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Has no effect; some editors always pass it
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    language: LanguageArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    ifj23_lsp::serve(io::stdin(), io::stdout().lock(), args.language.options())
        .map_err(Error::stdout)
}
