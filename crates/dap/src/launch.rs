//! Reads what a launch names, and makes it ready to run.

use std::path::Path;

use ifj23_codegen::debug_info::DebugInfo;
use ifj23_ide::{ifjcode, lines::LineStarts};
use ifj23_semantics::{
    Options,
    diagnostics::{Diagnostics, Severity},
};
use ifj23_syntax::Extensions;
use ifj23_vm::Program;
use ifj23_workspace::{
    code_file::{self, Contents},
    compiler::{Compiler, Unit},
    error::Error,
    report::{Format, Report},
    terminal,
};

use crate::{
    debuggee::{CodeDebuggee, Debuggee, SourceDebuggee},
    protocol::{ExtensionList, Launch, Result},
};

const MAX_INPUT_LEN: u64 = 256 << 20;
/// Editors show a failed launch in a small window.
const MAX_ERRORS: usize = 10;

pub(crate) fn extensions(arguments: &Launch, default: Extensions) -> Result<Extensions> {
    let list = match &arguments.extensions {
        None => return Ok(default),
        Some(ExtensionList::Joined(list)) => list.clone(),
        Some(ExtensionList::Names(names)) if names.is_empty() => return Ok(Extensions::NONE),
        Some(ExtensionList::Names(names)) => names.join(","),
    };
    list.parse().map_err(|why| format!("wrong `extensions`: {why}"))
}

/// It is read once and whole, so that going back finds the same bytes.
pub(crate) fn input(arguments: &Launch) -> Result<Vec<u8>> {
    let Some(path) = arguments.stdin.as_deref().filter(|it| !it.as_os_str().is_empty()) else {
        return Ok(Vec::new());
    };
    code_file::read_bounded(path, MAX_INPUT_LEN)
        .map_err(|it| Error::io("read", path)(it).to_string())
}

/// Compiles or loads the program at `path`, and runs `work` on it. The error has its diagnostics.
pub(crate) fn open<T>(
    path: &Path,
    extensions: Extensions,
    work: impl FnOnce(&dyn Debuggee) -> T,
) -> Result<T> {
    // Being absolute, it is also not `-`, which would read the client's messages.
    let path = &std::path::absolute(path).map_err(|it| Error::io("read", path)(it).to_string())?;
    match Contents::read(path).map_err(|it| it.to_string())? {
        Contents::Source(source) => {
            let options = Options { extensions, optimize: false };
            let opened =
                Compiler::default().with(path, source, options, |it| open_source(it, work));
            opened.map_err(|it| it.to_string())?
        }
        Contents::Code(code) => {
            let program = Program::load(code.as_bytes()).map_err(|error| {
                let text = code;
                let errors = errors(&Report::new(path, &text), ifjcode::diagnostics(&text));
                errors.unwrap_or(error.to_string())
            })?;
            Ok(work(&CodeDebuggee::new(path, program)))
        }
    }
}

fn open_source<T>(unit: Unit<'_>, work: impl FnOnce(&dyn Debuggee) -> T) -> Result<T> {
    if let Some(errors) = errors(&unit.report(), unit.diagnostics()) {
        return Err(errors);
    }
    let compiled = unit.compile();
    let program = Program::load(compiled.text().as_bytes()).map_err(|it| it.to_string())?;
    let (info, starts) = (DebugInfo::new(unit.db, &compiled), LineStarts::new(unit.text()));
    Ok(work(&SourceDebuggee::new(unit, info, program, &starts)))
}

fn errors(report: &Report<'_>, mut diagnostics: Diagnostics) -> Option<String> {
    diagnostics.list.retain(|it| it.code.severity() == Severity::Error);
    diagnostics.list.truncate(MAX_ERRORS);
    diagnostics.warnings = 0;
    let text = terminal::plain(&report.render(&diagnostics, Format::Short));
    (diagnostics.errors > 0).then(|| text.trim_end().to_owned())
}
