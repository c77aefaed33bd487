//! The breakpoints that the client has set, and the lines of code that they belong to.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::{
    client::{Client, Habits},
    debuggee::{Debuggee, Position},
    expression::Expression,
    protocol::{Result, SetBreakpoints, SourceBreakpoint},
};

#[derive(Default)]
pub(crate) struct Breakpoints {
    files: Vec<FileBreakpoints>,
    issued: u32,
    /// For each line of the launched code, the indices of the files and their breakpoints on it.
    active: FxHashMap<u32, Vec<(usize, usize)>>,
}

pub(crate) struct FileBreakpoints {
    pub(crate) path: PathBuf,
    list: Vec<Breakpoint>,
}

struct Breakpoint {
    id: u32,
    wanted: Position,
    condition: Option<String>,
    /// The error says why it has no place.
    placed: Result<Placed>,
}

struct Placed {
    position: Position,
    code_lines: Vec<u32>,
    condition: Option<Expression>,
}

impl Breakpoints {
    /// Replaces those of one file with new ones, which have no place yet.
    pub(crate) fn replace(
        &mut self,
        arguments: SetBreakpoints,
        habits: Habits,
    ) -> &mut FileBreakpoints {
        let SetBreakpoints { source, breakpoints, lines } = arguments;
        let on_line = |line| SourceBreakpoint { line, ..SourceBreakpoint::default() };
        let wanted =
            breakpoints.unwrap_or_else(|| lines.into_iter().flatten().map(on_line).collect());
        let list = wanted.into_iter().map(|it| {
            self.issued += 1;
            Breakpoint {
                id: self.issued,
                wanted: habits.read(it.line, it.column),
                condition: it.condition.filter(|it| !it.trim().is_empty()),
                placed: Err("the program is not launched yet".to_owned()),
            }
        });
        let file = FileBreakpoints { list: list.collect(), path: source.path };
        self.active.clear();
        self.files.retain(|it| !is_same_file(&it.path, &file.path));
        self.files.push_mut(file)
    }

    /// After a launch. It tells the client of each breakpoint that is not as it was described.
    pub(crate) fn place_all(&mut self, debuggee: &dyn Debuggee, client: &Client) {
        for file in &mut self.files {
            let before = file.describe(client.habits.get());
            file.place(debuggee);
            for (old, new) in before.into_iter().zip(file.describe(client.habits.get())) {
                if old != new {
                    client.event("breakpoint", json!({ "reason": "changed", "breakpoint": new }));
                }
            }
        }
        self.activate();
    }

    /// Makes those that have a place stop the program.
    pub(crate) fn activate(&mut self) {
        for (file_index, file) in self.files.iter().enumerate() {
            for (index, breakpoint) in file.list.iter().enumerate() {
                for &line in breakpoint.placed.iter().flat_map(|it| &it.code_lines) {
                    self.active.entry(line).or_default().push((file_index, index));
                }
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.active.is_empty()
    }

    #[inline]
    pub(crate) fn has_any_at(&self, code_line: u32) -> bool {
        self.active.contains_key(&code_line)
    }

    /// The id and the condition of each one on a line of code.
    pub(crate) fn at(&self, code_line: u32) -> impl Iterator<Item = (u32, Option<&Expression>)> {
        self.active.get(&code_line).into_iter().flatten().map(|&(file, index)| {
            let breakpoint = &self.files[file].list[index];
            (breakpoint.id, breakpoint.placed.as_ref().ok().and_then(|it| it.condition.as_ref()))
        })
    }
}

impl FileBreakpoints {
    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(crate) fn place(&mut self, debuggee: &dyn Debuggee) {
        let is_launched = is_same_file(&self.path, debuggee.path());
        for breakpoint in &mut self.list {
            breakpoint.placed = match is_launched {
                true => breakpoint.find_place(debuggee),
                false => Err("this file is not the launched program".to_owned()),
            };
        }
    }

    pub(crate) fn describe(&self, habits: Habits) -> Vec<Value> {
        let describe = |Breakpoint { id, placed, .. }: &Breakpoint| match placed {
            Ok(placed) => habits.write(placed.position, json!({ "id": id, "verified": true })),
            Err(why) => json!({ "id": id, "verified": false, "message": why }),
        };
        self.list.iter().map(describe).collect()
    }
}

impl Breakpoint {
    fn find_place(&self, debuggee: &dyn Debuggee) -> Result<Placed> {
        let (position, code_lines) = debuggee.place_breakpoint(self.wanted)?;
        let condition = self.condition.as_deref().map(|it| debuggee.parse(it)).transpose();
        let condition = condition.map_err(|why| format!("wrong condition: {why}"))?;
        Ok(Placed { position, code_lines, condition })
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
