//! What a call does to the frames. Each compiler has its own convention, so none is assumed.

use super::blocks::{BlockId, Blocks, Callee, End};
use crate::{Opcode, Statement};

/// Code that pushes or pops more frames is not followed, so that recursion reaches a result.
const MAX_HEIGHT: i32 = 8;

/// What running some code does to the frames.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    NeverReturns,
    Known(Change),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Change {
    /// How many more local frames there are at the end.
    pub(super) height: i32,
    /// The least `height` on the way.
    pub(super) lowest: i32,
    pub(super) temporary: Temporary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Temporary {
    /// No frame instruction ran at all.
    Untouched,
    Gone,
    Unknown,
}

impl Effect {
    pub(super) const NONE: Effect = Effect::change(0, Temporary::Untouched);

    const fn change(height: i32, temporary: Temporary) -> Effect {
        Effect::Known(Change { height, lowest: if height < 0 { height } else { 0 }, temporary })
    }

    pub(super) fn of(statement: &Statement<'_>) -> Effect {
        match statement.opcode {
            Some(Opcode::CreateFrame) => Effect::change(0, Temporary::Unknown),
            Some(Opcode::PushFrame) => Effect::change(1, Temporary::Gone),
            Some(Opcode::PopFrame) => Effect::change(-1, Temporary::Unknown),
            _ => Effect::NONE,
        }
    }

    pub(super) fn then(self, next: Effect) -> Effect {
        let (first, next) = match (self, next) {
            (Effect::NeverReturns, _) | (_, Effect::NeverReturns) => return Effect::NeverReturns,
            (Effect::Known(first), Effect::Known(next)) => (first, next),
            _ => return Effect::Unknown,
        };
        let lowest = first.lowest.min(first.height + next.lowest);
        let temporary = match next.temporary {
            Temporary::Untouched => first.temporary,
            changed => changed,
        };
        let height = first.height + next.height;
        if height > MAX_HEIGHT || lowest < -MAX_HEIGHT {
            return Effect::Unknown;
        }
        Effect::Known(Change { height, lowest, temporary })
    }

    /// The effect of one or the other.
    pub(super) fn or(self, other: Effect) -> Effect {
        match (self, other) {
            (Effect::NeverReturns, only) | (only, Effect::NeverReturns) => only,
            (Effect::Known(a), Effect::Known(b)) if a.height == b.height => Effect::Known(Change {
                height: a.height,
                lowest: a.lowest.min(b.lowest),
                temporary: if a.temporary == b.temporary {
                    a.temporary
                } else {
                    Temporary::Unknown
                },
            }),
            _ => Effect::Unknown,
        }
    }
}

/// For each block, the effect from its start to the `RETURN` that ends its call.
pub(super) struct Effects(Vec<Effect>);

impl Effects {
    pub(super) fn of_call(&self, callee: Callee) -> Effect {
        match callee {
            Callee::Block(id) => self.0[id],
            // The missing function may well be meant to leave a result in the temporary frame.
            Callee::Missing => Effect::change(0, Temporary::Unknown),
            Callee::Unclear => Effect::Unknown,
        }
    }

    /// Of the block alone, with the call that may end it.
    pub(super) fn of_block(&self, blocks: &Blocks<'_>, id: BlockId) -> Effect {
        let own = blocks.statements(id).iter().map(Effect::of).fold(Effect::NONE, Effect::then);
        match blocks.list[id].end {
            End::Call(callee) => own.then(self.of_call(callee)),
            _ => own,
        }
    }
}

pub(super) fn until_return(blocks: &Blocks<'_>) -> Effects {
    let mut readers = vec![Vec::new(); blocks.list.len()];
    for id in blocks.ids() {
        blocks.successors(id).chain(blocks.callee(id)).for_each(|read| readers[read].push(id));
    }
    let mut effects = Effects(vec![Effect::NeverReturns; blocks.list.len()]);
    let mut pending: Vec<_> = blocks.ids().collect();
    while let Some(id) = pending.pop() {
        let rest = match blocks.list[id].end {
            End::Return => Effect::NONE,
            _ => {
                blocks.successors(id).map(|it| effects.0[it]).fold(Effect::NeverReturns, Effect::or)
            }
        };
        let effect = effects.0[id].or(effects.of_block(blocks, id).then(rest));
        if effect != effects.0[id] {
            effects.0[id] = effect;
            pending.extend(&readers[id]);
        }
    }
    effects
}
