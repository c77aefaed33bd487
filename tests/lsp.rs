//! `ifj23 lsp`, over its standard input and output.

mod client;
mod features;
mod protocol;
mod sync;
