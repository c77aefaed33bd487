//! A body's control-flow graph, with only what bears on initialisation.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};

use super::set::{Member, Set};
use crate::{
    body::{ExprId, StmtId},
    problem::Gap,
};

pub(super) type Node = NodeIndex;

pub(super) struct Graph {
    /// A node is a basic block: a range of `events`. An edge says what to blame if it skips an
    /// assignment.
    pub(super) blocks: DiGraph<Range<usize>, Option<Gap>>,
    /// In the order of the text.
    pub(super) events: Vec<(Node, Event)>,
    pub(super) sequels: Vec<Sequel>,
    pub(super) start: Node,
    /// Where the last statement ends.
    pub(super) end: Node,
}

pub(super) enum Event {
    /// A definition without a value.
    Declare(Member),
    /// A definition with a value.
    Define(Member),
    Assign {
        variable: Member,
        target: ExprId,
    },
    Read {
        variable: Member,
        expr: ExprId,
    },
    Call {
        needs: Set,
        assigns: Set,
        expr: ExprId,
    },
}

/// A statement that starts in another node than the one before it.
pub(super) struct Sequel {
    pub(super) stmt: StmtId,
    pub(super) node: Node,
    pub(super) after: StmtId,
    pub(super) after_node: Node,
}

impl Graph {
    pub(super) fn events_of(&self, node: Node) -> &[(Node, Event)] {
        &self.events[self.blocks[node].clone()]
    }
}
