//! `ifj23 dap`: the debug adapter, on standard input and output.

use std::io;

use ifj23_workspace::error::Result;

use crate::flags::LanguageArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    language: LanguageArgs,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    ifj23_dap::serve(io::stdin(), io::stdout(), args.language.extensions).map(|()| 0)
}
