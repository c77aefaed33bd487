//! What `--list` says about a case: the files and the status that were found.

use std::{borrow::Cow, path::Path};

use ifj23_workspace::terminal::{self, printable};
use serde::Serialize;

use crate::case::{Case, LayoutKind};

pub fn human(case: &Case) -> String {
    let show = |path: &Path| printable(&path.to_string_lossy()).into_owned();
    let status = match (case.read_statuses(), case.status_file(), case.fixed_status()) {
        (Err(error), ..) => format!("no status ({})", printable(&error.to_string())),
        (Ok(statuses), Some(file), _) => format!("status {statuses} from {}", show(file)),
        (Ok(statuses), None, Some(_)) => format!("status {statuses}"),
        (Ok(statuses), None, None) => format!("status {statuses} by default"),
    };
    let source = (case.source() != case.name()).then(|| case.source());
    let files =
        [("source", source), ("input", case.input.as_deref()), ("output", case.output_file())];
    let files =
        files.into_iter().filter_map(|(role, path)| Some(format!("{role} {}", show(path?))));
    let remark = (!case.has_expectation()).then(|| "no expectation".to_owned());
    let parts: Vec<_> = files.chain([status]).chain(remark).collect();
    format!("{}: {}\n", case.label(), parts.join(", "))
}

pub fn json(case: &Case) -> String {
    #[derive(Serialize)]
    struct Line<'a> {
        case: Cow<'a, str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        title: Option<&'a str>,
        layout: LayoutKind,
        source: Cow<'a, str>,
        input: Option<Cow<'a, str>>,
        output: Option<Cow<'a, str>>,
        status_file: Option<Cow<'a, str>>,
        expected_status: Option<u8>,
        allowed_statuses: Vec<u8>,
    }
    let statuses = case.read_statuses().ok();
    terminal::json_line(&Line {
        case: case.name().to_string_lossy(),
        title: case.title(),
        layout: case.layout,
        source: case.source().to_string_lossy(),
        input: case.input.as_deref().map(Path::to_string_lossy),
        output: case.output_file().map(Path::to_string_lossy),
        status_file: case.status_file().map(Path::to_string_lossy),
        expected_status: statuses.as_ref().map(|it| it.first()),
        allowed_statuses: statuses.iter().flat_map(|it| it.iter()).collect(),
    })
}
