//! Arrays and structures: their types, new values, and paths to their parts.

use std::rc::Rc;

use ifj23_syntax::Extension;

use super::{
    Builder,
    scope::{Entry, Role},
};
use crate::ast::{
    BinaryOp, Callee, ChosenBy, Expr, Field, Item, Param, Passing, Signature, Struct, Type, Var,
};

const STRUCT_NAMES: &[&str] = &["Point", "Record", "Node"];
const FIELD_NAMES: &[&str] = &["x", "tag", "data", "extra"];

/// Longer arrays are only built with `.init(repeating:)`.
const LONGEST_LITERAL: usize = 5;
const MAX_SCALARS: usize = 160;

fn scalars_in(ty: &Type) -> usize {
    match ty {
        Type::Plain(_) | Type::Optional(_) => 1,
        Type::Slice(_) => unreachable!("only a parameter has any length"),
        Type::Array(count, element) => count * scalars_in(element),
        Type::Struct(it) => it.fields.iter().map(|field| scalars_in(&field.ty)).sum(),
    }
}

impl Type {
    /// Whether this is a `part` or has one, which must be assignable if `writable`.
    pub(super) fn holds(&self, part: &Type, writable: bool) -> bool {
        self == part
            || match self {
                Type::Plain(_) | Type::Optional(_) => false,
                Type::Array(_, element) | Type::Slice(element) => element.holds(part, writable),
                Type::Struct(it) => {
                    it.fields.iter().any(|field| field_holds(field, part, writable))
                }
            }
    }
}

fn field_holds(field: &Field, part: &Type, writable: bool) -> bool {
    (field.mutable || !writable) && field.ty.holds(part, writable)
}

/// The first and the last index.
pub(super) fn ends_of_slice(slice: &Expr) -> [Expr; 2] {
    [Expr::int(0), Expr::Count(Box::new(slice.clone())).binary(BinaryOp::Sub, Expr::int(1))]
}

impl Builder {
    /// Chooses the program's aggregate types.
    pub(super) fn declare_aggregates(&mut self) {
        for &name in STRUCT_NAMES {
            if !self.chance_with(Extension::Aggregates, 80) {
                continue;
            }
            let ty = if self.chance(40) {
                let names = &FIELD_NAMES[..self.rng.usize(1..=FIELD_NAMES.len())];
                let fields = names.iter().map(|&name| self.field(name)).collect();
                let structure = Rc::new(Struct { name, fields });
                self.items.push(Item::Struct(structure.clone()));
                Type::Struct(structure)
            } else {
                let element = if self.chance(40) { self.any_type() } else { self.part_type() };
                let room = (MAX_SCALARS / scalars_in(&element)).max(1);
                Type::Array(
                    self.pick(&[1, 2, 3, 3, 4, 5, 8, 13, 33, 70]).min(room),
                    Rc::new(element),
                )
            };
            self.aggregates.push(ty);
        }
    }

    fn field(&mut self, name: &'static str) -> Field {
        Field { name, ty: self.part_type(), mutable: self.chance(85) }
    }

    fn part_type(&mut self) -> Type {
        match self.aggregates.last().cloned() {
            Some(nested) if scalars_in(&nested) <= 40 && self.chance(50) => nested,
            _ => self.scalar_type(),
        }
    }

    pub(super) fn aggregate_type(&mut self) -> Option<Type> {
        self.rng.choice(&self.aggregates).cloned()
    }

    /// Now and then, `[T]` for an array type.
    pub(super) fn param_type(&mut self, ty: Type) -> Type {
        match ty {
            Type::Array(_, element) if self.chance(45) => Type::Slice(element),
            _ => ty,
        }
    }

    /// Usually one of the program's array types, and else one of a new length.
    pub(super) fn array_type_of(&mut self, element: &Rc<Type>) -> Type {
        let known = self.aggregates.iter().filter(|it| it.element() == Some(element));
        match self.rng.choice(known.cloned().collect::<Vec<_>>()) {
            Some(known) if self.chance(70) => known,
            _ => Type::Array(self.rng.usize(1..=3), element.clone()),
        }
    }

    /// Usually a parameter of any length that passes `filter`, if there is one.
    pub(super) fn slice_variable(&mut self, filter: impl Fn(&Entry) -> bool) -> Option<Var> {
        self.chance_with(Extension::Aggregates, 75).then_some(())?;
        Some(self.variable(|it| matches!(it.var.ty, Type::Slice(_)) && filter(it))?.var)
    }

