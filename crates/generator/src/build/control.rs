//! Branches, loops and jumps.

use ifj23_syntax::Extension;

use super::{Builder, gotos::Destination, scope::Role};
use crate::ast::{
    BinaryOp, Block, Condition, Expr, Header, Label, Sequence, Signature, Stmt, Type, Var,
};

const MAX_DEPTH: usize = 3;
/// By the number of enclosing loops, so that nested labels differ.
const LABELS: [Label; MAX_DEPTH] = ["outer", "middle", "inner"];
pub(super) const MAX_ROUNDS: u32 = 5;

/// What surrounds the statement being built.
#[derive(Default)]
pub(super) struct Context {
    /// The number of enclosing blocks.
    pub(super) depth: usize,
    /// In a function, its result type.
    pub(super) function: Option<Option<Type>>,
    targets: Vec<Target>,
    pub(super) destinations: Vec<Destination>,
}

impl Context {
    pub(super) fn of_function(signature: &Signature) -> Context {
        Context { function: Some(signature.result.clone()), ..Context::default() }
    }

    pub(super) fn has_jump_target(&self) -> bool {
        !self.targets.is_empty()
    }
}

/// A statement that `break` or `continue` may aim at.
#[derive(Clone, Copy)]
struct Target {
    label: Option<Label>,
    kind: TargetKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TargetKind {
    Loop,
    /// It counts at the end of its body, which `continue` would skip.
    LoopCountingLast,
    Do,
}

impl Builder {
    pub(super) fn may_nest(&self) -> Option<()> {
        (self.context.depth < MAX_DEPTH).then_some(())
    }

    /// Whether there are `while true` and a `break` to leave it.
    pub(super) fn may_loop_forever(&self) -> bool {
        self.has(Extension::BoolThen) && self.has(Extension::Cycles)
    }

    pub(super) fn some_stmts(&mut self) {
        self.stmts(1..=if self.context.depth > 1 { 2 } else { 3 });
    }

    pub(super) fn if_then(&mut self, condition: Condition, then: impl FnOnce(&mut Builder)) {
        let then = self.nested(then);
        let otherwise = (!self.has(Extension::BoolThen)).then(Block::new);
        self.emit(Stmt::If { condition, then, otherwise });
    }

    pub(super) fn if_else(
        &mut self,
        condition: Condition,
        then: impl FnOnce(&mut Builder),
        otherwise: impl FnOnce(&mut Builder),
    ) {
        let (then, otherwise) = (self.nested(then), Some(self.nested(otherwise)));
        self.emit(Stmt::If { condition, then, otherwise });
    }

    pub(super) fn branch(&mut self) -> Option<()> {
        self.may_nest()?;
        let (condition, then) = match self.optional_to_bind() {
            Some((optional, ty)) => self.scoped(|this| {
                let var = match &optional {
                    Expr::Var(it) if !this.chance_with(Extension::Statements, 30) => {
                        this.scope.declare(it.name.clone(), ty, Role::Input)
                    }
                    _ => this.declare(ty, Role::Input),
                };
                (Condition::Bind(var, optional), this.nested(Builder::some_stmts))
            }),
            None => (self.condition(), self.nested(Builder::some_stmts)),
        };
        let otherwise = match self.rng.u8(..10) {
            0..3 => (!self.has(Extension::BoolThen)).then(Block::new),
            3..5 => Some(self.nested(|this| this.branch().unwrap_or_else(|| this.write()))),
            _ => Some(self.nested(|this| this.stmts(1..=2))),
        };
        self.emit(Stmt::If { condition, then, otherwise });
        Some(())
    }

    /// Compares one Int with constant after constant, which may become a jump table.
    pub(super) fn ladder(&mut self) -> Option<()> {
        self.may_nest().and(self.needs(Extension::BoolThen))?;
        let subject = self.variable(|it| it.var.ty == Type::INT && it.role != Role::Constant)?.var;
        let mut otherwise = self.nested(Builder::write);
        for arm in (0..self.rng.i64(3..9)).rev() {
            let constant = if self.chance(80) { arm } else { self.rng.i64(-3..12) };
            let test = Expr::var(&subject).binary(BinaryOp::Eq, self.int(constant));
            let then = self.nested(|this| this.assignment().unwrap_or_else(|| this.write()));
            let condition = Condition::Test(test);
            otherwise = vec![Stmt::If { condition, then, otherwise: Some(otherwise) }];
        }
        self.block.extend(otherwise);
        Some(())
    }

    /// Now and then, an optional for `if let` and the type that it unwraps to.
    fn optional_to_bind(&mut self) -> Option<(Expr, Type)> {
        if self.chance_with(Extension::Statements, 15) {
            let scalar = self.scalar();
            return Some((self.operand(&Type::Optional(scalar), 1), Type::Plain(scalar)));
        }
        let takes_any = self.uses_corners;
        let found = self.variable(|it| {
            matches!(it.var.ty, Type::Optional(_)) && (takes_any || it.role == Role::Constant)
        })?;
        let Type::Optional(scalar) = found.var.ty else { return None };
        self.chance(40).then_some((Expr::Var(found.var), Type::Plain(scalar)))
    }

