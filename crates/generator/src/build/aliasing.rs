//! Calls in which a function reaches one aggregate by several names: as a global, as a read-only
//! parameter and as `inout`. A compiler that saves a copy where it must not shows it here.

use std::rc::Rc;

use ifj23_syntax::Extension;

use super::{Builder, aggregates::ends_of_slice, always, scope::Role};
use crate::ast::{ChosenBy, Expr, Param, Passing, Signature, Stmt, Type, Var};

const MAX_ROUNDS: i64 = 3;
/// How many scalars of one variable a look at it writes.
const SHOWN_SCALARS: usize = 4;

/// One global aggregate, and the type of the parts of it that are passed around.
#[derive(Clone)]
pub(super) struct Focus {
    global: Var,
    part: Type,
}

impl Builder {
    /// Defines a few functions around one global, each of which may call those before it.
    pub(super) fn aliasing_functions(&mut self) -> Option<()> {
        let whole = self.aggregate_type()?;
        let value = self.fitting(&whole, 1);
        let global = self.define_fresh(&whole, Role::Mutable, value);
        let part = self.some_aggregate_in(&whole);
        self.focus = Some(Focus { global, part: part.clone() });
        self.poke();
        let mut signatures = Vec::new();
        for _ in 0..self.rng.u32(1..=2) {
            signatures.push(self.aliasing_function(&part, signatures.last()));
        }
        for signature in signatures.iter().rev() {
            self.use_function(signature);
            self.look(&[]);
        }
        self.focus = None;
        Some(())
    }

    fn some_aggregate_in(&mut self, whole: &Type) -> Type {
        let part = match whole {
            Type::Array(_, element) => Type::clone(element),
            Type::Struct(it) => it.fields[self.rng.usize(..it.fields.len())].ty.clone(),
            _ => whole.clone(),
        };
        if part.is_aggregate() && self.chance(60) {
            self.some_aggregate_in(&part)
        } else {
            whole.clone()
        }
    }

    fn aliasing_function(&mut self, part: &Type, helper: Option<&Rc<Signature>>) -> Rc<Signature> {
        let is_recursive = self.chance(50);
        let rounds = Param { label: None, ty: Type::INT, passing: Passing::Below(MAX_ROUNDS) };
        let mut params = Vec::from_iter(is_recursive.then_some(rounds));
        for _ in 0..self.rng.u32(1..=3) {
            let is_inout = self.chance_with(Extension::Statements, 45);
            let passing = if is_inout { Passing::InOut } else { Passing::Value };
            params.push(Param { label: None, ty: self.param_type(part.clone()), passing });
        }
        let result = match self.rng.u8(..3) {
            0 => None,
            1 => Some(part.clone()),
            _ => Some(Type::INT),
        };
        let name = self.function_name();
        self.define_function(name, params, result, ChosenBy::Labels, |this, own, params| {
            let params: Vec<_> = params.iter().flatten().cloned().collect();
            this.aliasing_steps(helper, &params);
            if is_recursive {
                this.recurse_unless_done(own, &params[0]);
                this.aliasing_steps(helper, &params);
            }
            this.look(&params);
            if own.result.is_some() {
                this.return_stmt();
            }
        })
    }

    fn aliasing_steps(&mut self, helper: Option<&Rc<Signature>>, params: &[Var]) {
        for _ in 0..self.rng.u32(1..=3) {
            self.one_of(&[
                (6, &always(Builder::poke)),
                (2, &Builder::copy_part),
                (2, &Builder::local_part),
                (1, &always(|this| this.look(params))),
                (3, &|this| helper.map(|it| this.use_function(it))),
                (1, &Builder::simultaneous_assignment),
                (1, &Builder::loop_stmt),
            ]);
        }
    }

    /// Assigns one scalar of the global, of an `inout` parameter or of a local.
    fn poke(&mut self) {
        let global = if self.chance(40) { self.focused_global() } else { None };
        let any = self.variable(|it| it.role == Role::Mutable && it.var.ty.is_aggregate());
        let Some(var) = global.or(any.map(|it| it.var)) else { return };
        let ty = self.some_scalar_in(&var.ty);
        if var.ty.holds(&ty, true) {
            let target = self.descend(Expr::var(&var), &var.ty, &ty, true, 1);
            let value = self.fitting(&ty, 0);
            self.emit(Stmt::Assign { target, op: None, value });
        }
    }

    fn copy_part(&mut self) -> Option<()> {
        let part = self.focus.clone()?.part;
        let (target, value) = (self.place(&part, true, 1)?, self.exact(&part, 1));
        self.emit(Stmt::Assign { target, op: None, value });
        Some(())
    }

    fn local_part(&mut self) -> Option<()> {
        let part = self.focus.clone()?.part;
        let (value, role) =
            (self.place(&part, false, 1)?, self.pick(&[Role::Mutable, Role::Constant]));
        self.define_fresh(&part, role, value);
        Some(())
    }

    /// The global, unless something hides it.
    fn focused_global(&mut self) -> Option<Var> {
        let slot = self.focus.as_ref()?.global.slot;
        self.variable(|it| it.var.slot == slot).map(|it| it.var)
    }

    /// Writes scalars of the global, of `params` and of the latest local.
    fn look(&mut self, params: &[Var]) {
        let mut slots: Vec<_> =
            params.iter().chain(&self.scope.latest(1)).map(|it| it.slot).collect();
        slots.extend(self.focused_global().map(|it| it.slot));
        let vars = self.scope.latest(usize::MAX).into_iter().filter(|it| slots.contains(&it.slot));
        let mut values = Vec::new();
        for var in vars.filter(|it| it.ty.is_aggregate()) {
            let mut scalars = outer_scalars(Expr::var(&var), &var.ty);
            self.rng.shuffle(&mut scalars);
            scalars.truncate(SHOWN_SCALARS);
            values.extend(scalars.into_iter().map(|(value, ty)| self.as_argument(value, &ty)));
        }
        self.write_line(values);
    }
}

/// The scalars at the first and the last index of each array, which is where most changes go.
fn outer_scalars(value: Expr, ty: &Type) -> Vec<(Expr, Type)> {
    let base = || Box::new(value.clone());
    match ty {
        Type::Array(count, element) => {
            let indices = [0, count - 1].into_iter().take(*count);
            let elements = indices.map(|it| Expr::Index(base(), Box::new(Expr::int(it as u32))));
            elements.flat_map(|it| outer_scalars(it, element)).collect()
        }
        Type::Slice(element) => {
            let elements = ends_of_slice(&value).map(|it| Expr::Index(base(), Box::new(it)));
            elements.into_iter().flat_map(|it| outer_scalars(it, element)).collect()
        }
        Type::Struct(it) => {
            let fields = it.fields.iter().enumerate();
            fields
                .flat_map(|(index, it)| outer_scalars(Expr::Field(base(), index, it.name), &it.ty))
                .collect()
        }
        _ => vec![(value, ty.clone())],
    }
}
