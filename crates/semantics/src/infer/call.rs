//! Calls and overload resolution.

use std::cmp::Ordering::{Greater, Less};

use smallvec::{SmallVec, smallvec};

use super::{
    Inference,
    choice::{Choice, Choices, Cost, DEFAULT_ARGUMENT, TO_ANY_LENGTH, Via},
};
use crate::{
    ArrayTy, Builtin, Candidate, Name, Param, ParamKind, Ty,
    body::{Arg, ExprId},
    problem::{Context, ProblemKind, Site},
};

/// This many overloads may be looked at one by one. More are searched.
const FEW: usize = 16;

impl<'db> Inference<'db> {
    pub(super) fn call(&mut self, call: ExprId, name: &Name, args: &'db [Arg]) {
        args.iter().for_each(|arg| self.infer(arg.value));
        if name == Builtin::Write.name() {
            return self.write(call, args);
        }
        if args.iter().any(|arg| arg.is_inout) {
            self.check_inout_arguments(args);
        }

        let family = self.outer.family(name);
        let overloads = family.map_or(&[][..], |it| it.overloads(self.db));
        // Defaults let a label stand at any position, where no order of the list can find it.
        let labels =
            args.iter().filter_map(|arg| arg.label.as_ref()).filter(|_| overloads.len() > FEW);
        let with_labels = labels.filter_map(|label| Some(family?.with_label(self.db, label)));
        let choices = self.viable(with_labels.min_by_key(|it| it.len()).unwrap_or(overloads), args);
        match &choices[..] {
            [] => self.explain_failure(call, name, args, overloads),
            [_, _, ..] if args.iter().any(|arg| self.is_unknown(arg.value)) => {
                self.abandon_all(args)
            }
            _ => self.offer(call, choices),
        }
    }

    fn write(&mut self, call: ExprId, args: &[Arg]) {
        let candidate = Candidate::builtin(Builtin::Write);
        for arg in args {
            let site = Site::Argument { call, value: arg.value };
            self.settle_printed(arg.value, site, false);
            if arg.is_inout {
                self.report(site, ProblemKind::InoutMismatch { wanted: false });
            }
        }
        if args.iter().any(|arg| arg.label.is_some()) {
            let candidate = candidate.clone();
            self.report(Site::Expr(call), ProblemKind::WrongLabels { call, candidate });
        }
        self.types.calls.push((call, candidate));
        self.set(call, Ty::Void);
    }

