//! Builds a body's control-flow graph, and notes on the way how each variable is used.

use ifj23_syntax::ensure_stack;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    calls::{Calls, Summary},
    graph::{Event, Graph, Node, Sequel},
    usage::Usage,
    variables::Variables,
};
use crate::{
    body::{
        Arg, BinaryOp, BindingId, Body, Condition, Expr, ExprId, Sequence, Stmt, StmtId, UnaryOp,
    },
    globals::{Access, Routine},
    infer::Types,
    problem::Gap,
};

pub(super) fn build(
    body: &Body,
    types: &Types,
    variables: &Variables,
    calls: &Calls,
) -> (Graph, Usage) {
    let mut blocks = DiGraph::with_capacity(16, 16);
    let start = blocks.add_node(0..0);
    let graph = Graph { blocks, events: Vec::new(), sequels: Vec::new(), start, end: start };
    let usage = Usage::new(body);
    let (targets, labels, assigning) = (Vec::new(), FxHashMap::default(), assigning(body));
    let mut builder =
        Builder { body, types, variables, calls, graph, usage, targets, labels, assigning };
    builder.block(&body.root);
    (builder.graph, builder.usage)
}

/// The expressions that have an assignment in them.
fn assigning(body: &Body) -> FxHashSet<ExprId> {
    let mut found = FxHashSet::default();
    // Operands come before their users.
    for (id, expr) in body.exprs.iter().skip_while(|(_, it)| !matches!(it, Expr::Assign { .. })) {
        let mut assigns = matches!(expr, Expr::Assign { .. });
        expr.for_each_operand(|operand| assigns |= found.contains(&operand));
        if assigns {
            found.insert(id);
        }
    }
    found
}

struct Builder<'a> {
    body: &'a Body,
    types: &'a Types,
    variables: &'a Variables,
    calls: &'a Calls,
    /// Its `end` is the node that is being filled.
    graph: Graph,
    usage: Usage,
    /// The loops and `do`s around this point, the innermost last.
    targets: Vec<Target>,
    labels: FxHashMap<StmtId, Node>,
    /// Only in these does it matter which operands are skipped.
    assigning: FxHashSet<ExprId>,
}

#[derive(Clone, Copy)]
struct Target {
    stmt: StmtId,
    exit: Node,
    next_round: Node,
}

