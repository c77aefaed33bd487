//! The library's facade: one source in a database of its own, behind plain types.

mod types;

use std::{
    fmt,
    io::{BufRead, Write},
    ops::Range,
    sync::Arc,
    time::Instant,
};

use ifj23_ide::{
    execution::{self, Crash},
    lines::Lines,
};
use ifj23_semantics::{Database, ExecutedQuery, File, diagnostics};
use ifj23_vm::{Outcome, Streams};
use text_size::TextRange;

pub use self::types::{Diagnostic, Error, Options, Recomputed, Severity, Span, Stage};

/// A program that can be edited, checked, compiled and run.
///
/// It remembers what it has worked out, so asking again after an edit costs only what the edit
/// touched. It reads and writes no files.
pub struct Document {
    db: Database,
    file: File,
    options: Options,
}

impl Document {
    /// Opens `text` with the default [`Options`].
    pub fn open(text: impl Into<String>) -> Document {
        Document::open_with(text, Options::default())
    }

    /// Opens `text`. Nothing is checked until it is asked for.
    pub fn open_with(text: impl Into<String>, options: Options) -> Document {
        let mut db = Database::recording();
        let file = db.open(text.into(), options.compiler);
        Document { db, file, options }
    }

    /// The current text.
    pub fn text(&self) -> &str {
        self.file.text(&self.db)
    }

    /// Replaces the whole text. What stayed the same is found and reused.
    pub fn set_text(&mut self, text: impl Into<String>) {
        self.db.take_executed();
        self.db.set_text(self.file, text.into());
    }

    /// Replaces a range of bytes.
    ///
    /// # Panics
    ///
    /// If `range` is outside the text or splits a character, like [`String::replace_range`].
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) {
        let mut text = self.text().to_owned();
        text.replace_range(range, replacement);
        self.set_text(text);
    }

    /// The errors and warnings in reading order: the first 500 errors and the first 100 warnings.
    ///
    /// ```
    /// let document = ifj23::Document::open("let n = readInt()\nwrite(n + 1)\n");
    /// let error = &document.check()[0];
    /// assert_eq!((error.code, error.span.line, error.span.column), ("E0701", 2, 7));
    /// assert_eq!(&document.text()[error.span.bytes.clone()], "n + 1");
    /// ```
    pub fn check(&self) -> Vec<Diagnostic> {
        self.convert(self.file.diagnostics(&self.db).list)
    }

    /// The program as IFJcode23.
    ///
    /// ```
    /// use ifj23::Document;
    ///
    /// assert!(Document::open("write(1)").compile()?.starts_with(".IFJcode23\n"));
    /// assert_eq!(Document::open("write(x)").compile().unwrap_err().status(), 5);
    /// # Ok::<(), ifj23::Error>(())
    /// ```
    pub fn compile(&self) -> Result<String, Error> {
        self.program().map(|it| it.text())
    }

    /// Compiles the program and runs it to its end.
    ///
    /// ```
    /// use ifj23::{Document, Error};
    ///
    /// let document = Document::open("let n = readInt() ?? 0\nwrite(84 / n)");
    /// let mut output = Vec::new();
    /// document.run("2\n".as_bytes(), &mut output)?;
    /// assert_eq!(output, b"42");
    ///
    /// let Err(Error::Run { status, stack, .. }) = document.run("0\n".as_bytes(), &mut output) else {
    ///     panic!("dividing by zero fails");
    /// };
    /// assert_eq!((status, stack[0].line), (57, 2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn run(&self, mut input: impl BufRead, mut output: impl Write) -> Result<(), Error> {
        let program = self.program()?;
        let Options { memory_limit, time_limit, .. } = self.options;
        let deadline = time_limit.and_then(|it| Instant::now().checked_add(it));
        let options = ifj23_vm::Options { memory_limit, deadline, ..Default::default() };
        let streams = Streams { input: &mut input, output: &mut output, debug: None };
        let failed = |status, message| Error::Run { status, message, stack: Vec::new() };
        let report = execution::run(&program, streams, &options);
        match report.map_err(|it| failed(ifj23_vm::INTERNAL_STATUS, it.message))?.outcome {
            Outcome::Exited(0) => Ok(()),
            Outcome::Failed(failure) | Outcome::OutOfMemory(failure) => {
                let Crash { status, reason, stack, .. } =
                    Crash::new(&failure, &program.source_map(&self.db));
                let lines = Lines::new(self.text());
                let stack = stack.iter().map(|it| span(&lines, it.range)).collect();
                Err(Error::Run { status, message: reason.to_owned(), stack })
            }
            Outcome::TimedOut => Err(Error::TimedOut),
            Outcome::WriteError(cause) => Err(Error::Output(cause)),
            other => Err(failed(other.status(), "the program stopped".to_owned())),
        }
    }

    /// The work done since the last edit or the last call, whichever came later, by stage.
    pub fn take_recomputed(&mut self) -> Vec<Recomputed> {
        let describe = |ExecutedQuery { name, item }| {
            let index = ExecutedQuery::STAGES.iter().position(|&it| it == name)?;
            let function = item?.signature(&self.db).map(|it| it.name.to_string());
            Some(Recomputed { stage: Stage::ALL[index], function })
        };
        let mut steps: Vec<_> = self.db.take_executed().into_iter().filter_map(describe).collect();
        steps.sort_by_key(|it| it.stage);
        steps
    }

    fn program(&self) -> Result<Arc<ifj23_codegen::Program>, Error> {
        let found = self.file.diagnostics(&self.db);
        if found.errors > 0 {
            return Err(Error::Compile {
                status: found.status,
                diagnostics: self.convert(found.list),
            });
        }
        Ok(ifj23_codegen::compile(&self.db, self.file))
    }

    fn convert(&self, list: Vec<diagnostics::Diagnostic>) -> Vec<Diagnostic> {
        if list.is_empty() {
            return Vec::new();
        }
        let lines = Lines::new(self.text());
        let convert = |it: diagnostics::Diagnostic| Diagnostic {
            code: it.code.id(),
            severity: match it.code.severity() {
                diagnostics::Severity::Error => Severity::Error,
                diagnostics::Severity::Warning => Severity::Warning,
            },
            message: it.message,
            span: span(&lines, it.range),
            related: it
                .related
                .into_iter()
                .map(|(range, text)| (span(&lines, range), text))
                .collect(),
            help: it.help,
        };
        list.into_iter().map(convert).collect()
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("text", &self.text()).finish_non_exhaustive()
    }
}

fn span(lines: &Lines<'_>, range: TextRange) -> Span {
    let (line, column) = lines.position(range.start());
    Span { bytes: range.into(), line, column }
}
