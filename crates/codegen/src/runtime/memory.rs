//! Stands in for the memory that IFJcode23 lacks.
//!
//! An aggregate is a row of variables. For each way in which a row is accessed the program gets one
//! subroutine, so the code's size is the number of accesses plus that of elements, not the product.
//! `CALL` leaves frames alone, so a subroutine reaches its caller's locals.
//!
//! A row that is passed to a function has an *address*, which the linker chooses. The function
//! hands an address to a subroutine that finds the row, and then goes on as for that row.

mod banks;
mod routines;

use ifj23_ifjcode::{Frame, Line, Name, Opcode};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::{
    banks::{EVICTED, GIVE_BACK, TAKE},
    routines::Routine,
};

/// What a subroutine does, with its arguments. Each place is an offset in a row, or an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    /// `[place]`.
    Load,
    /// `[place, value]`.
    Store,
    /// `[start, end]`: puts these scalars on the data stack.
    Push,
    /// `[end, start]`: takes them off it.
    Pop,
    /// `[start, end, value]`.
    Fill,
}

impl Access {
    const ALL: [Access; 5] = [Access::Load, Access::Store, Access::Push, Access::Pop, Access::Fill];

    /// How many of the arguments are places.
    pub(crate) fn places(self) -> usize {
        if matches!(self, Access::Load | Access::Store) { 1 } else { 2 }
    }

    pub(crate) fn writes(self) -> bool {
        !matches!(self, Access::Load | Access::Push)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Accesses(u8);

impl Accesses {
    pub(crate) fn insert(&mut self, access: Access) {
        self.0 |= 1 << access as u8;
    }

    pub(crate) fn union(self, other: Accesses) -> Accesses {
        Accesses(self.0 | other.0)
    }

    fn contains(self, access: Access) -> bool {
        self.0 & 1 << access as u8 != 0
    }

    fn iter(self) -> impl Iterator<Item = Access> {
        Access::ALL.into_iter().filter(move |&it| self.contains(it))
    }
}

/// A row of variables, and what some code does with it. All rows of one name and frame are one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub(crate) frame: Frame,
    pub(crate) name: SmolStr,
    pub(crate) len: u32,
    /// The offsets at which an aggregate in it starts or ends, in order.
    pub(crate) cuts: Vec<u32>,
    pub(crate) accesses: Accesses,
    pub(crate) has_address: bool,
    /// How many copies functions can take in turn; 0 for a row that is not taken.
    pub(crate) banks: u32,
}

impl Row {
    pub(crate) fn cell<'a>(&self, line: Line<'a>, offset: u32) -> Line<'a> {
        line.variable(self.frame, self.cell_name(offset))
    }

    pub(crate) fn cell_name(&self, offset: u32) -> impl Name {
        (self.name.as_str(), (self.len != 1).then_some(('&', offset)))
    }

    /// The global that holds its address.
    pub(crate) fn address(&self) -> impl Name {
        (self.name.as_str(), "%at")
    }

    /// The subroutine that defines a row of the local frame.
    pub(crate) fn definer(&self) -> impl Name {
        ("%define$", self.name.as_str())
    }

    /// Applies `opcode` to the variable at each offset.
    fn each(&self, out: &mut String, opcode: Opcode, offsets: impl Iterator<Item = u32>) {
        offsets.for_each(|offset| self.cell(Line::new(out, opcode), offset).end());
    }

    fn merge(&mut self, other: &Row) {
        self.len = self.len.max(other.len);
        if self.cuts != other.cuts {
            self.cuts.extend(&other.cuts);
            self.cuts.sort();
            self.cuts.dedup();
        }
        self.accesses = self.accesses.union(other.accesses);
        self.has_address |= other.has_address;
        self.banks = self.banks.max(other.banks);
    }
}

/// What one item needs of the memory.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct MemoryUse {
    pub(crate) rows: Vec<Row>,
    /// What it does through addresses.
    pub(crate) by_address: Accesses,
}

/// The memory of a whole program.
#[derive(Default)]
pub(crate) struct Memory {
    /// In the order of first mention.
    rows: Vec<Row>,
    indices: FxHashMap<(Frame, SmolStr), usize>,
    by_address: Accesses,
}

/// A row with the address of its first variable, or with 0 if it has none.
pub(crate) struct Placed {
    pub(crate) row: Row,
    pub(crate) base: u32,
}

impl Memory {
    pub(crate) fn add(&mut self, used: &MemoryUse) {
        self.by_address = self.by_address.union(used.by_address);
        for row in &used.rows {
            let next = self.rows.len();
            match *self.indices.entry((row.frame, row.name.clone())).or_insert(next) {
                index if index == next => self.rows.push(row.clone()),
                index => self.rows[index].merge(row),
            }
        }
    }

    /// Whether the code passes arguments to a subroutine of the memory.
    pub(crate) fn has_routines(&self) -> bool {
        let is_accessed = |accesses| accesses != Accesses::default();
        is_accessed(self.by_address)
            || self.rows.iter().any(|it| is_accessed(it.accesses) || it.banks > 0)
    }

    /// The rows that have an address, in the order of those.
    pub(crate) fn addressed_rows(&self) -> Vec<Placed> {
        let mut addressed: Vec<Placed> = Vec::new();
        for row in self.rows.iter().filter(|it| it.has_address) {
            let base = addressed.last().map_or(0, |last| last.base + last.row.len);
            if row.banks == 0 {
                addressed.push(Placed { base, row: row.clone() });
            } else {
                addressed.extend(banks::place(row, base));
            }
        }
        addressed
    }

    /// Appends what the program must start with to `prologue`, and returns the subroutines.
    pub(crate) fn write(self, prologue: &mut String) -> String {
        let mut out = String::new();
        let addressed = self.addressed_rows();
        let mut unwritten = &addressed[..];
        for row in self.rows {
            if !row.has_address {
                Placed { row, base: 0 }.write(Accesses::default(), prologue, &mut out);
                continue;
            }
            let rows;
            (rows, unwritten) = unwritten.split_at(row.banks.max(1) as usize);
            rows.iter().for_each(|it| it.write(self.by_address, prologue, &mut out));
            if row.banks > 0 {
                banks::write(rows, prologue, &mut out);
            }
        }
        for access in self.by_address.iter() {
            routines::write_row_search(access, &addressed, &mut out);
        }
        out
    }
}

impl Placed {
    fn write(&self, by_address: Accesses, prologue: &mut String, out: &mut String) {
        let row = &self.row;
        if row.frame == Frame::Global {
            row.each(prologue, Opcode::DefVar, 0..row.len);
        } else {
            out.push('\n');
            Line::new(out, Opcode::Label).label(row.definer()).end();
            row.each(out, Opcode::DefVar, 0..row.len);
            Line::new(out, Opcode::Return).end();
        }
        if row.has_address {
            Line::new(prologue, Opcode::DefVar).variable(Frame::Global, row.address()).end();
            let line = Line::new(prologue, Opcode::Move).variable(Frame::Global, row.address());
            line.int(self.base.into()).end();
        }
        for access in row.accesses.union(by_address).iter() {
            routines::write(access, self, by_address.contains(access), out);
        }
    }
}
