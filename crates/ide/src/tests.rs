//! A test is a program with `$0` at the cursor, and a snapshot of what a feature says there.

mod classic;
mod completion;
mod hover;
mod ifjcode;
mod navigation;
mod rename;
mod signature_help;
mod sweep;
mod whole_file;

use ifj23_semantics::{Database, File, Options};
use ifj23_syntax::Extensions;
use text_size::{TextRange, TextSize};

struct Fixture {
    db: Database,
    file: File,
    text: String,
    offset: TextSize,
}

impl Fixture {
    /// All extensions are on, unless the program's comment says otherwise.
    fn new(marked: &str) -> Fixture {
        let offset = TextSize::new(marked.find("$0").unwrap_or(0) as u32);
        let (mut db, text) = (Database::default(), marked.replacen("$0", "", 1));
        let file = db.open(text.clone(), Options { extensions: Extensions::ALL, optimize: true });
        Fixture { db, file, text, offset }
    }

    fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(&self.text))
    }

    /// The text with each range as `«text note»`. They must be in order and apart.
    fn annotate(&self, notes: impl IntoIterator<Item = (TextRange, String)>) -> String {
        let (mut result, mut copied) = (String::new(), 0);
        for (range, note) in notes {
            result += &self.text[copied..range.start().into()];
            result += &format!("«{}»", format!("{} {note}", &self.text[range]).trim());
            copied = range.end().into();
        }
        result + &self.text[copied..]
    }
}
