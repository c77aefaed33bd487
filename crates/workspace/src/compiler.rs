//! How every command asks the database about a source.

use std::{mem, path::Path, sync::Arc};

use ifj23_codegen::Program;
use ifj23_semantics::{
    Database, Db, File, Options,
    diagnostics::{Code, Diagnostic, Diagnostics, Severity},
};
use text_size::{TextRange, TextSize};

use crate::{
    encoding::Encoding,
    error::Result,
    guard,
    report::{Format, Report},
    source::{self, Source},
    terminal,
};

/// A source that is open in a database.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub db: &'a dyn Db,
    pub file: File,
    /// For messages.
    pub path: &'a Path,
    pub encoding: Encoding,
}

impl<'a> Unit<'a> {
    pub fn text(self) -> &'a str {
        self.file.text(self.db)
    }

    /// The database's diagnostics, and a warning if the file was not Unicode.
    pub fn diagnostics(self) -> Diagnostics {
        let mut diagnostics = self.file.diagnostics(self.db);
        if self.encoding.is_legacy() {
            diagnostics.list.insert(0, legacy_encoding(self.text()));
            diagnostics.warnings += 1;
        }
        diagnostics
    }

    /// With all errors but only the first few warnings, for commands that have more to show.
    pub fn brief_diagnostics(self) -> Diagnostics {
        const MAX_WARNINGS: usize = 10;
        let mut diagnostics = self.diagnostics();
        let mut warnings = 0..MAX_WARNINGS;
        diagnostics
            .list
            .retain(|it| it.code.severity() == Severity::Error || warnings.next().is_some());
        diagnostics
    }

    /// Only for a source without errors.
    pub fn compile(self) -> Arc<Program> {
        ifj23_codegen::compile(self.db, self.file)
    }

    pub fn report(self) -> Report<'a> {
        Report::new(self.path, self.text())
    }
}

fn legacy_encoding(text: &str) -> Diagnostic {
    let (offset, letter) = text.char_indices().find(|(_, it)| !it.is_ascii()).unwrap_or_default();
    let range = TextRange::at(TextSize::new(offset as u32), TextSize::of(letter));
    let message = "this file is not valid UTF-8, so it is read as Windows-1250";
    Diagnostic::new(Code::LegacyEncoding, range, message).help("save it as UTF-8")
}

/// Reads one source and prints its diagnostics. The status is theirs, or else that of `then`.
pub fn compile_one(
    path: &Path,
    options: Options,
    then: impl FnOnce(Unit<'_>, &Program) -> Result<u8>,
) -> Result<u8> {
    Compiler::default().with(source::name(path), Source::read(path)?, options, |unit| {
        let diagnostics = unit.brief_diagnostics();
        terminal::eprint(&unit.report().render(&diagnostics, Format::Human));
        if diagnostics.errors > 0 { Ok(diagnostics.status) } else { then(unit, &unit.compile()) }
    })?
}

/// Works on one source after another in one database, which is cheaper than making one for each.
#[derive(Default)]
pub struct Compiler {
    open: Option<(Database, File)>,
    /// A file in somebody else's database, to use if it is the source asked for.
    borrowed: Option<(Database, File)>,
}

impl Compiler {
    /// Reuses what `db` knows of `file`, which must be open with the options that will be asked for.
    pub fn with_open_file(db: Database, file: File) -> Compiler {
        Compiler { open: None, borrowed: Some((db, file)) }
    }

    /// Opens `source` and runs `work` on it. A panic becomes an error that names `path`.
    pub fn with<T>(
        &mut self,
        path: &Path,
        Source { text, encoding }: Source,
        options: Options,
        work: impl FnOnce(Unit<'_>) -> T,
    ) -> Result<T> {
        let guarded = guard::catch(|| {
            if let Some((db, file)) = self.borrowed.as_ref().filter(|(db, it)| it.text(db) == text)
            {
                return work(Unit { db, file: *file, path, encoding });
            }
            // After a panic the database is not put back, so the next source gets a new one.
            let (db, file) = match self.open.take() {
                Some((mut db, file)) => {
                    db.reopen(file, text, options);
                    (db, file)
                }
                None => {
                    let mut db = Database::default();
                    let file = db.open(text, options);
                    (db, file)
                }
            };
            let result = work(Unit { db: &db, file, path, encoding });
            self.open = Some((db, file));
            result
        });
        guarded.map_err(|stop| stop.on(path))
    }
}

impl Drop for Compiler {
    /// Most compilers live as long as their command, and exiting frees memory faster than dropping.
    fn drop(&mut self) {
        if self.borrowed.is_none() {
            mem::forget(self.open.take());
        }
    }
}
