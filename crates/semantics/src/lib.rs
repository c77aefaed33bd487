//! Internal to `ifj23`, with no stable API: the incremental database, scopes, types and diagnostics.
//!
//! A [`File`] is a list of [`Item`]s, and each item goes through the same queries:
//!
//! ```text
//! header -> signature -> index -> overloads(name) -+
//! source -> tokens -> parse -> scopes -> Body -----+-> types -> problems
//!                                     -> SourceMap
//! ```
//!
//! Nothing after `scopes` holds a position, and no item reads a whole table: it asks for one name.
//! So an edit stops spreading at the first result that comes out the same.

pub mod body;
mod builtins;
mod constants;
mod db;
pub mod diagnostics;
mod flow;
mod globals;
mod index;
pub mod infer;
mod input;
mod item;
mod layout;
mod problem;
mod signature;
mod sweep;
mod symbol;
#[cfg(test)]
mod tests;
mod ty;

pub use crate::{
    builtins::Builtin,
    constants::{Const, Constants},
    db::{Database, Db, ExecutedQuery},
    globals::Global,
    index::{Callee, Candidate},
    input::{File, Item, MAX_SOURCE_LEN, Options, Placement},
    layout::MAX_SCALARS,
    signature::{Param, ParamKind, Signature},
    sweep::Sweep,
    ty::{ArrayTy, Scalar, Ty},
};

/// The name of a variable, function, structure, field or label.
pub type Name = smol_str::SmolStr;
