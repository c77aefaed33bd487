//! The upward pass over expressions other than calls.

use ifj23_syntax::ensure_stack;
use smallvec::SmallVec;

use super::{
    Inference,
    choice::{Choice, Choices, Cost, State, Via},
};
use crate::{
    ArrayTy, Name, Scalar, Ty,
    body::{BinaryOp, Expr, ExprId, UnaryOp},
    globals::Access,
    layout::Unsized,
    problem::{Context, ProblemKind, Site},
};

impl<'db> Inference<'db> {
    /// Finds what `expr` can be. The caller then settles it.
    pub(super) fn infer(&mut self, expr: ExprId) {
        let ty = match self.body[expr] {
            Expr::Int(_) => return self.set_int_literal(expr),
            Expr::UInt(_) => Ty::UINT,
            Expr::Double(_) => Ty::DOUBLE,
            Expr::Bool(_) => Ty::BOOL,
            Expr::Nil => Ty::Nil,
            Expr::String(_) => Ty::STRING,
            Expr::Missing => Ty::Unknown,
            Expr::Local(binding) => self.types[binding].clone(),
            Expr::Global(ref name) => self.global(expr, name, Access::Read),
            _ => return ensure_stack(|| self.compound(expr)),
        };
        self.set(expr, ty);
    }

    /// The type of `expr` where nothing in particular is wanted.
    pub(super) fn infer_alone(&mut self, expr: ExprId) -> Ty {
        self.infer(expr);
        self.settle(expr, None);
        self.types[expr].clone()
    }

    /// Like `infer`, for a value that needs room of its own, and so a known length.
    fn infer_copied(&mut self, expr: ExprId) {
        self.infer(expr);
        if self.types[expr].takes_any_length() {
            self.report(Site::Expr(expr), ProblemKind::AnyLength { is_assigned: false });
            self.set(expr, Ty::Unknown);
        }
    }

    pub(super) fn expect(&mut self, expr: ExprId, wanted: &Ty, context: Context) {
        self.infer(expr);
        self.coerce(expr, wanted, Site::Expr(expr), context);
    }

    pub(super) fn global(&mut self, expr: ExprId, name: &Name, access: Access) -> Ty {
        let Some(global) = self.outer.global(name) else {
            self.report(
                Site::Expr(expr),
                ProblemKind::UndefinedVariable {
                    name: name.clone(),
                    is_assigned: access == Access::Assign,
                },
            );
            return Ty::Unknown;
        };
        self.used_globals.push((name.clone(), access));
        global.ty.clone()
    }

    fn compound(&mut self, expr: ExprId) {
        match self.body[expr] {
            Expr::Interpolation(ref parts) => {
                for &part in parts {
                    self.infer(part);
                    self.settle_printed(part, Site::Expr(part), true);
                }
                self.set(expr, Ty::STRING);
            }
            Expr::Unary { op, operand } => self.unary(expr, op, operand),
            Expr::Binary { op, lhs, rhs } => self.binary(expr, op, lhs, rhs),
            Expr::Unwrap(operand) => self.unwrap(expr, operand),
            Expr::Conditional { condition, then_value, else_value } => {
                self.expect(condition, &Ty::BOOL, Context::Condition);
                self.common(expr, &[then_value, else_value], |ty| ty);
            }
            Expr::Call { ref name, ref args } => self.call(expr, name, args),
            Expr::Index { base, index } => {
                let element = self.element_of(base);
                self.expect(index, &Ty::INT, Context::Index);
                self.set(expr, element);
            }
            Expr::Field { base, ref name } => {
                let ty = self.field(expr, base, name);
                self.set(expr, ty);
            }
            Expr::Array(ref elements) if elements.is_empty() => {
                self.report(Site::Expr(expr), ProblemKind::Unsized(Unsized::EmptyArray));
            }
            Expr::Array(ref elements) => {
                self.common(expr, elements, |ty| Ty::array(elements.len() as u32, ty));
            }
            Expr::Repeating(value) => {
                self.common(expr, &[value], |ty| Ty::array(ArrayTy::OPEN_LEN, ty));
            }
            Expr::Assign { target, op, value, .. } => {
                self.assignment(Site::Expr(expr), target, op, value);
                self.set(expr, self.types[target].clone());
            }
            Expr::Comma { ref effects, value } => {
                effects.iter().for_each(|&it| self.discard(it));
                self.infer_copied(value);
                self.offer_same_as(expr, value);
            }
            _ => self.infer(expr),
        }
    }

