//! An item as advice sees it: its text and layout, its types and its names.
//!
//! Edits are in the file's ranges, because the main body's own text lacks its blank lines.

use std::cell::{OnceCell, RefCell};

use ifj23_syntax::{
    Extension, Extensions, NodeOrToken,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken,
};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::{Advice, Edit};
use crate::{Db, File, Item, Placement, Ty, body::ExprId, problem::Site};

pub(in crate::diagnostics) struct Advisor<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: File,
    pub(super) item: Item,
    pub(super) root: SyntaxNode,
    placement: Placement<'db>,
    text: &'db str,
    extensions: Extensions,
    exprs: OnceCell<FxHashMap<TextRange, ExprId>>,
    /// Where each name is written in the item, in order.
    mentions: OnceCell<FxHashMap<&'db str, Vec<TextRange>>>,
    /// The variables that fixes define, each with its block, so that no two fixes clash.
    reserved: RefCell<FxHashSet<(TextRange, String)>>,
}

/// A node or a token.
pub(super) trait Part {
    fn in_item(&self) -> TextRange;
}

impl Part for SyntaxNode {
    fn in_item(&self) -> TextRange {
        self.text_range()
    }
}

impl Part for SyntaxToken {
    fn in_item(&self) -> TextRange {
        self.text_range()
    }
}

pub(super) const INDENT: &str = "    ";
const BLANKS: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

impl<'db> Advisor<'db> {
    pub(in crate::diagnostics) fn new(db: &'db dyn Db, placement: Placement<'db>) -> Self {
        let (item, file) = (placement.item, placement.item.file(db));
        let (root, text, extensions) =
            (item.parse(db).syntax(), file.text(db), file.extensions(db));
        let (exprs, mentions, reserved) = Default::default();
        Advisor { db, file, item, root, placement, text, extensions, exprs, mentions, reserved }
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub(super) fn to_file(&self, range: TextRange) -> TextRange {
        self.placement.to_file(range)
    }

    pub(super) fn range(&self, part: &impl Part) -> TextRange {
        self.to_file(part.in_item())
    }

    pub(super) fn span(&self, first: &impl Part, last: &impl Part) -> TextRange {
        self.range(first).cover(self.range(last))
    }

    pub(super) fn slice(&self, range: TextRange) -> &'db str {
        &self.text[range]
    }

