//! The one database type, and the record of what it executes.

use std::{
    any::TypeId,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use salsa::{
    Database as _, DatabaseKeyIndex, EventKind,
    plumbing::{FromId, ZalsaDatabase},
};

use crate::{File, Item};

#[salsa::db]
pub trait Db: salsa::Database {
    /// A handle for another thread. An edit cancels its queries and waits until it is dropped.
    fn fork(&self) -> Database;
}

#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Database>,
    executed: Shared<DatabaseKeyIndex>,
    /// salsa never frees an input, so closed files wait here for the next one to be opened.
    pub(crate) closed_files: Shared<File>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn fork(&self) -> Database {
        self.clone()
    }
}

/// A query that really ran, as opposed to one whose memo was reused.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExecutedQuery {
    pub name: String,
    /// What it ran for, unless that is a group, a name or a whole file.
    pub item: Option<Item>,
}

impl ExecutedQuery {
    /// The queries that every item goes through, in order.
    pub const STAGES: [&str; 5] = ["tokens", "parse", "scopes", "types", "code"];

    pub fn is_stage(&self) -> bool {
        ExecutedQuery::STAGES.contains(&&*self.name)
    }
}

impl Database {
    /// A database that keeps a list for [`take_executed`](Database::take_executed).
    pub fn recording() -> Database {
        let executed = Shared::default();
        let log = executed.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                log.lock().push(database_key);
            }
        })));
        Database { storage, executed, closed_files: Shared::default() }
    }

    /// The queries that have run since the last call.
    pub fn take_executed(&self) -> Vec<ExecutedQuery> {
        let keys = std::mem::take(&mut *self.executed.lock());
        let describe = |key: DatabaseKeyIndex| {
            let name = self.ingredient_debug_name(key.ingredient_index());
            let id = key.key_index();
            let is_item = self.zalsa().lookup_page_type_id(id) == TypeId::of::<Item>();
            let item = is_item.then(|| Item::from_id(id));
            ExecutedQuery { name: name.into_owned(), item }
        };
        keys.into_iter().map(describe).collect()
    }
}

/// A list that all forks of a database share.
#[derive(Clone)]
pub(crate) struct Shared<T>(Arc<Mutex<Vec<T>>>);

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Shared(Arc::default())
    }
}

impl<T> Shared<T> {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
