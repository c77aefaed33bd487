//! Calls of functions and built-ins.

use std::rc::Rc;

use ifj23_syntax::{Extension, Extensions};

use super::{
    Builder,
    scope::{Entry, Role},
};
use crate::ast::{Builtin, Call, Callee, ChosenBy, Expr, Param, Passing, Scalar, Signature, Type};

/// Only this many of the latest functions are called, which keeps large programs linear to build.
const WINDOW: usize = 8;

pub(super) fn builtins(extensions: Extensions) -> Vec<Rc<Signature>> {
    let any = |ty| Param { label: None, ty, passing: Passing::Value };
    let below = |bound| Param { passing: Passing::Below(bound), ..any(Type::INT) };
    let labelled = |label: &str, param| Param { label: Some(label.to_owned()), ..param };
    let substring = vec![
        labelled("of", any(Type::STRING)),
        labelled("startingAt", below(2)),
        labelled("endingBefore", below(4)),
    ];
    let mut all = vec![
        ("readString", Builtin::ReadString, vec![], Type::Optional(Scalar::String)),
        ("readInt", Builtin::ReadInt, vec![], Type::Optional(Scalar::Int)),
        ("readDouble", Builtin::ReadDouble, vec![], Type::Optional(Scalar::Double)),
        ("Int2Double", Builtin::Int2Double, vec![any(Type::INT)], Type::DOUBLE),
        ("Double2Int", Builtin::Double2Int, vec![any(Type::DOUBLE)], Type::INT),
        ("length", Builtin::Length, vec![any(Type::STRING)], Type::INT),
        ("substring", Builtin::Substring, substring, Type::Optional(Scalar::String)),
        ("ord", Builtin::Ord, vec![any(Type::STRING)], Type::INT),
        ("chr", Builtin::Chr, vec![below(128)], Type::STRING),
    ];
    if extensions.has(Extension::Operators) {
        all.push(("pow", Builtin::Pow, vec![any(Type::INT), below(70)], Type::INT));
        all.push(("pow", Builtin::Pow, vec![any(Type::DOUBLE), below(5)], Type::DOUBLE));
    }
    if extensions.has(Extension::Classic) {
        all.push(("UInt", Builtin::ToUInt, vec![any(Type::INT)], Type::UINT));
        all.push(("Int", Builtin::ToInt, vec![any(Type::UINT)], Type::INT));
    }
    let signature = |(name, builtin, params, result): (&str, _, _, _)| Signature {
        name: name.to_owned(),
        params,
        result: Some(result),
        callee: Callee::Builtin(builtin),
        chosen_by: match builtin {
            Builtin::Pow | Builtin::ToUInt | Builtin::ToInt => ChosenBy::ArgumentTypes,
            _ => ChosenBy::Labels,
        },
    };
    all.into_iter().map(signature).map(Rc::new).collect()
}

impl Builder {
    /// One of the finished functions that passes `filter`.
    pub(super) fn function(
        &mut self,
        filter: impl Fn(&Signature) -> bool,
    ) -> Option<Rc<Signature>> {
        let latest = self.machine.functions.iter().rev().take(WINDOW).map(|it| &it.signature);
        self.rng.choice(latest.filter(|it| filter(it)).collect::<Vec<_>>()).cloned()
    }

    /// A function that can be called where no type is expected.
    pub(super) fn function_without_context(&mut self) -> Option<Rc<Signature>> {
        self.function(|it| it.chosen_by != ChosenBy::ResultType)
    }

    pub(super) fn function_call(&mut self, result: &Type, depth: u32) -> Option<Expr> {
        let signature = self.function(|it| {
            it.result.as_ref() == Some(result) && it.chosen_by != ChosenBy::ResultType
        })?;
        Some(Expr::Call(self.call(&signature, depth)))
    }

    pub(super) fn builtin_call(&mut self, result: &Type, depth: u32) -> Option<Expr> {
        let matching = self.builtins.iter().filter(|it| it.result.as_ref() == Some(result));
        let signature = self.rng.choice(matching.collect::<Vec<_>>())?.clone();
        Some(Expr::Call(self.call(&signature, depth)))
    }

    pub(super) fn call(&mut self, signature: &Rc<Signature>, depth: u32) -> Call {
        self.call_with(signature, Vec::new(), depth)
    }

    /// A call whose first arguments are `args`.
    pub(super) fn call_with(
        &mut self,
        signature: &Rc<Signature>,
        mut args: Vec<Option<Expr>>,
        depth: u32,
    ) -> Call {
        let depth = self.argument_depth(depth);
        let mut borrowed = Vec::new();
        for Param { ty, passing, .. } in &signature.params[args.len()..] {
            let arg = match passing {
                _ if let Type::Slice(element) = ty => {
                    Some(self.slice_argument(element, passing, &mut borrowed, depth))
                }
                Passing::Defaulted(_) if self.chance(50) => None,
                Passing::InOut => Some(self.inout_argument(ty, &mut borrowed)),
                _ => {
                    let value = match passing {
                        Passing::Below(bound) if !self.dares(8) => self.int_below(*bound, depth),
                        _ if signature.chosen_by == ChosenBy::ArgumentTypes => {
                            self.exact(ty, depth)
                        }
                        _ => self.fitting(ty, depth),
                    };
                    Some(self.as_argument(value, ty))
                }
            };
            args.push(arg);
        }
        Call { signature: signature.clone(), args }
    }

    /// Without FUNEXP each deeper argument costs a temporary, so there are few of them.
    pub(super) fn argument_depth(&mut self, depth: u32) -> u32 {
        if self.has(Extension::FunExp) || self.chance(15) { depth } else { 0 }
    }

    /// An array of any length, or a parameter that is passed on.
    fn slice_argument(
        &mut self,
        element: &Rc<Type>,
        passing: &Passing,
        borrowed: &mut Vec<usize>,
        depth: u32,
    ) -> Expr {
        let is_inout = matches!(passing, Passing::InOut);
        let is_free = |it: &Entry| it.role == Role::Mutable && !borrowed.contains(&it.var.slot);
        let passed_on = self.slice_variable(|it| {
            it.var.ty.element() == Some(element) && (!is_inout || is_free(it))
        });
        if let Some(slice) = passed_on {
            borrowed.extend(is_inout.then_some(slice.slot));
            return Expr::Var(slice);
        }
        let ty = self.array_type_of(element);
        if is_inout {
            return self.inout_argument(&ty, borrowed);
        }
        let value = self.exact(&ty, depth);
        self.as_argument(value, &ty)
    }

    /// A place in a variable whose slot is not yet in `borrowed`.
    fn inout_argument(&mut self, ty: &Type, borrowed: &mut Vec<usize>) -> Expr {
        let is_free = |place: &Expr| place.root().is_some_and(|it| !borrowed.contains(&it.slot));
        let place = self.place(ty, true, 1).filter(is_free);
        let place = place.filter(|it| it.is_atom() || self.has(Extension::FunExp));
        let place = place.unwrap_or_else(|| {
            let value = self.constant(ty);
            Expr::Var(self.define_fresh(ty, Role::Mutable, value))
        });
        borrowed.extend(place.root().map(|it| it.slot));
        place
    }
}
