//! The IFJcode23 of the function under the cursor.

use ifj23_semantics::{Db, File};
use text_size::TextSize;

/// Outside any definition, this is the main body's code. A file with errors has none.
pub fn generated_code(db: &dyn Db, file: File, offset: TextSize) -> Option<String> {
    let (placement, _) = file.item_at(db, offset);
    let is_valid = file.diagnostics(db).errors == 0;
    is_valid.then(|| ifj23_codegen::code(db, placement.item).text().trim_start().to_owned())
}
