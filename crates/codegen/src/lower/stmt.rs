//! Lowers statements other than loops.

use ifj23_ifjcode::Opcode;
use ifj23_semantics::{
    Name, Ty,
    body::{Arg, BinaryOp, BindingId, Condition, Expr, ExprId, Stmt, StmtId},
};
use smallvec::smallvec;

use super::{
    Lowering,
    place::{Place, Value},
    shape::Shape,
};
use crate::ir::{Label, Op, Operand, Operands, Origin, Test};

impl<'db> Lowering<'db> {
    pub(super) fn block(&mut self, block: &[StmtId]) {
        self.scoped(|this| {
            block.iter().for_each(|&stmt| this.at(Origin::Stmt(stmt), |this| this.stmt(stmt)));
        });
    }

    fn stmt(&mut self, id: StmtId) {
        match self.body[id] {
            Stmt::Let { binding, initializer } => self.definition(binding, initializer),
            Stmt::Assign { target, op: None, value } => {
                let place = self.place(target);
                self.assign_place(place, &self.types[target], value);
            }
            Stmt::Assign { target, op: Some(op), value } => self.update(target, op, value),
            Stmt::AssignAll { ref targets, ref values } => {
                self.scoped(|this| this.assign_all(targets, values));
            }
            Stmt::Expr(expr) => self.discard_all(&[expr]),
            Stmt::If { condition, ref then_branch, ref else_branch } => self.either(
                |this, otherwise| this.unless(condition, otherwise),
                |this, holds| this.block(if holds { then_branch } else { else_branch }),
            ),
            Stmt::While { condition, ref body } => self.while_loop(id, condition, body),
            Stmt::Repeat { ref body, condition } => self.repeat_loop(id, body, condition),
            Stmt::Do { ref body } => self.breakable(|this, exit| this.round(id, exit, body)),
            Stmt::For { counter, sequence, ref body } => {
                self.scoped(|this| this.for_loop(id, counter, sequence, body));
            }
            Stmt::Return(value) => self.leave(value),
            Stmt::Break(target) => self.break_from(target),
            Stmt::Continue(target) => self.continue_in(target),
            Stmt::Label => {
                let label = self.label_of(id);
                self.place_label(label);
            }
            Stmt::Goto(target) => {
                let label = self.label_of(target);
                self.jump(label);
            }
            Stmt::Missing => {}
        }
    }

    fn definition(&mut self, binding: BindingId, initializer: Option<ExprId>) {
        let (place, ty) = (self.define(binding), &self.types[binding]);
        match initializer {
            Some(value) => self.assign_place(place, ty, value),
            None if ty.is_optional() => self.store(place, Shape::SCALAR, smallvec![Operand::Nil]),
            None => {}
        }
    }

    pub(super) fn assign_place(&mut self, place: Place, ty: &Ty, value: ExprId) {
        match place.direct().filter(|_| !ty.is_aggregate()) {
            Some(dst)
                if *ty == Ty::STRING
                    && let Some(tails) = self.appended(dst, value) =>
            {
                self.append(dst, &tails);
            }
            Some(dst) => self.assign(dst, value),
            None if let (Expr::Array(elements), Some(array)) =
                (&self.body[value], ty.as_array())
                && !array.element.is_aggregate()
                && place.direct().is_some() =>
            {
                self.store_elements(place, elements)
            }
            None if let Some(scalar) = self.repeated_scalar(value) => {
                let (scalar, shape) = (self.scalar(scalar), self.shape(ty));
                self.at(Origin::Expr(value), |this| this.fill(place, shape, scalar));
            }
            None => {
                let (value, shape) = (self.value(value), self.shape(ty));
                self.store(place, shape, value);
            }
        }
    }

    /// The one scalar of `.init(repeating:)`, however deeply that is nested.
    fn repeated_scalar(&self, mut value: ExprId) -> Option<ExprId> {
        while let Expr::Repeating(element) = self.body[value] {
            if !self.types[element].is_aggregate() {
                return Some(element);
            }
            value = element;
        }
        None
    }

