//! Room for the aggregates that a function defines and passes on.
//!
//! A callee cannot see its caller's frame, so these live in a *bank*: a global row that all
//! functions with about as much to store take in turn. If an outer call still holds the bank, its
//! values wait in the taker's frame until the bank is given back.
//!
//! The taker can reach outer values only through its parameters. So with one more bank than it has
//! such parameters, there is always one that it can take.

use ifj23_ifjcode::{Frame, Line, Name, Opcode};
use smol_str::{SmolStr, format_smolstr};

use super::{Accesses, Placed, Row};
use crate::runtime::HELPER_REGISTERS;

/// With the first bank's name, the label of the subroutine that takes the bank at an address.
pub(crate) const TAKE: &str = "%take$";
/// Likewise for giving it back. It does nothing for nil.
pub(crate) const GIVE_BACK: &str = "%give$";

const BANK: &str = HELPER_REGISTERS[0];
/// In the taker's frame: the bank's address if its values are in [`SAVED`], or else nil.
pub(crate) const EVICTED: &str = "%evicted";
const SAVED: &str = "%saved";

impl Row {
    /// Where the values of this bank wait, in the frame of its taker.
    pub(crate) fn saved(&self) -> Row {
        Row { frame: Frame::Local, name: SmolStr::new(SAVED), ..self.clone() }
    }
}

/// Every bank of `first`. They are a power of two apart, which is all that a function knows of them.
pub(super) fn place(first: &Row, base: u32) -> impl Iterator<Item = Placed> {
    (0..first.banks).map(move |index| {
        let mut row = first.clone();
        if index > 0 {
            row.name = format_smolstr!("{}x{index}", first.name);
            row.accesses = Accesses::default();
        }
        Placed { row, base: base + index * first.len.next_power_of_two() }
    })
}

pub(super) fn write(banks: &[Placed], prologue: &mut String, out: &mut String) {
    for Placed { row, .. } in banks {
        Line::new(prologue, Opcode::DefVar).variable(Frame::Global, is_held(row)).end();
        set_held(row, false, prologue);
        // A bank may be saved before its holder has filled it.
        (0..row.len).for_each(|it| row.cell(Line::new(prologue, Opcode::Move), it).nil().end());
    }
    let saved = banks[0].row.saved();
    write_take(banks, &saved, out);
    write_give_back(banks, &saved, out);
}

fn write_take(banks: &[Placed], saved: &Row, out: &mut String) {
    let take = (TAKE, banks[0].row.name.as_str());
    out.push('\n');
    Line::new(out, Opcode::Label).label(take).end();
    Line::new(out, Opcode::DefVar).variable(Frame::Local, EVICTED).end();
    Line::new(out, Opcode::Move).variable(Frame::Local, EVICTED).nil().end();
    for_each_bank(take, banks, out, |Placed { row, base }, out| {
        let evict = (take, "%evict", *base);
        let line = Line::new(out, Opcode::JumpIfEq).label(evict);
        line.variable(Frame::Global, is_held(row)).bool(true).end();
        set_held(row, true, out);
        Line::new(out, Opcode::Return).end();
        Line::new(out, Opcode::Label).label(evict).end();
        saved.each(out, Opcode::DefVar, 0..saved.len);
        copy(saved, row, out);
        Line::new(out, Opcode::Move).variable(Frame::Local, EVICTED).int((*base).into()).end();
    });
}

fn write_give_back(banks: &[Placed], saved: &Row, out: &mut String) {
    let give_back = (GIVE_BACK, banks[0].row.name.as_str());
    out.push('\n');
    Line::new(out, Opcode::Label).label(give_back).end();
    for_each_bank(give_back, banks, out, |Placed { row, base }, out| {
        let restore = (give_back, "%restore", *base);
        Line::new(out, Opcode::JumpIfNeq)
            .label(restore)
            .variable(Frame::Local, EVICTED)
            .nil()
            .end();
        set_held(row, false, out);
        Line::new(out, Opcode::Return).end();
        Line::new(out, Opcode::Label).label(restore).end();
        copy(row, saved, out);
    });
}

/// Runs the case of the bank whose address is the argument, if any, and returns.
fn for_each_bank(
    routine: (&str, &str),
    banks: &[Placed],
    out: &mut String,
    case: impl Fn(&Placed, &mut String),
) {
    for bank in banks {
        let line = Line::new(out, Opcode::JumpIfEq).label((routine, '%', bank.base));
        line.variable(Frame::Global, BANK).int(bank.base.into()).end();
    }
    Line::new(out, Opcode::Return).end();
    for bank in banks {
        Line::new(out, Opcode::Label).label((routine, '%', bank.base)).end();
        case(bank, out);
        Line::new(out, Opcode::Return).end();
    }
}

fn is_held(bank: &Row) -> impl Name {
    (bank.name.as_str(), "%held")
}

fn set_held(bank: &Row, value: bool, out: &mut String) {
    Line::new(out, Opcode::Move).variable(Frame::Global, is_held(bank)).bool(value).end();
}

fn copy(to: &Row, from: &Row, out: &mut String) {
    (0..to.len).for_each(|it| from.cell(to.cell(Line::new(out, Opcode::Move), it), it).end());
}
