//! Writes out the rounds of a short inner loop that has a known, small number of them.
//!
//! That saves the test and the jump. Propagation then makes the counter a constant, and an element
//! that it picks a plain variable.

use std::ops::Range;

use ifj23_ifjcode::Opcode::{Add, Sub};
use rustc_hash::FxHashMap;

use super::extents::{Extent, extents};
use crate::ir::{
    Function, Inst, Label, Op,
    Operand::{self, Int},
    Test,
};

const MAX_ROUNDS: i64 = 8;
/// The most instructions of all rounds together.
const MAX_LEN: usize = 96;

/// An inverted loop: a label, the body, and a branch to the label.
struct Loop {
    body: Range<usize>,
    rounds: usize,
}

/// Says whether anything changed. What it leaves is meant to be propagated again.
pub(super) fn run(function: &mut Function) -> bool {
    let loops = find_loops(function);
    if loops.is_empty() {
        return false;
    }
    let spans = function.spans();
    let code = function.take_code();
    let mut copied = 0;
    for Loop { body, rounds } in loops {
        function.code.extend(&code[copied..body.start - 1]);
        // Later passes do best with one write per variable.
        let is_local = |operand: Operand| {
            let span = operand.as_var().map(|it| spans[it.index()]);
            span.is_some_and(|(first, last)| body.contains(&first) && body.contains(&last))
        };
        (0..rounds).for_each(|_| copy_round(function, &code[body.clone()], is_local));
        copied = body.end + 1;
    }
    function.code.extend(&code[copied..]);
    true
}

fn find_loops(function: &Function) -> Vec<Loop> {
    let mut loops: Vec<_> =
        (0..function.code.len()).filter_map(|it| counted(function, it)).collect();
    if loops.is_empty() {
        return loops;
    }
    let (extents, depths) = (extents(function), function.loop_depths());
    let mut jumps = vec![0; function.label_count()];
    function.code.iter().filter_map(|it| it.op.target()).for_each(|it| jumps[it.index()] += 1);
    loops.retain(|Loop { body, .. }| {
        let mut labels = labels(&function.code[body.start - 1..body.end]);
        depths[body.start] > 1
            && labels.next().is_some_and(|top| {
                jumps[top.index()] == 1
                    && matches!(extents[top.index()], Some(Extent { side_entry: None, .. }))
            })
            && labels.all(|it| extents[it.index()].is_none())
    });
    loops
}

/// The loop that ends at `bottom`, if it is short and counts from one constant to another.
fn counted(function: &Function, bottom: usize) -> Option<Loop> {
    let (code, branch) = (&function.code, function.code[bottom]);
    let (Op::Branch(Test::Ne, label), &[counter, Int(end)]) = (branch.op, function.args(branch))
    else {
        return None;
    };
    let top = (0..bottom).rev().take(MAX_LEN).find(|&it| code[it].op == Op::Label(label))?;
    let writes_counter = |it: &&Inst| function.dsts(**it).contains(&counter);
    // The write that every path runs last before `position`.
    let last_write = |position: usize| {
        let before = code[..position].iter().rev().take(MAX_LEN);
        let write = before.take_while(|it| !matches!(it.op, Op::Label(_))).find(writes_counter)?;
        Some((write.op, function.args(*write)))
    };
    let (Op::Move, &[Int(start)]) = last_write(top)? else { return None };
    let step = match last_write(bottom)? {
        (Op::Basic(Add), &[old, Int(step)]) if old == counter => step,
        (Op::Basic(Sub), &[old, Int(step)]) if old == counter => step.wrapping_neg(),
        _ => return None,
    };
    let rounds = (1..=MAX_ROUNDS).find(|it| start.wrapping_add(it.wrapping_mul(step)) == end)?;
    let (body, rounds) = (top + 1..bottom, rounds as usize);
    let insts = &code[body.clone()];
    // Beside a call, the test and the jump cost next to nothing.
    let calls = |it: &Inst| matches!(it.op, Op::Call(_) | Op::TakeBank(_) | Op::GiveBackBank(_));
    (rounds * insts.len() <= MAX_LEN
        && insts.iter().filter(writes_counter).count() == 1
        && !insts.iter().any(calls))
    .then_some(Loop { body, rounds })
}

fn labels(code: &[Inst]) -> impl Iterator<Item = Label> {
    code.iter().filter_map(|it| if let Op::Label(label) = it.op { Some(label) } else { None })
}

/// Appends `body` with new labels, and with new names for its local variables.
fn copy_round(function: &mut Function, body: &[Inst], is_local: impl Fn(Operand) -> bool) {
    let labels: FxHashMap<_, _> = labels(body).map(|it| (it, function.new_label())).collect();
    let mut names = FxHashMap::default();
    for &original in body {
        let mut inst = function.duplicate(original);
        if let Op::Label(label) | Op::Jump(label) | Op::Branch(_, label) = &mut inst.op {
            *label = labels.get(label).copied().unwrap_or(*label);
        }
        for index in inst.operand_range() {
            let operand = function.operands[index];
            if is_local(operand) {
                let name = *names.entry(operand.as_var()).or_insert_with(|| function.temporary());
                function.operands[index] = name;
            }
        }
        function.code.push(inst);
    }
}
