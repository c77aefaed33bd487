//! Tail duplication: a jump to a short tail, which returns or goes round a loop, becomes a copy of it.

use crate::ir::{Function, Inst, Op, Operand};

/// The most instructions that are copied to save one jump.
const MAX_TAIL_LEN: usize = 4;

/// Says whether anything changed, which leaves jumps and labels to tidy up.
pub(super) fn run(function: &mut Function) -> bool {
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
            match label_after[end] {
                Some(label) => function.code.push(Inst::bare(Op::Jump(label), inst.origin)),
                None => absorb_copy(function, end + 1 - start),
            }
        } else {
            function.code.push(inst);
        }
        function
            .code
            .extend(label_after[position].map(|it| Inst::bare(Op::Label(it), inst.origin)));
    }
    has_copied
}

/// Takes back the copy just before a tail that returns, and lets the tail read its source.
fn absorb_copy(function: &mut Function, tail_len: usize) {
    let start = function.code.len() - tail_len;
    let (copy, tail) = (function.code[start - 1], &function.code[start..]);
    let (Op::Move, &[dst @ Operand::Var(_)], &[source]) =
        (copy.op, function.dsts(copy), function.args(copy))
    else {
        return;
    };
    // A string constant may be long, and `ic23int` crashes on some divisions by the constant -1.
    let is_plain = matches!(source, Operand::Var(_) | Operand::Int(0..) | Operand::Bool(_));
    let mut written = tail.iter().flat_map(|&it| function.dsts(it));
    if !is_plain || written.any(|&it| it == dst || it == source) {
        return;
    }
    for position in start..function.code.len() {
        let args = &mut function.operands[function.code[position].arg_range()];
        args.iter_mut().filter(|it| **it == dst).for_each(|it| *it = source);
    }
    function.code.remove(start - 1);
}

fn next_control(code: &[Inst], start: usize, limit: usize) -> Option<usize> {
    (start..code.len()).take(limit).find(|&it| code[it].op.is_control())
}