    /// Stores the scalars of an array literal without taking them over the data stack.
    fn store_elements(&mut self, array: Place, elements: &[ExprId]) {
        let values: Operands = elements.iter().map(|&it| self.scalar(it)).collect();
        for (value, index) in values.into_iter().zip(0..) {
            let element = self.advance(array, Operand::Int(index));
            self.store(element, Shape::SCALAR, smallvec![value]);
        }
    }

    /// For `s = s + a + b`, the operands after `s`.
    fn appended(&mut self, dst: Operand, mut value: ExprId) -> Option<Vec<ExprId>> {
        let mut tails = Vec::new();
        while let Expr::Binary { op: BinaryOp::Add, lhs, rhs } = self.body[value] {
            tails.push(rhs);
            value = lhs;
        }
        tails.reverse();
        let is_local = matches!(self.body[value], Expr::Local(_));
        (tails.len() > 1 && is_local && self.atom(value) == Some(dst)).then_some(tails)
    }

    /// Appends in place, which an interpreter can do without copying the string so far.
    fn append(&mut self, dst: Operand, tails: &[ExprId]) {
        let mut values = Operands::new();
        for &tail in tails {
            let value = self.scalar(tail);
            values.push(if value == dst { self.snapshot(value) } else { value });
        }
        values.into_iter().for_each(|it| self.emit(Op::Basic(Opcode::Concat), &[dst], &[dst, it]));
    }

    fn update(&mut self, target: ExprId, op: BinaryOp, value: ExprId) {
        let place = self.place(target);
        let old = self.atom(target).unwrap_or_else(|| self.load(place, Shape::SCALAR)[0]);
        let operands = [old, self.scalar(value)];
        let dst = place.direct().unwrap_or_else(|| self.function.temporary());
        self.binary(dst, op, &self.types[target], operands);
        if place.direct().is_none() {
            self.store(place, Shape::SCALAR, smallvec![dst]);
        }
    }

    fn assign_all(&mut self, targets: &[ExprId], values: &[ExprId]) {
        let mut places = Vec::new();
        for &target in targets {
            let place = self.place(target);
            places.push((self.pin(place), self.shape(&self.types[target])));
        }
        let mut results = Vec::new();
        for &value in values {
            results
                .push(self.value(value).into_iter().map(|it| self.snapshot(it)).collect::<Value>());
        }
        // Stores go left to right, which shows if targets overlap. Large values come off the stack
        // in reverse, so all but the first wait in regions of their own.
        let mut waiting = vec![None; places.len()];
        let first_large = places.iter().position(|it| it.1.is_large());
        for (index, &(_, shape)) in places.iter().enumerate().rev() {
            if shape.is_large() && Some(index) != first_large {
                let room = self.allocate(&Name::default(), &self.types[targets[index]], false);
                self.store(room, shape, Value::new());
                waiting[index] = Some(room);
            }
        }
        for (((place, shape), value), waiting) in places.into_iter().zip(results).zip(waiting) {
            if let Some(room) = waiting {
                self.load(room, shape);
            }
            self.store(place, shape, value);
        }
    }

    pub(super) fn discard_call(&mut self, call: ExprId, args: &'db [Arg]) {
        self.call_into(Operand::Discard, call, args);
        if self.shape(&self.types[call]).is_large() {
            let scratch = self.scratch_region(&self.types[call]);
            self.settle(Place::Stack { scratch, offset: Operand::Int(0) });
        }
    }

    /// Jumps to `otherwise` unless the condition holds.
    pub(super) fn unless(&mut self, condition: Condition, otherwise: Label) {
        match condition {
            Condition::Bool(expr) => self.branch(expr, false, otherwise),
            Condition::Let { binding, value } => {
                let Some(var) = self.define(binding).direct() else { return };
                self.assign(var, value);
                self.jump_if(var, Test::Eq, Operand::Nil, otherwise);
            }
        }
    }
}
