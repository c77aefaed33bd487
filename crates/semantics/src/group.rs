//! A level between a file and its definitions, which lets salsa skip many of them at once.
//!
//! salsa has no edges from an input to its readers. To confirm an answer about a whole file, it
//! walks all that the answer was made of. So such an answer is made of one query for each group.
//! That query is as durable as the group's least durable definition, and salsa accepts it in one
//! step unless something that durable has changed.

use std::sync::atomic::{AtomicUsize, Ordering};

use salsa::plumbing::AsId;

use crate::{Db, File, Item, query_span};

/// An edit walks every group, and then the items of one. A group is also one thread's batch.
const GROUP_LEN: u32 = 32;
/// Below this many bytes of source, waking threads costs more than they save.
const PARALLEL_FROM: usize = 16 << 10;

/// Some definitions of a file.
///
/// It is a tracked struct, so it keeps its identity and its memos when `groups` runs again.
#[salsa::tracked]
pub struct Group<'db> {
    #[returns(copy)]
    pub number: u32,
    /// Tracked apart from the identity, so that a new member invalidates this group alone.
    #[tracked]
    #[returns(deref)]
    pub items: Vec<Item>,
}

/// Deals a file's definitions into groups.
///
/// It goes by an item's id and not by its place, so adding or deleting a function changes one group,
/// and moving one changes none. For that reason no result may depend on the order of the groups.
#[salsa::tracked(returns(deref))]
fn groups(db: &dyn Db, file: File) -> Vec<Group<'_>> {
    let _span = query_span!("groups");
    let mut items = file.definitions(db).to_vec();
    items.sort();
    let number = |item: &Item| item.as_id().index() / GROUP_LEN;
    let chunks = items.chunk_by(|a, b| number(a) == number(b));
    chunks.map(|items| Group::new(db, number(&items[0]), items.to_vec())).collect()
}

impl File {
    pub fn groups(self, db: &dyn Db) -> &[Group<'_>] {
        groups(db, self)
    }

    /// Asks queries ahead of need, on all cores if the file is large. Call it outside any query.
    ///
    /// This only fills the database. The query that needs the results then finds their memos.
    pub fn warm(
        self,
        db: &dyn Db,
        for_main: impl FnOnce(Item),
        for_group: impl for<'db> Fn(&'db dyn Db, Group<'db>) + Sync,
    ) {
        if self.text(db).len() < PARALLEL_FROM {
            return;
        }
        let next = AtomicUsize::new(0);
        let take_groups = |db: &dyn Db| {
            let groups = self.groups(db);
            while let Some(&group) = groups.get(next.fetch_add(1, Ordering::Relaxed)) {
                for_group(db, group);
            }
        };
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads().min(self.groups(db).len() + 1) {
                let (fork, take_groups) = (db.fork(), &take_groups);
                scope.spawn(move |_| take_groups(&fork));
            }
            // The main body goes first, since it is often the largest item.
            for_main(self.main(db));
            take_groups(db);
        });
    }
}
