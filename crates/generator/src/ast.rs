//! The generator's syntax tree. Every name is already resolved, and every literal carries both its
//! spelling and its value, so the printer and the evaluator need no tables.

use std::{ops::Range, rc::Rc};

use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scalar {
    Int,
    Double,
    String,
    Bool,
    UInt,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Type {
    Plain(Scalar),
    Optional(Scalar),
    Array(usize, Rc<Type>),
    /// `[T]`, the type of a parameter that takes an array of any length.
    Slice(Rc<Type>),
    Struct(Rc<Struct>),
}

impl Type {
    pub(crate) const INT: Type = Type::Plain(Scalar::Int);
    pub(crate) const UINT: Type = Type::Plain(Scalar::UInt);
    pub(crate) const DOUBLE: Type = Type::Plain(Scalar::Double);
    pub(crate) const STRING: Type = Type::Plain(Scalar::String);
    pub(crate) const BOOL: Type = Type::Plain(Scalar::Bool);

    pub(crate) fn is_aggregate(&self) -> bool {
        matches!(self, Type::Array(..) | Type::Slice(_) | Type::Struct(_))
    }

    pub(crate) fn element(&self) -> Option<&Rc<Type>> {
        match self {
            Type::Array(_, element) | Type::Slice(element) => Some(element),
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Struct {
    pub(crate) name: &'static str,
    pub(crate) fields: Vec<Field>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Field {
    pub(crate) name: &'static str,
    pub(crate) ty: Type,
    pub(crate) mutable: bool,
}

#[derive(Debug)]
pub(crate) struct Variable {
    /// Unique in the program, unlike the name.
    pub(crate) slot: usize,
    pub(crate) name: String,
    pub(crate) ty: Type,
}

pub(crate) type Var = Rc<Variable>;

/// What a call needs to know of a function, a built-in or a structure's initialiser.
#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) name: String,
    pub(crate) params: Vec<Param>,
    pub(crate) result: Option<Type>,
    pub(crate) callee: Callee,
    pub(crate) chosen_by: ChosenBy,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Callee {
    /// An index into the program's functions.
    Function(usize),
    Builtin(Builtin),
    Initialiser,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Builtin {
    ReadString,
    ReadInt,
    ReadDouble,
    Int2Double,
    Double2Int,
    Length,
    Substring,
    Ord,
    Chr,
    Pow,
    ToUInt,
    ToInt,
}

/// What tells a function from the others of its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChosenBy {
    Labels,
    ArgumentTypes,
    ResultType,
}

#[derive(Debug, Clone)]
pub(crate) struct Param {
    pub(crate) label: Option<String>,
    pub(crate) ty: Type,
    pub(crate) passing: Passing,
}

#[derive(Debug, Clone)]
pub(crate) enum Passing {
    Value,
    /// An Int that is only useful from zero up to this bound, such as a depth of recursion.
    Below(i64),
    Defaulted(Expr),
    InOut,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) signature: Rc<Signature>,
    /// One for each parameter; `None` is a parameter named `_`.
    pub(crate) params: Vec<Option<Var>>,
    /// The slots of the parameters and locals.
    pub(crate) slots: Range<usize>,
    /// What goes before `func`.
    pub(crate) attribute: Option<&'static str>,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) enum Item {
    Struct(Rc<Struct>),
    Function(Rc<Function>),
    /// The text of a function that only a planted mistake calls.
    Verbatim(String),
    Stmt(Stmt),
}

pub(crate) type Block = Vec<Stmt>;
pub(crate) type Label = &'static str;

#[derive(Debug)]
pub(crate) enum Stmt {
    Define {
        mutable: bool,
        bindings: Vec<Binding>,
    },
    Assign {
        target: Expr,
        op: Option<BinaryOp>,
        value: Expr,
    },
    AssignAll {
        targets: Vec<Expr>,
        values: Vec<Expr>,
    },
    Call(Call),
    /// An expression whose value is not used.
    Effect(Expr),
    Write(Vec<Expr>),
    If {
        condition: Condition,
        then: Block,
        otherwise: Option<Block>,
    },
    Loop {
        label: Option<Label>,
        header: Header,
        body: Block,
    },
    Do {
        label: Option<Label>,
        body: Block,
    },
    Break(Option<Label>),
    Continue(Option<Label>),
    Return(Option<Expr>),
    Labelled(String, Box<Stmt>),
    Goto(String),
    /// Statements on one line, separated by `;`.
    Line(Block),
    Comment(&'static str),
    /// The lines of a planted mistake. They do nothing when the program runs.
    Verbatim(String),
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) var: Var,
    pub(crate) annotated: bool,
    pub(crate) value: Option<Expr>,
}

#[derive(Debug)]
pub(crate) enum Condition {
    Test(Expr),
    /// `let var = optional`, or just `let var` if the optional is a variable of that name.
    Bind(Var, Expr),
}

#[derive(Debug)]
pub(crate) enum Header {
    While(Condition),
    RepeatWhile(Expr),
    For(Option<Var>, Sequence),
    ThreeParts { start: Block, test: Option<Expr>, step: Block },
}

#[derive(Debug)]
pub(crate) enum Sequence {
    /// A range, or with a step a `stride`.
    Numbers {
        from: Expr,
        to: Expr,
        inclusive: bool,
        step: Option<Expr>,
    },
    Elements(Expr),
}

#[derive(Debug, Clone)]
pub(crate) enum Expr {
    /// An Int literal that stands for a Double or a UInt has a value of that type.
    Literal {
        spelling: String,
        value: Value,
    },
    Text {
        pieces: Vec<Piece>,
        multiline: bool,
    },
    Var(Var),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, usize, &'static str),
    Count(Box<Expr>),
    Unwrap(Box<Expr>),
    /// Parentheses that precedence does not need.
    Group(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(Box<Expr>, BinaryOp, Box<Expr>),
    Choice {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Call(Call),
    Array(Vec<Expr>),
    Repeating(usize, Box<Expr>),
    Assign {
        target: Box<Expr>,
        op: Option<BinaryOp>,
        value: Box<Expr>,
    },
    /// `++` for `Add`, and `--` for `Sub`.
    Increment {
        target: Box<Expr>,
        op: BinaryOp,
        fixity: Fixity,
    },
    Comma(Vec<Expr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Postfix,
}

impl Expr {
    pub(crate) fn int(value: u32) -> Expr {
        Expr::Literal { spelling: value.to_string(), value: Value::Int(value.into()) }
    }

    pub(crate) fn bool(value: bool) -> Expr {
        Expr::Literal { spelling: value.to_string(), value: Value::Bool(value) }
    }

    pub(crate) fn nil() -> Expr {
        Expr::Literal { spelling: "nil".to_owned(), value: Value::Nil }
    }

    pub(crate) fn var(var: &Var) -> Expr {
        Expr::Var(var.clone())
    }

    pub(crate) fn binary(self, op: BinaryOp, right: Expr) -> Expr {
        Expr::Binary(Box::new(self), op, Box::new(right))
    }

    /// A literal or a name: evaluating it can neither fail nor change anything.
    pub(crate) fn is_atom(&self) -> bool {
        match self {
            Expr::Literal { .. } | Expr::Var(_) => true,
            Expr::Text { pieces, .. } => pieces.iter().all(|it| matches!(it, Piece::Bytes { .. })),
            _ => false,
        }
    }

    /// Whether this is arithmetic on literals alone, which a compiler may compute itself.
    pub(crate) fn is_constant(&self) -> bool {
        match self {
            Expr::Literal { .. } => true,
            Expr::Group(inner) | Expr::Unary(_, inner) => inner.is_constant(),
            Expr::Binary(left, _, right) => left.is_constant() && right.is_constant(),
            _ => false,
        }
    }

    /// The variable that this is, or is a part of.
    pub(crate) fn root(&self) -> Option<&Var> {
        match self {
            Expr::Var(var) => Some(var),
            Expr::Index(base, _) | Expr::Field(base, ..) => base.root(),
            _ => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Piece {
    Bytes { spelling: &'static str, bytes: &'static [u8] },
    Interpolated(Expr),
}

#[derive(Debug, Clone)]
pub(crate) struct Call {
    pub(crate) signature: Rc<Signature>,
    /// One for each parameter; `None` takes the default.
    pub(crate) args: Vec<Option<Expr>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Not,
    Minus,
    Plus,
    Complement,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    BitAnd,
    BitOr,
    BitXor,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Coalesce,
    And,
    Or,
}
