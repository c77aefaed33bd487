//! A `DEFVAR` that runs for a variable that its frame already has.
//!
//! In a loop, only a `DEFVAR` that every round passes counts. Any other may be guarded by a flag.

use std::collections::BTreeMap;

use petgraph::{
    algo::{dominators, kosaraju_scc},
    graph::{DiGraph, NodeIndex},
};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{
    Problem, ProblemKind,
    blocks::{BlockId, Blocks},
    effects::{Change, Effect, Effects, Temporary},
};
use crate::{Frame, Statement, words::quote};

/// A nest of loops with more blocks is left alone, since the search can be quadratic in its size.
const MAX_LOOP_BLOCKS: usize = 5000;

pub(super) fn check(blocks: &Blocks<'_>, effects: &Effects, problems: &mut Vec<Problem>) {
    let mut found = Vec::new();
    blocks.ids().for_each(|id| within_block(blocks.statements(id), &mut found));
    let graph = LoopGraph::new(blocks, effects);
    for (header, latches) in graph.loops() {
        graph.check_loop(header, &latches, &mut found);
    }
    let mut seen = FxHashSet::default();
    problems.extend(found.into_iter().filter(|it| seen.insert(it.range)));
}

fn within_block(statements: &[Statement<'_>], found: &mut Vec<Problem>) {
    // A local or temporary variable is known by the number of frame instructions before it.
    let (mut defined, mut frame_changes) = (FxHashMap::default(), 0);
    for statement in statements {
        frame_changes += usize::from(Effect::of(statement) != Effect::NONE);
        let Some((frame, name, range)) = well_defined(statement) else { continue };
        let key = (frame, name, if frame == Frame::Global { 0 } else { frame_changes });
        let first = *defined.entry(key).or_insert(range);
        if first != range {
            let message = format!("variable `{}@{}` is already defined", frame.name(), quote(name));
            let problem = Problem::new(ProblemKind::RepeatedDefinition, range, message);
            found.push(Problem { related: Some((first, "first defined here")), ..problem });
        }
    }
}

fn well_defined<'a>(statement: &Statement<'a>) -> Option<(Frame, &'a str, TextRange)> {
    statement.defined().filter(|_| !statement.is_malformed)
}

/// The edges that lie on a cycle, and the dominator tree of the graph that they make.
struct LoopGraph<'a> {
    blocks: &'a Blocks<'a>,
    effects: &'a Effects,
    predecessors: Vec<Vec<BlockId>>,
    /// The immediate dominator of each block. The root is one past the last block.
    parents: Vec<BlockId>,
    /// In the dominator tree.
    depths: Vec<usize>,
}

impl<'a> LoopGraph<'a> {
    fn new(blocks: &'a Blocks<'a>, effects: &'a Effects) -> LoopGraph<'a> {
        let root = blocks.list.len();
        let passable =
            blocks.ids().filter(|&id| effects.of_block(blocks, id) != Effect::NeverReturns);
        let edges: Vec<_> =
            passable.flat_map(|from| blocks.successors(from).map(move |to| (from, to))).collect();
        let mut component = vec![0; root + 1];
        let components = kosaraju_scc(&graph(root, edges.iter().copied()));
        for members in components {
            let is_searched = members.len() <= MAX_LOOP_BLOCKS;
            for member in &members {
                component[member.index()] = if is_searched { members[0] } else { *member }.index();
            }
        }

        let (cyclic, crossing): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|&(from, to)| component[from] == component[to]);
        let callees = blocks.ids().filter_map(|id| blocks.callee(id));
        let mut entries: Vec<_> =
            crossing.iter().map(|it| it.1).chain(callees).chain([0]).collect();
        let mut is_entered: FxHashSet<_> = entries.iter().map(|&it| component[it]).collect();
        entries.extend(blocks.ids().filter(|&id| is_entered.insert(component[id])));
        let from_root = entries.into_iter().map(|entry| (root, entry));
        let tree = dominators::simple_fast(
            &graph(root, cyclic.iter().copied().chain(from_root)),
            NodeIndex::new(root),
        );
        let parent =
            |id| tree.immediate_dominator(NodeIndex::new(id)).map_or(root, |it| it.index());
        let parents: Vec<_> = (0..=root).map(parent).collect();

        let mut predecessors = vec![Vec::new(); root];
        cyclic.into_iter().for_each(|(from, to)| predecessors[to].push(from));
        LoopGraph { blocks, effects, predecessors, depths: depths(&parents), parents }
    }

