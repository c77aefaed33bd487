//! Expressions of a wanted type.
//!
//! An *exact* expression has its type whatever stands around it. A *fitting* one may lean on the
//! context: `nil`, a `T` for a `T?`, Int literals for a Double or a UInt, or `.init(repeating:)`.

use std::mem;

use ifj23_syntax::Extension;

use super::{Builder, scope::Role};
use crate::{
    ast::{BinaryOp, Expr, Scalar, Type, UnaryOp},
    value::Value,
};

const ARITHMETIC: &[BinaryOp] =
    &[BinaryOp::Add, BinaryOp::Add, BinaryOp::Sub, BinaryOp::Mul, BinaryOp::Div];
const EXTRA_INT_OPERATORS: &[BinaryOp] = &[
    BinaryOp::Rem,
    BinaryOp::Shl,
    BinaryOp::Shr,
    BinaryOp::BitAnd,
    BinaryOp::BitOr,
    BinaryOp::BitXor,
];
const EQUALITIES: &[BinaryOp] = &[BinaryOp::Eq, BinaryOp::Ne];
const COMPARISONS: &[BinaryOp] =
    &[BinaryOp::Eq, BinaryOp::Ne, BinaryOp::Lt, BinaryOp::Le, BinaryOp::Gt, BinaryOp::Ge];

impl Builder {
    /// How deep a statement's expression is.
    pub(super) fn depth(&mut self) -> u32 {
        self.pick(&[0, 1, 1, 1, 2, 2, 2, 3])
    }

    /// An exact expression that may stand inside another.
    pub(super) fn operand(&mut self, ty: &Type, depth: u32) -> Expr {
        let expr = self.exact(ty, depth);
        self.as_operand(expr, ty)
    }

    /// Without FUNEXP, a call must be a whole right-hand side.
    pub(super) fn as_operand(&mut self, expr: Expr, ty: &Type) -> Expr {
        let is_call = match &expr {
            Expr::Binary(left, BinaryOp::Coalesce, _) => matches!(**left, Expr::Call(_)),
            _ => matches!(expr, Expr::Call(_)),
        };
        if is_call && !self.has(Extension::FunExp) { self.temporary(expr, ty) } else { expr }
    }

    /// Without FUNEXP, an argument must be a literal or a name.
    pub(super) fn as_argument(&mut self, expr: Expr, ty: &Type) -> Expr {
        if expr.is_atom() || self.has(Extension::FunExp) { expr } else { self.temporary(expr, ty) }
    }

    /// A fitting expression for a whole right-hand side.
    pub(super) fn fitting(&mut self, ty: &Type, depth: u32) -> Expr {
        match *ty {
            Type::Optional(_) if self.chance(20) => Expr::nil(),
            Type::Optional(scalar) if self.chance(60) => self.fitting(&Type::Plain(scalar), depth),
            Type::Plain(Scalar::Double) if self.chance_of_corner(15) => {
                self.converted_literals(depth)
            }
            Type::Plain(Scalar::UInt) if self.chance(20) => self.unsigned_literals(depth),
            Type::Array(count, ref element) if self.chance(25) => {
                let value = self.fitting(element, depth.saturating_sub(1));
                Expr::Repeating(count, Box::new(self.as_argument(value, element)))
            }
            Type::Array(count, ref element) if count <= 4 && self.chance(25) => {
                self.array_of(count, |this| {
                    let value = this.fitting(element, 0);
                    this.as_operand(value, element)
                })
            }
            _ => self.exact(ty, depth),
        }
    }

