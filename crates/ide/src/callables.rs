//! Everything callable, in the order of names.
//!
//! Completion reads all of it on each keystroke, so the names lie side by side. Looking one up here
//! interns nothing, which outside a query would keep each half-typed name for good.

use ifj23_semantics::{Candidate, Db, File, Name};

#[salsa::tracked(returns(deref))]
pub(crate) fn callables(db: &dyn Db, file: File) -> Vec<(Name, Candidate)> {
    let mut all: Vec<_> =
        file.callables(db).map(|it| (it.signature.name.clone(), it.clone())).collect();
    all.sort_by(|(_, a), (_, b)| a.signature.cmp(&b.signature));
    all
}

pub(crate) fn named<'db>(
    db: &'db dyn Db,
    file: File,
    name: &str,
) -> impl Iterator<Item = &'db Candidate> {
    let all = callables(db, file);
    let from_name = &all[all.partition_point(|it| it.0.as_str() < name)..];
    from_name.iter().take_while(move |it| it.0 == name).map(|it| &it.1)
}
