//! Proves an index to be within a string, from the tests that lead to its use.

use ifj23_ifjcode::Opcode::{StrLen, Sub};

use super::facts::Facts;
use crate::ir::{
    Function, Op,
    Operand::{self, Int},
    Test,
};

/// Whether `index` is less than the `length` of `string`.
pub(super) fn is_before_end(
    function: &Function,
    facts: &Facts,
    index: Operand,
    [string, length]: [Operand; 2],
) -> bool {
    let is_length = |bound| {
        let definition = facts.definition(function, bound);
        bound == length
            || definition
                .is_some_and(|it| it.op == Op::Basic(StrLen) && function.args(it) == [string])
    };
    comparisons(function, facts, index).any(|comparison| match (comparison, length) {
        ((Test::Lt, Int(bound)), Int(length)) => bound <= length,
        ((Test::Le, Int(bound)), Int(length)) => bound < length,
        ((Test::Lt, bound), _) => is_length(bound),
        _ => false,
    })
}

/// Whether `index` is at least 0.
pub(super) fn is_natural(function: &Function, facts: &Facts, index: Operand) -> bool {
    let is_at_least = |operand, least: i64| {
        comparisons(function, facts, operand).any(|comparison| match comparison {
            (Test::Ge, Int(bound)) => bound >= least,
            (Test::Gt, Int(bound)) => bound >= least - 1,
            _ => false,
        })
    };
    is_at_least(index, 0)
        || facts.definition(function, index).is_some_and(|it| match (it.op, function.args(it)) {
            (Op::Basic(Sub), &[minuend, Int(step @ 0..)]) => is_at_least(minuend, step),
            _ => false,
        })
}

/// How `operand` is known to compare with others.
fn comparisons<'a>(
    function: &'a Function,
    facts: &'a Facts,
    operand: Operand,
) -> impl Iterator<Item = (Test, Operand)> {
    let tests = facts.tests(function);
    let both_ways = tests.flat_map(|(a, test, b)| [(a, test, b), (b, test.mirrored(), a)]);
    both_ways.filter(move |it| it.0 == operand).map(|(_, test, other)| (test, other))
}
