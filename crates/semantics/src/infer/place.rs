//! What may be assigned to or passed as `&x`.

use super::Inference;
use crate::{
    Name, ParamKind, Ty,
    body::{Arg, BindingId, BindingKind, Expr, ExprId},
    globals::Access,
    problem::{Immutable, ProblemKind, Site},
};

/// A variable and the fields inside it, down to the first index. Two places overlap, or may, if
/// the path of one starts with that of the other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Step<'a> {
    Local(BindingId),
    Global(&'a Name),
    Field(&'a Name),
}

impl<'db> Inference<'db> {
    /// Types the target of an assignment. Unless it `is_read`, it need not hold a value yet.
    pub(super) fn target(&mut self, target: ExprId, is_read: bool) -> Ty {
        match &self.body[target] {
            Expr::Global(name) if !is_read => {
                let ty = self.global(target, name, Access::Assign);
                self.set(target, ty);
            }
            _ => _ = self.infer_alone(target),
        }
        let is_whole = matches!(self.body[target], Expr::Local(_) | Expr::Global(_));
        self.check_mutable(
            target,
            if is_whole && !is_read { Access::Assign } else { Access::Modify },
        );
        self.types[target].clone()
    }

    fn check_mutable(&mut self, place: ExprId, access: Access) {
        // A global may owe its unknown type to an error further down, which must not hide this one.
        if self.is_unknown(place) && !matches!(self.body[place], Expr::Global(_)) {
            return;
        }
        if let Expr::Global(name) = &self.body[self.body.place_root(place)]
            && self.outer.global(name).is_some()
        {
            self.used_globals.push((name.clone(), access));
        }
        if let Some(obstacle) = self.body.place_path(place).find_map(|it| self.obstacle(it, access))
        {
            self.report(Site::Expr(place), ProblemKind::Immutable(obstacle));
        }
    }

    fn obstacle(&self, step: ExprId, access: Access) -> Option<Immutable> {
        match self.body[step] {
            Expr::Local(id) => match self.body[id].kind {
                BindingKind::Var | BindingKind::InoutParam => None,
                // Flow analysis sees to it that this happens once.
                BindingKind::Let if self.body[id].is_deferred && access == Access::Assign => None,
                _ => Some(Immutable::Local(id)),
            },
            Expr::Global(ref name) => {
                let global = self.outer.global(name)?;
                (!global.is_var).then(|| Immutable::Global(name.clone()))
            }
            Expr::Index { .. } => None,
            Expr::Field { base, ref name } => {
                let Ty::Struct(owner) = &self.types[base] else {
                    return Some(Immutable::NotAVariable);
                };
                let owner = self.file.struct_named(self.db, owner)?;
                let (index, field) = owner.signature.field(name)?;
                let owner = owner.callee.item()?;
                (field.kind == ParamKind::LetField).then_some(Immutable::Field { owner, index })
            }
            _ => Some(Immutable::NotAVariable),
        }
    }

    pub(super) fn check_inout_arguments(&mut self, args: &[Arg]) {
        let mut places = Vec::new();
        for arg in args.iter().filter(|arg| arg.is_inout) {
            self.check_mutable(arg.value, Access::Modify);
            places.extend(self.steps(arg.value).map(|steps| (steps, arg.value)));
        }
        places.sort();
        for pair in places.windows(2).filter(|pair| pair[1].0.starts_with(&pair[0].0)) {
            let (first, second) = (pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1));
            self.report(Site::Expr(second), ProblemKind::InoutTwice { first });
        }
    }

    fn steps(&self, place: ExprId) -> Option<Vec<Step<'db>>> {
        let mut steps = Vec::new();
        for expr in self.body.place_path(place) {
            match &self.body[expr] {
                Expr::Index { .. } => steps.clear(),
                Expr::Field { name, .. } => steps.push(Step::Field(name)),
                Expr::Global(name) => steps.push(Step::Global(name)),
                Expr::Local(binding) => steps.push(Step::Local(*binding)),
                _ => return None,
            }
        }
        steps.reverse();
        Some(steps)
    }
}
