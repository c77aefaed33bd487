//! Loop inversion: repeats a loop's test at its bottom, so that a round takes one jump, not two.
//!
//! In a loop that counts by one, `i < n` is repeated as `i != n`, which IFJcode23 tests in one
//! instruction instead of two. An `assume` at the top of the body keeps the knowledge that `i < n`.

use std::cell::OnceCell;

use ifj23_ifjcode::Opcode;

use super::extents::extents;
use crate::ir::{Function, Inst, Label, Mentions, Op, Operand, Operands, Test};

/// The longest test that is worth a copy.
const MAX_TEST_LEN: usize = 24;

/// A loop as lowering leaves it: a label, a test that may leave, a body, and a jump to the label.
struct Loop {
    top: usize,
    /// The position of the last branch of the test.
    test_end: usize,
    /// When that branch stays in the loop.
    stays: Test,
    bottom: usize,
    body: Label,
    counting: Option<Counting>,
}

/// A test of a counter against a bound that it cannot skip, and that does not move.
#[derive(Clone, Copy)]
enum Counting {
    /// The loop ends when the counter equals this.
    Until(Operand),
    /// The bound is included. The value a step `beyond` it may have wrapped, so there the original
    /// test decides.
    Through { beyond: Operand, step: i64 },
}

pub(super) fn run(function: &mut Function) {
    let loops = find_loops(function);
    if loops.is_empty() {
        return;
    }
    let spans =
        if loops.iter().all(|it| it.counting.is_some()) { Vec::new() } else { function.spans() };
    let code = function.take_code();
    let mut by_test_end: Vec<_> = loops.iter().collect();
    by_test_end.sort_unstable_by_key(|it| it.test_end);
    let (mut by_test_end, mut by_bottom) =
        (by_test_end.into_iter().peekable(), loops.iter().peekable());
    for (position, &inst) in code.iter().enumerate() {
        match by_bottom.next_if(|it| it.bottom == position) {
            Some(it) if let Some(counting) = it.counting => {
                test_counter(function, code[it.test_end], it, counting);
            }
            Some(it) => copy_test(function, &code, it, &spans),
            None => function.code.push(inst),
        }
        if let Some(it) = by_test_end.next_if(|it| it.test_end == position) {
            if let Some(Counting::Through { beyond, step }) = it.counting {
                let args = [function.args(inst)[1], Operand::Int(step)];
                function.push(Op::Basic(Opcode::Add), &[beyond], &args, inst.origin);
            }
            if code[position + 1].op != Op::Label(it.body) {
                function.code.push(Inst::bare(Op::Label(it.body), inst.origin));
            }
            if it.counting.is_some() {
                let args = Operands::from_slice(function.args(inst));
                function.push(Op::Assume(it.stays), &[], &args, inst.origin);
            }
        }
    }
}

fn find_loops(function: &mut Function) -> Vec<Loop> {
    let mut loops = Vec::new();
    if !function.code.iter().any(|it| matches!(it.op, Op::Jump(_))) {
        return loops;
    }
    let extents = extents(function);
    let mut tops = vec![None; function.label_count()];
    let mut history =
        History { writes: vec![[None; 2]; function.var_count()], ..History::default() };
    for bottom in 0..function.code.len() {
        let inst = function.code[bottom];
        for var in function.defs(inst) {
            let writes = &mut history.writes[var.index()];
            *writes = [Some(bottom as u32), writes[0]];
        }
        if let Op::Label(label) = inst.op {
            tops[label.index()] = Some(bottom);
        }
        let Some(target) = inst.op.target() else { continue };
        let Some((top, extent)) = tops[target.index()].zip(extents[target.index()]) else {
            continue;
        };
        if extent.side_entry.is_none()
            && !extent.overlaps
            && let Some((test_end, stays)) = find_test(&function.code, top, bottom)
        {
            let counting = history.counting(function, top, test_end, stays);
            // Where `||` jumps into the body, that label serves, so that the loop keeps one top.
            let body = match function.code[test_end + 1].op {
                Op::Label(label)
                    if function.code[top..test_end]
                        .iter()
                        .any(|it| it.op.target() == Some(label)) =>
                {
                    label
                }
                _ => function.new_label(),
            };
            loops.push(Loop { top, test_end, stays, bottom, body, counting });
        }
        history.last_bottom = bottom;
    }
    loops
}

/// The last branch out of the loop in the straight code at its top.
fn find_test(code: &[Inst], top: usize, bottom: usize) -> Option<(usize, Test)> {
    let (Op::Jump(_), Op::Label(exit)) = (code[bottom].op, code.get(bottom + 1)?.op) else {
        return None;
    };
    let (end, stays) = (top + 1..bottom)
        .take(MAX_TEST_LEN)
        .take_while(|&it| !matches!(code[it].op, Op::Label(_) | Op::Jump(_) | Op::Return))
        .filter_map(|it| match code[it].op {
            Op::Branch(leaves, target) if target == exit => Some((it, leaves.negated())),
            _ => None,
        })
        .last()?;
    // A branch deeper into the loop would enter it past its new top.
    let mut targets = code[top..end].iter().filter_map(|it| it.op.target());
    targets.all(|it| it == exit || code[end + 1].op == Op::Label(it)).then_some((end, stays))
}

