//! Follows the paths through a body: what is initialised, what returns and what is never used.

mod calls;
mod state;
mod trail;
mod usage;

use ifj23_syntax::ensure_stack;
use rustc_hash::FxHashMap;

use self::{
    calls::CallChecker,
    state::{Paths, State},
    usage::Usage,
};
use crate::{
    Const, Db, Item, Ty,
    body::{BindingId, BindingKind, Body, Condition, Expr, ExprId, Sequence, Stmt, StmtId},
    globals::{Access, Routine, global_accesses, global_users},
    infer::Types,
    problem::{Gap, Problem, ProblemKind, Site},
};

pub(crate) fn check(db: &dyn Db, item: Item) -> Vec<Problem> {
    let (body, types, signature) = (item.body(db), item.types(db), item.signature(db));
    let mut flow = Flow {
        body,
        types,
        state: State::new(body),
        usage: Usage::new(body),
        calls: None,
        targets: Vec::new(),
        defined_in: FxHashMap::default(),
        problems: Vec::new(),
    };
    if signature.is_none() {
        flow.usage.add_functions(body, global_accesses(db, item.file(db)));
        flow.calls = Some(CallChecker::new(global_users(db, item.file(db))));
    }

    flow.statements(&body.root, State::commit);
    if flow.state.is_reachable()
        && signature.is_some_and(|it| !it.is_struct && it.result != Ty::Void)
    {
        flow.report(Site::ClosingBrace, ProblemKind::MissingReturn);
    }
    let mut problems = flow.problems;
    problems.extend(flow.usage.warnings(body));
    problems.extend(indices_out_of_range(db, item, body, types));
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
        let len = types[base].as_array()?.len;
        let &Const::Int(index) = item.constants(db).expr(at)? else { return None };
        let kind = ProblemKind::IndexOutOfRange { index, len };
        (!(0..i64::from(len)).contains(&index)).then_some(Problem { site: Site::Expr(at), kind })
    })
}

struct Flow<'a> {
    body: &'a Body,
    types: &'a Types,
    state: State,
    usage: Usage,
    /// Only the main body answers for what its calls read.
    calls: Option<CallChecker<'a>>,
    /// The loops and `do`s around this point, the innermost last.
    targets: Vec<Target>,
    /// How many targets are around each `let` that is defined without a value.
    defined_in: FxHashMap<BindingId, usize>,
    problems: Vec<Problem>,
}

struct Target {
    stmt: StmtId,
    breaks: Paths,
    continues: Paths,
}

