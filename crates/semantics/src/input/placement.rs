//! Converts between positions in an item and positions in its file.
//!
//! All of this changes with every edit, so no query of an item may call it.

use ifj23_syntax::split::Split;
use text_size::{TextRange, TextSize};

use super::{File, Item};
use crate::Db;

/// An item, and where it lies in its file.
#[derive(Clone, Copy)]
pub struct Placement<'db> {
    pub item: Item,
    place: Place<'db>,
}

#[derive(Clone, Copy)]
enum Place<'db> {
    At(TextSize),
    BetweenDefinitions(&'db Split),
}

impl Placement<'_> {
    pub fn to_file(&self, range: TextRange) -> TextRange {
        match self.place {
            Place::At(start) => range + start,
            Place::BetweenDefinitions(split) => split.main_to_file(range),
        }
    }
}

impl File {
    /// The definitions, then the main body.
    pub fn placements(self, db: &dyn Db) -> impl Iterator<Item = Placement<'_>> {
        let definitions = self.definitions(db).iter().zip(self.split(db).definitions());
        definitions
            .map(|(&item, found)| Placement { item, place: Place::At(found.range.start()) })
            .chain([self.main_placement(db)])
    }

    /// The item around `offset`, and that offset in it. A definition includes both of its ends.
    pub fn item_at(self, db: &dyn Db, offset: TextSize) -> (Placement<'_>, TextSize) {
        let found = self.split(db).definitions();
        if let Some(index) = found.partition_point(|it| it.range.start() <= offset).checked_sub(1)
            && offset <= found[index].range.end()
        {
            let (item, start) = (self.definitions(db)[index], found[index].range.start());
            return (Placement { item, place: Place::At(start) }, offset - start);
        }
        let main = self.main_placement(db);
        let end = TextSize::of(&*main.item.source(db).text);
        (main, self.split(db).file_to_main(offset).min(end))
    }

    pub(crate) fn main_placement(self, db: &dyn Db) -> Placement<'_> {
        Placement { item: self.main(db), place: Place::BetweenDefinitions(self.split(db)) }
    }
}

impl Item {
    /// This searches the file's items. For many of them, use [`File::placements`].
    pub fn placement(self, db: &dyn Db) -> Placement<'_> {
        let file = self.file(db);
        file.placements(db).find(|it| it.item == self).unwrap_or_else(|| file.main_placement(db))
    }
}
