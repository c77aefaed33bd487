//! Which frames can exist at each point, and which `CREATEFRAME` can have made each of them.

use std::collections::BTreeSet;

use super::{
    blocks::{BlockId, Blocks, End},
    effects::{Effect, Effects, Temporary},
};
use crate::{Frame, Opcode, Statement};

/// These two keep the states small, and the analysis linear.
const MAX_ORIGINS: usize = 8;
const MAX_LOCALS: usize = 3;

/// Where a frame can come from.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Origins {
    /// The indices of `CREATEFRAME` statements, in order.
    Among(Vec<usize>),
    Any,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Frames {
    temporary: Option<Origins>,
    /// The topmost local frames that can exist, top first.
    locals: Vec<Origins>,
    /// Whether there can be more below them.
    has_more: bool,
    /// Nothing leads here, so nobody knows which variables a caller would define.
    pub(super) has_unknown_caller: bool,
}

fn join(a: Option<&Origins>, b: Option<&Origins>) -> Option<Origins> {
    Some(match (a, b) {
        (None, only) | (only, None) => only?.clone(),
        (Some(Origins::Among(a)), Some(Origins::Among(b))) => {
            let mut all = [&a[..], b].concat();
            all.sort_unstable();
            all.dedup();
            if all.len() > MAX_ORIGINS { Origins::Any } else { Origins::Among(all) }
        }
        _ => Origins::Any,
    })
}

impl Frames {
    const ANY: Frames = Frames {
        temporary: Some(Origins::Any),
        locals: Vec::new(),
        has_more: true,
        has_unknown_caller: false,
    };

    /// `None` if the frame cannot exist.
    pub(super) fn origins(&self, frame: Frame) -> Option<&Origins> {
        match frame {
            Frame::Global => Some(&Origins::Any),
            Frame::Local => self.local(0),
            Frame::Temporary => self.temporary.as_ref(),
        }
    }

    fn local(&self, depth: usize) -> Option<&Origins> {
        self.locals.get(depth).or(self.has_more.then_some(&Origins::Any))
    }

    /// An instruction that lacks its frame is taken to work, so that one mistake is reported once.
    pub(super) fn run(&mut self, index: usize, statement: &Statement<'_>) {
        match statement.opcode {
            Some(Opcode::CreateFrame) => self.temporary = Some(Origins::Among(vec![index])),
            Some(Opcode::PushFrame) => {
                let pushed = self.temporary.take().unwrap_or(Origins::Any);
                self.push(pushed);
            }
            Some(Opcode::PopFrame) => self.temporary = Some(self.pop()),
            _ => {}
        }
    }

    fn push(&mut self, origins: Origins) {
        self.locals.insert(0, origins);
        self.has_more |= self.locals.len() > MAX_LOCALS;
        self.locals.truncate(MAX_LOCALS);
    }

    fn pop(&mut self) -> Origins {
        if self.locals.is_empty() { Origins::Any } else { self.locals.remove(0) }
    }

    fn after_call(mut self, effect: Effect) -> Option<Frames> {
        let change = match effect {
            Effect::NeverReturns => return None,
            Effect::Unknown => {
                return Some(Frames { has_unknown_caller: self.has_unknown_caller, ..Frames::ANY });
            }
            Effect::Known(change) => change,
        };
        (change.lowest..0).for_each(|_| _ = self.pop());
        (change.lowest..change.height).for_each(|_| self.push(Origins::Any));
        match change.temporary {
            Temporary::Untouched => {}
            Temporary::Gone => self.temporary = None,
            Temporary::Unknown => self.temporary = Some(Origins::Any),
        }
        Some(self)
    }

    fn or(&self, other: &Frames) -> Frames {
        let depths = 0..self.locals.len().max(other.locals.len());
        Frames {
            temporary: join(self.temporary.as_ref(), other.temporary.as_ref()),
            locals: depths.filter_map(|it| join(self.local(it), other.local(it))).collect(),
            has_more: self.has_more || other.has_more,
            has_unknown_caller: self.has_unknown_caller || other.has_unknown_caller,
        }
    }
}

pub(super) fn at_block_starts(blocks: &Blocks<'_>, effects: &Effects) -> Vec<Frames> {
    let len = blocks.list.len();
    let mut flow = Flow { blocks, effects, states: vec![None; len], is_final: vec![false; len] };
    flow.spread(0, Frames::default());
    // Code that nothing reaches may start with any frames, and has no say about the rest.
    flow.is_final = flow.states.iter().map(Option::is_some).collect();
    for id in blocks.ids() {
        if flow.states[id].is_none() {
            flow.spread(id, Frames { has_unknown_caller: true, ..Frames::ANY });
        }
    }
    flow.states.into_iter().flatten().collect()
}

struct Flow<'a> {
    blocks: &'a Blocks<'a>,
    effects: &'a Effects,
    states: Vec<Option<Frames>>,
    is_final: Vec<bool>,
}

impl Flow<'_> {
    fn spread(&mut self, start: BlockId, frames: Frames) {
        self.states[start] = Some(frames);
        // Taking blocks in the order of the text lets most of them run once.
        let mut pending = BTreeSet::from([start]);
        while let Some(id) = pending.pop_first() {
            let mut frames = self.states[id].clone().unwrap_or_default();
            self.blocks.numbered(id).for_each(|(index, statement)| frames.run(index, statement));
            pending.extend(self.blocks.callee(id).filter(|&it| self.add(it, &frames)));
            let frames = match self.blocks.list[id].end {
                End::Call(callee) => frames.after_call(self.effects.of_call(callee)),
                _ => Some(frames),
            };
            if let Some(frames) = frames {
                // Otherwise one missing label would hide the mistakes in all that follows.
                let next = matches!(self.blocks.list[id].end, End::Lost).then_some(id + 1);
                let successors = self.blocks.successors(id).chain(next);
                pending.extend(successors.filter(|&it| self.add(it, &frames)));
            }
        }
    }

    /// Tells whether that was news for the block.
    fn add(&mut self, id: BlockId, frames: &Frames) -> bool {
        let state = &mut self.states[id];
        if self.is_final[id] || state.as_ref() == Some(frames) {
            return false;
        }
        let joined = Some(state.as_ref().map_or_else(|| frames.clone(), |old| old.or(frames)));
        std::mem::replace(state, joined) != *state
    }
}
