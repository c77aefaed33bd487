//! Rewrites a case's expectations to what it did.

use ifj23_workspace::{error::Result, files, outputs};

use crate::{
    case::{self, Case, Contents, Role},
    execute::Ended,
};

/// A program that did not compile has no output, so its output file is left alone.
pub(crate) fn output(case: &Case, ended: &Ended) -> Result<bool> {
    let Some(output) = &ended.output else { return Ok(false) };
    write(case, Role::Output, output)
}

/// Keeps the lines after the first, where some suites explain the case.
pub(crate) fn status(case: &Case, contents: &Contents, ended: &Ended) -> Result<bool> {
    let old = contents.status.as_deref().map(case::status_text).unwrap_or_default();
    let (_, rest) = case::split_first_line(&old);
    let text = format!("{}{}", ended.status, if rest.is_empty() { "\n" } else { rest });
    write(case, Role::Status, text.as_bytes())
}

fn write(case: &Case, role: Role, bytes: &[u8]) -> Result<bool> {
    let path = case.path(role);
    outputs::spare_sources(&path, [case.source()])?;
    if let Some(rival) = Case::owning(&path).find(|it| it.source() != case.source()) {
        return Err(outputs::clash(case.source(), rival.source(), &path));
    }
    files::write_if_changed(&path, [bytes])
}