    pub(super) fn text(&self, part: &impl Part) -> &'db str {
        self.slice(self.range(part))
    }

    /// The text from the first of `tokens` to the last.
    pub(super) fn text_of(&self, tokens: &[SyntaxToken]) -> &'db str {
        tokens.first().zip(tokens.last()).map_or("", |(it, last)| self.slice(self.span(it, last)))
    }

    /// The text of `node`, with `code` in place of the `part` inside it.
    pub(super) fn text_with(&self, node: &SyntaxNode, part: &impl Part, code: &str) -> String {
        let (whole, part) = (self.range(node), self.range(part));
        let before = self.slice(TextRange::new(whole.start(), part.start()));
        [before, code, self.slice(TextRange::new(part.end(), whole.end()))].concat()
    }

    /// The token that starts at `offset` of the item.
    pub(super) fn token_at(&self, offset: TextSize) -> Option<SyntaxToken> {
        let first_byte = TextRange::at(offset, 1.into());
        let is_inside = self.root.text_range().contains_range(first_byte);
        is_inside.then(|| self.root.covering_element(first_byte).into_token())?
    }

    pub(super) fn node_at(&self, site: Site) -> Option<SyntaxNode> {
        self.node_with_range(site.range(self.db, self.item))
    }

    /// The innermost node that has this range in the item.
    pub(super) fn node_with_range(&self, range: TextRange) -> Option<SyntaxNode> {
        let inner = match self.root.covering_element(range) {
            NodeOrToken::Node(node) => node,
            NodeOrToken::Token(token) => token.parent()?,
        };
        (inner.text_range() == range).then_some(inner)
    }

    /// What stands on the line before `offset` of the file.
    fn line_before(&self, offset: TextSize) -> &'db str {
        self.text[..offset.into()].rsplit(LINE_ENDS).next().unwrap_or_default()
    }

    /// What stands on the line after `offset` of the file.
    pub(super) fn line_after(&self, offset: TextSize) -> &'db str {
        self.text[offset.into()..].split(LINE_ENDS).next().unwrap_or_default()
    }

    /// The indentation of the line where `part` starts.
    pub(super) fn indent(&self, part: &impl Part) -> &'db str {
        let line = self.line_before(self.range(part).start());
        &line[..line.len() - line.trim_start_matches(BLANKS).len()]
    }

    pub(super) fn starts_line(&self, part: &impl Part) -> bool {
        self.line_before(self.range(part).start()).trim_matches(BLANKS).is_empty()
    }

    /// Joins `lines` into text that can stand in place of `part`.
    pub(super) fn lines(&self, part: &impl Part, lines: &[String]) -> String {
        lines.join(&format!("\n{}", self.indent(part)))
    }

    /// `range`, with the blanks before it.
    pub(super) fn with_blanks_before(&self, range: TextRange) -> TextRange {
        let before = self.text[..range.start().into()].trim_end_matches(BLANKS);
        TextRange::new(TextSize::of(before), range.end())
    }

    /// `range`, with the blanks and line breaks before it.
    pub(super) fn with_space_before(&self, range: TextRange) -> TextRange {
        TextRange::new(
            TextSize::of(self.text[..range.start().into()].trim_ascii_end()),
            range.end(),
        )
    }

    /// `range`, with the blanks after it.
    pub(super) fn with_blanks_after(&self, range: TextRange) -> TextRange {
        let after = self.text[range.end().into()..].trim_start_matches(BLANKS);
        TextRange::new(range.start(), TextSize::of(self.text) - TextSize::of(after))
    }

    /// Removes a statement and its `;`, and its line if that leaves nothing on it.
    pub(super) fn removal(&self, mut range: TextRange) -> Edit {
        if self.line_after(range.end()).starts_with(';') {
            range = TextRange::new(range.start(), range.end() + TextSize::of(';'));
        }
        let wide = self.with_blanks_after(self.with_blanks_before(range));
        if !self.line_before(wide.start()).is_empty() {
            return (self.with_blanks_before(range), String::new());
        }
        let rest = &self.text[wide.end().into()..];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|&it| rest.starts_with(it));
        let range = match line_end {
            Some(it) => TextRange::new(wide.start(), wide.end() + TextSize::of(it)),
            None => self.with_blanks_after(range),
        };
        (range, String::new())
    }

    /// Gives the new lines of a fix the line ends of the file.
    pub(super) fn with_line_ends(&self, mut advice: Advice) -> Advice {
        let edits = advice.fix.iter_mut().flat_map(|fix| &mut fix.edits);
        for (_, code) in edits.filter(|(_, code)| code.contains('\n')) {
            *code = code.replace("\r\n", "\n").replace('\n', self.file.line_end(self.db));
        }
        advice
    }

    /// The checker's type of an expression. It does not look into a foreign construct.
    pub(super) fn checked_type(&self, node: &SyntaxNode) -> Ty {
        let (body, map) = (self.item.body(self.db), self.item.source_map(self.db));
        let types = self.item.types(self.db);
        let exprs = self
            .exprs
            .get_or_init(|| body.exprs.iter().map(|(id, _)| (map.expr(id), id)).collect());
        if let Some(&expr) = exprs.get(&node.text_range()) {
            return types[expr].clone();
        }
        // Lowering leaves out the receiver of a method.
        if node.kind() != NAME_REF || node.ancestors().any(|it| it.kind() == FOREIGN) {
            return Ty::Unknown;
        }
        let name = self.text(node);
        let mut visible = map.visible_at(body, node.text_range().start());
        visible.find(|&it| body[it].name == name).map_or(Ty::Unknown, |it| types[it].clone())
    }

    /// Where `name` is written within `range` of the item.
    pub(super) fn mentions(&self, name: &str, range: TextRange) -> &[TextRange] {
        let all = self.mentions.get_or_init(|| {
            let text = &self.item.source(self.db).text;
            let mut all = FxHashMap::<_, Vec<_>>::default();
            for token in self.item.tokens(self.db).iter().filter(|it| it.kind == IDENT) {
                all.entry(&text[token.range]).or_default().push(token.range);
            }
            all
        });
        let all = all.get(name).map_or(&[][..], Vec::as_slice);
        let from_start = &all[all.partition_point(|it| it.start() < range.start())..];
        &from_start[..from_start.partition_point(|it| it.end() <= range.end())]
    }

    pub(super) fn mentions_in(&self, name: &str, part: &impl Part) -> usize {
        self.mentions(name, part.in_item()).len()
    }

    /// `base`, or failing that `base2` and so on: the first that `node` does not mention.
    pub(super) fn unused_name(&self, base: &str, node: &SyntaxNode) -> String {
        numbered(base).find(|it| self.mentions_in(it, node) == 0).unwrap_or_default()
    }

    /// Claims `name` for a new variable in `block`. False if another fix has claimed it.
    pub(super) fn reserve(&self, name: &str, block: &SyntaxNode) -> bool {
        self.reserved.borrow_mut().insert((block.text_range(), name.to_owned()))
    }

    /// A name like `base` for a new variable in `block`.
    pub(super) fn new_variable(&self, base: &str, block: &SyntaxNode) -> String {
        let mut names = numbered(base);
        names
            .find(|it| self.mentions_in(it, block) == 0 && self.reserve(it, block))
            .unwrap_or_default()
    }
}

