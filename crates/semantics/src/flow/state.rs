//! Which variables hold a value at the current point.
//!
//! A branch does not copy the state. Changes go on a trail that can be rewound, so a branch or a
//! jump costs what has been assigned since the last one, however many variables there are.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::trail::{Time, Trail};
use crate::{
    body::{BindingId, BindingKind, Body, ExprId, slot},
    problem::Gap,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Unset,
    /// On this path. It is on the trail.
    Assigned(Time),
    /// On every path from here on.
    Lasting,
}

pub(super) struct State {
    is_reachable: bool,
    now: Time,
    values: Vec<Value>,
    trail: Trail<BindingId>,
    /// How many assignments have been rewound.
    rewound: usize,
    /// The `let`s that some path to here assigns, with where it does.
    constants: FxHashMap<BindingId, ExprId>,
    constant_trail: Trail<(BindingId, ExprId)>,
    gaps: FxHashMap<BindingId, Gap>,
}

/// The paths from one point that will meet at a later one.
pub(super) struct Paths {
    was_reachable: bool,
    forked: Time,
    last_added: Time,
    /// To blame for what only later paths assign. `None` until there is a path.
    first: Option<Gap>,
    /// What all of them assign, with when the last of them did.
    assigned: BinaryHeap<(Time, BindingId)>,
    /// The `let`s that any of them assigns.
    constants: Vec<(BindingId, ExprId)>,
}

impl State {
    pub(super) fn new(body: &Body) -> State {
        let initial = |kind| match kind {
            BindingKind::Let | BindingKind::Var => Value::Unset,
            _ => Value::Lasting,
        };
        let values = body.bindings.values().map(|binding| initial(binding.kind)).collect();
        let (now, trail, rewound, constants, constant_trail, gaps) = Default::default();
        State { is_reachable: true, now, values, trail, rewound, constants, constant_trail, gaps }
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    pub(super) fn diverge(&mut self) {
        self.is_reachable = false;
    }

    pub(super) fn lacks_value(&self, binding: BindingId) -> bool {
        self.is_reachable && self.values[slot(binding)] == Value::Unset
    }

    pub(super) fn is_lasting(&self, binding: BindingId) -> bool {
        self.values[slot(binding)] == Value::Lasting
    }

    /// While this stays the same, no variable loses its value.
    pub(super) fn rewound(&self) -> usize {
        self.rewound
    }

    /// A definition with a value, which holds for as long as the variable is in scope.
    pub(super) fn define(&mut self, binding: BindingId) {
        self.values[slot(binding)] = Value::Lasting;
    }

    /// Treats a variable as set, so that its error is given once. Returns why it may not be.
    pub(super) fn excuse(&mut self, binding: BindingId) -> Option<Gap> {
        self.define(binding);
        self.gaps.remove(&binding)
    }

    pub(super) fn assign(&mut self, binding: BindingId) {
        if self.values[slot(binding)] == Value::Unset {
            self.values[slot(binding)] = Value::Assigned(self.now);
            self.trail.push(self.now, binding);
            self.now += 1;
        }
    }

    /// Returns an earlier assignment that can come before this one.
    pub(super) fn assign_constant(&mut self, binding: BindingId, target: ExprId) -> Option<ExprId> {
        let earlier = self.constants.get(&binding).copied();
        if earlier.is_none() {
            self.constants.insert(binding, target);
            self.constant_trail.push(self.now, (binding, target));
            self.now += 1;
        }
        earlier.filter(|_| self.is_reachable)
    }

    /// Outside any branch, nothing will be rewound.
    pub(super) fn commit(&mut self) {
        for binding in self.trail.take_since(0) {
            self.values[slot(binding)] = Value::Lasting;
        }
    }

    pub(super) fn fork(&self) -> Paths {
        let (first, assigned, constants) = Default::default();
        let (was_reachable, now) = (self.is_reachable, self.now);
        Paths { was_reachable, forked: now, last_added: now, first, assigned, constants }
    }

    /// Adds the current path to `paths`. It is blamed as `gap` for what it leaves unset.
    pub(super) fn leave(&mut self, paths: &mut Paths, gap: Gap) {
        if self.is_reachable {
            paths
                .constants
                .extend(self.constant_trail.since(paths.last_added).iter().map(|it| it.1));
            self.intersect(paths, gap);
            paths.last_added = self.now;
        }
    }

    fn intersect(&mut self, paths: &mut Paths, gap: Gap) {
        let new = self.trail.since(paths.last_added);
        let Some(first) = paths.first else {
            paths.first = Some(gap);
            return paths.assigned.extend(new);
        };
        // Those that stay set are never asked for their gap.
        self.gaps.extend(new.iter().map(|&(_, binding)| (binding, first)));

        // What was assigned before the part of the trail that has been rewound is still set.
        let intact = self.trail.last_before(paths.last_added);
        let mut assigned_again = Vec::new();
        while let Some(&(_, binding)) = paths.assigned.peek().filter(|it| Some(it.0) > intact) {
            paths.assigned.pop();
            match self.values[slot(binding)] {
                Value::Unset => _ = self.gaps.entry(binding).or_insert(gap),
                Value::Assigned(time) => assigned_again.push((time, binding)),
                Value::Lasting => {}
            }
        }
        paths.assigned.extend(assigned_again);
    }

    /// Goes back to where `paths` forked.
    pub(super) fn rewind(&mut self, paths: &Paths) {
        self.rewind_values(paths);
        self.rewind_constants(paths);
        self.is_reachable = paths.was_reachable;
    }

    fn rewind_values(&mut self, paths: &Paths) {
        for binding in self.trail.take_since(paths.forked) {
            let value = &mut self.values[slot(binding)];
            if *value != Value::Lasting {
                *value = Value::Unset;
                self.rewound += 1;
            }
        }
    }

    fn rewind_constants(&mut self, paths: &Paths) -> Vec<(BindingId, ExprId)> {
        let taken = self.constant_trail.take_since(paths.forked);
        taken.inspect(|(binding, _)| _ = self.constants.remove(binding)).collect()
    }

    /// Forgets the `let`s assigned since `paths` forked, and returns them if this point is reached.
    pub(super) fn take_constants_since(&mut self, paths: &Paths) -> Vec<(BindingId, ExprId)> {
        let taken = self.rewind_constants(paths);
        if self.is_reachable { taken } else { Vec::new() }
    }

    /// Goes on from where the current path meets `paths`.
    pub(super) fn join(&mut self, mut paths: Paths, gap: Gap) {
        if paths.first.is_none() {
            return;
        }
        if self.is_reachable {
            self.intersect(&mut paths, gap);
        } else {
            self.rewind_constants(&paths);
        }
        self.rewind_values(&paths);
        self.is_reachable = true;
        for (_, binding) in paths.assigned {
            self.gaps.remove(&binding);
            self.assign(binding);
        }
        for (binding, target) in paths.constants {
            self.assign_constant(binding, target);
        }
    }
}
