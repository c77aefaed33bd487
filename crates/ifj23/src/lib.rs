//! An incremental compiler and a virtual machine for IFJ23, a teaching subset of Swift.

mod batch;
mod cli;
mod commands;
mod compiler;
mod corpus;
mod encoding;
mod error;
mod execution;
mod files;
mod guard;
mod lines;
mod lsp;
mod outputs;
mod parallel;
mod profile;
mod progress;
mod report;
mod source;
mod terminal;

#[doc(hidden)]
pub use crate::cli::main;