impl Builder<'_> {
    fn nodes<const N: usize>(&mut self) -> [Node; N] {
        std::array::from_fn(|_| self.graph.blocks.add_node(0..0))
    }

    fn edge(&mut self, to: Node, gap: Option<Gap>) {
        self.graph.blocks.add_edge(self.graph.end, to, gap);
    }

    fn enter(&mut self, node: Node) {
        self.graph.blocks[node] = self.graph.events.len()..self.graph.events.len();
        self.graph.end = node;
    }

    fn fall_into(&mut self, node: Node, gap: Option<Gap>) {
        self.edge(node, gap);
        self.enter(node);
    }

    /// Goes on in a node that nothing leads to.
    fn diverge(&mut self) {
        let [nowhere] = self.nodes();
        self.enter(nowhere);
    }

    fn event(&mut self, event: Event) {
        self.graph.events.push((self.graph.end, event));
        self.graph.blocks[self.graph.end].end += 1;
    }

    fn block(&mut self, block: &[StmtId]) {
        let mut previous = None;
        for &stmt in block {
            if self.body[stmt] == Stmt::Label {
                let label = self.label(stmt);
                self.fall_into(label, Some(Gap::Jump(stmt)));
            }
            let node = self.graph.end;
            if let Some((after, after_node)) = previous.replace((stmt, node))
                && after_node != node
            {
                self.graph.sequels.push(Sequel { stmt, node, after, after_node });
            }
            self.stmt(stmt);
        }
    }

    fn nested(&mut self, block: &[StmtId]) {
        ensure_stack(|| self.block(block));
    }

    fn stmt(&mut self, stmt: StmtId) {
        match self.body[stmt] {
            Stmt::Let { binding, initializer } => self.definition(binding, initializer),
            Stmt::Assign { target, op, value } => self.update(target, op.is_some(), value),
            Stmt::AssignAll { ref targets, ref values } => self.assign(targets, values),
            Stmt::Expr(expr) => self.read(expr),
            Stmt::If { condition, ref then_branch, ref else_branch } => {
                let [holds, fails, end] = self.nodes();
                self.branch(tested(condition), holds, fails, None);
                self.enter(holds);
                self.nested(then_branch);
                self.edge(end, Some(Gap::Then(stmt)));
                self.enter(fails);
                self.nested(else_branch);
                self.fall_into(end, Some(Gap::Else(stmt)));
            }
            Stmt::While { condition, ref body } => {
                self.top_tested(stmt, Some(tested(condition)), body)
            }
            Stmt::For { sequence, ref body, .. } => {
                match sequence {
                    Sequence::Range { start, end, step, .. } => {
                        [start, end].into_iter().chain(step).for_each(|it| self.read(it));
                    }
                    Sequence::Array(array) => self.read(array),
                }
                self.top_tested(stmt, None, body);
            }
            Stmt::Repeat { ref body, condition } => {
                let [top, next_round, exit] = self.nodes();
                self.fall_into(top, None);
                self.round(Target { stmt, exit, next_round }, body, Gap::Loop(stmt));
                self.loop_test(stmt, Some(condition), top, exit);
                self.enter(exit);
            }
            Stmt::Do { ref body } => {
                let [exit] = self.nodes();
                self.round(Target { stmt, exit, next_round: exit }, body, Gap::Jump(stmt));
            }
            Stmt::Return(value) => {
                value.into_iter().for_each(|it| self.read(it));
                self.diverge();
            }
            Stmt::Break(to) | Stmt::Continue(to) => {
                if let Some(&target) = self.targets.iter().rfind(|it| it.stmt == to) {
                    let is_break = matches!(self.body[stmt], Stmt::Break(_));
                    let node = if is_break { target.exit } else { target.next_round };
                    self.edge(node, Some(Gap::Jump(stmt)));
                }
                self.diverge();
            }
            Stmt::Goto(label) => {
                let label = self.label(label);
                self.edge(label, Some(Gap::Jump(stmt)));
                self.diverge();
            }
            Stmt::Label | Stmt::Missing => {}
        }
    }

    fn label(&mut self, stmt: StmtId) -> Node {
        *self.labels.entry(stmt).or_insert_with(|| self.graph.blocks.add_node(0..0))
    }

    fn definition(&mut self, binding: BindingId, initializer: Option<ExprId>) {
        initializer.into_iter().for_each(|it| self.read(it));
        if let Some(variable) = self.variables.member(binding) {
            let is_deferred = self.body[binding].is_deferred;
            self.event(if is_deferred {
                Event::Declare(variable)
            } else {
                Event::Define(variable)
            });
        }
    }

    fn top_tested(&mut self, stmt: StmtId, condition: Option<ExprId>, body: &[StmtId]) {
        let [top, inside, next_round, exit] = self.nodes();
        self.fall_into(top, None);
        let can_end = self.loop_test(stmt, condition, inside, exit);
        self.enter(inside);
        self.round(Target { stmt, exit, next_round }, body, Gap::Loop(stmt));
        self.edge(top, None);
        // This adds no path. It shows at the exit what a round assigns, which blames the loop.
        if can_end {
            self.edge(exit, None);
        }
        self.enter(exit);
    }

    /// Ends in the target's `next_round`.
    fn round(&mut self, target: Target, body: &[StmtId], gap: Gap) {
        self.targets.push(target);
        self.nested(body);
        self.targets.pop();
        self.fall_into(target.next_round, Some(gap));
    }

    /// Returns whether the test can fail. Only a literal `true` cannot.
    fn loop_test(&mut self, stmt: StmtId, test: Option<ExprId>, again: Node, exit: Node) -> bool {
        match test {
            Some(test) if self.body[test] == Expr::Bool(true) => {
                self.edge(again, None);
                return false;
            }
            Some(test) => self.branch(test, again, exit, Some(Gap::Loop(stmt))),
            None => self.fork(again, exit, Some(Gap::Loop(stmt))),
        }
        true
    }

    fn branch(&mut self, condition: ExprId, holds: Node, fails: Node, gap: Option<Gap>) {
        let assigns = self.assigning.contains(&condition);
        match self.body[condition] {
            Expr::Unary { op: UnaryOp::Not, operand } if assigns => {
                ensure_stack(|| self.branch(operand, fails, holds, gap));
            }
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), lhs, rhs } if assigns => {
                let [undecided] = self.nodes();
                let (yes, no) =
                    if op == BinaryOp::And { (undecided, fails) } else { (holds, undecided) };
                ensure_stack(|| self.branch(lhs, yes, no, gap));
                self.enter(undecided);
                ensure_stack(|| self.branch(rhs, holds, fails, gap));
            }
            _ => {
                self.read(condition);
                self.fork(holds, fails, gap);
            }
        }
    }

    /// Reads one of two operands, after `choose` has led to the node of each.
    fn either(
        &mut self,
        choose: impl FnOnce(&mut Self, Node, Node),
        operands: [Option<ExprId>; 2],
    ) {
        let [first, second, end] = self.nodes();
        ensure_stack(|| choose(self, first, second));
        for (node, operand) in [first, second].into_iter().zip(operands) {
            self.enter(node);
            ensure_stack(|| operand.into_iter().for_each(|it| self.read(it)));
            self.edge(end, None);
        }
        self.enter(end);
    }

    fn fork(&mut self, holds: Node, fails: Node, gap: Option<Gap>) {
        self.edge(holds, None);
        self.edge(fails, gap);
    }

    /// `target = value`, or if the target `is_read`, `target += value` and the like.
    fn update(&mut self, target: ExprId, is_read: bool, value: ExprId) {
        if is_read {
            self.modify(target);
            self.read(value);
        } else {
            self.assign(&[target], &[value]);
        }
    }

    fn assign(&mut self, targets: &[ExprId], values: &[ExprId]) {
        let body = self.body;
        let whole =
            |target| if let Expr::Local(binding) = body[target] { Some(binding) } else { None };
        targets.iter().filter(|&&it| whole(it).is_none()).for_each(|&it| self.modify(it));
        values.iter().for_each(|&it| self.read(it));
        for (target, binding) in targets.iter().filter_map(|&it| Some((it, whole(it)?))) {
            self.usage.add(binding, Access::Assign);
            if let Some(variable) = self.variables.member(binding) {
                self.event(Event::Assign { variable, target });
            }
        }
    }

    fn modify(&mut self, place: ExprId) {
        self.read(place);
        if let Expr::Local(binding) = self.body[self.body.place_root(place)] {
            self.usage.add(binding, Access::Modify);
        }
    }

    fn read(&mut self, expr: ExprId) {
        match self.body[expr] {
            Expr::Local(binding) => {
                self.usage.add(binding, Access::Read);
                if self.body[binding].is_deferred
                    && let Some(variable) = self.variables.member(binding)
                {
                    self.event(Event::Read { variable, expr });
                }
            }
            Expr::Int(_) | Expr::String(_) => {}
            Expr::Call { ref args, .. } => ensure_stack(|| self.call(expr, args)),
            Expr::Assign { target, op, value, .. } => {
                ensure_stack(|| self.update(target, op.is_some(), value));
            }
            Expr::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
                if self.assigning.contains(&expr) =>
            {
                self.either(|this, yes, no| this.branch(expr, yes, no, None), [None, None]);
            }
            Expr::Binary { op: BinaryOp::Coalesce, lhs, rhs } if self.assigning.contains(&expr) => {
                self.either(|this, yes, no| this.branch(lhs, yes, no, None), [None, Some(rhs)]);
            }
            Expr::Conditional { condition, then_value, else_value }
                if self.assigning.contains(&expr) =>
            {
                let operands = [Some(then_value), Some(else_value)];
                self.either(|this, yes, no| this.branch(condition, yes, no, None), operands);
            }
            ref other => ensure_stack(|| other.for_each_operand(|it| self.read(it))),
        }
    }

    fn call(&mut self, expr: ExprId, args: &[Arg]) {
        for arg in args {
            if arg.is_inout { self.modify(arg.value) } else { self.read(arg.value) }
        }
        if !self.calls.is_empty()
            && let Some(candidate) = self.types.call(expr)
            && let Some(Summary { needs, assigns }) =
                self.calls.summary(Routine::run_by(candidate, args))
        {
            self.event(Event::Call { needs, assigns, expr });
        }
    }
}

fn tested((Condition::Bool(value) | Condition::Let { value, .. }): Condition) -> ExprId {
    value
}
