//! Saves the values that outlast a call on the data stack.
//!
//! A value is pushed early and popped late, often into a new variable, so that it stays out of the
//! way of arguments and results. It stays pushed across several calls if nothing reads it between.

use std::cmp::Reverse;

use super::Calls;
use crate::{
    ir::{Function, Op, Operand, Origin, Var},
    liveness::Segment,
};

pub(super) fn insert(function: &mut Function, calls: &Calls, crossings: Vec<Segment>) {
    // Values that are read last go deepest.
    let mut saves: Vec<(usize, Segment)> = (crossings.into_iter())
        .flat_map(|segment| calls.within(segment).iter().map(move |&call| (call, segment)))
        .collect();
    saves.sort_unstable_by_key(|&(call, it)| (call, Reverse(it.to), it.var.0));
    let mut saves = saves.into_iter().peekable();

    let code = function.take_code();
    let states = (0..function.var_count() as u32).map(|it| State::new(Var(it), 0)).collect();
    let mut saver =
        Saver { function, states, stack: Vec::new(), renamed: Vec::new(), floor: 1, run_end: 0 };
    for (position, &inst) in code.iter().enumerate() {
        if position == 0 || code[position - 1].op.is_control() {
            let end = (position..code.len()).find(|&it| code[it].op.is_control());
            // Nothing is live after a `return`, so its run may as well include it.
            saver.run_end =
                end.map_or(code.len(), |it| it + usize::from(code[it].op == Op::Return));
        }
        for index in inst.arg_range() {
            if let Operand::Var(var) = saver.function.operands[index] {
                saver.function.operands[index] = Operand::Var(saver.restore(var, inst.origin));
            }
        }
        if inst.op.is_control() {
            saver.end_run(inst.origin);
        }
        let segments = std::iter::from_fn(|| saves.next_if(|it| it.0 == position).map(|it| it.1));
        saver.save(segments, inst.origin);
        saver.function.code.push(inst);
        let next = saver.function.code.len();
        for var in saver.function.defs(inst) {
            saver.states[var.index()] = State::new(var, next);
        }
        if inst.op.is_control() || matches!(inst.op, Op::Call(_)) {
            saver.floor = next;
        }
    }
}

#[derive(Clone, Copy)]
struct State {
    /// The variable that now holds the value.
    holder: Var,
    /// The position in the new code just after its write.
    ready: usize,
    is_pushed: bool,
}

impl State {
    fn new(holder: Var, ready: usize) -> State {
        State { holder, ready, is_pushed: false }
    }
}

struct Saver<'a> {
    function: &'a mut Function,
    states: Vec<State>,
    stack: Vec<Segment>,
    /// The variables that have another holder in the current straight run.
    renamed: Vec<Var>,
    /// The earliest position in the new code at which a push keeps the stack's order.
    floor: usize,
    /// The position in the old code where the current straight run ends.
    run_end: usize,
}

impl Saver<'_> {
    fn save(&mut self, segments: impl Iterator<Item = Segment>, origin: Origin) {
        let mut inserted = 0;
        for segment in segments {
            let state = &mut self.states[segment.var.index()];
            if std::mem::replace(&mut state.is_pushed, true) {
                continue;
            }
            let push = self.function.inst(Op::Push, &[], &[Operand::Var(state.holder)], origin);
            self.floor = self.floor.max(state.ready);
            self.function.code.insert(self.floor + inserted, push);
            inserted += 1;
            self.stack.push(segment);
        }
    }

    fn restore(&mut self, var: Var, origin: Origin) -> Var {
        while self.states[var.index()].is_pushed {
            self.pop(origin);
        }
        self.states[var.index()].holder
    }

    fn end_run(&mut self, origin: Origin) {
        while !self.stack.is_empty() {
            self.pop(origin);
        }
        self.renamed.drain(..).for_each(|var| self.states[var.index()].holder = var);
    }

    fn pop(&mut self, origin: Origin) {
        let Some(Segment { var, to, .. }) = self.stack.pop() else { return };
        let mut holder = var;
        if to / 2 < self.run_end {
            holder = self.function.new_var(self.function.names[var.index()].clone());
            self.renamed.push(var);
        }
        self.function.push(Op::Pop, &[Operand::Var(holder)], &[], origin);
        self.floor = self.function.code.len();
        self.states[var.index()] = State::new(holder, self.floor);
    }
}
