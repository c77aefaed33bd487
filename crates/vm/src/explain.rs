//! Explains a failed run. The run itself keeps no history: it is repeated with the same input.

mod history;
mod recorder;
mod text;

use std::io;

use self::history::History;
pub use self::recorder::Recorder;
use crate::{
    Failure, INTERNAL_STATUS, Options, Outcome, Program, Streams, machine::Machine, stop::Stop,
};

/// How much of the end of a run is repeated with a history: some tens of millions of instructions.
/// All before that runs on the fast path.
const WATCHED_WORK: u64 = 1 << 23;

impl Program {
    /// What to show after the message of `failure`: a few lines of printable ASCII.
    ///
    /// `input` is what the failed run read, if that was kept, and `options` are its limits.
    pub fn explain(
        &self,
        failure: &Failure,
        input: Option<&[u8]>,
        options: &Options<'_>,
    ) -> String {
        self.explain_watching(failure, input, options, WATCHED_WORK)
    }

    pub(crate) fn explain_watching(
        &self,
        failure: &Failure,
        input: Option<&[u8]>,
        options: &Options<'_>,
        watched: u64,
    ) -> String {
        // Running out of memory has no bad value, and is costly to repeat.
        if failure.status == INTERNAL_STATUS {
            return text::without_values(self, failure, None);
        }
        let Some(input) = input else {
            return text::without_values(self, failure, Some("the input was too long to keep"));
        };
        let mut work = failure.work;
        loop {
            let (mut input, mut output) = (input, io::sink());
            let streams = Streams { input: &mut input, output: &mut output, debug: None };
            let mut machine = Machine::new(self, streams, options);
            let unwatched = work.saturating_sub(watched);
            let stop = match machine.run_while(self.warm_up(), |it| it.work() < unwatched) {
                // The first run did more work for the same progress, as when it was traced.
                Err(Stop::Fault(_)) if machine.work() < work => {
                    work = machine.work();
                    continue;
                }
                Err(stop) => stop,
                Ok(()) => match History::record(&mut machine) {
                    (history, Stop::Fault(fault))
                        if machine.view().line() == Some(failure.line) =>
                    {
                        return text::with_values(machine.view(), failure, fault, &history);
                    }
                    (_, stop) => stop,
                },
            };
            let reason = match stop {
                Stop::Outcome(it) if matches!(*it, Outcome::TimedOut) => {
                    "there was no time to run the program again"
                }
                _ => "a second run ended differently",
            };
            return text::without_values(self, failure, Some(reason));
        }
    }
}
