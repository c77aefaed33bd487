//! An incremental compiler and a virtual machine for IFJ23, a teaching subset of Swift.
//!
//! A [`Document`] holds one program. Edit it, and it checks and compiles only what changed:
//!
//! ```
//! use ifj23::{Document, Stage};
//!
//! let mut document = Document::open("func answer() -> Int { return 41 }\nwrite(answer())\n");
//! document.compile()?;
//!
//! document.set_text(document.text().replace("41", "42"));
//! let mut output = Vec::new();
//! document.run(std::io::empty(), &mut output)?;
//! assert_eq!(output, b"42");
//!
//! let work = document.take_recomputed();
//! assert!(work.iter().any(|step| step.stage == Stage::Code));
//! assert!(work.iter().all(|step| step.function.as_deref() == Some("answer")));
//! # Ok::<(), ifj23::Error>(())
//! ```

#![warn(missing_docs)]

mod batch;
mod cli;
mod commands;
mod compiler;
mod corpus;
mod document;
mod encoding;
mod error;
mod execution;
mod files;
mod flags;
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
mod watch;

#[doc(hidden)]
pub use crate::cli::main;
pub use crate::document::{
    Diagnostic, Document, Error, Options, Recomputed, Severity, Span, Stage,
};
