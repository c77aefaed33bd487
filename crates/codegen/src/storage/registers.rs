//! Packs variables into slots, so that two share one whenever they are never live together.
//!
//! Each variable first tries the register in which it arrives or leaves, then the slot of a
//! variable that it is copied to or from. Either saves a `MOVE`.

use std::{cmp::Reverse, ops::Range};

use super::Slot;
use crate::{
    ir::{Function, Op, Operand, Var},
    liveness::Segment,
    runtime::HELPER_REGISTERS,
};

/// How many slots of a kind are searched for room. Later ones serve one variable each.
const SHARED: u32 = 24;

/// Returns the slot of each variable, and the slots that the function must define.
pub(super) fn assign(
    function: &Function,
    segments: &[Segment],
    outlasts_call: &[bool],
    depths: &[u32],
) -> (Vec<Option<Slot>>, Vec<Slot>) {
    let (segments, ranges) = group_by_var(segments, function.var_count());
    let segments_of = |var: Var| &segments[ranges[var.index()].clone()];
    let mut occupancy = Occupancy::new(function);
    let mut slots = vec![None; function.var_count()];
    let Hints { wishes, partners } = Hints::collect(function, depths);
    for (_, var, slot) in wishes {
        let is_open = slots[var.index()].is_none() && !outlasts_call[var.index()];
        if is_open && occupancy.claim(slot, segments_of(var)) {
            slots[var.index()] = Some(slot);
        }
    }

    let mut private = Vec::new();
    let (mut kept, mut registers) = (0, SHARED);
    for var in (0..function.var_count() as u32).map(Var) {
        let segments = segments_of(var);
        if slots[var.index()].is_some() || segments.is_empty() {
            continue;
        }
        let claim = |slot: &Slot| occupancy.claim(*slot, segments);
        let slot = if !outlasts_call[var.index()] {
            let partner = partners[var.index()].and_then(|it| slots[it.index()]);
            let mut candidates = partner.into_iter().chain((0..SHARED).map(Slot::Register));
            candidates.find(claim).unwrap_or_else(|| {
                registers += 1;
                Slot::Register(registers - 1)
            })
        } else if function.names[var.index()].is_empty() {
            (0..SHARED).map(Slot::Kept).find(claim).unwrap_or(Slot::Own(var))
        } else {
            Slot::Own(var)
        };
        if slot == Slot::Own(var) || slot == Slot::Kept(kept) {
            kept += u32::from(slot != Slot::Own(var));
            private.push(slot);
        }
        slots[var.index()] = Some(slot);
    }
    (slots, private)
}

/// The segments sorted by variable, and the range of each variable's.
fn group_by_var(segments: &[Segment], var_count: usize) -> (Vec<Segment>, Vec<Range<usize>>) {
    let mut ranges = vec![0..0; var_count];
    segments.iter().for_each(|it| ranges[it.var.index()].end += 1);
    let mut start = 0;
    for range in &mut ranges {
        (*range, start) = (start..start, start + range.end);
    }
    let mut sorted = segments.to_vec();
    for &segment in segments {
        let range = &mut ranges[segment.var.index()];
        sorted[range.end] = segment;
        range.end += 1;
    }
    (sorted, ranges)
}

struct Hints {
    /// The slots that would save a move, with the depth of its loop, deepest first.
    wishes: Vec<(u32, Var, Slot)>,
    partners: Vec<Option<Var>>,
}

impl Hints {
    fn collect(function: &Function, depths: &[u32]) -> Hints {
        let mut wishes = Vec::new();
        let mut partners = vec![None; function.var_count()];
        for (&inst, &depth) in function.code.iter().zip(depths) {
            let (dsts, args) = (function.dsts(inst), function.args(inst));
            let slot: fn(u32) -> Slot = match (inst.op, dsts, args) {
                (Op::Enter | Op::Call(_) | Op::Return, ..) => Slot::Register,
                (op, ..) if calls_helper(op) => Slot::HelperRegister,
                (Op::Move | Op::Coalesce, &[Operand::Var(dst)], &[Operand::Var(src), ..]) => {
                    (partners[dst.index()], partners[src.index()]) = (Some(src), Some(dst));
                    continue;
                }
                _ => continue,
            };
            for (operand, index) in dsts.iter().zip(0..).chain(args.iter().zip(0..)) {
                wishes.extend(operand.as_var().map(|var| (depth, var, slot(index))));
            }
        }
        wishes.sort_by_key(|it| Reverse(it.0));
        Hints { wishes, partners }
    }
}

fn calls_helper(op: Op) -> bool {
    matches!(op, Op::Helper(_) | Op::Access(..) | Op::TakeBank(_) | Op::GiveBackBank(_))
}

/// For each shared slot, a bit for each point of the code at which it is taken.
struct Occupancy {
    words: Vec<u64>,
    row_len: usize,
}

impl Occupancy {
    fn new(function: &Function) -> Occupancy {
        let row_len = 2 * function.code.len() / 64 + 1;
        let rows = HELPER_REGISTERS.len() + 2 * SHARED as usize;
        let mut words = vec![0; rows * row_len];
        for (position, _) in function.code.iter().enumerate().filter(|it| calls_helper(it.1.op)) {
            let inside = 2 * position + 1;
            for row in words.chunks_mut(row_len).take(HELPER_REGISTERS.len()) {
                row[inside / 64] |= 1 << (inside % 64);
            }
        }
        Occupancy { words, row_len }
    }

    /// Takes `slot` for all of `segments`, if it is free there.
    fn claim(&mut self, slot: Slot, segments: &[Segment]) -> bool {
        let row = match slot {
            Slot::HelperRegister(index) => index as usize,
            Slot::Register(index @ ..SHARED) => HELPER_REGISTERS.len() + index as usize,
            Slot::Kept(index @ ..SHARED) => HELPER_REGISTERS.len() + (SHARED + index) as usize,
            _ => return false,
        };
        let row = &mut self.words[row * self.row_len..][..self.row_len];
        let is_free =
            segments.iter().all(|&it| masks(it).all(|(word, mask)| row[word] & mask == 0));
        if is_free {
            segments.iter().flat_map(|&it| masks(it)).for_each(|(word, mask)| row[word] |= mask);
        }
        is_free
    }
}

/// The points of `segment`, as the index and the bits of each word.
fn masks(Segment { from, to, .. }: Segment) -> impl Iterator<Item = (usize, u64)> {
    (from / 64..to / 64 + 1).map(move |word| {
        let low = if word == from / 64 { from % 64 } else { 0 };
        let high = if word == to / 64 { to % 64 } else { 63 };
        (word, (u64::MAX << low) & (u64::MAX >> (63 - high)))
    })
}
