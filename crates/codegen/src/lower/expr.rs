//! Lowers expressions: into a destination, into a value, or into jumps.

use ifj23_ifjcode::Opcode;
use ifj23_semantics::{
    Scalar, Ty,
    body::{BinaryOp, Expr, ExprId, UnaryOp},
};
use smallvec::smallvec;

use super::{
    Lowering,
    place::{Place, Value},
    shape::{MAX_SMALL, Shape},
};
use crate::{
    ir::{
        Label, Op,
        Operand::{self, Bool, Float, Int, Nil},
        Origin, Test,
    },
    runtime::{Failure, Helper},
};

impl Lowering<'_> {
    /// A scalar expression that takes no instruction.
    pub(super) fn atom(&mut self, expr: ExprId) -> Option<Operand> {
        Some(match self.body[expr] {
            Expr::Int(value) if self.types[expr] == Ty::DOUBLE => Operand::float(value as f64)?,
            Expr::Int(value) => Int(value),
            Expr::UInt(value) => Int(value.cast_signed()),
            Expr::Double(value) => Operand::float(value)?,
            Expr::Bool(value) => Bool(value),
            Expr::Nil | Expr::Missing => Nil,
            Expr::String(ref bytes) => self.function.string(bytes),
            Expr::Local(binding) if !self.volatile.contains_idx(binding) => {
                let &Place::Vars(var) = self.places.get(binding)? else { return None };
                Operand::Var(var)
            }
            Expr::Global(ref name) => self.constant(self.constant_global(name)?),
            _ => return None,
        })
    }

    pub(super) fn scalar(&mut self, expr: ExprId) -> Operand {
        if let Some(atom) = self.atom(expr) {
            return atom;
        }
        if let Expr::Unwrap(optional) = self.body[expr] {
            return self.at(Origin::Expr(expr), |this| this.unwrapped(optional));
        }
        let result = self.function.temporary();
        self.at(Origin::Expr(expr), |this| this.assign_compound(result, expr));
        result
    }

    /// Computes a scalar into `dst`, which is written last, so `expr` may read it.
    pub(super) fn assign(&mut self, dst: Operand, expr: ExprId) {
        match self.atom(expr) {
            Some(atom) => self.copy(dst, atom),
            None => self.at(Origin::Expr(expr), |this| this.assign_compound(dst, expr)),
        }
    }

    fn assign_compound(&mut self, dst: Operand, expr: ExprId) {
        match self.body[expr] {
            Expr::Unary { op, operand } => self.unary(dst, op, operand),
            Expr::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => self.either(
                |this, otherwise| this.branch(expr, false, otherwise),
                |this, holds| this.copy(dst, Bool(holds)),
            ),
            Expr::Binary { op: BinaryOp::Coalesce, lhs, rhs } => self.coalesce(dst, lhs, rhs),
            Expr::Binary { op, lhs, rhs } => {
                let operands = [self.scalar(lhs), self.scalar(rhs)];
                self.binary(dst, op, &self.types[lhs], operands);
            }
            Expr::Unwrap(optional) => {
                let value = self.unwrapped(optional);
                self.copy(dst, value);
            }
            Expr::Conditional { condition, then_value, else_value } => self.either(
                |this, otherwise| this.branch(condition, false, otherwise),
                |this, holds| this.assign(dst, if holds { then_value } else { else_value }),
            ),
            Expr::Interpolation(ref pieces) => self.interpolate(dst, pieces),
            Expr::Call { ref args, .. } => self.call_into(dst, expr, args),
            Expr::Field { base, .. } if self.types[base].as_array().is_some() => {
                let evaluated = self.place(base);
                self.settle(evaluated);
                self.copy(dst, self.element_count(base));
            }
            Expr::Local(_) | Expr::Global(_) | Expr::Index { .. } => self.read(dst, expr),
            Expr::Field { base, .. } if self.types[base].is_aggregate() => self.read(dst, expr),
            Expr::Assign { target, op, value, gives } => {
                let result = self.scalar_assignment(target, op, value, gives);
                self.copy(dst, result);
            }
            Expr::Comma { ref effects, value } => {
                self.discard_all(effects);
                self.assign(dst, value);
            }
            // Only a body with errors has anything else here.
            _ => self.copy(dst, Nil),
        }
    }

    fn read(&mut self, dst: Operand, expr: ExprId) {
        let place = self.place(expr);
        self.load_scalar(dst, place);
    }

    fn unwrapped(&mut self, optional: ExprId) -> Operand {
        let value = self.scalar(optional);
        self.emit(Op::Check(Test::Ne, Failure::NilUnwrapped), &[], &[value, Nil]);
        value
    }

    fn coalesce(&mut self, dst: Operand, optional: ExprId, fallback: ExprId) {
        let value = self.scalar(optional);
        match self.atom(fallback) {
            Some(fallback) => self.emit(Op::Coalesce, &[dst], &[value, fallback]),
            None => self.either(
                |this, present| this.jump_if(value, Test::Ne, Nil, present),
                |this, is_nil| {
                    if is_nil { this.assign(dst, fallback) } else { this.copy(dst, value) }
                },
            ),
        }
    }

    fn unary(&mut self, dst: Operand, op: UnaryOp, operand: ExprId) {
        let value = self.scalar(operand);
        let (opcode, args): (_, &[_]) = match op {
            UnaryOp::Plus => return self.copy(dst, value),
            UnaryOp::Not => (Opcode::Not, &[value]),
            // Subtracting from zero would lose the sign of `-0.0`.
            UnaryOp::Neg if self.types[operand] == Ty::DOUBLE => {
                (Opcode::Mul, &[value, Float((-1_f64).to_bits())])
            }
            UnaryOp::Neg => (Opcode::Sub, &[Int(0), value]),
            UnaryOp::BitNot => (Opcode::Sub, &[Int(-1), value]),
        };
        self.emit(Op::Basic(opcode), &[dst], args);
    }

    /// An operator that evaluates both operands, the first of which has type `ty`.
    pub(super) fn binary(&mut self, dst: Operand, op: BinaryOp, ty: &Ty, [a, b]: [Operand; 2]) {
        use Opcode::{Add, Concat, Div, IDiv, Mul, Sub};
        let (op, args) = match op {
            _ if let Some(test) = comparison(op) => {
                (Op::Compare(test), self.compared(test, ty, [a, b]))
            }
            _ if *ty == Ty::UINT
                && let Some(result) = self.unsigned_result(op, [a, b]) =>
            {
                return self.copy(dst, result);
            }
            BinaryOp::Add if *ty == Ty::STRING => (Op::Basic(Concat), [a, b]),
            BinaryOp::Add => (Op::Basic(Add), [a, b]),
            BinaryOp::Sub => (Op::Basic(Sub), [a, b]),
            BinaryOp::Mul => (Op::Basic(Mul), [a, b]),
            BinaryOp::Div => (Op::Basic(if *ty == Ty::INT { IDiv } else { Div }), [a, b]),
            BinaryOp::Rem => {
                let quotient = self.compute(Op::Basic(IDiv), &[a, b]);
                (Op::Basic(Sub), [a, self.compute(Op::Basic(Mul), &[quotient, b])])
            }
            BinaryOp::Shl => (Op::Helper(Helper::ShiftLeft), [a, b]),
            BinaryOp::Shr => (Op::Helper(Helper::ShiftRight), [a, b]),
            BinaryOp::BitAnd => (Op::Helper(Helper::BitAnd), [a, b]),
            // The sum has the common bits twice: `|` keeps them once, and `^` not at all.
            _ => {
                let mut common = self.compute(Op::Helper(Helper::BitAnd), &[a, b]);
                if op == BinaryOp::BitXor {
                    common = self.compute(Op::Basic(Mul), &[common, Int(2)]);
                }
                (Op::Basic(Sub), [self.compute(Op::Basic(Add), &[a, b]), common])
            }
        };
        self.emit(op, &[dst], &args);
    }

    /// What to give to `test` for operands of type `ty`.
    fn compared(&mut self, test: Test, ty: &Ty, operands: [Operand; 2]) -> [Operand; 2] {
        let is_ordering = !matches!(test, Test::Eq | Test::Ne);
        if is_ordering && *ty == Ty::UINT { self.in_signed_order(operands) } else { operands }
    }

    /// Jumps to `target` if the Bool `expr` is `wanted`, without storing it anywhere.
    pub(super) fn branch(&mut self, expr: ExprId, wanted: bool, target: Label) {
        self.at(Origin::Expr(expr), |this| match this.body[expr] {
            Expr::Bool(value) if value == wanted => this.jump(target),
            Expr::Bool(_) => {}
            Expr::Unary { op: UnaryOp::Not, operand } => this.branch(operand, !wanted, target),
            Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), lhs, rhs } => {
                let decisive = op == BinaryOp::Or;
                let skip = (decisive != wanted).then(|| this.function.new_label());
                this.branch(lhs, decisive, skip.unwrap_or(target));
                this.branch(rhs, wanted, target);
                skip.into_iter().for_each(|it| this.place_label(it));
            }
            Expr::Binary { op, lhs, rhs } if let Some(test) = comparison(op) => {
                let operands = [this.scalar(lhs), this.scalar(rhs)];
                let [a, b] = this.compared(test, &this.types[lhs], operands);
                this.jump_if(a, if wanted { test } else { test.negated() }, b, target);
            }
            _ => {
                let value = this.scalar(expr);
                this.jump_if(value, Test::Eq, Bool(wanted), target);
            }
        });
    }

    fn interpolate(&mut self, dst: Operand, pieces: &[ExprId]) {
        let mut joined = None;
        for &piece in pieces {
            let value = self.scalar(piece);
            let text = self.text(value, &self.types[piece]);
            let join = |left| self.compute(Op::Basic(Opcode::Concat), &[left, text]);
            joined = Some(joined.map_or(text, join));
        }
        self.copy(dst, joined.unwrap_or(Operand::EMPTY_STRING));
    }

    /// A value as interpolation spells it.
    pub(super) fn text(&mut self, value: Operand, ty: &Ty) -> Operand {
        let Some(scalar) = ty.base() else { return Operand::EMPTY_STRING };
        if *ty == Ty::STRING {
            return value;
        }
        let text = self.function.temporary();
        let spell = |this: &mut Self| match scalar {
            Scalar::String => this.copy(text, value),
            Scalar::Int => this.emit(Op::Helper(Helper::IntToString), &[text], &[value]),
            Scalar::UInt => this.unsigned_text(text, value),
            Scalar::Double => this.emit(Op::Helper(Helper::DoubleToString), &[text], &[value]),
            Scalar::Bool => this.either(
                |this, otherwise| this.jump_if(value, Test::Eq, Bool(false), otherwise),
                |this, holds| {
                    let word = this.function.string(if holds { b"true" } else { b"false" });
                    this.copy(text, word);
                },
            ),
        };
        if !ty.is_optional() {
            spell(self);
            return text;
        }
        self.either(
            |this, present| this.jump_if(value, Test::Ne, Nil, present),
            |this, is_nil| {
                if is_nil { this.copy(text, Operand::EMPTY_STRING) } else { spell(this) }
            },
        );
        text
    }

    /// Evaluates an expression of any type.
    pub(super) fn value(&mut self, expr: ExprId) -> Value {
        if self.types[expr].is_aggregate() {
            self.at(Origin::Expr(expr), |this| this.aggregate(expr))
        } else {
            smallvec![self.scalar(expr)]
        }
    }

    fn aggregate(&mut self, expr: ExprId) -> Value {
        let shape = self.shape(&self.types[expr]);
        match self.body[expr] {
            Expr::Call { ref args, .. } => return self.call(expr, args, None),
            Expr::Local(_) | Expr::Global(_) | Expr::Index { .. } | Expr::Field { .. } => {
                let place = self.place(expr);
                return self.load(place, shape);
            }
            Expr::Conditional { condition, then_value, else_value } => {
                let result = self.temporaries(shape);
                self.either(
                    |this, otherwise| this.branch(condition, false, otherwise),
                    |this, holds| {
                        let value = this.value(if holds { then_value } else { else_value });
                        result.iter().zip(value).for_each(|(&dst, src)| this.copy(dst, src));
                    },
                );
                return result;
            }
            Expr::Assign { target, value, .. } => return self.aggregate_assignment(target, value),
            Expr::Comma { ref effects, value } => {
                self.discard_all(effects);
                return self.value(value);
            }
            Expr::Array(ref elements) => {
                for &element in elements {
                    let value = self.value(element);
                    self.push(&value);
                }
            }
            Expr::Repeating(element) => {
                self.repeat(element, self.types[expr].as_array().map_or(0, |it| it.len));
            }
            _ => {}
        }
        Value::new()
    }

    /// New variables for the scalars of a small value.
    pub(super) fn temporaries(&mut self, shape: Shape) -> Value {
        let len = if shape.is_large() { 0 } else { shape.len() };
        (0..len).map(|_| self.function.temporary()).collect()
    }

    pub(super) fn push(&mut self, value: &[Operand]) {
        value.iter().for_each(|&it| self.emit(Op::Push, &[], &[it]));
    }

    fn repeat(&mut self, element: ExprId, count: u32) {
        let shape = self.shape(&self.types[element]);
        let (value, source) = if shape.is_large() {
            let place = self.materialise(element);
            (Value::new(), Some(self.settle(place)))
        } else {
            (self.value(element), None)
        };
        let push_copies = |this: &mut Self, copies| {
            for _ in 0..copies {
                source.into_iter().for_each(|it| _ = this.load(it, shape));
                this.push(&value);
            }
        };
        // Several small elements go in one round, to spread the cost of the loop.
        let per_round = (MAX_SMALL / shape.len().max(1)).max(1);
        if count < 2 * per_round {
            return push_copies(self, count);
        }
        push_copies(self, count % per_round);
        let rounds = self.compute(Op::Move, &[Int((count / per_round).into())]);
        self.count(rounds, -1, Int(0), |this| push_copies(this, per_round));
    }
}

fn comparison(op: BinaryOp) -> Option<Test> {
    Some(match op {
        BinaryOp::Eq => Test::Eq,
        BinaryOp::Ne => Test::Ne,
        BinaryOp::Lt => Test::Lt,
        BinaryOp::Le => Test::Le,
        BinaryOp::Gt => Test::Gt,
        BinaryOp::Ge => Test::Ge,
        _ => return None,
    })
}