    /// An exact expression for a whole right-hand side.
    pub(super) fn exact(&mut self, ty: &Type, depth: u32) -> Expr {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty) };
        self.one_of(&[
            (3, &|this| Some(this.leaf(ty))),
            (12, &|this| this.operation(ty, inner)),
            (6, &|this| this.function_call(ty, inner)),
            (3, &|this| this.builtin_call(ty, inner)),
            (2, &|this| this.unwrapped(ty, inner)),
            (2, &|this| this.choice(ty, inner)),
            (3, &|this| this.part_of_aggregate(ty, inner)),
            (3, &|this| this.new_aggregate(ty, inner)),
            (self.classic(8), &|this| this.effect(ty, inner)),
        ])
    }

    fn leaf(&mut self, ty: &Type) -> Expr {
        if self.favourite.is_some()
            && self.chance(12)
            && let Some(effect) = self.effect(ty, 0)
        {
            return effect;
        }
        let prefers_literal = matches!(ty, Type::Plain(_)) && self.chance(25);
        if !prefers_literal && let Some(place) = self.place(ty, false, 0) {
            return place;
        }
        if let Some(aggregate) = self.new_aggregate(ty, 0) {
            return aggregate;
        }
        match *ty {
            Type::Plain(scalar) => self.literal(scalar),
            _ => {
                let read = if self.chance(40) { self.builtin_call(ty, 0) } else { None };
                read.unwrap_or_else(|| {
                    let value = self.constant(ty);
                    self.temporary(value, ty)
                })
            }
        }
    }

    /// A fitting expression that needs no variable.
    pub(super) fn constant(&mut self, ty: &Type) -> Expr {
        match ty {
            Type::Optional(_) if self.chance(30) => Expr::nil(),
            Type::Plain(scalar) | Type::Optional(scalar) => self.literal(*scalar),
            Type::Array(count, element) => {
                let value = self.constant(element);
                Expr::Repeating(*count, Box::new(self.as_argument(value, element)))
            }
            Type::Struct(structure) => self.initialiser(structure, 0),
            Type::Slice(_) => unreachable!("only a parameter has any length"),
        }
    }

    fn operation(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let Type::Plain(scalar) = *ty else { return None };
        Some(match scalar {
            Scalar::Bool => self.test(depth),
            Scalar::String if self.chance_with(Extension::Interpolation, 50) => {
                self.text(|this| Some(this.interpolated(depth)))
            }
            Scalar::Int if self.chance(6) => self.negative_int(),
            Scalar::Int | Scalar::Double if self.chance_with(Extension::Operators, 12) => {
                let ops = [UnaryOp::Minus, UnaryOp::Minus, UnaryOp::Plus, UnaryOp::Complement];
                let op = self.pick(&ops[..if scalar == Scalar::Int { 4 } else { 3 }]);
                Expr::Unary(op, Box::new(self.operand(ty, depth)))
            }
            Scalar::UInt if self.chance(10) => {
                let op = self.pick(&[UnaryOp::Plus, UnaryOp::Complement, UnaryOp::Complement]);
                Expr::Unary(op, Box::new(self.operand(ty, depth)))
            }
            Scalar::UInt if self.chance(10) => {
                let op = self.pick(ARITHMETIC);
                self.unsigned_literals(depth).binary(op, self.operand(ty, depth))
            }
            Scalar::Double if self.chance(12) => {
                let op = self.pick(ARITHMETIC);
                if op == BinaryOp::Div {
                    self.needs_rulings()?;
                }
                self.converted_literals(depth).binary(op, self.operand(ty, depth))
            }
            _ => {
                let left = self.operand(ty, depth);
                let (op, right) = self.operator_and_operand(scalar, depth);
                let expr = left.binary(op, right);
                if self.chance(5) { Expr::Group(Box::new(expr)) } else { expr }
            }
        })
    }

    /// What follows an exact number or String in an operation of that type.
    pub(super) fn operator_and_operand(&mut self, scalar: Scalar, depth: u32) -> (BinaryOp, Expr) {
        let op = match scalar {
            Scalar::String => BinaryOp::Add,
            Scalar::Int | Scalar::UInt if self.chance_with(Extension::Operators, 40) => {
                self.pick(EXTRA_INT_OPERATORS)
            }
            _ => self.pick(ARITHMETIC),
        };
        let operand = match (scalar, op) {
            (_, BinaryOp::Div) if self.portable => self.portable_divisor(scalar, depth),
            (Scalar::Int, BinaryOp::Div | BinaryOp::Rem) if !self.dares(35) => {
                let divisor = self.pick(&[1, 2, 2, 3, 4, 7, 8, 10, 256, -1, -2, -3, 1 << 62]);
                self.int(divisor)
            }
            (Scalar::Int | Scalar::UInt, BinaryOp::Shl | BinaryOp::Shr) if self.chance(60) => {
                let count = self.pick(&[0, 1, 1, 2, 3, 8, 31, 62, 63, 64, 65, -1, -3, -64]);
                self.int(count)
            }
            (_, BinaryOp::Shl | BinaryOp::Shr) => self.operand(&Type::INT, depth),
            _ => self.beside(scalar, depth),
        };
        (op, operand)
    }

    /// The assignment converts no literal for `/`, and lets a compiler refuse a constant zero.
    fn portable_divisor(&mut self, scalar: Scalar, depth: u32) -> Expr {
        let divisor = self.operand(&Type::Plain(scalar), depth);
        if !divisor.is_constant() && self.dares(35) {
            return divisor;
        }
        let value = self.rng.u32(1..=10);
        match scalar {
            Scalar::Int => Expr::int(value),
            _ => {
                Expr::Literal { spelling: format!("{value}.0"), value: Value::Double(value.into()) }
            }
        }
    }

    /// An operand whose neighbour is exact.
    fn beside(&mut self, scalar: Scalar, depth: u32) -> Expr {
        if scalar == Scalar::Double && self.chance(20) {
            self.converted_literals(depth)
        } else if scalar == Scalar::UInt && self.chance(25) {
            self.unsigned_literals(depth)
        } else {
            self.operand(&Type::Plain(scalar), depth)
        }
    }

    fn interpolated(&mut self, depth: u32) -> Expr {
        let outer = mem::replace(&mut self.keeps_to_one_line, true);
        let ty = self.scalar_type();
        let expr = self.operand(&ty, depth);
        self.keeps_to_one_line = outer;
        expr
    }

    fn unwrapped(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let Type::Plain(scalar) = *ty else { return None };
        let optional = Type::Optional(scalar);
        Some(if self.dares(25) {
            Expr::Unwrap(Box::new(self.operand(&optional, depth)))
        } else if self.uses_corners {
            self.exact(&optional, depth).binary(BinaryOp::Coalesce, self.beside(scalar, depth))
        } else {
            self.operand(&optional, depth).binary(BinaryOp::Coalesce, self.operand(ty, 0))
        })
    }

    fn choice(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        self.needs(Extension::Operators)?;
        Some(Expr::Choice {
            condition: Box::new(self.test(depth)),
            then: Box::new(self.operand(ty, depth)),
            otherwise: Box::new(self.operand(ty, depth)),
        })
    }

    /// A condition. Without BOOLTHEN it is one comparison.
    pub(super) fn test(&mut self, depth: u32) -> Expr {
        if !self.chance_with(Extension::BoolThen, 40) {
            return self.comparison(depth);
        }
        let side = |this: &mut Builder| match this.rng.bool() {
            true => this.comparison(depth.saturating_sub(1)),
            false => this.operand(&Type::BOOL, depth),
        };
        match self.rng.u8(..6) {
            0 => side(self),
            1 => Expr::Unary(UnaryOp::Not, Box::new(side(self))),
            2 | 3 => side(self).binary(BinaryOp::And, side(self)),
            _ => side(self).binary(BinaryOp::Or, side(self)),
        }
    }

    fn comparison(&mut self, depth: u32) -> Expr {
        let scalar = self.scalar();
        let (plain, optional) = (Type::Plain(scalar), Type::Optional(scalar));
        if self.portable {
            let op = self.pick(COMPARISONS);
            return self.operand(&plain, depth).binary(op, self.operand(&plain, depth));
        }
        if self.chance(85) {
            let op = self.pick(if scalar == Scalar::Bool { EQUALITIES } else { COMPARISONS });
            return self.operand(&plain, depth).binary(op, self.beside(scalar, depth));
        }
        let one = self.operand(&optional, depth);
        let other = match self.rng.u8(..4) {
            0 if self.uses_corners => self.operand(&plain, depth),
            1 => self.operand(&optional, depth),
            _ => Expr::nil(),
        };
        let op = self.pick(EQUALITIES);
        if self.chance_of_corner(20) { other.binary(op, one) } else { one.binary(op, other) }
    }

    /// An Int that is in `0..<bound`, unless it is a variable taken on trust. It is never a
    /// constant outside that range, which as an index would not compile.
    pub(super) fn int_below(&mut self, bound: i64, depth: u32) -> Expr {
        let takes_on_trust = self.dares(5);
        let suits = |role| match role {
            Role::Counter(limit) => takes_on_trust || limit <= bound,
            Role::Mutable | Role::Input => takes_on_trust,
            Role::Constant | Role::Unset => false,
        };
        if let Some(found) = self.variable(|it| it.var.ty == Type::INT && suits(it.role))
            && self.chance(75)
        {
            return Expr::Var(found.var);
        }
        if depth > 0 && self.chance_with(Extension::Operators, 60) {
            return self.operand(&Type::INT, depth - 1).binary(BinaryOp::Rem, self.int(bound));
        }
        if let Some(found) = self.variable(|it| it.var.ty == Type::INT)
            && self.chance(30)
        {
            let (value, bound) = (Expr::Var(found.var), self.int(bound));
            if self.has(Extension::Operators) {
                return value.binary(BinaryOp::Rem, bound);
            }
            let quotient = value.clone().binary(BinaryOp::Div, bound.clone());
            return value.binary(BinaryOp::Sub, quotient.binary(BinaryOp::Mul, bound));
        }
        let value = self.rng.i64(0..bound);
        self.int(value)
    }
}
