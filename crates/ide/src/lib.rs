//! Internal to `ifj23`, with no stable API: editor features and the formatter.
//!
//! Each feature is a function of a database, a file and an offset, and returns plain data with
//! ranges in that file. Offsets must lie on character boundaries. This crate knows no LSP types.

mod callables;
mod comments;
mod completion;
mod cursor;
mod definition;
mod describe;
pub mod execution;
mod format;
mod generated_code;
mod highlighting;
mod hover;
pub mod ifjcode;
mod inlay_hints;
pub mod inspect;
pub mod lines;
mod navigation;
mod occurrences;
mod rename;
mod signature_help;
mod structure;
mod symbol;
#[cfg(test)]
mod tests;
mod tokens;

pub use crate::{
    completion::{Completion, CompletionKind, Completions, completions},
    describe::Header,
    format::format,
    generated_code::generated_code,
    highlighting::{Highlight, HighlightKind, Traits, highlights},
    hover::{Hover, hover},
    inlay_hints::{TypeHint, type_hints},
    navigation::{Reference, definitions, references},
    occurrences::Access,
    rename::{RenameError, prepare_rename, rename},
    signature_help::{CallSignature, signature_help},
    structure::{Fold, FoldKind, OutlineEntry, OutlineKind, folds, outline, selections},
};
