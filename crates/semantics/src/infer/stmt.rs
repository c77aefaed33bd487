//! Statements and headers: the contexts that settle expressions.

use ifj23_syntax::ensure_stack;

use super::{Inference, expr::operand_types};
use crate::{
    Ty,
    body::{BinaryOp, BindingId, Condition, ExprId, Sequence, Stmt, StmtId, slot},
    globals::Part,
    layout::Unsized,
    problem::{Context, ProblemKind, Site},
};

impl Inference<'_> {
    pub(super) fn header(&mut self) {
        for (id, name) in self.body.struct_uses.iter() {
            if self.file.struct_named(self.db, name).is_none() {
                self.report(Site::StructUse(id), ProblemKind::UndefinedStruct(name.clone()));
            }
        }
        for (index, param) in self.body.params.iter().enumerate() {
            self.define(param.binding, param.default);
            self.finish_part(Part::Default(index));
        }
        match self.signature {
            Some(it) if it.is_struct => match self.file.struct_layout(self.db, &it.name) {
                Ok(_) | Err(Unsized::Elsewhere) => {}
                Err(fault) => self.report(Site::ItemName, ProblemKind::Unsized(fault)),
            },
            Some(it) if it.is_broken => self.result = Ty::Unknown,
            Some(it) => self.result = self.checked(&it.result, Some(Site::ItemName)),
            None => {}
        }
    }

    pub(super) fn block(&mut self, block: &[StmtId]) {
        ensure_stack(|| block.iter().for_each(|&stmt| self.stmt(stmt)));
    }

    fn stmt(&mut self, stmt: StmtId) {
        match self.body[stmt] {
            Stmt::Let { binding, initializer } => self.define(binding, initializer),
            Stmt::Assign { target, op, value } => {
                self.assignment(Site::Stmt(stmt), target, op, value)
            }
            Stmt::AssignAll { ref targets, ref values } if targets.len() == values.len() => {
                targets.iter().zip(values).for_each(|(&target, &value)| self.assign(target, value));
            }
            Stmt::AssignAll { ref targets, ref values } => {
                for &expr in targets.iter().chain(values) {
                    self.expect(expr, &Ty::Unknown, Context::Assignment { target: expr });
                }
                let (targets, values) = (targets.len(), values.len());
                self.report(Site::Stmt(stmt), ProblemKind::CountMismatch { targets, values });
            }
            Stmt::Expr(expr) => self.discard(expr),
            Stmt::If { condition, ref then_branch, ref else_branch } => {
                self.condition(condition);
                self.block(then_branch);
                self.block(else_branch);
            }
            Stmt::While { condition, ref body } => {
                self.condition(condition);
                self.block(body);
            }
            Stmt::Repeat { ref body, condition } => {
                self.block(body);
                self.condition(Condition::Bool(condition));
            }
            Stmt::Do { ref body } => self.block(body),
            Stmt::For { counter, sequence, ref body } => {
                self.types.bindings[slot(counter)] = self.sequence(sequence);
                self.block(body);
            }
            Stmt::Return(value) => self.return_stmt(stmt, value),
            Stmt::Break(_) | Stmt::Continue(_) | Stmt::Label | Stmt::Goto(_) | Stmt::Missing => {}
        }
    }

    fn define(&mut self, binding: BindingId, value: Option<ExprId>) {
        let ty = match (&self.body[binding].annotation, value) {
            (Some(written), _) => {
                let ty = self.checked(written, Some(Site::Binding(binding)));
                if let Some(value) = value {
                    self.expect(value, &ty, Context::Initializer(binding));
                }
                ty
            }
            (None, Some(value)) => match self.infer_alone(value) {
                ty if ty.takes_any_length() => {
                    self.unknown_because(value, ProblemKind::AnyLength { is_assigned: false })
                }
                Ty::Nil => self.unknown_because(value, ProblemKind::CannotInfer),
                Ty::Void => self.unknown_because(value, ProblemKind::NoValue),
                ty => ty,
            },
            (None, None) => Ty::Unknown,
        };
        if !self.body[binding].is_redefinition {
            self.types.bindings[slot(binding)] = ty;
        }
    }

    fn unknown_because(&mut self, expr: ExprId, problem: ProblemKind) -> Ty {
        self.report(Site::Expr(expr), problem);
        Ty::Unknown
    }

    pub(super) fn discard(&mut self, expr: ExprId) {
        self.infer(expr);
        self.settle(expr, Some(&Ty::Void));
    }

    pub(super) fn assignment(
        &mut self,
        site: Site,
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
    ) {
        match op {
            Some(op) => self.update(site, target, op, value),
            None => self.assign(target, value),
        }
    }

    fn assign(&mut self, target: ExprId, value: ExprId) {
        let mut ty = self.target(target, false);
        if ty.takes_any_length() {
            ty = self.unknown_because(target, ProblemKind::AnyLength { is_assigned: true });
            self.set(target, Ty::Unknown);
        }
        self.expect(value, &ty, Context::Assignment { target });
    }

    /// `target += value` and the like.
    fn update(&mut self, site: Site, target: ExprId, op: BinaryOp, value: ExprId) {
        let ty = self.target(target, true);
        self.infer(value);
        let takes_target = matches!(ty, Ty::Scalar(it) if operand_types(op).contains(&it));
        let wanted = if matches!(op, BinaryOp::Shl | BinaryOp::Shr) { &Ty::INT } else { &ty };
        if takes_target && self.fit(value, wanted).is_some() {
            return self.settle(value, Some(wanted));
        }
        let follows_error = ty == Ty::Unknown || self.is_unknown(value);
        self.abandon(value);
        if !follows_error {
            let problem = ProblemKind::BinaryOperands { op, lhs: target, rhs: value };
            self.report(site, problem);
        }
    }

    fn condition(&mut self, condition: Condition) {
        let (binding, value) = match condition {
            Condition::Bool(value) => return self.expect(value, &Ty::BOOL, Context::Condition),
            Condition::Let { binding, value } => (binding, value),
        };
        self.infer(value);
        // If overloads leave one optional type to choose, the context asks for that one.
        let mut optionals = self.possible_types(value).into_iter().filter(Ty::is_optional);
        let wanted = optionals.next().filter(|first| optionals.all(|other| other == *first));
        self.settle(value, wanted.as_ref());
        self.types.bindings[slot(binding)] = match self.types[value].clone() {
            Ty::Optional(scalar) => Ty::Scalar(scalar),
            Ty::Unknown => Ty::Unknown,
            Ty::Nil => self.unknown_because(value, ProblemKind::CannotInfer),
            Ty::Void => self.unknown_because(value, ProblemKind::NoValue),
            found => self.unknown_because(value, ProblemKind::BindsNonOptional { found }),
        };
    }

    /// Returns the type of the counter.
    fn sequence(&mut self, sequence: Sequence) -> Ty {
        match sequence {
            Sequence::Range { start, end, step, .. } => {
                for bound in [start, end].into_iter().chain(step) {
                    self.expect(bound, &Ty::INT, Context::Bound);
                }
                Ty::INT
            }
            Sequence::Array(array) => self.element_of(array),
        }
    }

    fn return_stmt(&mut self, stmt: StmtId, value: Option<ExprId>) {
        match (value, self.result.clone()) {
            (None, Ty::Void | Ty::Unknown) => {}
            (None, _) => self.report(Site::Stmt(stmt), ProblemKind::MissingReturnValue),
            (Some(value), Ty::Void) => {
                self.expect(value, &Ty::Unknown, Context::Return);
                self.report(Site::Stmt(stmt), ProblemKind::UnexpectedReturnValue);
            }
            (Some(value), result) => self.expect(value, &result, Context::Return),
        }
    }
}
