//! The control-flow graph: basic blocks, and how each one ends.

use std::ops::Range;

use super::labels::Labels;
use crate::{Listing, Opcode, Statement};

pub(super) type BlockId = usize;

pub(super) struct Blocks<'a> {
    pub(super) statements: &'a [Statement<'a>],
    /// In the order of the text. The last is empty, and stands for the end of the program.
    pub(super) list: Vec<Block>,
}

pub(super) struct Block {
    pub(super) range: Range<usize>,
    pub(super) end: End,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    /// Goes on in one of these blocks. With none, the run is over.
    Goto([Option<BlockId>; 2]),
    /// Goes on in the next block, if the callee returns.
    Call(Callee),
    Return,
    /// Jumps to a label that does not exist.
    Lost,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Block(BlockId),
    /// Its label does not exist.
    Missing,
    /// An unknown instruction that may have been meant to jump, or to change the frames.
    Unclear,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(listing: &'a Listing<'a>, labels: &Labels<'_>) -> Blocks<'a> {
        let statements = &listing.statements[..];
        let target = |statement: &Statement<'_>| labels.get(statement.label()?.0).copied();
        let is_unclear = |statement: &Statement<'_>| {
            let is_about_frames =
                || listing.text[statement.opcode_range].to_ascii_uppercase().contains("FRAME");
            statement.opcode.is_none() && (target(statement).is_some() || is_about_frames())
        };
        let ends_block = |statement: &Statement<'_>| {
            statement.opcode.is_some_and(Opcode::transfers_control) || is_unclear(statement)
        };
        let is_start = |&index: &usize| {
            index == 0 || statements[index].is(Opcode::Label) || ends_block(&statements[index - 1])
        };
        let mut starts: Vec<_> = (0..statements.len()).filter(is_start).collect();
        starts.push(statements.len());

        let block = |(id, &[start, end]): (BlockId, &[usize; 2])| {
            let (last, next) = (&statements[end - 1], Some(id + 1));
            let target = target(last).and_then(|index| starts.binary_search(&index).ok());
            let exit = match last.opcode {
                Some(Opcode::Return) => End::Return,
                Some(Opcode::Exit) => End::Goto([None, None]),
                Some(Opcode::Call) => End::Call(target.map_or(Callee::Missing, Callee::Block)),
                Some(Opcode::Jump) if target.is_none() => End::Lost,
                Some(Opcode::Jump) => End::Goto([target, None]),
                Some(opcode) if opcode.transfers_control() => End::Goto([target, next]),
                None if is_unclear(last) => End::Call(Callee::Unclear),
                _ => End::Goto([next, None]),
            };
            Block { range: start..end, end: exit }
        };
        let mut list: Vec<_> = starts.array_windows().enumerate().map(block).collect();
        list.push(Block { range: 0..0, end: End::Goto([None, None]) });
        Blocks { statements, list }
    }

    pub(super) fn ids(&self) -> Range<BlockId> {
        0..self.list.len()
    }

    pub(super) fn statements(&self, id: BlockId) -> &'a [Statement<'a>] {
        &self.statements[self.list[id].range.clone()]
    }

    /// Each statement with its index in the program.
    pub(super) fn numbered(&self, id: BlockId) -> impl Iterator<Item = (usize, &'a Statement<'a>)> {
        self.list[id].range.clone().zip(self.statements(id))
    }

    /// Where the same call can go on.
    pub(super) fn successors(&self, id: BlockId) -> impl Iterator<Item = BlockId> + use<> {
        let successors = match self.list[id].end {
            End::Goto(targets) => targets,
            End::Call(_) => [Some(id + 1), None],
            End::Return | End::Lost => [None, None],
        };
        successors.into_iter().flatten()
    }

    pub(super) fn callee(&self, id: BlockId) -> Option<BlockId> {
        match self.list[id].end {
            End::Call(Callee::Block(callee)) => Some(callee),
            _ => None,
        }
    }
}