    /// An exact array literal or structure, if `ty` is one.
    pub(super) fn new_aggregate(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        match ty {
            Type::Array(count @ ..=LONGEST_LITERAL, element) => {
                Some(self.array_of(*count, |this| this.operand(element, depth.min(1))))
            }
            Type::Struct(structure) => Some(self.initialiser(structure, depth.min(1))),
            _ => None,
        }
    }

    pub(super) fn array_of(&mut self, count: usize, each: impl Fn(&mut Builder) -> Expr) -> Expr {
        Expr::Array((0..count).map(|_| each(self)).collect())
    }

    pub(super) fn initialiser(&mut self, structure: &Rc<Struct>, depth: u32) -> Expr {
        let params = structure.fields.iter().map(|field| Param {
            label: Some(field.name.to_owned()),
            ty: field.ty.clone(),
            passing: Passing::Value,
        });
        let signature = Signature {
            name: structure.name.to_owned(),
            params: params.collect(),
            result: Some(Type::Struct(structure.clone())),
            callee: Callee::Initialiser,
            chosen_by: ChosenBy::Labels,
        };
        Expr::Call(self.call(&Rc::new(signature), depth))
    }

    /// A variable of type `ty`, or such a part of one.
    pub(super) fn place(&mut self, ty: &Type, writable: bool, depth: u32) -> Option<Expr> {
        let found = self.variable(|it| {
            (it.role == Role::Mutable || !writable) && it.var.ty.holds(ty, writable)
        })?;
        Some(self.descend(Expr::var(&found.var), &found.var.ty, ty, writable, depth))
    }

    /// A part of any aggregate, even of a call's result, or an array's `count`.
    pub(super) fn part_of_aggregate(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        if *ty == Type::INT && self.chance(20) {
            let array = self.variable(|it| it.var.ty.element().is_some())?;
            return Some(Expr::Count(Box::new(Expr::Var(array.var))));
        }
        let whole = self.aggregate_type().filter(|it| it != ty && it.holds(ty, false))?;
        let base = self.operand(&whole, depth);
        Some(self.descend(base, &whole, ty, false, depth + 1))
    }

    /// Follows indices and fields from `base`, a `whole`, down to a `part` that it holds.
    pub(super) fn descend(
        &mut self,
        base: Expr,
        whole: &Type,
        part: &Type,
        writable: bool,
        depth: u32,
    ) -> Expr {
        let (expr, ty) = match whole {
            Type::Array(count, element) if whole != part => {
                let index = self.index(*count, depth);
                (Expr::Index(Box::new(base), Box::new(index)), &**element)
            }
            Type::Slice(element) => {
                let index = self.slice_index(&base, depth);
                (Expr::Index(Box::new(base), Box::new(index)), &**element)
            }
            Type::Struct(it) if whole != part => {
                let fields = it.fields.iter().enumerate();
                let fields: Vec<_> =
                    fields.filter(|(_, field)| field_holds(field, part, writable)).collect();
                let (index, field) = self.pick(&fields);
                (Expr::Field(Box::new(base), index, field.name), &field.ty)
            }
            _ => return base,
        };
        self.descend(expr, ty, part, writable, depth)
    }

    fn index(&mut self, count: usize, depth: u32) -> Expr {
        if self.focus.is_none() || self.chance(15) {
            return self.int_below(count as i64, depth);
        }
        let index = Expr::int(self.pick(&[0, count as u32 - 1]));
        // A compiler may keep an array in scalar variables until an index is computed.
        if self.chance(35) {
            Expr::Var(self.define_fresh(&Type::INT, Role::Counter(count as i64), index))
        } else {
            index
        }
    }

    fn slice_index(&mut self, slice: &Expr, depth: u32) -> Expr {
        if self.dares(10) {
            return self.int_below(4, depth);
        }
        if self.focus.is_none() && self.chance_with(Extension::Operators, 60) {
            let count = Expr::Count(Box::new(slice.clone()));
            return self.operand(&Type::INT, depth.saturating_sub(1)).binary(BinaryOp::Rem, count);
        }
        self.pick(&ends_of_slice(slice))
    }

    /// The type of one of the scalars in a `whole`.
    pub(super) fn some_scalar_in(&mut self, whole: &Type) -> Type {
        match whole {
            Type::Array(_, element) | Type::Slice(element) => self.some_scalar_in(element),
            Type::Struct(it) => {
                let field = self.rng.usize(..it.fields.len());
                self.some_scalar_in(&it.fields[field].ty)
            }
            scalar => scalar.clone(),
        }
    }
}
