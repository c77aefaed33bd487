//! A `tracing` span for each query that runs. Without a subscriber, one costs a load and a branch.

use ifj23_syntax::ItemKind;

use crate::{Db, Item};

/// Enters a span for the query called `$name`, with the item that it runs for, if any.
#[macro_export]
macro_rules! query_span {
    ($name:literal) => {
        $crate::log::info_span!($name).entered()
    };
    ($name:literal, $db:expr, $item:expr) => {
        $crate::log::info_span!($name, item = %$crate::log::name_of($db, $item)).entered()
    };
}

pub use tracing::info_span;

/// The word after `func` or `struct`.
#[cold]
pub fn name_of(db: &dyn Db, item: Item) -> String {
    // A fork has its own stack of queries, so logging adds no dependency to the running one.
    let fork = db.fork();
    let header = item.header(&fork);
    if header.kind == ItemKind::Main {
        return "(main)".to_owned();
    }
    let words = header.text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    let from_keyword = words.skip_while(|word| !matches!(*word, "func" | "struct"));
    from_keyword.skip(1).find(|word| !word.is_empty()).unwrap_or("(unnamed)").to_owned()
}
