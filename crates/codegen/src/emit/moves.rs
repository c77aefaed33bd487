//! Orders moves that are meant to happen at once, such as those of arguments into registers.

use smallvec::{SmallVec, smallvec};

use super::names::{Location, SCRATCH};
use crate::{runtime::HELPER_REGISTERS, storage::Slot};

type Small<T> = SmallVec<[T; 8]>;

#[derive(Clone, Copy, Default)]
struct Register {
    /// How many pending moves read it.
    readers: u32,
    /// The pending move that writes it.
    writer: Option<usize>,
}

/// Emits the `(destination, source)` pairs so that none overwrites what a later one reads.
///
/// One side of each pair must be a register, and no two may have the same destination.
pub(super) fn sequence(
    moves: impl Iterator<Item = (Location, Location)>,
    mut emit: impl FnMut(Location, Location),
) {
    let mut moves: Small<_> = moves.filter(|(dst, src)| dst != src).collect();
    if moves.len() < 2 {
        return moves.into_iter().for_each(|(dst, src)| emit(dst, src));
    }
    let count = moves.iter().flat_map(|&(dst, src)| [number(dst), number(src)]).flatten().max();
    let mut registers: Small<_> = smallvec![Register::default(); count.map_or(0, |it| it + 1)];
    for (index, &(dst, src)) in moves.iter().enumerate() {
        number(dst).into_iter().for_each(|it| registers[it].writer = Some(index));
        number(src).into_iter().for_each(|it| registers[it].readers += 1);
    }

    let mut is_done: Small<_> = smallvec![false; moves.len()];
    // After the first round only cycles are left, and the scratch variable opens each.
    for is_cycle in [false, true] {
        for first in 0..moves.len() {
            let (dst, src) = moves[first];
            let is_blocked = number(dst).is_some_and(|it| registers[it].readers > 0);
            if is_done[first] || is_blocked && !is_cycle {
                continue;
            }
            let mut next = Some(first);
            if is_blocked {
                emit(SCRATCH, src);
                moves[first].1 = SCRATCH;
                next = release(&mut registers, src);
            }
            while let Some(index) = next {
                let (dst, src) = moves[index];
                emit(dst, src);
                is_done[index] = true;
                next = release(&mut registers, src);
            }
        }
    }
}

/// Notes that `source` has been read, and returns the move that only waited for that.
fn release(registers: &mut [Register], source: Location) -> Option<usize> {
    let register = &mut registers[number(source)?];
    register.readers -= 1;
    register.writer.filter(|_| register.readers == 0)
}

fn number(location: Location) -> Option<usize> {
    match location {
        Location::Slot(Slot::HelperRegister(index)) => Some(index as usize),
        Location::Slot(Slot::Register(index)) => Some(HELPER_REGISTERS.len() + index as usize),
        _ => None,
    }
}
