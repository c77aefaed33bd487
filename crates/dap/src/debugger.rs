//! Runs a launched program, forwards and backwards, and reports where it stops.

use std::io::Write;

use ifj23_vm::{DEFAULT_MEMORY_LIMIT, Failure, Outcome, Progress, Search, Timeline, View};
use serde_json::{Value, json};

use crate::{
    breakpoints::Breakpoints,
    client::Client,
    debuggee::Debuggee,
    evaluation::Scope,
    inspection::{Inspection, References},
    machine::Machine,
    motion::{Goal, Motion},
    protocol::{Launch, Request, Result, THREAD},
};

pub(crate) struct Debugger<'a> {
    client: &'a Client,
    pub(crate) debuggee: &'a dyn Debuggee,
    input: &'a [u8],
    timeline: Timeline<'a>,
    /// By line of code, whether a step can end before it.
    stops: Vec<bool>,
    /// Standard output and standard error, until the program has ended.
    streams: Option<[Box<dyn Write + 'a>; 2]>,
    state: State,
    references: References<'a>,
    /// False for a run without debugging.
    can_stop: bool,
    has_explained_failure: bool,
}

enum State {
    /// About to go forward from a moment that can be a place to stop too.
    Starting(Goal),
    Running(Motion),
    Stopped(Option<Failure>),
    /// It was told to go on from a failure with this status.
    Ending(u8),
    Ended,
}