    /// Each header, with the blocks that jump back to it.
    fn loops(&self) -> BTreeMap<BlockId, Vec<BlockId>> {
        let mut loops = BTreeMap::<_, Vec<_>>::new();
        for (header, predecessors) in self.predecessors.iter().enumerate() {
            let deeper = predecessors.iter().filter(|&&it| self.depths[it] >= self.depths[header]);
            for &latch in deeper.filter(|&&it| self.common_dominator(header, it) == header) {
                loops.entry(header).or_default().push(latch);
            }
        }
        loops
    }

    fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            let deeper = if self.depths[a] > self.depths[b] { &mut a } else { &mut b };
            *deeper = self.parents[*deeper];
        }
        a
    }

    fn check_loop(&self, header: BlockId, latches: &[BlockId], found: &mut Vec<Problem>) {
        let last = latches.iter().copied().reduce(|a, b| self.common_dominator(a, b));
        let in_every_round: Vec<_> =
            std::iter::successors(last, |&id| (id != header).then(|| self.parents[id])).collect();
        // The start of a function that every round calls is part of every round too.
        let statements = |id| {
            let called = self.blocks.callee(id).map(|it| self.blocks.statements(it));
            self.blocks.statements(id).iter().chain(called.unwrap_or_default())
        };
        if !in_every_round.iter().flat_map(|&id| statements(id)).any(|it| it.defined().is_some()) {
            return;
        }
        let (before, round) = self.effects_in_loop(header, latches);
        let back = self.blocks.statements(latches[0]).last().map(|it| it.range);
        for id in in_every_round {
            let mut so_far = before[&id];
            for statement in statements(id) {
                so_far = so_far.then(Effect::of(statement));
                if let Some((frame, name, range)) = well_defined(statement)
                    && outlasts_round(frame, so_far, round)
                {
                    found.push(repeated(frame, name, range, back));
                }
            }
        }
    }

    /// The effect from the header to the start of each block of the loop, and of a whole round.
    fn effects_in_loop(
        &self,
        header: BlockId,
        latches: &[BlockId],
    ) -> (FxHashMap<BlockId, Effect>, Effect) {
        let mut before = FxHashMap::from_iter([(header, Effect::NONE)]);
        let mut pending = latches.to_vec();
        while let Some(id) = pending.pop() {
            before.entry(id).or_insert_with(|| {
                pending.extend(&self.predecessors[id]);
                Effect::NeverReturns
            });
        }
        let mut round = Effect::NeverReturns;
        pending.push(header);
        while let Some(id) = pending.pop() {
            let after = before[&id].then(self.effects.of_block(self.blocks, id));
            for next in self.blocks.successors(id) {
                if next == header {
                    round = round.or(after);
                } else if let Some(old) = before.get_mut(&next).filter(|it| it.or(after) != **it) {
                    *old = old.or(after);
                    pending.push(next);
                }
            }
        }
        (before, round)
    }
}

/// Whether `frame`, at a point that is `so_far` into a round, is the same frame in the next round.
fn outlasts_round(frame: Frame, so_far: Effect, round: Effect) -> bool {
    match (frame, so_far, round) {
        (Frame::Global, ..) => true,
        (Frame::Local, Effect::Known(here), Effect::Known(Change { height: 0, lowest, .. })) => {
            here.height == lowest
        }
        (Frame::Temporary, _, Effect::Known(round)) => round.temporary == Temporary::Untouched,
        _ => false,
    }
}

fn repeated(frame: Frame, name: &str, range: TextRange, back: Option<TextRange>) -> Problem {
    let message = format!("a loop defines `{}@{}` again in each round", frame.name(), quote(name));
    let problem = Problem::new(ProblemKind::RepeatedDefinition, range, message);
    let related = back.map(|it| (it, "the round ends here"));
    Problem { related, ..problem }.help("move the `DEFVAR` before the loop")
}

fn graph(last_node: usize, edges: impl Iterator<Item = (BlockId, BlockId)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    (0..=last_node).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.map(|(from, to)| (from as u32, to as u32)));
    graph
}

/// The depth of each node of a tree whose root is its own parent.
fn depths(parents: &[usize]) -> Vec<usize> {
    let mut depths = vec![0; parents.len()];
    let mut path = Vec::new();
    for mut node in 0..parents.len() {
        while depths[node] == 0 && parents[node] != node {
            path.push(node);
            node = parents[node];
        }
        while let Some(node) = path.pop() {
            depths[node] = depths[parents[node]] + 1;
        }
    }
    depths
}
