//! The fast path: a translation of the whole program into specialised, fused operations.
//!
//! An operation either does all that its instructions do, or *declines*: it changes nothing that
//! the program can see, and the plain path takes over at the operation's origin. Operations decline
//! whatever would fail, and whatever is too slow to go without a look at the clock.

mod chains;
mod compute;
mod control;
mod cpu;
mod dispatch;
mod elements;
mod idioms;
mod liveness;
mod loops;
mod op;
mod series;
mod stack_code;
mod storage;
mod switch;
mod translate;

use ifj23_ifjcode::Dialect;

use self::{elements::Elements, loops::Names, op::Op, series::Series, switch::Table};
use crate::operations::Operation;

pub(crate) struct Translation {
    /// Ends with an operation that always declines, and every jump lands inside.
    ops: Vec<Op>,
    /// For each position in the program and for its end, the operation that starts there.
    entries: Vec<Option<u32>>,
    /// What each `ComputeOnStack` computes, by its number.
    stack_operations: Vec<Operation>,
    /// The table of each `Switch`, by its number.
    tables: Vec<Table>,
    /// The table of each `LoadElement` and `StoreElement`.
    elements: Vec<Elements>,
    /// The operands of each operation on a series, by its number.
    series: Vec<Series>,
    /// The operands of each loop that builds a string, by its number.
    loops: Vec<Names>,
    dialect: Dialect,
}
