//! Puts new expressions together, with the parentheses that they need and no others.

use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode,
    ast::{self, AstNode, BinaryOp, Precedence},
};

use super::{
    Advice, Advisor,
    source::{callee, own_token, own_tokens, parts, without_parentheses},
};

/// How tightly an expression holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binds {
    Loosely,
    Like(Precedence),
    AsPrefix,
    Tightly,
}

pub(super) const COALESCE: Binds = Binds::Like(Precedence::Coalesce);
pub(super) const COMPARISON: Binds = Binds::Like(Precedence::Comparison);
pub(super) const SUM: Binds = Binds::Like(Precedence::Sum);
pub(super) const PRODUCT: Binds = Binds::Like(Precedence::Product);

/// Text that is copied twice stays this short, so that repeated fixing cannot blow a line up.
const MAX_COPIED: usize = 80;

pub(super) fn binary_op(node: &SyntaxNode) -> Option<BinaryOp> {
    ast::BinExpr::cast(node.clone())?.op()
}

fn binds(node: &SyntaxNode) -> Binds {
    match node.kind() {
        BIN_EXPR => binary_op(node).map_or(Binds::Loosely, |op| Binds::Like(op.precedence())),
        PREFIX_EXPR => Binds::AsPrefix,
        NAME_REF | LITERAL | STRING_EXPR | PAREN_EXPR | CALL_EXPR | INDEX_EXPR | FIELD_EXPR
        | UNWRAP_EXPR | ARRAY_EXPR | ERROR => Binds::Tightly,
        // An f-string.
        FOREIGN if own_tokens(node).next().is_some_and(|it| it.text() == "f") => Binds::Tightly,
        _ => Binds::Loosely,
    }
}

/// Whether code that `binds` so needs parentheses in the place of `node`.
fn needs_parentheses(node: &SyntaxNode, binds: Binds) -> bool {
    let Some(parent) = node.parent() else { return false };
    let is_first = node.index() == 0;
    match (parent.kind(), binary_op(&parent)) {
        // The two tokens of `**`.
        (BIN_EXPR, _) if own_tokens(&parent).count() > 1 => binds < Binds::Tightly,
        (_, Some(op)) if is_first && !op.is_comparison() && op != BinaryOp::Coalesce => {
            binds < Binds::Like(op.precedence())
        }
        (_, Some(op)) => binds <= Binds::Like(op.precedence()),
        (FOREIGN, _) if own_tokens(&parent).next().is_some_and(|it| it.text() == "guard") => false,
        (PREFIX_EXPR | FOREIGN, _) => binds < Binds::AsPrefix,
        (UNWRAP_EXPR | INDEX_EXPR | FIELD_EXPR, _) => is_first && binds < Binds::Tightly,
        (RANGE, _) => binds < SUM,
        _ => false,
    }
}

/// Whether evaluating `node` twice, or not at all, changes nothing.
pub(super) fn is_pure(node: &SyntaxNode) -> bool {
    node.descendants().all(|it| match it.kind() {
        CALL_EXPR => callee(&it).is_some_and(|name| is_pure_function(&name)),
        FOREIGN | ASSIGN_EXPR | INCREMENT_EXPR => false,
        _ => true,
    })
}

pub(super) fn is_pure_function(name: &str) -> bool {
    let foreign = matches!(name, "len" | "strlen" | "abs" | "Int" | "Double");
    foreign || matches!(name, "length" | "ord" | "chr" | "substring" | "Int2Double" | "Double2Int")
}

pub(super) fn may_be_copied(node: &SyntaxNode) -> bool {
    // A `%` inside is rewritten first, since that copies its operands too.
    usize::from(node.text_range().len()) <= MAX_COPIED
        && is_pure(node)
        && node.descendants().all(|it| own_token(&it, PERCENT).is_none())
}

impl Advisor<'_> {
    /// The text of `node`, in parentheses unless it binds at least as tightly as `needed`.
    pub(super) fn operand(&self, node: &SyntaxNode, needed: Binds) -> String {
        let text = self.text(node);
        if binds(node) < needed { format!("({text})") } else { text.to_owned() }
    }

    /// The same, for the right side of an operator.
    pub(super) fn right_operand(&self, node: &SyntaxNode, operator: Binds) -> String {
        self.operand(node, if binds(node) > operator { operator } else { Binds::Tightly })
    }

    /// The text of `node` where it needs no parentheses.
    pub(super) fn bare(&self, node: &SyntaxNode) -> &str {
        self.text(&without_parentheses(node))
    }

    /// Replaces the expression `node` with `code`, which `binds` so.
    pub(super) fn rewrite(&self, node: &SyntaxNode, code: &str, binds: Binds) -> Advice {
        let code = if needs_parentheses(node, binds) { format!("({code})") } else { code.into() };
        Advice::replace(self.range(node), code)
    }

    /// Replaces the expression `node` with the expression `other`.
    pub(super) fn rewrite_as(&self, node: &SyntaxNode, other: &SyntaxNode) -> Advice {
        self.rewrite(node, self.text(other), binds(other))
    }

    /// A condition that holds when `node` does not.
    pub(super) fn negated(&self, node: &SyntaxNode) -> (String, Binds) {
        let node = without_parentheses(node);
        if let (PREFIX_EXPR, Some(_), Some([operand])) =
            (node.kind(), own_token(&node, BANG), parts(&node))
        {
            return (self.text(&operand).to_owned(), binds(&operand));
        }
        // `a <= b` is defined as `!(a > b)`, so this holds for NaN too.
        let opposite = match binary_op(&node) {
            Some(BinaryOp::Eq) => "!=",
            Some(BinaryOp::Ne) => "==",
            Some(BinaryOp::Lt) => ">=",
            Some(BinaryOp::Le) => ">",
            Some(BinaryOp::Gt) => "<=",
            Some(BinaryOp::Ge) => "<",
            _ => "",
        };
        match parts(&node) {
            Some([left, right]) if !opposite.is_empty() && binds(&left) > COMPARISON => {
                (format!("{} {opposite} {}", self.text(&left), self.text(&right)), COMPARISON)
            }
            _ => (format!("!{}", self.operand(&node, Binds::AsPrefix)), Binds::AsPrefix),
        }
    }

    /// A string with the value of `node` in it.
    pub(super) fn as_text(&self, node: &SyntaxNode) -> String {
        format!("\"\\({})\"", self.bare(node))
    }
}
