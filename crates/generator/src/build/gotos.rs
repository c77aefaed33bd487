//! Labels and `goto`.
//!
//! Labels come in groups that share a counter. Each jump backwards adds one to it, and is taken
//! only while it is small, so any web of jumps ends.

use std::ops::RangeInclusive;

use ifj23_syntax::Extension;

use super::{Builder, scope::Role};
use crate::ast::{BinaryOp, Block, Condition, Expr, Fixity, Stmt, Type, Var};

const NAMES: &[&str] = &["again", "retry", "skip", "done", "L"];
const MAX_JUMPS_BACK: u32 = 4;

/// A label that the statement being built may jump to.
#[derive(Clone)]
pub(super) struct Destination {
    name: String,
    /// Once the label is behind, the counter that bounds the jumps to it.
    counter: Option<Var>,
}

impl Builder {
    /// Labels in one block, with jumps between them in both directions. A jump from above into the
    /// middle of a loop gives that loop two entries: it is irreducible.
    pub(super) fn web_of_jumps(&mut self) -> Option<()> {
        self.may_nest().and(self.needs(Extension::Classic))?;
        let counter = self.jump_counter();
        let first = self.context.destinations.len();
        for _ in 0..self.rng.u32(2..=4) {
            let name = self.label_name();
            self.context.destinations.push(Destination { name, counter: None });
        }
        let ours = first..self.context.destinations.len();
        let entry = self.without_definitions(|this| this.goto_among(first + 1..=ours.end - 1));
        self.block.extend(entry);
        for index in ours.clone() {
            self.context.destinations[index].counter = Some(counter.clone());
            let stretch = self.without_definitions(|this| {
                this.stmts(1..=1);
                if index + 1 == ours.end || this.chance(50) {
                    this.goto_among(first..=ours.end - 1);
                }
                // A planted mistake must stay reachable.
                if index + 2 < ours.end && this.planting.is_none() && this.chance(25) {
                    this.emit(Stmt::Goto(this.context.destinations[index + 2].name.clone()));
                }
            });
            self.emit_labelled(self.context.destinations[index].name.clone(), stretch);
        }
        self.context.destinations.truncate(first);
        Some(())
    }

    /// A loop made of one jump backwards. Its definitions are in the enclosing block, and run again.
    pub(super) fn goto_loop(&mut self) -> Option<()> {
        self.may_nest().and(self.needs(Extension::Classic))?;
        let (name, counter) = (self.label_name(), Some(self.jump_counter()));
        let index = self.context.destinations.len();
        self.context.destinations.push(Destination { name: name.clone(), counter });
        let body = self.collect(|this| {
            this.definition();
            this.assignment();
            this.write();
            this.goto_among(index..=index);
        });
        self.context.destinations.pop();
        self.emit_labelled(name, body);
        Some(())
    }

    /// Ends a function with a jump backwards, so that its only `return` is in the middle.
    pub(super) fn return_from_goto_loop(&mut self) {
        let (name, counter) = (self.label_name(), self.jump_counter());
        let body = self.collect(|this| {
            let is_done = this.count_jump(&counter, BinaryOp::Ge);
            this.if_then(is_done, Builder::return_stmt);
            this.assignment();
            this.emit(Stmt::Goto(name.clone()));
        });
        self.emit_labelled(name, body);
    }

    /// Assigns `var` on both paths of a branch that is made of jumps.
    pub(super) fn assign_between_jumps(&mut self, var: &Var) {
        let (other, end) = (self.label_name(), self.label_name());
        let condition = Condition::Test(self.test(1));
        self.if_then(condition, |this| this.emit(Stmt::Goto(other.clone())));
        let [first, second] = [(); 2].map(|()| self.without_definitions(|this| this.assign(var)));
        self.block.extend(first);
        self.emit(Stmt::Goto(end.clone()));
        self.emit_labelled(other, second);
        self.emit_labelled(end, Block::new());
    }

    /// A jump to any label around, also out of loops.
    pub(super) fn conditional_goto(&mut self) -> Option<()> {
        let last = self.context.destinations.len().checked_sub(1)?;
        self.goto_among(0..=last);
        Some(())
    }

    fn goto_among(&mut self, indices: RangeInclusive<usize>) {
        let Destination { name, counter } =
            self.context.destinations[self.rng.usize(indices)].clone();
        let condition = match counter {
            Some(counter) => self.count_jump(&counter, BinaryOp::Lt),
            None => self.condition(),
        };
        self.if_then(condition, |this| this.emit(Stmt::Goto(name)));
    }

    fn jump_counter(&mut self) -> Var {
        self.define_fresh(&Type::INT, Role::Counter(i64::MAX), Expr::int(0))
    }

    /// Such as `counter++ < 3`.
    fn count_jump(&mut self, counter: &Var, comparison: BinaryOp) -> Condition {
        let target = Box::new(Expr::var(counter));
        let count = Expr::Increment { target, op: BinaryOp::Add, fixity: Fixity::Postfix };
        Condition::Test(count.binary(comparison, Expr::int(self.rng.u32(1..=MAX_JUMPS_BACK))))
    }

    fn label_name(&mut self) -> String {
        self.labels += 1;
        format!("{}{}", self.pick(NAMES), self.labels)
    }

    /// What `build` emits, in a `do` if it defines something: no jump may skip a definition.
    fn without_definitions(&mut self, build: impl FnOnce(&mut Builder)) -> Block {
        let body = self.nested(build);
        if body.iter().any(may_define) { vec![Stmt::Do { label: None, body }] } else { body }
    }

    fn emit_labelled(&mut self, name: String, stmts: Block) {
        let mut stmts = stmts.into_iter().peekable();
        let first = stmts.next_if(|it| !matches!(it, Stmt::Comment(_)));
        let first = first.unwrap_or(Stmt::Do { label: None, body: Block::new() });
        self.block.push(Stmt::Labelled(name, Box::new(first)));
        self.block.extend(stmts);
    }
}

fn may_define(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Define { .. } | Stmt::Verbatim(_) => true,
        Stmt::Line(stmts) => stmts.iter().any(may_define),
        Stmt::Labelled(_, stmt) => may_define(stmt),
        _ => false,
    }
}
