//! Statements without blocks: definitions, assignments, calls and `write`.

use std::ops::RangeInclusive;

use ifj23_syntax::Extension;

use super::{Builder, always, literals, scope::Role};
use crate::ast::{Binding, Condition, Expr, Header, Scalar, Stmt, Type, Var};

const COMMENTS: &[&str] = &[
    "// a comment with \"quotes\" and { braces",
    "/* func hidden() { */",
    "/* outer /* inner */ still outer */",
];

impl Builder {
    pub(super) fn stmts(&mut self, count: RangeInclusive<u32>) {
        for _ in 0..self.rng.u32(count) {
            self.stmt();
        }
    }

    pub(super) fn stmt(&mut self) {
        self.plant_if_due();
        self.with_favourite(Builder::any_stmt);
    }

    fn any_stmt(&mut self) {
        self.one_of(&[
            (14, &always(Builder::definition)),
            (4, &Builder::deferred_definition),
            (2, &Builder::several_definitions),
            (24, &Builder::assignment),
            (4, &Builder::simultaneous_assignment),
            (12, &always(Builder::write)),
            (8, &|this| this.function(|_| true).map(|it| this.use_function(&it))),
            (2, &Builder::line),
            (1, &always(Builder::comment)),
            (14, &Builder::branch),
            (1, &Builder::ladder),
            (14, &Builder::loop_stmt),
            (2, &Builder::do_stmt),
            (10, &Builder::conditional_jump),
            (self.classic(8), &Builder::effect_stmt),
            (self.classic(5), &Builder::web_of_jumps),
            (self.classic(2), &Builder::goto_loop),
            (self.classic(14), &Builder::conditional_goto),
        ])
    }

    fn comment(&mut self) {
        let comment = self.pick(COMMENTS);
        self.emit(Stmt::Comment(comment));
    }

    pub(super) fn definition(&mut self) {
        let (ty, depth) = (self.any_type(), self.depth());
        let role = if self.chance(65) { Role::Mutable } else { Role::Constant };
        let annotated = self.chance(if matches!(ty, Type::Plain(_)) { 35 } else { 75 });
        let value = match ty {
            Type::Optional(_) if role == Role::Mutable && self.chance(20) => None,
            _ if annotated => Some(self.fitting(&ty, depth)),
            _ => Some(self.exact(&ty, depth)),
        };
        let var = self.declare(ty, role);
        self.define(role, vec![Binding { var, annotated: annotated || value.is_none(), value }]);
    }

    fn define(&mut self, role: Role, bindings: Vec<Binding>) {
        self.emit(Stmt::Define { mutable: role != Role::Constant, bindings });
    }

    /// Defines a variable that hides nothing, so expressions built earlier keep their meaning.
    pub(super) fn define_fresh(&mut self, ty: &Type, role: Role, value: Expr) -> Var {
        let var = self.declare_fresh(ty.clone(), role);
        self.define(role, vec![Binding { var: var.clone(), annotated: true, value: Some(value) }]);
        var
    }

    pub(super) fn temporary(&mut self, value: Expr, ty: &Type) -> Expr {
        Expr::Var(self.define_fresh(ty, Role::Constant, value))
    }

    pub(super) fn define_unset(&mut self, ty: Type, mutable: bool) -> Var {
        let var = self.declare(ty, Role::Unset);
        let bindings = vec![Binding { var: var.clone(), annotated: true, value: None }];
        self.emit(Stmt::Define { mutable, bindings });
        var
    }

    /// A definition without a value, and then assignments on every path.
    fn deferred_definition(&mut self) -> Option<()> {
        self.may_nest()?;
        let ty = Some(self.any_type()).filter(|it| !matches!(it, Type::Optional(_)))?;
        let role = if self.chance_of_corner(50) { Role::Constant } else { Role::Mutable };
        let var = self.define_unset(ty, role == Role::Mutable);
        let assign = |this: &mut Builder| this.assign(&var);
        if role == Role::Mutable && self.may_loop_forever() && self.chance(20) {
            let body = self.nested(|this| {
                assign(this);
                this.emit(Stmt::Break(None));
            });
            let header = Header::While(Condition::Test(Expr::bool(true)));
            self.emit(Stmt::Loop { label: None, header, body });
        } else if self.chance_with(Extension::Classic, 35) {
            self.assign_between_jumps(&var);
        } else if self.chance(70) {
            let condition = Condition::Test(self.test(1));
            self.if_else(condition, assign, assign);
        } else {
            self.write();
            assign(self);
        }
        self.scope.set_role(&var, role);
        Some(())
    }

