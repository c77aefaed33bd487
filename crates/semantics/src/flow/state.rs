//! Which variables hold a value at the current point.
//!
//! A branch does not copy the state. Changes go on a trail that can be rewound, so a branch costs
//! what it assigns, however many variables there are.

use rustc_hash::FxHashMap;

use crate::{
    body::{BindingId, BindingKind, Body, ExprId, slot},
    problem::Gap,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Unset,
    /// On this path. It is on the trail.
    Assigned,
    /// On every path from here on.
    Lasting,
}

pub(super) struct State {
    is_reachable: bool,
    values: Vec<Value>,
    trail: Vec<BindingId>,
    /// The `let`s that some path to here assigns, with where it does.
    constants: FxHashMap<BindingId, ExprId>,
    constant_trail: Vec<(BindingId, ExprId)>,
    gaps: FxHashMap<BindingId, Gap>,
}

/// The paths from one point that will meet at a later one.
pub(super) struct Paths {
    was_reachable: bool,
    trail_len: usize,
    constant_trail_len: usize,
    /// What all of them assign, and the first of them. `None` until there is one.
    assigned: Option<(Vec<BindingId>, Gap)>,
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
        let (trail, constants, constant_trail, gaps) = Default::default();
        State { is_reachable: true, values, trail, constants, constant_trail, gaps }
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
            self.values[slot(binding)] = Value::Assigned;
            self.trail.push(binding);
        }
    }

    /// Returns an earlier assignment that can come before this one.
    pub(super) fn assign_constant(&mut self, binding: BindingId, target: ExprId) -> Option<ExprId> {
        let earlier = self.constants.get(&binding).copied();
        if earlier.is_none() {
            self.constants.insert(binding, target);
            self.constant_trail.push((binding, target));
        }
        earlier.filter(|_| self.is_reachable)
    }

    /// Outside any branch, nothing will be rewound.
    pub(super) fn commit(&mut self) {
        for binding in self.trail.drain(..) {
            self.values[slot(binding)] = Value::Lasting;
        }
    }

    pub(super) fn fork(&self) -> Paths {
        Paths {
            was_reachable: self.is_reachable,
            trail_len: self.trail.len(),
            constant_trail_len: self.constant_trail.len(),
            assigned: None,
            constants: Vec::new(),
        }
    }

    /// Adds the current path to `paths`. It is blamed as `gap` for what it leaves unset.
    pub(super) fn leave(&mut self, paths: &mut Paths, gap: Gap) {
        if self.is_reachable {
            paths.constants.extend(&self.constant_trail[paths.constant_trail_len..]);
            self.intersect(paths, gap);
        }
    }

    fn intersect(&mut self, paths: &mut Paths, gap: Gap) {
        let here = &self.trail[paths.trail_len..];
        let Some((assigned, first)) = &mut paths.assigned else {
            paths.assigned = Some((here.to_vec(), gap));
            return;
        };
        // Those that stay set are never asked for their gap.
        self.gaps.extend(here.iter().map(|&binding| (binding, *first)));
        assigned.retain(|&binding| {
            let is_set = self.values[slot(binding)] != Value::Unset;
            if !is_set {
                self.gaps.entry(binding).or_insert(gap);
            }
            is_set
        });
    }

    /// Goes back to where `paths` forked.
    pub(super) fn rewind(&mut self, paths: &Paths) {
        self.rewind_values(paths);
        self.drain_constants(paths);
        self.is_reachable = paths.was_reachable;
    }

    fn rewind_values(&mut self, paths: &Paths) {
        for binding in self.trail.drain(paths.trail_len..) {
            let value = &mut self.values[slot(binding)];
            if *value == Value::Assigned {
                *value = Value::Unset;
            }
        }
    }

    fn drain_constants(&mut self, paths: &Paths) -> Vec<(BindingId, ExprId)> {
        let drained = self.constant_trail.split_off(paths.constant_trail_len);
        drained.iter().for_each(|(binding, _)| _ = self.constants.remove(binding));
        drained
    }

    /// Forgets the `let`s assigned since `paths` forked, and returns them if this point is reached.
    pub(super) fn take_constants_since(&mut self, paths: &Paths) -> Vec<(BindingId, ExprId)> {
        let drained = self.drain_constants(paths);
        if self.is_reachable { drained } else { Vec::new() }
    }

    /// Goes on from where the current path meets `paths`.
    pub(super) fn join(&mut self, mut paths: Paths, gap: Gap) {
        if paths.assigned.is_none() {
            return;
        }
        if self.is_reachable {
            self.intersect(&mut paths, gap);
        } else {
            self.drain_constants(&paths);
        }
        self.rewind_values(&paths);
        self.is_reachable = true;
        for binding in paths.assigned.into_iter().flat_map(|(assigned, _)| assigned) {
            self.gaps.remove(&binding);
            self.assign(binding);
        }
        for (binding, target) in paths.constants {
            self.assign_constant(binding, target);
        }
    }
}
