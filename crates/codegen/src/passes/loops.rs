//! Loop inversion: copies a loop's test to its bottom, so that a round takes one jump, not two.
//!
//! In a loop that counts by one, the copy of `i < n` becomes `i != n`, which IFJcode23 tests in one
//! instruction instead of two.

use ifj23_ifjcode::Opcode;

use crate::ir::{Function, Inst, Label, Op, Operand, Test, Var};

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
    /// The `n` of an equivalent `i != n`.
    limit: Option<Operand>,
}

pub(super) fn run(function: &mut Function) {
    let loops = find_loops(function);
    if loops.is_empty() {
        return;
    }
    let spans = spans(function);
    let code = function.take_code();
    let mut body_after = vec![None; code.len()];
    loops.iter().for_each(|it| body_after[it.test_end] = Some(it.body));
    let mut loops = loops.iter().peekable();
    for (position, &inst) in code.iter().enumerate() {
        match loops.next_if(|it| it.bottom == position) {
            Some(it) => copy_test(function, &code, it, &spans),
            None => function.code.push(inst),
        }
        if let Some(body) = body_after[position] {
            function.code.push(Inst::bare(Op::Label(body), inst.origin));
        }
    }
}

fn find_loops(function: &mut Function) -> Vec<Loop> {
    let mut loops = Vec::new();
    let mut tops = vec![None; function.label_count()];
    let mut history = History { writes: vec![[None; 2]; function.var_count()], last_bottom: 0 };
    for bottom in 0..function.code.len() {
        let inst = function.code[bottom];
        function.defs(inst).for_each(|var| history.record(var, bottom));
        if let Op::Label(label) = inst.op {
            tops[label.index()] = Some(bottom);
        }
        let Some(top) = inst.op.target().and_then(|it| tops[it.index()]) else { continue };
        if let Some((test_end, stays)) = find_test(&function.code, top, bottom) {
            let is_simple = test_end == top + 1;
            let limit = is_simple.then(|| history.limit(function, top, stays)).flatten();
            loops.push(Loop { top, test_end, stays, bottom, body: function.new_label(), limit });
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

fn copy_test(function: &mut Function, code: &[Inst], it: &Loop, spans: &[(usize, usize)]) {
    // Temporaries get new names, because later passes do best with one write per variable.
    let mut renamed: Vec<(Operand, Operand)> = Vec::new();
    for &original in &code[it.top + 1..=it.test_end] {
        let inst = function.duplicate(original);
        for index in inst.operand_range().rev() {
            let operand = function.operands[index];
            let Operand::Var(var) = operand else { continue };
            let (first, last) = spans[var.index()];
            let is_private = it.top < first && last <= it.test_end;
            if let Some(&(_, new)) = renamed.iter().find(|it| it.0 == operand) {
                function.operands[index] = new;
            } else if is_private && inst.dst_range() == (index..index + 1) {
                function.operands[index] = function.temporary();
                renamed.push((operand, function.operands[index]));
            }
        }
        function.code.push(inst);
    }
    let last = function.code.last_mut().expect("the test ends in a branch");
    last.op = Op::Branch(it.limit.map_or(it.stays, |_| Test::Ne), it.body);
    if let Some(limit) = it.limit {
        function.operands[last.arg_range().end - 1] = limit;
    }
}

/// The first and the last position that mentions each variable.
fn spans(function: &Function) -> Vec<(usize, usize)> {
    let mut spans = vec![(usize::MAX, 0); function.var_count()];
    for (position, &inst) in function.code.iter().enumerate() {
        for var in function.defs(inst).chain(function.uses(inst)) {
            spans[var.index()] = (spans[var.index()].0.min(position), position);
        }
    }
    spans
}

/// What a scan has seen up to the bottom of a loop.
struct History {
    /// The positions of the last two writes of each variable, the latest first.
    writes: Vec<[Option<usize>; 2]>,
    last_bottom: usize,
}

impl History {
    fn record(&mut self, var: Var, position: usize) {
        let writes = &mut self.writes[var.index()];
        *writes = [Some(position), writes[0]];
    }

    /// The first value that fails the loop's test, if the counter cannot step over it.
    fn limit(&self, function: &Function, top: usize, stays: Test) -> Option<Operand> {
        let &[counter, bound] = function.args(function.code[top + 1]) else { return None };
        let step = self.step(function, counter, top)?;
        match (stays, step, bound) {
            (_, _, Operand::Var(var)) if self.writes[var.index()][0] > Some(top) => None,
            (Test::Lt, 1, _) | (Test::Gt, -1, _) => Some(bound),
            (Test::Le, 1, Operand::Int(last)) | (Test::Ge, -1, Operand::Int(last)) => {
                last.checked_add(step).map(Operand::Int)
            }
            _ => None,
        }
    }

    /// What a round adds to `counter`, if it adds it at most once and does nothing else to it.
    fn step(&self, function: &Function, counter: Operand, top: usize) -> Option<i64> {
        let only_write = |operand: Operand| {
            let [last, previous] = self.writes[operand.as_var()?.index()];
            let last = last.filter(|&it| previous < Some(top) && top.max(self.last_bottom) < it)?;
            Some(function.code[last])
        };
        let mut update = only_write(counter)?;
        if let (Op::Move, &[next]) = (update.op, function.args(update)) {
            // `next` must be new in each round, not left over from before the loop.
            let is_fresh = self.writes[next.as_var()?.index()][1].is_none();
            update = only_write(next).filter(|_| is_fresh)?;
        }
        match (update.op, function.args(update)) {
            (Op::Basic(Opcode::Add), &[old, Operand::Int(1)]) if old == counter => Some(1),
            (Op::Basic(Opcode::Sub), &[old, Operand::Int(1)]) if old == counter => Some(-1),
            _ => None,
        }
    }
}
