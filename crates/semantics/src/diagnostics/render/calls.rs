//! Words for calls that fit no function.

use std::sync::Arc;

use text_size::TextRange;

use super::{Renderer, types};
use crate::{
    Builtin, Callee, Candidate, Name, Signature, Ty,
    body::{Arg, Expr, ExprId},
    diagnostics::{Code, Diagnostic},
    problem::Site,
};

const MAX_LISTED: usize = 6;

impl Renderer<'_> {
    fn call_parts(&self, call: ExprId) -> (&Name, &[Arg]) {
        match &self.body[call] {
            Expr::Call { name, args } => (name, args),
            other => unreachable!("a problem of a call is at {other:?}"),
        }
    }

    pub(super) fn wrong_labels(&self, call: ExprId, candidate: &Candidate) -> Diagnostic {
        let (name, args) = self.call_parts(call);
        let params = candidate.signature.params.iter().filter(|it| it.takes_argument());
        let is_write = candidate.callee == Callee::Builtin(Builtin::Write);
        let wanted: Vec<_> = match is_write {
            true => vec![None; args.len()],
            false => params.clone().map(|it| it.label.as_ref()).collect(),
        };
        let required = params.filter(|it| !it.has_default).count();

        let message = if is_write {
            "`write` takes no labels".to_owned()
        } else if (required..=wanted.len()).contains(&args.len()) {
            let given = labels(args.iter().map(|arg| arg.label.as_ref()));
            format!("expected the labels `{}`, found `{given}`", labels(wanted.iter().copied()))
        } else {
            let count = match (required, wanted.len()) {
                (1, 1) => "1 argument".to_owned(),
                (least, most) if least == most => format!("{most} arguments"),
                (least, most) => format!("{least} to {most} arguments"),
            };
            format!("`{name}` takes {count}, but is given {}", args.len())
        };
        let mut error = Diagnostic::new(Code::WrongLabels, self.expr(call), message);
        if let Some(item) = candidate.callee.item() {
            error = error.related(self.of(item).site(Site::ItemName), "it is defined here");
        }
        if !is_write {
            error = error.help(format!("call it as `{}`", candidate.signature));
        }
        if wanted.len() == args.len() {
            let name = |index| {
                let (owner, binding) = self.param_of(candidate.callee.item()?, index);
                Some(&owner.body[binding].name)
            };
            // Any other label may mean that the arguments are in another order.
            let is_in_order =
                args.iter().zip(&wanted).enumerate().all(|(index, (arg, &wanted))| {
                    arg.label.is_none() || [wanted, name(index)].contains(&arg.label.as_ref())
                });
            let edits = self.relabel(call, &wanted);
            error = error.fix("Correct the labels", edits).certain_if(is_in_order);
        }
        error
    }

    pub(super) fn no_overload(&self, call: ExprId) -> Diagnostic {
        let (name, args) = self.call_parts(call);
        let given = args.iter().map(|arg| match &arg.label {
            Some(label) => format!("{label}: {}", self.types[arg.value]),
            None => format!("_: {}", self.types[arg.value]),
        });
        let message = format!("no `{name}` takes `({})`", given.collect::<Vec<_>>().join(", "));
        let overloads = self.file.overloads(self.db, name).iter().map(|it| &it.signature);
        Diagnostic::new(Code::NoOverload, self.expr(call), message)
            .help(format!("there are {}", list(overloads)))
    }
}

fn labels<'a>(labels: impl Iterator<Item = Option<&'a Name>>) -> String {
    let labels: String = labels.flat_map(|it| [it.map_or("_", Name::as_str), ":"]).collect();
    format!("({labels})")
}

fn list<'a>(signatures: impl ExactSizeIterator<Item = &'a Arc<Signature>>) -> String {
    let unlisted = signatures.len().saturating_sub(MAX_LISTED);
    let mut parts: Vec<_> = signatures.take(MAX_LISTED).map(|it| format!("`{it}`")).collect();
    parts.extend((unlisted > 0).then(|| format!("{unlisted} more")));
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

pub(super) fn ambiguous(at: TextRange, between: &[Arc<Signature>]) -> Diagnostic {
    let message = match between {
        [] => "the overloads in this expression fit in more than one way".to_owned(),
        _ => format!("this call fits {} equally well", list(between.iter())),
    };
    Diagnostic::new(Code::Ambiguous, at, message)
        .help("put an argument or the result in a variable with a written type")
}

pub(super) fn inout_mismatch(at: TextRange, wanted: bool) -> Diagnostic {
    if !wanted {
        return Diagnostic::new(Code::InoutMismatch, at, "this parameter is not `inout`")
            .help("remove the `&`");
    }
    Diagnostic::new(Code::InoutMismatch, at, "an `inout` argument needs `&`")
        .fix("Add `&`", [(TextRange::empty(at.start()), "&".into())])
        .certain_if(true)
}

pub(super) fn unprintable(at: TextRange, found: &Ty, interpolated: bool) -> Diagnostic {
    let error = match found {
        Ty::Void => types::no_value(at),
        _ => Diagnostic::new(Code::FixedType, at, format!("`{found}` cannot be printed"))
            .help("print its parts one by one"),
    };
    if interpolated { error } else { Diagnostic { code: Code::ArgumentType, ..error } }
}
