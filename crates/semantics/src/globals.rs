//! Globals as functions see them, and what functions do to them.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{
    Candidate, Db, File, Item, Name, Ty,
    body::{Arg, BindingKind},
    symbol::Symbol,
};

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

/// What a call can run. A default is apart from the body, since only some calls evaluate it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Routine {
    item: Item,
    part: Part,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    /// Of the parameter with this index.
    Default(usize),
    Body,
}

impl Routine {
    pub(crate) fn run_by<'a>(
        Candidate { callee, signature }: &'a Candidate,
        args: &'a [Arg],
    ) -> impl Iterator<Item = Routine> {
        let omitted = signature.pair(args).enumerate().filter(|(_, (_, arg))| arg.is_none());
        let parts = omitted.map(|(index, _)| Part::Default(index)).chain([Part::Body]);
        parts.filter_map(|part| Some(Routine { item: callee.item()?, part }))
    }
}

/// What one routine does itself. Both lists are sorted, so most edits leave them equal.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Uses {
    pub(crate) globals: Vec<(Name, Access)>,
    pub(crate) callees: Vec<Routine>,
}

/// The parts of an item that use anything.
pub(crate) type Effects = SmallVec<[(Part, Uses); 1]>;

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
pub(crate) fn global_users(db: &dyn Db, file: File) -> FxHashMap<Routine, Uses> {
    let routines = |&item: &Item| {
        item.effects(db).iter().map(move |(part, uses)| (Routine { item, part: *part }, uses))
    };
    let all: Vec<_> = file.definitions(db).iter().flat_map(routines).collect();
    let direct = all.iter().filter(|(_, uses)| !uses.globals.is_empty());
    let mut queue: Vec<_> = direct.map(|&(routine, _)| routine).collect();
    if queue.is_empty() {
        return FxHashMap::default();
    }

    let mut callers = FxHashMap::<Routine, Vec<Routine>>::default();
    for &(caller, uses) in &all {
        uses.callees.iter().for_each(|&callee| callers.entry(callee).or_default().push(caller));
    }
    let mut users: FxHashSet<Routine> = queue.iter().copied().collect();
    while let Some(user) = queue.pop() {
        queue.extend(callers.get(&user).into_iter().flatten().filter(|&&it| users.insert(it)));
    }
    let among_users = |uses: &Uses| Uses {
        globals: uses.globals.clone(),
        callees: uses.callees.iter().copied().filter(|it| users.contains(it)).collect(),
    };
    let used = all.iter().filter(|(routine, _)| users.contains(routine));
    used.map(|&(routine, uses)| (routine, among_users(uses))).collect()
}

#[salsa::tracked]
fn shared_globals(db: &dyn Db, file: File) -> FxHashSet<Name> {
    let uses = global_users(db, file).values().flat_map(|it| &it.globals);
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
