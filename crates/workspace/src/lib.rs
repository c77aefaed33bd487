//! Internal to `ifj23`, with no stable API: sources on disk, and what is printed about them.
//!
//! It finds and decodes sources, opens them in a database, renders their diagnostics, and writes
//! results safely. Every command is built from these parts.

// With `expect`, clippy also fails if the lints against I/O ever stop working.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is I/O")]

pub mod batch;
pub mod code_file;
pub mod compiler;
pub mod console;
pub mod encoding;
pub mod error;
pub mod execution;
pub mod files;
pub mod fixing;
pub mod framing;
pub mod guard;
pub mod outputs;
pub mod parallel;
pub mod profile;
pub mod progress;
pub mod report;
pub mod source;
pub mod terminal;
