//! What an expression could be, and how its context picks.

use ifj23_syntax::ensure_stack;
use smallvec::SmallVec;

use super::Inference;
use crate::{
    ArrayTy, Candidate, Scalar, Ty,
    body::{BinaryOp, Expr, ExprId, UnaryOp, slot},
    problem::{Context, ProblemKind, Site},
};

/// The conversions that a choice needs. Their number counts first, then their kind.
pub(super) type Cost = u64;
const TO_OPTIONAL: Cost = 1 << 32;
/// An Int literal as a Double or a UInt.
const OTHER_NUMBER: Cost = TO_OPTIONAL + (1 << 16);
/// An overload for the exact length beats one for any.
pub(super) const TO_ANY_LENGTH: Cost = 1 << 8;
/// As in Swift, leaving an argument to its default breaks a tie.
pub(super) const DEFAULT_ARGUMENT: Cost = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Settled,
    /// Arithmetic on Int literals alone. It is typed Int, and can still become Double or UInt.
    IntLiteral,
    /// It has several [`Choices`].
    Open,
}

#[derive(Clone)]
pub(super) struct Choice<'db> {
    pub(super) ty: Ty,
    pub(super) cost: Cost,
    pub(super) via: Via<'db>,
}

pub(super) type Choices<'db> = SmallVec<[Choice<'db>; 2]>;

#[derive(Clone, Copy)]
pub(super) enum Via<'db> {
    Call(&'db Candidate),
    /// An operator on this type.
    Operands(Scalar),
    /// The parts' types follow from the whole's.
    Parts,
}

/// The cost of using a value of type `have` where `wanted` is, if it fits.
fn conversion(have: &Ty, wanted: &Ty) -> Option<Cost> {
    match (have, wanted) {
        (Ty::Scalar(a), Ty::Scalar(b)) | (Ty::Optional(a), Ty::Optional(b)) => {
            (a == b).then_some(0)
        }
        (Ty::Scalar(a), Ty::Optional(b)) => (a == b).then_some(TO_OPTIONAL),
        (Ty::Nil, Ty::Optional(_)) => Some(TO_OPTIONAL),
        (Ty::Unknown, _) | (_, Ty::Unknown) => Some(0),
        (Ty::Array(a), Ty::Array(b)) => {
            let fits = |a: &ArrayTy, b: &ArrayTy| {
                a.len == b.len || a.len == ArrayTy::OPEN_LEN || b.len == ArrayTy::ANY_LEN
            };
            let may_differ = |&(a, b): &(&ArrayTy, &ArrayTy)| {
                !std::ptr::eq(a, b) && a.shape.open < a.shape.dimensions
            };
            let pairs = have.dimensions().zip(wanted.dimensions());
            let is_same = (a.shape.dimensions, have.innermost())
                == (b.shape.dimensions, wanted.innermost())
                && pairs.take_while(may_differ).all(|(a, b)| fits(a, b));
            is_same.then_some(if wanted.takes_any_length() { TO_ANY_LENGTH } else { 0 })
        }
        _ => (have == wanted).then_some(0),
    }
}

impl<'db> Inference<'db> {
    pub(super) fn set(&mut self, expr: ExprId, ty: Ty) {
        self.types.exprs[slot(expr)] = ty;
    }

    pub(super) fn state(&self, expr: ExprId) -> State {
        self.states[slot(expr)]
    }

    pub(super) fn set_int_literal(&mut self, expr: ExprId) {
        self.set(expr, Ty::INT);
        self.states[slot(expr)] = State::IntLiteral;
        if self.has_uint {
            let node = &self.body[expr];
            let mut is_negated =
                matches!(node, Expr::Int(..0) | Expr::Unary { op: UnaryOp::Neg, .. });
            node.for_each_operand(|it| is_negated |= self.negated.contains(&it));
            if is_negated {
                self.negated.insert(expr);
            }
        }
    }

