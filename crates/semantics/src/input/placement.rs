//! Converts between positions in an item and positions in its file.
//!
//! All of this changes with every edit, so no query may call it.

use ifj23_syntax::ItemSource;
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
    Between { definitions: &'db [TextRange], main: &'db ItemSource },
}

impl Placement<'_> {
    pub fn to_file(&self, range: TextRange) -> TextRange {
        match self.place {
            Place::At(start) => range + start,
            Place::Between { definitions, main } => main.to_file(range, |index| definitions[index]),
        }
    }
}

impl File {
    /// The definitions, then the main body.
    pub fn placements(self, db: &dyn Db) -> impl Iterator<Item = Placement<'_>> {
        let definitions = self.definitions(db).iter().zip(self.ranges(db));
        definitions
            .map(|(&item, range)| Placement { item, place: Place::At(range.start()) })
            .chain([self.main_placement(db)])
    }

    /// The item around `offset`, and that offset in it. A definition includes both of its ends.
    pub fn item_at(self, db: &dyn Db, offset: TextSize) -> (Placement<'_>, TextSize) {
        let ranges = self.ranges(db);
        let main = self.main_placement(db);
        let source = main.item.source(db);
        let in_main = match ranges.partition_point(|it| it.start() <= offset).checked_sub(1) {
            Some(index) if offset <= ranges[index].end() => {
                let (item, start) = (self.definitions(db)[index], ranges[index].start());
                return (Placement { item, place: Place::At(start) }, offset - start);
            }
            Some(index) => source.holes[index] + (offset - ranges[index].end()),
            None => offset,
        };
        (main, in_main.min(TextSize::of(&*source.text)))
    }

    fn main_placement(self, db: &dyn Db) -> Placement<'_> {
        let item = self.main(db);
        let place = Place::Between { definitions: self.ranges(db), main: item.source(db) };
        Placement { item, place }
    }
}

impl Item {
    /// This searches the file's items. For many of them, use [`File::placements`].
    pub fn placement(self, db: &dyn Db) -> Placement<'_> {
        let file = self.file(db);
        file.placements(db).find(|it| it.item == self).unwrap_or_else(|| file.main_placement(db))
    }
}
