//! The type of every expression and variable, and what each call means.
//!
//! Overloads and literals make a type depend on both an expression's parts and its context. So one
//! pass goes up, listing what each expression could be and at what cost; once the context is known,
//! a second goes down and picks. Nothing is tried twice, which keeps nested overloads polynomial.

mod call;
mod choice;
mod expr;
mod place;
mod stmt;

use std::{mem, ops::Index, sync::Arc};

use ifj23_syntax::Extension;
use rustc_hash::{FxHashMap, FxHashSet};

use self::choice::{Choices, State};
pub(crate) use self::expr::operand_types;
use crate::{
    Candidate, Db, File, Item, Name, Signature, Ty,
    body::{BindingId, Body, Expr, ExprId, slot},
    globals::{Access, Effects, Part, Routine, Uses},
    layout::Unsized,
    outer_names::{OuterNames, outer_names},
    problem::{Problem, ProblemKind, Site},
    query_span,
};

/// Index it with an [`ExprId`] or a [`BindingId`].
///
/// An expression has its own type, before any wrapping: `1` given to an `Int?` is `Int`.
#[derive(Debug, Default, PartialEq)]
pub struct Types {
    exprs: Vec<Ty>,
    bindings: Vec<Ty>,
    /// Sorted.
    calls: Vec<(ExprId, Candidate)>,
    pub(crate) problems: Vec<Problem>,
}

impl Types {
    /// What a call means. [`Signature::pair`] matches its arguments to the parameters.
    pub fn call(&self, call: ExprId) -> Option<&Candidate> {
        let index = self.calls.binary_search_by_key(&call, |&(id, _)| id).ok()?;
        Some(&self.calls[index].1)
    }

    pub fn calls(&self) -> impl Iterator<Item = (ExprId, &Candidate)> {
        self.calls.iter().map(|(id, candidate)| (*id, candidate))
    }
}

impl Index<ExprId> for Types {
    type Output = Ty;

    fn index(&self, expr: ExprId) -> &Ty {
        &self.exprs[slot(expr)]
    }
}

impl Index<BindingId> for Types {
    type Output = Ty;

    fn index(&self, binding: BindingId) -> &Ty {
        &self.bindings[slot(binding)]
    }
}

/// Each field is tracked on its own, since most edits change the types and not the effects.
#[salsa::tracked]
struct Inferred<'db> {
    #[tracked]
    types: Types,
    #[tracked]
    effects: Arc<Effects>,
}

/// An item's [`Types`], and its effects: the globals and functions that it uses.
///
/// Inference never looks into another body, so an item is checked alone. It reads signatures only
/// through `outer_names`, and so runs again only for those that it names.
#[salsa::tracked(returns(copy))]
fn types(db: &dyn Db, item: Item) -> Inferred<'_> {
    let _span = query_span!("types", db, item);
    let body = item.body(db);
    let mut cx = Inference {
        db,
        file: item.file(db),
        body,
        outer: outer_names(db, item),
        signature: item.signature(db).map(|it| &**it),
        types: Types {
            exprs: vec![Ty::Unknown; body.exprs.len()],
            bindings: vec![Ty::Unknown; body.bindings.len()],
            ..Types::default()
        },
        result: Ty::Void,
        states: vec![State::Settled; body.exprs.len()],
        open: FxHashMap::default(),
        is_muted: false,
        has_uint: item.file(db).extensions(db).has(Extension::Classic),
        negated: FxHashSet::default(),
        effects: Effects::default(),
        used_globals: Vec::new(),
        calls_noted: 0,
    };
    cx.header();
    cx.block(&body.root);
    cx.finish_part(Part::Body);

    let Inference { mut types, effects, .. } = cx;
    types.calls.sort_unstable_by_key(|&(id, _)| id);
    Inferred::new(db, types, Arc::new(effects))
}

impl Item {
    pub fn types(self, db: &dyn Db) -> &Types {
        types(db, self).types(db)
    }

    pub(crate) fn effects(self, db: &dyn Db) -> &Arc<Effects> {
        types(db, self).effects(db)
    }
}

struct Inference<'db> {
    db: &'db dyn Db,
    file: File,
    body: &'db Body,
    outer: &'db OuterNames<'db>,
    /// `None` in the main body.
    signature: Option<&'db Signature>,
    types: Types,
    /// What `return` must give.
    result: Ty,
    states: Vec<State>,
    /// The choices of each expression whose state is `Open`.
    open: FxHashMap<ExprId, Choices<'db>>,
    /// Set while settling an expression that already has an error.
    is_muted: bool,
    has_uint: bool,
    /// The Int literals with a minus sign in them, which cannot become UInt.
    negated: FxHashSet<ExprId>,
    /// Of the finished parts.
    effects: Effects,
    /// By the current part.
    used_globals: Vec<(Name, Access)>,
    /// How many of the calls are in the finished parts.
    calls_noted: usize,
}

impl Inference<'_> {
    /// Credits `part` with all that was used since the part before it.
    fn finish_part(&mut self, part: Part) {
        let first = mem::replace(&mut self.calls_noted, self.types.calls.len());
        let mut runs = Vec::new();
        for (call, candidate) in &self.types.calls[first..] {
            if let Expr::Call { args, .. } = &self.body[*call] {
                runs.extend(Routine::run_by(candidate, args));
            }
        }
        let globals = mem::take(&mut self.used_globals);
        let mut uses = Uses { globals, callees: Routine::all_in(runs) };
        uses.globals.sort_unstable();
        uses.globals.dedup();
        if uses != Uses::default() {
            self.effects.push((part, uses));
        }
    }

    fn report(&mut self, site: Site, kind: ProblemKind) {
        if !self.is_muted {
            self.types.problems.push(Problem { site, kind });
        }
    }

    /// `ty`, or `Unknown` if there is no such type. A fault that is `ty`'s own goes to `site`.
    fn checked(&mut self, ty: &Ty, site: Option<Site>) -> Ty {
        if !ty.is_aggregate() {
            return ty.clone();
        }
        match (self.file.layout(self.db, ty), site) {
            (Ok(_), _) => return ty.clone(),
            (Err(Unsized::Elsewhere), _) | (_, None) => {}
            (Err(fault), Some(site)) => self.report(site, ProblemKind::Unsized(fault)),
        }
        Ty::Unknown
    }
}
