//! The queries of one item up to `scopes`, and the ways to ask for their results.

use std::sync::Arc;

use ifj23_syntax::{Parse, Tokens};

use crate::{
    Db, Item, Signature,
    body::{self, Body, SourceMap},
};

#[salsa::tracked(no_eq)]
fn tokens(db: &dyn Db, item: Item) -> Tokens {
    ifj23_syntax::lex(item.source(db))
}

#[salsa::tracked(no_eq)]
fn parse(db: &dyn Db, item: Item) -> Parse {
    ifj23_syntax::parse(item.source(db), tokens(db, item))
}

/// salsa compares each field on its own, which shields the body's readers without one more query.
#[salsa::tracked]
struct Lowered<'db> {
    #[tracked]
    body: Body,
    #[tracked]
    #[no_eq]
    source_map: SourceMap,
}

#[salsa::tracked(returns(copy))]
fn scopes(db: &dyn Db, item: Item) -> Lowered<'_> {
    let (body, source_map) = body::lower(parse(db, item), item.source(db).extensions);
    Lowered::new(db, body, source_map)
}

/// This parses the header a second time, so as not to depend on the body.
#[salsa::tracked(returns(as_ref))]
fn signature(db: &dyn Db, item: Item) -> Option<Arc<Signature>> {
    let header = item.header(db);
    Signature::of(&ifj23_syntax::parse(header, &ifj23_syntax::lex(header))).map(Arc::new)
}

impl Item {
    pub fn tokens(self, db: &dyn Db) -> &Tokens {
        tokens(db, self)
    }

    /// The item's own tree, with ranges relative to the item.
    pub fn parse(self, db: &dyn Db) -> &Parse {
        parse(db, self)
    }

    /// `None` for the main body. A structure's is that of its initialiser.
    pub fn signature(self, db: &dyn Db) -> Option<&Arc<Signature>> {
        signature(db, self)
    }

    pub fn body(self, db: &dyn Db) -> &Body {
        scopes(db, self).body(db)
    }

    /// This changes with any edit of the item, so only the last query of a chain may read it.
    pub fn source_map(self, db: &dyn Db) -> &SourceMap {
        scopes(db, self).source_map(db)
    }
}