impl Flow<'_> {
    fn report(&mut self, site: Site, kind: ProblemKind) {
        self.problems.push(Problem { site, kind });
    }

    fn statements(&mut self, block: &[StmtId], after_each: fn(&mut State)) {
        let mut last_reached = None;
        for &stmt in block {
            if self.state.is_reachable() {
                last_reached = Some(stmt);
            } else if let Some(after) = last_reached.take() {
                self.report(Site::Stmt(stmt), ProblemKind::Unreachable { after });
            }
            self.stmt(stmt);
            after_each(&mut self.state);
        }
    }

    fn nested(&mut self, block: &[StmtId]) {
        ensure_stack(|| self.statements(block, |_| {}));
    }

    fn stmt(&mut self, stmt: StmtId) {
        match self.body[stmt] {
            Stmt::Let { binding, initializer } => {
                initializer.into_iter().for_each(|it| self.read(it));
                if self.body[binding].is_deferred {
                    self.defined_in.insert(binding, self.targets.len());
                } else {
                    self.state.define(binding);
                }
            }
            Stmt::Assign { target, op: None, value } => self.assign(&[target], &[value]),
            Stmt::Assign { target, op: Some(_), value } => {
                self.modify(target);
                self.read(value);
            }
            Stmt::AssignAll { ref targets, ref values } => self.assign(targets, values),
            Stmt::Call(call) => self.read(call),
            Stmt::If { condition, ref then_branch, ref else_branch } => {
                self.condition(condition);
                let mut paths = self.state.fork();
                self.nested(then_branch);
                self.state.leave(&mut paths, Gap::Then(stmt));
                self.state.rewind(&paths);
                self.nested(else_branch);
                self.state.join(paths, Gap::Else(stmt));
            }
            Stmt::While { condition, ref body } => {
                self.condition(condition);
                let is_endless = matches!(condition, Condition::Bool(it) if self.is_true(it));
                self.run_loop(stmt, body, None, !is_endless);
            }
            Stmt::Repeat { ref body, condition } => {
                self.run_loop(stmt, body, Some(condition), false)
            }
            Stmt::For { sequence, ref body, .. } => {
                match sequence {
                    Sequence::Range { start, end, step, .. } => {
                        [start, end].into_iter().chain(step).for_each(|it| self.read(it));
                    }
                    Sequence::Array(array) => self.read(array),
                }
                self.run_loop(stmt, body, None, true);
            }
            Stmt::Do { ref body } => {
                let target = self.in_target(stmt, body);
                self.state.join(target.breaks, Gap::Jump(stmt));
            }
            Stmt::Return(value) => {
                value.into_iter().for_each(|it| self.read(it));
                self.state.diverge();
            }
            Stmt::Break(to) | Stmt::Continue(to) => {
                if let Some(target) = self.targets.iter_mut().rfind(|it| it.stmt == to) {
                    let is_break = matches!(self.body[stmt], Stmt::Break(_));
                    let paths = if is_break { &mut target.breaks } else { &mut target.continues };
                    self.state.leave(paths, Gap::Jump(stmt));
                }
                self.state.diverge();
            }
            Stmt::Missing => {}
        }
    }

    fn in_target(&mut self, stmt: StmtId, body: &[StmtId]) -> Target {
        self.targets.push(Target { stmt, breaks: self.state.fork(), continues: self.state.fork() });
        self.nested(body);
        self.targets.pop().expect("pushed above")
    }

    /// A loop that tests `condition_after` its body, or before it if it `may_skip` the body.
    fn run_loop(
        &mut self,
        stmt: StmtId,
        body: &[StmtId],
        condition_after: Option<ExprId>,
        may_skip: bool,
    ) {
        let mut skipped = self.state.fork();
        if may_skip {
            self.state.leave(&mut skipped, Gap::Loop(stmt));
        }
        let Target { breaks, continues, .. } = self.in_target(stmt, body);
        self.state.join(continues, Gap::Loop(stmt));

        // What is assigned on the way back to the top is assigned again in the next round.
        for (binding, target) in self.state.take_constants_since(&skipped) {
            if self.defined_in[&binding] <= self.targets.len() {
                self.report(
                    Site::Expr(target),
                    ProblemKind::AssignedTwice { binding, first: None },
                );
            }
        }
        condition_after.into_iter().for_each(|it| self.read(it));
        if !may_skip && condition_after.is_none_or(|it| self.is_true(it)) {
            self.state.diverge();
        }
        self.state.join(breaks, Gap::Loop(stmt));
        self.state.join(skipped, Gap::Loop(stmt));
    }

    fn is_true(&self, condition: ExprId) -> bool {
        self.body[condition] == Expr::Bool(true)
    }

    fn condition(&mut self, (Condition::Bool(value) | Condition::Let { value, .. }): Condition) {
        self.read(value);
    }

    fn assign(&mut self, targets: &[ExprId], values: &[ExprId]) {
        let body = self.body;
        let whole =
            |target| if let Expr::Local(binding) = body[target] { Some(binding) } else { None };
        targets.iter().filter(|&&it| whole(it).is_none()).for_each(|&it| self.modify(it));
        values.iter().for_each(|&it| self.read(it));
        for (target, binding) in targets.iter().filter_map(|&it| Some((it, whole(it)?))) {
            self.usage.add(binding, Access::Assign);
            self.state.assign(binding);
            if body[binding].kind == BindingKind::Let
                && body[binding].is_deferred
                && let first @ Some(_) = self.state.assign_constant(binding, target)
            {
                self.report(Site::Expr(target), ProblemKind::AssignedTwice { binding, first });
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
                if self.state.lacks_value(binding) {
                    let gap = self.state.excuse(binding);
                    self.report(Site::Expr(expr), ProblemKind::Uninitialised { binding, gap });
                }
            }
            Expr::Int(_) | Expr::String(_) => {}
            Expr::Call { ref args, .. } => {
                for arg in args {
                    ensure_stack(|| {
                        if arg.is_inout { self.modify(arg.value) } else { self.read(arg.value) }
                    });
                }
                if let Some(calls) = &mut self.calls
                    && let Some(candidate) = self.types.call(expr)
                {
                    let callees = Routine::run_by(candidate, args);
                    for global in calls.check(callees, self.body, &mut self.state) {
                        self.report(
                            Site::Expr(expr),
                            ProblemKind::CallReadsUninitialised { global },
                        );
                    }
                }
            }
            ref other => ensure_stack(|| other.for_each_operand(|it| self.read(it))),
        }
    }
}
