//! Splits a recursive function in two: the tests of its base cases, and the rest.
//!
//! Most calls of a branching recursion end in a base case. With those tests inlined at each call,
//! such a call costs neither a jump nor the saving of any value.

use ifj23_semantics::Inlining;

use crate::{
    ir::{Function, Inst, Op, Operands, Origin, RegionKind},
    passes::{jumps, tail_calls},
};

/// The most instructions that all copies of the base cases may have together.
const BUDGET: usize = 160;

pub(super) struct Parts {
    /// The form to inline. It ends in a call of `rest`, which stands for the call that it replaces.
    pub(super) base_cases: Function,
    /// What is left for other callers: only a call of itself, to be inlined like the others.
    pub(super) entry: Function,
    /// The function for arguments that are known to be no base case.
    pub(super) rest: Function,
}

/// An instruction on the way from the start to the recursion.
enum Step {
    /// It has no effect, so it may run twice.
    Compute(Inst),
    /// With the code that returns if the branch is taken, or else if it is not.
    Test { branch: Inst, returns_if_taken: bool, exit: Vec<Inst> },
}

pub(super) fn split(function: &Function) -> Option<Parts> {
    let this = function.this.as_ref().filter(|it| it.inlining != Inlining::Never)?;
    let mut calls = function.code.iter().filter(|it| function.is_self_call(it.op));
    let (first_call, call_count) = (*calls.next()?, 1 + calls.count());
    let tail_call_count = tail_calls::find(function).into_iter().filter(|&it| it).count();
    let has_rows = function.regions.iter().any(|it| it.kind == RegionKind::Local);
    if tail_call_count == call_count || has_rows || function.takes_bank() {
        return None;
    }
    let (steps, onward) = find_steps(function, BUDGET / call_count)?;

    let mut rest = without_tests(function, &steps, onward);
    rest.this = Some(this.part("%rest", this.uses_stack));
    rest.has_stack_entry = false;
    let mut base_cases = only_tests(function, &steps);
    let callee = base_cases.new_callee(rest.this.clone()?);
    base_cases.code.push(Inst::bare(Op::Call(callee), Origin::Caller));
    Some(Parts { base_cases, entry: forwarder(function, first_call), rest })
}

/// The steps up to the last test of a base case, and the position at which the function goes on.
fn find_steps(function: &Function, mut budget: usize) -> Option<(Vec<Step>, usize)> {
    let (labels, depths) = (function.label_positions(), function.loop_depths());
    let (mut steps, mut found, mut position) = (Vec::new(), None, 1);
    while let Some(&inst) = function.code.get(position).filter(|_| depths[position] == 0) {
        position += 1;
        let step = match inst.op {
            Op::Label(_) => continue,
            Op::Jump(label) => {
                position = labels[label.index()];
                continue;
            }
            Op::Branch(_, label) => {
                let target = labels[label.index()];
                let exit_at = |start| way_out(function, &labels, start, budget);
                let taken = exit_at(target).map(|exit| (true, exit, position));
                let not_taken = || exit_at(position).map(|exit| (false, exit, target));
                let Some((returns_if_taken, exit, onward)) = taken.or_else(not_taken) else {
                    break;
                };
                (budget, position) = (budget - exit.len(), onward);
                found = Some((steps.len() + 1, onward));
                Step::Test { branch: inst, returns_if_taken, exit }
            }
            Op::Check(..) => Step::Compute(inst),
            _ if function.is_pure(inst) && function.defs(inst).count() == 1 => Step::Compute(inst),
            _ => break,
        };
        steps.push(step);
        let Some(left) = budget.checked_sub(1) else { break };
        budget = left;
    }
    let (len, onward) = found?;
    steps.truncate(len);
    Some((steps, onward))
}

/// The code from `position` to a `return`, if it is short and neither branches nor calls.
fn way_out(
    function: &Function,
    labels: &[usize],
    mut position: usize,
    max_len: usize,
) -> Option<Vec<Inst>> {
    let mut code = Vec::new();
    for _ in 0..max_len {
        let inst = *function.code.get(position)?;
        position += 1;
        match inst.op {
            Op::Label(_) => {}
            Op::Jump(label) => position = labels[label.index()],
            Op::Branch(..) | Op::Call(_) => return None,
            Op::Return => return Some(code.into_iter().chain([inst]).collect()),
            _ => code.push(inst),
        }
    }
    None
}

/// Instructions may share their operands here, since inlining copies them.
fn only_tests(function: &Function, steps: &[Step]) -> Function {
    let mut form = function.clone();
    form.code.truncate(1);
    for step in steps {
        match *step {
            Step::Compute(inst) => form.code.push(inst),
            Step::Test { branch, returns_if_taken, ref exit } => {
                let Op::Branch(test, _) = branch.op else { continue };
                let next = form.new_label();
                let goes_on = if returns_if_taken { test.negated() } else { test };
                form.code.push(branch.with_op(Op::Branch(goes_on, next)));
                form.code.extend(exit);
                form.code.push(Inst::bare(Op::Label(next), branch.origin));
            }
        }
    }
    form
}

fn without_tests(function: &Function, steps: &[Step], onward: usize) -> Function {
    let mut rest = function.clone();
    rest.code.truncate(1);
    for step in steps {
        if let Step::Compute(inst) = *step
            && !matches!(inst.op, Op::Check(..))
        {
            let copy = rest.duplicate(inst);
            rest.code.push(copy);
        }
    }
    let start = rest.new_label();
    rest.code.push(Inst::bare(Op::Jump(start), Origin::Item));
    rest.code.extend(&function.code[1..onward]);
    rest.code.push(Inst::bare(Op::Label(start), Origin::Item));
    rest.code.extend(&function.code[onward..]);
    jumps::run(&mut rest);
    rest
}

fn forwarder(function: &Function, call: Inst) -> Function {
    let mut entry = function.clone();
    entry.code.truncate(1);
    let params = Operands::from_slice(function.dsts(function.code[0]));
    let results: Operands = call.dst_range().map(|_| entry.temporary()).collect();
    entry.push(call.op, &results, &params, Origin::Caller);
    entry.push(Op::Return, &[], &results, Origin::Item);
    entry
}
