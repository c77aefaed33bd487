//! What a call in the main body needs of the globals, and what it may do to them.

use std::collections::BTreeMap;

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;

use super::{set::Set, variables::Variables};
use crate::{
    body::Body,
    globals::{Access, Routine, Uses},
};

/// The globals that a routine reaches, with all that it calls.
#[derive(Clone, Default)]
pub(super) struct Summary {
    /// Those that it reads, and does not assign anywhere.
    pub(super) needs: Set,
    pub(super) assigns: Set,
}

impl Summary {
    fn and(&self, other: &Summary) -> Summary {
        let assigns = self.assigns.union(&other.assigns);
        Summary { needs: self.needs.union(&other.needs).minus(&assigns), assigns }
    }
}

#[derive(Default)]
pub(super) struct Calls(BTreeMap<Routine, Summary>);

impl Calls {
    pub(super) fn new(
        main: &Body,
        users: &FxHashMap<Routine, Uses>,
        variables: &Variables,
    ) -> Calls {
        let mut graph = DiGraph::<Routine, ()>::new();
        let nodes: FxHashMap<_, _> = users.keys().map(|&it| (it, graph.add_node(it))).collect();
        for (caller, uses) in users {
            uses.callees.iter().for_each(|it| _ = graph.add_edge(nodes[caller], nodes[it], ()));
        }

        // Routines that call each other reach the same globals. Their callees come before them.
        let mut summaries = FxHashMap::<Routine, Summary>::default();
        for component in kosaraju_scc(&graph) {
            let mut summary = Summary::default();
            for uses in component.iter().map(|&it| &users[&graph[it]]) {
                summary = summary.and(&own_summary(main, uses, variables));
                let callees = uses.callees.iter().filter_map(|it| summaries.get(it));
                summary = callees.fold(summary, |all, callee| all.and(callee));
            }
            summaries.extend(component.iter().map(|&it| (graph[it], summary.clone())));
        }
        Calls(summaries.into_iter().collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `None` if these reach no global.
    pub(super) fn summary(&self, runs: impl Iterator<Item = [Routine; 2]>) -> Option<Summary> {
        let summaries = runs.flat_map(|[first, last]| self.0.range(first..=last));
        summaries.map(|(_, it)| it.clone()).reduce(|all, next| all.and(&next))
    }
}

fn own_summary(main: &Body, uses: &Uses, variables: &Variables) -> Summary {
    let mut summary = Summary::default();
    for (name, access) in &uses.globals {
        let set = if *access == Access::Assign { &mut summary.assigns } else { &mut summary.needs };
        if let Some(global) = main.globals.get(name).and_then(|&it| variables.member(it)) {
            set.insert(global);
        }
    }
    summary
}
