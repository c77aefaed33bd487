//! Compiles and runs a case's program within its limits, in this process or by outside commands.

use std::{io::Write, path::Path, sync::atomic::AtomicBool};

use ifj23_ide::execution::Crash;
use ifj23_semantics::diagnostics::{Diagnostics, Severity};
use ifj23_vm::{self as vm, Streams};
use ifj23_workspace::{
    compiler::{Compiler, Unit},
    encoding,
    error::Error,
    guard,
    report::Format,
    source::Source,
    terminal::{count, shorten},
};

use crate::{
    limits::{Budget, Limit},
    outcome::{Failure, Halt, Reason},
    process::{End, Finished, OutsideCommand},
    settings::Settings,
};

/// How much of what an outside command says on standard error is shown.
const MAX_MESSAGE_LINES: usize = 20;

/// A program that got to a status, be it the compiler's or the run's.
pub(crate) struct Ended {
    pub(crate) status: u8,
    /// `None` if it did not compile.
    pub(crate) output: Option<Vec<u8>>,
    /// Why it has that status. May be left out if that is the expected one.
    pub(crate) explanation: String,
}

pub(crate) enum Abort {
    Failed(Failure),
    Halt(Halt),
}

impl<T: Into<Failure>> From<T> for Abort {
    fn from(failure: T) -> Abort {
        Abort::Failed(failure.into())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Execution<'a> {
    settings: &'a Settings,
    path: &'a Path,
    pub(crate) expected_status: Option<u8>,
    budget: Budget<'a>,
}

/// Says where and why a run failed.
type Explain<'a> = &'a dyn Fn(&vm::Program, &vm::Failure) -> String;

impl<'a> Execution<'a> {
    /// Starts the clock.
    pub(crate) fn new(
        settings: &'a Settings,
        path: &'a Path,
        expected_status: Option<u8>,
        cancel: &'a AtomicBool,
    ) -> Execution<'a> {
        Execution { settings, path, expected_status, budget: settings.limits.start(cancel) }
    }

    pub(crate) fn run(
        self,
        source: Vec<u8>,
        input: &[u8],
        compiler: &mut Compiler,
    ) -> Result<Ended, Abort> {
        match &self.settings.compiler {
            Some(command) => guard::catch(|| self.with_outside_compiler(command, &source, input))
                .map_err(|stop| stop.on(self.path))?,
            None => {
                let (source, options) = (Source::decode(self.path, source)?, self.settings.options);
                compiler
                    .with(self.path, source, options, |unit| self.with_our_compiler(unit, input))?
            }
        }
    }

    fn with_our_compiler(self, unit: Unit<'_>, input: &[u8]) -> Result<Ended, Abort> {
        let diagnostics = unit.diagnostics();
        if diagnostics.errors > 0 {
            let explanation = self.explain(diagnostics.status, || first_error(unit, &diagnostics));
            return Ok(Ended { status: diagnostics.status, output: None, explanation });
        }
        let program = unit.compile();
        let explain = |_: &vm::Program, failure: &vm::Failure| {
            unit.report().crash(&Crash::new(failure, &program.source_map(unit.db)), None)
        };
        self.interpret(program.text().as_bytes(), input, &explain)
    }

    fn with_outside_compiler(
        self,
        command: &OutsideCommand,
        source: &[u8],
        input: &[u8],
    ) -> Result<Ended, Abort> {
        let (status, code, explanation) = self.outside("the compiler", command, None, source)?;
        if status != 0 {
            return Ok(Ended { status, output: None, explanation });
        }
        let code =
            encoding::decode_marked(code).map_err(Error::io("read the code for", self.path))?;
        self.interpret(&code, input, &|program, failure| {
            let mut text = line_of_code(failure.line, &failure.message);
            // This takes a second run, which is wasted on a result that is only being recorded.
            if self.expected_status.is_some() {
                text += &program.explain(failure, Some(input), &self.budget.vm_options());
            }
            text
        })
    }

