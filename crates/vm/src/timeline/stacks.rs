//! Copies of a machine's stacks, which share the bottoms that they have in common.
//!
//! A deep recursion makes a machine large, yet changes only the tops of its stacks. So saving and
//! restoring cost as much as has changed in between.

use std::rc::Rc;

use crate::{
    frames::Shadowed,
    machine::{Call, State},
    value::Value,
};

const CHUNK_LEN: usize = 4096;

/// In a snapshot, all of each stack. Beside a running machine, the chunks that are still true of it.
#[derive(Clone, Default)]
pub(super) struct Stacks {
    calls: Stack<Call>,
    frames_at_calls: Stack<u32>,
    data: Stack<Value>,
    frames: Stack<u32>,
    variables: Stack<Shadowed>,
}

impl Stacks {
    /// Forgets what the next instruction may change. Call it after each one.
    #[inline]
    pub(super) fn follow(&mut self, state: &State) {
        self.calls.follow(state.calls.len());
        self.frames_at_calls.follow(state.calls.len());
        self.data.follow(state.stack.len());
        self.frames.follow(state.frames.starts.len());
        self.variables.follow(state.frames.shadowed.len());
    }

    /// A whole copy of the stacks that this has followed.
    pub(super) fn save(&mut self, state: &State, frames_at_calls: &Vec<u32>) -> Stacks {
        Stacks {
            calls: self.calls.save(&state.calls),
            frames_at_calls: self.frames_at_calls.save(frames_at_calls),
            data: self.data.save(&state.stack),
            frames: self.frames.save(&state.frames.starts),
            variables: self.variables.save(&state.frames.shadowed),
        }
    }

    /// Makes the stacks that this has followed equal to `saved`.
    pub(super) fn restore(
        &mut self,
        saved: &Stacks,
        state: &mut State,
        frames_at_calls: &mut Vec<u32>,
    ) {
        self.calls.restore(&saved.calls, &mut state.calls);
        self.frames_at_calls.restore(&saved.frames_at_calls, frames_at_calls);
        self.data.restore(&saved.data, &mut state.stack);
        self.frames.restore(&saved.frames, &mut state.frames.starts);
        self.variables.restore(&saved.variables, &mut state.frames.shadowed);
    }

    /// How much memory this takes that `other` does not.
    pub(super) fn bytes_beyond(&self, other: &Stacks) -> usize {
        self.calls.bytes_beyond(&other.calls)
            + self.frames_at_calls.bytes_beyond(&other.frames_at_calls)
            + self.data.bytes_beyond(&other.data)
            + self.frames.bytes_beyond(&other.frames)
            + self.variables.bytes_beyond(&other.variables)
    }
}

#[derive(Clone)]
struct Stack<T> {
    /// From the bottom up. All but the last are full.
    chunks: Vec<Rc<[T]>>,
    /// It decides when a run goes out of memory, so a replay needs the same.
    capacity: usize,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack { chunks: Vec::new(), capacity: 0 }
    }
}

impl<T: Clone> Stack<T> {
    /// An instruction may replace the top without changing the length, so the top never counts.
    #[inline]
    fn follow(&mut self, len: usize) {
        self.chunks.truncate(len.saturating_sub(1) / CHUNK_LEN);
    }

    fn save(&mut self, items: &Vec<T>) -> Stack<T> {
        let changed = &items[self.chunks.len() * CHUNK_LEN..];
        self.chunks.extend(changed.chunks(CHUNK_LEN).map(Rc::from));
        let saved = Stack { chunks: self.chunks.clone(), capacity: items.capacity() };
        self.follow(items.len());
        saved
    }

    fn restore(&mut self, saved: &Stack<T>, items: &mut Vec<T>) {
        let shared = self.shared_chunks(saved);
        items.truncate(shared * CHUNK_LEN);
        items.shrink_to(saved.capacity);
        items.reserve_exact(saved.capacity - items.len());
        saved.chunks[shared..].iter().for_each(|chunk| items.extend_from_slice(chunk));
        self.chunks.clone_from(&saved.chunks);
        self.follow(items.len());
    }

    /// Whoever has a chunk has all that were below it when it was made, so this searches from the top.
    fn shared_chunks(&self, other: &Stack<T>) -> usize {
        let mut pairs = self.chunks.iter().zip(&other.chunks);
        pairs.rposition(|(a, b)| Rc::ptr_eq(a, b)).map_or(0, |last| last + 1)
    }

    fn bytes_beyond(&self, other: &Stack<T>) -> usize {
        let own = match &self.chunks[self.shared_chunks(other)..] {
            [] => 0,
            [full @ .., last] => full.len() * CHUNK_LEN + last.len(),
        };
        own * size_of::<T>() + size_of_val(&*self.chunks)
    }
}
