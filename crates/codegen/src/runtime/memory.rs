//! Stands in for the memory that IFJcode23 lacks.
//!
//! An aggregate is a row of variables. For each way in which a row is accessed the program gets one
//! subroutine, so the code's size is the number of accesses plus that of elements, not the product.
//! `CALL` leaves frames alone, so a subroutine reaches its caller's locals.

use std::ops::Range;

use ifj23_ifjcode::{Frame, Line, Name, Opcode};
use smol_str::SmolStr;

use super::{HELPER_REGISTERS, SCRATCH};

const OFFSET: &str = HELPER_REGISTERS[0];
const LOADED: &str = HELPER_REGISTERS[0];
const STORED: &str = HELPER_REGISTERS[1];

/// Halving a range takes two instructions and ruling out one offset takes one.
const MAX_LINEAR_SEARCH: usize = 6;

/// A row of variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub(crate) frame: Frame,
    pub(crate) name: SmolStr,
    pub(crate) len: u32,
}

impl Block {
    pub(crate) fn cell<'a>(&self, line: Line<'a>, offset: u32) -> Line<'a> {
        match self.len {
            1 => line.variable(self.frame, self.name.as_str()),
            _ => line.variable(self.frame, (self.name.as_str(), '&', offset)),
        }
    }

    /// Applies `opcode` to the variable at each offset.
    pub(crate) fn each(
        &self,
        out: &mut String,
        opcode: Opcode,
        offsets: impl Iterator<Item = u32>,
    ) {
        offsets.for_each(|offset| self.cell(Line::new(out, opcode), offset).end());
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    Load,
    Store,
    PushAll,
    PopAll,
}

/// A subroutine that accesses a block. As a [`Name`], it is its label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Routine {
    pub(crate) access: Access,
    pub(crate) block: Block,
}

impl Name for Routine {
    fn push_to(&self, out: &mut String) {
        out.push_str(match self.access {
            Access::Load => "%load$",
            Access::Store => "%store$",
            Access::PushAll => "%push$",
            Access::PopAll => "%pop$",
        });
        self.block.name.as_str().push_to(out);
        // Locals of several functions may share a name. Those of one length share the code too.
        if self.block.frame == Frame::Local {
            ('$', self.block.len).push_to(out);
        }
    }
}

impl Routine {
    pub(crate) fn write(&self, out: &mut String) {
        let offsets = 0..self.block.len;
        Line::new(out, Opcode::Label).label(self).end();
        match self.access {
            Access::Load | Access::Store => return self.search(out, offsets),
            Access::PushAll => self.block.each(out, Opcode::PushS, offsets),
            Access::PopAll => self.block.each(out, Opcode::PopS, offsets.rev()),
        }
        Line::new(out, Opcode::Return).end();
    }

    fn search(&self, out: &mut String, offsets: Range<u32>) {
        if offsets.len() <= MAX_LINEAR_SEARCH {
            return self.search_linearly(out, offsets);
        }
        let middle = offsets.start.midpoint(offsets.end);
        let upper_half = (self, "%from", middle);
        let line = Line::new(out, Opcode::Lt).variable(Frame::Global, SCRATCH);
        line.variable(Frame::Global, OFFSET).int(middle.into()).end();
        let line = Line::new(out, Opcode::JumpIfEq).label(upper_half);
        line.variable(Frame::Global, SCRATCH).bool(false).end();
        self.search(out, offsets.start..middle);
        Line::new(out, Opcode::Label).label(upper_half).end();
        self.search(out, middle..offsets.end);
    }

    fn search_linearly(&self, out: &mut String, mut offsets: Range<u32>) {
        let Some(last) = offsets.next_back() else { return };
        for offset in offsets.clone() {
            let line = Line::new(out, Opcode::JumpIfEq).label((self, '%', offset));
            line.variable(Frame::Global, OFFSET).int(offset.into()).end();
        }
        self.access_and_return(out, last);
        for offset in offsets {
            Line::new(out, Opcode::Label).label((self, '%', offset)).end();
            self.access_and_return(out, offset);
        }
    }

    fn access_and_return(&self, out: &mut String, offset: u32) {
        let line = Line::new(out, Opcode::Move);
        match self.access {
            Access::Load => self.block.cell(line.variable(Frame::Global, LOADED), offset).end(),
            _ => self.block.cell(line, offset).variable(Frame::Global, STORED).end(),
        }
        Line::new(out, Opcode::Return).end();
    }
}
