//! Typed views of the syntax tree.
//!
//! Any part of a node may be absent in half-typed code, so accessors return options.

mod nodes;
mod operators;
mod values;

pub use rowan::ast::{AstChildren, AstNode};

pub use self::{
    nodes::*,
    operators::{AssignOp, BinaryOp, Precedence, UnaryOp},
    values::{LiteralValue, StringPart},
};
