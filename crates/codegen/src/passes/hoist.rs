//! Moves a computation out of a loop if every round begins with it and gives the same result.

use super::extents::{Extent, extents};
use crate::{
    ir::{Function, Inst, Op, Operand},
    runtime::{Failure, Helper},
};

/// How many instructions at the top of a loop are considered.
const MAX_LOOKAHEAD: usize = 32;

pub(super) fn run(function: &mut Function) {
    let mut extents = extents(function);
    // What is hoisted runs only on the way through the top.
    let labels = function.label_positions();
    for (position, inst) in function.code.iter().enumerate() {
        if let Some(label) = inst.op.target().filter(|it| position < labels[it.index()]) {
            extents[label.index()] = None;
        }
    }
    if extents.iter().all(Option::is_none) {
        return;
    }
    let mut scan = Scan { next_writes: vec![[usize::MAX; 2]; function.var_count()] };
    let mut next_call = usize::MAX;
    for position in (0..function.code.len()).rev() {
        let inst = function.code[position];
        match inst.op {
            // Outside the main body, a value would have to be saved around the loop's calls.
            Op::Call(_) if function.this.is_some() => next_call = position,
            Op::Label(label) => {
                if let Some(Extent { bottom, side_entry: None, .. }) = extents[label.index()]
                    && bottom < next_call
                {
                    scan.hoist(function, position, bottom);
                }
            }
            _ => {}
        }
        for var in function.defs(inst) {
            let writes = &mut scan.next_writes[var.index()];
            *writes = [position, writes[0]];
        }
    }
}

struct Scan {
    /// The positions of the next two writes of each variable.
    next_writes: Vec<[usize; 2]>,
}

impl Scan {
    /// Reorders the straight code after `top`, so that what does not vary comes before the label.
    fn hoist(&self, function: &mut Function, top: usize, bottom: usize) {
        let mut hoisted: Vec<Operand> = Vec::new();
        let mut read: Vec<Operand> = Vec::new();
        let mut label = top;
        for position in (top + 1..bottom).take(MAX_LOOKAHEAD) {
            let inst = function.code[position];
            // What follows an unwrapping may rely on it, and would fail early on nil.
            if inst.op.is_control() || matches!(inst.op, Op::Check(_, Failure::NilUnwrapped)) {
                break;
            }
            let writes = |it: Operand| it.as_var().map(|it| self.next_writes[it.index()]);
            let is_fixed = |it: &Operand| {
                it.is_constant()
                    || writes(*it).is_some_and(|it| it[0] > bottom)
                    || hoisted.contains(it)
            };
            if let &[dst] = function.dsts(inst)
                && writes(dst).is_some_and(|it| it[1] > bottom)
                && function.args(inst).iter().all(is_fixed)
                && !read.contains(&dst)
                && can_run_early(function, inst)
            {
                hoisted.push(dst);
                function.code[label..=position].rotate_right(1);
                label += 1;
            }
            read.extend(function.args(inst));
        }
    }
}

fn can_run_early(function: &Function, inst: Inst) -> bool {
    // A copy costs what it saves later, and a power relies on the check of its exponent.
    inst.op.is_computation()
        && !matches!(inst.op, Op::Move | Op::Helper(Helper::IntPower))
        && function.is_pure(inst)
}
