//! A name in a file: the key of the queries that answer for one name.
//!
//! These are not salsa's interned values. It reuses one that no query has touched lately, which
//! re-checks items that a [`Sweep`](crate::Sweep) had no reason to visit; and it reuses none while
//! the oldest is still alive, so each half-typed name would stay for good. Here a symbol is an
//! input, reused once its name has left the file.

use std::sync::{OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use salsa::Setter;

use crate::{Database, Db, File, Name};

#[salsa::input]
pub(crate) struct Symbol {
    #[returns(copy)]
    pub(crate) file: File,
    /// Emptied by an edit, which invalidates all that read it, and filled by the next query.
    slot: OnceLock<Name>,
}

#[derive(Default)]
pub struct Symbols(RwLock<Table>);

#[derive(Default)]
struct Table {
    by_name: FxHashMap<Name, Symbol>,
    free: Vec<Symbol>,
    /// How many were left the last time that some were freed.
    survivors: usize,
}

impl Symbol {
    pub(crate) fn of(db: &dyn Db, file: File, name: &Name) -> Symbol {
        let Symbols(table) = file.symbols(db);
        let known = table.read().unwrap_or_else(PoisonError::into_inner).by_name.get(name).copied();
        let symbol = known.unwrap_or_else(|| {
            let Table { by_name, free, .. } =
                &mut *table.write().unwrap_or_else(PoisonError::into_inner);
            let new = || free.pop().unwrap_or_else(|| Symbol::new(db, file, OnceLock::new()));
            *by_name.entry(name.clone()).or_insert_with(new)
        });
        // Reading the slot makes the caller depend on it before it asks anything of the symbol.
        symbol.slot(db).get_or_init(|| name.clone());
        symbol
    }

    pub(crate) fn name(self, db: &dyn Db) -> &Name {
        self.slot(db).get().expect("`Symbol::of` fills the slot")
    }
}

impl Database {
    /// Frees the symbols whose names are no longer in the file, once there are enough to pay for
    /// reading it.
    pub(crate) fn free_dead_symbols(&mut self, file: File) {
        const SLACK: usize = 64;
        const BYTES_PER_SYMBOL: usize = 256;
        let text = file.text(self);
        let mut table = file.symbols(self).0.write().unwrap_or_else(PoisonError::into_inner);
        if table.by_name.len() < SLACK + (2 * table.survivors).max(text.len() / BYTES_PER_SYMBOL) {
            return;
        }
        let mut dead = std::mem::take(&mut table.by_name);
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        table.by_name.extend(words.filter_map(|word| dead.remove_entry(word)));
        table.survivors = table.by_name.len();
        table.free.extend(dead.values());
        drop(table);
        for symbol in dead.into_values() {
            symbol.set_slot(self).to(OnceLock::new());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Database, Options};

    #[test]
    fn a_reused_symbol_answers_for_its_new_name() {
        let mut db = Database::default();
        let file = db.open(String::new(), Options::default());
        for n in 0..1000 {
            let (text, errors) = match n % 3 {
                0 => (format!("func kept() {{}}\nkept()\nf{n}()"), 1),
                _ => (format!("func kept() {{}}\nkept()\nf{n}()\nfunc f{n}() {{}}"), 0),
            };
            db.set_text(file, text);
            assert_eq!(file.diagnostics(&db).errors, errors);
        }
        let table = file.symbols(&db).0.read().unwrap();
        assert!(table.by_name.len() + table.free.len() < 100);
    }
}
