//! `ifj23 lsp`, over its standard input and output.

mod capabilities;
mod client;
mod features;
mod ifjcode;
mod lifetime;
mod protocol;
mod sync;
