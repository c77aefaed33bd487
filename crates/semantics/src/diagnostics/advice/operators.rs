//! Advice for operators that are missing, or that take other types here.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken, ast::BinaryOp};

use super::{
    Advice, Advisor,
    code::{Binds, COMPARISON, PRODUCT, SUM, binary_op, is_pure, may_be_copied},
    quote,
    source::{call_around, callee, insert, own_token, parts, tokens, without_parentheses},
    variables::zero,
};
use crate::{Scalar, Ty};

impl Advisor<'_> {
    pub(super) fn assignment_as_condition(
        &self,
        equals: &SyntaxToken,
        node: &SyntaxNode,
    ) -> Option<Advice> {
        let [_, value] = parts(node)?;
        // As in `while (c = next()) != 0`.
        let outer = node.parent().filter(|it| it.kind() == PAREN_EXPR).and_then(|it| it.parent());
        if outer.and_then(|it| binary_op(&it)).is_some_and(BinaryOp::is_comparison) {
            let advice = self.assignment_as_value(node)?;
            return Some(
                advice.message("an assignment is a statement, and has no value").topic("="),
            );
        }
        let advice = Advice::write(&self.text_with(node, equals, "=="));
        Some(
            advice
                .fix("Change `=` to `==`", [(self.range(equals), "==".into())])
                .certain_if(is_pure(&value)),
        )
    }

    pub(super) fn not(&self, whole: &SyntaxNode, operand: &SyntaxNode) -> Option<Advice> {
        if !self.has(Extension::BoolThen) {
            let (code, binds) = self.negated(operand);
            let advice = match binds {
                COMPARISON => self.rewrite(whole, &code, binds),
                _ => {
                    Advice::new(format!("test `{}`, and swap the two branches", self.bare(operand)))
                }
            };
            return Some(advice.or_turn_on(Extension::BoolThen).topic("not"));
        }
        let code = format!("!{}", self.operand(operand, Binds::AsPrefix));
        // In Python, `not (a) == b` is `not ((a) == b)`.
        let parent = whole.parent().and_then(|it| binary_op(&it));
        let is_whole = parent.is_none_or(|it| matches!(it, BinaryOp::And | BinaryOp::Or));
        Some(self.rewrite(whole, &code, Binds::AsPrefix).certain_if(is_whole).topic("not"))
    }

    pub(super) fn power(&self, node: &SyntaxNode) -> Option<Advice> {
        let [base, exponent] = parts(node)?;
        Some(self.power_of(node, &base, &exponent))
    }

    pub(super) fn power_of(
        &self,
        whole: &SyntaxNode,
        base: &SyntaxNode,
        exponent: &SyntaxNode,
    ) -> Advice {
        // Beside a Double, the checker takes an Int literal for one too.
        if self.ty(exponent) == Ty::DOUBLE && self.bare(exponent).parse::<u64>().is_err() {
            return Advice::new("only a whole power can be computed, by multiplying in a loop");
        }
        if self.has(Extension::Operators) {
            let code = format!("pow({}, {})", self.bare(base), self.bare(exponent));
            return self.rewrite(whole, &code, Binds::Tightly);
        }
        if let (Ok(base), Ok(exponent)) =
            (self.text(base).parse::<i64>(), self.text(exponent).parse())
            && let Some(value) = base.checked_pow(exponent)
        {
            return self.rewrite(whole, &value.to_string(), Binds::Tightly);
        }
        let factor = self.right_operand(base, PRODUCT);
        if let Ok(count @ 2..=4) = self.text(exponent).parse() {
            let code = vec![factor; count].join(" * ");
            return self.rewrite(whole, &code, PRODUCT).certain_if(may_be_copied(base));
        }
        let name = self.unused_name("power", &self.root);
        let one = if self.ty(base) == Ty::DOUBLE { "1.0" } else { "1" };
        let count = self.operand(exponent, SUM);
        let code =
            format!("var {name} = {one}\nfor _ in 0..<{count} {{ {name} = {name} * {factor} }}");
        Advice::new(format!("write {} above, and `{name}` here", quote(&code)))
    }

    pub(super) fn remainder(&self, node: &SyntaxNode) -> Option<Advice> {
        let [left, right] = parts(node)?;
        if self.ty(&left) == Ty::STRING {
            return Some(
                Advice::new("put a value into a string with `\\(…)`").topic("% in a string"),
            );
        }
        let advice = self.rewrite(node, &self.remainder_of(&left, &right), SUM);
        let are_whole = [&left, &right].iter().all(|it| self.ty(it) != Ty::DOUBLE);
        Some(advice.certain_if(are_whole && may_be_copied(&left) && may_be_copied(&right)))
    }

    pub(super) fn remainder_of(&self, left: &SyntaxNode, right: &SyntaxNode) -> String {
        let (left, right) = (self.operand(left, PRODUCT), self.right_operand(right, PRODUCT));
        format!("{left} - {left} / {right} * {right}")
    }

    pub(super) fn negation(&self, node: &SyntaxNode) -> Option<Advice> {
        let [operand] = parts(node)?;
        Some(self.rewrite(node, &format!("0 - {}", self.right_operand(&operand, SUM)), SUM))
    }

    pub(super) fn chained_comparison(&self, node: &SyntaxNode) -> Option<Advice> {
        let [first, _] = parts(node)?;
        let [_, middle] = parts(&first)?;
        let joint = format!(" && {}", self.text(&middle));
        let code = self.text_with(node, &first, &format!("{}{joint}", self.text(&first)));
        let is_equality = |it| matches!(binary_op(it), Some(BinaryOp::Eq | BinaryOp::Ne));
        let is_certain = may_be_copied(&middle) && is_equality(node) == is_equality(&first);
        let advice =
            Advice::write(&code).fix("Join with `&&`", [insert(self.range(&first).end(), joint)]);
        Some(advice.certain_if(is_certain && self.has(Extension::BoolThen)))
    }

    /// A test of `value` as C and Python make it, or the opposite test.
    fn truth(&self, value: &SyntaxNode, holds: bool) -> Option<(String, Binds)> {
        let nothing = match self.ty(value) {
            Ty::Optional(Scalar::Bool) | Ty::Scalar(Scalar::Bool) => return None,
            Ty::Optional(_) => "nil",
            ty @ Ty::Scalar(_) => zero(&ty),
            _ => return None,
        };
        if let (Ok(number), true) = (self.bare(value).parse::<u64>(), self.has(Extension::BoolThen))
        {
            return Some((((number != 0) == holds).to_string(), Binds::Tightly));
        }
        let operator = if holds { "!=" } else { "==" };
        Some((format!("{} {operator} {nothing}", self.operand(value, SUM)), COMPARISON))
    }

    fn test_instead(&self, whole: &SyntaxNode, value: &SyntaxNode, holds: bool) -> Option<Advice> {
        let (code, binds) = self.truth(value, holds)?;
        // An optional number may have been meant to be tested against zero.
        let advice = self.rewrite(whole, &code, binds).certain_if(!self.ty(value).is_optional());
        Some(advice.topic("number as a condition"))
    }

    pub(super) fn as_condition(&self, value: &SyntaxNode) -> Option<Advice> {
        self.test_instead(value, value, true)
    }

    pub(super) fn negated_number(&self, node: &SyntaxNode) -> Option<Advice> {
        own_token(node, BANG)?;
        self.test_instead(node, &node.first_child()?, false)
    }

    pub(super) fn mixed_operands(&self, op: BinaryOp, node: &SyntaxNode) -> Option<Advice> {
        let [left, right] = parts(node)?;
        let types = [&left, &right].map(|it| self.ty(it));
        let (string, other) =
            if types[0] == Ty::STRING { (&left, &right) } else { (&right, &left) };
        let has_one_string = types.iter().filter(|it| **it == Ty::STRING).count() == 1;
        match op {
            BinaryOp::And | BinaryOp::Or => {
                self.as_condition(&left).or_else(|| self.as_condition(&right))
            }
            BinaryOp::Add if has_one_string && matches!(self.ty(other), Ty::Scalar(_)) => {
                self.joined_text(node, string, other)
            }
            BinaryOp::Mul if has_one_string && self.ty(other) == Ty::INT => {
                Some(self.repeated_text(node, string, other))
            }
            BinaryOp::Rem if types[0] == Ty::STRING => self.remainder(node),
            // As in `c - '0'`.
            BinaryOp::Sub if types == [Ty::STRING, Ty::STRING] && node.kind() == BIN_EXPR => {
                let code = format!("ord({}) - ord({})", self.bare(&left), self.bare(&right));
                Some(self.rewrite(node, &code, SUM).certain_if(false))
            }
            _ => None,
        }
    }

    fn joined_text(
        &self,
        whole: &SyntaxNode,
        string: &SyntaxNode,
        other: &SyntaxNode,
    ) -> Option<Advice> {
        if whole.kind() != BIN_EXPR && other.index() == 0 {
            return None;
        }
        if !self.has(Extension::Interpolation) {
            let [left, right] = parts(whole)?.map(|it| self.text(&it));
            let help = format!(
                "print them one after the other: {}",
                quote(&format!("write({left}, {right})"))
            );
            return Some(Advice::new(help).topic("+"));
        }
        let text = self.as_text(other);
        // With `"1" + 1`, a sum may have been meant.
        let has_words =
            tokens(string).any(|it| it.kind() == STRING_TEXT && it.text().parse::<f64>().is_err());
        let advice = Advice::write(&self.text_with(whole, other, &text));
        let advice = advice.fix(format!("Change to {}", quote(&text)), [(self.range(other), text)]);
        Some(advice.certain_if(has_words).topic("+"))
    }

    fn repeated_text(&self, whole: &SyntaxNode, string: &SyntaxNode, count: &SyntaxNode) -> Advice {
        let header = format!("for _ in 0..<{}", self.operand(&without_parentheses(count), SUM));
        let call = call_around(whole).filter(|it| callee(it).as_deref() == Some("write"));
        let advice = match call.filter(|it| it.parent().is_some_and(|it| it.kind() == CALL_STMT)) {
            Some(call) => {
                let rest = self.text_with(&call, whole, "\0");
                let mut lines = vec![format!("{header} {{ write({}) }}", self.text(string))];
                match rest.strip_prefix("write(\0") {
                    Some(")") => {}
                    Some(rest) => {
                        lines.push(format!("write({}", rest.trim_start_matches([',', ' '])))
                    }
                    None => return self.built_text(&header, string),
                }
                Advice::replace(self.range(&call), self.lines(&call, &lines))
                    .certain_if(is_pure(string))
            }
            None => self.built_text(&header, string),
        };
        advice.certain_if(self.has(Extension::Cycles)).topic("*")
    }

    fn built_text(&self, header: &str, piece: &SyntaxNode) -> Advice {
        let name = self.unused_name("text", &self.root);
        let code =
            format!("var {name} = \"\"\n{header} {{ {name} = {name} + {} }}", self.text(piece));
        Advice::new(format!("write {} above, and `{name}` here", quote(&code)))
    }
}
