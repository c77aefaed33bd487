//! Everything callable, in the order of names.

use ifj23_semantics::{Candidate, Db, File, Name, query_span};

/// Everything that a file can call, sorted.
///
/// Completion reads all of it on each keystroke, so the names lie side by side. No edit of a body
/// reaches it.
#[salsa::tracked(returns(deref))]
pub(crate) fn callables(db: &dyn Db, file: File) -> Vec<(Name, Candidate)> {
    let _span = query_span!("callables");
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
