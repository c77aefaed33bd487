//! Brings a value that is written once and read once together with its reader.
//!
//! - A result that is only copied is computed straight into the copy's destination.
//! - A global that is only loaded is read in place, if nothing could change it in between.
//! - An argument is computed after the calls that precede its own, so that it need not be saved.
//! - The first operand of a branch or call is computed last, so that it can take over a slot.

use crate::ir::{Function, Inst, Mentions, Op, Operand};

/// The most instructions that a first operand is moved past.
const MAX_REORDERED: usize = 4;

pub(super) fn run(function: &mut Function) {
    let mut scan = Scan {
        mentions: function.mentions(),
        written: vec![0; function.var_count()],
        run_start: 0,
        last_call: 0,
        last_store: 0,
        last_effect: 0,
    };
    for inst in function.take_code() {
        scan.read_cells_in_place(function, inst);
        let inst = match inst.op {
            Op::Move => scan.merge_copy(function, inst).unwrap_or(inst),
            Op::Call(_) => {
                scan.sink_arguments(function, inst);
                scan.sink_first_operand(function, inst)
            }
            Op::Branch(..) => scan.sink_first_operand(function, inst),
            _ => inst,
        };
        scan.push(function, inst);
    }
    function.compact();
}

/// Positions in the new code.
struct Scan {
    mentions: Vec<Mentions>,
    written: Vec<usize>,
    run_start: usize,
    last_call: usize,
    last_store: usize,
    last_effect: usize,
}

impl Scan {
    fn push(&mut self, function: &mut Function, inst: Inst) {
        let position = function.code.len();
        function.code.push(inst);
        function.defs(inst).for_each(|var| self.written[var.index()] = position);
        match inst.op {
            Op::Label(_) => self.run_start = position,
            Op::Call(_) => (self.last_call, self.last_store) = (position, position),
            op if op.writes_memory() => self.last_store = position,
            _ if function.dsts(inst).iter().any(|it| it.is_cell()) => self.last_store = position,
            _ => {}
        }
        // Reading an unset global fails with one status, so such reads may swap.
        if inst.op != Op::Move && !function.is_pure(inst) {
            self.last_effect = position;
        }
    }

    /// The position of the only write of `operand`, if this is its only read and no label between.
    fn source(&self, function: &Function, operand: Operand) -> Option<usize> {
        let var = operand.as_var()?;
        let position = self.written[var.index()];
        (self.mentions[var.index()] == Mentions { defs: 1, uses: 1 }
            && position >= self.run_start
            && function.dsts(function.code[position]) == [operand])
        .then_some(position)
    }

    fn read_cells_in_place(&mut self, function: &mut Function, inst: Inst) {
        let mut args = inst.arg_range();
        if matches!(inst.op, Op::Coalesce | Op::ByteOr { .. }) {
            // These do not always read their other arguments.
            args.end = args.start + usize::from(inst.op == Op::Coalesce);
        }
        for index in args {
            let Some(position) = self.source(function, function.operands[index]) else { continue };
            let load = function.code[position];
            if let (Op::Move, &[cell @ Operand::Cell(_)]) = (load.op, function.args(load))
                && position > self.last_store
                && (position > self.last_effect || !function.may_be_unset(cell))
            {
                function.operands[index] = cell;
                function.code[position].remove();
            }
        }
    }

    /// The instruction that computes the source of `copy`, taken out and aimed at its destination.
    fn merge_copy(&mut self, function: &mut Function, copy: Inst) -> Option<Inst> {
        let position = self.source(function, function.args(copy)[0])?;
        let source = function.code[position];
        if position + 1 == function.code.len() {
            function.code.pop();
        } else if self.can_sink(function, position) {
            function.code[position].remove();
        } else {
            return None;
        }
        function.operands[source.dst_range().start] = function.dsts(copy)[0];
        Some(source)
    }

    fn sink_arguments(&mut self, function: &mut Function, call: Inst) {
        for index in call.arg_range() {
            if let Some(position) = self.source(function, function.operands[index])
                && position < self.last_call
                && self.can_sink(function, position)
            {
                let source = function.code[position];
                function.code[position].remove();
                self.push(function, source);
            }
        }
    }

    /// For `a = n - 1; b = n - 2; f(a)`, after which `a` needs no copy.
    fn sink_first_operand(&mut self, function: &mut Function, user: Inst) -> Inst {
        let Some(&first @ Operand::Var(var)) = function.args(user).first() else { return user };
        let position = self.written[var.index()];
        let (source, later) = (function.code[position], &function.code[position + 1..]);
        let reads = |inst: &Inst, operand| function.args(*inst).contains(&operand);
        if later.len() <= MAX_REORDERED
            && function.dsts(source) == [first]
            && let Some(&operand) = function.args(source).iter().find(|it| !it.is_constant())
            && later.iter().any(|it| reads(it, operand))
            && later.iter().all(|it| it.op.is_computation() && !reads(it, first))
            && self.can_sink(function, position)
        {
            function.code[position].remove();
            self.push(function, source);
        }
        user
    }

    fn can_sink(&self, function: &Function, position: usize) -> bool {
        let inst = function.code[position];
        inst.op.is_computation()
            && function.is_pure(inst)
            && !function.args(inst).iter().any(|it| it.is_cell())
            && function.uses(inst).all(|var| self.written[var.index()] < position)
            // Moving it past a call must not leave more to save than before.
            && (position > self.last_call || function.uses(inst).count() <= 1)
    }
}
