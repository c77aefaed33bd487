//! The course of a session: set-up, the launch, and the loop between requests and running.

use std::{
    ops::ControlFlow,
    sync::mpsc::{Receiver, TryRecvError},
};

use ifj23_syntax::Extensions;
use serde_json::{Value, json};

use crate::{
    breakpoints::Breakpoints,
    client::{Client, Habits},
    debugger::Debugger,
    launch,
    protocol::{Initialize, Launch, Request, Result, SetBreakpoints, THREAD},
};

pub(crate) struct Session<'a> {
    client: &'a Client,
    inbox: Receiver<Request>,
    extensions: Extensions,
    breakpoints: Breakpoints,
    is_initialized: bool,
    is_configured: bool,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        client: &'a Client,
        inbox: Receiver<Request>,
        extensions: Extensions,
    ) -> Self {
        let breakpoints = Breakpoints::default();
        Session {
            client,
            inbox,
            extensions,
            breakpoints,
            is_initialized: false,
            is_configured: false,
        }
    }

    pub(crate) fn run(mut self) {
        while let Ok(request) = self.inbox.recv() {
            let flow = if request.command == "launch" && self.is_initialized {
                self.launch(&request)
            } else {
                self.answer(&request, None)
            };
            if flow.is_break() || self.client.is_lost() {
                return;
            }
        }
    }

    /// If the launch succeeds, the rest of the session takes place in here.
    fn launch(&mut self, request: &Request) -> ControlFlow<()> {
        let launched = request.parse().and_then(|arguments: Launch| {
            let extensions = launch::extensions(&arguments, self.extensions)?;
            let input = launch::input(&arguments)?;
            launch::open(&arguments.program, extensions, |debuggee| {
                self.client.respond(request, Ok(Value::Null));
                self.breakpoints.place_all(debuggee, self.client);
                self.debug(Debugger::new(self.client, debuggee, &input, &arguments));
            })
        });
        match launched {
            Ok(()) => ControlFlow::Break(()),
            Err(message) => {
                self.client.respond(request, Err(message));
                ControlFlow::Continue(())
            }
        }
    }

    fn debug(&mut self, mut debugger: Debugger<'_>) {
        while !self.client.is_lost() {
            if self.is_configured {
                debugger.work(&self.breakpoints);
            }
            let request = match self.inbox.try_recv() {
                _ if self.client.is_lost() => return,
                Err(TryRecvError::Empty) if self.is_configured && debugger.is_running() => continue,
                Err(TryRecvError::Empty) => self.inbox.recv().ok(),
                received => received.ok(),
            };
            if request.is_none_or(|it| self.answer(&it, Some(&mut debugger)).is_break()) {
                return;
            }
        }
    }

    /// Breaks when the session is over.
    fn answer(
        &mut self,
        request: &Request,
        mut debugger: Option<&mut Debugger<'_>>,
    ) -> ControlFlow<()> {
        let result = self.result(request, debugger.as_deref_mut());
        let succeeded = result.is_ok();
        self.client.respond(request, result);
        // These events must follow the response.
        match (&*request.command, debugger) {
            _ if !succeeded => {}
            ("initialize", _) => self.client.event("initialized", Value::Null),
            ("terminate", Some(debugger)) => debugger.end(None),
            ("terminate", None) => self.client.event("terminated", Value::Null),
            ("disconnect", _) => return ControlFlow::Break(()),
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn result(&mut self, request: &Request, debugger: Option<&mut Debugger<'_>>) -> Result<Value> {
        request.arguments.as_ref()?;
        match &*request.command {
            "initialize" => self.initialize(&request.parse()?),
            "disconnect" => Ok(Value::Null),
            _ if !self.is_initialized => Err("`initialize` must come first".to_owned()),
            "launch" => Err("a program is already launched".to_owned()),
            "attach" => Err("there is nothing to attach to; use `launch`".to_owned()),
            "setBreakpoints" => Ok(self.set_breakpoints(request.parse()?, debugger.as_deref())),
            // A failure always stops the program, so there are no filters to set.
            "setExceptionBreakpoints" | "terminate" => Ok(Value::Null),
            "configurationDone" => {
                self.is_configured = true;
                Ok(Value::Null)
            }
            "threads" => Ok(json!({ "threads": [{ "id": THREAD, "name": "main" }] })),
            command => {
                let handler = Debugger::handler(command);
                let handler = handler.ok_or_else(|| format!("`{command}` is not supported"))?;
                handler(debugger.ok_or("no program is launched")?, request)
            }
        }
    }

    fn initialize(&mut self, arguments: &Initialize) -> Result<Value> {
        if self.is_initialized {
            return Err("the session is already initialized".to_owned());
        }
        if arguments.path_format.as_ref().is_some_and(|it| it != "path") {
            return Err(r#"`pathFormat` must be "path""#.to_owned());
        }
        self.is_initialized = true;
        self.client.habits.set(Habits::new(arguments));
        Ok(json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsDelayedStackTraceLoading": true,
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsStepBack": true,
            "supportsTerminateRequest": true,
        }))
    }

    fn set_breakpoints(
        &mut self,
        arguments: SetBreakpoints,
        debugger: Option<&Debugger<'_>>,
    ) -> Value {
        let habits = self.client.habits.get();
        let file = self.breakpoints.replace(arguments, habits);
        match debugger {
            Some(debugger) => file.place(debugger.debuggee),
            // Clients may send these before `launch`, and still want to know where they are.
            None if !file.is_empty() => {
                let path = file.path.clone();
                _ = launch::open(&path, Extensions::ALL, |debuggee| file.place(debuggee));
            }
            None => {}
        }
        let described = file.describe(habits);
        if debugger.is_some() {
            self.breakpoints.activate();
        }
        json!({ "breakpoints": described })
    }
}
