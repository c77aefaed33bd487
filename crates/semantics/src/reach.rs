//! What a call does to a global array or structure, itself or through further calls.
//!
//! The back end passes such a global without a copy where the callee cannot notice.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{
    Candidate, Db, File, Item, Name,
    body::Arg,
    globals::{Access, Part, Routine, closure, routines},
    query_span,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reach {
    Nothing,
    Reads,
    Writes,
}

type Reached = BTreeMap<(Name, Part), Reach>;

/// The global aggregates that each item can reach.
///
/// One query for each item would be a query cycle for a recursive function. It is asked only if
/// such a global is passed or looped over, and shields nobody: see [`reached_aggregates`].
#[salsa::tracked]
fn aggregate_users(db: &dyn Db, file: File) -> FxHashMap<Item, Reached> {
    let _span = query_span!("aggregate_users");
    let globals = file.globals(db);
    let mut callers = FxHashMap::<Routine, Vec<Routine>>::default();
    let mut direct = FxHashMap::<(&Name, Reach), Vec<Routine>>::default();
    for (routine, uses) in routines(db, file) {
        uses.callees.iter().for_each(|&callee| callers.entry(callee).or_default().push(routine));
        for (name, access) in &uses.globals {
            if globals.get(name).is_some_and(|it| it.ty.is_aggregate()) {
                let reach = if *access == Access::Read { Reach::Reads } else { Reach::Writes };
                direct.entry((name, reach)).or_default().push(routine);
            }
        }
    }
    let mut users = FxHashMap::<Item, Reached>::default();
    for ((name, reach), routines) in direct {
        for user in closure(routines.iter(), |it| callers.get(it).map_or(&[], |it| it)) {
            let reached = users.entry(user.item).or_default();
            let known = reached.entry((name.clone(), user.part)).or_insert(reach);
            *known = reach.max(*known);
        }
    }
    users
}

/// The global aggregates that one item can reach.
///
/// This is the firewall that shields its callers' code from a new call or a new use anywhere else.
#[salsa::tracked]
fn reached_aggregates(db: &dyn Db, item: Item) -> Reached {
    let _span = query_span!("reached_aggregates", db, item);
    aggregate_users(db, item.file(db)).get(&item).cloned().unwrap_or_default()
}

impl Candidate {
    /// What a call with `args` can do to the global aggregate `name`, defaults included.
    pub fn reach(&self, db: &dyn Db, args: &[Arg], name: &Name) -> Reach {
        let Some(item) = self.callee.item() else { return Reach::Nothing };
        let reached = reached_aggregates(db, item);
        let runs = Routine::run_by(self, args).map(|run| run.map(|it| (name.clone(), it.part)));
        let reaches = runs.flat_map(|[first, last]| reached.range(first..=last));
        reaches.map(|(_, &it)| it).max().unwrap_or(Reach::Nothing)
    }
}
