//! The rowan tree, and the result of a parse.

use rowan::GreenNode;
use text_size::TextRange;

use crate::{
    SyntaxError, SyntaxKind,
    ast::{self, AstNode},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ifj23 {}

impl rowan::Language for Ifj23 {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Ifj23>;
pub type SyntaxToken = rowan::SyntaxToken<Ifj23>;
pub type SyntaxElement = rowan::SyntaxElement<Ifj23>;

/// A tree and its errors.
///
/// Keep it alive for as long as its nodes: it frees a deep tree on a stack that is large enough.
/// It has no `PartialEq`, since rowan compares trees by recursion.
#[derive(Clone)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) depth: u32,
    pub(crate) census: Census,
    pub(crate) errors: Box<[SyntaxError]>,
    pub(crate) broken: Box<[TextRange]>,
    pub(crate) opaque: Box<[TextRange]>,
}

/// How many nodes of some kinds an item has, so that the next stage can allocate once.
#[derive(Debug, Clone, Copy, Default)]
pub struct Census {
    pub exprs: usize,
    pub statements: usize,
    pub blocks: usize,
    pub definitions: usize,
}

impl Census {
    pub(crate) fn count(&mut self, kind: SyntaxKind) {
        match kind {
            SyntaxKind::BLOCK => self.blocks += 1,
            SyntaxKind::NAME => self.definitions += 1,
            _ if ast::Expr::can_cast(kind) => self.exprs += 1,
            _ if ast::Stmt::can_cast(kind) => self.statements += 1,
            _ => {}
        }
    }
}

impl Parse {
    pub fn census(&self) -> Census {
        self.census
    }

    /// A `FUNC`, `STRUCT` or `SOURCE_FILE` node.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// Lexical and syntax errors, in the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Where the `OPAQUE` nodes are.
    pub fn opaque(&self) -> &[TextRange] {
        &self.opaque
    }

    /// Whether `range` touches a statement or header of this item that has a syntax error. What
    /// later stages find wrong there is likely an echo of that error.
    pub fn is_broken(&self, range: TextRange) -> bool {
        let next = self.broken.partition_point(|broken| broken.end() < range.start());
        self.broken.get(next).is_some_and(|broken| broken.start() <= range.end())
    }
}

impl Drop for Parse {
    fn drop(&mut self) {
        const SHALLOW: u32 = 100;
        const STACK_PER_LEVEL: usize = 1024;
        if self.depth > SHALLOW {
            let empty = GreenNode::new(SyntaxKind::ERROR.into(), []);
            let green = std::mem::replace(&mut self.green, empty);
            stacker::grow(self.depth as usize * STACK_PER_LEVEL, || drop(green));
        }
    }
}
