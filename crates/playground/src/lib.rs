//! Internal to `ifj23`, with no stable API: the compiler as a WebAssembly module.
//!
//! The page in `page/` sends a request as JSON, and a [`Session`] answers it from the same queries
//! as any other command. `page/src/protocol.ts` describes the same messages in TypeScript.

mod editing;
#[cfg(any(target_family = "wasm", clippy))]
mod exports;
mod positions;
mod queries;
mod run;
#[cfg(test)]
mod tests;
mod views;

use std::{io::Write, ops::Range};

use ifj23_ide::lines::LineStarts;
use ifj23_ifjcode::Dialect;
use ifj23_semantics::{Database, File, Options};
use ifj23_syntax::{Extension, Extensions, UnknownExtension};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    editing::Document,
    positions::{Position, Positions, Span},
    views::View,
};

#[derive(Deserialize)]
#[serde(tag = "method", rename_all = "camelCase")]
enum Request {
    /// The extensions and the years that this build knows.
    Catalog,
    /// Sets the program that all later requests are about, and gives its diagnostics.
    Check(Program),
    /// Generates code if it can, and tells which queries ran since the last check began.
    Build,
    View {
        view: View,
    },
    Highlight {
        span: Span,
    },
    Hover {
        position: Position,
    },
    Complete {
        position: Position,
    },
    Format,
    Run {
        input: String,
    },
}

#[derive(Deserialize)]
struct Program {
    language: Language,
    text: String,
    /// The part of the last text that `text` replaces. Without it, `text` is the whole.
    replacing: Option<Span>,
    /// As for `--extensions`.
    extensions: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Language {
    Ifj23,
    Ifjcode,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply<T> {
    Result(T),
    Error(String),
}

/// One program, and the database that remembers its earlier versions.
pub struct Session {
    db: Database,
    file: File,
    /// As chosen, whatever a comment in the text says.
    extensions: Extensions,
    /// The text, while the program is IFJcode. That needs no database.
    code: Option<String>,
    lines: LineStarts,
}

impl Default for Session {
    fn default() -> Session {
        let mut db = Database::recording();
        let file = db.open(String::new(), Options::default());
        Session {
            db,
            file,
            extensions: Options::default().extensions,
            code: None,
            lines: LineStarts::new(""),
        }
    }
}

impl Session {
    /// Returns `{"result": …}` or `{"error": "…"}`. A running program writes to `output` and `debug`.
    pub fn answer(
        &mut self,
        request: &[u8],
        output: &mut dyn Write,
        debug: &mut dyn Write,
    ) -> String {
        let request = match serde_json::from_slice(request) {
            Ok(request) => request,
            Err(error) => return refuse(error),
        };
        match request {
            Request::Catalog => reply(json!({
                "extensions": Extension::ALL.map(Extension::name),
                "headers": Dialect::ALL.map(|it| it.header),
            })),
            Request::Check(program) => match self.set(program) {
                Ok(()) => reply(self.document().check()),
                Err(error) => refuse(error),
            },
            Request::Build => reply(queries::build(&self.db, self.file)),
            Request::View { view } => reply(views::show(&self.db, self.file, view)),
            Request::Highlight { span } => reply(self.document().highlight(span)),
            Request::Hover { position } => reply(self.document().hover(position)),
            Request::Complete { position } => reply(self.document().complete(position)),
            Request::Format => self.document().format().map_or_else(refuse, reply),
            Request::Run { input } => reply(match &self.code {
                Some(code) => run::code(code, input.as_bytes(), output, debug),
                None => run::source(&self.db, self.file, input.as_bytes(), output),
            }),
        }
    }

    fn set(&mut self, program: Program) -> Result<(), UnknownExtension> {
        let extensions: Extensions = program.extensions.parse()?;
        let Document { text: old, positions, .. } = self.document();
        let replaced: Range<usize> =
            program.replacing.map_or(0..old.len(), |span| positions.range(span).into());
        let text = [&old[..replaced.start], &program.text, &old[replaced.end..]].concat();
        self.lines.edit(&text, replaced, program.text.len());
        match program.language {
            Language::Ifj23 => {
                if std::mem::replace(&mut self.extensions, extensions) != extensions {
                    self.db.set_options(self.file, Options { extensions, ..Options::default() });
                }
                // What a hover or a view ran is no effect of this edit.
                self.db.take_executed();
                self.db.set_text(self.file, text);
                self.code = None;
            }
            Language::Ifjcode => self.code = Some(text),
        }
        Ok(())
    }

    fn document(&self) -> Document<'_> {
        let (text, source) = match &self.code {
            Some(code) => (code.as_str(), None),
            None => (self.file.text(&self.db), Some((&self.db, self.file))),
        };
        Document { text, positions: Positions::new(text, &self.lines), source }
    }
}

fn reply(result: impl Serialize) -> String {
    serde_json::to_string(&Reply::Result(result)).expect("replies are plain data")
}

fn refuse(error: impl ToString) -> String {
    serde_json::to_string(&Reply::<()>::Error(error.to_string())).expect("a string is plain data")
}
