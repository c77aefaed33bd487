//! Finds the variables that are never negative, such as an index that counts up from 0.

use ifj23_ifjcode::Opcode::{Add, StrLen};

use crate::ir::{
    Function, Op,
    Operand::{self, Int, Var},
};

/// Steps this small, from a start below [`MAX_START`], would take years to wrap.
const MAX_STEP: i64 = 16;
const MAX_START: i64 = u32::MAX as i64;

pub(super) struct Signs {
    may_be_negative: Vec<bool>,
}

impl Signs {
    pub(super) fn new(function: &Function) -> Signs {
        // Each variable with one that is computed from it.
        let mut flows = Vec::new();
        let mut pending = Vec::new();
        for &inst in &function.code {
            for var in function.defs(inst) {
                match (inst.op, function.args(inst)) {
                    (Op::Move, [Int(0..=MAX_START)]) | (Op::Basic(StrLen), _) => {}
                    (Op::Move, &[Var(source)])
                    | (Op::Basic(Add), &[Var(source), Int(0..=MAX_STEP)]) => {
                        flows.push((source.index(), var.index()));
                    }
                    _ => pending.push(var.index()),
                }
            }
        }
        flows.sort_unstable();
        let mut may_be_negative = vec![false; function.var_count()];
        while let Some(var) = pending.pop() {
            if !std::mem::replace(&mut may_be_negative[var], true) {
                let from_var = &flows[flows.partition_point(|it| it.0 < var)..];
                pending.extend(from_var.iter().take_while(|it| it.0 == var).map(|it| it.1));
            }
        }
        Signs { may_be_negative }
    }

    pub(super) fn may_be_negative(&self, operand: Operand) -> bool {
        match operand {
            Var(var) => self.may_be_negative[var.index()],
            _ => !matches!(operand, Int(0..)),
        }
    }
}
