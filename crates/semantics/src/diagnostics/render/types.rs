//! Words for values of the wrong type, and for assignments that are not allowed.

use ifj23_syntax::MAX_NESTING;
use text_size::TextRange;

use super::Renderer;
use crate::{
    MAX_SCALARS, Scalar, Ty,
    body::{BinaryOp, BindingId, BindingKind, Expr, ExprId, UnaryOp},
    diagnostics::{Code, Diagnostic},
    infer::operand_types,
    layout::Unsized,
    problem::{Context, Immutable, Site},
};

impl Renderer<'_> {
    pub(super) fn mismatch(
        &self,
        value: ExprId,
        wanted: &Ty,
        found: &Ty,
        context: &Context,
    ) -> Diagnostic {
        let at = self.expr(value);
        let (code, what) = match context {
            Context::Initializer(_) | Context::Assignment { .. } => {
                (Code::AssignedType, "the value")
            }
            Context::Argument { .. } => (Code::ArgumentType, "the argument"),
            Context::Return => (Code::ReturnType, "the result"),
            Context::Condition => (Code::FixedType, "a condition"),
            Context::Index => (Code::FixedType, "an index"),
            Context::Bound => (Code::FixedType, "a bound"),
        };
        if *found == Ty::Void {
            let error = no_value(at);
            return if code.status() == error.code.status() {
                error
            } else {
                Diagnostic { code, ..error }
            };
        }
        let mut error =
            Diagnostic::new(code, at, format!("{what} must be `{wanted}`, but this is `{found}`"));
        if let Some((place, what)) = self.source_of(context) {
            error = error.related(place, format!("{what} `{wanted}`"));
        }
        match (found, wanted) {
            (Ty::Nil, Ty::Scalar(_)) => {
                error.help(format!("only an optional, `{wanted}?`, can be nil"))
            }
            (Ty::Optional(it), Ty::Scalar(wanted)) if it == wanted => {
                self.advise_unwrapping(error, value)
            }
            (Ty::Optional(_), _) if *context == Context::Condition => {
                error.help(format!("test it with `if let`, or with `{} != nil`", self.quote(value)))
            }
            (Ty::Scalar(Scalar::Int), _) if *context == Context::Condition => {
                error.help(format!("compare it, as in `{} != 0`", self.quote(value)))
            }
            _ => self.advise_converting(error, value, wanted),
        }
    }

    /// The place that asks for a type.
    fn source_of(&self, context: &Context) -> Option<(TextRange, &'static str)> {
        Some(match *context {
            Context::Initializer(binding) => (self.binding(binding), "this is"),
            Context::Assignment { target } => (self.expr(target), "this is"),
            Context::Argument { callee, param } => {
                let (owner, binding) = self.param_of(callee.item()?, param);
                (owner.binding(binding), "this is")
            }
            Context::Return => (self.site(Site::ItemName), "this returns"),
            Context::Condition | Context::Index | Context::Bound => return None,
        })
    }

    pub(super) fn binary_operands(
        &self,
        at: TextRange,
        op: BinaryOp,
        lhs: ExprId,
        rhs: ExprId,
    ) -> Diagnostic {
        let (left, right) = (&self.types[lhs], &self.types[rhs]);
        if let Some(void) = [lhs, rhs].into_iter().find(|&it| self.types[it] == Ty::Void) {
            return no_value(self.expr(void));
        }
        if let step @ ("++" | "--") = &self.file.text(self.db)[self.expr(rhs)] {
            let message =
                format!("`{step}` needs an `Int`, a `UInt` or a `Double`, but this is `{left}`");
            return Diagnostic::new(Code::OperandTypes, at, message);
        }
        let message = match op {
            BinaryOp::Add => format!("cannot add `{left}` and `{right}`"),
            BinaryOp::Sub => format!("cannot subtract `{right}` from `{left}`"),
            BinaryOp::Mul => format!("cannot multiply `{left}` by `{right}`"),
            BinaryOp::Div => format!("cannot divide `{left}` by `{right}`"),
            _ if op.is_comparison() => format!("cannot compare `{left}` and `{right}` with `{op}`"),
            _ => format!("cannot apply `{op}` to `{left}` and `{right}`"),
        };
        let error = Diagnostic::new(Code::OperandTypes, at, message);

        let takes_optionals = matches!(op, BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Coalesce);
        let optional = [lhs, rhs].into_iter().find(|&it| self.types[it].is_optional());
        match (optional.filter(|_| !takes_optionals), op) {
            (Some(optional), _) => self.advise_unwrapping(error, optional),
            (_, BinaryOp::Coalesce) if !matches!(right, Ty::Scalar(_)) => {
                error.help("the right side of `??` must not be optional")
            }
            (_, BinaryOp::Coalesce) => self.advise_converting(error, rhs, left),
            (_, BinaryOp::Add) if (*left == Ty::STRING) != (*right == Ty::STRING) => {
                let other = if *left == Ty::STRING { rhs } else { lhs };
                error.help(format!("to join it as text, write `\"\\({})\"`", self.quote(other)))
            }
            (_, BinaryOp::Shl | BinaryOp::Shr) if *right == Ty::UINT => {
                self.advise_converting(error, rhs, &Ty::INT)
            }
            _ if *left == Ty::UINT => self.advise_converting(error, rhs, left),
            _ if *right == Ty::UINT => self.advise_converting(error, lhs, right),
            _ if !operand_types(op).contains(&Scalar::Double) => error,
            _ if *left == Ty::INT => self.advise_converting(error, lhs, right),
            _ => self.advise_converting(error, rhs, left),
        }
    }

    pub(super) fn unary_operand(&self, at: TextRange, op: UnaryOp, operand: ExprId) -> Diagnostic {
        let found = &self.types[operand];
        let error =
            Diagnostic::new(Code::OperandTypes, at, format!("cannot apply `{op}` to `{found}`"));
        if found.is_optional() { self.advise_unwrapping(error, operand) } else { error }
    }

    pub(super) fn no_common_type(&self, whole: ExprId) -> Diagnostic {
        let mut parts = Vec::new();
        self.body[whole].for_each_operand(|part| parts.push(part));
        let (parts, what) = match self.body[whole] {
            Expr::Conditional { .. } => (&parts[1..], "the two values of `? :`"),
            _ => (&parts[..], "the elements of an array"),
        };
        if let Some(&void) = parts.iter().find(|&&it| self.types[it] == Ty::Void) {
            return no_value(self.expr(void));
        }
        let first = parts[0];
        let odd = parts.iter().copied().find(|&it| self.types[it] != self.types[first]);
        let error = Diagnostic::new(
            Code::NoCommonType,
            self.expr(whole),
            format!("{what} must have one type"),
        );
        let note = |error: Diagnostic, part| {
            error.related(self.expr(part), format!("this is `{}`", self.types[part]))
        };
        [first].into_iter().chain(odd).fold(error, note)
    }

    pub(super) fn immutable(&self, at: TextRange, obstacle: &Immutable) -> Diagnostic {
        let defined = match *obstacle {
            Immutable::Local(binding) => return self.immutable_binding(at, binding),
            Immutable::Global(ref name) => self.global(name),
            Immutable::Field { owner, index } => Some(self.param_of(owner, index)),
            Immutable::NotAVariable => None,
        };
        match defined {
            Some((owner, binding)) => owner.immutable_binding(at, binding),
            None => Diagnostic::new(
                Code::Immutable,
                at,
                "this is not a variable, so it cannot be changed",
            ),
        }
    }

    fn immutable_binding(&self, at: TextRange, binding: BindingId) -> Diagnostic {
        let name = &self.body[binding].name;
        let what = match self.body[binding].kind {
            BindingKind::Param => "a parameter",
            BindingKind::Counter => "a loop's counter",
            BindingKind::Unwrapped => "an unwrapped copy",
            _ => "a `let`",
        };
        let holds_nil = self.body[binding].annotation.as_ref().is_some_and(Ty::is_optional)
            && self.body[binding].kind == BindingKind::Let;
        let note = if holds_nil {
            "it holds its value, or nil, from here on"
        } else {
            "it is defined here"
        };
        let error = Diagnostic::new(
            Code::Immutable,
            at,
            format!("cannot change `{name}`, which is {what}"),
        )
        .related(self.binding(binding), note);
        match self.body[binding].kind {
            BindingKind::Let | BindingKind::Field => self.advise_keyword(error, binding, "var"),
            _ => error.help(format!("make a copy that can change: `var {name} = {name}`")),
        }
    }
}