    /// The overloads that take `args`. Their sorted list is walked as a trie of parameters, so a
    /// call pays for those that nearly fit, not for all.
    fn viable(&mut self, overloads: &'db [Candidate], args: &[Arg]) -> Choices<'db> {
        let mut choices = Choices::new();
        let mut queue: SmallVec<[_; 4]> = smallvec![(overloads, 0, args, 0)];
        while let Some((group, depth, args, cost)) = queue.pop() {
            let param = |candidate: &'db Candidate| &candidate.signature.params[depth];
            let (complete, longer) = split_while(group, |it| it.signature.params.len() == depth);
            if args.is_empty() {
                for candidate in complete.iter().filter(|it| !it.signature.is_broken) {
                    let ty = self.checked(&candidate.signature.result, None);
                    choices.push(Choice { ty, cost, via: Via::Call(candidate) });
                }
                // One overload's last defaults are passed in one step.
                if let [only] = longer
                    && depth >= only.signature.optional_from
                {
                    let left = only.signature.params.len() - depth;
                    queue.push((
                        longer,
                        depth + left,
                        args,
                        cost + left as Cost * DEFAULT_ARGUMENT,
                    ));
                    continue;
                }
            }

            let (required, defaulted) = split_while(longer, |it| !param(it).has_default);
            let [labelled, of_any_length] = args.first().map_or([&[][..]; 2], |arg| {
                let (_, from_label) = split_while(required, |it| param(it).label < arg.label);
                let (labelled, _) = split_while(from_label, |it| param(it).label == arg.label);
                self.of_matching_type(labelled, |it| &param(it).ty, arg.value)
            });
            for mut rest in [labelled, of_any_length, defaulted] {
                while let Some(next) = rest.first().map(param) {
                    let group;
                    (group, rest) = split_while(rest, |it| param(it) == next);
                    match args.split_first().filter(|(arg, _)| next.takes(arg)) {
                        Some((arg, args)) => {
                            let more = self.argument_cost(arg, next);
                            queue.extend(more.map(|more| (group, depth + 1, args, cost + more)));
                        }
                        None => queue.push((group, depth + 1, args, cost + DEFAULT_ARGUMENT)),
                    }
                }
            }
        }
        choices
    }

    /// Narrows candidates that are sorted by `ty` to those that `value` may fit. There are few
    /// scalar types, and no end of the others. The second list is for arrays of any length.
    fn of_matching_type(
        &self,
        sorted: &'db [Candidate],
        ty: impl Fn(&'db Candidate) -> &'db Ty,
        value: ExprId,
    ) -> [&'db [Candidate]; 2] {
        let of_type = |wanted: &Ty| {
            let (_, from_wanted) = split_while(sorted, |it| ty(it) < wanted);
            split_while(from_wanted, |it| ty(it) == wanted).0
        };
        match &self.types[value] {
            _ if sorted.len() <= FEW => [sorted, &[]],
            Ty::Unknown => [sorted, &[]],
            found @ Ty::Array(array) if !found.takes_any_length() => {
                [of_type(found), of_type(&Ty::array(ArrayTy::ANY_LEN, array.element.clone()))]
            }
            found if found.is_aggregate() => [of_type(found), &[]],
            _ => [split_while(sorted, |it| ty(it).base().is_some()).0, &[]],
        }
    }

    fn argument_cost(&mut self, arg: &Arg, param: &Param) -> Option<Cost> {
        let wanted = self.checked(&param.ty, None);
        let cost = self.fit(arg.value, &wanted)?;
        let is_inout = param.kind == ParamKind::Inout;
        // What is copied back out cannot be converted on the way in.
        (arg.is_inout == is_inout && (cost <= TO_ANY_LENGTH || !is_inout)).then_some(cost)
    }

    pub(super) fn apply_call(&mut self, call: ExprId, args: &[Arg], candidate: &Candidate) {
        for (_, param, arg) in candidate.signature.pair(args) {
            let wanted = self.checked(&param.ty, None);
            self.settle(arg.value, Some(&wanted));
        }
        self.types.calls.push((call, candidate.clone()));
    }

    fn abandon_all(&mut self, args: &[Arg]) {
        args.iter().for_each(|arg| self.abandon(arg.value));
    }

    fn explain_failure(
        &mut self,
        call: ExprId,
        name: &Name,
        args: &[Arg],
        overloads: &[Candidate],
    ) {
        let guesses = &overloads[..overloads.len().min(FEW)];
        let mut with_labels = guesses.iter().filter(|it| it.signature.takes_labels(args));
        let meant = match (overloads, with_labels.next(), with_labels.next()) {
            ([], ..) => {
                self.report(Site::NameIn(call), ProblemKind::UndefinedFunction(name.clone()));
                None
            }
            _ if guesses.iter().any(|it| it.signature.is_broken) => None,
            (_, Some(only), None) if overloads.len() <= FEW => {
                self.report_arguments(call, args, only);
                Some(only)
            }
            ([only], ..) => {
                let candidate = only.clone();
                self.report(Site::Expr(call), ProblemKind::WrongLabels { call, candidate });
                Some(only)
            }
            _ => {
                self.report(Site::Expr(call), ProblemKind::NoOverload { call });
                None
            }
        };
        self.abandon_all(args);
        if let Some(candidate) = meant {
            let result = self.checked(&candidate.signature.result, None);
            self.set(call, result);
            self.types.calls.push((call, candidate.clone()));
        }
    }

    fn report_arguments(&mut self, call: ExprId, args: &[Arg], candidate: &Candidate) {
        for (index, param, arg) in candidate.signature.pair(args) {
            if self.argument_cost(arg, param).is_some() {
                continue;
            }
            let (value, wants_inout) = (arg.value, param.kind == ParamKind::Inout);
            let problem = if arg.is_inout != wants_inout {
                ProblemKind::InoutMismatch { wanted: wants_inout }
            } else {
                let found = self.likeliest_type(value);
                let context = Context::Argument { callee: candidate.callee, param: index };
                ProblemKind::Mismatch { value, wanted: param.ty.clone(), found, context }
            };
            self.report(Site::Argument { call, value }, problem);
        }
    }
}

/// Splits a sorted slice after the prefix that `in_prefix` accepts.
fn split_while<'a, T>(slice: &'a [T], in_prefix: impl Fn(&'a T) -> bool) -> (&'a [T], &'a [T]) {
    let found = slice.binary_search_by(|it| if in_prefix(it) { Less } else { Greater });
    slice.split_at(found.unwrap_or_else(|index| index))
}