    fn interpret(self, code: &[u8], input: &[u8], explain: Explain<'_>) -> Result<Ended, Abort> {
        let Some(command) = &self.settings.interpreter else {
            return self.on_our_vm(code, input, explain);
        };
        let file = tempfile::Builder::new().prefix("ifj23-").suffix(".code").tempfile();
        let file = file.and_then(|mut it| it.write_all(code).map(|()| it.into_temp_path()));
        let file = file.map_err(Error::io("write code to", &std::env::temp_dir()))?;
        let (status, output, explanation) =
            self.outside("the interpreter", command, Some(&file), input)?;
        Ok(Ended { status, output: Some(output), explanation })
    }

    fn on_our_vm(
        self,
        code: &[u8],
        mut input: &[u8],
        explain: Explain<'_>,
    ) -> Result<Ended, Abort> {
        let mut output = Vec::new();
        let (status, explanation) = match vm::Program::load_as(code, self.settings.dialect) {
            Err(error) => (error.status, line_of_code(error.line, &error.message)),
            Ok(program) => {
                let streams = Streams { input: &mut input, output: &mut output, debug: None };
                let outcome = program.run(streams, &self.budget.vm_options()).outcome;
                self.status_of(outcome, |failure| explain(&program, failure))?
            }
        };
        Ok(Ended { status, output: Some(output), explanation })
    }

    fn status_of(
        self,
        outcome: vm::Outcome,
        explain: impl Fn(&vm::Failure) -> String,
    ) -> Result<(u8, String), Abort> {
        let (limit, details) = match outcome {
            vm::Outcome::Exited(status) => return Ok((status, String::new())),
            vm::Outcome::Failed(it) => {
                return Ok((it.status, self.explain(it.status, || explain(&it))));
            }
            vm::Outcome::Cancelled => return Err(Abort::Halt(Halt::Cancelled)),
            vm::Outcome::WriteError(cause) => return Err(Error::io("run", self.path)(cause).into()),
            vm::Outcome::OutOfMemory(failure) => (Limit::Memory, explain(&failure)),
            vm::Outcome::OutputLimit => (Limit::Output, String::new()),
            vm::Outcome::TimedOut => (Limit::Time, String::new()),
        };
        Err(Failure { details, ..self.exceeded("the program", limit) }.into())
    }

    /// Gives a command's status, its output and its messages.
    fn outside(
        self,
        who: &str,
        command: &OutsideCommand,
        file: Option<&Path>,
        input: &[u8],
    ) -> Result<(u8, Vec<u8>, String), Abort> {
        let Finished { end, output, messages } =
            command.run(file, input, self.budget).map_err(|it| Abort::Halt(Halt::Error(it)))?;
        let messages = String::from_utf8_lossy(&messages);
        let show = |line: &str| shorten(&line.replace('\t', "    ")) + "\n";
        let details = messages.lines().take(MAX_MESSAGE_LINES).map(show).collect();
        let failure = match end {
            End::Exited(status) => return Ok((status, output, details)),
            End::Cancelled => return Err(Abort::Halt(Halt::Cancelled)),
            End::Crashed(how) => Failure::new(Reason::Crash, format!("{who} crashed: {how}")),
            End::Exceeded(limit) => self.exceeded(who, limit),
        };
        Err(Failure { details, ..failure }.into())
    }

    fn exceeded(self, who: &str, limit: Limit) -> Failure {
        let what = self.settings.limits.excess(limit);
        Failure::new(Reason::Exceeded(limit), format!("{who} {what}"))
    }

    /// Many cases expect an error, and rendering one costs more than finding it.
    fn explain(self, status: u8, explanation: impl FnOnce() -> String) -> String {
        if self.expected_status == Some(status) { String::new() } else { explanation() }
    }
}

/// The error that set the status.
fn first_error(unit: Unit<'_>, diagnostics: &Diagnostics) -> String {
    let mut errors = diagnostics.list.iter().filter(|it| it.code.severity() == Severity::Error);
    let decisive = errors.clone().find(|it| it.code.status() == diagnostics.status);
    let error = decisive.or_else(|| errors.next());
    let text = error.map(|it| unit.report().one(it, Format::Human)).unwrap_or_default();
    match diagnostics.errors - 1 {
        0 => text,
        more => format!("{}\nand {}\n", text.trim_end(), count(more, "more error")),
    }
}

fn line_of_code(line: u32, message: &str) -> String {
    format!("line {line} of the code: {}\n", shorten(message))
}
