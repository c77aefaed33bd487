//! The requests that look at a stopped program: its calls, scopes, variables and expressions.

use std::ops::Range;

use serde_json::{Value as Json, json};

use crate::{
    client::Habits,
    debuggee::{Debuggee, Variable},
    evaluation::Scope,
    machine::Machine,
    protocol::{Evaluate, Filter, Result, Scopes, StackTrace, Variables},
    value::{Aggregate, Value},
};

/// The most frames or variables in one response. An endless recursion has millions.
const MAX_ITEMS: usize = 100_000;

/// What the client can expand. A number is good until the program runs again, and is never reused.
#[derive(Default)]
pub(crate) struct References<'a> {
    expired: usize,
    current: Vec<Container<'a>>,
}

#[derive(Clone)]
enum Container<'a> {
    Scope {
        depth: usize,
        index: usize,
    },
    /// With an expression that gives it.
    Aggregate(Aggregate<'a>, String),
}

impl<'a> References<'a> {
    pub(crate) fn clear(&mut self) {
        self.expired += self.current.drain(..).len();
    }

    fn add(&mut self, container: Container<'a>) -> usize {
        self.current.push(container);
        self.expired + self.current.len()
    }

    fn get(&self, reference: usize) -> Option<&Container<'a>> {
        self.current.get(reference.checked_sub(self.expired + 1)?)
    }
}

/// A frame's id is one more than the depth of its call.
pub(crate) struct Inspection<'m, 'a> {
    pub(crate) debuggee: &'a dyn Debuggee,
    pub(crate) machine: Machine<'m>,
    pub(crate) references: &'m mut References<'a>,
    pub(crate) habits: Habits,
}

impl<'a> Inspection<'_, 'a> {
    /// Of the innermost call that the user wrote. A run-time helper calls nothing of the user's.
    pub(crate) fn innermost_depth(&self) -> usize {
        let is_visible = |&depth: &usize| {
            self.machine.line(depth).and_then(|line| self.debuggee.position(line)).is_some()
        };
        (0..=self.machine.view.call_depth()).rfind(is_visible).unwrap_or(0)
    }

    fn depth(&self, frame_id: usize) -> Result<usize> {
        let depth = frame_id.checked_sub(1).filter(|&it| it <= self.innermost_depth());
        depth.ok_or_else(|| format!("there is no frame {frame_id}"))
    }

    pub(crate) fn stack_trace(&self, arguments: &StackTrace) -> Json {
        let total = self.innermost_depth() + 1;
        let path = self.debuggee.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let source = json!({ "name": name, "path": path.to_string_lossy() });
        let frame = |index: usize| {
            let depth = total - 1 - index;
            let name = self.debuggee.frame_name(&self.machine, depth);
            match self.machine.line(depth).and_then(|line| self.debuggee.position(line)) {
                Some(position) => self
                    .habits
                    .write(position, json!({ "id": depth + 1, "name": name, "source": source })),
                None => json!({ "id": depth + 1, "name": name, "line": 0, "column": 0 }),
            }
        };
        let frames: Vec<_> =
            page(arguments.start_frame, arguments.levels, total).map(frame).collect();
        json!({ "stackFrames": frames, "totalFrames": total })
    }

    pub(crate) fn scopes(&mut self, arguments: &Scopes) -> Result<Json> {
        let depth = self.depth(arguments.frame_id)?;
        let scopes = self.debuggee.scopes(&self.machine, depth).into_iter().enumerate();
        let scopes = scopes.map(|(index, scope)| {
            let reference = self.references.add(Container::Scope { depth, index });
            let mut json =
                json!({ "name": scope.name, "variablesReference": reference, "expensive": false });
            if scope.is_local {
                json["presentationHint"] = json!("locals");
            }
            if let Some(len) = scope.indexed_len {
                json["indexedVariables"] = json!(len);
            }
            json
        });
        Ok(json!({ "scopes": scopes.collect::<Vec<_>>() }))
    }

    pub(crate) fn variables(&mut self, arguments: &Variables) -> Result<Json> {
        let reference = arguments.variables_reference;
        let container = self.references.get(reference).cloned();
        let container =
            container.ok_or_else(|| format!("there is no variables reference {reference}"))?;
        let wanted = |is_indexed: bool, len: usize| match arguments.filter {
            Some(filter) if (filter == Filter::Indexed) != is_indexed => 0..0,
            _ => page(arguments.start, arguments.count, len),
        };
        let variables = match container {
            Container::Scope { depth, index } => {
                let is_indexed =
                    self.debuggee.scopes(&self.machine, depth)[index].indexed_len.is_some();
                self.debuggee.variables(&self.machine, depth, index, wanted(is_indexed, usize::MAX))
            }
            Container::Aggregate(aggregate, whole) => {
                let separator = if aggregate.is_array() { "" } else { "." };
                let part = |index| {
                    let name = aggregate.part_name(index);
                    let expression = Some(format!("{whole}{separator}{name}"));
                    Variable { name, expression, value: aggregate.part(&self.machine, index) }
                };
                wanted(aggregate.is_array(), aggregate.len()).map(part).collect()
            }
        };
        let variables = variables.into_iter().map(|variable| {
            let expression = variable.expression.as_deref();
            let mut json = self.describe("value", variable.value, expression.unwrap_or_default());
            json["name"] = json!(variable.name);
            if let Some(expression) = expression {
                json["evaluateName"] = json!(expression);
            }
            json
        });
        Ok(json!({ "variables": variables.collect::<Vec<_>>() }))
    }

    pub(crate) fn evaluate(&mut self, arguments: &Evaluate) -> Result<Json> {
        let depth = arguments.frame_id.map_or(Ok(0), |id| self.depth(id))?;
        let expression = self.debuggee.parse(&arguments.expression)?;
        let value = Scope { debuggee: self.debuggee, machine: &self.machine, depth }
            .evaluate(&expression)?;
        Ok(self.describe("result", value, arguments.expression.trim()))
    }

    /// The fields that a variable and a result share. The text of `value` goes under `key`.
    fn describe(&mut self, key: &str, value: Value<'a>, expression: &str) -> Json {
        let mut json = json!({ key: value.text(&self.machine), "variablesReference": 0 });
        if let Some(ty) = value.ty().filter(|_| self.habits.shows_types) {
            json["type"] = json!(ty);
        }
        if let Value::Aggregate(aggregate) = value {
            let count = if aggregate.is_array() { "indexedVariables" } else { "namedVariables" };
            json[count] = json!(aggregate.len());
            let container = Container::Aggregate(aggregate, expression.to_owned());
            json["variablesReference"] = json!(self.references.add(container));
        }
        json
    }
}

/// The part of `len` items that is asked for. A `count` of 0 means all.
fn page(start: Option<usize>, count: Option<usize>, len: usize) -> Range<usize> {
    let start = start.unwrap_or(0).min(len);
    let count = count.filter(|&it| it > 0).map_or(MAX_ITEMS, |it| it.min(MAX_ITEMS));
    start..start.saturating_add(count).min(len)
}
