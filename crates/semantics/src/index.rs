//! Functions and structures by name.

use std::{borrow::Borrow, cell::LazyCell, hash::BuildHasher, sync::Arc};

use ifj23_syntax::Extension;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::{Builtin, Db, File, Group, Inlining, Item, Name, ParamKind, Signature, query_span};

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

/// The definitions of one name.
///
/// It is a tracked struct whose identity is the name. So a new signature changes the `overloads` of
/// one family, which re-checks the bodies that call it, while the table of all families stays equal.
#[salsa::tracked]
pub(crate) struct Family<'db> {
    name: Name,
    #[tracked]
    #[returns(deref)]
    pub(crate) overloads: Overloads,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Families<'db>(FxHashMap<Key, Family<'db>>);

/// A [`Name`] that salsa accepts as the key of a map of its structs.
#[derive(PartialEq, Eq, Hash, salsa::SalsaValue)]
struct Key(Name);

impl Borrow<str> for Key {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl<'db> Families<'db> {
    pub(crate) fn get(&self, name: &str) -> Option<Family<'db>> {
        self.0.get(name).copied()
    }

    pub(crate) fn insert(&mut self, name: &Name, family: Family<'db>) {
        self.0.insert(Key(name.clone()), family);
    }
}

/// The families whose names hash alike.
///
/// A new name changes one bucket, so only the items that name something in it look their names up again.
#[salsa::tracked]
pub(crate) struct Bucket<'db> {
    number: usize,
    #[tracked]
    families: Families<'db>,
}

/// About this many names share a bucket. A small file has only one.
const BUCKET_LEN: usize = 128;

fn bucket_number(name: &str, buckets: usize) -> usize {
    // A hash table uses the lowest and the highest bits, so these must differ within a bucket.
    (FxBuildHasher.hash_one(name) >> 32) as usize % buckets
}

/// Each field is tracked on its own, since each has other readers.
#[salsa::tracked]
pub(crate) struct Index<'db> {
    #[tracked]
    #[returns(deref)]
    buckets: Vec<Bucket<'db>>,
    /// Sorted by signature.
    #[tracked]
    #[returns(deref)]
    pub(crate) structs: Vec<Candidate>,
    #[tracked]
    #[returns(deref)]
    pub(crate) conflicts: Vec<Conflict>,
    /// The functions with `@inline(always)`, sorted.
    #[tracked]
    #[returns(deref)]
    pub(crate) always_inlined: Vec<Item>,
}

impl<'db> Index<'db> {
    pub(crate) fn family(self, db: &'db dyn Db, name: &str) -> Option<Family<'db>> {
        let buckets = self.buckets(db);
        buckets[bucket_number(name, buckets.len())].families(db).get(name)
    }
}

/// A definition that may not stand beside an earlier one.
#[derive(Debug, PartialEq)]
pub(crate) struct Conflict {
    pub(crate) item: Item,
    pub(crate) earlier: Callee,
    /// It would be a valid overload.
    pub(crate) needs_extension: bool,
}

/// The definitions of a group that have a name.
///
/// It reads only headers, so no edit of a body runs it again.
#[salsa::tracked(returns(deref))]
pub(crate) fn group_signatures<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<Candidate> {
    let _span = query_span!("group_signatures");
    let candidates = group.items(db).iter().filter_map(|&item| {
        let signature = item.signature(db).filter(|it| !it.name.is_empty())?.clone();
        let callee =
            if signature.is_struct { Callee::Struct(item) } else { Callee::Function(item) };
        Some(Candidate { callee, signature })
    });
    candidates.collect()
}

/// Everything that a file can call, by name.
///
/// Only a whole file can tell that two definitions conflict, so any new signature runs this again.
/// The change then goes no further than one [`Family`].
#[salsa::tracked(returns(copy))]
pub(crate) fn index(db: &dyn Db, file: File) -> Index<'_> {
    let _span = query_span!("index");
    let extensions = file.extensions(db);
    let builtins = Builtin::available(extensions).map(Candidate::builtin);
    let definitions = file.groups(db).iter().flat_map(|&group| group_signatures(db, group));
    let mut by_name = FxHashMap::<Name, Overloads>::default();
    let mut always_inlined = Vec::new();
    for candidate in builtins.chain(definitions.cloned()) {
        if candidate.signature.inlining == Inlining::Always {
            always_inlined.extend(candidate.callee.item());
        }
        by_name.entry(candidate.signature.name.clone()).or_default().push(candidate);
    }

    let positions = LazyCell::new(|| file.items(db).zip(0..).collect::<FxHashMap<_, u32>>());
    let (mut structs, mut conflicts) = (vec![], vec![]);
    let bucket_count = by_name.len().div_ceil(BUCKET_LEN).next_power_of_two();
    let mut buckets: Vec<_> = (0..bucket_count).map(|_| Families::default()).collect();
    buckets.iter_mut().for_each(|it| it.0.reserve(by_name.len() / bucket_count));
    for (name, mut overloads) in by_name {
        if overloads.len() > 1 {
            overloads.sort_by_cached_key(|it| it.callee.item().map(|item| positions[&item]));
            remove_conflicts(&mut overloads, extensions.has(Extension::Overload), &mut conflicts);
            overloads.sort_by(|a, b| a.signature.cmp(&b.signature));
        }
        structs.extend(overloads.iter().find(|it| it.signature.is_struct).cloned());
        let family = Family::new(db, name.clone(), overloads);
        buckets[bucket_number(&name, bucket_count)].insert(&name, family);
    }
    structs.sort_by(|a, b| a.signature.cmp(&b.signature));
    conflicts.sort_by_key(|conflict| conflict.item);
    always_inlined.sort_unstable();
    let buckets = buckets.into_iter().enumerate().map(|(number, it)| Bucket::new(db, number, it));
    Index::new(db, buckets.collect(), structs, conflicts, always_inlined)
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

/// For each label, the overloads of a family that have it, in their order.
///
/// It is a query so that all calls of a much overloaded name share the work.
#[salsa::tracked]
fn overloads_by_label<'db>(db: &'db dyn Db, family: Family<'db>) -> FxHashMap<Name, Overloads> {
    let _span = query_span!("overloads_by_label");
    let mut by_label = FxHashMap::<_, Overloads>::default();
    for candidate in family.overloads(db) {
        for label in candidate.signature.params.iter().filter_map(|it| it.label.as_ref()) {
            let with_label = by_label.entry(label.clone()).or_default();
            if with_label.last().is_none_or(|last| last.callee != candidate.callee) {
                with_label.push(candidate.clone());
            }
        }
    }
    by_label
}

impl<'db> Family<'db> {
    pub(crate) fn with_label(self, db: &'db dyn Db, label: &Name) -> &'db [Candidate] {
        overloads_by_label(db, self).get(label).map_or(&[], |it| it)
    }
}

impl File {
    /// All that a call of `name` can mean, built-ins included.
    ///
    /// A query that asks this may run again when another name comes or goes. [`Item::overloads`] avoids that.
    pub fn overloads<'db>(self, db: &'db dyn Db, name: &Name) -> &'db [Candidate] {
        index(db, self).family(db, name).map_or(&[], |family| family.overloads(db))
    }

    /// Everything callable, in no particular order.
    pub fn callables(self, db: &dyn Db) -> impl Iterator<Item = &Candidate> {
        let families = index(db, self).buckets(db).iter().flat_map(|it| it.families(db).0.values());
        families.flat_map(|family| family.overloads(db))
    }
}
