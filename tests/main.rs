//! End-to-end tests: each starts the real binary in a temporary folder.

#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod build;
mod check;
mod command_line;
mod corpus;
mod dap;
mod docs;
mod faults;
mod files;
mod fixes;
mod fmt;
mod ifjcode;
mod inspect;
mod lsp;
mod run;
mod support;
mod watch;
#[cfg(unix)]
mod writing;
