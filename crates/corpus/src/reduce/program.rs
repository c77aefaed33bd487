//! The best program so far as the passes see it: its tree, with types, names and observed values.

use ifj23_semantics::{Db, File, Ty};
use ifj23_syntax::{
    Parse,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken, TextRange,
    ast::{self, AstNode},
};
use rustc_hash::FxHashMap;

use super::observations::Observations;

pub(super) struct Program<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: File,
    pub(super) observations: Observations,
    /// Of expressions and of the names in definitions.
    types: FxHashMap<TextRange, &'db Ty>,
    parse: Parse,
}

impl<'db> Program<'db> {
    pub(super) fn new(db: &'db dyn Db, file: File, observations: Observations) -> Program<'db> {
        let mut types = FxHashMap::default();
        for placement in file.placements(db) {
            let item = placement.item;
            let (body, source_map, inferred) = (item.body(db), item.source_map(db), item.types(db));
            let exprs = body.exprs.iter().map(|(id, _)| (source_map.expr(id), &inferred[id]));
            let names = body.bindings.iter().map(|(id, _)| (source_map.binding(id), &inferred[id]));
            types.extend(exprs.chain(names).map(|(range, ty)| (placement.to_file(range), ty)));
        }
        Program { db, file, observations, types, parse: file.syntax(db) }
    }

    pub(super) fn text(&self) -> &'db str {
        self.file.text(self.db)
    }

    pub(super) fn text_of(&self, node: &SyntaxNode) -> &'db str {
        &self.text()[node.text_range()]
    }

    /// All nodes, each before its parts.
    pub(super) fn nodes(&self) -> impl Iterator<Item = SyntaxNode> {
        self.parse.syntax().descendants()
    }

    pub(super) fn all<N: AstNode<Language = ifj23_syntax::Ifj23>>(
        &self,
    ) -> impl Iterator<Item = N> {
        self.nodes().filter_map(N::cast)
    }

    pub(super) fn of_kind(&self, kind: SyntaxKind) -> impl Iterator<Item = SyntaxNode> {
        self.nodes().filter(move |it| it.kind() == kind)
    }

    pub(super) fn tokens(&self) -> impl Iterator<Item = SyntaxToken> {
        self.parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token())
    }

    /// The expressions that give a value: no callee, field name or target of an assignment.
    pub(super) fn values(&self) -> impl Iterator<Item = SyntaxNode> {
        self.nodes().filter(is_value)
    }

    pub(super) fn ty(&self, node: &SyntaxNode) -> Option<&'db Ty> {
        let inner = std::iter::successors(Some(node.clone()), |it| {
            it.first_child().filter(|_| it.kind() == PAREN_EXPR)
        });
        inner.filter_map(|it| self.types.get(&it.text_range()).copied()).next()
    }

    /// The nodes that mention what `name` defines, other than `name` itself.
    pub(super) fn uses(&self, name: &SyntaxNode) -> Vec<SyntaxNode> {
        let references = ifj23_ide::references(self.db, self.file, name.text_range().start());
        let others =
            references.into_iter().map(|it| it.range).filter(|&it| it != name.text_range());
        let root = self.parse.syntax();
        others.filter_map(|it| root.covering_element(it).into_token()?.parent()).collect()
    }

    /// A name that the program does not have.
    pub(super) fn fresh_name(&self) -> String {
        let names = ('a'..='z').map(String::from).chain((1..).map(|it| format!("a{it}")));
        let taken: Vec<_> = self.tokens().filter(|it| it.kind() == IDENT).collect();
        names.into_iter().find(|name| taken.iter().all(|it| it.text() != name)).unwrap_or_default()
    }

    /// The text of `expr`, in parentheses if it might need them in the place of `target`.
    pub(super) fn text_in_place_of(&self, expr: &SyntaxNode, target: &SyntaxNode) -> String {
        brackets(target, is_operation(expr)).join(self.text_of(expr))
    }
}

/// What must stand around an expression that takes the place of `target`.
pub(super) fn brackets(target: &SyntaxNode, is_operation: bool) -> [&'static str; 2] {
    let binds = |it: SyntaxNode| {
        let is_base = matches!(it.kind(), INDEX_EXPR | FIELD_EXPR) && target.index() == 0;
        self::is_operation(&it) || is_base || matches!(it.kind(), UNWRAP_EXPR | RANGE)
    };
    if is_operation && target.parent().is_some_and(binds) { ["(", ")"] } else { [""; 2] }
}

pub(super) fn is_operation(node: &SyntaxNode) -> bool {
    matches!(node.kind(), BIN_EXPR | PREFIX_EXPR | CONDITIONAL_EXPR | ASSIGN_EXPR | INCREMENT_EXPR)
}

pub(super) fn is_value(node: &SyntaxNode) -> bool {
    let is_base = |it: &SyntaxNode| {
        it.index() == 0
            && it.parent().is_some_and(|it| matches!(it.kind(), INDEX_EXPR | FIELD_EXPR))
    };
    // In `a[i].x = 1`, all of `a`, `a[i]` and `a[i].x` are targets.
    let whole = node.ancestors().find(|it| !is_base(it));
    let Some((parent, whole)) =
        whole.filter(|_| ast::Expr::can_cast(node.kind())).and_then(|it| Some((it.parent()?, it)))
    else {
        return false;
    };
    match parent.kind() {
        CALL_EXPR | CALL_STMT | EXPR_STMT | INCREMENT_EXPR | FIELD_EXPR | STRIDE | NAMED_TYPE
        | ARRAY_TYPE => false,
        ASSIGN_STMT | ASSIGN_EXPR => whole.index() > 0,
        TUPLE => parent.index() > 0,
        ARG => !ast::Arg::cast(parent).is_some_and(|it| it.is_inout()),
        _ => true,
    }
}

/// The nearest values inside `node`, such as its operands or arguments. It looks into no block.
pub(super) fn operands(node: &SyntaxNode) -> Vec<SyntaxNode> {
    let (mut found, mut walk) = (Vec::new(), node.preorder());
    while let Some(event) = walk.next() {
        let ifj23_syntax::WalkEvent::Enter(part) = event else { continue };
        if part != *node && (part.kind() == BLOCK || is_value(&part)) {
            walk.skip_subtree();
            found.extend(is_value(&part).then_some(part));
        }
    }
    found
}

/// The innermost statement that `node` is in, if that stands directly in a block or the main body.
pub(super) fn statement_of(node: &SyntaxNode) -> Option<SyntaxNode> {
    node.ancestors()
        .find(|it| it.parent().is_some_and(|it| matches!(it.kind(), BLOCK | SOURCE_FILE)))
}

/// The text between the braces of `block`.
pub(super) fn inside(block: &SyntaxNode) -> TextRange {
    let brace = |token: Option<SyntaxToken>, kind| {
        token.filter(|it| it.kind() == kind).map(|it| it.text_range())
    };
    let whole = block.text_range();
    let start = brace(block.first_token(), L_BRACE).map_or(whole.start(), |it| it.end());
    let end = brace(block.last_child_or_token().and_then(|it| it.into_token()), R_BRACE);
    TextRange::new(start, end.map_or(whole.end(), |it| it.start()))
}
