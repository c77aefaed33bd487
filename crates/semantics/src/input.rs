//! The salsa inputs: files, and the items that they split into.
//!
//! Items are inputs rather than the result of a query, because a query would have to scan and
//! compare a whole file on each keystroke. Which input an item lands in decides only how much is
//! reused, never what comes out.
//!
//! After an edit, salsa confirms a memo by walking its dependencies, unless all of them are more
//! durable than what changed. So each field's durability says how rarely it changes:
//!
//! | Durability | Fields | An edit there makes salsa walk |
//! |---|---|---|
//! | never changes | an item's file, a file's main item | there is no such edit, so salsa records no dependency |
//! | high | options, the sources that a large file was opened with | everything |
//! | medium | headers, the list of definitions | each item from `outer_names` on |
//! | low | the text, the main body, a definition that is new or being typed in | what reads those |

mod edit;
mod place;
mod placement;

use ifj23_syntax::{Extensions, ItemKind, ItemSource, Parse, split::Split};

pub use self::placement::Placement;
use crate::Db;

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
    /// Where the items lie in the text. Like the text, it changes with every edit.
    pub split: Split,
    /// The extensions in force, after the file's comment.
    #[returns(copy)]
    pub extensions: Extensions,
    #[returns(copy)]
    pub optimize: bool,
    /// The functions and structures, in the order of the text.
    #[default]
    #[returns(deref)]
    pub definitions: Vec<Item>,
    /// `None` only while the file is being made, since its main body points back to it.
    #[default]
    #[returns(copy)]
    main_item: Option<Item>,
    /// salsa never frees an input, so those of removed items wait here for the next added ones.
    #[default]
    spare_items: Vec<Item>,
    /// The definition that the last edit changed, which is likely to change again.
    #[default]
    #[returns(copy)]
    last_edited: Option<Item>,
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
        let (text, main) = (accepted(self.text(db)), self.main(db).parse(db));
        ifj23_syntax::assemble(text, self.split(db), main, definitions)
    }

    /// Such a file has no items, and one diagnostic.
    pub(crate) fn is_too_long(self, db: &dyn Db) -> bool {
        self.text(db).len() > MAX_SOURCE_LEN
    }
}

/// A text that is too long is split as an empty one.
fn accepted(text: &str) -> &str {
    if text.len() > MAX_SOURCE_LEN { "" } else { text }
}

impl Item {
    pub fn kind(self, db: &dyn Db) -> ItemKind {
        self.header(db).kind
    }
}
