//! Internal to `ifj23`, with no stable API: the IFJcode23 instruction set, its parser and its printer.
//!
//! [`Opcode`] is the one table of instructions, and [`Dialect`] says how the years differ. [`parse`]
//! turns text into [`Instruction`]s that borrow from it, and [`Line`] prints an instruction piece by
//! piece, with no value built first.

mod dialect;
mod float;
mod instruction;
mod opcode;
mod parse;
mod print;
#[cfg(test)]
mod tests;

pub use crate::{
    dialect::Dialect,
    float::{HexFloat, parse_hex_float},
    instruction::{Frame, Instruction, Operand, Type},
    opcode::{Opcode, Shape},
    parse::{ParseError, Parser, parse},
    print::{Line, Name, is_name, push_escaped},
};

/// The first line of every program that the compiler emits, without its line end.
pub const HEADER: &str = Dialect::ALL[0].header;