    pub(super) fn condition(&mut self) -> Condition {
        let depth = self.depth().min(1);
        let test = self.test(depth);
        Condition::Test(if self.chance(30) { Expr::Group(Box::new(test)) } else { test })
    }

    pub(super) fn loop_stmt(&mut self) -> Option<()> {
        self.may_nest()?;
        let label = self.label(50);
        let (header, body) = self.one_of(&[
            (4, &|this| Some(this.counted_loop(label))),
            (1, &|this| this.endless_loop(label)),
            (1, &|this| this.binding_loop(label)),
            (5, &|this| this.number_loop(label)),
            (3, &|this| this.element_loop(label)),
            (self.classic(8), &|this| this.three_part_loop(label)),
        ]);
        self.emit(Stmt::Loop { label, header, body });
        Some(())
    }

    fn label(&mut self, percent: u8) -> Option<Label> {
        let is_wanted =
            self.has(Extension::Cycles) && self.chance_with(Extension::Statements, percent);
        is_wanted.then(|| LABELS[self.context.targets.len()])
    }

    fn body_of(&mut self, target: Target, build: impl FnOnce(&mut Builder)) -> Block {
        self.context.targets.push(target);
        let body = self.nested(build);
        self.context.targets.pop();
        body
    }

    pub(super) fn loop_body(
        &mut self,
        label: Option<Label>,
        build: impl FnOnce(&mut Builder),
    ) -> Block {
        self.body_of(Target { label, kind: TargetKind::Loop }, build)
    }

    /// Defines a counter at zero, and gives it with the number of rounds to count.
    fn counter(&mut self) -> (Var, Expr) {
        let rounds = self.rng.u32(1..=MAX_ROUNDS);
        let role = Role::Counter(i64::from(rounds) + 1);
        (self.define_fresh(&Type::INT, role, Expr::int(0)), Expr::int(rounds))
    }

    pub(super) fn increment(&mut self, counter: &Var) {
        if self.chance_with(Extension::Classic, 80) {
            let increment = self.increment_of(Expr::var(counter), BinaryOp::Add);
            return self.emit(Stmt::Effect(increment));
        }
        let (op, value) = match self.has(Extension::Operators) {
            true => (Some(BinaryOp::Add), Expr::int(1)),
            false => (None, Expr::var(counter).binary(BinaryOp::Add, Expr::int(1))),
        };
        self.emit(Stmt::Assign { target: Expr::var(counter), op, value });
    }

    fn counted_loop(&mut self, label: Option<Label>) -> (Header, Block) {
        let (counter, rounds) = self.counter();
        let op = self.pick(&[BinaryOp::Lt, BinaryOp::Lt, BinaryOp::Ne]);
        let mut test = Expr::var(&counter).binary(op, rounds);
        if self.chance_with(Extension::BoolThen, 25) {
            test = test.binary(BinaryOp::And, self.test(1));
        }
        let kind = self.pick(&[TargetKind::Loop, TargetKind::LoopCountingLast]);
        let body = self.body_of(Target { label, kind }, |this| {
            if kind == TargetKind::Loop {
                this.increment(&counter);
            }
            this.some_stmts();
            if kind == TargetKind::LoopCountingLast {
                this.increment(&counter);
            }
        });
        match self.chance_with(Extension::Statements, 40) {
            true => (Header::RepeatWhile(test), body),
            false => (Header::While(Condition::Test(test)), body),
        }
    }

    fn endless_loop(&mut self, label: Option<Label>) -> Option<(Header, Block)> {
        self.may_loop_forever().then_some(())?;
        let body = self.counting_body(label, |this| this.emit(Stmt::Break(None)), |_| {});
        Some((Header::While(Condition::Test(Expr::bool(true))), body))
    }

    /// `while let`, over an optional that the body clears in the end.
    fn binding_loop(&mut self, label: Option<Label>) -> Option<(Header, Block)> {
        self.needs(Extension::Statements)?;
        let scalar = self.scalar();
        let (ty, value) = (Type::Optional(scalar), self.literal(scalar));
        let source = self.define_fresh(&ty, Role::Unset, value);
        let clear = |this: &mut Builder| {
            this.emit(Stmt::Assign { target: Expr::var(&source), op: None, value: Expr::nil() });
        };
        let mut bound = None;
        let body = self.counting_body(label, clear, |this| {
            bound = Some(this.declare(Type::Plain(scalar), Role::Input));
        });
        self.scope.set_role(&source, Role::Mutable);
        Some((Header::While(Condition::Bind(bound?, Expr::Var(source))), body))
    }

    /// A body that counts its rounds and runs `stop` after a few. `bind` declares around it.
    fn counting_body(
        &mut self,
        label: Option<Label>,
        stop: impl FnOnce(&mut Builder),
        bind: impl FnOnce(&mut Builder),
    ) -> Block {
        let (counter, rounds) = self.counter();
        self.scoped(|this| {
            bind(this);
            this.loop_body(label, |this| {
                this.increment(&counter);
                let is_last = Expr::var(&counter).binary(BinaryOp::Ge, rounds);
                this.if_then(Condition::Test(is_last), stop);
                this.some_stmts();
            })
        })
    }

