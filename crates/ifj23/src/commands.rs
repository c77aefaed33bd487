//! One module for each subcommand. Each has `Args`, and a `run` that returns the exit status.

pub(crate) mod check;
pub(crate) mod generate;
pub(crate) mod test;
