//! Propagates constants and copies, folds what that makes known, and reuses computed and
//! loaded values.
//!
//! One forward scan does it all, since each step feeds the others. Code behind a folded branch is
//! dropped on the way, so that it spoils nothing that follows.

use super::{
    facts::{Facts, is_load},
    fold,
};
use crate::ir::{Function, MAX_STRING_LEN, Op, Operand};

/// How many computations are remembered for reuse.
const RECENT: usize = 128;

pub(super) fn run(function: &mut Function) {
    let mut facts = Facts::new(function);
    let mut recent = Recent { positions: [0; RECENT], last_call: 0 };
    for position in 0..function.code.len() {
        let inst = function.code[position];
        if !facts.arrive(inst.op, position) {
            function.code[position].remove();
            continue;
        }
        for index in inst.arg_range() {
            if let Some(value) = known_value(function, &facts, function.operands[index]) {
                function.operands[index] = value;
            }
        }
        fold::simplify(function, &facts, position);
        recent.reuse(function, &facts, position);
        facts.pass(function, position);
    }
    function.code.retain(|it| !matches!(it.op, Op::Assume(_)));
    function.compact();
}

fn known_value(function: &Function, facts: &Facts, operand: Operand) -> Option<Operand> {
    let definition = facts.definition(function, operand).filter(|it| it.op == Op::Move)?;
    let value = function.args(definition)[0];
    let is_worthwhile = match value {
        // The copy into a variable with other writes would stay, and its source would live longer.
        Operand::Var(_) => facts.is_written_once(operand.as_var()?),
        Operand::Str(string) => function.bytes(string).len() <= MAX_STRING_LEN,
        _ => true,
    };
    is_worthwhile.then_some(value)
}

/// The positions of recent computations and checks, by their hash.
struct Recent {
    positions: [u32; RECENT],
    /// Keeping a value across a call costs more than computing it again.
    last_call: usize,
}

impl Recent {
    fn reuse(&mut self, function: &mut Function, facts: &Facts, position: usize) {
        let inst = function.code[position];
        match inst.op {
            Op::Call(_) => return self.last_call = position,
            Op::Move => return,
            Op::Check(..) => {}
            op if op.is_computation() || is_load(op) => {}
            _ => return,
        }
        let args = function.args(inst);
        let entry = &mut self.positions[bucket(inst.op, args)];
        let earlier = facts
            .available(function, *entry as usize)
            .filter(|&it| it.op == inst.op && function.args(it) == args);
        match earlier.map(|it| function.dsts(it)) {
            Some([]) => function.code[position].remove(),
            Some(&[value]) if *entry as usize > self.last_call => {
                fold::replace(function, position, Op::Move, &[value]);
            }
            _ => *entry = position as u32,
        }
    }
}

/// A hash of the library's would do, but the generated code must not vary with the platform.
fn bucket(op: Op, args: &[Operand]) -> usize {
    let seed = if let Op::Basic(opcode) = op { opcode as u64 } else { 0 };
    let hash = args.iter().fold(seed, |hash, arg| {
        let word = match *arg {
            Operand::Var(var) => u64::from(var.0) << 8,
            Operand::Int(value) => value as u64,
            _ => 0,
        };
        (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    });
    (hash >> (u64::BITS - RECENT.ilog2())) as usize
}