fn test_counter(function: &mut Function, branch: Inst, it: &Loop, counting: Counting) {
    let (counter, bound) = (function.args(branch)[0], function.args(branch)[1]);
    let (Counting::Until(limit) | Counting::Through { beyond: limit, .. }) = counting;
    function.push(Op::Branch(Test::Ne, it.body), &[], &[counter, limit], branch.origin);
    if let Counting::Through { .. } = counting {
        function.push(Op::Branch(it.stays, it.body), &[], &[counter, bound], branch.origin);
    }
}

fn copy_test(function: &mut Function, code: &[Inst], it: &Loop, spans: &[(usize, usize)]) {
    // Temporaries get new names, because later passes do best with one write per variable.
    let mut renamed: Vec<(Operand, Operand)> = Vec::new();
    for (&original, position) in code[it.top + 1..=it.test_end].iter().zip(it.top + 1..) {
        let mut inst = function.duplicate(original);
        for index in inst.operand_range() {
            let operand = function.operands[index];
            let Operand::Var(var) = operand else { continue };
            let (first, last) = spans[var.index()];
            if let Some(&(_, new)) = renamed.iter().find(|it| it.0 == operand) {
                function.operands[index] = new;
            } else if first == position
                && last <= it.test_end
                && inst.dst_range() == (index..index + 1)
            {
                function.operands[index] = function.temporary();
                renamed.push((operand, function.operands[index]));
            }
        }
        if position == it.test_end {
            inst.op = Op::Branch(it.stays, it.body);
        }
        function.code.push(inst);
    }
}

/// What a scan has seen up to the bottom of a loop.
#[derive(Default)]
struct History {
    /// The positions of the last two writes of each variable, the latest first.
    writes: Vec<[Option<u32>; 2]>,
    last_bottom: usize,
    mentions: OnceCell<Vec<Mentions>>,
}

impl History {
    fn writes(&self, operand: Operand) -> [Option<usize>; 2] {
        operand
            .as_var()
            .map_or([None; 2], |it| self.writes[it.index()].map(|it| Some(it? as usize)))
    }

    fn counting(
        &self,
        function: &mut Function,
        top: usize,
        test_end: usize,
        stays: Test,
    ) -> Option<Counting> {
        let &[counter, bound] = function.args(function.code[test_end]) else { return None };
        let is_fixed = |&it: &Operand| !it.is_cell() && self.writes(it)[0] < Some(top);
        let has_fixed_bound = match function.code[top + 1..test_end] {
            [] => is_fixed(&bound),
            [inst] => {
                inst.op.is_computation()
                    && self.writes(bound) == [Some(top + 1), None]
                    && function.args(inst).iter().all(is_fixed)
            }
            _ => false,
        };
        let step = match self.update(function, counter, top).filter(|_| has_fixed_bound)? {
            (Opcode::Add, Operand::Int(1)) => 1,
            (Opcode::Sub, Operand::Int(1)) => -1,
            // Dividing, as for the digits of a number, cannot take it below 0.
            (Opcode::IDiv, divisor) if (stays, bound) == (Test::Gt, Operand::Int(0)) => {
                return self.is_positive(function, divisor).then_some(Counting::Until(bound));
            }
            _ => return None,
        };
        match (stays, step, bound) {
            (Test::Lt, 1, _) | (Test::Gt, -1, _) => Some(Counting::Until(bound)),
            (Test::Le, 1, Operand::Int(last)) | (Test::Ge, -1, Operand::Int(last)) => {
                Some(Counting::Until(Operand::Int(last.checked_add(step)?)))
            }
            (Test::Le, 1, _) | (Test::Ge, -1, _) => {
                Some(Counting::Through { beyond: function.temporary(), step })
            }
            _ => None,
        }
    }

    /// What a round does to `counter`, if it does that at most once and nothing else to it.
    fn update(
        &self,
        function: &Function,
        counter: Operand,
        top: usize,
    ) -> Option<(Opcode, Operand)> {
        let only_write = |operand: Operand| {
            let [last, previous] = self.writes(operand);
            let last = last.filter(|&it| previous < Some(top) && top.max(self.last_bottom) < it)?;
            Some(function.code[last])
        };
        let mut update = only_write(counter)?;
        if let (Op::Move, &[next]) = (update.op, function.args(update)) {
            // `next` must be new in each round, not left over from before the loop.
            update = only_write(next).filter(|_| self.writes(next)[1].is_none())?;
        }
        match (update.op, function.args(update)) {
            (Op::Basic(opcode), &[old, operand]) if old == counter => Some((opcode, operand)),
            _ => None,
        }
    }

    /// Whether `operand` is a positive constant, or a variable that only ever holds one.
    fn is_positive(&self, function: &Function, operand: Operand) -> bool {
        let (Operand::Var(var), [Some(position), _]) = (operand, self.writes(operand)) else {
            return matches!(operand, Operand::Int(1..));
        };
        let write = function.code[position];
        matches!((write.op, function.args(write)), (Op::Move, [Operand::Int(1..)]))
            && self.mentions.get_or_init(|| function.mentions())[var.index()].defs == 1
    }
}
