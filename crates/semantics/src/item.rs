//! The queries of one item up to `scopes`, and the ways to ask for their results.

use std::sync::Arc;

use ifj23_syntax::{Parse, Tokens};

use crate::{
    Db, Item, Signature,
    body::{self, Body, SourceMap},
    query_span,
};

/// An item's tokens, blanks and comments included.
///
/// Ranges count from the item's start, so no edit outside the item reaches it. It shields nobody
/// from an edit inside; it is a query because editors search the tokens of half-typed code.
// `no_eq`: a new text nearly always has new ranges, so comparing would not pay.
#[salsa::tracked(no_eq)]
fn tokens(db: &dyn Db, item: Item) -> Tokens {
    let _span = query_span!("tokens", db, item);
    ifj23_syntax::lex(item.source(db))
}

/// An item's lossless tree and its syntax errors.
///
/// An item is the smallest piece that parses alone, so a keystroke parses one function.
// `no_eq`: the tree holds all of the text, so it differs whenever this runs.
#[salsa::tracked(no_eq)]
fn parse(db: &dyn Db, item: Item) -> Parse {
    let _span = query_span!("parse", db, item);
    ifj23_syntax::parse(item.source(db), tokens(db, item))
}

/// salsa compares each `#[tracked]` field on its own, so one query can have two kinds of reader.
#[salsa::tracked]
struct Lowered<'db> {
    #[tracked]
    body: Body,
    // `no_eq`: nearly every edit moves a range.
    #[tracked]
    #[no_eq]
    source_map: SourceMap,
}

/// An item's [`Body`] with its local names resolved, and the [`SourceMap`] beside it.
///
/// This is the firewall against layout. A body has no positions, so after an edit of blanks or
/// comments it is backdated, and neither `types` nor `code` runs.
#[salsa::tracked(returns(copy))]
fn scopes(db: &dyn Db, item: Item) -> Lowered<'_> {
    let _span = query_span!("scopes", db, item);
    let (body, source_map) = body::lower(parse(db, item), item.source(db).extensions);
    Lowered::new(db, body, source_map)
}

/// What callers know of a definition: its name, labels and types.
///
/// It parses the header a second time, so that no edit of the body reaches it. It shields callers
/// from a renamed parameter or a new default value, which it leaves out.
#[salsa::tracked(returns(as_ref))]
fn signature(db: &dyn Db, item: Item) -> Option<Arc<Signature>> {
    let _span = query_span!("signature", db, item);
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

    /// How many names and types are wrong, even if a syntax error keeps them from being reported.
    pub fn raw_problem_count(self, db: &dyn Db) -> usize {
        self.body(db).problems.len() + self.types(db).problems.len()
    }
}
