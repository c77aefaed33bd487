//! `ifj23 dap`, over its standard input and output.

mod client;
mod protocol;
mod stepping;
mod variables;
