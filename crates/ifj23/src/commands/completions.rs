//! `ifj23 completions`: a script that teaches a shell the command line.

use clap_complete::Shell;
use ifj23_workspace::{error::Result, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub(crate) fn run(args: Args, mut command: clap::Command) -> Result<u8> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "ifj23", &mut script);
    terminal::print(&String::from_utf8_lossy(&script)).map(|()| 0)
}
