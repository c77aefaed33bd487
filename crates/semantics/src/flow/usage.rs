//! Variables that are never read, and `var`s that are never changed.

use rustc_hash::FxHashSet;

use crate::{
    Name,
    body::{BindingId, BindingKind, Body, slot},
    globals::Access,
    problem::{Problem, ProblemKind, Site},
};

#[derive(Clone, Copy, Default)]
struct Uses {
    is_read: bool,
    is_changed: bool,
}

pub(super) struct Usage(Vec<Uses>);

impl Usage {
    pub(super) fn new(body: &Body) -> Usage {
        Usage(vec![Uses::default(); body.bindings.len()])
    }

    pub(super) fn add(&mut self, binding: BindingId, access: Access) {
        let uses = &mut self.0[slot(binding)];
        uses.is_read |= access != Access::Assign;
        uses.is_changed |= access != Access::Read;
    }

    pub(super) fn add_functions(&mut self, main: &Body, accesses: &FxHashSet<(Name, Access)>) {
        for (name, access) in accesses {
            main.globals.get(name).into_iter().for_each(|&global| self.add(global, *access));
        }
    }

    pub(super) fn warnings(self, body: &Body) -> impl Iterator<Item = Problem> {
        body.bindings.iter().zip(self.0).filter_map(|((id, binding), uses)| {
            let kind = match binding.kind {
                _ if binding.name.starts_with('_') => return None,
                BindingKind::Let | BindingKind::Var | BindingKind::Counter if !uses.is_read => {
                    ProblemKind::Unused(id)
                }
                BindingKind::Var if !uses.is_changed => ProblemKind::NeverChanged(id),
                _ => return None,
            };
            Some(Problem { site: Site::Binding(id), kind })
        })
    }
}
