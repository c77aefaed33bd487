//! One module for each subcommand. Each has `Args`, and a `run` that returns the exit status.

pub(crate) mod build;
mod cases;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod dap;
pub(crate) mod exec;
pub(crate) mod explain;
pub(crate) mod fmt;
pub(crate) mod generate;
pub(crate) mod inspect;
mod interrupt;
pub(crate) mod lsp;
pub(crate) mod man;
pub(crate) mod reduce;
pub(crate) mod run;
pub(crate) mod test;
pub(crate) mod watch;
