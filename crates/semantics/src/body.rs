//! An item's statements and expressions, in arenas, with local names resolved.
//!
//! A body holds no positions and no trivia, so it stays equal when the item moves or a comment
//! changes. Ranges are in the [`SourceMap`] beside it. Operands come before their users in the
//! arena, and a variable's initialiser before its uses.

mod jumps;
mod lower;
mod lower_classic;
mod lower_expr;
mod lower_header;
mod scopes;
mod source_map;

use std::ops::Index;

pub use ifj23_syntax::ast::{BinaryOp, UnaryOp};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

pub(crate) use self::lower::lower;
pub use self::source_map::{LabelSource, SourceMap};
use crate::{Name, Ty, problem::Problem};

pub type ExprId = Idx<Expr>;
pub type StmtId = Idx<Stmt>;
pub type BindingId = Idx<Binding>;
pub type ScopeId = Idx<Scope>;
pub type StructUseId = Idx<Name>;
pub type Block = Box<[StmtId]>;

#[derive(Debug, Default, PartialEq)]
pub struct Body {
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub bindings: Arena<Binding>,
    pub scopes: Arena<Scope>,
    /// Each structure name that is written in a type.
    pub struct_uses: Arena<Name>,
    /// One for each parameter or field of the signature.
    pub params: Box<[Param]>,
    pub root: Block,
    /// In the main body, the variables that it defines directly; of two with one name, the first.
    pub globals: FxHashMap<Name, BindingId>,
    pub(crate) problems: Vec<Problem>,
}

#[derive(Debug, PartialEq)]
pub struct Param {
    pub binding: BindingId,
    /// It sees no parameter, and is evaluated for each call that leaves the argument out.
    pub default: Option<ExprId>,
}

#[derive(Debug, PartialEq)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub kind: ScopeKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Globals,
    Parameters,
    Fields,
    Block,
    /// Around the body of `if let`, `while let` or `for`.
    Header,
}

