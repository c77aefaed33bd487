//! Tells a forward scan which earlier instructions still say something true about their operands.
//!
//! An instruction is *available* if every path to the scan's position runs it, and none writes one
//! of its operands afterwards. This needs no flow graph. A label forgets what came after the
//! first jump to it. The top of a loop also forgets what came after the first jump into the loop,
//! and what involves a variable that is written later. A load lasts until any store or loop top.

use super::extents::{Extent, extents};
use crate::{
    ir::{Function, Inst, Op, Operand, Var},
    runtime::Access,
};

#[derive(Clone, Copy, Default)]
struct Writes {
    /// The last one that the scan has passed.
    latest: usize,
    /// The last one in the function.
    last: usize,
    count: u32,
}

#[derive(Clone, Copy)]
struct Arrivals {
    first_jump: Option<usize>,
    is_loop_top: bool,
}

pub(super) struct Facts {
    writes: Vec<Writes>,
    labels: Vec<Arrivals>,
    /// The positions that every path runs, in order, and the same as a set.
    trail: Vec<usize>,
    is_on_trail: Vec<bool>,
    loop_top: usize,
    last_store: usize,
    is_reachable: bool,
}

impl Facts {
    pub(super) fn new(function: &Function) -> Facts {
        let mut writes = vec![Writes::default(); function.var_count()];
        let arrivals = |extent: Option<Extent>| Arrivals {
            first_jump: extent.and_then(|it| it.side_entry),
            is_loop_top: extent.is_some(),
        };
        let labels = extents(function).into_iter().map(arrivals).collect();
        for (position, &inst) in function.code.iter().enumerate() {
            for var in function.defs(inst) {
                writes[var.index()].last = position;
                writes[var.index()].count += 1;
            }
        }
        let len = function.code.len();
        let (trail, is_on_trail) = (Vec::with_capacity(len), vec![false; len]);
        Facts { writes, labels, trail, is_on_trail, loop_top: 0, last_store: 0, is_reachable: true }
    }

    /// Moves to the instruction at `position`, and says whether anything reaches it.
    pub(super) fn arrive(&mut self, op: Op, position: usize) -> bool {
        if let Op::Label(label) = op {
            let Arrivals { first_jump, is_loop_top } = self.labels[label.index()];
            if let Some(first_jump) = first_jump {
                self.is_reachable = true;
                while let Some(skipped) = self.trail.pop_if(|it| *it > first_jump) {
                    self.is_on_trail[skipped] = false;
                }
            }
            if is_loop_top {
                self.loop_top = position;
            }
        }
        self.is_reachable
    }

    /// Moves past the instruction at `position`, in its final form.
    pub(super) fn pass(&mut self, function: &Function, position: usize) {
        let inst = function.code[position];
        function.defs(inst).for_each(|var| self.writes[var.index()].latest = position);
        if let Some(label) = inst.op.target() {
            let first_jump = &mut self.labels[label.index()].first_jump;
            *first_jump = Some(first_jump.map_or(position, |it| it.min(position)));
        }
        self.is_reachable = !inst.op.diverts();
        if inst.op.writes_memory() || function.dsts(inst).iter().any(|it| it.is_cell()) {
            self.last_store = position;
        }
        if inst.op.is_computation() || matches!(inst.op, Op::Check(..)) || is_load(inst.op) {
            self.trail.push(position);
            self.is_on_trail[position] = true;
        }
    }

    pub(super) fn available(&self, function: &Function, position: usize) -> Option<Inst> {
        let inst = function.code[position];
        let is_unchanged = |operand: &Operand, since: usize| match operand {
            Operand::Var(var) => {
                let Writes { latest, last, .. } = self.writes[var.index()];
                latest < since && (self.loop_top < position || last < since)
            }
            operand => operand.is_constant(),
        };
        (self.is_on_trail[position]
            && (!is_load(inst.op) || self.last_store.max(self.loop_top) < position)
            && function.dsts(inst).iter().all(|it| is_unchanged(it, position + 1))
            && function.args(inst).iter().all(|it| is_unchanged(it, position)))
        .then_some(inst)
    }

    /// The available instruction that computed `operand`.
    pub(super) fn definition(&self, function: &Function, operand: Operand) -> Option<Inst> {
        self.available(function, self.writes[operand.as_var()?.index()].latest)
    }

    pub(super) fn is_written_once(&self, var: Var) -> bool {
        self.writes[var.index()].count == 1
    }
}

pub(super) fn is_load(op: Op) -> bool {
    matches!(op, Op::Access(Access::Load, _))
}
