//! Go to definition, and find references.

use ifj23_semantics::{Db, File, Name};
use text_size::{TextRange, TextSize};

use crate::{
    occurrences::{Access, Occurrence, occurrence_at, occurrences},
    symbol::Symbol,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reference {
    pub range: TextRange,
    pub access: Access,
}

/// Where the name at `offset` is defined. A call that fits no overload leads to all of them.
pub fn definitions(db: &dyn Db, file: File, offset: TextSize) -> Vec<TextRange> {
    let Some(name) = occurrence_at(db, file, offset) else { return Vec::new() };
    match (name.symbol, name.access) {
        (Symbol::Overloads(_), _) => {
            let spelling = Name::new(&file.text(db)[name.range]);
            let named_alike = file
                .placements(db)
                .filter(|it| it.item.signature(db).is_some_and(|it| it.name == spelling));
            named_alike.map(|it| it.to_file(it.item.source_map(db).name)).collect()
        }
        // From the `x` of `if let x`, on to the outer one.
        (_, Access::Definition) => name.family.definition(db).into_iter().collect(),
        (symbol, _) => symbol.definition(db).into_iter().collect(),
    }
}

/// All that mentions the name at `offset`, its definition included, in the order of the text.
pub fn references(db: &dyn Db, file: File, offset: TextSize) -> Vec<Reference> {
    occurrence_at(db, file, offset).map_or_else(Vec::new, |name| references_to(db, file, name))
}

pub(crate) fn references_to(db: &dyn Db, file: File, name: Occurrence) -> Vec<Reference> {
    let spelling = &file.text(db)[name.range];
    let home = name.family.confined_to(db);
    let searched = file.placements(db).filter(|it| match home {
        Some(home) => it.item == home,
        None => it.item.source(db).text.contains(spelling),
    });
    let mut found = Vec::new();
    for placement in searched {
        let all = occurrences(db, placement.item).iter().filter(|it| it.family == name.family);
        found.extend(all.map(|it| {
            let is_unwrapped =
                it.symbol != it.family && matches!(it.family, Symbol::Variable { .. });
            let access = match it.access {
                Access::Definition if is_unwrapped => Access::Read,
                access => access,
            };
            Reference { range: placement.to_file(it.range), access }
        }));
    }
    found.sort_by_key(|it| it.range.start());
    found
}
