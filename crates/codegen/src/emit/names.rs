//! Spells variables and labels.
//!
//! Source names hold only letters, digits and `_`. A global keeps its name, and every other name has
//! a `%` or `$` in it, so none can clash.

use ifj23_ifjcode::{Frame, Line, Name};
use smol_str::format_smolstr;

use crate::{
    ir::{Function, Op, Operand, RegionId, RegionKind},
    runtime::{self, Block, HELPER_REGISTERS},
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

pub(super) struct Names<'a> {
    function: &'a Function,
    storage: &'a Storage,
    /// Where the slots that outlast calls are.
    frame: Frame,
    /// By region, with whether the code mentions it.
    blocks: Vec<(Block, bool)>,
}

impl<'a> Names<'a> {
    pub(super) fn new(function: &'a Function, storage: &'a Storage) -> Names<'a> {
        let frame = if function.this.is_some() { Frame::Local } else { Frame::Global };
        let blocks = function.regions.iter().enumerate().map(|(index, region)| {
            let (frame, name) = match region.kind {
                RegionKind::Global | RegionKind::UncertainGlobal => {
                    (Frame::Global, region.name.clone())
                }
                // No other function runs meanwhile, so all that make no calls share their rows.
                RegionKind::Local if storage.is_leaf && frame == Frame::Local => {
                    (Frame::Global, format_smolstr!("%r{index}x{}", region.len))
                }
                RegionKind::Local => (frame, format_smolstr!("{}$r{index}", region.name)),
            };
            (Block { frame, name, len: region.len }, false)
        });
        let mut names = Names { function, storage, frame, blocks: blocks.collect() };
        if !names.blocks.is_empty() {
            names.mark_mentioned_blocks();
        }
        names
    }

    fn mark_mentioned_blocks(&mut self) {
        for inst in &self.function.code {
            if let Op::Load(id) | Op::Store(id) | Op::PushAll(id) | Op::PopAll(id) = inst.op {
                self.blocks[id.index()].1 = true;
            }
            for operand in &self.function.operands[inst.operand_range()] {
                if let Operand::Cell(cell) = operand {
                    self.blocks[cell.region.index()].1 = true;
                }
            }
        }
    }

    pub(super) fn block(&self, region: RegionId) -> &Block {
        &self.blocks[region.index()].0
    }

    /// The blocks in `frame` that the code mentions.
    pub(super) fn blocks(&self, frame: Frame) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(move |it| it.1 && it.0.frame == frame).map(|it| &it.0)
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
            Location::Fixed(Operand::Cell(cell)) => self.block(cell.region).cell(line, cell.offset),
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
            Slot::Own(var) => {
                line.variable(self.frame, (self.function.names[var.index()].as_str(), '$', var.0))
            }
        }
    }
}