    fn number_loop(&mut self, label: Option<Label>) -> Option<(Header, Block)> {
        self.needs(Extension::Cycles)?;
        let inclusive = self.rng.bool();
        let strides = self.chance_with(Extension::Statements, 35);
        let step: i64 = if strides { self.pick(&[1, 2, 3, -1, -2]) } else { 1 };
        let bound = self.rng.i64(2..=MAX_ROUNDS.into());
        let mut role = Role::Input;
        let (from, to) = match self.rng.u8(..10) {
            // Up to the very last Int, where a careless counter wraps around.
            0 => {
                let end = if step > 0 { i64::MAX } else { i64::MIN };
                (self.int(end - step.signum() * bound), self.int(end))
            }
            1 | 2 => {
                let from = self.operand(&Type::INT, 0);
                (from.clone(), from.binary(BinaryOp::Add, self.int(step * bound)))
            }
            kind => {
                role = Role::Counter(bound + i64::from(inclusive || step < 0));
                let low = Expr::int(self.rng.u32(0..2));
                let high = if kind < 6 { self.int_below(bound + 1, 2) } else { self.int(bound) };
                if step > 0 { (low, high) } else { (high, low) }
            }
        };
        let step = strides.then(|| match self.dares(15) {
            true => self.operand(&Type::INT, 1),
            false => self.int(step),
        });
        let [from, to] = [from, to].map(|it| self.stride_argument(it, strides));
        let step = step.map(|it| self.stride_argument(it, strides));
        Some(self.for_loop(label, Sequence::Numbers { from, to, inclusive, step }, Type::INT, role))
    }

    fn stride_argument(&mut self, bound: Expr, strides: bool) -> Expr {
        if strides { self.as_argument(bound, &Type::INT) } else { bound }
    }

    fn element_loop(&mut self, label: Option<Label>) -> Option<(Header, Block)> {
        self.needs(Extension::Cycles)?;
        let (array, role, element) = match self.slice_variable(|_| true) {
            Some(slice) => (Expr::var(&slice), Role::Input, slice.ty.element()?.clone()),
            None => {
                let ty = self.aggregate_type()?;
                let Type::Array(count, element) = &ty else { return None };
                (self.operand(&ty, 1), Role::Counter(*count as i64), element.clone())
            }
        };
        Some(if matches!(array, Expr::Var(_)) && self.chance(60) {
            let (from, to) = (Expr::int(0), Expr::Count(Box::new(array)));
            let indices = Sequence::Numbers { from, to, inclusive: false, step: None };
            self.for_loop(label, indices, Type::INT, role)
        } else {
            self.for_loop(label, Sequence::Elements(array), Type::clone(&element), Role::Input)
        })
    }

    fn for_loop(
        &mut self,
        label: Option<Label>,
        sequence: Sequence,
        ty: Type,
        role: Role,
    ) -> (Header, Block) {
        self.scoped(|this| {
            let counter = this.chance(90).then(|| this.declare(ty, role));
            let body = this.loop_body(label, Builder::some_stmts);
            (Header::For(counter, sequence), body)
        })
    }

    pub(super) fn do_stmt(&mut self) -> Option<()> {
        self.may_nest().and(self.needs(Extension::Statements))?;
        let label = self.label(70);
        let body = self.body_of(Target { label, kind: TargetKind::Do }, |this| this.stmts(2..=3));
        self.emit(Stmt::Do { label, body });
        Some(())
    }

    /// `break`, `continue` or `return`, under a condition.
    pub(super) fn conditional_jump(&mut self) -> Option<()> {
        let jump = self.loop_jump();
        if jump.is_none() && (self.context.function.is_none() || self.chance(50)) {
            return None;
        }
        let condition = self.condition();
        self.if_then(condition, |this| {
            match jump {
                Some(jump) => this.emit(jump),
                None => this.return_stmt(),
            }
            // Unreachable code must compile too.
            if !this.portable && this.chance(4) {
                this.write();
            }
        });
        Some(())
    }

    fn loop_jump(&mut self) -> Option<Stmt> {
        self.needs(Extension::Cycles)?;
        let targets = &self.context.targets;
        let innermost_loop = targets.iter().rposition(|it| it.kind != TargetKind::Do);
        let (index, &Target { label, kind }) = self.rng.choice(targets.iter().enumerate())?;
        let label = match Some(index) == innermost_loop {
            true => label.filter(|_| self.chance(50)),
            false => Some(label?),
        };
        let continues = kind == TargetKind::Loop && self.chance(55);
        Some(if continues { Stmt::Continue(label) } else { Stmt::Break(label) })
    }

    pub(super) fn return_stmt(&mut self) {
        let value = self.context.function.clone().flatten().map(|ty| {
            let depth = self.depth();
            let value = self.fitting(&ty, depth);
            self.as_operand(value, &ty)
        });
        self.emit(Stmt::Return(value));
    }
}
