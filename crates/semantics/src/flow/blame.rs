//! Searches back from an error for the place that explains it.

use petgraph::{Incoming, graph::EdgeReference, visit::EdgeRef};
use rustc_hash::FxHashSet;

use super::{
    facts::Facts,
    graph::{Event, Graph, Node},
    set::Member,
};
use crate::{body::ExprId, problem::Gap};

/// How many edges the searches of one body may look at. It keeps thousands of errors linear.
const BUDGET: usize = 1 << 20;

pub(super) struct Blame<'a> {
    graph: &'a Graph,
    facts: &'a Facts,
    budget: usize,
}

impl<'a> Blame<'a> {
    pub(super) fn new(graph: &'a Graph, facts: &'a Facts) -> Blame<'a> {
        Blame { graph, facts, budget: BUDGET }
    }

    /// The nearest way to event `at` that skips an assignment which another way has.
    pub(super) fn gap(&mut self, at: usize, variable: Member) -> Option<Gap> {
        let facts = self.facts;
        let has_value = |node| facts.after(node).is_some_and(|it| it.assigned.contains(variable));
        let mut search = Search::from(self.graph.events[at].0);
        let mut found = None;
        while let Some(node) = search.pending.pop() {
            let (with, without): (Vec<_>, Vec<_>) =
                self.edges_into(node).into_iter().partition(|it| has_value(it.source()));
            match without.iter().rev().find_map(|it| *it.weight()) {
                _ if with.is_empty() => {}
                // The last `if` of a chain says more than the first.
                gap @ Some(Gap::Else(_)) => found = gap,
                Some(gap) => return Some(gap),
                None => {}
            }
            without.iter().for_each(|it| search.add(it.source()));
        }
        found
    }

    /// An assignment that comes before event `at` within one round of any loop.
    pub(super) fn earlier_assignment(&mut self, at: usize, variable: Member) -> Option<ExprId> {
        let (graph, facts) = (self.graph, self.facts);
        let is_spent = |node| facts.after(node).is_some_and(|it| it.spent.contains(variable));
        let mut search = Search::from(graph.events[at].0);
        while let Some(node) = search.pending.pop() {
            let events = graph.blocks[node].clone();
            let end = if events.contains(&at) { at } else { events.end };
            let assignment =
                graph.events[events.start..end].iter().rev().find_map(|it| match it.1 {
                    Event::Assign { variable: assigned, target } if assigned == variable => {
                        Some(target)
                    }
                    _ => None,
                });
            if assignment.is_some() {
                return assignment;
            }
            let sources = self.edges_into(node).into_iter().map(|it| it.source());
            sources.filter(|&it| is_spent(it)).for_each(|it| search.add(it));
        }
        None
    }

    /// Those that close no loop, the latest first. There are none once the budget is spent.
    fn edges_into(&mut self, node: Node) -> Vec<EdgeReference<'a, Option<Gap>>> {
        let all = self.graph.blocks.edges_directed(node, Incoming).take(self.budget);
        let mut edges: Vec<_> = all.collect();
        self.budget -= edges.len();
        edges.retain(|it| self.facts.goes_forward(it.source(), node));
        edges
    }
}

struct Search {
    pending: Vec<Node>,
    seen: FxHashSet<Node>,
}

impl Search {
    fn from(node: Node) -> Search {
        Search { pending: vec![node], seen: FxHashSet::default() }
    }

    fn add(&mut self, node: Node) {
        if self.seen.insert(node) {
            self.pending.push(node);
        }
    }
}
