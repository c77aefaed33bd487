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
//!
//! The default feature `cli` holds the command line. A library user can turn it off.

#![warn(missing_docs)]
// Only the command line does I/O.
#![cfg_attr(feature = "cli", allow(clippy::disallowed_methods, clippy::disallowed_types))]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod commands;
mod document;
#[cfg(feature = "cli")]
mod flags;
#[cfg(feature = "cli")]
mod log;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::cli::main;
pub use crate::document::{
    Diagnostic, Document, Error, Options, Recomputed, Severity, Span, Stage,
};
