//! Follows the paths through a body: what is initialised, what returns and what is never used.
//!
//! [`build`] turns the body into a control-flow graph, [`facts`] solves two dataflow problems on it,
//! and this file reports what they show.

mod blame;
mod build;
mod calls;
mod facts;
mod graph;
mod set;
mod usage;
mod variables;

use self::{
    blame::Blame,
    calls::Calls,
    facts::Facts,
    graph::{Event, Graph},
    set::Set,
    variables::Variables,
};
use crate::{
    Const, Db, Item, Ty,
    body::{Body, Expr},
    globals::{global_accesses, global_users},
    infer::Types,
    problem::{Problem, ProblemKind, Site},
};

pub(crate) fn check(db: &dyn Db, item: Item) -> Vec<Problem> {
    let (body, types, signature) = (item.body(db), item.types(db), item.signature(db));
    // Only the main body answers for what its calls read.
    let users = signature.is_none().then(|| global_users(db, item.file(db)));
    let variables = Variables::new(body, users);
    let calls = users.map_or_else(Calls::default, |users| Calls::new(body, users, &variables));
    let (graph, mut usage) = build::build(body, types, &variables, &calls);
    let facts = Facts::solve(&graph, &variables);

    let mut problems = check_events(&graph, &facts, &variables);
    for sequel in &graph.sequels {
        if facts.is_reachable(sequel.after_node) && !facts.is_reachable(sequel.node) {
            let kind = ProblemKind::Unreachable { after: sequel.after };
            problems.push(Problem { site: Site::Stmt(sequel.stmt), kind });
        }
    }
    match signature {
        Some(it) if !it.is_struct && it.result != Ty::Void && facts.is_reachable(graph.end) => {
            problems.push(Problem { site: Site::ClosingBrace, kind: ProblemKind::MissingReturn });
        }
        Some(_) => {}
        None => usage.add_functions(body, global_accesses(db, item.file(db))),
    }
    problems.extend(usage.warnings(body));
    problems.extend(indices_out_of_range(db, item, body, types));
    problems
}

/// Finds the reads that may come too early, and the `let`s that may be assigned twice.
fn check_events(graph: &Graph, facts: &Facts, variables: &Variables) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut report = |expr, kind| problems.push(Problem { site: Site::Expr(expr), kind });
    let mut blame = Blame::new(graph, facts);
    // Each variable gets each of these two errors once.
    let (mut read_early, mut assigned_in_loop) = (Set::default(), Set::default());
    facts.replay(graph, variables, |at, event, state| match *event {
        Event::Read { variable, expr } => {
            if !state.assigned.contains(variable) && read_early.insert(variable) {
                let (binding, gap) = (variables.binding(variable), blame.gap(at, variable));
                report(expr, ProblemKind::Uninitialised { binding, gap });
            }
        }
        Event::Call { ref needs, expr, .. } => {
            let missing = needs.minus(&state.assigned).minus(&read_early);
            read_early = read_early.union(&missing);
            for global in variables.bindings_in(&missing) {
                report(expr, ProblemKind::CallReadsUninitialised { global });
            }
        }
        Event::Assign { variable, target } if state.spent.contains(variable) => {
            let first = blame.earlier_assignment(at, variable);
            if first.is_some() || assigned_in_loop.insert(variable) {
                let binding = variables.binding(variable);
                report(target, ProblemKind::AssignedTwice { binding, first });
            }
        }
        Event::Assign { .. } | Event::Declare(_) | Event::Define(_) => {}
    });
    problems
}

fn indices_out_of_range<'a>(
    db: &'a dyn Db,
    item: Item,
    body: &'a Body,
    types: &'a Types,
) -> impl Iterator<Item = Problem> {
    body.exprs.values().filter_map(move |expr| {
        let Expr::Index { base, index: at } = *expr else { return None };
        let len = types[base].as_array()?.fixed_len();
        let &Const::Int(index) = item.constants(db).expr(at)? else { return None };
        let kind = ProblemKind::IndexOutOfRange { index, len };
        let is_outside = index < 0 || len.is_some_and(|len| index >= i64::from(len));
        is_outside.then_some(Problem { site: Site::Expr(at), kind })
    })
}