    /// Offers `choices`, or reports that there are none. An operand with an error hides both.
    fn offer_or(
        &mut self,
        expr: ExprId,
        choices: Choices<'db>,
        problem: impl Fn(&Self) -> ProblemKind,
    ) {
        let node = &self.body[expr];
        let mut follows_error = false;
        node.for_each_operand(|operand| follows_error |= self.is_unknown(operand));
        if !follows_error && !choices.is_empty() {
            return self.offer(expr, choices);
        }
        node.for_each_operand(|operand| self.abandon(operand));
        if !follows_error {
            self.report(Site::Expr(expr), problem(self));
        }
    }

    fn unary(&mut self, expr: ExprId, op: UnaryOp, operand: ExprId) {
        self.infer(operand);
        let scalars: &[Scalar] = match op {
            UnaryOp::Not => &[Scalar::Bool],
            UnaryOp::BitNot => &[Scalar::Int, Scalar::UInt],
            _ if self.state(operand) == State::IntLiteral => return self.set_int_literal(expr),
            UnaryOp::Neg => &[Scalar::Int, Scalar::Double],
            UnaryOp::Plus => &[Scalar::Int, Scalar::Double, Scalar::UInt],
        };
        let choices = scalars.iter().filter_map(|&scalar| {
            let ty = Ty::Scalar(scalar);
            Some(Choice { cost: self.fit(operand, &ty)?, ty, via: Via::Operands(scalar) })
        });
        self.offer_or(expr, choices.collect(), |_| ProblemKind::UnaryOperand { op, operand });
    }

    fn unwrap(&mut self, expr: ExprId, operand: ExprId) {
        self.infer(operand);
        let possible = self.possible_types(operand);
        let choices = Scalar::ALL.into_iter().filter_map(|scalar| {
            let optional = possible.iter().find(|&ty| *ty == Ty::Optional(scalar))?;
            let cost = self.fit(operand, optional)?;
            Some(Choice { ty: Ty::Scalar(scalar), cost, via: Via::Operands(scalar) })
        });
        self.offer_or(expr, choices.collect(), |cx| ProblemKind::UnwrapsNonOptional {
            found: cx.types[operand].clone(),
        });
    }

    fn binary(&mut self, expr: ExprId, op: BinaryOp, lhs: ExprId, rhs: ExprId) {
        use BinaryOp::*;
        self.infer(lhs);
        self.infer(rhs);
        let both = |test: &dyn Fn(ExprId) -> bool| test(lhs) && test(rhs);
        match op {
            Add | Sub | Mul | Div if both(&|it| self.state(it) == State::IntLiteral) => {
                return self.set_int_literal(expr);
            }
            Eq | Ne if both(&|it| self.types[it] == Ty::Nil) => return self.set(expr, Ty::BOOL),
            _ => {}
        }
        // Nothing converts a settled operand to another scalar, so the others need no trial.
        let fixed = self.types[lhs].base().filter(|_| self.state(lhs) == State::Settled);
        let scalars = operand_types(op).iter().filter(|&&it| match fixed {
            Some(fixed) => it == fixed,
            None => self.has_uint || it != Scalar::UInt,
        });
        let choices = scalars.filter_map(|&scalar| {
            let cost = self.operands_cost(op, lhs, rhs, scalar)?;
            let ty = if op.is_comparison() { Ty::BOOL } else { Ty::Scalar(scalar) };
            Some(Choice { ty, cost, via: Via::Operands(scalar) })
        });
        self.offer_or(expr, choices.collect(), |_| ProblemKind::BinaryOperands { op, lhs, rhs });
    }

    /// What `op` on `scalar` wants of each operand: `??` and `==` also take optionals.
    fn wanted_operands(&self, op: BinaryOp, lhs: ExprId, rhs: ExprId, scalar: Scalar) -> [Ty; 2] {
        let (plain, optional) = (Ty::Scalar(scalar), Ty::Optional(scalar));
        match op {
            BinaryOp::Coalesce => [optional, plain],
            BinaryOp::Shl | BinaryOp::Shr => [plain, Ty::INT],
            BinaryOp::Eq | BinaryOp::Ne
                if [lhs, rhs].iter().any(|&it| self.fit(it, &plain).is_none()) =>
            {
                [optional.clone(), optional]
            }
            _ => [plain.clone(), plain],
        }
    }

    fn operands_cost(
        &self,
        op: BinaryOp,
        lhs: ExprId,
        rhs: ExprId,
        scalar: Scalar,
    ) -> Option<Cost> {
        let [left, right] = self.wanted_operands(op, lhs, rhs, scalar);
        Some(self.fit(lhs, &left)? + self.fit(rhs, &right)?)
    }

    pub(super) fn settle_operands(
        &mut self,
        op: BinaryOp,
        lhs: ExprId,
        rhs: ExprId,
        scalar: Scalar,
    ) {
        let [left, right] = self.wanted_operands(op, lhs, rhs, scalar);
        self.settle(lhs, Some(&left));
        self.settle(rhs, Some(&right));
    }

