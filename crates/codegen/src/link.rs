//! Joins the cached code of the reachable functions, and what they need at run time.

use std::sync::Arc;

use ifj23_ifjcode::{Frame, HEADER, Line, Name, Opcode};
use ifj23_semantics::{Db, File, Item};
use rustc_hash::FxHashMap;

use crate::{
    Code, SourceMap,
    runtime::{self, HELPER_REGISTERS, Helper, Helpers, Memory, SCRATCH},
};

/// A linked program. It shares its functions' text with the database.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) file: File,
    /// The header and the definitions of all globals.
    pub(crate) prologue: String,
    /// The main body first.
    pub(crate) items: Vec<(Item, Arc<Code>)>,
    pub(crate) helpers: Vec<(Helper, String)>,
    routines: String,
}

impl Program {
    /// The text in pieces, for writing it out without a copy.
    pub fn pieces(&self) -> impl Iterator<Item = &str> + Clone {
        let items = self.items.iter().map(|(_, code)| code.text());
        let helpers = self.helpers.iter().map(|(_, text)| text.as_str());
        [self.prologue.as_str()]
            .into_iter()
            .chain(items)
            .chain(helpers)
            .chain([self.routines.as_str()])
    }

    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.pieces().map(str::len).sum());
        text.extend(self.pieces());
        text
    }

    /// `db` must be as it was when the program was compiled.
    pub fn source_map<'a>(&'a self, db: &'a dyn Db) -> SourceMap<'a> {
        SourceMap::new(db, self)
    }
}

type Compiled<'a> = (Item, &'a Arc<Code>);

pub(crate) fn link<'a>(file: File, main: Compiled<'a>, definitions: Vec<Compiled<'a>>) -> Program {
    let items = reachable(main, definitions);
    let mut needs = Needs::default();
    items.iter().for_each(|(_, code)| needs.add(code));

    let mut prologue = needs.definitions();
    let helpers = needs.helpers.iter().map(|helper| {
        let mut text = String::from("\n");
        for line in helper.source().lines() {
            let out =
                if line.starts_with(Opcode::DefVar.name()) { &mut prologue } else { &mut text };
            out.extend([line, "\n"]);
        }
        (helper, text)
    });
    let helpers = helpers.collect();
    let routines = needs.memory.write(&mut prologue);
    Program { file, prologue, items, helpers, routines }
}

/// In the order of first mention, which depends on nothing but the code.
fn reachable<'a>(main: Compiled<'a>, definitions: Vec<Compiled<'a>>) -> Vec<(Item, Arc<Code>)> {
    let mut queue = Vec::with_capacity(definitions.len() + 1);
    let mut unseen: FxHashMap<_, _> = definitions.into_iter().collect();
    queue.push(main);
    let mut next = 0;
    while let Some(&(_, code)) = queue.get(next) {
        queue.extend(code.callees.iter().filter_map(|callee| unseen.remove_entry(callee)));
        next += 1;
    }
    queue.into_iter().map(|(item, code)| (item, code.clone())).collect()
}

#[derive(Default)]
struct Needs {
    registers: u32,
    helpers: Helpers,
    memory: Memory,
}

impl Needs {
    fn add(&mut self, code: &Code) {
        self.registers = self.registers.max(code.registers);
        self.helpers.extend(code.helpers);
        self.memory.add(&code.memory);
    }

    fn definitions(&self) -> String {
        fn define(out: &mut String, name: impl Name) {
            Line::new(out, Opcode::DefVar).variable(Frame::Global, name).end();
        }
        let mut out = format!("{HEADER}\n");
        define(&mut out, SCRATCH);
        (0..self.registers).for_each(|index| define(&mut out, runtime::register(index)));
        let has_arguments = self.helpers.iter().any(|it| !matches!(it, Helper::Fail(_)));
        if has_arguments || self.memory.has_routines() {
            HELPER_REGISTERS.into_iter().for_each(|name| define(&mut out, name));
        }
        out
    }
}