fn numbered(base: &str) -> impl Iterator<Item = String> {
    std::iter::once(base.to_owned()).chain((2..).map(move |number| format!("{base}{number}")))
}

/// `maybeLine` for `maybe` and `line`.
pub(super) fn prefixed(prefix: &str, name: &str) -> String {
    let mut name: String = name.chars().filter(|it| it.is_ascii_alphanumeric()).collect();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    format!("{prefix}{name}")
}

pub(super) fn insert(offset: TextSize, code: impl Into<String>) -> Edit {
    (TextRange::empty(offset), code.into())
}

pub(super) fn child(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxNode> {
    node.children().find(|it| it.kind() == kind)
}

/// The children of `node`, if there are exactly `N`.
pub(super) fn parts<const N: usize>(node: &SyntaxNode) -> Option<[SyntaxNode; N]> {
    node.children().take(N + 1).collect::<Vec<_>>().try_into().ok()
}

pub(super) fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(NodeOrToken::into_token).filter(is_code)
}

pub(super) fn own_token(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    own_tokens(node).find(|it| it.kind() == kind)
}

/// All the tokens under `node`, without trivia.
pub(super) fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(NodeOrToken::into_token).filter(is_code)
}

fn is_code(token: &SyntaxToken) -> bool {
    !token.kind().is_trivia()
}

pub(super) fn previous_token(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.prev_token(), SyntaxToken::prev_token).find(is_code)
}

pub(super) fn next_token(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.next_token(), SyntaxToken::next_token).find(is_code)
}

/// Splits at each `separator` that is outside brackets.
pub(super) fn split_tokens(tokens: &[SyntaxToken], separator: SyntaxKind) -> Vec<&[SyntaxToken]> {
    let mut depth = 0;
    let parts = tokens.split(|token| {
        match token.kind() {
            L_PAREN | L_BRACKET => depth += 1,
            R_PAREN | R_BRACKET => depth -= 1,
            _ => {}
        }
        depth == 0 && token.kind() == separator
    });
    parts.collect()
}

pub(super) fn without_parentheses(node: &SyntaxNode) -> SyntaxNode {
    let inner = |it: &SyntaxNode| it.first_child().filter(|_| it.kind() == PAREN_EXPR);
    std::iter::successors(Some(node.clone()), inner).last().unwrap_or_else(|| node.clone())
}

pub(super) fn holds_statements(node: &SyntaxNode) -> bool {
    matches!(node.kind(), BLOCK | SOURCE_FILE)
}

/// The statement that `node` is, or is a part of.
pub(super) fn statement_of(node: &SyntaxNode) -> Option<SyntaxNode> {
    node.ancestors().find(|it| it.parent().is_some_and(|it| holds_statements(&it)))
}

/// The `{` and the `}` of a block that has both.
pub(super) fn braces(block: &SyntaxNode) -> Option<(SyntaxToken, SyntaxToken)> {
    let open = block.first_child_or_token()?.into_token().filter(|it| it.kind() == L_BRACE)?;
    Some((open, block.last_child_or_token()?.into_token().filter(|it| it.kind() == R_BRACE)?))
}

/// The values that a call or a method is given, each with its label.
pub(super) fn arguments(call: &SyntaxNode) -> Option<Vec<(Option<String>, SyntaxNode)>> {
    let arguments = child(call, ARG_LIST)?.children().map(|argument| {
        let value = argument.last_child().filter(|it| it.kind() != LABEL)?;
        let label = child(&argument, LABEL).map(|it| it.to_string());
        (argument.kind() == ARG).then_some((label, value))
    });
    arguments.collect()
}

/// The same, if none has a label.
pub(super) fn plain_arguments(call: &SyntaxNode) -> Option<Vec<SyntaxNode>> {
    arguments(call)?.into_iter().map(|(label, value)| label.is_none().then_some(value)).collect()
}

/// The name that a `CALL_EXPR` calls.
pub(super) fn callee(node: &SyntaxNode) -> Option<String> {
    node.first_child().filter(|_| node.kind() == CALL_EXPR).map(|it| it.to_string())
}

/// The call that has `value` as one of its arguments.
pub(super) fn call_around(value: &SyntaxNode) -> Option<SyntaxNode> {
    value.parent().filter(|it| it.kind() == ARG)?.parent()?.parent()
}
