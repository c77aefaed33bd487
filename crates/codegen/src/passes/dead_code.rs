//! Removes instructions whose results nothing needs, and which can neither fail nor be observed.
//!
//! A variable that only feeds itself, such as a counter that nobody reads, is dead too.

use crate::{
    ir::{Function, Op, Operand},
    liveness::Liveness,
};

pub(super) fn run(function: &mut Function) {
    let mut liveness = Liveness::new(function);
    let mut dead_insts = Vec::new();
    let mut dead_dsts = Vec::new();
    // Only the last scan, which changed nothing, is right.
    let mut is_settled = false;
    while !is_settled {
        dead_insts.clear();
        dead_dsts.clear();
        is_settled = liveness.scan(function, |position, live| {
            let inst = function.code[position];
            let is_dead = |&index: &usize| match function.operands[index] {
                Operand::Var(var) => !live.contains(var),
                operand => operand == Operand::Discard,
            };
            let before = dead_dsts.len();
            dead_dsts.extend(inst.dst_range().filter(is_dead));
            let is_unused = dead_dsts.len() > before;
            let is_idle = inst.op == Op::Move && function.dsts(inst) == function.args(inst);
            let is_needed = !((is_unused || is_idle) && function.is_pure(inst));
            if !is_needed {
                dead_insts.push(position);
            }
            is_needed
        });
    }
    dead_dsts.into_iter().for_each(|index| function.operands[index] = Operand::Discard);
    dead_insts.into_iter().for_each(|position| function.code[position].remove());
    function.compact();
}
