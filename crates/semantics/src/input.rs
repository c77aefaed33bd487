//! The salsa inputs: files, and the items that they split into.
//!
//! Items are inputs rather than the result of a query, because a query would have to scan and
//! compare a whole file on each keystroke. Which input an item lands in decides only how much is
//! reused, never what comes out.
//!
//! What the function index reads (headers, the list of items) is durable, so after an edit of a body
//! salsa accepts the index without looking at each function.

mod edit;
mod placement;

use ifj23_syntax::{Extensions, FileComment, ItemKind, ItemSource, Parse};
use text_size::TextRange;

pub use self::placement::Placement;
use crate::{Db, symbol::Symbols};

pub const MAX_SOURCE_LEN: usize = 64 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Options {
    /// A comment in the file overrides these.
    pub extensions: Extensions,
    pub optimize: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { extensions: Extensions::DEFAULT, optimize: true }
    }
}

/// One program. Make and change it through [`Database::open`](crate::Database::open) and the
/// methods next to it, which keep the fields in step.
#[salsa::input]
#[derive(Debug)]
pub struct File {
    #[returns(deref)]
    pub text: String,
    /// The extensions in force, after the file's comment.
    #[returns(copy)]
    pub extensions: Extensions,
    #[returns(copy)]
    pub optimize: bool,
    /// The functions and structures, in the order of the text.
    #[returns(deref)]
    pub definitions: Vec<Item>,
    /// Where each of the `definitions` is.
    #[returns(deref)]
    ranges: Vec<TextRange>,
    #[returns(as_ref)]
    pub(crate) comment: Option<FileComment>,
    #[returns(copy)]
    requested_extensions: Extensions,
    /// `None` only while the file is being made, since its main body points back to it.
    #[returns(copy)]
    main_item: Option<Item>,
    /// Inputs of removed items, for the next added ones.
    spare_items: Vec<Item>,
    /// Counts the changes that were not confined to the bodies of functions.
    #[returns(copy)]
    pub(crate) epoch: u64,
    pub(crate) symbols: Symbols,
}

/// A function, a structure or the main body.
#[salsa::input]
#[derive(Debug, PartialOrd, Ord)]
pub struct Item {
    #[returns(copy)]
    pub file: File,
    pub source: ItemSource,
    /// The part of the source that decides the signature.
    pub(crate) header: ItemSource,
    /// Counts the changes of the source.
    #[returns(copy)]
    pub(crate) version: u64,
}

impl File {
    pub fn main(self, db: &dyn Db) -> Item {
        self.main_item(db).expect("an open file has a main body")
    }

    /// The definitions, then the main body.
    pub fn items(self, db: &dyn Db) -> impl Iterator<Item = Item> {
        self.definitions(db).iter().copied().chain([self.main(db)])
    }

    /// The tree of the whole file. It is assembled on each call, in time linear in the items.
    pub fn syntax(self, db: &dyn Db) -> Parse {
        let definitions = self.definitions(db).iter().map(|item| item.parse(db));
        Parse::assemble(self.main(db).parse(db), definitions)
    }

    /// Such a file has no items, and one diagnostic.
    pub(crate) fn is_too_long(self, db: &dyn Db) -> bool {
        self.text(db).len() > MAX_SOURCE_LEN
    }
}

impl Item {
    pub fn kind(self, db: &dyn Db) -> ItemKind {
        self.header(db).kind
    }
}
