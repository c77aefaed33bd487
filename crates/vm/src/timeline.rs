//! A run that can also go backwards.
//!
//! A run depends on nothing but its input. So an earlier moment is reached by restoring a snapshot
//! and running forward again, with the output thrown away. Time counts instructions, which is why
//! only the plain path is used.

mod snapshots;
mod stacks;

use std::{
    io::{self, Write},
    mem,
};

use self::{snapshots::Snapshots, stacks::Stacks};
use crate::{
    Options, Outcome, Program, Streams, View,
    machine::{Machine, Suspended},
};

/// The most instructions that one call runs, so that the caller can react to its user in between.
/// It is also the least distance of two snapshots.
const SLICE: u64 = 1 << 15;

pub struct Timeline<'a> {
    program: &'a Program,
    input: &'a [u8],
    options: Options<'static>,
    now: Moment,
    /// The latest time that was ever reached. All output before it has been given out.
    frontier: u64,
    /// The least call depth since the snapshot before `now`.
    shallowest: usize,
    snapshots: Snapshots,
}

#[derive(Default)]
struct Moment {
    time: u64,
    machine: Suspended,
    /// How many bytes of the input are used up.
    consumed: usize,
    /// For each call in progress, how many local frames there were at its `CALL`.
    frames_at_calls: Vec<u32>,
    /// The bottoms of the stacks that a snapshot already has.
    saved: Stacks,
}

#[derive(Debug)]
pub enum Progress {
    /// A slice is done. Call again to go on.
    Running,
    /// At the place that was asked for.
    Arrived,
    /// The program ended or failed. It stays before its last instruction.
    Ended(Outcome),
}

/// Where a search backwards stands.
#[derive(Debug, PartialEq, Eq)]
pub enum Search {
    /// Call again to go on.
    Running,
    Found,
    /// Nothing matched, and the run is at its start.
    Exhausted,
}

