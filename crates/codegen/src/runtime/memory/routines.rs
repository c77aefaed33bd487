//! The subroutines that access a row. Each finds its place by binary search.
//!
//! One that moves a range searches only among the row's cuts. From there it is straight code, which
//! asks at each later cut whether it is done.

use ifj23_ifjcode::{Frame, Line, Name, Opcode};

use super::{Access, Placed, Row};
use crate::runtime::{HELPER_REGISTERS, SCRATCH};

const PLACE: &str = HELPER_REGISTERS[0];
const LOADED: &str = HELPER_REGISTERS[0];
const STORED: &str = HELPER_REGISTERS[1];
const LIMIT: &str = HELPER_REGISTERS[1];
const FILLING: &str = HELPER_REGISTERS[2];

/// Halving a range takes two instructions and ruling out one place takes one.
const MAX_LINEAR_SEARCH: usize = 6;

/// The label of a subroutine. Without a row, it takes addresses.
#[derive(Clone, Copy)]
pub(crate) struct Routine<'a> {
    pub(crate) access: Access,
    pub(crate) row: Option<&'a Row>,
}

impl Name for Routine<'_> {
    fn push_to(&self, out: &mut String) {
        out.push_str(match self.access {
            Access::Load => "%load",
            Access::Store => "%store",
            Access::Push => "%push",
            Access::Pop => "%pop",
            Access::Fill => "%fill",
        });
        if let Some(row) = self.row {
            let separator = if row.frame == Frame::Global { "$" } else { "$LF$" };
            (separator, row.name.as_str()).push_to(out);
        }
    }
}

impl<'a> Routine<'a> {
    /// Where a row's subroutine starts if its places are addresses already.
    fn by_address(self) -> impl Name {
        (self, "%at")
    }

    /// Goes on with the next line if the place is below `middle`, and else at the returned label.
    fn halve(self, middle: u32, out: &mut String) -> impl Name + use<'a> {
        let upper_half = (self, "%from", middle);
        let line = Line::new(out, Opcode::Lt).variable(Frame::Global, SCRATCH);
        line.variable(Frame::Global, PLACE).int(middle.into()).end();
        let line = Line::new(out, Opcode::JumpIfEq).label(upper_half);
        line.variable(Frame::Global, SCRATCH).bool(false).end();
        upper_half
    }
}

/// The subroutine that takes an address, and goes on in that of its row.
pub(super) fn write_row_search(access: Access, rows: &[Placed], out: &mut String) {
    fn search(access: Access, rows: &[Placed], out: &mut String) {
        match rows {
            // No function that takes an address is given one.
            [] => Line::new(out, Opcode::Return).end(),
            [only] => {
                let routine = Routine { access, row: Some(&only.row) };
                Line::new(out, Opcode::Jump).label(routine.by_address()).end();
            }
            _ => {
                let (lower, upper) = rows.split_at(rows.len() / 2);
                // A pop starts at its end, which may be the next row's address.
                let middle = upper[0].base + u32::from(access == Access::Pop);
                let routine = Routine { access, row: None };
                let upper_half = routine.halve(middle, out);
                search(access, lower, out);
                Line::new(out, Opcode::Label).label(upper_half).end();
                search(access, upper, out);
            }
        }
    }
    out.push('\n');
    Line::new(out, Opcode::Label).label(Routine { access, row: None }).end();
    search(access, rows, out);
}

pub(super) fn write(access: Access, placed: &Placed, takes_addresses: bool, out: &mut String) {
    let Placed { ref row, base } = *placed;
    let routine = Routine { access, row: Some(row) };
    out.push('\n');
    if row.accesses.contains(access) {
        Line::new(out, Opcode::Label).label(routine).end();
        for &place in HELPER_REGISTERS[..access.places()].iter().filter(|_| base > 0) {
            let line = Line::new(out, Opcode::Add).variable(Frame::Global, place);
            line.variable(Frame::Global, place).int(base.into()).end();
        }
    }
    if takes_addresses {
        Line::new(out, Opcode::Label).label(routine.by_address()).end();
    }
    let mut writer = Writer { routine, row, base, out };
    match access {
        Access::Load | Access::Store => writer.search(&Vec::from_iter(0..row.len)),
        _ => writer.range(),
    }
}

struct Writer<'a> {
    routine: Routine<'a>,
    row: &'a Row,
    base: u32,
    out: &'a mut String,
}

impl Writer<'_> {
    fn search(&mut self, offsets: &[u32]) {
        if offsets.len() <= MAX_LINEAR_SEARCH {
            return self.search_linearly(offsets);
        }
        let (lower, upper) = offsets.split_at(offsets.len() / 2);
        let routine = self.routine;
        let upper_half = routine.halve(self.base + upper[0], self.out);
        self.search(lower);
        Line::new(self.out, Opcode::Label).label(upper_half).end();
        self.search(upper);
    }

    fn search_linearly(&mut self, offsets: &[u32]) {
        let Some((&last, others)) = offsets.split_last() else { return };
        for &offset in others {
            self.jump_if(PLACE, offset, (self.routine, '%', offset));
        }
        if self.routine.access.places() > 1 {
            return Line::new(self.out, Opcode::Jump).label((self.routine, '%', last)).end();
        }
        self.access_and_return(last);
        for &offset in others {
            self.label(offset);
            self.access_and_return(offset);
        }
    }

    fn access_and_return(&mut self, offset: u32) {
        self.access(offset);
        Line::new(self.out, Opcode::Return).end();
    }

    fn range(&mut self) {
        let (mut cuts, is_downward) = (self.row.cuts.clone(), self.routine.access == Access::Pop);
        let entries = if is_downward { &cuts[1..] } else { &cuts[..cuts.len() - 1] };
        let has_parts = entries.len() > 1;
        if has_parts {
            self.search(entries);
        }
        if is_downward {
            cuts.reverse();
        }
        let done = (self.routine, "%done");
        for (index, &[from, to]) in cuts.array_windows().enumerate() {
            if index > 0 {
                self.jump_if(LIMIT, from, done);
            }
            if has_parts {
                self.label(from);
            }
            // One of these is empty.
            (from..to).chain((to..from).rev()).for_each(|offset| self.access(offset));
        }
        if has_parts {
            Line::new(self.out, Opcode::Label).label(done).end();
        }
        Line::new(self.out, Opcode::Return).end();
    }

    fn access(&mut self, offset: u32) {
        let (row, out) = (self.row, &mut *self.out);
        let assign = |out, value| {
            row.cell(Line::new(out, Opcode::Move), offset).variable(Frame::Global, value)
        };
        let line = match self.routine.access {
            Access::Load => {
                row.cell(Line::new(out, Opcode::Move).variable(Frame::Global, LOADED), offset)
            }
            Access::Store => assign(out, STORED),
            Access::Fill => assign(out, FILLING),
            Access::Push => row.cell(Line::new(out, Opcode::PushS), offset),
            Access::Pop => row.cell(Line::new(out, Opcode::PopS), offset),
        };
        line.end();
    }

    fn label(&mut self, offset: u32) {
        Line::new(self.out, Opcode::Label).label((self.routine, '%', offset)).end();
    }

    fn jump_if(&mut self, register: &str, offset: u32, label: impl Name) {
        let line = Line::new(self.out, Opcode::JumpIfEq).label(label);
        line.variable(Frame::Global, register).int((self.base + offset).into()).end();
    }
}
