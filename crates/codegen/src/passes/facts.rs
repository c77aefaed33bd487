//! Tells a forward scan which earlier instructions still say something true about their operands.
//!
//! An instruction is *available* if every path to the scan's position runs it, and none writes one
//! of its operands afterwards. This needs no flow graph. A label forgets what came after the
//! first jump to it. The top of a loop also forgets what came after the first jump into the loop,
//! and what involves a variable that is written in the loop. A load lasts until any store or loop top.

use std::cell::OnceCell;

use super::extents::{Extent, extents};
use crate::{
    ir::{Function, Inst, Op, Operand, Test, Var},
    runtime::Access,
};

/// How many of the tests that lead to an instruction are searched.
const MAX_TESTS: usize = 8;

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
    /// For the top of a loop.
    bottom: Option<usize>,
}

pub(super) struct Facts {
    writes: Vec<Writes>,
    /// Each write as its variable and position, sorted. Few functions need them.
    all_writes: OnceCell<Vec<(usize, usize)>>,
    labels: Vec<Arrivals>,
    /// The positions that every path runs, in order, and the same as a set.
    trail: Vec<usize>,
    is_on_trail: Vec<bool>,
    /// The branches and assumptions on the trail.
    tests: Vec<usize>,
    /// The top and the bottom of each loop around the scan, the outermost first.
    open_loops: Vec<(usize, usize)>,
    loop_top: usize,
    last_store: usize,
    is_reachable: bool,
}

impl Facts {
    pub(super) fn new(function: &Function) -> Facts {
        let mut writes = vec![Writes::default(); function.var_count()];
        let arrivals = |extent: Option<Extent>| Arrivals {
            first_jump: extent.and_then(|it| it.side_entry),
            bottom: extent.map(|it| it.bottom),
        };
        let labels = extents(function).into_iter().map(arrivals).collect();
        for (position, &inst) in function.code.iter().enumerate() {
            for var in function.defs(inst) {
                writes[var.index()].last = position;
                writes[var.index()].count += 1;
            }
        }
        let len = function.code.len();
        Facts {
            writes,
            all_writes: OnceCell::new(),
            labels,
            trail: Vec::with_capacity(len),
            is_on_trail: vec![false; len],
            tests: Vec::new(),
            open_loops: Vec::new(),
            loop_top: 0,
            last_store: 0,
            is_reachable: true,
        }
    }

    /// Moves to the instruction at `position`, and says whether anything reaches it.
    pub(super) fn arrive(&mut self, op: Op, position: usize) -> bool {
        while self.open_loops.pop_if(|it| it.1 < position).is_some() {}
        if let Op::Label(label) = op {
            let Arrivals { first_jump, bottom } = self.labels[label.index()];
            if let Some(first_jump) = first_jump {
                self.is_reachable = true;
                while let Some(skipped) = self.trail.pop_if(|it| *it >= first_jump) {
                    self.is_on_trail[skipped] = false;
                    self.tests.pop_if(|it| *it == skipped);
                }
            }
            if let Some(bottom) = bottom {
                self.loop_top = position;
                self.open_loops.push((position, bottom));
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
        let is_test = matches!(inst.op, Op::Branch(..) | Op::Assume(_));
        if is_test {
            self.tests.push(position);
        }
        if is_test
            || inst.op.is_computation()
            || matches!(inst.op, Op::Check(..))
            || is_load(inst.op)
        {
            self.trail.push(position);
            self.is_on_trail[position] = true;
        }
    }

    pub(super) fn available(&self, function: &Function, position: usize) -> Option<Inst> {
        let inst = function.code[position];
        let is_unchanged = |operand: &Operand, since: usize| match operand {
            Operand::Var(var) => {
                let Writes { latest, last, .. } = self.writes[var.index()];
                latest < since
                    && (last < since || !self.is_written_in_loop(function, *var, position))
            }
            operand => operand.is_constant(),
        };
        (self.is_on_trail[position]
            && (!is_load(inst.op) || self.last_store.max(self.loop_top) < position)
            && function.dsts(inst).iter().all(|it| is_unchanged(it, position + 1))
            && function.args(inst).iter().all(|it| is_unchanged(it, position)))
        .then_some(inst)
    }

    /// Whether a loop around the scan starts after `position`, and writes `var`.
    fn is_written_in_loop(&self, function: &Function, var: Var, position: usize) -> bool {
        let outermost = self.open_loops.partition_point(|it| it.0 < position);
        let Some(&(top, bottom)) = self.open_loops.get(outermost) else { return false };
        if self.writes[var.index()].last <= bottom {
            return true;
        }
        let writes = self.all_writes.get_or_init(|| {
            let code = function.code.iter().enumerate();
            let writes =
                code.flat_map(|(at, &it)| function.defs(it).map(move |it| (it.index(), at)));
            let mut writes: Vec<_> = writes.collect();
            writes.sort_unstable();
            writes
        });
        let next = writes.partition_point(|&it| it < (var.index(), top));
        writes.get(next).is_some_and(|&it| it <= (var.index(), bottom))
    }

    /// The nearest comparisons that are known to hold.
    pub(super) fn tests<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = (Operand, Test, Operand)> {
        self.tests.iter().rev().take(MAX_TESTS).filter_map(|&position| {
            let inst = self.available(function, position)?;
            match (inst.op, function.args(inst)) {
                (Op::Assume(test), &[a, b]) => Some((a, test, b)),
                (Op::Branch(test, _), &[a, b]) => Some((a, test.negated(), b)),
                _ => None,
            }
        })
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
