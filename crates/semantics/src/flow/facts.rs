//! Solves two dataflow problems: which variables have a value on every path to a node, and which
//! `let`s have one on some path.

use std::collections::BTreeSet;

use petgraph::visit::{DfsPostOrder, Walker};

use super::{
    graph::{Event, Graph, Node},
    set::Set,
    variables::Variables,
};

#[derive(Clone, Default, PartialEq)]
pub(super) struct State {
    /// On every path.
    pub(super) assigned: Set,
    /// The `let`s that some path has assigned.
    pub(super) spent: Set,
}

impl State {
    fn apply(&mut self, event: &Event, variables: &Variables) {
        match *event {
            // The first path to get here has not assigned it, so `assigned` needs no change.
            Event::Declare(variable) => self.spent.remove(variable),
            Event::Define(variable) => _ = self.assigned.insert(variable),
            Event::Assign { variable, .. } => {
                self.assigned.insert(variable);
                if variables.deferred_lets.contains(variable) {
                    self.spent.insert(variable);
                }
            }
            Event::Call { ref assigns, .. } => self.assigned = self.assigned.union(assigns),
            Event::Read { .. } => {}
        }
    }

    fn meet(&self, other: &State) -> State {
        State {
            assigned: self.assigned.intersection(&other.assigned),
            spent: self.spent.union(&other.spent),
        }
    }
}

pub(super) struct Facts {
    /// Each reachable node's place in reverse postorder, where only a loop has an edge back.
    ranks: Vec<Option<usize>>,
    /// The state at each node's start and end. A body without events needs none.
    states: Vec<Option<[State; 2]>>,
}

impl Facts {
    pub(super) fn solve(graph: &Graph, variables: &Variables) -> Facts {
        let blocks = &graph.blocks;
        let mut order: Vec<_> = DfsPostOrder::new(blocks, graph.start).iter(blocks).collect();
        order.reverse();
        let mut facts = Facts { ranks: vec![None; blocks.node_count()], states: Vec::new() };
        order.iter().enumerate().for_each(|(rank, node)| facts.ranks[node.index()] = Some(rank));
        if !graph.events.is_empty() {
            facts.propagate(graph, variables);
        }
        facts
    }

    /// A worklist that goes in rounds, and leaves each edge back to the next. So a loop with many
    /// such edges is walked once more for all of them together.
    fn propagate(&mut self, graph: &Graph, variables: &Variables) {
        self.states.resize(graph.blocks.node_count(), None);
        self.states[graph.start.index()] = Some(Default::default());
        let mut pending = BTreeSet::from([(0, Some(0), graph.start)]);
        while let Some((round, _, node)) = pending.pop_first() {
            let Some([before, after]) = &mut self.states[node.index()] else { continue };
            let mut state = before.clone();
            graph.events_of(node).iter().for_each(|(_, event)| state.apply(event, variables));
            *after = state.clone();

            for next in graph.blocks.neighbors(node) {
                let known = self.states[next.index()].as_ref().map(|[before, _]| before);
                let met = known.map_or_else(|| state.clone(), |it| it.meet(&state));
                if known != Some(&met) {
                    self.states[next.index()] = Some([met, State::default()]);
                    let round = round + u32::from(!self.goes_forward(node, next));
                    pending.insert((round, self.ranks[next.index()], next));
                }
            }
        }
    }

    pub(super) fn is_reachable(&self, node: Node) -> bool {
        self.ranks[node.index()].is_some()
    }

    /// Whether an edge can be taken, and closes no loop.
    pub(super) fn goes_forward(&self, from: Node, to: Node) -> bool {
        self.is_reachable(from) && self.ranks[from.index()] < self.ranks[to.index()]
    }

    pub(super) fn after(&self, node: Node) -> Option<&State> {
        self.states[node.index()].as_ref().map(|[_, after]| after)
    }

    /// Visits each reachable event in the order of the text, with its index and the state before it.
    pub(super) fn replay(
        &self,
        graph: &Graph,
        variables: &Variables,
        mut visit: impl FnMut(usize, &Event, &State),
    ) {
        for events in graph.events.chunk_by(|(a, _), (b, _)| a == b) {
            let node = events[0].0;
            let Some([mut state, _]) = self.states[node.index()].clone() else { continue };
            for (index, (_, event)) in graph.blocks[node].clone().zip(events) {
                visit(index, event, &state);
                state.apply(event, variables);
            }
        }
    }
}