    fn several_definitions(&mut self) -> Option<()> {
        self.needs(Extension::Statements)?;
        let (ty, other_ty) = (self.any_type(), Type::Optional(self.scalar()));
        let value = Some(self.exact(&ty, 1));
        let first = self.declare(ty.clone(), Role::Mutable);
        let copy = Some(Expr::var(&first));
        let second = match self.rng.bool() {
            true => Binding { var: self.declare(ty, Role::Mutable), annotated: false, value: copy },
            false => {
                Binding { var: self.declare(other_ty, Role::Mutable), annotated: true, value: None }
            }
        };
        self.define(Role::Mutable, vec![Binding { var: first, annotated: false, value }, second]);
        Some(())
    }

    pub(super) fn assign(&mut self, var: &Var) {
        let depth = self.depth();
        let value = self.fitting(&var.ty, depth);
        self.emit(Stmt::Assign { target: Expr::var(var), op: None, value });
    }

    /// The type of a mutable variable, or of a part of one.
    pub(super) fn assignable_type(&mut self) -> Option<Type> {
        let whole = self.variable(|it| it.role == Role::Mutable)?.var.ty.clone();
        Some(match whole {
            _ if self.chance(75) => self.some_scalar_in(&whole),
            Type::Slice(element) => Type::clone(&element),
            _ => whole,
        })
    }

    /// Something to assign to, and its type.
    fn target(&mut self) -> Option<(Expr, Type)> {
        let ty = self.assignable_type()?;
        Some((self.place(&ty, true, 2)?, ty))
    }

    pub(super) fn assignment(&mut self) -> Option<()> {
        let ((target, ty), depth) = (self.target()?, self.depth());
        let (op, value) = match ty {
            Type::Plain(scalar) if scalar != Scalar::Bool && self.chance(55) => {
                let (op, operand) = self.operator_and_operand(scalar, depth.min(2));
                if self.chance_with(Extension::Operators, 70) {
                    (Some(op), operand)
                } else {
                    (None, target.clone().binary(op, operand))
                }
            }
            _ => (None, self.fitting(&ty, depth)),
        };
        self.emit(Stmt::Assign { target, op, value });
        Some(())
    }

    pub(super) fn simultaneous_assignment(&mut self) -> Option<()> {
        self.needs(Extension::Statements)?;
        let (first, ty) = self.target()?;
        let second = self.place(&ty, true, 1)?;
        let is_indexed = |it: &Expr| matches!(it, Expr::Index(..));
        if first.root()?.slot == second.root()?.slot && !(is_indexed(&first) && is_indexed(&second))
        {
            return None;
        }
        let last = if self.chance(60) { first.clone() } else { self.operand(&ty, 1) };
        let values = vec![second.clone(), last];
        self.emit(Stmt::AssignAll { targets: vec![first, second], values });
        Some(())
    }

    fn line(&mut self) -> Option<()> {
        self.needs(Extension::Statements)?;
        let stmts = self.collect(|this| {
            this.assignment();
            this.write();
        });
        self.emit(Stmt::Line(stmts));
        Some(())
    }

    pub(super) fn write(&mut self) {
        let mut args = Vec::new();
        for _ in 0..self.rng.u32(1..=2) {
            let (ty, depth) = (self.scalar_type(), self.depth());
            let (value, ty) = match self.variable(|_| true) {
                Some(found) if self.chance(50) => {
                    self.scalar_of(Expr::var(&found.var), &found.var.ty)
                }
                _ => {
                    let depth = self.argument_depth(depth);
                    (self.exact(&ty, depth), ty)
                }
            };
            args.push(self.as_argument(value, &ty));
        }
        self.write_line(args);
    }

    /// Writes a value, or a few of its scalars.
    pub(super) fn show(&mut self, value: Expr, ty: &Type) {
        let args = self.shown(value, ty);
        self.write_line(args);
    }

    /// Writes the latest variables, so that a wrong assignment is likely to show.
    pub(super) fn write_variables(&mut self) {
        for vars in self.scope.latest(12).chunks(6) {
            let args = vars.iter().flat_map(|var| self.shown(Expr::var(var), &var.ty)).collect();
            self.write_line(args);
        }
    }

    fn shown(&mut self, value: Expr, ty: &Type) -> Vec<Expr> {
        let count = if ty.is_aggregate() { 3 } else { 1 };
        let one = |_| {
            let (scalar, ty) = self.scalar_of(value.clone(), ty);
            self.as_argument(scalar, &ty)
        };
        (0..count).map(one).collect()
    }

    fn scalar_of(&mut self, value: Expr, ty: &Type) -> (Expr, Type) {
        let scalar = self.some_scalar_in(ty);
        (self.descend(value, ty, &scalar, false, 0), scalar)
    }

    pub(super) fn write_line(&mut self, values: Vec<Expr>) {
        let mut args: Vec<_> =
            values.into_iter().flat_map(|it| [it, literals::plain_text(" ")]).collect();
        args.pop();
        args.push(literals::line_feed());
        self.emit(Stmt::Write(args));
    }
}
