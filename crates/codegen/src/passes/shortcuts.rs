//! Jumps past a test whose outcome the way to it decides.
//!
//! An inlined `return true` sets a variable, and jumps to where the caller tests it.

use super::fold::decide;
use crate::ir::{Function, Inst, Label, Op, Operand};

/// How many labels and jumps are followed in search of the test.
const MAX_STEPS: usize = 6;

/// Says whether anything changed, which leaves dead code behind.
pub(super) fn run(function: &mut Function) -> bool {
    let labels = function.label_positions();
    let positions = 0..function.code.len();
    let decided: Vec<_> =
        positions.filter_map(|it| Some((it, decided_test(function, &labels, it)?))).collect();
    if decided.is_empty() {
        return false;
    }
    // By position, the jump to put after a move, and the label to put after a test.
    let mut additions = vec![None; function.code.len()];
    for (position, (test, target)) in decided {
        let target = target.unwrap_or_else(|| match additions[test] {
            Some(Op::Label(label)) => label,
            _ => {
                let label = function.new_label();
                additions[test] = Some(Op::Label(label));
                label
            }
        });
        additions[position] = Some(Op::Jump(target));
    }
    for (inst, addition) in function.take_code().into_iter().zip(additions) {
        function.code.push(inst);
        function.code.extend(addition.map(|op| Inst::bare(op, inst.origin)));
    }
    true
}

/// For a move of a constant that is tested next: the test's position, and its label if it jumps.
fn decided_test(
    function: &Function,
    labels: &[usize],
    position: usize,
) -> Option<(usize, Option<Label>)> {
    let inst = function.code[position];
    let (Op::Move, &[var @ Operand::Var(_)], &[value]) =
        (inst.op, function.dsts(inst), function.args(inst))
    else {
        return None;
    };
    let mut next = position + 1;
    for _ in 0..MAX_STEPS {
        let inst = *function.code.get(next)?;
        next = match (inst.op, function.args(inst)) {
            (Op::Label(_), _) => next + 1,
            (Op::Jump(label), _) => labels[label.index()],
            (Op::Branch(test, label), &[a, b]) if a == var => {
                return Some((next, decide(function, test, value, b)?.then_some(label)));
            }
            _ => return None,
        };
    }
    None
}
