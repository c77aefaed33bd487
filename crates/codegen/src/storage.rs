//! Decides where each variable lives: the calling convention, and the reuse of slots.
//!
//! Registers are global variables that all functions share, so they cost no `DEFVAR` per call.
//! Arguments and results travel in the first registers, and a call may change any of them. A value
//! that outlasts a call is saved on the data stack or kept in a frame. The main body is never
//! re-entered, so it keeps such values in globals of its own.

mod registers;
mod rows;
mod saves;

use crate::{
    ir::{Function, Op, RegionKind, Var},
    liveness::{Liveness, Segment},
    passes::tidy,
    runtime::Access,
};

/// The most values that are saved around one call. With more, a frame is cheaper.
const MAX_SAVED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Register(u32),
    /// A register that carries an argument of a helper. The first carries its result too.
    HelperRegister(u32),
    /// Outlasts calls, and serves several temporaries in turn.
    Kept(u32),
    /// Outlasts calls, and serves one variable.
    Own(Var),
    /// Holds a value only within the code of one instruction.
    Scratch,
}

impl Slot {
    /// How many registers a program needs in order to have this slot.
    pub(crate) fn registers(self) -> u32 {
        if let Slot::Register(index) = self { index + 1 } else { 0 }
    }
}

pub(crate) struct Storage {
    /// By variable; `None` for one that the code does not mention.
    pub(crate) slots: Vec<Option<Slot>>,
    /// The `Kept` and `Own` slots, which the function must define.
    pub(crate) private: Vec<Slot>,
    pub(crate) is_leaf: bool,
    /// The position in the code before which the rows in the frame are defined.
    pub(crate) rows_defined_at: usize,
}

/// Gives every variable a slot of its own, as `-O0` does.
pub(crate) fn one_slot_each(function: &Function) -> Storage {
    let slots: Vec<_> = (function.mentions().iter().zip(0..))
        .map(|(it, var)| (it.defs + it.uses > 0).then_some(Slot::Own(Var(var))))
        .collect();
    let private = slots.iter().copied().flatten().collect();
    Storage { private, slots, is_leaf: false, rows_defined_at: 0 }
}

pub(crate) fn allocate(function: &mut Function) -> Storage {
    let mut liveness = Liveness::settled(function);
    let mut segments = liveness.segments(function);
    let mut depths = function.loop_depths();
    let calls = Calls::new(function);
    let mut outlasts_call = vec![false; function.var_count()];
    let crossings: Vec<_> =
        segments.iter().copied().filter(|&it| !calls.within(it).is_empty()).collect();
    if !crossings.is_empty()
        && liveness.is_exact()
        && prefers_stack(function, &calls, &crossings, &depths)
    {
        saves::insert(function, &calls, crossings);
        segments = liveness.segments(function);
        depths = function.loop_depths();
        outlasts_call.resize(function.var_count(), false);
    } else {
        crossings.iter().for_each(|it| outlasts_call[it.var.index()] = true);
    }
    let (slots, private) = registers::assign(function, &segments, &outlasts_call, &depths);
    tidy::run(function, &depths, |a, b| slots[a.index()] == slots[b.index()]);
    let is_leaf = calls.positions.is_empty();
    Storage { slots, private, is_leaf, rows_defined_at: rows::definition_point(function) }
}

/// The calls of a function, numbered in order.
struct Calls {
    positions: Vec<usize>,
    /// How many precede each position.
    before: Vec<u32>,
}

impl Calls {
    fn new(function: &Function) -> Calls {
        let mut positions = Vec::new();
        let mut before = Vec::with_capacity(function.code.len() + 1);
        before.push(0);
        for (position, inst) in function.code.iter().enumerate() {
            if let Op::Call(_) = inst.op {
                positions.push(position);
            }
            before.push(positions.len() as u32);
        }
        Calls { positions, before }
    }

    /// The positions of the calls that `segment` outlasts.
    fn within(&self, segment: Segment) -> &[usize] {
        &self.positions
            [self.before[segment.from / 2] as usize..self.before[segment.to / 2] as usize]
    }
}

/// A frame is paid for once per activation, and a save once per call made.
fn prefers_stack(
    function: &Function,
    calls: &Calls,
    crossings: &[Segment],
    depths: &[u32],
) -> bool {
    let is_stack_busy = function.code.iter().any(|it| {
        matches!(it.op, Op::Push | Op::Pop | Op::Access(Access::Push | Access::Pop, _))
            || matches!(it.op, Op::Call(callee) if function.callees[callee.index()].uses_stack)
    });
    let has_frame =
        function.takes_bank() || function.regions.iter().any(|it| it.kind == RegionKind::Local);
    let saves: usize = crossings.iter().map(|&it| calls.within(it).len()).sum();
    if function.this.is_none()
        || is_stack_busy
        || has_frame
        || saves > MAX_SAVED * calls.positions.len()
    {
        return false;
    }
    // There are as many recursive calls as activations, however they are spread over loops.
    let repeats =
        |&&call: &&usize| depths[call] > 0 && !function.is_self_call(function.code[call].op);
    crossings.iter().flat_map(|&it| calls.within(it)).filter(repeats).count() <= 1
}
