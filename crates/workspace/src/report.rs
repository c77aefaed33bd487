//! Renders diagnostics and errors as text. It has colours, which printing removes where unwanted.

pub mod crash;
mod excerpt;
mod json;

use std::{cell::OnceCell, path::Path};

use annotate_snippets::{Group, Level, Origin, Renderer, Title, renderer};
use ifj23_ide::lines::Lines;
use ifj23_semantics::diagnostics::{Code, Diagnostic, Diagnostics, Severity};
use text_size::{TextRange, TextSize};

use self::{excerpt::Label, json::severity_name};
use crate::{
    error::Error,
    terminal::{self, count, printable, shorten},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// With source excerpts and help
    Human,
    /// One line for each diagnostic
    Short,
    /// One JSON object on a line for each diagnostic
    Json,
}

/// Renders what there is to say about one source.
pub struct Report<'a> {
    path: &'a Path,
    text: &'a str,
    /// Most sources have nothing to report, and never need it.
    lines: OnceCell<Lines<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Report<'a> {
        Report { path, text, lines: OnceCell::new() }
    }

    pub fn lines(&self) -> &Lines<'a> {
        self.lines.get_or_init(|| Lines::new(self.text))
    }

    /// The text of a line, counted from 1.
    pub fn line(&self, line: usize) -> &'a str {
        &self.text[self.lines().range(line)]
    }

    /// The listed diagnostics, and how many more there are.
    pub fn render(&self, diagnostics: &Diagnostics, format: Format) -> String {
        let Diagnostics { list, errors, warnings, .. } = diagnostics;
        // The lines after the last one shown need no index.
        let ends = list.iter().flat_map(|it| it.related.iter().map(|it| it.0).chain([it.range]));
        let end = ends.map(|it| usize::from(it.end())).max().unwrap_or(0);
        let rest = memchr::memchr(b'\n', &self.text.as_bytes()[end..]);
        let head = Report::new(self.path, rest.map_or(self.text, |it| &self.text[..end + it + 1]));

        let mut out: String = list.iter().map(|it| head.one(it, format)).collect();
        let omitted = errors + warnings - list.len();
        if omitted > 0 && format != Format::Json {
            let more = count(omitted, "more diagnostic");
            out += &format!("note: {more} in {} not shown\n", self.name());
        }
        out
    }

    pub fn one(&self, diagnostic: &Diagnostic, format: Format) -> String {
        let Diagnostic { code, range, message, related, help, .. } = diagnostic;
        match format {
            Format::Human => {
                let level = match code.severity() {
                    Severity::Error => Level::ERROR,
                    Severity::Warning => Level::WARNING,
                };
                let title = level.primary_title(shorten(message)).id(code.id());
                let help = help.iter().map(|it| Level::HELP.message(shorten(it)));
                draw(self.excerpt(title, *range, related).elements(help)) + "\n"
            }
            Format::Short => {
                format!(
                    "{}: {}",
                    self.place(range.start()),
                    headline(Some(*code), &(shorten(message) + &self.other_places(diagnostic)))
                )
            }
            Format::Json => json::diagnostic(self.path, self.lines(), diagnostic),
        }
    }

    /// Such as ` (also at 4:2, 6:2)`, for a repeated habit.
    fn other_places(&self, Diagnostic { repeats, .. }: &Diagnostic) -> String {
        const MAX_LISTED: usize = 8;
        let places =
            repeats.iter().take(MAX_LISTED).map(|it| self.lines().position(it.range.start()));
        let places: Vec<_> = places.map(|(line, column)| format!("{line}:{column}")).collect();
        match repeats.len() {
            0 => String::new(),
            1..=MAX_LISTED => format!(" (also at {})", places.join(", ")),
            all => format!(" (also at {} and {} more)", places.join(", "), all - MAX_LISTED),
        }
    }

    /// Such as `sum.swift:2:13`.
    pub fn place(&self, offset: TextSize) -> String {
        let (line, column) = self.lines().position(offset);
        format!("{}:{line}:{column}", self.name())
    }

    pub fn name(&self) -> String {
        printable(&self.path.to_string_lossy()).into_owned()
    }

    fn excerpt(
        &self,
        title: Title<'static>,
        range: TextRange,
        related: &[(TextRange, String)],
    ) -> Group<'static> {
        let (line, column) = self.lines().position(range.start());
        let others = related.iter().map(|(range, text)| Label::related(*range, shorten(text)));
        let labels = [Label::primary(range)].into_iter().chain(others).collect();
        title
            .element(Origin::path(self.name()).line(line).char_column(column))
            .elements(excerpt::snippets(self.text, self.lines(), labels))
    }
}

pub fn render_error(error: &Error, format: Format) -> String {
    let code = matches!(error, Error::SourceTooLong(_)).then_some(Code::SourceTooLong);
    match format {
        Format::Human | Format::Short => headline(code, &printable(&error.to_string())),
        Format::Json => json::error(error, code),
    }
}

/// Says on standard error what went wrong.
pub fn print_error(error: &Error) {
    terminal::eprint(&render_error(error, Format::Short));
}

/// A line such as `error[E0701]: message`.
pub fn headline(code: Option<Code>, message: &str) -> String {
    let severity = code.map_or(Severity::Error, Code::severity);
    let style = match severity {
        Severity::Error => renderer::DEFAULT_ERROR_STYLE,
        Severity::Warning => renderer::DEFAULT_WARNING_STYLE,
    };
    let code = code.map(|it| format!("[{it}]")).unwrap_or_default();
    format!("{style}{}{code}{style:#}: {message}\n", severity_name(severity))
}

fn draw(group: Group<'_>) -> String {
    // Excerpts are already short, so the renderer has nothing to cut.
    let drawn = Renderer::styled().term_width(usize::from(u16::MAX)).render(&[group]);
    // The place is drawn apart from the excerpt, whose columns are off in a shortened line. That
    // makes the renderer add a `:::` after the title, the place and a spacer.
    let lines = drawn.lines().enumerate().filter(|&(index, _)| index != 3);
    lines.flat_map(|(_, line)| [line, "\n"]).collect()
}
