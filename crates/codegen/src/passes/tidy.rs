//! The last changes to the code, once each variable has its slot.
//!
//! A copy between two variables that share a slot goes, with any jump that only stepped over it.
//! Code that leaves a loop moves to the function's end, so that the loop need not jump over it.

use super::jumps;
use crate::ir::{Function, Inst, Op, Operand, Var};

/// The most instructions of an exit that is looked for.
const MAX_EXIT_LEN: usize = 16;

/// `depths` are the function's loop depths.
pub(crate) fn run(function: &mut Function, depths: &[u32], share_slot: impl Fn(Var, Var) -> bool) {
    let has_moved = move_exits(function, depths);
    if remove_idle_copies(function, share_slot) || has_moved {
        function.compact();
        jumps::run(function);
    }
}

/// Says whether that has left a label or a branch without code after it.
fn remove_idle_copies(function: &mut Function, share_slot: impl Fn(Var, Var) -> bool) -> bool {
    let (mut has_emptied, mut is_empty, mut has_removed) = (false, false, false);
    for position in 0..function.code.len() {
        let inst = function.code[position];
        if let (Op::Move, &[Operand::Var(dst)], &[Operand::Var(src)]) =
            (inst.op, function.dsts(inst), function.args(inst))
            && share_slot(dst, src)
        {
            function.code[position].remove();
            has_removed = true;
            continue;
        }
        has_emptied |= is_empty && has_removed && matches!(inst.op, Op::Label(_) | Op::Jump(_));
        (is_empty, has_removed) = (inst.op.is_control(), false);
    }
    has_emptied
}

fn move_exits(function: &mut Function, depths: &[u32]) -> bool {
    let mut labels = None;
    let mut has_moved = false;
    for (position, &depth) in depths.iter().enumerate().filter(|it| *it.1 > 0) {
        let branch = function.code[position];
        let Op::Branch(test, skip) = branch.op else { continue };
        let rest = &function.code[position + 1..depths.len()];
        let is_label = |it: &Inst| matches!(it.op, Op::Label(_));
        let Some(len) = rest.iter().take(MAX_EXIT_LEN).position(is_label) else { continue };
        let exit = &rest[..len];
        if rest[len].op != Op::Label(skip) || !exit.last().is_some_and(|it| it.op.diverts()) {
            continue;
        }
        let labels = labels.get_or_insert_with(|| function.label_positions());
        if exit.iter().filter_map(|it| it.op.target()).all(|it| depths[labels[it.index()]] < depth)
        {
            has_moved = true;
            let (label, range) = (function.new_label(), position + 1..position + 1 + len);
            function.code[position].op = Op::Branch(test.negated(), label);
            function.code.push(Inst::bare(Op::Label(label), branch.origin));
            function.code.extend_from_within(range.clone());
            function.code[range].iter_mut().for_each(Inst::remove);
        }
    }
    has_moved
}