    /// Offers each type that all of `parts` fit, as `whole` makes it the type of `expr`.
    fn common(&mut self, expr: ExprId, parts: &[ExprId], whole: impl Fn(Ty) -> Ty) {
        parts.iter().for_each(|&part| self.infer_copied(part));
        // A common type is one that any single part can take, so the most telling part lists them.
        let is_telling = |types: &[Ty]| types.iter().any(|ty| *ty != Ty::Nil && !ty.has_open_len());
        let mut listed = parts.iter().map(|&part| self.possible_types(part));
        let listed = listed.find(|it| is_telling(it)).unwrap_or_else(|| self.joined_types(parts));
        let mut candidates = Vec::new();
        for ty in listed {
            match ty {
                Ty::Scalar(scalar) => candidates.extend([ty, Ty::Optional(scalar)]),
                Ty::Nil => candidates.extend(Scalar::ALL.map(Ty::Optional)),
                Ty::Void => {}
                _ => candidates.push(ty),
            }
        }
        candidates.sort();
        candidates.dedup();
        let choices = candidates.into_iter().filter_map(|ty| {
            let cost = parts.iter().map(|&part| self.fit(part, &ty)).sum::<Option<Cost>>()?;
            Some(Choice { ty: whole(ty), cost, via: Via::Parts })
        });
        self.offer_or(expr, choices.collect(), |_| ProblemKind::NoCommonType { whole: expr });
    }

    /// The types of the first of `parts`, with each open length that another part knows filled in.
    fn joined_types(&self, parts: &[ExprId]) -> SmallVec<[Ty; 4]> {
        let mut types = self.possible_types(parts[0]);
        for &part in &parts[1..] {
            let others = self.possible_types(part);
            let joined = types.iter().flat_map(|ty| others.iter().filter_map(|it| join(ty, it)));
            types = joined.collect();
            types.sort();
            types.dedup();
        }
        types
    }

    pub(super) fn element_of(&mut self, array: ExprId) -> Ty {
        match self.infer_alone(array) {
            Ty::Array(ty) => return ty.element.clone(),
            Ty::Unknown => {}
            found => self.report(Site::Expr(array), ProblemKind::NotAnArray { found }),
        }
        Ty::Unknown
    }

    fn field(&mut self, expr: ExprId, base: ExprId, name: &Name) -> Ty {
        let owner = self.infer_alone(base);
        match &owner {
            Ty::Unknown => return Ty::Unknown,
            Ty::Array(_) if name == "count" => return Ty::INT,
            Ty::Struct(struct_name) => {
                let Some(found) = self.file.struct_named(self.db, struct_name) else {
                    return Ty::Unknown;
                };
                match found.signature.field(name) {
                    Some((_, field)) => return field.ty.clone(),
                    None if found.signature.is_broken => return Ty::Unknown,
                    None => {}
                }
            }
            _ => {}
        }
        self.report(Site::NameIn(expr), ProblemKind::UndefinedField { owner, name: name.clone() });
        Ty::Unknown
    }

    /// Settles an argument of `write` or a part of an interpolation.
    pub(super) fn settle_printed(&mut self, value: ExprId, site: Site, interpolated: bool) {
        self.settle(value, None);
        let found = &self.types[value];
        if *found == Ty::Void || found.is_aggregate() {
            self.report(site, ProblemKind::Unprintable { found: found.clone(), interpolated });
        }
    }
}

/// The least specific type that both fit, if they differ only in lengths that one leaves open.
fn join(a: &Ty, b: &Ty) -> Option<Ty> {
    let (Ty::Array(left), Ty::Array(right)) = (a, b) else { return (a == b).then(|| a.clone()) };
    let len = match (left.len, right.len) {
        (ArrayTy::OPEN_LEN, len) | (len, ArrayTy::OPEN_LEN) => len,
        (len, other) => (len == other).then_some(len)?,
    };
    Some(Ty::array(len, ensure_stack(|| join(&left.element, &right.element))?))
}

/// The types that an operator works on.
pub(crate) fn operand_types(op: BinaryOp) -> &'static [Scalar] {
    use BinaryOp::*;
    match op {
        Add | Lt | Le | Gt | Ge => &[Scalar::Int, Scalar::Double, Scalar::String, Scalar::UInt],
        Sub | Mul | Div => &[Scalar::Int, Scalar::Double, Scalar::UInt],
        Rem | Shl | Shr | BitAnd | BitOr | BitXor => &[Scalar::Int, Scalar::UInt],
        Eq | Ne | Coalesce => &Scalar::ALL,
        And | Or => &[Scalar::Bool],
    }
}
