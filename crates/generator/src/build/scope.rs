//! The variables in scope, and names for new ones.

use std::{mem, rc::Rc};

use ifj23_syntax::Extension;

use super::Builder;
use crate::ast::{Block, Type, Var, Variable};

/// Only this many of the latest variables are used, which keeps large programs linear to build.
const WINDOW: usize = 24;

const NAMES: &[&str] = &[
    "a", "b", "c", "d", "k", "m", "n", "p", "q", "s", "t", "u", "v", "w", "x", "y", "z", "acc",
    "item", "left", "right", "limit", "total", "value", "_tmp", "last_one", "maxSoFar", "int",
    "GF",
];

/// Keywords that are ordinary names while their extension is off.
const RESERVED: &[(&str, Extension)] = &[
    ("repeat", Extension::Statements),
    ("inout", Extension::Statements),
    ("struct", Extension::Aggregates),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Constant,
    Mutable,
    /// A parameter: read-only, but never a compile-time constant.
    Input,
    /// An Int from zero up to the bound that steers a loop or a recursion. Only the code that
    /// defined it assigns it, and nothing shadows it.
    Counter(i64),
    /// Defined, but not assigned yet. Nothing reads or shadows it.
    Unset,
}

#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub(super) var: Var,
    pub(super) role: Role,
}

#[derive(Default)]
pub(super) struct Scope {
    /// From the oldest to the latest, shadowed ones included.
    entries: Vec<Entry>,
    /// Where the entries of the innermost block start.
    block_start: usize,
    slots: usize,
}

impl Scope {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
    }

    /// How many variables the program has had so far.
    pub(super) fn slots(&self) -> usize {
        self.slots
    }

    pub(super) fn declare(&mut self, name: String, ty: Type, role: Role) -> Var {
        let var = Rc::new(Variable { slot: self.slots, name, ty });
        self.slots += 1;
        self.entries.push(Entry { var: var.clone(), role });
        var
    }

    pub(super) fn set_role(&mut self, var: &Var, role: Role) {
        if let Some(entry) = self.entries.iter_mut().rfind(|it| it.var.slot == var.slot) {
            entry.role = role;
        }
    }

    /// The variables that can be read here and pass `filter`, the latest first.
    fn readable(&self, filter: impl Fn(usize, &Entry) -> bool) -> Vec<Entry> {
        let is_shadowed = |index: usize, name: &str| {
            self.entries[index + 1..].iter().any(|later| later.var.name == name)
        };
        (self.entries.iter().enumerate().rev().take(WINDOW))
            .filter(|&(index, it)| it.role != Role::Unset && filter(index, it))
            .filter(|&(index, it)| !is_shadowed(index, &it.var.name))
            .map(|(_, it)| it.clone())
            .collect()
    }

    pub(super) fn latest(&self, count: usize) -> Vec<Var> {
        self.readable(|_, _| true).into_iter().take(count).map(|it| it.var).collect()
    }
}

impl Builder {
    /// A readable variable that passes `filter`; more often a recent one.
    pub(super) fn variable(&mut self, filter: impl Fn(&Entry) -> bool) -> Option<Entry> {
        let found = self.scope.readable(|_, it| filter(it));
        if let Some(slot) = self.favourite.as_ref().map(|it| it.slot)
            && let Some(favourite) = found.iter().find(|it| it.var.slot == slot)
            && self.chance(70)
        {
            return Some(favourite.clone());
        }
        let reach = if self.chance(30) { found.len().min(2) } else { found.len() };
        self.rng.choice(&found[..reach]).cloned()
    }

    /// A name that hides nothing.
    pub(super) fn fresh_name(&mut self) -> String {
        let name = match self.pick(RESERVED) {
            (keyword, extension) if !self.has(extension) && !self.portable && self.chance(2) => {
                keyword
            }
            _ => self.pick(NAMES),
        };
        let entries = &self.scope.entries;
        if entries.len() > WINDOW || entries.iter().any(|it| it.var.name == name) {
            format!("{name}{}", self.scope.slots)
        } else {
            name.to_owned()
        }
    }

    /// Declares a variable, which may shadow one of an outer block.
    pub(super) fn declare(&mut self, ty: Type, role: Role) -> Var {
        let may_hide = |index, it: &Entry| {
            index < self.scope.block_start && !matches!(it.role, Role::Counter(_))
        };
        let hidden = self.rng.choice(self.scope.readable(may_hide));
        let name = match hidden {
            Some(hidden) if self.chance(25) => hidden.var.name.clone(),
            _ => self.fresh_name(),
        };
        self.scope.declare(name, ty, role)
    }

    pub(super) fn declare_fresh(&mut self, ty: Type, role: Role) -> Var {
        let name = self.fresh_name();
        self.scope.declare(name, ty, role)
    }

    /// Runs `build` in a scope of its own, such as the one that holds parameters.
    pub(super) fn scoped<T>(&mut self, build: impl FnOnce(&mut Builder) -> T) -> T {
        let start = self.scope.len();
        let outer_start = mem::replace(&mut self.scope.block_start, start);
        let built = build(self);
        self.scope.truncate(start);
        self.scope.block_start = outer_start;
        built
    }

    /// Collects what `build` emits.
    pub(super) fn collect(&mut self, build: impl FnOnce(&mut Builder)) -> Block {
        let outer = mem::take(&mut self.block);
        build(self);
        mem::replace(&mut self.block, outer)
    }

    /// Collects what `build` emits as a block with its own scope.
    pub(super) fn nested(&mut self, build: impl FnOnce(&mut Builder)) -> Block {
        self.context.depth += 1;
        let block = self.scoped(|this| this.collect(build));
        self.context.depth -= 1;
        block
    }
}
