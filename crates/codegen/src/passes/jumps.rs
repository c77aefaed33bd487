//! Jump threading. Also drops unreachable code, needless jumps and unused labels.

use crate::ir::{Function, Label, Op};

pub(crate) fn run(function: &mut Function) {
    thread(function);
    remove_unreachable(function);
    remove_needless_jumps(function);
    remove_unused_labels(function);
    function.compact();
}

/// Aims each jump past the jumps that it would land on, and at the last label of a row.
fn thread(function: &mut Function) {
    let mut finals: Vec<Label> = (0..function.label_count() as u32).map(Label).collect();
    let mut ahead = None;
    for inst in function.code.iter().rev() {
        match inst.op {
            Op::Label(label) => finals[label.index()] = *ahead.get_or_insert(label),
            Op::Jump(target) => ahead = Some(finals[target.index()]),
            _ => ahead = None,
        }
    }
    for inst in &mut function.code {
        if let Op::Jump(target) | Op::Branch(_, target) = &mut inst.op {
            // The scan did not know yet where a backward jump leads.
            *target = finals[finals[target.index()].index()];
        }
    }
}

fn remove_unreachable(function: &mut Function) {
    let labels = function.label_positions();
    let mut is_reached = vec![false; function.code.len()];
    let mut pending = vec![0];
    while let Some(start) = pending.pop() {
        for (inst, is_reached) in function.code[start..].iter().zip(&mut is_reached[start..]) {
            if std::mem::replace(is_reached, true) {
                break;
            }
            pending.extend(inst.op.target().map(|it| labels[it.index()]));
            if inst.op.diverts() {
                break;
            }
        }
    }
    let mut is_reached = is_reached.into_iter();
    function.code.retain(|_| is_reached.next() == Some(true));
}

/// Removes a jump to the next instruction, and turns a branch over a jump into one branch.
fn remove_needless_jumps(function: &mut Function) {
    // Labels with no instruction between them share a position: that of the next instruction.
    let mut leads_to = vec![usize::MAX; function.label_count()];
    let mut next = function.code.len();
    let mut after_next = next;
    let mut is_next_labelled = false;
    for position in (0..function.code.len()).rev() {
        let inst = function.code[position];
        if let Op::Label(label) = inst.op {
            leads_to[label.index()] = next;
            is_next_labelled = true;
            continue;
        }
        let destination = inst.op.target().map(|it| leads_to[it.index()]);
        if destination == Some(next) && !function.args(inst).iter().any(|it| it.is_cell()) {
            function.code[position].remove();
            continue;
        }
        if let Op::Branch(test, _) = inst.op
            && destination == Some(after_next)
            && !is_next_labelled
            && let Some(Op::Jump(target)) = function.code.get(next).map(|it| it.op)
        {
            function.code[position].op = Op::Branch(test.negated(), target);
            function.code[next].remove();
            next = after_next;
        }
        (next, after_next, is_next_labelled) = (position, next, false);
    }
}

fn remove_unused_labels(function: &mut Function) {
    let mut is_used = vec![false; function.label_count()];
    function.code.iter().filter_map(|it| it.op.target()).for_each(|it| is_used[it.index()] = true);
    for inst in &mut function.code {
        if matches!(inst.op, Op::Label(label) if !is_used[label.index()]) {
            inst.remove();
        }
    }
}
