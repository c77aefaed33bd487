//! Which variable each name means at the current point of lowering.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::BindingId;
use crate::Name;

/// One map for all open scopes, so that a lookup costs the same at any depth.
#[derive(Default)]
pub(super) struct Visible {
    by_name: FxHashMap<Name, BindingId>,
    /// Each definition in an open scope, with the one that it hides.
    undo: Vec<(Name, Option<BindingId>)>,
}

pub(super) struct Checkpoint(usize);

impl Visible {
    pub(super) fn with_capacity(names: usize) -> Visible {
        let by_name = FxHashMap::with_capacity_and_hasher(names, FxBuildHasher);
        Visible { by_name, undo: Vec::with_capacity(names) }
    }

    pub(super) fn get(&self, name: &Name) -> Option<BindingId> {
        self.by_name.get(name).copied()
    }

    /// Returns what the name meant before.
    pub(super) fn define(&mut self, name: &Name, binding: BindingId) -> Option<BindingId> {
        let hidden = self.by_name.insert(name.clone(), binding);
        self.undo.push((name.clone(), hidden));
        hidden
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.undo.len())
    }

    pub(super) fn restore(&mut self, Checkpoint(len): Checkpoint) {
        for (name, hidden) in self.undo.drain(len..).rev() {
            match hidden {
                Some(binding) => self.by_name.insert(name, binding),
                None => self.by_name.remove(&name),
            };
        }
    }

    pub(super) fn into_map(self) -> FxHashMap<Name, BindingId> {
        self.by_name
    }
}