#[derive(Debug, PartialEq)]
pub struct Binding {
    pub name: Name,
    pub kind: BindingKind,
    pub annotation: Option<Ty>,
    pub scope: ScopeId,
    /// Defined without a value and not optional, so it must be assigned before it is read.
    pub is_deferred: bool,
    /// Its scope has the name already. Later uses may mean either, so they are not checked.
    pub is_redefinition: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BindingKind {
    Let,
    Var,
    Param,
    InoutParam,
    Field,
    /// Of `if let` or `while let`.
    Unwrapped,
    /// Of `for`.
    Counter,
}

#[derive(Debug, PartialEq)]
pub enum Stmt {
    /// Without an initialiser, an optional starts as nil.
    Let {
        binding: BindingId,
        initializer: Option<ExprId>,
    },
    /// `target = value`, or with `op`, `target += value` and the like.
    Assign {
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
    },
    /// `(a, b) = (c, d)`: all values are computed before any is stored.
    AssignAll {
        targets: Box<[ExprId]>,
        values: Box<[ExprId]>,
    },
    /// Its value is discarded. Without CLASSIC, it is always a call.
    Expr(ExprId),
    /// `else if` is an `else_branch` of one statement.
    If {
        condition: Condition,
        then_branch: Block,
        else_branch: Block,
    },
    While {
        condition: Condition,
        body: Block,
    },
    Repeat {
        body: Block,
        condition: ExprId,
    },
    Do {
        body: Block,
    },
    For {
        counter: BindingId,
        sequence: Sequence,
        body: Block,
    },
    Return(Option<ExprId>),
    /// Of the loop or `do` that it leaves.
    Break(StmtId),
    Continue(StmtId),
    /// A place that `goto` can lead to.
    Label,
    /// Of a label in this block or in one around it.
    Goto(StmtId),
    /// What an error leaves behind.
    Missing,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Condition {
    Bool(ExprId),
    /// `let binding = value`. In `if let x`, the value reads the outer `x`.
    Let {
        binding: BindingId,
        value: ExprId,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sequence {
    /// A range, or with `step`, a stride. If `closed`, it includes `end`.
    Range {
        start: ExprId,
        end: ExprId,
        step: Option<ExprId>,
        closed: bool,
    },
    Array(ExprId),
}

/// Parentheses leave no trace.
#[derive(Debug, PartialEq)]
pub enum Expr {
    /// Its type is Double or UInt where the context has converted it.
    Int(i64),
    UInt(u64),
    Double(f64),
    Bool(bool),
    Nil,
    String(Box<[u8]>),
    /// The values to join as text. The text between them is `String` expressions.
    Interpolation(Box<[ExprId]>),
    /// A variable of this body. In the main body that includes the globals.
    Local(BindingId),
    /// A name that this body does not define: in a function, a global.
    Global(Name),
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        lhs: ExprId,
        rhs: ExprId,
    },
    Unwrap(ExprId),
    Conditional {
        condition: ExprId,
        then_value: ExprId,
        else_value: ExprId,
    },
    Call {
        name: Name,
        args: Box<[Arg]>,
    },
    Index {
        base: ExprId,
        index: ExprId,
    },
    /// A structure's field, or an array's `count`.
    Field {
        base: ExprId,
        name: Name,
    },
    Array(Box<[ExprId]>),
    /// `.init(repeating: value)`. The value is computed once.
    Repeating(ExprId),
    /// An assignment as a value. `x++` adds 1, and gives the old value.
    Assign {
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
        gives: Gives,
    },
    /// `(a, b)`: the results of `effects` are discarded.
    Comma {
        effects: Box<[ExprId]>,
        value: ExprId,
    },
    /// What an error leaves behind.
    Missing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    OldValue,
    NewValue,
}

#[derive(Debug, PartialEq)]
pub struct Arg {
    pub label: Option<Name>,
    /// Written with `&`.
    pub is_inout: bool,
    pub value: ExprId,
}

impl Expr {
    /// Visits the direct operands, in the order of evaluation.
    pub fn for_each_operand(&self, mut visit: impl FnMut(ExprId)) {
        match *self {
            Expr::Unary { operand: only, .. }
            | Expr::Unwrap(only)
            | Expr::Field { base: only, .. }
            | Expr::Repeating(only) => visit(only),
            Expr::Binary { lhs: first, rhs: second, .. }
            | Expr::Assign { target: first, value: second, .. }
            | Expr::Index { base: first, index: second } => {
                [first, second].into_iter().for_each(visit)
            }
            Expr::Conditional { condition, then_value, else_value } => {
                [condition, then_value, else_value].into_iter().for_each(visit);
            }
            Expr::Interpolation(ref all) | Expr::Array(ref all) => {
                all.iter().copied().for_each(visit)
            }
            Expr::Call { ref args, .. } => args.iter().map(|arg| arg.value).for_each(visit),
            Expr::Comma { ref effects, value } => {
                effects.iter().copied().chain([value]).for_each(visit)
            }
            Expr::Int(_)
            | Expr::UInt(_)
            | Expr::Double(_)
            | Expr::Bool(_)
            | Expr::Nil
            | Expr::String(_)
            | Expr::Local(_)
            | Expr::Global(_)
            | Expr::Missing => {}
        }
    }
}

impl Body {
    pub fn is_global(&self, binding: BindingId) -> bool {
        self.scopes[self[binding].scope].kind == ScopeKind::Globals
    }

    /// `place`, then what it is an element or a field of, and so on to the variable.
    pub fn place_path(&self, place: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(Some(place), |&expr| match self[expr] {
            Expr::Index { base, .. } | Expr::Field { base, .. } => Some(base),
            _ => None,
        })
    }

    /// The variable in `a[i].x`.
    pub fn place_root(&self, place: ExprId) -> ExprId {
        self.place_path(place).last().unwrap_or(place)
    }
}

macro_rules! index_by {
    ($($field:ident: $node:ty),*) => {$(
        impl Index<Idx<$node>> for Body {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$field[id]
            }
        }
    )*};
}

index_by!(exprs: Expr, stmts: Stmt, bindings: Binding);

/// An id as an index into a dense table.
pub(crate) fn slot<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
