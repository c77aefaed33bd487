//! What a debugger needs to know of a program that is compiled without optimisation.
//!
//! None of it is kept in [`Code`](crate::Code), so other builds pay nothing. It is found by lowering
//! each function once more.

mod homes;
mod statements;

use ifj23_semantics::{Db, Item, Placement, Ty, body::BindingId};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

pub use self::homes::{FrameId, Memory, Place};
use self::{homes::Home, statements::CodeLine};
use crate::{
    Code, Program, SourceMap, emit, lower,
    runtime::{self, Placed},
    storage,
};

/// Each `line` is one of the linked code, counted from 1.
pub struct DebugInfo<'a> {
    db: &'a dyn Db,
    source_map: SourceMap<'a>,
    /// In the order of the code.
    functions: Vec<Function<'a>>,
    stops: Vec<Stop>,
    /// The rows that have an address, in the order of those.
    rows: Vec<Placed>,
}

/// A function without its defaults, or the main body.
struct Function<'a> {
    placement: Placement<'a>,
    first_line: u32,
    lines: Vec<CodeLine>,
    homes: ArenaMap<BindingId, Home>,
}

/// A line where a statement starts, or where a loop goes on to its next round.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub line: u32,
    pub item: Item,
    /// In the file.
    pub offset: TextSize,
}

pub struct Variable<'a> {
    pub name: &'a str,
    pub ty: &'a Ty,
    pub is_global: bool,
    home: Option<&'a Home>,
}

impl<'a> DebugInfo<'a> {
    /// `db` must be as it was when the program was compiled.
    pub fn new(db: &'a dyn Db, program: &'a Program) -> DebugInfo<'a> {
        assert!(!program.file.optimize(db), "optimised code keeps no variable in one place");
        let source_map = program.source_map(db);
        let placements: FxHashMap<_, _> =
            program.file.placements(db).map(|it| (it.item, it)).collect();
        let (mut functions, mut memory) = (Vec::new(), runtime::Memory::default());
        for (index, (item, code)) in program.items.iter().enumerate() {
            memory.add(&code.memory);
            if !item.signature(db).is_some_and(|it| it.is_struct) {
                functions.push(Function::new(db, placements[item], source_map.first_line(index)));
            }
        }
        let stops = functions.iter().flat_map(Function::stops).collect();
        DebugInfo { db, source_map, functions, stops, rows: memory.addressed_rows() }
    }

    pub fn source_map(&self) -> &SourceMap<'a> {
        &self.source_map
    }

    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// False for a function that the program cannot reach.
    pub fn has_code(&self, item: Item) -> bool {
        self.functions.iter().any(|it| it.placement.item == item)
    }

    /// Where in the file to show that the program is at `line`.
    pub fn offset(&self, line: u32) -> Option<TextSize> {
        let stop = self.stops.binary_search_by_key(&line, |it| it.line).ok();
        stop.map(|it| self.stops[it].offset)
            .or_else(|| Some(self.source_map.locate(line)?.range.start()))
    }

    /// Whether `line` does some of the work of the statement that the line before it belongs to.
    pub fn continues_statement(&self, line: u32) -> bool {
        self.line(line).is_some_and(|(_, it)| it.continues_statement)
    }

    /// The variables in scope at `line`. Each comes before those that it hides.
    pub fn variables_at(&self, line: u32) -> impl Iterator<Item = Variable<'_>> {
        let found = self.line(line).and_then(|(function, it)| Some((function, it.scope_offset?)));
        found.into_iter().flat_map(move |(function, offset)| {
            let item = function.placement.item;
            let (body, types) = (item.body(self.db), item.types(self.db));
            let visible = item.source_map(self.db).visible_at(body, offset);
            visible.filter(move |&it| body[it].name != "_").map(move |binding| Variable {
                name: &body[binding].name,
                ty: &types[binding],
                is_global: body.is_global(binding),
                home: function.homes.get(binding),
            })
        })
    }

    /// Where `variable` is now, in the call that has made `frame_count` local frames exist.
    pub fn place(
        &self,
        variable: &Variable<'_>,
        frame_count: usize,
        memory: &dyn Memory,
    ) -> Option<Place> {
        variable.home?.place(&self.rows, frame_count, memory)
    }

    fn line(&self, line: u32) -> Option<(&Function<'a>, &CodeLine)> {
        let index = self.functions.partition_point(|it| it.first_line <= line).checked_sub(1)?;
        let function = &self.functions[index];
        Some((function, function.lines.get((line - function.first_line) as usize)?))
    }
}

impl<'a> Function<'a> {
    fn new(db: &'a dyn Db, placement: Placement<'a>, first_line: u32) -> Function<'a> {
        let item = placement.item;
        let (function, places) = lower::lower_with_places(db, item);
        let (storage, mut code) = (storage::one_slot_each(&function), Code::default());
        let main_path_len = emit::emit(&function, &storage, &mut code);
        Function {
            placement,
            first_line,
            lines: statements::lines(item.body(db), item.source_map(db), &code, main_path_len),
            homes: homes::of_bindings(db, item, &places, &emit::Names::new(&function, &storage)),
        }
    }

    fn stops(&self) -> impl Iterator<Item = Stop> {
        self.lines.iter().zip(self.first_line..).filter_map(|(it, line)| {
            let offset = self.placement.to_file(TextRange::at(it.stop?, 1.into())).start();
            Some(Stop { line, item: self.placement.item, offset })
        })
    }
}
