//! Internal to `ifj23`, with no stable API: the lexer, the parser and the lossless syntax tree.

mod extensions;

pub use crate::extensions::{Extension, Extensions, UnknownExtension};
