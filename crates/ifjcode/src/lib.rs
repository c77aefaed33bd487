//! Internal to `ifj23`, with no stable API: the IFJcode instruction set, its parser, printer and checker.
//!
//! [`Opcode`] is the one table of instructions, and [`Dialect`] says how the years differ. [`parse`]
//! turns text into [`Instruction`]s that borrow from it, and [`Line`] prints an instruction piece by
//! piece, with no value built first. A [`Listing`] also holds malformed lines, and finds problems.

mod check;
mod dialect;
mod float;
mod instruction;
mod listing;
mod meaning;
mod opcode;
mod parse;
mod print;
mod suggest;
#[cfg(test)]
mod tests;
mod words;

pub use crate::{
    check::{Problem, ProblemKind},
    dialect::Dialect,
    float::{HexFloat, parse_hex_float},
    instruction::{Frame, Instruction, Operand, Type},
    listing::{Listing, Statement},
    opcode::{Opcode, Shape},
    parse::{ErrorKind, ParseError, Parser, parse, parse_symbol},
    print::{Line, Name, is_name, push_escaped},
    words::has_header,
};

/// The first line of every program that the compiler emits, without its line end.
pub const HEADER: &str = Dialect::ALL[0].header;
