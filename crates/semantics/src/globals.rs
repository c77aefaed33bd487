//! Globals as functions see them, and what functions do to them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{
    Candidate, Db, File, Group, Item, Name, Ty,
    body::{Arg, BindingKind},
    query_span,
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
    pub(crate) item: Item,
    pub(crate) part: Part,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    /// Of the parameter with this index.
    Default(usize),
    Body,
}

impl Routine {
    /// What a call runs: each run of the defaults that it leaves out, and the body.
    pub(crate) fn run_by<'a>(
        Candidate { callee, signature }: &'a Candidate,
        args: &'a [Arg],
    ) -> impl Iterator<Item = [Routine; 2]> {
        let defaults = signature.omitted(args).map(|it| [it.start, it.end - 1].map(Part::Default));
        defaults.chain([[Part::Body; 2]]).filter_map(|first_and_last| {
            let item = callee.item()?;
            Some(first_and_last.map(|part| Routine { item, part }))
        })
    }

    /// Each routine that is in any of `runs`, once and in order.
    pub(crate) fn all_in(mut runs: Vec<[Routine; 2]>) -> Vec<Routine> {
        runs.sort_unstable();
        let mut all = Vec::<Routine>::new();
        for [first, last] in runs {
            let listed = all.last().copied().filter(|&it| it >= first);
            match (listed.unwrap_or(first).part, last.part) {
                (Part::Default(from), Part::Default(to)) => {
                    let new = from + usize::from(listed.is_some())..=to;
                    all.extend(new.map(|index| Routine { part: Part::Default(index), ..first }));
                }
                _ if listed.is_none() => all.push(first),
                _ => {}
            }
        }
        all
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

/// The type of each global, and whether it can change.
///
/// It shields the functions that use globals from all other edits of the main body.
#[salsa::tracked]
fn globals(db: &dyn Db, file: File) -> FxHashMap<Name, Global> {
    let _span = query_span!("globals");
    let main = file.main(db);
    let (body, types) = (main.body(db), main.types(db));
    let globals = body.globals.iter().map(|(name, &binding)| {
        let is_var = body[binding].kind == BindingKind::Var;
        (name.clone(), Global { ty: types[binding].clone(), is_var })
    });
    globals.collect()
}

/// The effects of each definition of a group.
///
/// Most edits of a body leave its effects equal. Then this does not run, and salsa confirms
/// its readers by a look at each group.
#[salsa::tracked(returns(deref))]
pub(crate) fn group_effects<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<(Item, Arc<Effects>)> {
    let _span = query_span!("group_effects");
    group.items(db).iter().map(|&item| (item, item.effects(db).clone())).collect()
}

/// What each routine of a file does itself.
pub(crate) fn routines(db: &dyn Db, file: File) -> impl Iterator<Item = (Routine, &Uses)> {
    // Reading the globals gives the callers low durability from the start. If it fell with the first
    // function to be typed in, salsa could not backdate them, and would check the main body again.
    let groups = if file.globals(db).is_empty() { &[] } else { file.groups(db) };
    groups.iter().flat_map(move |&group| group_effects(db, group)).flat_map(
        |&(item, ref effects)| {
            effects.iter().map(move |(part, uses)| (Routine { item, part: *part }, uses))
        },
    )
}

/// Every way in which some function uses a global.
///
/// It shields the main body's warnings about unused globals from all other edits of functions.
#[salsa::tracked]
pub(crate) fn global_accesses(db: &dyn Db, file: File) -> FxHashSet<(Name, Access)> {
    let _span = query_span!("global_accesses");
    routines(db, file).flat_map(|(_, uses)| &uses.globals).cloned().collect()
}

/// The part of the call graph that leads from the main body to a global.
///
/// It tells the main body what its calls need of the globals, and shields it from a new function or
/// a new call anywhere else.
#[salsa::tracked]
pub(crate) fn global_users(db: &dyn Db, file: File) -> FxHashMap<Routine, Uses> {
    let _span = query_span!("global_users");
    if global_accesses(db, file).is_empty() {
        return FxHashMap::default();
    }
    let all: FxHashMap<_, _> = routines(db, file).collect();
    let callees = |routine: &Routine| all.get(routine).map_or(&[][..], |uses| &uses.callees);
    let called_by_main = file.main(db).effects(db).iter().flat_map(|(_, uses)| &uses.callees);
    let called = closure(called_by_main, callees);

    let mut callers = FxHashMap::<Routine, Vec<Routine>>::default();
    for caller in &called {
        callees(caller).iter().for_each(|&callee| callers.entry(callee).or_default().push(*caller));
    }
    let direct =
        called.iter().filter(|it| all.get(it).is_some_and(|uses| !uses.globals.is_empty()));
    let users = closure(direct, |routine| callers.get(routine).map_or(&[], |it| it));
    let among_users = |uses: &Uses| Uses {
        globals: uses.globals.clone(),
        callees: uses.callees.iter().copied().filter(|it| users.contains(it)).collect(),
    };
    users.iter().map(|user| (*user, among_users(all[user]))).collect()
}

/// `start`, and all that can be reached from there.
pub(crate) fn closure<'a>(
    start: impl Iterator<Item = &'a Routine>,
    next: impl Fn(&Routine) -> &'a [Routine],
) -> FxHashSet<Routine> {
    let mut reached: FxHashSet<_> = start.copied().collect();
    let mut queue: Vec<_> = reached.iter().copied().collect();
    while let Some(routine) = queue.pop() {
        queue.extend(next(&routine).iter().filter(|&&it| reached.insert(it)));
    }
    reached
}

/// The globals that some function mentions.
///
/// It shields the main body's code from every edit of a function but one that is the first or last
/// to mention a global.
#[salsa::tracked]
fn shared_globals(db: &dyn Db, file: File) -> FxHashSet<Name> {
    let _span = query_span!("shared_globals");
    global_accesses(db, file).iter().map(|(name, _)| name.clone()).collect()
}

impl File {
    pub(crate) fn globals(self, db: &dyn Db) -> &FxHashMap<Name, Global> {
        globals(db, self)
    }

    /// The globals that some function mentions. The others are in effect locals of the main body.
    pub fn shared_globals(self, db: &dyn Db) -> &FxHashSet<Name> {
        shared_globals(db, self)
    }
}
