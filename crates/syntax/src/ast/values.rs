//! What literals and strings stand for.

use rowan::{NodeOrToken, ast::AstNode};

use super::{Expr, Interpolation, Literal, PrefixExpr, StringExpr, UnaryOp, nodes::with_token};
use crate::{
    SyntaxKind::*,
    literal::{self, TRIPLE_QUOTE},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LiteralValue {
    Int(i64),
    UInt(u64),
    Double(f64),
    Bool(bool),
    Nil,
}

impl Literal {
    /// `None` for a number that is out of range.
    pub fn value(&self) -> Option<LiteralValue> {
        with_token(self.syntax(), |kind, text| match kind {
            INT_NUMBER => literal::int_value(text, false).map(LiteralValue::Int),
            CHARACTER => literal::character_value(text).map(|it| LiteralValue::Int(it.into())),
            UINT_NUMBER => literal::unsigned_value(text).map(LiteralValue::UInt),
            DOUBLE_NUMBER => literal::double_value(text).map(LiteralValue::Double),
            TRUE_KW | FALSE_KW => Some(LiteralValue::Bool(kind == TRUE_KW)),
            _ => Some(LiteralValue::Nil),
        })
    }
}

impl PrefixExpr {
    /// The value of `-` and an Int literal, which is the only way to write the smallest Int.
    pub fn negated_int(&self) -> Option<i64> {
        let (UnaryOp::Neg, Expr::Literal(operand)) = (self.op()?, self.operand()?) else {
            return None;
        };
        with_token(operand.syntax(), |kind, text| {
            literal::int_value(text, true).filter(|_| kind == INT_NUMBER)
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StringPart {
    /// Never empty.
    Text(Vec<u8>),
    Interpolation(Interpolation),
}

impl StringExpr {
    pub fn is_multiline(&self) -> bool {
        with_token(self.syntax(), |_, quote| quote == TRIPLE_QUOTE)
    }

    /// The string's value, with escapes, line ends and indentation resolved.
    pub fn parts(&self) -> Vec<StringPart> {
        let green = self.syntax().green();
        let multiline = self.is_multiline();
        // The quotes are the first and the last child, so the text is next to them.
        let last = green.children().len().saturating_sub(2);
        let last_text = green.children().nth(last).and_then(NodeOrToken::into_token);
        let indent = last_text.and_then(|it| literal::closing_indent(it.text())).unwrap_or("");

        let mut interpolations = self.syntax().children().filter_map(Interpolation::cast);
        let parts = green.children().enumerate().filter_map(|(index, child)| {
            let Some(token) = child.into_token() else {
                return interpolations.next().map(StringPart::Interpolation);
            };
            let mut text = Some(token.text()).filter(|_| token.kind() == STRING_TEXT.into())?;
            if multiline && index == last {
                text = literal::without_last_line(text, indent);
            }
            if multiline && index == 1 {
                text = literal::next_line(text.trim_start_matches([' ', '\t']), indent);
            }
            let bytes = literal::unescape(text, indent);
            (!bytes.is_empty()).then_some(StringPart::Text(bytes))
        });
        parts.collect()
    }
}
