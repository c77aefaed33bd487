//! Spreads the items of a large file over threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Db, File, Item};

/// Below this many bytes of source, waking threads costs more than they save.
const PARALLEL_FROM: usize = 16 << 10;
/// How many items a thread takes at a time.
const BATCH: usize = 16;

/// Calls `work` for every item of `file`, in no particular order. Call it outside any query.
///
/// `work` fills the database; read its results afterwards, from the memos.
pub(crate) fn for_each_item(db: &dyn Db, file: File, work: impl Fn(&dyn Db, Item) + Sync) {
    let definitions = file.definitions(db);
    if file.text(db).len() < PARALLEL_FROM || definitions.len() < 2 {
        return file.items(db).for_each(|item| work(db, item));
    }

    let next = AtomicUsize::new(0);
    let work_on_batches = |db: &dyn Db| {
        while let Some(batch) = definitions.chunks(BATCH).nth(next.fetch_add(1, Ordering::Relaxed))
        {
            batch.iter().for_each(|&item| work(db, item));
        }
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(definitions.len().div_ceil(BATCH) + 1) {
            let fork = db.fork();
            let work_on_batches = &work_on_batches;
            scope.spawn(move |_| work_on_batches(&fork));
        }
        // The main body goes first, since it is often the largest item.
        work(db, file.main(db));
        work_on_batches(db);
    });
}
