//! Internal to `ifj23`, with no stable API: the IR, the optimiser, the emitter and the linker.
//!
//! ```text
//! body + types -> lower -> IR -> inline -> passes -> storage -> emit -> Code -> link -> Program
//! ```
//!
//! Everything up to [`Code`] is the one query [`code`], which sees one item, the signatures of its
//! callees and the bodies of the small ones. So a body edit regenerates one function, and those that
//! inline it. All of it is meant for a file without errors.

pub mod debug_info;
mod emit;
mod inline;
mod ir;
mod link;
mod liveness;
mod lower;
mod passes;
mod runtime;
mod source_map;
mod storage;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ifj23_semantics::{Db, File, Group, Item, query_span};
use smallvec::SmallVec;

use crate::{
    ir::{Function, Inlined, Origin},
    runtime::{Helpers, MemoryUse},
};
pub use crate::{
    link::Program,
    source_map::{Location, SourceMap},
};

/// The finished IFJcode23 of one item, and what it needs from the linker. It holds no positions.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Code {
    text: String,
    /// One for each line.
    origins: Vec<Origin>,
    inlined: Vec<Inlined>,
    callees: Vec<Item>,
    registers: u32,
    helpers: Helpers,
    memory: MemoryUse,
}

impl Code {
    /// Each function in it starts with a blank line.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The finished IFJcode23 of one item.
///
/// Lowering, optimising and emitting are one query, since nobody else reads the steps between. Its
/// labels come from names and signatures, so no moved or added function changes it.
#[salsa::tracked]
pub fn code(db: &dyn Db, item: Item) -> Arc<Code> {
    let _span = query_span!("code", db, item);
    let optimize = item.file(db).optimize(db);
    let mut code = Code::default();
    for mut function in functions(db, item, optimize) {
        let storage = if optimize {
            storage::allocate(&mut function)
        } else {
            storage::one_slot_each(&function)
        };
        emit::emit(&function, &storage, &mut code);
    }
    code.text.shrink_to_fit();
    Arc::new(code)
}

fn functions(db: &dyn Db, item: Item, optimize: bool) -> SmallVec<[Function; 1]> {
    let mut functions = lower::lower(db, item);
    if optimize {
        functions = functions.into_iter().flat_map(|it| inline::run(db, it)).collect();
        functions.iter_mut().for_each(passes::optimize);
    }
    functions
}

/// The code of each definition of a group.
///
/// While one function is typed in, salsa accepts this in one step for all the other groups.
// `no_eq`: it runs only when some code in it has changed.
#[salsa::tracked(no_eq, returns(deref))]
fn group_code<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<(Item, Arc<Code>)> {
    let _span = query_span!("group_code");
    group.items(db).iter().map(|&item| (item, code(db, item).clone())).collect()
}

/// The linked program: the code that the main body can reach, and what that needs at run time.
///
/// Any new code runs this again, but it copies no function's text. It does not run for an edit of
/// comments or layout.
// `no_eq`: no query reads it.
#[salsa::tracked(no_eq)]
fn program(db: &dyn Db, file: File) -> Arc<Program> {
    let _span = query_span!("program");
    let definitions = file.groups(db).iter().flat_map(|&group| group_code(db, group));
    let definitions = definitions.map(|(item, code)| (*item, code)).collect();
    let main = file.main(db);
    Arc::new(link::link(file, (main, code(db, main)), definitions))
}

/// Generates what is out of date, in parallel if the file is large, and links. Call it outside any query.
pub fn compile(db: &dyn Db, file: File) -> Arc<Program> {
    file.warm(db, |main| _ = code(db, main), |db, group| _ = group_code(db, group));
    program(db, file).clone()
}

/// The IR of every item as text, optimised unless the file's options say otherwise.
pub fn ir_text(db: &dyn Db, file: File) -> String {
    let functions = file.items(db).flat_map(|item| functions(db, item, file.optimize(db)));
    functions.map(|it| it.to_string()).collect::<Vec<_>>().join("\n")
}
