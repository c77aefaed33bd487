//! Types.

use std::{fmt, sync::Arc};

use ifj23_syntax::{
    SyntaxKind,
    ast::{self, LiteralValue, UnaryOp},
    ensure_stack,
};

use crate::Name;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    Int,
    Double,
    String,
    Bool,
    /// Only under CLASSIC.
    UInt,
}

impl Scalar {
    pub const ALL: [Scalar; 5] =
        [Scalar::Int, Scalar::Double, Scalar::String, Scalar::Bool, Scalar::UInt];
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ty {
    Scalar(Scalar),
    Optional(Scalar),
    /// The type of the literal `nil`.
    Nil,
    /// The result of a function without one.
    Void,
    Array(Arc<ArrayTy>),
    /// By name, so that a function depends on a structure only if it looks inside.
    Struct(Name),
    /// What an error leaves behind. It fits everything, so that the error stays the only one.
    Unknown,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArrayTy {
    /// First, so that most comparisons end here and not at the bottom of a deep type.
    pub(crate) shape: Shape,
    pub len: u32,
    pub element: Ty,
}

/// What follows from all the dimensions. Keeping it makes a nested literal cost its depth, and not
/// the square of that.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Shape {
    pub(crate) innermost: Ty,
    pub(crate) dimensions: u32,
    /// The product of the lengths, or `u32::MAX`. Any length counts as 1.
    pub(crate) elements: u32,
    /// How many of the lengths are open.
    pub(crate) open: u32,
}

impl ArrayTy {
    /// The length of `.init(repeating:)` until its context gives one. No checked program has it.
    pub(crate) const OPEN_LEN: u32 = u32::MAX;
    /// The length of a parameter that takes any, such as `[Int]`.
    pub(crate) const ANY_LEN: u32 = u32::MAX - 1;

    /// `None` for a parameter that takes any length.
    pub fn fixed_len(&self) -> Option<u32> {
        (self.len != ArrayTy::ANY_LEN).then_some(self.len)
    }
}

impl Ty {
    pub const INT: Ty = Ty::Scalar(Scalar::Int);
    pub const UINT: Ty = Ty::Scalar(Scalar::UInt);
    pub const DOUBLE: Ty = Ty::Scalar(Scalar::Double);
    pub const STRING: Ty = Ty::Scalar(Scalar::String);
    pub const BOOL: Ty = Ty::Scalar(Scalar::Bool);

    /// A type as it is written. Whether it exists is checked later.
    pub(crate) fn written(ty: Option<ast::Type>) -> Ty {
        match ty {
            Some(ast::Type::Scalar(it)) => {
                let scalar = match it.keyword() {
                    SyntaxKind::INT_KW => Scalar::Int,
                    SyntaxKind::UINT_KW => Scalar::UInt,
                    SyntaxKind::DOUBLE_KW => Scalar::Double,
                    SyntaxKind::STRING_KW => Scalar::String,
                    _ => Scalar::Bool,
                };
                if it.is_optional() { Ty::Optional(scalar) } else { Ty::Scalar(scalar) }
            }
            Some(ast::Type::Array(it)) => {
                let element = ensure_stack(|| Ty::written(it.element()));
                match it.length().map(|it| it.value()) {
                    _ if element == Ty::Unknown => Ty::Unknown,
                    None => Ty::array(ArrayTy::ANY_LEN, element),
                    Some(Some(LiteralValue::Int(len))) => {
                        // Any length this large is refused later.
                        Ty::array(len.min(i64::from(ArrayTy::ANY_LEN - 1)) as u32, element)
                    }
                    _ => Ty::Unknown,
                }
            }
            Some(ast::Type::Named(it)) => {
                Ty::Struct(it.name().map(|it| it.text()).unwrap_or_default())
            }
            None => Ty::Unknown,
        }
    }

    /// A field's written type, or else that of its literal.
    pub(crate) fn of_field(field: &ast::Field) -> Ty {
        let literal = match (field.ty(), field.default()) {
            (None, Some(ast::Expr::Prefix(it))) if it.op() == Some(UnaryOp::Neg) => it.operand(),
            (None, default) => default,
            (written, _) => return Ty::written(written),
        };
        match literal {
            Some(ast::Expr::String(_)) => Ty::STRING,
            Some(ast::Expr::Literal(it)) => match it.value() {
                Some(LiteralValue::Int(_)) => Ty::INT,
                Some(LiteralValue::UInt(_)) => Ty::UINT,
                Some(LiteralValue::Double(_)) => Ty::DOUBLE,
                Some(LiteralValue::Bool(_)) => Ty::BOOL,
                Some(LiteralValue::Nil) | None => Ty::Unknown,
            },
            _ => Ty::Unknown,
        }
    }

    pub fn array(len: u32, element: Ty) -> Ty {
        let inner = element.as_array().map(|it| &it.shape);
        let own_len = if len == ArrayTy::ANY_LEN { 1 } else { len };
        let shape = Shape {
            innermost: element.innermost().clone(),
            dimensions: inner.map_or(0, |it| it.dimensions) + 1,
            elements: inner.map_or(1, |it| it.elements).saturating_mul(own_len),
            open: inner.map_or(0, |it| it.open) + u32::from(len == ArrayTy::OPEN_LEN),
        };
        Ty::Array(Arc::new(ArrayTy { shape, len, element }))
    }

    /// `T` for both `T` and `T?`.
    pub fn base(&self) -> Option<Scalar> {
        match *self {
            Ty::Scalar(scalar) | Ty::Optional(scalar) => Some(scalar),
            _ => None,
        }
    }

    pub fn is_optional(&self) -> bool {
        matches!(self, Ty::Optional(_))
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self, Ty::Array(_) | Ty::Struct(_))
    }

    /// The array types from this one inwards.
    pub fn dimensions(&self) -> impl Iterator<Item = &ArrayTy> {
        std::iter::successors(self.as_array(), |array| array.element.as_array())
    }

    /// What is left inside all the [`dimensions`](Ty::dimensions).
    pub fn innermost(&self) -> &Ty {
        self.as_array().map_or(self, |array| &array.shape.innermost)
    }

    pub fn as_array(&self) -> Option<&ArrayTy> {
        if let Ty::Array(array) = self { Some(array) } else { None }
    }

    pub fn takes_any_length(&self) -> bool {
        self.as_array().is_some_and(|array| array.fixed_len().is_none())
    }

    pub(crate) fn has_open_len(&self) -> bool {
        self.as_array().is_some_and(|array| array.shape.open > 0)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Scalar(scalar) => write!(f, "{scalar}"),
            Ty::Optional(scalar) => write!(f, "{scalar}?"),
            Ty::Nil => f.write_str("nil"),
            Ty::Void => f.write_str("Void"),
            Ty::Struct(name) => f.write_str(name),
            Ty::Unknown => f.write_str("?"),
            Ty::Array(_) => {
                self.dimensions().try_for_each(|array| match array.len {
                    ArrayTy::OPEN_LEN => f.write_str("[_ of "),
                    ArrayTy::ANY_LEN => f.write_str("["),
                    len => write!(f, "[{len} of "),
                })?;
                write!(f, "{}{}", self.innermost(), "]".repeat(self.dimensions().count()))
            }
        }
    }
}
