//! Internal to `ifj23`, with no stable API: the lexer, the parser and the lossless syntax tree.
//!
//! A file is [`split`] into items, and each item is lexed and parsed alone, so that an edit costs
//! one item. Parsing never fails and loses nothing: a tree's text is its input.
//!
//! This crate knows nothing of salsa and does no I/O.

pub mod ast;
mod byte_set;
mod error;
mod extensions;
mod file_comment;
mod habit;
mod item;
mod kind;
mod lexer;
mod literal;
mod parser;
pub mod split;
#[cfg(test)]
mod tests;
mod tree;
mod validation;
mod whole_file;

pub use rowan::{Direction, NodeOrToken, TokenAtOffset, WalkEvent};
pub use text_size::{TextRange, TextSize};

pub use crate::{
    error::{ErrorKind, SyntaxError},
    extensions::{Extension, Extensions, UnknownExtension},
    file_comment::FileComment,
    habit::{Habit, foreign_type},
    item::{ItemKind, ItemSource},
    kind::SyntaxKind,
    lexer::{Token, Tokens, is_name, lex},
    parser::{MAX_DEPTH, MAX_NESTING, parse},
    tree::{Census, Ifj23, Parse, SyntaxElement, SyntaxNode, SyntaxToken},
    whole_file::{assemble, comment_kind, parse_file},
};

/// Runs `f` with room for one more level of recursion, on a new stack segment if need be.
///
/// Trees are up to [`MAX_DEPTH`] deep, so every recursive walk calls this once per level.
#[inline]
pub fn ensure_stack<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}
