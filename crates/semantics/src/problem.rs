//! Every semantic error and warning, as data without positions or wording.
//!
//! [`diagnostics`](crate::diagnostics) turns these into text, outside any query: a suggestion needs
//! all the names in a file, which no item may depend on.

use std::sync::Arc;

use crate::{
    Callee, Candidate, Item, Name, Signature, Ty,
    body::{BinaryOp, BindingId, ExprId, StmtId, StructUseId, UnaryOp},
    layout::Unsized,
};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Problem {
    pub(crate) site: Site,
    pub(crate) kind: ProblemKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Site {
    Expr(ExprId),
    /// The name in a call or a field access.
    NameIn(ExprId),
    /// An argument, which is judged only after all of its call's arguments are read.
    Argument {
        call: ExprId,
        value: ExprId,
    },
    Stmt(StmtId),
    /// The label that a statement starts with.
    Label(StmtId),
    Binding(BindingId),
    StructUse(StructUseId),
    ItemName,
    ClosingBrace,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ProblemKind {
    // Names.
    UndefinedVariable { name: Name, is_assigned: bool },
    UndefinedFunction(Name),
    UndefinedStruct(Name),
    UndefinedField { owner: Ty, name: Name },
    DefinedTwice { first: BindingId },
    Conflict { earlier: Callee, needs_extension: bool },
    GlobalNamedLikeFunction { function: Callee },
    LabelEqualsName,
    NoJumpTarget { keyword: &'static str, label: Option<Name> },
    UndefinedLabel(Name),
    LabelDefinedTwice { first: StmtId },
    JumpIntoBlock { label: StmtId },
    JumpOverDefinition { binding: BindingId },

    // Calls.
    WrongLabels { call: ExprId, candidate: Candidate },
    MalformedForm { form: &'static str },
    NoOverload { call: ExprId },
    Ambiguous { between: Vec<Arc<Signature>> },
    InoutMismatch { wanted: bool },
    InoutDefault,
    InlinedRecursion { through: Item },
    InoutTwice { first: ExprId },
    Unprintable { found: Ty, interpolated: bool },

    // Types.
    Mismatch { value: ExprId, wanted: Ty, found: Ty, context: Context },
    BinaryOperands { op: BinaryOp, lhs: ExprId, rhs: ExprId },
    UnaryOperand { op: UnaryOp, operand: ExprId },
    UnwrapsNonOptional { found: Ty },
    BindsNonOptional { found: Ty },
    NoValue,
    NoCommonType { whole: ExprId },
    NotAnArray { found: Ty },
    StoredComparison,
    CountMismatch { targets: usize, values: usize },
    CannotInfer,
    UntypedField,
    Unsized(Unsized),
    IndexOutOfRange { index: i64, len: Option<u32> },
    AnyLength { is_assigned: bool },
    Immutable(Immutable),

    // Flow.
    MissingReturn,
    MissingReturnValue,
    UnexpectedReturnValue,
    Uninitialised { binding: BindingId, gap: Option<Gap> },
    CallReadsUninitialised { global: BindingId },
    AssignedTwice { binding: BindingId, first: Option<ExprId> },

    // Warnings.
    Unused(BindingId),
    NeverChanged(BindingId),
    Unreachable { after: StmtId },
    NeverNil { found: Ty },
    UncalledMain,
    DoubledSign,
}

/// Why a type was wanted.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Context {
    Initializer(BindingId),
    Assignment { target: ExprId },
    Argument { callee: Callee, param: usize },
    Return,
    Condition,
    Index,
    Bound,
}

/// What stands in the way of an assignment.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Immutable {
    Local(BindingId),
    Global(Name),
    Field { owner: Item, index: usize },
    NotAVariable,
}

/// The way through a statement on which a variable gets no value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Then(StmtId),
    Else(StmtId),
    /// The loop's body may not run.
    Loop(StmtId),
    /// This jump, or the way into this label, skips the assignment.
    Jump(StmtId),
}

impl ProblemKind {
    pub(crate) fn is_warning(&self) -> bool {
        use ProblemKind::*;
        matches!(
            self,
            Unused(_)
                | NeverChanged(_)
                | Unreachable { .. }
                | NeverNil { .. }
                | UncalledMain
                | DoubledSign
        )
    }

    /// Whether finding this takes all of a body's statements into account.
    pub(crate) fn is_about_paths(&self) -> bool {
        use ProblemKind::*;
        matches!(
            self,
            MissingReturn
                | Uninitialised { .. }
                | CallReadsUninitialised { .. }
                | AssignedTwice { .. }
                | Unused(_)
                | NeverChanged(_)
                | Unreachable { .. }
                | UndefinedLabel(_)
        )
    }
}
