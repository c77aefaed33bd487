//! Turns a file's new text into the fewest changes of inputs.
//!
//! Setters do not compare: each one invalidates the readers of its field. So a field that items
//! depend on is set only when it differs.

use ifj23_syntax::split::{Replaced, Split};
use salsa::{Durability, Setter};

use super::{File, Options, accepted};
use crate::Database;

impl Database {
    pub fn open(&mut self, text: String, options: Options) -> File {
        let closed = self.closed_files.lock().pop();
        let file = closed.unwrap_or_else(|| self.new_file(options));
        self.reopen(file, text, options);
        file
    }

    /// Makes `file` stand for another program. It sets half as many inputs as closing and opening.
    pub fn reopen(&mut self, file: File, text: String, options: Options) {
        file.set_text(self).to(text);
        self.set_options(file, options);
    }

    /// The handle must not be used again: it will stand for a file that is opened later.
    pub fn close(&mut self, file: File) {
        self.set_text(file, String::new());
        self.closed_files.lock().push(file);
    }

    pub fn set_options(&mut self, file: File, options: Options) {
        if file.optimize(self) != options.optimize {
            file.set_optimize(self).to(options.optimize);
        }
        let split = Split::new(accepted(file.text(self)), options.extensions);
        let (old, new) = (0..file.definitions(self).len(), 0..split.definitions().len());
        self.set_split(file, split, Replaced { old, new });
    }

    /// Unless the text is the same, this cancels the queries of all forks and waits for them.
    pub fn set_text(&mut self, file: File, text: String) {
        if file.text(self) == text {
            return;
        }
        let old = file.set_text(self).to(text);
        let new = accepted(file.text(self));
        let (split, replaced) = file.split(self).after_edit(accepted(&old), new);
        self.set_split(file, split, replaced);
    }

    fn new_file(&mut self, Options { extensions, optimize }: Options) -> File {
        let split = Split::new("", extensions);
        let main = split.main_source("");
        let file = File::builder(String::new(), split, extensions, optimize)
            .extensions_durability(Durability::HIGH)
            .optimize_durability(Durability::HIGH)
            .definitions_durability(Durability::MEDIUM)
            .new(self);
        let main = self.new_item(file, main, Durability::LOW);
        file.set_main_item(self).with_durability(Durability::NEVER_CHANGE).to(Some(main));
        file
    }

    fn set_split(&mut self, file: File, split: Split, replaced: Replaced) {
        if file.extensions(self) != split.extensions() {
            file.set_extensions(self).to(split.extensions());
        }
        let main = split.main_source(accepted(file.text(self)));
        self.set_source(file.main(self), main, None);

        let placed = self.place(file, &split, replaced.clone());
        if file.definitions(self)[replaced.old.clone()] != placed {
            let mut definitions = file.definitions(self).to_vec();
            definitions.splice(replaced.old, placed);
            file.set_definitions(self).to(definitions);
        }
        file.set_split(self).to(split);
    }
}
