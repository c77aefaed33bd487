//! What a call in the main body needs of the globals, and what it may do to them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::state::State;
use crate::{
    body::{BindingId, Body},
    globals::{Access, Routine, Uses},
};

pub(super) struct CallChecker<'a> {
    users: &'a FxHashMap<Routine, Uses>,
    /// Routines from which only lastingly initialised globals can be reached. No later call looks
    /// at them again, which keeps the whole check linear.
    harmless: FxHashSet<Routine>,
    /// Routines that are harmless for as long as [`State::rewound`] is `as_of`.
    harmless_for_now: FxHashSet<Routine>,
    as_of: usize,
}

impl<'a> CallChecker<'a> {
    pub(super) fn new(users: &'a FxHashMap<Routine, Uses>) -> Self {
        let (harmless, harmless_for_now, as_of) = Default::default();
        CallChecker { users, harmless, harmless_for_now, as_of }
    }

    /// Marks what `callees` may assign as initialised, and returns what they would read too early.
    pub(super) fn check(
        &mut self,
        callees: impl Iterator<Item = Routine>,
        main: &Body,
        state: &mut State,
    ) -> Vec<BindingId> {
        let callees: Vec<_> = callees.filter(|it| self.users.contains_key(it)).collect();
        if callees.is_empty() || !state.is_reachable() {
            return Vec::new();
        }
        if std::mem::replace(&mut self.as_of, state.rewound()) != state.rewound() {
            self.harmless_for_now = FxHashSet::default();
        }
        let reached = self.reach(callees);
        let uses = reached.iter().flat_map(|it| &self.users[it].globals);
        let uses = uses.filter_map(|(name, access)| Some((*main.globals.get(name)?, *access)));
        let mut uses: Vec<_> = uses.filter(|&(global, _)| !state.is_lasting(global)).collect();
        uses.sort_unstable();

        for &(global, _) in uses.iter().filter(|&&(_, access)| access == Access::Assign) {
            state.assign(global);
        }
        let mut too_early = Vec::new();
        for &(global, _) in &uses {
            if state.lacks_value(global) {
                state.excuse(global);
                too_early.push(global);
            }
        }
        let mut callees = reached.iter().flat_map(|it| &self.users[it].callees);
        if uses.iter().all(|&(global, _)| state.is_lasting(global))
            && !callees.any(|callee| self.harmless_for_now.contains(callee))
        {
            self.harmless.extend(reached);
        } else {
            self.harmless_for_now.extend(reached);
        }
        too_early
    }

    fn reach(&self, mut queue: Vec<Routine>) -> FxHashSet<Routine> {
        let mut reached = FxHashSet::default();
        while let Some(routine) = queue.pop() {
            let is_harmless =
                self.harmless.contains(&routine) || self.harmless_for_now.contains(&routine);
            if !is_harmless && reached.insert(routine) {
                queue.extend(&self.users[&routine].callees);
            }
        }
        reached
    }
}
