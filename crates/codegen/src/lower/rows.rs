//! Finds room for large values, and uses it again once their block has ended.
//!
//! The main body's rows are globals, so each can have an address. What a function passes on goes to
//! its *bank* instead of a row of its own: see `runtime/memory/banks.rs`.

use ifj23_ifjcode::Opcode::{Add, IDiv, Sub};
use ifj23_semantics::{Name, Ty};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::{Lowering, place::Place};
use crate::ir::{
    Op,
    Operand::{self, Int, Nil},
    Origin, Region, RegionId, RegionKind, Space, Test,
};

#[derive(Default)]
pub(super) struct Rows {
    globals: FxHashMap<Name, RegionId>,
    /// The local regions that hold a value, oldest first.
    busy: Vec<RegionId>,
    /// The others, by their length rounded up to a power of two.
    spare: FxHashMap<u32, Vec<RegionId>>,
    bank: Option<Bank>,
    /// How many of the bank's scalars hold a value.
    bank_top: u32,
    /// The addresses that the function is given.
    pub(super) borrowed: Vec<Operand>,
}

#[derive(Clone, Copy)]
struct Bank {
    /// The first of those to choose from.
    region: RegionId,
    /// A variable that is nil until a bank is taken.
    address: Operand,
    /// A variable for the distance between banks, which is known only at the end of lowering.
    stride: Operand,
}

impl Lowering<'_> {
    /// Runs `lower`, and then frees the room that it took.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (busy, bank_top) = (self.rows.busy.len(), self.rows.bank_top);
        let result = lower(self);
        for region in self.rows.busy.drain(busy..).rev() {
            let class = self.function.regions[region.index()].len.next_power_of_two();
            self.rows.spare.entry(class).or_default().push(region);
        }
        self.rows.bank_top = bank_top;
        result
    }

    /// Room for a large value, until the end of the enclosing [`Lowering::scoped`].
    pub(super) fn allocate(&mut self, name: &Name, ty: &Ty, needs_address: bool) -> Place {
        if needs_address && self.function.this.is_some() {
            return self.allocate_in_bank(ty);
        }
        let class = self.shape(ty).len().next_power_of_two();
        let spare = self.rows.spare.get_mut(&class).and_then(Vec::pop);
        let region = spare.unwrap_or_else(|| self.new_region(name.clone(), RegionKind::Local));
        self.rows.busy.push(region);
        self.make_room(region, 0, ty);
        Place::whole(region)
    }

    pub(super) fn global_region(&mut self, name: &Name, ty: &Ty, kind: RegionKind) -> RegionId {
        self.rows.globals.get(name).copied().unwrap_or_else(|| {
            let region = self.new_region(name.clone(), kind);
            self.make_room(region, 0, ty);
            self.rows.globals.insert(name.clone(), region);
            region
        })
    }

    /// A region that the whole program shares, for a value that is used at once.
    pub(super) fn scratch_region(&mut self, ty: &Ty) -> RegionId {
        let name = format_smolstr!("%x{}", self.shape(ty).len());
        let region = self.global_region(&name, ty, RegionKind::Global);
        // It may have been made for another type of this size.
        self.make_room(region, 0, ty);
        region
    }

    fn new_region(&mut self, name: Name, kind: RegionKind) -> RegionId {
        self.function.new_region(Region { name, len: 0, cuts: Vec::new(), kind })
    }

    fn make_room(&mut self, region: RegionId, offset: u32, ty: &Ty) {
        let (len, cuts) = (self.shape(ty).len(), self.cuts(ty));
        let region = &mut self.function.regions[region.index()];
        region.len = region.len.max(offset + len);
        region.cuts.extend(cuts.into_iter().map(|it| offset + it));
        region.cuts.sort();
        region.cuts.dedup();
    }

    fn allocate_in_bank(&mut self, ty: &Ty) -> Place {
        let bank = self.rows.bank.unwrap_or_else(|| {
            let choices = self.rows.borrowed.len() as u32 + 1;
            let region = self.new_region(Name::default(), RegionKind::Bank { choices });
            Bank { region, address: self.function.temporary(), stride: self.function.temporary() }
        });
        self.rows.bank = Some(bank);
        let offset = self.rows.bank_top;
        self.rows.bank_top += self.shape(ty).len();
        self.make_room(bank.region, offset, ty);
        self.take(bank);
        let start = if self.rows.borrowed.is_empty() {
            Place::whole(bank.region)
        } else {
            Place::Memory { space: Space::Anywhere, offset: self.snapshot(bank.address) }
        };
        self.advance(start, Int(offset.into()))
    }

    /// Takes the first bank that no parameter points into, unless this call already has one.
    fn take(&mut self, Bank { region, address, stride }: Bank) {
        self.breakable(|this, done| {
            this.jump_if(address, Test::Ne, Nil, done);
            if this.rows.borrowed.is_empty() {
                this.copy(address, Operand::Address(region));
            } else {
                this.emit(Op::Basic(Sub), &[address], &[Operand::Address(region), stride]);
                let next_bank = this.top();
                this.emit(Op::Basic(Add), &[address], &[address, stride]);
                for borrowed in this.rows.borrowed.clone() {
                    let distance = this.compute(Op::Basic(Sub), &[borrowed, address]);
                    let banks_away = this.compute(Op::Basic(IDiv), &[distance, stride]);
                    this.jump_if(banks_away, Test::Eq, Int(0), next_bank);
                }
            }
            this.emit(Op::TakeBank(region), &[], &[address]);
        });
    }

    /// Ends the lowering of a function. If it may take a bank, every `return` gives that back.
    pub(super) fn give_back_bank(&mut self) {
        let Some(Bank { region, address, stride }) = self.rows.bank else { return };
        let function = &mut self.function;
        let class = function.regions[region.index()].len.next_power_of_two();
        function.regions[region.index()].name = format_smolstr!("%s{class}");
        for inst in function.take_code() {
            if inst.op == Op::Return {
                function.push(Op::GiveBackBank(region), &[], &[address], inst.origin);
            }
            function.code.push(inst);
            if inst.op == Op::Enter {
                function.push(Op::Move, &[address], &[Nil], Origin::Item);
                function.push(Op::Move, &[stride], &[Int(class.into())], Origin::Item);
            }
        }
    }
}
