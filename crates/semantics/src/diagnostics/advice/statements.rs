//! Advice for simple statements.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken, ast::BinaryOp};
use text_size::TextRange;

use super::{
    Advice, Advisor,
    code::{PRODUCT, SUM, binary_op, is_pure, may_be_copied},
    source::{braces, own_token, parts, prefixed, statement_of, tokens},
    tokens::unquoted,
};

impl Advisor<'_> {
    pub(super) fn pass(&self, range: TextRange, statement: &SyntaxNode) -> Advice {
        // A block after `:` gets its braces first, or nothing would be left of it.
        let is_needed =
            statement.parent().is_some_and(|it| it.kind() == BLOCK && braces(&it).is_none());
        Advice::new("remove it: a block may be empty, as in `{}`")
            .fix("Remove `pass`", [self.removal(range)])
            .certain_if(!is_needed)
    }

    pub(super) fn global(&self, statement: &SyntaxNode) -> Advice {
        Advice::new("remove the line: a function can read and assign every global")
            .fix("Remove the line", [self.removal(self.range(statement))])
    }

    /// `string` has text on the line of its opening `"""`.
    pub(super) fn one_line_string(&self, string: &SyntaxNode) -> Option<Advice> {
        let content = self.text(string).strip_prefix("\"\"\"")?.strip_suffix("\"\"\"")?;
        if string.parent().is_some_and(|it| statement_of(&it) == Some(it) && string.index() == 0) {
            return Some(self.docstring(string));
        }
        let is_plain = !content.contains(['"', '\n', '\r']);
        is_plain.then(|| Advice::replace(self.range(string), format!("\"{content}\"")))
    }

    fn docstring(&self, string: &SyntaxNode) -> Advice {
        let text = self.text(string);
        let comment = format!("/* {} */", unquoted(unquoted(unquoted(text))));
        Advice::new("write a comment between `/*` and `*/`")
            .message("a string is no comment")
            .fix("Change to a comment", [(self.range(string), comment)])
            .certain_if(!text.contains("/*") && !text.contains("*/"))
            .topic("docstring")
    }

    /// `target += value`, or that written out.
    pub(super) fn update(&self, target: &str, operator: &str, value: &str) -> String {
        match self.has(Extension::Operators) {
            true => format!("{target} {operator}= {value}"),
            false => format!("{target} = {target} {operator} {value}"),
        }
    }

    pub(super) fn compound_assignment(
        &self,
        operator: &SyntaxToken,
        statement: &SyntaxNode,
    ) -> Option<Advice> {
        let [target, value] = parts(statement)?;
        let name = self.text(&target);
        let code = match operator.kind() {
            // Adding in another order would change the rounding of a Double.
            PLUS_EQ | MINUS_EQ => {
                self.update(name, &operator.text()[..1], &self.right_operand(&value, SUM))
            }
            STAR_EQ | SLASH_EQ => {
                self.update(name, &operator.text()[..1], &self.right_operand(&value, PRODUCT))
            }
            PERCENT_EQ => format!("{name} = {}", self.remainder_of(&target, &value)),
            _ => return None,
        };
        let is_certain =
            is_pure(&target) && (operator.kind() != PERCENT_EQ || may_be_copied(&value));
        Some(Advice::replace(self.range(statement), code).certain_if(is_certain))
    }

    pub(super) fn swap(&self, first: &SyntaxToken) -> Option<Advice> {
        let statement = statement_of(&first.parent()?)?;
        let [targets, values]: [Vec<_>; 2] = parts(&statement)?.map(|it| it.children().collect());
        if targets.len() != values.len() {
            return Some(Advice::new("assign each variable on a line of its own"));
        }
        // A variable that a later value reads must keep its old value until then.
        let (mut lines, mut delayed) = (Vec::new(), Vec::new());
        for (index, (target, value)) in targets.iter().zip(&values).enumerate() {
            let (name, value) = (self.text(target), self.text(value));
            let is_read = |later: &SyntaxNode| {
                !is_pure(later) || tokens(target).any(|it| self.mentions_in(it.text(), later) > 0)
            };
            if values[index + 1..].iter().any(is_read) {
                let new = self.new_variable(&prefixed("new", name), &statement.parent()?);
                lines.push(format!("let {new} = {value}"));
                delayed.push(format!("{name} = {new}"));
            } else {
                lines.push(format!("{name} = {value}"));
            }
        }
        if self.has(Extension::Statements) && !delayed.is_empty() {
            let [targets, values] = parts(&statement)?.map(|it| self.text(&it));
            return Some(Advice::replace(
                self.range(&statement),
                format!("({targets}) = ({values})"),
            ));
        }
        lines.extend(delayed);
        Some(Advice::replace(self.range(&statement), self.lines(&statement, &lines)))
    }

    pub(super) fn return_in_main(&self, statement: &SyntaxNode) -> Advice {
        if statement.parent() != Some(self.root.clone()) || statement.next_sibling().is_some() {
            return Advice::new("to stop early, move this code into a function and call it");
        }
        Advice::new("remove it: the program ends after its last statement")
            .fix("Remove `return`", [self.removal(self.range(statement))])
            .certain_if(is_pure(statement))
    }

    pub(super) fn bare_expression(&self, first: &SyntaxToken) -> Option<Advice> {
        let statement = statement_of(&first.parent()?)?;
        let [value] = parts(&statement)?;
        if let Some(advice) = self.add_return(&statement) {
            return Some(advice.message("a function gives its result only with `return`"));
        }
        let (range, text) = (self.range(&statement), self.text(&value));
        Some(match binary_op(&value) {
            Some(BinaryOp::Eq) => {
                let code = self.text_with(&value, &own_token(&value, EQ2)?, "=");
                Advice::replace(range, code).certain_if(false).topic("==")
            }
            _ if value.kind() == STRING_EXPR && text.starts_with("\"\"\"") => {
                self.docstring(&value)
            }
            _ => Advice::new(format!(
                "to print it, write {}",
                super::quote(&format!("write({text})"))
            )),
        })
    }
}
