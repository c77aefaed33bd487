//! Constants of a type that their instruction cannot take, as operands or on the data stack.

use super::{
    Problem, ProblemKind,
    blocks::{Blocks, End},
};
use crate::{Opcode, Operand, Shape, Statement, Type};

pub(super) fn check(blocks: &Blocks<'_>, problems: &mut Vec<Problem>) {
    // A compiler that knows a value to be nil may use it after a test that always jumps away.
    let (in_graph, in_run) = (reached(blocks, |_| false), reached(blocks, always_jumps));
    for id in blocks.ids().filter(|&id| in_run[id] || !in_graph[id]) {
        // The top of the data stack, as far as this block has pushed it.
        let mut stack: Vec<Option<Type>> = Vec::new();
        for statement in blocks.statements(id) {
            let Some(opcode) = statement.opcode.filter(|_| !statement.is_malformed) else {
                stack.clear();
                continue;
            };
            let symbols = statement.operands().filter(|it| opcode.shapes()[it.0] == Shape::Symbol);
            let mut types: Vec<_> = symbols.map(|it| constant_type(it.1)).collect();
            (0..opcode.popped()).for_each(|_| types.insert(0, stack.pop().flatten()));
            problems.extend(wrong_types(opcode, statement, &types));
            match opcode {
                Opcode::PushS => stack.extend(types),
                Opcode::ClearS => stack.clear(),
                _ if opcode.with_operands().is_some() => stack.push(None),
                _ => {}
            }
        }
    }
}

/// By block, whether a path from the start leads there.
fn reached(blocks: &Blocks<'_>, always_jumps: fn(&Statement<'_>) -> bool) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; blocks.list.len()], vec![0]);
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut reached[id], true) {
            continue;
        }
        match blocks.list[id].end {
            End::Goto([target, _]) if blocks.statements(id).last().is_some_and(always_jumps) => {
                pending.extend(target);
            }
            _ => pending.extend(blocks.successors(id).chain(blocks.callee(id))),
        }
    }
    reached
}

fn always_jumps(statement: &Statement<'_>) -> bool {
    let nils = statement.operands().filter(|it| *it.1 == Operand::Nil);
    statement.is(Opcode::JumpIfEq) && nils.count() == 2
}

fn wrong_types(
    opcode: Opcode,
    statement: &Statement<'_>,
    types: &[Option<Type>],
) -> Option<Problem> {
    if let Some((.., range)) = statement.operands().find(|it| *it.1 == Operand::Type(Type::Nil)) {
        let message = "`READ` cannot read the type `nil`".to_owned();
        return Some(Problem::new(ProblemKind::WrongConstant, range, message));
    }
    if opcode.accepts(types) {
        return None;
    }
    let found = match *types {
        [Some(a), None] => format!("{} as its first value", a.name()),
        [None, Some(b)] => format!("{} as its second value", b.name()),
        _ => types.iter().flatten().map(|it| it.name()).collect::<Vec<_>>().join(" and "),
    };
    let constants = statement.operands().filter(|it| constant_type(it.1).is_some());
    let range = constants.map(|it| it.2).reduce(|a, b| a.cover(b)).unwrap_or(statement.range);
    let message = format!("`{}` cannot take {found}", opcode.name());
    let help = opcode.describe_types().map(|it| format!("it takes {it}"));
    Some(Problem { help, ..Problem::new(ProblemKind::WrongConstant, range, message) })
}

fn constant_type(operand: &Operand<'_>) -> Option<Type> {
    Some(match operand {
        Operand::Nil => Type::Nil,
        Operand::Bool(_) => Type::Bool,
        Operand::Int(_) => Type::Int,
        Operand::Float(_) => Type::Float,
        Operand::String(_) => Type::String,
        Operand::Variable(..) | Operand::Label(_) | Operand::Type(_) => return None,
    })
}
