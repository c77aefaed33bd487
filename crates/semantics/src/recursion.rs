//! Finds the functions that ask to be always inlined, and call themselves.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;

use crate::{
    Db, File, Item,
    globals::{Part, Routine, Uses},
    index::index,
    problem::ProblemKind,
    query_span,
};

/// Each recursive function with `@inline(always)`, and its problem.
pub(crate) fn inlined_recursions(db: &dyn Db, file: File) -> &[(Item, ProblemKind)] {
    if index(db, file).always_inlined(db).is_empty() { &[] } else { forced_cycles(db, file) }
}

/// The cycles of the call graph that hold a function with `@inline(always)`.
///
/// One query for each function would be a query cycle in just this case. It reads the effects of
/// what those functions can reach, so no other edit of a body runs it again.
#[salsa::tracked(returns(deref))]
fn forced_cycles(db: &dyn Db, file: File) -> Vec<(Item, ProblemKind)> {
    let _span = query_span!("forced_cycles");
    let forced = index(db, file).always_inlined(db);
    let graph = call_graph(db, forced);
    let mut component_of = vec![0; graph.node_count()];
    for (number, component) in kosaraju_scc(&graph).iter().enumerate() {
        component.iter().for_each(|node| component_of[node.index()] = number);
    }
    let recursions = forced.iter().zip(graph.node_indices()).filter_map(|(&item, node)| {
        let own = component_of[node.index()];
        let callees = graph.neighbors(node).filter(|it| component_of[it.index()] == own);
        let callees = callees.map(|it| graph[it].item);
        // By signature, since the order of items differs between a fresh and an edited file.
        let through = callees.min_by_key(|it| (*it != item, it.signature(db)))?;
        Some((item, ProblemKind::InlinedRecursion { through }))
    });
    recursions.collect()
}

/// All that `roots` can run. They are its first nodes.
fn call_graph(db: &dyn Db, roots: &[Item]) -> DiGraph<Routine, ()> {
    let mut graph = DiGraph::new();
    let roots = roots.iter().map(|&item| Routine { item, part: Part::Body });
    let mut nodes: FxHashMap<_, _> = roots.map(|it| (it, graph.add_node(it))).collect();
    let mut queue: Vec<_> = graph.node_indices().collect();
    while let Some(caller) = queue.pop() {
        for &callee in uses(db, graph[caller]).into_iter().flat_map(|it| &it.callees) {
            let callee = *nodes.entry(callee).or_insert_with(|| {
                let node = graph.add_node(callee);
                queue.push(node);
                node
            });
            graph.add_edge(caller, callee, ());
        }
    }
    graph
}

fn uses(db: &dyn Db, Routine { item, part }: Routine) -> Option<&Uses> {
    let effects = item.effects(db);
    let index = effects.binary_search_by_key(&part, |&(part, _)| part).ok()?;
    Some(&effects[index].1)
}