pub(crate) type Handler = fn(&mut Debugger<'_>, &Request) -> Result<Value>;

/// The breakpoints that apply at one moment.
#[derive(Default)]
struct Hits {
    ids: Vec<u32>,
    /// Why a condition has no value. Such a breakpoint stops, so that the user can see it.
    error: Option<String>,
}

impl<'a> Debugger<'a> {
    pub(crate) fn new(
        client: &'a Client,
        debuggee: &'a dyn Debuggee,
        input: &'a [u8],
        launch: &Launch,
    ) -> Self {
        let can_stop = launch.no_debug != Some(true);
        let stops_on_entry = can_stop && launch.stop_on_entry == Some(true);
        let lines = debuggee.stop_lines();
        let mut stops = vec![false; lines.iter().max().map_or(0, |&last| last as usize + 1)];
        lines.into_iter().for_each(|line| stops[line as usize] = true);
        Debugger {
            client,
            debuggee,
            input,
            timeline: Timeline::new(debuggee.program(), input, DEFAULT_MEMORY_LIMIT),
            stops,
            streams: Some([Box::new(client.stream("stdout")), Box::new(client.stream("stderr"))]),
            state: State::Starting(if stops_on_entry {
                Goal::Statement("entry")
            } else {
                Goal::End
            }),
            references: References::default(),
            can_stop,
            has_explained_failure: false,
        }
    }

    pub(crate) fn handler(command: &str) -> Option<Handler> {
        Some(match command {
            "continue" => |it, request| {
                it.resume(request, |_| Motion::Forward(Goal::End))?;
                Ok(json!({ "allThreadsContinued": true }))
            },
            "next" => |it, request| it.resume(request, |depth| Motion::Forward(Goal::Over(depth))),
            "stepIn" => {
                |it, request| it.resume(request, |_| Motion::Forward(Goal::Statement("step")))
            }
            "stepOut" => {
                |it, request| it.resume(request, |depth| Motion::Forward(Goal::Out(depth)))
            }
            "stepBack" => |it, request| it.resume(request, Motion::StepBack),
            "reverseContinue" => |it, request| it.resume(request, |_| Motion::ReverseContinue),
            "pause" => |it, request| it.pause(request),
            "exceptionInfo" => |it, request| it.exception_info(request),
            "stackTrace" => |it, request| {
                request.check_thread()?;
                Ok(it.inspect()?.stack_trace(&request.parse()?))
            },
            "scopes" => |it, request| it.inspect()?.scopes(&request.parse()?),
            "variables" => |it, request| it.inspect()?.variables(&request.parse()?),
            "evaluate" => |it, request| it.inspect()?.evaluate(&request.parse()?),
            _ => return None,
        })
    }

    pub(crate) fn is_running(&self) -> bool {
        !matches!(self.state, State::Stopped(_) | State::Ended)
    }

    /// The failure at which the program stands, if any.
    fn require_stopped(&self) -> Result<Option<&Failure>> {
        match &self.state {
            State::Stopped(failure) => Ok(failure.as_ref()),
            State::Ended => Err("the program has ended".to_owned()),
            _ => Err("the program is running".to_owned()),
        }
    }

    fn inspect(&mut self) -> Result<Inspection<'_, 'a>> {
        self.require_stopped()?;
        Ok(Inspection {
            debuggee: self.debuggee,
            machine: Machine::new(self.timeline.view(), self.timeline.frames_at_calls()),
            references: &mut self.references,
            habits: self.client.habits.get(),
        })
    }

    /// `motion` gets the depth of the innermost call that the user sees.
    fn resume(&mut self, request: &Request, motion: fn(usize) -> Motion) -> Result<Value> {
        request.check_thread()?;
        let depth = self.inspect()?.innermost_depth();
        self.references.clear();
        self.state = match (motion(depth), self.require_stopped()?) {
            (Motion::Forward(_), Some(failure)) => State::Ending(failure.status),
            (motion, _) => State::Running(motion),
        };
        Ok(Value::Null)
    }

    fn pause(&mut self, request: &Request) -> Result<Value> {
        request.check_thread()?;
        let goal = Goal::Statement("pause");
        match self.state {
            State::Running(Motion::Forward(_)) => {
                self.state = State::Running(Motion::Forward(goal))
            }
            State::Starting(_) | State::Running(_) => self.state = State::Starting(goal),
            State::Stopped(_) | State::Ending(_) => {}
            State::Ended => return Err("the program has ended".to_owned()),
        }
        Ok(Value::Null)
    }

    fn exception_info(&self, request: &Request) -> Result<Value> {
        request.check_thread()?;
        let failure = self.require_stopped()?.ok_or("the program has not failed")?;
        Ok(json!({
            "exceptionId": format!("status {}", failure.status),
            "description": self.debuggee.reason(failure),
            "breakMode": "unhandled",
        }))
    }

    /// Runs one slice, if the program is running.
    pub(crate) fn work(&mut self, breakpoints: &Breakpoints) {
        let none = Breakpoints::default();
        let breakpoints = if self.can_stop { breakpoints } else { &none };
        match self.state {
            State::Starting(goal) => self.start(goal, breakpoints),
            State::Running(Motion::Forward(goal)) => self.forward(goal, breakpoints),
            State::Running(Motion::StepBack(mut depth)) => {
                let search =
                    self.timeline.retreat_over_calls(&mut depth, |it| is_stop(&self.stops, it));
                self.state = State::Running(Motion::StepBack(depth));
                self.searched(search, "step", &none);
            }
            State::Running(Motion::ReverseContinue) if breakpoints.is_empty() => {
                self.timeline.rewind();
                self.searched(Search::Exhausted, "entry", &none);
            }
            State::Running(Motion::ReverseContinue) => {
                let (debuggee, stops) = (self.debuggee, &self.stops);
                let is_hit = |view: View<'_>| {
                    is_stop(stops, view) && hits(debuggee, breakpoints, view).is_some()
                };
                let search = self.timeline.retreat(is_hit);
                self.searched(search, "entry", breakpoints);
            }
            State::Ending(status) => self.end(Some(status)),
            State::Stopped(_) | State::Ended => {}
        }
    }

    /// Like [`Debugger::forward`], but it can also stop where it is.
    fn start(&mut self, mut goal: Goal, breakpoints: &Breakpoints) {
        let view = self.timeline.view();
        let hits = hits(self.debuggee, breakpoints, view);
        if goal.is_reached(self.debuggee, view, is_stop(&self.stops, view)) {
            self.stop(goal.reason(), None);
        } else if hits.is_some() {
            self.stop(goal.reason(), hits);
        } else {
            self.forward(goal, breakpoints);
        }
    }

    fn forward(&mut self, mut goal: Goal, breakpoints: &Breakpoints) {
        let Some([output, errors]) = &mut self.streams else { return };
        let (debuggee, stops, mut found) = (self.debuggee, &self.stops, None);
        let progress = self.timeline.advance(output, errors, |view| {
            let is_stop = is_stop(stops, view);
            if is_stop {
                found = hits(debuggee, breakpoints, view);
            }
            goal.is_reached(debuggee, view, is_stop) || found.is_some()
        });
        match progress {
            Progress::Running if goal.reason() == "pause" => {
                self.state = State::Running(Motion::Forward(Goal::Visible));
            }
            Progress::Running => self.state = State::Running(Motion::Forward(goal)),
            Progress::Arrived if goal.reason() == "entry" => self.stop("entry", None),
            Progress::Arrived => self.stop(goal.reason(), found),
            Progress::Ended(Outcome::Failed(failure) | Outcome::OutOfMemory(failure)) => {
                self.fail(failure)
            }
            Progress::Ended(outcome) => self.end(Some(outcome.status())),
        }
    }

    /// `reason` is for a stop that is at no breakpoint.
    fn searched(&mut self, search: Search, reason: &'static str, breakpoints: &Breakpoints) {
        match search {
            Search::Running => {}
            Search::Found => {
                self.stop(reason, hits(self.debuggee, breakpoints, self.timeline.view()))
            }
            Search::Exhausted => self.state = State::Starting(Goal::Statement(reason)),
        }
    }

    fn stop(&mut self, reason: &str, hits: Option<Hits>) {
        let mut event = json!({ "reason": reason, "threadId": THREAD, "allThreadsStopped": true });
        if let Some(Hits { ids, error }) = hits {
            if let Some(why) = error {
                self.client.print("console", &format!("cannot evaluate the condition: {why}\n"));
            }
            event["reason"] = json!("breakpoint");
            event["hitBreakpointIds"] = json!(ids);
        }
        self.state = State::Stopped(None);
        self.client.event("stopped", event);
    }

    fn fail(&mut self, failure: Failure) {
        if !std::mem::replace(&mut self.has_explained_failure, true) {
            self.client.print("stderr", &self.debuggee.explain(&failure, self.input));
        }
        if !self.can_stop {
            return self.end(Some(failure.status));
        }
        let text = format!("{} (status {})", self.debuggee.reason(&failure), failure.status);
        self.state = State::Stopped(Some(failure));
        let event = json!({
            "reason": "exception",
            "description": text,
            "text": text,
            "threadId": THREAD,
            "allThreadsStopped": true,
        });
        self.client.event("stopped", event);
    }

    /// `status` is absent if the program is cut short.
    pub(crate) fn end(&mut self, status: Option<u8>) {
        // Dropping the streams sends the rest of the output.
        if self.streams.take().is_none() {
            return;
        }
        self.state = State::Ended;
        if let Some(status) = status {
            self.client.event("exited", json!({ "exitCode": status }));
        }
        self.client.event("terminated", Value::Null);
    }
}

#[inline]
fn is_stop(stops: &[bool], view: View<'_>) -> bool {
    view.line().is_some_and(|line| stops.get(line as usize) == Some(&true))
}

#[inline]
fn hits(debuggee: &dyn Debuggee, breakpoints: &Breakpoints, view: View<'_>) -> Option<Hits> {
    let line = view.line().filter(|&it| breakpoints.has_any_at(it))?;
    let (machine, mut hits) = (Machine::new(view, &[]), Hits::default());
    let scope = Scope { debuggee, machine: &machine, depth: view.call_depth() };
    for (id, condition) in breakpoints.at(line) {
        let holds = condition.map_or(Ok(true), |it| scope.holds(it));
        if holds != Ok(false) {
            hits.ids.push(id);
            hits.error = hits.error.or(holds.err());
        }
    }
    (!hits.ids.is_empty()).then_some(hits)
}
