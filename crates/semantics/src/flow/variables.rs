//! The variables that can be read before they have a value, numbered for [`Set`]s.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::set::{Member, Set};
use crate::{
    body::{BindingId, BindingKind, Body},
    globals::{Routine, Uses},
};

pub(super) struct Variables {
    bindings: Vec<BindingId>,
    members: ArenaMap<BindingId, Member>,
    /// The `let`s that are defined without a value.
    pub(super) deferred_lets: Set,
}

impl Variables {
    /// Those defined without a value, and in the main body the globals that `users` reach.
    pub(super) fn new(body: &Body, users: Option<&FxHashMap<Routine, Uses>>) -> Variables {
        let deferred = body.bindings.iter().filter(|(_, it)| it.is_deferred).map(|(id, _)| id);
        let used = users.into_iter().flat_map(|it| it.values()).flat_map(|uses| &uses.globals);
        let used = used.filter_map(|(name, _)| body.globals.get(name).copied());
        let mut bindings: Vec<_> = deferred.chain(used).collect();
        // Neighbours tend to get their values together, which keeps the sets' tries small.
        bindings.sort_unstable_by_key(|&it| (body[it].is_deferred, it));
        bindings.dedup();

        let (mut members, mut deferred_lets) = (ArenaMap::default(), Set::default());
        for (index, &binding) in bindings.iter().enumerate() {
            let member = Member::new(index, bindings.len());
            members.insert(binding, member);
            if body[binding].is_deferred && body[binding].kind == BindingKind::Let {
                deferred_lets.insert(member);
            }
        }
        Variables { bindings, members, deferred_lets }
    }

    pub(super) fn member(&self, binding: BindingId) -> Option<Member> {
        self.members.get(binding).copied()
    }

    pub(super) fn binding(&self, member: Member) -> BindingId {
        self.bindings[member.index()]
    }

    /// In the order of their definitions.
    pub(super) fn bindings_in(&self, set: &Set) -> Vec<BindingId> {
        let indices = set.indices(self.bindings.len());
        let mut bindings: Vec<_> = indices.into_iter().map(|it| self.bindings[it]).collect();
        bindings.sort_unstable();
        bindings
    }
}
