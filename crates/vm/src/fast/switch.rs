//! Replaces a tree of comparisons of one int with constants by a jump through a table.
//!
//! IFJcode23 has no indexing, so compilers reach an array's element through such a tree. Its
//! branches are the kind that a processor cannot predict.

use std::cmp::Ordering::{self, Equal, Less};

use super::op::{Kind, Op};
use crate::{Program, registers::Register};

const MIN_TESTS: usize = 6;
/// Bounds the time to fill a table. Deeper tests start another tree.
const MAX_DEPTH: usize = 32;
/// Bounds the size of a table.
const MAX_ENTRIES_PER_TEST: u64 = 4;

pub(super) struct Table {
    /// The value of the first entry, which also serves all smaller ones, as the last does greater.
    low: i64,
    /// How many operations ahead the tree is left.
    distances: Vec<u32>,
}

impl Table {
    #[inline(always)]
    pub(super) fn distance(&self, value: i64) -> usize {
        let index = value.max(self.low).abs_diff(self.low).min(self.distances.len() as u64 - 1);
        self.distances[index as usize] as usize
    }
}

/// A forward jump that depends on how `subject` compares with `constant`.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub(super) subject: Register,
    pub(super) constant: i64,
    /// The jump is taken when `(subject.cmp(constant) == ordering) == wanted`.
    pub(super) ordering: Ordering,
    wanted: bool,
    distance: usize,
}

impl Test {
    pub(super) fn of(op: &Op, program: &Program) -> Option<Test> {
        let (ordering, wanted) = match op.kind.get() {
            Kind::IfLessInt => (Less, true),
            Kind::UnlessLessInt => (Less, false),
            Kind::IfEqualInt => (Equal, true),
            Kind::UnlessEqualInt => (Equal, false),
            _ => return None,
        };
        let (subject, constant, ordering) = match program.int_constant(op.b) {
            Some(constant) => (op.a, constant, ordering),
            None => (op.b, program.int_constant(op.a)?, ordering.reverse()),
        };
        let distance = usize::try_from(op.number).ok().filter(|&it| it > 0)? / size_of::<Op>();
        Some(Test { subject, constant, ordering, wanted, distance })
    }

    /// How many operations ahead the test leads for `value`.
    pub(super) fn step(self, value: i64) -> usize {
        if (value.cmp(&self.constant) == self.ordering) == self.wanted { self.distance } else { 1 }
    }
}

/// Turns the root of each tree into a `Switch`. The other tests stay, for jumps that land on them.
pub(super) fn replace_trees(ops: &mut [Op], program: &Program) -> Vec<Table> {
    let mut tables = Vec::new();
    let mut forest = Forest { program, roots: vec![None; ops.len()] };
    for root in 0..ops.len() {
        if let Some(test) = Test::of(&ops[root], program)
            && let Some(table) = forest.tabulate(ops, root, test.subject)
        {
            ops[root].kind.set(Kind::Switch);
            (ops[root].a, ops[root].number) = (test.subject, tables.len() as i32);
            tables.push(table);
        }
    }
    tables
}

struct Forest<'a> {
    program: &'a Program,
    /// For each operation, the root of the tree that has claimed it.
    roots: Vec<Option<u32>>,
}

impl Forest<'_> {
    fn tabulate(&mut self, ops: &[Op], root: usize, subject: Register) -> Option<Table> {
        let constants = self.claim(ops, root, subject);
        let low = constants.iter().min()?.checked_sub(1)?;
        let high = constants.iter().max()?.checked_add(1)?;
        let is_dense = high.abs_diff(low) <= MAX_ENTRIES_PER_TEST * constants.len() as u64;
        if constants.len() < MIN_TESTS || !is_dense {
            return None;
        }
        let distances = (low..=high).map(|value| (self.exit(ops, root, value) - root) as u32);
        Some(Table { low, distances: distances.collect() })
    }

    /// Claims the tests of `subject` that `root` leads to, and returns their constants.
    fn claim(&mut self, ops: &[Op], root: usize, subject: Register) -> Vec<i64> {
        let (mut constants, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((index, depth)) = pending.pop() {
            if let Some(test) = Test::of(&ops[index], self.program)
                && test.subject == subject
                && depth < MAX_DEPTH
                && self.roots[index].is_none()
            {
                self.roots[index] = Some(root as u32);
                constants.push(test.constant);
                pending.extend([1, test.distance].map(|step| (index + step, depth + 1)));
            }
        }
        constants
    }

    /// The operation at which `value` leaves the tree.
    fn exit(&self, ops: &[Op], root: usize, value: i64) -> usize {
        let mut index = root;
        for _ in 0..MAX_DEPTH {
            match Test::of(&ops[index], self.program) {
                Some(test) if self.roots[index] == Some(root as u32) => index += test.step(value),
                _ => break,
            }
        }
        index
    }
}
