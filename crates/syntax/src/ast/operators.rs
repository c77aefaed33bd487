//! The operators: their tokens, how tightly they bind and which extension brings them.

use std::fmt;

use crate::{
    Extension,
    SyntaxKind::{self, *},
};

/// From the loosest to the tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Or,
    And,
    Coalesce,
    Comparison,
    Sum,
    Product,
    Shift,
}

impl Precedence {
    /// Whether two such operators may follow each other without parentheses.
    pub(crate) fn chains(self) -> bool {
        !matches!(self, Precedence::Comparison | Precedence::Shift)
    }
}

macro_rules! binary_operators {
    ($($op:ident: $token:ident $(or $assign:ident)?, $precedence:ident $(, $extension:ident)?;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum BinaryOp {
            $($op,)*
        }

        impl BinaryOp {
            pub fn from_token(kind: SyntaxKind) -> Option<BinaryOp> {
                match kind {
                    $($token => Some(BinaryOp::$op),)*
                    _ => None,
                }
            }

            fn from_compound_assignment(kind: SyntaxKind) -> Option<BinaryOp> {
                match kind {
                    $($($assign => Some(BinaryOp::$op),)?)*
                    _ => None,
                }
            }

            pub(crate) fn token(self) -> SyntaxKind {
                match self {
                    $(BinaryOp::$op => $token,)*
                }
            }

            pub fn precedence(self) -> Precedence {
                match self {
                    $(BinaryOp::$op => Precedence::$precedence,)*
                }
            }

            pub(crate) fn extension(self) -> Option<Extension> {
                match self {
                    $($(BinaryOp::$op => Some(Extension::$extension),)?)*
                    _ => None,
                }
            }
        }
    };
}

binary_operators! {
    Shl: SHL or SHL_EQ, Shift, Operators;
    Shr: SHR or SHR_EQ, Shift, Operators;
    Mul: STAR or STAR_EQ, Product;
    Div: SLASH or SLASH_EQ, Product;
    Rem: PERCENT or PERCENT_EQ, Product, Operators;
    BitAnd: AMP or AMP_EQ, Product, Operators;
    Add: PLUS or PLUS_EQ, Sum;
    Sub: MINUS or MINUS_EQ, Sum;
    BitOr: PIPE or PIPE_EQ, Sum, Operators;
    BitXor: CARET or CARET_EQ, Sum, Operators;
    Eq: EQ2, Comparison;
    Ne: NEQ, Comparison;
    Lt: LT, Comparison;
    Le: LTEQ, Comparison;
    Gt: GT, Comparison;
    Ge: GTEQ, Comparison;
    Coalesce: QUESTION2, Coalesce;
    And: AMP2, And, BoolThen;
    Or: PIPE2, Or, BoolThen;
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        self.precedence() == Precedence::Comparison
    }
}

impl fmt::Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.token().text().unwrap_or_default())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Not,
    Neg,
    Plus,
    BitNot,
}

impl UnaryOp {
    pub fn from_token(kind: SyntaxKind) -> Option<UnaryOp> {
        match kind {
            BANG => Some(UnaryOp::Not),
            MINUS => Some(UnaryOp::Neg),
            PLUS => Some(UnaryOp::Plus),
            TILDE => Some(UnaryOp::BitNot),
            _ => None,
        }
    }

    pub(crate) fn extension(self) -> Extension {
        if self == UnaryOp::Not { Extension::BoolThen } else { Extension::Operators }
    }
}

impl fmt::Display for UnaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            UnaryOp::Not => "!",
            UnaryOp::Neg => "-",
            UnaryOp::Plus => "+",
            UnaryOp::BitNot => "~",
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AssignOp {
    Plain,
    Compound(BinaryOp),
}

impl AssignOp {
    /// The operator of a compound assignment.
    pub fn operator(self) -> Option<BinaryOp> {
        if let AssignOp::Compound(op) = self { Some(op) } else { None }
    }

    pub fn from_token(kind: SyntaxKind) -> Option<AssignOp> {
        match kind {
            EQ => Some(AssignOp::Plain),
            _ => BinaryOp::from_compound_assignment(kind).map(AssignOp::Compound),
        }
    }
}
