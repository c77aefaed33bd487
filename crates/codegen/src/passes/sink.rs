//! Computes a value at the copy that is its only use, however far below that is.
//!
//! Reading a byte in place leaves this behind: `next = i + 1`, and a round later `i = next`.

use super::{facts::Facts, fold};
use crate::ir::{Function, Mentions, Op, Operands};

pub(super) fn run(function: &mut Function) {
    let mentions = function.mentions();
    let mut facts = Facts::new(function);
    let mut written = vec![0; function.var_count()];
    for position in 0..function.code.len() {
        let inst = function.code[position];
        if !facts.arrive(inst.op, position) {
            continue;
        }
        if let (Op::Move, &[dst], &[value]) = (inst.op, function.dsts(inst), function.args(inst))
            && let Some(var) = value.as_var()
            && mentions[var.index()] == (Mentions { defs: 1, uses: 1 })
            && let Some(source) = facts.definition(function, value)
            && source.op.is_computation()
            && function.is_pure(source)
            // No variable may live longer than before.
            && function.args(source).iter().all(|&it| it == dst || it.is_constant())
        {
            let args = Operands::from_slice(function.args(source));
            fold::replace(function, position, source.op, &args);
            function.code[written[var.index()]].remove();
        }
        function.defs(inst).for_each(|var| written[var.index()] = position);
        facts.pass(function, position);
    }
    function.compact();
}
