//! Globals as functions see them, and what functions do to them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Db, File, Item, Name, Ty, body::BindingKind, symbol::Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Global {
    pub ty: Ty,
    pub is_var: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Access {
    Read,
    /// Gives the whole variable a value.
    Assign,
    /// Reads and changes it, as `+=`, `&x` and an assignment to a part of it do.
    Modify,
}

/// What one function does itself. Both lists are sorted, so most edits leave them equal.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    pub(crate) globals: Vec<(Name, Access)>,
    pub(crate) callees: Vec<Item>,
}

#[salsa::tracked(returns(as_ref))]
fn global(db: &dyn Db, symbol: Symbol) -> Option<Global> {
    let main = symbol.file(db).main(db);
    let body = main.body(db);
    let &binding = body.globals.get(symbol.name(db))?;
    Some(Global {
        ty: main.types(db)[binding].clone(),
        is_var: body[binding].kind == BindingKind::Var,
    })
}

/// The part of the call graph from which a global can be reached.
#[salsa::tracked]
pub(crate) fn global_users(db: &dyn Db, file: File) -> FxHashMap<Item, Effects> {
    let all: Vec<_> = file.definitions(db).iter().map(|&item| (item, item.effects(db))).collect();
    let direct = all.iter().filter(|(_, effects)| !effects.globals.is_empty());
    let mut queue: Vec<_> = direct.map(|&(item, _)| item).collect();
    if queue.is_empty() {
        return FxHashMap::default();
    }

    let mut callers = FxHashMap::<Item, Vec<Item>>::default();
    for &(caller, effects) in &all {
        effects.callees.iter().for_each(|&callee| callers.entry(callee).or_default().push(caller));
    }
    let mut users: FxHashSet<Item> = queue.iter().copied().collect();
    while let Some(item) = queue.pop() {
        queue.extend(callers.get(&item).into_iter().flatten().filter(|&&it| users.insert(it)));
    }
    let among_users = |effects: &Effects| Effects {
        globals: effects.globals.clone(),
        callees: effects.callees.iter().copied().filter(|it| users.contains(it)).collect(),
    };
    let used = all.iter().filter(|(item, _)| users.contains(item));
    used.map(|&(item, effects)| (item, among_users(effects))).collect()
}

#[salsa::tracked]
fn shared_globals(db: &dyn Db, file: File) -> FxHashSet<Name> {
    let uses = global_users(db, file).values().flat_map(|effects| &effects.globals);
    uses.map(|(name, _)| name.clone()).collect()
}

impl File {
    /// A global by name. The main body's types must not ask: they are where the answer is.
    pub fn global<'db>(self, db: &'db dyn Db, name: &Name) -> Option<&'db Global> {
        global(db, Symbol::of(db, self, name))
    }

    /// The globals that some function mentions. The others are in effect locals of the main body.
    pub fn shared_globals(self, db: &dyn Db) -> &FxHashSet<Name> {
        shared_globals(db, self)
    }
}
