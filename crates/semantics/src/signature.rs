//! What callers know of a function, and users of a structure.
//!
//! The names of parameters and the values of defaults belong to the body, so that changing them
//! re-checks no caller.

use std::fmt;

use crate::{Name, Ty, body::Arg};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature {
    pub name: Name,
    /// For a structure, its fields.
    pub params: Box<[Param]>,
    pub result: Ty,
    pub is_struct: bool,
    /// The header has a syntax error, so the rest is a guess and no call is checked against it.
    pub is_broken: bool,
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
    /// A `let` field with a value always has that value.
    pub fn takes_argument(&self) -> bool {
        !(self.kind == ParamKind::LetField && self.has_default)
    }

    pub(crate) fn takes(&self, arg: &Arg) -> bool {
        self.label == arg.label && self.takes_argument()
    }
}

impl Signature {
    /// Each parameter with its argument, or with `None` where the call has none for it.
    pub fn pair<'a>(
        &'a self,
        args: &'a [Arg],
    ) -> impl Iterator<Item = (&'a Param, Option<&'a Arg>)> {
        let mut args = args.iter().peekable();
        self.params.iter().map(move |param| (param, args.next_if(|arg| param.takes(arg))))
    }

    pub(crate) fn takes_labels(&self, args: &[Arg]) -> bool {
        self.pair(args).all(|(param, arg)| arg.is_some() || param.has_default)
            && self.pair(args).filter(|(_, arg)| arg.is_some()).count() == args.len()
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
