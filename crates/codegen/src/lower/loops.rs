//! Lowers loops, `break` and `continue`. No counter can overflow past the end of its range.

use ifj23_ifjcode::Opcode::{Add, Mul, Sub};
use ifj23_semantics::body::{BindingId, Condition, ExprId, Sequence, StmtId};

use super::{Lowering, place::Place};
use crate::{
    ir::{
        Label, Op,
        Operand::{self, Bool, Int},
        Test,
    },
    runtime::Failure,
};

/// A statement that encloses the one being lowered.
#[derive(Clone, Copy)]
pub(super) struct Target {
    stmt: StmtId,
    exit: Label,
    /// Made for the first `continue`.
    next: Option<Label>,
}

/// The values of a counter, with the bounds already evaluated.
#[derive(Clone, Copy)]
struct Range {
    counter: Operand,
    end: Operand,
    is_closed: bool,
}

impl Lowering<'_> {
    /// Emits a statement, and after it the label that leaves it.
    pub(super) fn breakable(&mut self, lower: impl FnOnce(&mut Self, Label)) {
        let exit = self.function.new_label();
        lower(self, exit);
        self.place_label(exit);
    }

    /// Emits a loop's body, and after it the label that `continue` goes to.
    pub(super) fn round(&mut self, stmt: StmtId, exit: Label, body: &[StmtId]) {
        self.targets.push(Target { stmt, exit, next: None });
        self.block(body);
        if let Some(Target { next: Some(next), .. }) = self.targets.pop() {
            self.place_label(next);
        }
    }

    pub(super) fn break_from(&mut self, stmt: StmtId) {
        if let Some(target) = self.targets.iter().rfind(|it| it.stmt == stmt) {
            self.jump(target.exit);
        }
    }

    pub(super) fn continue_in(&mut self, stmt: StmtId) {
        if let Some(target) = self.targets.iter_mut().rfind(|it| it.stmt == stmt) {
            let next = *target.next.get_or_insert_with(|| self.function.new_label());
            self.jump(next);
        }
    }

    pub(super) fn top(&mut self) -> Label {
        let top = self.function.new_label();
        self.place_label(top);
        top
    }

    pub(super) fn while_loop(&mut self, stmt: StmtId, condition: Condition, body: &[StmtId]) {
        self.breakable(|this, exit| {
            let top = this.top();
            this.unless(condition, exit);
            this.round(stmt, exit, body);
            this.jump(top);
        });
    }

    pub(super) fn repeat_loop(&mut self, stmt: StmtId, body: &[StmtId], condition: ExprId) {
        self.breakable(|this, exit| {
            let top = this.top();
            this.round(stmt, exit, body);
            this.branch(condition, true, top);
        });
    }

    /// Runs `round` at least once, and until adding `step` brings `counter` to `end`.
    pub(super) fn count(
        &mut self,
        counter: Operand,
        step: i64,
        end: Operand,
        round: impl FnOnce(&mut Self),
    ) {
        let top = self.top();
        round(self);
        self.emit(Op::Basic(Add), &[counter], &[counter, Int(step)]);
        self.jump_if(counter, Test::Ne, end, top);
    }

    pub(super) fn for_loop(
        &mut self,
        stmt: StmtId,
        counter: BindingId,
        sequence: Sequence,
        body: &[StmtId],
    ) {
        let place = self.define(counter);
        self.counters.insert(counter, sequence);
        self.breakable(|this, exit| {
            let round = |this: &mut Self| this.round(stmt, exit, body);
            match (sequence, place.direct()) {
                (Sequence::Array(array), _) => this.for_elements(place, array, body, round),
                (Sequence::Range { start, end, step, closed }, Some(counter)) => {
                    this.assign(counter, start);
                    let end = this.scalar(end);
                    let range = Range { counter, end: this.snapshot(end), is_closed: closed };
                    match step {
                        Some(step) => this.for_stride(range, step, exit, round),
                        None => this.for_range(range, exit, round),
                    }
                }
                (Sequence::Range { .. }, None) => {}
            }
        });
    }

    fn for_range(&mut self, range: Range, exit: Label, round: impl FnOnce(&mut Self)) {
        let Range { counter, end, is_closed } = range;
        if is_closed {
            self.jump_if(counter, Test::Gt, end, exit);
            // If this wraps, so does the counter.
            let beyond = self.compute(Op::Basic(Add), &[end, Int(1)]);
            return self.count(counter, 1, beyond, round);
        }
        let top = self.top();
        self.jump_if(counter, Test::Ge, end, exit);
        round(self);
        self.emit(Op::Basic(Add), &[counter], &[counter, Int(1)]);
        self.jump(top);
    }

    /// Tests before each step whether there is room for it, against a bound that is a step short.
    fn for_stride(
        &mut self,
        range: Range,
        step: ExprId,
        exit: Label,
        round: impl FnOnce(&mut Self),
    ) {
        let Range { counter, end, is_closed } = range;
        let step = self.scalar(step);
        let step = self.snapshot(step);
        self.emit(Op::Check(Test::Ne, Failure::ZeroStep), &[], &[step, Int(0)]);
        let rises = self.compute(Op::Compare(Test::Gt), &[step, Int(0)]);
        let by_direction =
            |this: &mut Self, other| this.jump_if(rises, Test::Eq, Bool(false), other);
        let bound = self.function.temporary();
        self.either(by_direction, |this, rises| {
            let (before, beyond) = if rises { (Test::Lt, Test::Gt) } else { (Test::Gt, Test::Lt) };
            let (unit, extreme) = if rises { (1, i64::MIN) } else { (-1, i64::MAX) };
            this.jump_if(counter, if is_closed { beyond } else { before.negated() }, end, exit);
            let room = this.compute(Op::Basic(Sub), &[step, Int(if is_closed { unit } else { 0 })]);
            this.emit(Op::Basic(Sub), &[bound], &[end, room]);
            this.breakable(|this, did_not_wrap| {
                this.jump_if(bound, beyond.negated(), end, did_not_wrap);
                this.copy(bound, Int(extreme));
            });
        });
        self.emit(Op::Basic(Sub), &[counter], &[counter, step]);
        let top = self.top();
        self.emit(Op::Basic(Add), &[counter], &[counter, step]);
        round(self);
        self.either(by_direction, |this, rises| {
            this.jump_if(counter, if rises { Test::Lt } else { Test::Gt }, bound, top);
        });
    }

    fn for_elements(
        &mut self,
        element: Place,
        array: ExprId,
        body: &[StmtId],
        round: impl FnOnce(&mut Self),
    ) {
        let Some(ty) = self.types[array].as_array() else { return };
        let shape = self.shape(&ty.element);
        // The loop sees the elements as they were at its start.
        let elements = if self.is_stored(array) && !self.block_may_change(body, array) {
            let place = self.place(array);
            self.pin(place)
        } else {
            self.hold(array, false)
        };
        self.for_each_offset(array, |this, offset| {
            let current = this.advance(elements, offset);
            let value = this.load(current, shape);
            this.store(element, shape, value);
            round(this);
        });
    }

    /// Runs `round` with the offset of each element of `array`, which is not evaluated.
    pub(super) fn for_each_offset(
        &mut self,
        array: ExprId,
        round: impl FnOnce(&mut Self, Operand),
    ) {
        let Some(ty) = self.types[array].as_array() else { return };
        let stride = i64::from(self.shape(&ty.element).len().max(1));
        let end = match self.element_count(array) {
            Int(count) => Int(count * stride),
            count => self.compute(Op::Basic(Mul), &[count, Int(stride)]),
        };
        let offset = self.compute(Op::Move, &[Int(0)]);
        self.count(offset, stride, end, |this| round(this, offset));
    }
}
