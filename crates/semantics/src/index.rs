//! Functions and structures by name.
//!
//! The whole index changes with any signature. Bodies therefore ask `overloads` for one name, whose
//! answer changes only with that name's definitions.

use std::sync::Arc;

use ifj23_syntax::Extension;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Builtin, Db, File, Item, Name, ParamKind, Signature, symbol::Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Builtin(Builtin),
    Function(Item),
    /// A structure's initialiser.
    Struct(Item),
}

impl Callee {
    pub fn item(self) -> Option<Item> {
        match self {
            Callee::Builtin(_) => None,
            Callee::Function(item) | Callee::Struct(item) => Some(item),
        }
    }
}

/// Something that a call can mean.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Candidate {
    pub callee: Callee,
    pub signature: Arc<Signature>,
}

impl Candidate {
    pub(crate) fn builtin(builtin: Builtin) -> Candidate {
        Candidate { callee: Callee::Builtin(builtin), signature: Arc::new(builtin.signature()) }
    }
}

/// Sorted by signature, so that moving a function changes nothing.
type Overloads = SmallVec<[Candidate; 1]>;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Index {
    by_name: FxHashMap<Name, Overloads>,
    pub(crate) conflicts: Vec<Conflict>,
}

/// A definition that may not stand beside an earlier one.
#[derive(Debug, PartialEq)]
pub(crate) struct Conflict {
    pub(crate) item: Item,
    pub(crate) earlier: Callee,
    /// It would be a valid overload.
    pub(crate) needs_extension: bool,
}

#[salsa::tracked]
pub(crate) fn index(db: &dyn Db, file: File) -> Index {
    let extensions = file.extensions(db);
    let definitions = file.definitions(db).iter().filter_map(|&item| {
        let signature = item.signature(db).filter(|it| !it.name.is_empty())?.clone();
        let callee =
            if signature.is_struct { Callee::Struct(item) } else { Callee::Function(item) };
        Some(Candidate { callee, signature })
    });

    let mut index = Index::default();
    for candidate in Builtin::available(extensions).map(Candidate::builtin).chain(definitions) {
        index.by_name.entry(candidate.signature.name.clone()).or_default().push(candidate);
    }
    for overloads in index.by_name.values_mut().filter(|overloads| overloads.len() > 1) {
        remove_conflicts(overloads, extensions.has(Extension::Overload), &mut index.conflicts);
        overloads.sort_by(|a, b| a.signature.cmp(&b.signature));
    }
    index.conflicts.sort_by_key(|conflict| conflict.item);
    index
}

/// Of two definitions that no call could tell apart, the first stays.
fn remove_conflicts(overloads: &mut Overloads, may_overload: bool, conflicts: &mut Vec<Conflict>) {
    let first = overloads[0].callee;
    let is_exclusive = |it| matches!(it, Callee::Struct(_) | Callee::Builtin(Builtin::Write));
    let mut seen = FxHashMap::default();
    overloads.retain(|&mut Candidate { callee, ref signature }| {
        let params = signature.params.iter();
        let params: Vec<_> = params
            .map(|it| (it.label.clone(), it.ty.clone(), it.kind == ParamKind::Inout))
            .collect();
        let twin = *seen.entry((params, signature.result.clone())).or_insert(callee);
        let Some(item) = callee.item().filter(|_| callee != first && !signature.is_broken) else {
            return true;
        };
        let (earlier, needs_extension) = match () {
            _ if is_exclusive(first) || is_exclusive(callee) => (first, false),
            _ if twin != callee => (twin, false),
            _ if !may_overload => (first, true),
            _ => return true,
        };
        conflicts.push(Conflict { item, earlier, needs_extension });
        twin == callee
    });
}

#[salsa::tracked(returns(deref))]
fn overloads(db: &dyn Db, symbol: Symbol) -> Overloads {
    index(db, symbol.file(db)).by_name.get(symbol.name(db)).cloned().unwrap_or_default()
}

/// For each label, the overloads that have it, in their order.
#[salsa::tracked]
fn overloads_by_label(db: &dyn Db, symbol: Symbol) -> FxHashMap<Name, Overloads> {
    let mut by_label = FxHashMap::<_, Overloads>::default();
    for candidate in overloads(db, symbol) {
        for label in candidate.signature.params.iter().filter_map(|it| it.label.as_ref()) {
            let with_label = by_label.entry(label.clone()).or_default();
            if with_label.last().is_none_or(|last| last.callee != candidate.callee) {
                with_label.push(candidate.clone());
            }
        }
    }
    by_label
}

impl File {
    pub(crate) fn overloads_with_label<'db>(
        self,
        db: &'db dyn Db,
        name: &Name,
        label: &Name,
    ) -> &'db [Candidate] {
        overloads_by_label(db, Symbol::of(db, self, name)).get(label).map_or(&[], |it| it)
    }

    /// All that a call of `name` can mean, built-ins included.
    pub fn overloads<'db>(self, db: &'db dyn Db, name: &Name) -> &'db [Candidate] {
        overloads(db, Symbol::of(db, self, name))
    }

    pub fn struct_named<'db>(self, db: &'db dyn Db, name: &Name) -> Option<&'db Candidate> {
        self.overloads(db, name).iter().find(|it| it.signature.is_struct)
    }

    /// Everything callable, in no particular order. No query of an item may ask for this.
    pub fn callables(self, db: &dyn Db) -> impl Iterator<Item = &Candidate> {
        index(db, self).by_name.values().flatten()
    }
}
