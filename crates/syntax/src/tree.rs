//! The rowan tree, and the result of a parse.

use rowan::{GreenNode, NodeOrToken};
use text_size::TextRange;

use crate::{
    Extensions, FileComment, ItemSource, SyntaxError, SyntaxKind,
    ast::{self, AstNode},
    lex, parse, split,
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

    /// Whether `range` touches a statement or header of this item that has a syntax error. What
    /// later stages find wrong there is likely an echo of that error.
    pub fn is_broken(&self, range: TextRange) -> bool {
        let next = self.broken.partition_point(|broken| broken.end() < range.start());
        self.broken.get(next).is_some_and(|broken| broken.start() <= range.end())
    }

    /// The tree of a whole file: the main body with `items` back in its holes. It carries no errors.
    pub fn assemble<'a>(main: &Parse, items: impl IntoIterator<Item = &'a Parse>) -> Parse {
        let mut item_depth = 0;
        let mut items = items.into_iter().map(|item| {
            item_depth = item_depth.max(item.depth);
            item.green.clone()
        });
        let green = fill_holes(&main.green, &mut items).unwrap_or_else(|| main.green.clone());
        let (census, errors, broken) = Default::default();
        Parse { green, depth: main.depth + item_depth, census, errors, broken }
    }
}

/// Returns `None` if `node` has no hole, so that it stays shared.
fn fill_holes(
    node: &rowan::GreenNodeData,
    items: &mut impl Iterator<Item = GreenNode>,
) -> Option<GreenNode> {
    let mut filled = Vec::new();
    for (index, child) in node.children().enumerate() {
        let replacement = match child {
            NodeOrToken::Node(child) => crate::ensure_stack(|| fill_holes(child, items)),
            NodeOrToken::Token(it) if it.kind() == SyntaxKind::HOLE.into() => items.next(),
            NodeOrToken::Token(_) => None,
        };
        if let Some(replacement) = replacement {
            if filled.is_empty() {
                filled.extend(node.children().map(|child| child.to_owned()));
            }
            filled[index] = replacement.into();
        }
    }
    (!filled.is_empty()).then(|| GreenNode::new(node.kind(), filled))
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

/// Parses a whole file without a database, with the errors' ranges in that file. The file's
/// comment overrides `extensions`.
pub fn parse_file(file: &str, extensions: Extensions) -> Parse {
    let comment = FileComment::find(file);
    let extensions = FileComment::effective(comment.as_ref(), extensions);
    let parse_item = |source: &ItemSource| parse(source, &lex(source));

    let (ranges, items): (Vec<_>, Vec<_>) = split::items(file, extensions)
        .map(|(kind, range)| (range, parse_item(&ItemSource::new(kind, extensions, &file[range]))))
        .unzip();
    let main_source = ItemSource::main(file, ranges.iter().copied(), extensions);
    let main = parse_item(&main_source);

    let mut errors: Vec<_> = comment.and_then(|it| it.extensions.err()).into_iter().collect();
    let mut add = |parse: &Parse, to_file: &dyn Fn(TextRange) -> TextRange| {
        errors.extend(parse.errors.iter().map(|error| SyntaxError {
            range: to_file(error.range),
            related: error.related.map(|(range, message)| (to_file(range), message)),
            ..error.clone()
        }));
    };
    add(&main, &|range| main_source.to_file(range, |index| ranges[index]));
    for (item, item_range) in items.iter().zip(&ranges) {
        add(item, &|range| range + item_range.start());
    }
    errors.sort_by_key(|error| error.range.start());

    let mut whole = Parse::assemble(&main, &items);
    whole.errors = errors.into();
    whole
}
