//! Replaces the call of a subroutine that reads or writes an array's element by one operation.
//!
//! Such a subroutine compares one int with constants, moves one value and returns. A table gives,
//! for each index, the variable that it would have chosen.

use std::{cmp::Ordering, ops::RangeInclusive};

use rustc_hash::FxHashMap;

use super::{
    cpu::Cpu,
    op::{Kind, Op},
    switch::Test,
};
use crate::{Program, registers::Register, value::Value};

/// Bounds the size of a table.
const MAX_INDICES_PER_ELEMENT: i64 = 4;
/// Bounds the time to follow all subroutines, which may share their code.
const MAX_STEPS_PER_OP: usize = 32;

pub(super) struct Elements {
    /// By index, from 0.
    variables: Box<[Register]>,
    /// What the subroutine adds to the index before it searches.
    shift: i64,
}

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    /// The variable for the index in `b`, and what the subroutine would leave there.
    #[inline(always)]
    fn element(&self) -> Option<(Register, i64)> {
        let elements = self.context.elements.get(usize::from(self.op().table))?;
        let index = self.int(self.op().b)?;
        Some((
            *elements.variables.get(usize::try_from(index as u64).ok()?)?,
            index + elements.shift,
        ))
    }

    #[inline(always)]
    pub(super) fn load_element(&mut self) -> Option<()> {
        let Some((variable, _)) = self.element() else { return self.call_instead() };
        self.spend_fuel()?;
        self.copy(self.op().target, variable)?;
        self.advance()
    }

    #[inline(always)]
    pub(super) fn store_element(&mut self) -> Option<()> {
        let Some((variable, index)) = self.element() else { return self.call_instead() };
        self.spend_fuel()?;
        self.copy(variable, self.op().a)?;
        let register = self.op().b;
        self.slots[register].set_bits(Value::int(index).bits);
        self.advance()
    }

    #[inline(always)]
    fn call_instead(&mut self) -> Option<()> {
        if FULL { self.call() } else { None }
    }
}

/// What the calls of one subroutine become.
#[derive(Clone, Copy)]
struct Replacement {
    kind: Kind,
    index: Register,
    /// The variable that gets or gives the element's value.
    value: Register,
    table: u16,
}

pub(super) fn replace_calls(ops: &mut [Op], program: &Program) -> Vec<Elements> {
    let mut tables = Vec::new();
    let mut known = FxHashMap::default();
    let mut steps = MAX_STEPS_PER_OP * ops.len();
    for call in 0..ops.len() {
        if ops[call].kind.get() != Kind::Call {
            continue;
        }
        let entry = ops[call].landing(call);
        let replacement = *known.entry(entry).or_insert_with(|| {
            let table = u16::try_from(tables.len()).ok()?;
            let search = Search::of(ops, program, entry, &mut steps)?;
            let (kind, value, elements) = search.tabulate()?;
            tables.push(elements);
            Some(Replacement { kind, index: search.index?, value, table })
        });
        if let Some(Replacement { kind, index, value, table }) = replacement {
            let op = &mut ops[call];
            op.kind.set(kind);
            (op.target, op.a, op.b, op.table) = (value, value, index, table);
        }
    }
    tables
}

/// All ways through a subroutine, for indices from 0 up.
struct Search<'a> {
    index: Option<Register>,
    shift: i64,
    /// The move at the end of each way, with the shifted indices that take it.
    moves: Vec<(RangeInclusive<i64>, &'a Op)>,
}

impl<'a> Search<'a> {
    fn of(ops: &'a [Op], program: &Program, mut entry: usize, steps: &mut usize) -> Option<Self> {
        let mut search = Search { index: None, shift: 0, moves: Vec::new() };
        let first = &ops[entry];
        if first.kind.get() == Kind::AddNumber && first.target == first.a {
            (search.index, search.shift) = (Some(first.a), first.number.into());
            entry += 1;
        }
        let mut pending = vec![(entry, search.shift..=i64::MAX)];
        while let Some((at, indices)) = pending.pop() {
            *steps = steps.checked_sub(1)?;
            let op = &ops[at];
            match op.kind.get() {
                _ if indices.is_empty() => {}
                Kind::Burn => pending.push((at + 1, indices)),
                // A jump back may lead into another subroutine, but one to itself leads nowhere.
                Kind::Jump if op.number != 0 => pending.push((op.landing(at), indices)),
                Kind::MoveInt if returns(&ops[at + 1..]) => search.moves.push((indices, op)),
                _ => {
                    let test = Test::of(op, program)?;
                    if *search.index.get_or_insert(test.subject) != test.subject {
                        return None;
                    }
                    pending.extend(split(test, indices)?.map(|(step, part)| (at + step, part)));
                }
            }
        }
        Some(search)
    }

    /// The operation that stands for a call, the variable that carries its value, and its table.
    fn tabulate(&self) -> Option<(Kind, Register, Elements)> {
        let (index, (_, first)) = (self.index?, self.moves.first()?);
        let moves = || self.moves.iter().map(|it| it.1);
        let (kind, value, element): (_, _, fn(&Op) -> Register) =
            if moves().all(|it| it.target == first.target) {
                (Kind::LoadElement, first.target, |op| op.a)
            } else if moves().all(|it| it.a == first.a) {
                (Kind::StoreElement, first.a, |op| op.target)
            } else {
                return None;
            };
        // The operations do not shift the index before they move the value.
        let hides_shift = (value == index) == (kind == Kind::LoadElement);
        if self.shift != 0 && !hides_shift || moves().any(|it| element(it) == index) {
            return None;
        }
        let last = self.moves.iter().map(|it| *it.0.start()).max()?;
        let len = last.checked_sub(self.shift)?.checked_add(1)?;
        if len > MAX_INDICES_PER_ELEMENT * self.moves.len() as i64 {
            return None;
        }
        let mut variables = vec![Register::default(); len as usize];
        for (indices, op) in &self.moves {
            let [start, end] = [*indices.start(), last.min(*indices.end())];
            variables[(start - self.shift) as usize..=(end - self.shift) as usize]
                .fill(element(op));
        }
        Some((kind, value, Elements { variables: variables.into(), shift: self.shift }))
    }
}

fn returns(ops: &[Op]) -> bool {
    ops.iter().map(|it| it.kind.get()).find(|&it| it != Kind::Burn) == Some(Kind::Return)
}

/// The indices below, at and above the test's constant, with how far ahead it sends them.
fn split(test: Test, indices: RangeInclusive<i64>) -> Option<[(usize, RangeInclusive<i64>); 3]> {
    let (start, end) = indices.into_inner();
    let (below, above) = (test.constant.checked_sub(1)?, test.constant.checked_add(1)?);
    // The constant goes the same way as one of its sides, unless it is tested for equality.
    let (below, above) = match test.ordering {
        Ordering::Less => (below, test.constant),
        Ordering::Equal => (below, above),
        Ordering::Greater => (test.constant, above),
    };
    let parts = [(i64::MIN, below), (below + 1, above - 1), (above, i64::MAX)];
    Some(parts.map(|(low, high)| (test.step(low), low.max(start)..=high.min(end))))
}
