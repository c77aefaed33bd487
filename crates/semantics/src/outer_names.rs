//! What an item takes from the rest of its file: the functions and globals that it names.

use rustc_hash::FxHashMap;

use crate::{
    Builtin, Candidate, Db, Global, Item, Name,
    body::Expr,
    index::{Families, Family, index},
    query_span,
};

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct OuterNames<'db> {
    functions: Families<'db>,
    globals: FxHashMap<Name, Global>,
}

/// Looks up each name that an item's body uses and does not define.
///
/// This is the firewall between the tables of a whole file and `types`. When a function or a global
/// comes or goes, it may run again, and is backdated unless the item names that one.
///
/// A query for each name would do the same, but its key would be an interned name. salsa frees those
/// oldest first and stops at one in use, so every half-typed name would stay for good.
#[salsa::tracked]
pub(crate) fn outer_names(db: &dyn Db, item: Item) -> OuterNames<'_> {
    let _span = query_span!("outer_names", db, item);
    let file = item.file(db);
    let (mut functions, mut globals) = (None, None);
    let mut found = OuterNames::default();
    for expr in item.body(db).exprs.values() {
        match expr {
            Expr::Call { name, .. } if name != Builtin::Write.name() => {
                let index = functions.get_or_insert_with(|| index(db, file));
                if let Some(family) = index.family(db, name) {
                    found.functions.insert(name, family);
                }
            }
            // `types(main)` must not ask for the globals: that would be a query cycle.
            Expr::Global(name) if item != file.main(db) => {
                if let Some(global) = globals.get_or_insert_with(|| file.globals(db)).get(name) {
                    found.globals.entry(name.clone()).or_insert_with(|| global.clone());
                }
            }
            _ => {}
        }
    }
    found
}

impl<'db> OuterNames<'db> {
    pub(crate) fn family(&self, name: &str) -> Option<Family<'db>> {
        self.functions.get(name)
    }

    pub(crate) fn global(&self, name: &str) -> Option<&Global> {
        self.globals.get(name)
    }
}

impl Item {
    /// All that a call of `name` in this item's body can mean.
    pub fn overloads<'db>(self, db: &'db dyn Db, name: &Name) -> &'db [Candidate] {
        outer_names(db, self).family(name).map_or(&[], |family| family.overloads(db))
    }
}
