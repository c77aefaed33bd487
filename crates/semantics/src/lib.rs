//! Internal to `ifj23`, with no stable API: the incremental database, scopes, types and diagnostics.
//!
//! A [`File`] is a list of [`Item`]s, and each item goes through the same queries:
//!
//! ```text
//! header -> signature -> index ----> outer_names -+
//! source -> tokens -> parse -> scopes -> Body ----+-> types -> problems -> diagnostics
//!                                     -> SourceMap
//! ```
//!
//! Bodies and types hold no positions, and `types` reads no table of the whole file. So an edit
//! stops spreading at the first result that comes out the same.

pub mod body;
mod builtins;
mod constants;
mod db;
pub mod diagnostics;
mod flow;
mod globals;
mod group;
mod index;
pub mod infer;
mod input;
mod item;
mod layout;
#[doc(hidden)]
pub mod log;
mod outer_names;
mod problem;
mod reach;
mod recursion;
mod signature;
#[cfg(test)]
mod tests;
mod ty;

pub use crate::{
    builtins::Builtin,
    constants::{Const, Constants},
    db::{Database, Db, ExecutedQuery},
    globals::Global,
    group::Group,
    index::{Callee, Candidate},
    input::{File, Item, MAX_SOURCE_LEN, Options, Placement},
    layout::MAX_SCALARS,
    reach::Reach,
    signature::{Inlining, Param, ParamKind, Signature, Slot},
    ty::{ArrayTy, Scalar, Ty},
};

/// The name of a variable, function, structure, field or label.
pub type Name = smol_str::SmolStr;
