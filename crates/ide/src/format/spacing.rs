//! The style: what stands between two tokens, and which nodes wrap as a unit.

use ifj23_syntax::{
    Direction,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken,
};

use super::print::Group;

/// What separates two tokens, unless a comment is in the way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Nothing,
    Space,
    /// A space before a part of a statement that lines up with its start, such as `else`.
    Clause,
    /// Before the `{` of a body.
    Body,
    /// A space where a long line may wrap: after a comma, or before an operator.
    Wrap,
    ListStart,
    ListEnd,
    TopLevelStatement,
    Statement,
    BlockEnd,
    /// Inside `{}` or `()`.
    Empty,
}

/// The gap between two tokens of one statement.
pub(super) fn gap(left: &SyntaxToken, right: &SyntaxToken) -> Gap {
    let (left_parent, right_parent) = (parent_kind(left), parent_kind(right));
    match (left.kind(), right.kind()) {
        (L_BRACE, R_BRACE) | (L_PAREN, R_PAREN) | (L_BRACKET, R_BRACKET) => Gap::Empty,
        (_, R_BRACE) => Gap::BlockEnd,
        (_, L_BRACE) => Gap::Body,
        (_, FUNC_KW) => Gap::TopLevelStatement,
        _ if right_parent == ATTRIBUTE => Gap::Nothing,
        (R_BRACE, ELSE_KW | WHILE_KW) | (ELSE_KW, _) => Gap::Clause,

        (L_PAREN | L_BRACKET, _) if is_list(left_parent) => Gap::ListStart,
        (_, R_PAREN | R_BRACKET) if is_list(right_parent) => Gap::ListEnd,
        (_, SEMICOLON) | (SEMICOLON, R_PAREN) => Gap::Nothing,
        (COMMA | SEMICOLON, _) => Gap::Wrap,
        _ if is_infix(right_parent) => Gap::Wrap,

        // `1.count` is a malformed number, and `--x` would read as a decrement.
        (kind, DOT) if kind.is_number() => Gap::Space,
        (MINUS | MINUS2, MINUS | MINUS2) | (PLUS | PLUS2, PLUS | PLUS2) => Gap::Space,
        (PLUS2 | MINUS2, _) if is_first(left) => Gap::Nothing,
        (_, PLUS2 | MINUS2) if !is_first(right) => Gap::Nothing,
        _ if clings_right(left.kind(), left_parent) => Gap::Nothing,
        _ if clings_left(right.kind(), right_parent) => Gap::Nothing,
        _ => Gap::Space,
    }
}

fn clings_right(kind: SyntaxKind, parent: SyntaxKind) -> bool {
    matches!(kind, L_PAREN | L_BRACKET | DOT | STRING_START | STRING_TEXT | INTERPOLATION_START)
        || matches!(parent, PREFIX_EXPR | RANGE)
        || (kind, parent) == (AMP, ARG)
}

fn clings_left(kind: SyntaxKind, parent: SyntaxKind) -> bool {
    matches!(kind, R_PAREN | R_BRACKET | COMMA | COLON | QUESTION | STRING_TEXT | STRING_END)
        || matches!(parent, ARG_LIST | PARAM_LIST | INDEX_EXPR | FIELD_EXPR | UNWRAP_EXPR)
        || matches!(parent, RANGE | INTERPOLATION)
}

/// The group of a node that is no statement.
pub(super) fn group(node: &SyntaxNode) -> Option<Group> {
    if is_list(node.kind()) {
        return Some(Group::List);
    }
    (is_infix(node.kind()) && !continues_chain(node)).then_some(Group::Plain)
}

/// `??` and `? :` lean right. Their links share one group, or each would be indented further.
fn continues_chain(node: &SyntaxNode) -> bool {
    let operator = |node: &SyntaxNode| {
        let mut kinds = node.children_with_tokens().map(|child| child.kind());
        kinds.find(|kind| matches!(kind, QUESTION | QUESTION2))
    };
    let (Some(own), Some(parent)) = (operator(node), node.parent()) else { return false };
    parent.kind() == node.kind() && operator(&parent) == Some(own) && node.next_sibling().is_none()
}

/// Whether `semicolon` is in the header of a three-part `for`, and does not end a statement.
pub(super) fn is_in_header(semicolon: &SyntaxToken) -> bool {
    parent_kind(semicolon) == THREE_PART_FOR
}

/// Whether the statements around `semicolon` could read as one without it.
pub(super) fn needs_semicolon(before: &SyntaxToken, semicolon: &SyntaxToken) -> bool {
    let mut siblings = semicolon.siblings_with_tokens(Direction::Next);
    siblings.find_map(|it| it.into_node()).is_some_and(|next| match before.kind() {
        RETURN_KW => true,
        IDENT => next.first_token().is_some_and(|it| it.kind() == L_PAREN),
        _ => false,
    })
}

/// Whether `token` is an operator at the end of a line. The style has it start the next one.
pub(super) fn is_dangling_operator(token: &SyntaxToken) -> bool {
    let next = || token.next_sibling_or_token()?.into_token();
    is_infix(parent_kind(token))
        && next().is_some_and(|it| it.kind() == WHITESPACE && it.text().contains(['\n', '\r']))
}

fn is_first(token: &SyntaxToken) -> bool {
    token.index() == 0
}

fn is_list(kind: SyntaxKind) -> bool {
    matches!(kind, ARG_LIST | PARAM_LIST | ARRAY_EXPR | TUPLE | COMMA_EXPR)
}

fn is_infix(kind: SyntaxKind) -> bool {
    matches!(kind, BIN_EXPR | CONDITIONAL_EXPR)
}

fn parent_kind(token: &SyntaxToken) -> SyntaxKind {
    token.parent().map_or(SOURCE_FILE, |parent| parent.kind())
}
