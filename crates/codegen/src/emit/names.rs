//! Spells variables and labels.
//!
//! Source names hold only letters, digits and `_`. A global keeps its name, and every other name has
//! a `%` or `$` in it, so none can clash.

use ifj23_ifjcode::{Frame, Line, Name};
use smol_str::format_smolstr;

use crate::{
    ir::{Function, Op, Operand, RegionId, RegionKind, Space, Var},
    runtime::{self, Accesses, HELPER_REGISTERS, MemoryUse, Row},
    storage::{Slot, Storage},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Location {
    Slot(Slot),
    /// A constant or a cell.
    Fixed(Operand),
}

pub(super) const SCRATCH: Location = Location::Slot(Slot::Scratch);

impl Location {
    pub(super) const ZERO: Location = Location::Fixed(Operand::Int(0));
}

pub(crate) struct Names<'a> {
    function: &'a Function,
    storage: &'a Storage,
    /// Where the slots that outlast calls are.
    frame: Frame,
    /// By region, with whether the code mentions it.
    rows: Vec<(Row, bool)>,
    by_address: Accesses,
}

impl<'a> Names<'a> {
    pub(crate) fn new(function: &'a Function, storage: &'a Storage) -> Names<'a> {
        let frame = if function.this.is_some() { Frame::Local } else { Frame::Global };
        // How many rows of each size, rounded up to a power of two, have a name.
        let mut named = [0; u32::BITS as usize];
        let rows = function.regions.iter().enumerate().map(|(index, region)| {
            let (frame, name) = match region.kind {
                RegionKind::Local if frame == Frame::Global => {
                    (frame, format_smolstr!("{}$r{index}", region.name))
                }
                // All functions use the same few names, and so share the subroutines.
                RegionKind::Local => {
                    let class = region.len.next_power_of_two();
                    let named = &mut named[class.ilog2() as usize];
                    *named += 1;
                    // While a function without calls runs, no other needs its rows.
                    let frame = if storage.is_leaf { Frame::Global } else { frame };
                    (frame, format_smolstr!("%r{class}x{named}"))
                }
                _ => (Frame::Global, region.name.clone()),
            };
            let banks = if let RegionKind::Bank { choices } = region.kind { choices } else { 0 };
            let (len, cuts, accesses) = (region.len, region.cuts.clone(), Accesses::default());
            (Row { frame, name, len, cuts, accesses, has_address: banks > 0, banks }, banks > 0)
        });
        let (rows, by_address) = (rows.collect(), Accesses::default());
        let mut names = Names { function, storage, frame, rows, by_address };
        names.note_accesses();
        names
    }

    fn note_accesses(&mut self) {
        for inst in &self.function.code {
            match inst.op {
                Op::Access(access, Space::Anywhere) => self.by_address.insert(access),
                Op::Access(access, Space::Region(region)) => {
                    self.mention(region).accesses.insert(access);
                }
                _ => {}
            }
            for operand in &self.function.operands[inst.operand_range()] {
                match *operand {
                    Operand::Cell(cell) => _ = self.mention(cell.region),
                    Operand::Address(region) => self.mention(region).has_address = true,
                    _ => {}
                }
            }
        }
    }

    fn mention(&mut self, region: RegionId) -> &mut Row {
        let (row, is_mentioned) = &mut self.rows[region.index()];
        *is_mentioned = true;
        row
    }

    pub(crate) fn row(&self, region: RegionId) -> &Row {
        &self.rows[region.index()].0
    }

    /// The frame of the slots that serve one variable each.
    pub(crate) fn own_frame(&self) -> Frame {
        self.frame
    }

    /// The name of such a slot, if `var` has one.
    pub(crate) fn own_name(&self, var: Var) -> Option<String> {
        (self.storage.slots.get(var.index())? == &Some(Slot::Own(var)))
            .then(|| self.own(var).spell())
    }

    fn own(&self, var: Var) -> impl Name {
        (self.function.names[var.index()].as_str(), '$', var.0)
    }

    /// The rows that the function must define in its frame.
    pub(super) fn local_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|it| it.1 && it.0.frame == Frame::Local).map(|it| &it.0)
    }

    /// Adds what the code needs of the memory to `used`.
    pub(super) fn hand_over(self, used: &mut MemoryUse) {
        used.by_address = used.by_address.union(self.by_address);
        used.rows.extend(self.rows.into_iter().filter(|it| it.1).map(|it| it.0));
    }

    pub(super) fn label(&self, label: u32) -> impl Name + use<'a> {
        (self.function.this.as_ref().map_or("main", |it| it.label.as_str()), '%', label)
    }

    pub(super) fn location(&self, operand: Operand) -> Location {
        match operand {
            Operand::Var(var) => Location::Slot(
                self.storage.slots[var.index()].expect("a mentioned variable has a slot"),
            ),
            Operand::Discard => SCRATCH,
            _ => Location::Fixed(operand),
        }
    }

    pub(super) fn print<'l>(&self, line: Line<'l>, location: Location) -> Line<'l> {
        match location {
            Location::Slot(slot) => self.print_slot(line, slot),
            Location::Fixed(Operand::Cell(cell)) => self.row(cell.region).cell(line, cell.offset),
            Location::Fixed(Operand::Address(region)) => {
                line.variable(Frame::Global, self.row(region).address())
            }
            Location::Fixed(Operand::Nil) => line.nil(),
            Location::Fixed(Operand::Bool(value)) => line.bool(value),
            Location::Fixed(Operand::Int(value)) => line.int(value),
            Location::Fixed(Operand::Float(bits)) => line.float(f64::from_bits(bits)),
            Location::Fixed(Operand::Str(string)) => line.string(self.function.bytes(string)),
            Location::Fixed(operand) => self.print(line, self.location(operand)),
        }
    }

    fn print_slot<'l>(&self, line: Line<'l>, slot: Slot) -> Line<'l> {
        match slot {
            Slot::Register(index) => line.variable(Frame::Global, runtime::register(index)),
            Slot::HelperRegister(index) => {
                line.variable(Frame::Global, HELPER_REGISTERS[index as usize])
            }
            Slot::Scratch => line.variable(Frame::Global, runtime::SCRATCH),
            Slot::Kept(index) => line.variable(self.frame, ("%k", index)),
            Slot::Own(var) => line.variable(self.frame, self.own(var)),
        }
    }
}
