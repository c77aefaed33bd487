//! Asks one query of every item of a file, as diagnostics and linking have to.
//!
//! salsa has no edges from an input to its readers. To answer for a whole file after an edit it
//! visits every memo of every item, which for thousands of functions costs far more than the edit.
//! But an item depends on a function only through its header and its [`Effects`]. So while those
//! stay the same, a sweep asks the edited functions alone and keeps the other answers.

mod parallel;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) use self::parallel::for_each_item;
use crate::{Db, File, Item, globals::Effects};

/// With more edited functions than this, it pays to ask all of them on all threads.
const MAX_EDITED: usize = 32;

/// The last answers. Keep one for each file and query, in a query that reads nothing.
pub struct Sweep<T>(Mutex<Option<Answers<T>>>);

struct Answers<T> {
    epoch: u64,
    /// Both lists run parallel to [`File::items`].
    asked: Vec<Asked>,
    values: Arc<Vec<T>>,
}

/// An item as it was when it answered.
struct Asked {
    version: u64,
    effects: Arc<Effects>,
}

impl Asked {
    fn now(db: &dyn Db, item: Item) -> Asked {
        Asked { version: item.version(db), effects: item.effects(db).clone() }
    }
}

impl<T> Default for Sweep<T> {
    fn default() -> Self {
        Sweep(Mutex::new(None))
    }
}

impl<T: Clone> Sweep<T> {
    /// What `ask` gives for each of [`File::items`]. Call it outside any query.
    ///
    /// Before all items are asked, `prepare` runs for each, in parallel if the file is large.
    pub fn answers(
        &self,
        db: &dyn Db,
        file: File,
        prepare: impl Fn(&dyn Db, Item) + Sync,
        ask: impl Fn(&dyn Db, Item) -> T,
    ) -> Arc<Vec<T>> {
        self.ask_edited(db, file, &ask).unwrap_or_else(|| {
            // Any body's types need every signature.
            let main = file.main(db);
            for_each_item(db, file, |db, item| match item == main {
                true => _ = item.body(db),
                false => _ = item.signature(db),
            });
            for_each_item(db, file, prepare);
            let all = file.items(db).map(|item| (Asked::now(db, item), ask(db, item)));
            let (asked, values): (_, Vec<_>) = all.unzip();
            let values = Arc::new(values);
            *self.lock() = Some(Answers { epoch: file.epoch(db), asked, values: values.clone() });
            values
        })
    }

    /// `None` if other items than the edited ones may answer differently now.
    fn ask_edited(
        &self,
        db: &dyn Db,
        file: File,
        ask: impl Fn(&dyn Db, Item) -> T,
    ) -> Option<Arc<Vec<T>>> {
        let mut guard = self.lock();
        let answers = guard.as_mut().filter(|it| it.epoch == file.epoch(db))?;
        let items = file.items(db).zip(&answers.asked).enumerate();
        let edited = items.filter(|(_, (item, asked))| item.version(db) != asked.version);
        let edited: Vec<_> = edited.map(|(index, (item, _))| (index, item)).collect();
        if edited.len() > MAX_EDITED {
            return None;
        }
        for (index, item) in edited {
            let now = Asked::now(db, item);
            if now.effects != answers.asked[index].effects {
                return None;
            }
            Arc::make_mut(&mut answers.values)[index] = ask(db, item);
            answers.asked[index] = now;
        }
        Some(answers.values.clone())
    }

    /// Cancellation unwinds through the lock. It leaves each item's answer either old or new.
    fn lock(&self) -> MutexGuard<'_, Option<Answers<T>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
