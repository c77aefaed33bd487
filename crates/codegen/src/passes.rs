//! The optimiser: small passes over one function's IR, each linear in its length.
//!
//! Every pass keeps the order of effects, each run-time failure, and the exact results of wrapping
//! and floating-point arithmetic.

mod bounds;
mod dead_code;
mod extents;
mod facts;
mod fold;
mod forward;
mod fuse;
mod hoist;
pub(crate) mod jumps;
mod layout;
mod loops;
mod propagate;
mod reduce;
mod shortcuts;
mod signs;
mod sink;
mod substrings;
pub(crate) mod tail_calls;
#[cfg(test)]
mod tests;
pub(crate) mod tidy;
mod unroll;

use crate::ir::Function;

/// All that comes after `tail_calls` and inlining.
pub(crate) fn optimize(function: &mut Function) {
    loops::run(function);
    simplify(function);
    if unroll::run(function) {
        simplify(function);
    }
    if fuse::run(function) {
        sink::run(function);
    }
    substrings::run(function);
    forward::run(function);
    if layout::run(function) {
        jumps::run(function);
    }
}

fn simplify(function: &mut Function) {
    propagate::run(function);
    if reduce::run(function) {
        propagate::run(function);
    }
    dead_code::run(function);
    hoist::run(function);
    if shortcuts::run(function) {
        jumps::run(function);
        dead_code::run(function);
    }
    jumps::run(function);
}
