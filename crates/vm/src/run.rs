//! The loop that alternates between the fast and the plain path.

use crate::{
    Options, Profile, Program, Report, Streams, fast::Translation, machine::Machine, stop::Stop,
};

type Never = std::convert::Infallible;

impl Program {
    pub fn run(&self, streams: Streams<'_>, options: &Options<'_>) -> Report {
        self.run_with_warm_up(streams, options, self.warm_up())
    }

    /// Translating an instruction costs about as much as running it a few times.
    pub(crate) fn warm_up(&self) -> usize {
        256 + 4 * self.code.len()
    }

    /// Runs about `warm_up` instructions on the plain path before it translates the program.
    pub(crate) fn run_with_warm_up(
        &self,
        streams: Streams<'_>,
        options: &Options<'_>,
        warm_up: usize,
    ) -> Report {
        let mut machine = Machine::new(self, streams, options);
        let mut counts = options.profile.then(|| vec![0; self.code.len()]);
        let Err(stop) = if options.profile || machine.is_tracing() {
            machine.run_observed(counts.as_deref_mut())
        } else {
            machine.run(warm_up)
        };
        Report {
            outcome: machine.finish(stop),
            profile: counts.map(|counts| Profile::new(self, &counts)),
            work: machine.work(),
        }
    }
}

impl Machine<'_, '_> {
    fn is_tracing(&self) -> bool {
        self.options.trace && self.console.has_debug()
    }

    fn run(&mut self, warm_up: usize) -> Result<Never, Stop> {
        self.run_while(warm_up, |_| true)?;
        unreachable!("the condition always holds")
    }

    /// Asks `condition` at least after each refuel. Only the plain path may go on afterwards.
    pub(crate) fn run_while(
        &mut self,
        warm_up: usize,
        condition: impl Fn(&Self) -> bool,
    ) -> Result<(), Stop> {
        for _ in 0..warm_up {
            if !condition(self) {
                return Ok(());
            }
            self.step()?;
        }
        let translation = Translation::new(self.program, &self.slots);
        while condition(self) {
            translation.run(self);
            self.step()?;
        }
        Ok(())
    }

    fn run_observed(&mut self, mut counts: Option<&mut [u64]>) -> Result<Never, Stop> {
        let is_tracing = self.is_tracing();
        loop {
            if let Some(count) = counts.as_mut().and_then(|it| it.get_mut(self.position)) {
                *count += 1;
            }
            if is_tracing {
                self.trace()?;
            }
            self.step()?;
        }
    }
}
