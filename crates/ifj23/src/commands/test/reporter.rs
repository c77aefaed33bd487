//! Prints how cases fared: a line or nothing as each ends, and the groups and totals at the end.

use ifj23_corpus::{Case, Fault, Group, Groups, JUnit, Outcome, Summary, Warnings};
use ifj23_workspace::{
    error::{Error, Result},
    progress::Progress,
    terminal::{self, count},
};

use super::args::{Args, Format};

pub(super) struct Reporter<'a> {
    args: &'a Args,
    progress: Option<Progress>,
    pub(super) summary: Summary,
    groups: Groups,
    junit: JUnit,
}

impl Reporter<'_> {
    pub(super) fn new(args: &Args, summary: Summary) -> Reporter<'_> {
        let progress = Some(Progress::new(summary.not_run()));
        Reporter { args, progress, summary, groups: Groups::default(), junit: JUnit::default() }
    }

    /// There is no `case` for a folder that could not be searched.
    pub(super) fn add(&mut self, case: Option<&Case>, outcome: &Outcome) -> Result<()> {
        if self.args.junit.is_some() {
            self.junit.add(outcome);
        }
        if let Some(case) = case {
            self.summary.add(outcome);
            self.groups.add(case, outcome);
        } else {
            self.summary.add_problem();
        }
        let waits_for_its_group =
            case.is_some() && outcome.failure().is_some() && !self.args.shows_each_failure();
        let text = match self.args.format {
            Format::Human if waits_for_its_group => String::new(),
            Format::Human => outcome.render(),
            Format::Json => outcome.json_line(),
        };
        let Some(progress) = &mut self.progress else { return Ok(()) };
        progress.advance();
        if text.is_empty() {
            return Ok(());
        }
        match progress.suspend(|| terminal::print(&text)) {
            // The file is still wanted, with every case in it.
            Err(Error::ClosedPipe) if self.args.junit.is_some() => Ok(()),
            printed => printed,
        }
    }

    /// Ends the running of cases.
    pub(super) fn take_groups(&mut self) -> Vec<Group> {
        self.progress = None;
        std::mem::take(&mut self.groups).largest_first()
    }

    pub(super) fn print_failures(&self, groups: &[Group], faults: &[Fault]) -> Result<()> {
        if self.args.format == Format::Json {
            return terminal::print(&faults.iter().map(Fault::json_line).collect::<String>());
        }
        let mut text = String::new();
        for group in groups.iter().filter(|_| !self.args.shows_each_failure()) {
            text += &group.render();
            if let Some(case) = group.reducible().next()
                && !self.args.case.commands().is_empty()
                && !self.args.reduce
            {
                text +=
                    &format!("    to find the cause: {}\n", self.args.case.reduce_command(case));
            }
        }
        let failures: usize = groups.iter().map(Group::size).sum();
        if failures > groups.len() && !self.args.shows_each_failure() {
            let groups = count(groups.len(), "group");
            text += &format!("{failures} failures in {groups}; --all-failures shows each\n");
        }
        text.extend((1..).zip(faults).map(|(number, fault)| fault.render(number, faults.len())));
        terminal::print(&text)
    }

    pub(super) fn print_warnings(&self) {
        terminal::eprint(&self.summary.warnings().render(Warnings::FEW));
    }

    pub(super) fn finish(self) -> Result<()> {
        let Reporter { args, summary, junit, .. } = self;
        let written = args.junit.as_deref().map_or(Ok(()), |path| junit.write(path));
        let printed = terminal::print(&match args.format {
            Format::Json => terminal::json_line(&summary),
            Format::Human if args.case.commands().compiler.is_some() => {
                summary.table_by_expected_status() + &summary.render()
            }
            Format::Human => summary.render(),
        });
        written.and(printed)
    }
}