pub(super) fn no_value(at: TextRange) -> Diagnostic {
    Diagnostic::new(Code::NoValue, at, "this call has no result to use as a value")
}

pub(super) fn not_an_array(at: TextRange, found: &Ty) -> Diagnostic {
    let error = Diagnostic::new(
        Code::NotAnAggregate,
        at,
        format!("expected an array, but this is `{found}`"),
    );
    match found.base() {
        Some(Scalar::String) => error.help("take a part of a string with `substring`"),
        _ => error,
    }
}

pub(super) fn unsized_type(at: TextRange, fault: Unsized) -> Diagnostic {
    match fault {
        Unsized::TooLarge => Diagnostic::new(
            Code::ValueTooLarge,
            at,
            format!("one value can hold at most {MAX_SCALARS} scalars"),
        ),
        Unsized::TooDeep => Diagnostic::new(
            Code::TooDeep,
            at,
            format!("this type is nested more than {MAX_NESTING} levels deep"),
        ),
        Unsized::EmptyArray => {
            Diagnostic::new(Code::EmptyArray, at, "an array needs at least one element")
        }
        Unsized::ContainsItself | Unsized::Elsewhere => {
            Diagnostic::new(Code::ContainsItself, at, "this structure contains itself")
                .help("structures are values, so this one would have no end")
        }
    }
}
