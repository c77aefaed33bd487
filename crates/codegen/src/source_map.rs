//! Leads from a line of a linked program back to the source.

use std::iter;

use ifj23_ifjcode::Opcode;
use ifj23_semantics::{Db, Item, Placement};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use crate::{Program, ir::Origin, runtime::Helper};

/// The status of a read of a variable that has no value.
const MISSING_VALUE: u8 = 56;

/// Where a line of code comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub item: Item,
    /// The name of the function, or of the structure whose default this is; `None` in the main body.
    pub function: Option<&'a str>,
    /// The statement or expression in the file; for the start and end of a function, its name.
    pub range: TextRange,
}

/// Lines count from 1.
pub struct SourceMap<'a> {
    db: &'a dyn Db,
    program: &'a Program,
    placements: FxHashMap<Item, Placement<'a>>,
    /// The first line of each item, of each helper, and of what follows them.
    starts: Vec<u32>,
}

impl<'a> SourceMap<'a> {
    pub(crate) fn new(db: &'a dyn Db, program: &'a Program) -> SourceMap<'a> {
        let items = program.items.iter().map(|(_, code)| code.origins.len());
        let helpers = program.helpers.iter().map(|(_, text)| text.lines().count());
        let lengths = [program.prologue.lines().count()].into_iter().chain(items).chain(helpers);
        let starts = lengths.scan(1, |line, length| {
            *line += length as u32;
            Some(*line)
        });
        let placements = program.file.placements(db).map(|it| (it.item, it)).collect();
        SourceMap { db, program, placements, starts: starts.collect() }
    }

    /// `None` for a line that no source accounts for: a definition of a global, or a run-time helper.
    /// The line that called a helper has a location.
    pub fn locate(&self, line: u32) -> Option<Location<'a>> {
        self.stack(line).next()
    }

    /// Where `line` comes from, and then each inlined call that it is part of, innermost first.
    pub fn stack(&self, line: u32) -> impl Iterator<Item = Location<'a>> {
        let piece = self.piece(line);
        let code = piece.and_then(|(piece, offset)| Some((self.program.items.get(piece)?, offset)));
        code.into_iter().flat_map(move |(&(item, ref code), offset)| {
            let inlined = |origin| match origin {
                Origin::Inlined(index) => Some(code.inlined[index as usize]),
                _ => None,
            };
            let origins =
                iter::successors(Some(code.origins[offset]), move |&it| Some(inlined(it)?.call));
            origins.filter_map(move |origin| match inlined(origin) {
                Some(inlined) => self.resolve(inlined.item, inlined.origin),
                None => self.resolve(item, origin),
            })
        })
    }

    /// The name in the header of a function or a structure.
    pub fn definition(&self, item: Item) -> Option<Location<'a>> {
        self.resolve(item, Origin::Item)
    }

    fn resolve(&self, item: Item, origin: Origin) -> Option<Location<'a>> {
        let function = item.signature(self.db).map(|it| it.name.as_str());
        let map = item.source_map(self.db);
        let range = match origin {
            Origin::Stmt(stmt) => map.stmt(stmt),
            Origin::Expr(expr) => map.expr(expr),
            Origin::Item => function.map(|_| map.name)?,
            Origin::Inlined(_) | Origin::Caller => return None,
        };
        Some(Location { item, function, range: self.placements.get(&item)?.to_file(range) })
    }

    /// Why `line` ended the run with `status`, in the terms of the source language.
    pub fn failure_reason(&self, line: u32, status: u8) -> Option<&'static str> {
        if status == MISSING_VALUE {
            return Some("a global variable was read before it was initialised");
        }
        let (piece, offset) = self.piece(line)?;
        let Some((_, code)) = self.program.items.get(piece) else {
            let (helper, _) = self.program.helpers.get(piece - self.program.items.len())?;
            return if let Helper::Fail(failure) = helper { Some(failure.reason()) } else { None };
        };
        let word = code.text.lines().nth(offset)?.split(' ').next()?;
        match (Opcode::from_name(word.as_bytes())?, status) {
            (Opcode::Div | Opcode::IDiv, 57) => Some("division by zero"),
            (Opcode::Int2Char, 58) => Some("the argument of `chr` is outside 0 to 255"),
            _ => None,
        }
    }

    /// Of the item that has `index` in the program.
    pub(crate) fn first_line(&self, index: usize) -> u32 {
        self.starts[index]
    }

    /// The index of the item or helper that holds `line`, and the line's offset in it.
    fn piece(&self, line: u32) -> Option<(usize, usize)> {
        let piece = self.starts.partition_point(|&it| it <= line).checked_sub(1)?;
        Some((piece, (line - self.starts[piece]) as usize))
    }
}
