//! Distinct faults: failures that were reduced, and merged where they became the same program.

use std::{fmt::Write, sync::atomic::AtomicBool};

use annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
use ifj23_workspace::terminal::{self, printable};
use serde::Serialize;

use crate::{
    case::Case,
    outcome::Halt,
    reduce::{Reduction, Refusal},
    settings::Commands,
};

#[derive(Default)]
pub struct Faults(Vec<Fault>);

#[derive(Default, Serialize)]
pub struct Fault {
    /// `None` if the cases could not be reduced. `actual` then says why.
    program: Option<String>,
    input: String,
    expected: String,
    actual: String,
    details: String,
    cases: Vec<String>,
}

impl Faults {
    /// Reduces `case`, with `jobs` candidates at a time.
    pub fn add(
        &mut self,
        case: &Case,
        commands: &Commands,
        jobs: usize,
        cancel: &AtomicBool,
    ) -> Result<(), Halt> {
        let settings = commands.settings_for(case);
        let mut reduction = match Reduction::start(case, &settings, jobs, cancel) {
            Ok(reduction) => reduction,
            Err(refusal) => {
                let actual = match refusal {
                    Refusal::Halt(Halt::Cancelled) => return Err(Halt::Cancelled),
                    Refusal::Halt(Halt::Error(error)) => printable(&error.to_string()).into_owned(),
                    Refusal::Agrees(_) => {
                        "ifj23 gives the same result, so the expectation may be wrong".to_owned()
                    }
                };
                self.merge(Fault { actual, ..Fault::default() }, case);
                return Ok(());
            }
        };
        reduction.shrink_program(|_, _| {})?;
        reduction.shrink_input()?;
        let best = reduction.best();
        let fault = Fault {
            program: Some(best.text().to_owned()),
            input: String::from_utf8_lossy(best.input()).into_owned(),
            expected: best.expected.to_string(),
            actual: best.actual.to_string(),
            details: terminal::plain(&best.actual.details),
            cases: Vec::new(),
        };
        self.merge(fault, case);
        Ok(())
    }

    /// Those that the most cases ended as come first.
    pub fn into_list(mut self) -> Vec<Fault> {
        self.0.sort_by_key(|it| (it.program.is_none(), std::cmp::Reverse(it.cases.len())));
        self.0
    }

    fn merge(&mut self, fault: Fault, case: &Case) {
        let is_same = |it: &Fault| (&it.program, &it.actual) == (&fault.program, &fault.actual);
        let index = self.0.iter().position(is_same).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(fault);
        }
        self.0[index].cases.push(case.label());
    }
}

impl Fault {
    pub fn render(&self, number: usize, total: usize) -> String {
        let Fault { program, input, expected, actual, details, cases } = self;
        let style = DEFAULT_ERROR_STYLE;
        let mut text =
            format!("{style}FAULT{style:#} {number} of {total}, from {}\n", cases.join(", "));
        let Some(program) = program else {
            return format!("{text}    not reduced: {actual}\n");
        };
        for line in program.lines() {
            _ = writeln!(text, "    | {}", printable(line));
        }
        if !input.is_empty() {
            _ = writeln!(text, "    input:    {input:?}");
        }
        _ = writeln!(text, "    expected: {expected}\n    actual:   {actual}");
        text.extend(details.lines().flat_map(|line| ["        ", line, "\n"]));
        text
    }

    pub fn json_line(&self) -> String {
        #[derive(Serialize)]
        struct Line<'a> {
            fault: &'a Fault,
        }
        terminal::json_line(&Line { fault: self })
    }
}
