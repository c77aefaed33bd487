//! What callers know of a function, and users of a structure.
//!
//! The names of parameters and the values of defaults belong to the body, so that changing them
//! re-checks no caller.

use std::{fmt, ops::Range};

use ifj23_syntax::{
    Parse,
    ast::{self, AstNode},
};
use rustc_hash::FxHashSet;

use crate::{Name, Ty, body::Arg};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature {
    pub name: Name,
    /// For a structure, its fields.
    pub params: Box<[Param]>,
    pub result: Ty,
    pub is_struct: bool,
    /// The header has a syntax error or a repeated field, so no call is checked against it.
    pub is_broken: bool,
    pub inlining: Inlining,
    /// All parameters from this index on have defaults.
    pub(crate) optional_from: usize,
}

/// A part of a parameter list, as one call fills it.
pub enum Slot<'a> {
    Given(usize, &'a Arg),
    /// Never empty.
    Omitted(Range<usize>),
}

/// What `@inline` asks of the optimiser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Inlining {
    Automatic,
    Always,
    Never,
}

impl Inlining {
    fn of(function: &ast::Func) -> Inlining {
        match function.attribute().and_then(|it| it.argument()) {
            Some(word) if word.text() == "always" => Inlining::Always,
            Some(word) if word.text() == "never" => Inlining::Never,
            _ => Inlining::Automatic,
        }
    }
}

/// Overload resolution searches a sorted list, and relies on the order of these fields.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Param {
    /// The value is in the callee's body: see [`body::Param`](crate::body::Param).
    pub has_default: bool,
    /// `None` for `_`. For a field, its name.
    pub label: Option<Name>,
    pub ty: Ty,
    pub kind: ParamKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ParamKind {
    Value,
    Inout,
    LetField,
    VarField,
}

impl Param {
    fn of_function(param: ast::Param) -> Param {
        let label: Option<Name> = param.label().map(|it| it.text());
        Param {
            has_default: param.default().is_some(),
            label: label.or_else(|| Some(param.name()?.text())).filter(|label| label != "_"),
            ty: Ty::written(param.ty()),
            kind: if param.is_inout() { ParamKind::Inout } else { ParamKind::Value },
        }
    }

    pub(crate) fn of_struct(field: ast::Field) -> Param {
        let ty = Ty::of_field(&field);
        Param {
            // As in Swift, an optional `var` defaults to nil.
            has_default: field.default().is_some() || field.is_var() && ty.is_optional(),
            label: Some(field.name().map(|it| it.text()).unwrap_or_default()),
            ty,
            kind: if field.is_var() { ParamKind::VarField } else { ParamKind::LetField },
        }
    }

    /// A `let` field with a value always has that value.
    pub fn takes_argument(&self) -> bool {
        !(self.kind == ParamKind::LetField && self.has_default)
    }

    pub(crate) fn takes(&self, arg: &Arg) -> bool {
        self.label == arg.label && self.takes_argument()
    }
}

impl Signature {
    /// That of a function which the language provides.
    pub fn built_in(name: Name, params: Box<[Param]>, result: Ty) -> Signature {
        Signature::new(name, params, result)
    }

    fn new(name: Name, params: Box<[Param]>, result: Ty) -> Signature {
        let optional_from = params.iter().rposition(|it| !it.has_default).map_or(0, |it| it + 1);
        let (is_struct, is_broken, inlining) = (false, false, Inlining::Automatic);
        Signature { name, params, result, is_struct, is_broken, inlining, optional_from }
    }

    pub(crate) fn of(header: &Parse) -> Option<Signature> {
        let text = |name: Option<ast::Name>| name.map(|it| it.text::<Name>()).unwrap_or_default();
        let is_broken = !header.errors().is_empty();
        if let Some(function) = ast::Func::cast(header.syntax()) {
            let params = function.param_list().into_iter().flat_map(|it| it.params());
            let params = params.map(Param::of_function).collect();
            let result = function.result().map_or(Ty::Void, |it| Ty::written(it.ty()));
            let name = text(function.name());
            let inlining = Inlining::of(&function);
            return Some(Signature { is_broken, inlining, ..Signature::new(name, params, result) });
        }
        let structure = ast::Struct::cast(header.syntax())?;
        let fields = structure.field_list().into_iter().flat_map(|it| it.fields());
        let name = text(structure.name());
        let params: Box<[_]> = fields.map(Param::of_struct).collect();
        let mut labels = FxHashSet::default();
        let is_broken = is_broken || !params.iter().all(|it| labels.insert(&it.label));
        let plain = Signature::new(name.clone(), params, Ty::Struct(name));
        Some(Signature { is_struct: true, is_broken, inlining: Inlining::Never, ..plain })
    }

    /// Matches arguments to parameters. A run of defaults is one slot, so that a call does not pay
    /// for each of thousands.
    pub fn slots<'a>(&'a self, mut args: &'a [Arg]) -> impl Iterator<Item = Slot<'a>> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (start, rest) = (next, self.params.get(next..).filter(|it| !it.is_empty())?);
            let skipped = args.first().and_then(|arg| rest.iter().position(|it| it.takes(arg)));
            if skipped == Some(0) {
                next += 1;
                return Some(Slot::Given(start, args.split_off_first()?));
            }
            next += skipped.unwrap_or(rest.len());
            Some(Slot::Omitted(start..next))
        })
    }

    /// Each argument that fits a label, with its parameter and that one's index.
    pub fn pair<'a>(
        &'a self,
        args: &'a [Arg],
    ) -> impl Iterator<Item = (usize, &'a Param, &'a Arg)> {
        self.slots(args).filter_map(|slot| match slot {
            Slot::Given(index, arg) => Some((index, &self.params[index], arg)),
            Slot::Omitted(_) => None,
        })
    }

    /// The runs of parameters that get no argument.
    pub(crate) fn omitted<'a>(&'a self, args: &'a [Arg]) -> impl Iterator<Item = Range<usize>> {
        self.slots(args).filter_map(|slot| match slot {
            Slot::Given(..) => None,
            Slot::Omitted(run) => Some(run),
        })
    }

    pub(crate) fn takes_labels(&self, args: &[Arg]) -> bool {
        self.omitted(args).flatten().all(|index| self.params[index].has_default)
            && self.pair(args).count() == args.len()
    }

    /// A structure's field and its index.
    pub fn field(&self, name: &str) -> Option<(usize, &Param)> {
        self.params.iter().enumerate().find(|(_, field)| field.label.as_deref() == Some(name))
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = self.label.as_deref().unwrap_or("_");
        let inout = if self.kind == ParamKind::Inout { "inout " } else { "" };
        let default = if self.has_default { " = …" } else { "" };
        write!(f, "{label}: {inout}{}{default}", self.ty)
    }
}

/// Such as `step(_: Int, by: Int) -> Int`.
impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params = self.params.iter().filter(|param| param.takes_argument());
        let params: Vec<_> = params.map(Param::to_string).collect();
        write!(f, "{}({})", self.name, params.join(", "))?;
        if self.result != Ty::Void && !self.is_struct {
            write!(f, " -> {}", self.result)?;
        }
        Ok(())
    }
}
