//! Arranges the code so that the common path takes fewer jumps.
//!
//! A jump to a short tail, which returns or goes round a loop, becomes a copy of that tail. A
//! `return` inside a loop moves to the end of the function, so that the loop need not jump over it.

use crate::ir::{Function, Inst, Op};

/// The most instructions that are copied to save one jump.
const MAX_TAIL_LEN: usize = 4;
/// The most instructions of an exit that is looked for.
const MAX_EXIT_LEN: usize = 16;

/// Says whether anything changed, which leaves jumps and labels to tidy up.
pub(super) fn run(function: &mut Function) -> bool {
    let has_copied = copy_tails(function);
    move_exits(function) || has_copied
}

fn copy_tails(function: &mut Function) -> bool {
    if !function.code.iter().any(|it| matches!(it.op, Op::Jump(_))) {
        return false;
    }
    let labels = function.label_positions();
    let code = function.take_code();
    let tail_at = |position: usize| {
        let Op::Jump(label) = code[position].op else { return None };
        let start = labels[label.index()] + 1;
        let end = next_control(&code, start, MAX_TAIL_LEN)?;
        let is_tail = match code[end].op {
            Op::Branch(_, target) => labels[target.index()] < position,
            op => op == Op::Return,
        };
        let is_small = code[start..=end].iter().all(|it| it.operand_range().len() <= MAX_TAIL_LEN);
        (is_tail && is_small).then_some((start, end))
    };
    // A copy of a branch that is not taken goes on after the original.
    let mut label_after = vec![None; code.len()];
    for (_, end) in (0..code.len()).filter_map(tail_at).filter(|it| code[it.1].op != Op::Return) {
        label_after[end].get_or_insert_with(|| function.new_label());
    }
    let mut has_copied = false;
    for (position, &inst) in code.iter().enumerate() {
        if let Some((start, end)) = tail_at(position) {
            has_copied = true;
            for &original in &code[start..=end] {
                let copy = function.duplicate(original);
                function.code.push(copy);
            }
            function.code.extend(label_after[end].map(|it| Inst::bare(Op::Jump(it), inst.origin)));
        } else {
            function.code.push(inst);
        }
        function
            .code
            .extend(label_after[position].map(|it| Inst::bare(Op::Label(it), inst.origin)));
    }
    has_copied
}

fn move_exits(function: &mut Function) -> bool {
    if function.code.iter().filter(|it| it.op == Op::Return).count() < 2 {
        return false;
    }
    let mut has_moved = false;
    for (position, depth) in function.loop_depths().into_iter().enumerate() {
        let branch = function.code[position];
        if let Op::Branch(test, skip) = branch.op
            && depth > 0
            && let Some(end) = next_control(&function.code, position + 1, MAX_EXIT_LEN)
            && function.code[end].op == Op::Return
            && function.code.get(end + 1).is_some_and(|it| it.op == Op::Label(skip))
        {
            has_moved = true;
            let exit = function.new_label();
            function.code[position].op = Op::Branch(test.negated(), exit);
            function.code.push(Inst::bare(Op::Label(exit), branch.origin));
            function.code.extend_from_within(position + 1..=end);
            function.code[position + 1..=end].iter_mut().for_each(Inst::remove);
        }
    }
    function.compact();
    has_moved
}

fn next_control(code: &[Inst], start: usize, limit: usize) -> Option<usize> {
    (start..code.len()).take(limit).find(|&it| code[it].op.is_control())
}
