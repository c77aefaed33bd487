//! The types of variables that are defined without one.

use ifj23_semantics::{Db, File, Ty};
use text_size::{TextRange, TextSize};

use crate::cursor::items_in;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TypeHint {
    /// The end of the variable's name.
    pub offset: TextSize,
    pub ty: String,
}

/// The hints in `range`, in the order of the text.
pub fn type_hints(db: &dyn Db, file: File, range: TextRange) -> Vec<TypeHint> {
    let mut hints = Vec::new();
    for placement in items_in(db, file, range) {
        let item = placement.item;
        let (map, types) = (item.source_map(db), item.types(db));
        for (id, binding) in item.body(db).bindings.iter() {
            let offset = placement.to_file(map.binding(id)).end();
            if binding.annotation.is_none()
                && binding.name != "_"
                && types[id] != Ty::Unknown
                && range.contains_inclusive(offset)
            {
                hints.push(TypeHint { offset, ty: types[id].to_string() });
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}