impl<'a> Timeline<'a> {
    pub fn new(program: &'a Program, input: &'a [u8], memory_limit: usize) -> Timeline<'a> {
        let mut now =
            Moment { machine: Suspended::new(program, memory_limit), ..Moment::default() };
        let options = Options { memory_limit, ..Options::default() };
        let snapshots = Snapshots::new(&mut now, program.strings.size());
        Timeline { program, input, options, now, frontier: 0, shallowest: 0, snapshots }
    }

    /// How many instructions have run.
    pub fn time(&self) -> u64 {
        self.now.time
    }

    pub fn view(&self) -> View<'_> {
        self.now.machine.view(self.program)
    }

    /// For each call in progress, outermost first, how many local frames there were at its `CALL`.
    pub fn frames_at_calls(&self) -> &[u32] {
        &self.now.frames_at_calls
    }

    /// Goes back to the start.
    pub fn rewind(&mut self) {
        self.seek(0);
    }

    /// Runs one slice, or until `arrives` accepts the machine after an instruction.
    ///
    /// `output` and `debug` get only what no earlier call has given out.
    pub fn advance(
        &mut self,
        output: &mut dyn Write,
        debug: &mut dyn Write,
        mut arrives: impl FnMut(View<'_>) -> bool,
    ) -> Progress {
        let end = self.now.time + SLICE;
        if self.now.time < self.frontier {
            return self.run(end.min(self.frontier), &mut io::sink(), None, |_, it| arrives(it));
        }
        self.run(end, output, Some(debug), |_, it| arrives(it))
    }

    /// Goes back towards the latest earlier moment that `matches`.
    pub fn retreat(&mut self, mut matches: impl FnMut(View<'_>) -> bool) -> Search {
        let mut found = None;
        let start = self.scan_back(|time, view| {
            if matches(view) {
                found = Some(time);
            }
        });
        self.settle(found, start)
    }

    /// [`Timeline::retreat`], but only to a call that is still in progress, with at most `depth`
    /// others outside it. Pass the same `depth` again to go on.
    pub fn retreat_over_calls(
        &mut self,
        depth: &mut usize,
        mut matches: impl FnMut(View<'_>) -> bool,
    ) -> Search {
        let end = self.snapshots.skip_deeper(self.now.time, *depth);
        self.seek(end);
        // The latest match in each call that has not returned, with its depth.
        let mut open: Vec<(usize, u64)> = Vec::new();
        let (limit, mut shallowest) = (*depth, self.view().call_depth());
        let close = |open: &mut Vec<(usize, u64)>, from: usize| {
            open.truncate(open.partition_point(|it| it.0 < from));
        };
        let final_depth = shallowest;
        let start = self.scan_back(|time, view| {
            let depth = view.call_depth();
            shallowest = shallowest.min(depth);
            let is_match = depth <= limit && matches(view);
            close(&mut open, if is_match { depth } else { depth + 1 });
            if is_match {
                open.push((depth, time));
            }
        });
        close(&mut open, final_depth + 1);
        *depth = limit.min(shallowest);
        self.settle(open.last().map(|it| it.1), start)
    }

    /// Shows `visit` each moment from the previous snapshot until just before now. Returns the
    /// snapshot's time.
    fn scan_back(&mut self, mut visit: impl FnMut(u64, View<'_>)) -> u64 {
        let Some(last) = self.now.time.checked_sub(1) else { return 0 };
        self.restore(last);
        let start = self.now.time;
        visit(start, self.view());
        self.replay(last, visit);
        start
    }

    fn settle(&mut self, found: Option<u64>, start: u64) -> Search {
        self.seek(found.unwrap_or(start));
        match found {
            Some(_) => Search::Found,
            None if start == 0 => Search::Exhausted,
            None => Search::Running,
        }
    }

    /// Goes to a `time` that is not after now.
    fn seek(&mut self, time: u64) {
        if time != self.now.time {
            self.restore(time);
            self.replay(time, |_, _| {});
        }
    }

    /// Goes to the last snapshot that is not after `time`.
    fn restore(&mut self, time: u64) {
        self.snapshots.restore(&mut self.now, time);
        self.shallowest = self.view().call_depth();
    }

    fn replay(&mut self, end: u64, mut visit: impl FnMut(u64, View<'_>)) {
        while self.now.time < end {
            let end = end.min(self.now.time + SLICE);
            let progress = self.run(end, &mut io::sink(), None, |time, view| {
                visit(time, view);
                false
            });
            // Only the system can refuse memory that it gave the first time.
            if let Progress::Ended(_) = progress {
                return;
            }
        }
    }

    fn run(
        &mut self,
        end: u64,
        output: &mut dyn Write,
        debug: Option<&mut dyn Write>,
        mut arrives: impl FnMut(u64, View<'_>) -> bool,
    ) -> Progress {
        let Moment { time, machine: suspended, consumed, frames_at_calls, saved } = &mut self.now;
        let mut input = &self.input[*consumed..];
        let debug = debug.map(|it| it as &mut dyn Write);
        let streams = Streams { input: &mut input, output, debug };
        let mut machine =
            Machine::resume(self.program, streams, &self.options, mem::take(suspended));
        let result = loop {
            if *time == end {
                break Ok(Progress::Running);
            }
            if let Err(stop) = machine.step() {
                break Err(stop);
            }
            *time += 1;
            saved.follow(&machine.state);
            let view = machine.view();
            if view.call_depth() != frames_at_calls.len() {
                frames_at_calls.resize(view.call_depth(), view.local_frame_count() as u32);
                self.shallowest = self.shallowest.min(view.call_depth());
            }
            if arrives(*time, view) {
                break Ok(Progress::Arrived);
            }
        };
        let result = result.and_then(|progress| machine.console.flush().map(|()| progress));
        let progress = result.unwrap_or_else(|stop| Progress::Ended(machine.finish(stop)));
        *suspended = machine.suspend();
        *consumed = self.input.len() - input.len();
        self.frontier = self.frontier.max(*time);
        if self.snapshots.offer(&mut self.now, self.shallowest) {
            self.shallowest = self.view().call_depth();
        }
        progress
    }
}
