//! Where a symbol is defined.

use ifj23_semantics::Db;
use text_size::TextRange;

use crate::{
    occurrences::{Access, occurrences},
    symbol::Symbol,
};

impl Symbol {
    /// Where its name is defined in the file. A built-in has no such place, and overloads many.
    pub(crate) fn definition(self, db: &dyn Db) -> Option<TextRange> {
        let search = |item| {
            let mut all = occurrences(db, item).iter();
            let found = all.find(|it| it.family == self && it.access == Access::Definition)?;
            Some((item, found.range))
        };
        let (item, range) = match self {
            Symbol::Variable { item, binding } => (item, item.source_map(db).binding(binding)),
            Symbol::Callable(callee) => callee.item().map(|it| (it, it.source_map(db).name))?,
            Symbol::Overloads(_) => return None,
            Symbol::Label { callee, .. } => search(callee.item()?)?,
            Symbol::Field { owner: item, .. } | Symbol::Loop { item, .. } => search(item)?,
        };
        Some(item.placement(db).to_file(range))
    }
}
