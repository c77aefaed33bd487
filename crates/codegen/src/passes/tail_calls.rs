//! Turns a function's call of itself, whose results it only returns, into a jump to its start.

use crate::ir::{Function, Inst, Op, Operands};

pub(crate) fn run(function: &mut Function) {
    if !is_candidate(function) {
        return;
    }
    let tail_calls = find(function);
    if !tail_calls.contains(&true) {
        return;
    }
    let start = function.new_label();
    let code = function.take_code();
    let params = Operands::from_slice(function.dsts(code[0]));
    function.code.extend([code[0], Inst::bare(Op::Label(start), code[0].origin)]);
    for (inst, is_tail_call) in code.into_iter().zip(tail_calls).skip(1) {
        if !is_tail_call {
            function.code.push(inst);
            continue;
        }
        // An argument may name a parameter, so all are read before any is written.
        let args = Operands::from_slice(function.args(inst));
        let copies: Operands = args.iter().map(|_| function.temporary()).collect();
        for (&dst, &src) in copies.iter().zip(&args).chain(params.iter().zip(&copies)) {
            function.push(Op::Move, &[dst], &[src], inst.origin);
        }
        function.push(Op::Jump(start), &[], &[], inst.origin);
    }
}

fn is_candidate(function: &Function) -> bool {
    let ops = || function.code.iter().map(|it| it.op);
    // Recursion without any test is endless. As calls, it ends at the interpreter's memory limit.
    ops().any(|op| function.is_self_call(op))
        && ops().any(|op| matches!(op, Op::Branch(..)))
        && !function.this.as_ref().is_some_and(|it| it.uses_stack)
}

/// Whether each instruction is a tail call.
pub(crate) fn find(function: &Function) -> Vec<bool> {
    let mut tail_calls = vec![false; function.code.len()];
    let mut return_at_label = vec![None; function.label_count()];
    let mut next_return = None;
    for (position, &inst) in function.code.iter().enumerate().rev() {
        match inst.op {
            Op::Return => next_return = Some(inst),
            Op::Label(label) => return_at_label[label.index()] = next_return,
            Op::Jump(label) => next_return = return_at_label[label.index()],
            op => {
                tail_calls[position] = next_return.take().is_some_and(|next| {
                    function.is_self_call(op) && function.args(next) == function.dsts(inst)
                });
            }
        }
    }
    tail_calls
}