    /// What an Int literal can become.
    fn other_numbers(&self, literal: ExprId) -> &'static [Scalar] {
        if self.has_uint && !self.negated.contains(&literal) {
            &[Scalar::Double, Scalar::UInt]
        } else {
            &[Scalar::Double]
        }
    }

    pub(super) fn is_unknown(&self, expr: ExprId) -> bool {
        self.state(expr) == State::Settled && self.types[expr] == Ty::Unknown
    }

    /// The types that `expr` can still take.
    pub(super) fn possible_types(&self, expr: ExprId) -> SmallVec<[Ty; 4]> {
        match self.state(expr) {
            State::Settled => [self.types[expr].clone()].into_iter().collect(),
            State::IntLiteral => [Scalar::Int]
                .iter()
                .chain(self.other_numbers(expr))
                .map(|&it| Ty::Scalar(it))
                .collect(),
            State::Open => self.open[&expr].iter().map(|choice| choice.ty.clone()).collect(),
        }
    }

    /// What to call `expr` where none of its possible types fits.
    pub(super) fn likeliest_type(&self, expr: ExprId) -> Ty {
        let cheapest = self.open.get(&expr).and_then(|it| it.iter().min_by_key(|it| it.cost));
        cheapest.map_or(&self.types[expr], |it| &it.ty).clone()
    }

    /// The cheapest way to use `expr` as `wanted`.
    pub(super) fn fit(&self, expr: ExprId, wanted: &Ty) -> Option<Cost> {
        match self.state(expr) {
            State::Settled => conversion(&self.types[expr], wanted),
            State::IntLiteral => conversion(&Ty::INT, wanted).or_else(|| {
                let number = wanted.base().filter(|it| self.other_numbers(expr).contains(it))?;
                Some(conversion(&Ty::Scalar(number), wanted)? + OTHER_NUMBER)
            }),
            State::Open => (self.open[&expr].iter())
                .filter_map(|choice| Some(choice.cost + conversion(&choice.ty, wanted)?))
                .min(),
        }
    }

    /// Records what `expr` could be. If the context can make no difference, this picks at once.
    pub(super) fn offer(&mut self, expr: ExprId, choices: Choices<'db>) {
        let first = &choices[0].ty;
        if !first.has_open_len() && choices[1..].iter().all(|choice| choice.ty == *first) {
            return self.pick(expr, &choices, None);
        }
        self.states[slot(expr)] = State::Open;
        self.open.insert(expr, choices);
    }

    /// Lets `expr` be whatever its `part` can be, at the same cost.
    pub(super) fn offer_same_as(&mut self, expr: ExprId, part: ExprId) {
        let choice = |ty, cost| Choice { ty, cost, via: Via::Parts };
        let choices = match self.state(part) {
            State::Settled => return self.set(expr, self.types[part].clone()),
            State::IntLiteral => (self.possible_types(part).into_iter())
                .filter_map(|ty| self.fit(part, &ty).map(|cost| choice(ty, cost)))
                .collect(),
            State::Open => {
                self.open[&part].iter().map(|it| choice(it.ty.clone(), it.cost)).collect()
            }
        };
        self.offer(expr, choices);
    }

    /// Gives `expr` its final type, one that fits `wanted` if it can.
    pub(super) fn settle(&mut self, expr: ExprId, wanted: Option<&Ty>) {
        match std::mem::replace(&mut self.states[slot(expr)], State::Settled) {
            State::Settled => {}
            State::IntLiteral => {
                if let Some(number) = wanted.and_then(Ty::base)
                    && self.other_numbers(expr).contains(&number)
                {
                    self.convert_literal(expr, number);
                }
            }
            State::Open => {
                let choices = self.open.remove(&expr).unwrap_or_default();
                ensure_stack(|| match wanted {
                    Some(Ty::Unknown) => self.muted(|cx| cx.pick(expr, &choices, None)),
                    _ => self.pick(expr, &choices, wanted),
                });
            }
        }
    }

    /// Settles an expression around which something is wrong, without further complaint.
    pub(super) fn abandon(&mut self, expr: ExprId) {
        self.settle(expr, Some(&Ty::Unknown));
    }

    fn muted(&mut self, work: impl FnOnce(&mut Self)) {
        let was_muted = std::mem::replace(&mut self.is_muted, true);
        work(self);
        self.is_muted = was_muted;
    }

    /// Settles `value` as `wanted`, or reports at `site` that it is not.
    pub(super) fn coerce(&mut self, value: ExprId, wanted: &Ty, site: Site, context: Context) {
        if self.fit(value, wanted).is_some() {
            return self.settle(value, Some(wanted));
        }
        let found = self.likeliest_type(value);
        self.abandon(value);
        self.report(site, ProblemKind::Mismatch { value, wanted: wanted.clone(), found, context });
    }

    fn convert_literal(&mut self, literal: ExprId, number: Scalar) {
        self.set(literal, Ty::Scalar(number));
        self.body[literal].for_each_operand(|it| ensure_stack(|| self.convert_literal(it, number)));
    }

    fn pick(&mut self, expr: ExprId, choices: &[Choice<'db>], wanted: Option<&Ty>) {
        let rank = |choice: &Choice<'_>| match wanted.and_then(|it| conversion(&choice.ty, it)) {
            Some(cost) => (0, choice.cost + cost),
            None => (1 + u8::from(choice.ty == Ty::Void), choice.cost),
        };
        let Some(best) = choices.iter().min_by_key(|it| rank(it)) else { return };
        let ties = || choices.iter().filter(|it| rank(it) == rank(best));
        let ty = match (wanted, &best.ty) {
            // Its own type is shared with its parts, which makes it quick to compare with theirs.
            (Some(Ty::Array(wanted)), Ty::Array(own))
                if best.ty.has_open_len() && rank(best).0 == 0 =>
            {
                &Ty::array(wanted.fixed_len().unwrap_or(own.len), wanted.element.clone())
            }
            _ => &best.ty,
        };
        if (choices.len() == 1 || ties().count() == 1) && !ty.has_open_len() {
            return self.apply(expr, ty, best.via);
        }

        let signature = |it: &Choice<'_>| match it.via {
            Via::Call(candidate) => Some(candidate.signature.clone()),
            _ => None,
        };
        let problem = match best.via {
            Via::Parts => ProblemKind::CannotInfer,
            _ => ProblemKind::Ambiguous { between: ties().filter_map(signature).collect() },
        };
        // A structure shares its name only by a mistake, which has its error already.
        if !ties().filter_map(signature).any(|it| it.is_struct) {
            self.report(Site::Expr(expr), problem);
        }
        self.body[expr].for_each_operand(|operand| self.abandon(operand));
    }

    /// Passes the choice of type `ty` down to the parts of `expr`.
    fn apply(&mut self, expr: ExprId, ty: &Ty, via: Via<'db>) {
        let mut ty = ty.clone();
        match (via, &self.body[expr]) {
            (Via::Call(candidate), Expr::Call { args, .. }) => {
                self.apply_call(expr, args, candidate)
            }
            (Via::Operands(scalar), &Expr::Binary { op, lhs, rhs }) => {
                self.settle_operands(op, lhs, rhs, scalar);
                if op == BinaryOp::Coalesce && matches!(self.types[lhs], Ty::Scalar(_)) {
                    let found = self.types[lhs].clone();
                    self.report(Site::Expr(lhs), ProblemKind::NeverNil { found });
                }
            }
            (Via::Operands(scalar), &Expr::Unwrap(operand)) => {
                self.settle(operand, Some(&Ty::Optional(scalar)));
            }
            (_, array @ (Expr::Array(_) | Expr::Repeating(_))) => {
                let element = ty.as_array().map(|array| &array.element);
                let known_problems = self.types.problems.len();
                array.for_each_operand(|it| self.settle(it, element));
                // A written type, or an element that is too large itself, has its error already.
                let is_new =
                    matches!(array, Expr::Array(_)) && self.types.problems.len() == known_problems;
                ty = self.checked(&ty, is_new.then_some(Site::Expr(expr)));
            }
            (_, other) => other.for_each_operand(|it| self.settle(it, Some(&ty))),
        }
        self.set(expr, ty);
    }
}
