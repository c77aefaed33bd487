//! Advice for the constructs of CLASSIC while it is off. Turning it on is the second choice.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken};
use text_size::TextRange;

use super::{
    Advice, Advisor,
    branches::is_always_evaluated,
    code::is_pure,
    quote,
    source::{child, holds_statements, parts, statement_of, tokens, without_parentheses},
};

impl Advisor<'_> {
    pub(super) fn increment(&self, sign: &SyntaxToken, node: &SyntaxNode) -> Option<Advice> {
        let [target] = parts(node)?;
        let code = self.update(self.text(&target), sign.text(), "1");
        let advice = if holds_statements(&node.parent()?) {
            Advice::replace(self.range(node), code).certain_if(is_pure(&target))
        } else if sign.index() == 0 {
            self.move_out(node, &target, &[code], &[])?
        } else {
            self.move_out(node, &target, &[], &[code])?
        };
        Some(advice.or_turn_on(Extension::Classic))
    }

    pub(super) fn assignment_as_value(&self, node: &SyntaxNode) -> Option<Advice> {
        let code = self.text(node).to_owned();
        let advice = self.move_out(node, &node.first_child()?, &[code], &[])?;
        Some(advice.or_turn_on(Extension::Classic))
    }

    pub(super) fn comma(&self, node: &SyntaxNode) -> Option<Advice> {
        let values: Vec<_> = node.children().collect();
        let (last, effects) = values.split_last()?;
        let is_type = node.kind() == OPAQUE;
        if is_type || effects.iter().any(is_pure) {
            let advice = Advice::new("keep each value in a variable of its own");
            return Some(advice.topic("tuple").or_turn_on(Extension::Aggregates));
        }
        let lines: Vec<_> = effects.iter().map(|it| self.bare(it).to_owned()).collect();
        // Calls in parentheses may be a tuple too.
        let advice = self.move_out(node, last, &lines, &[])?.certain_if(false);
        Some(advice.or_turn_on(Extension::Classic))
    }

    /// Leaves `value` in the place of `node`, and gives its side effects lines of their own.
    fn move_out(
        &self,
        node: &SyntaxNode,
        value: &SyntaxNode,
        before: &[String],
        after: &[String],
    ) -> Option<Advice> {
        let statement = statement_of(node)?;
        let whole = node.ancestors().take_while(|it| without_parentheses(it) == *node).last()?;
        let kept = match value.kind() {
            BIN_EXPR if whole.parent()?.kind() == BIN_EXPR => format!("({})", self.text(value)),
            _ => self.text(value).to_owned(),
        };
        let is_simple = matches!(statement.kind(), LET_STMT | ASSIGN_STMT | CALL_STMT);
        if !(is_simple || statement.kind() == RETURN_STMT && after.is_empty()) {
            let place = match (statement.kind(), after) {
                (WHILE_STMT, []) => "before the loop and again at the end of its block",
                (WHILE_STMT, _) => "at the start of the loop's block",
                (_, []) => "on a line of its own before this statement",
                (_, _) => "on a line of its own once the old value is used",
            };
            let moved = quote(&[before, after].concat().join("\n"));
            return Some(Advice::new(format!("write {} here, and {moved} {place}", quote(&kept))));
        }
        let lines = [before, &[self.text_with(&statement, &whole, &kept)], after].concat();
        let advice = Advice::replace(self.range(&statement), self.lines(&statement, &lines));
        // Nothing else in the statement may see that the change has moved.
        let is_alone = tokens(value)
            .all(|it| self.mentions_in(it.text(), &statement) == self.mentions_in(it.text(), node));
        let calls_only_write =
            statement.descendants().filter(|it| it.kind() == CALL_EXPR).all(|it| {
                is_pure(&it)
                    || node.text_range().contains_range(it.text_range())
                    || it.first_token().is_some_and(|it| it.text() == "write")
            });
        let is_safe = is_alone && calls_only_write && is_pure(value);
        Some(advice.certain_if(is_safe && is_always_evaluated(node, &statement)))
    }

    pub(super) fn several_assignments(&self, comma: &SyntaxToken) -> Advice {
        let edit = (self.with_blanks_after(self.range(comma)), format!("\n{}", self.indent(comma)));
        Advice::new("give each assignment a line of its own").fix("Start a new line", [edit])
    }

    /// `node` is a `goto`, or the name in a label.
    pub(super) fn goto(&self, node: &SyntaxNode) -> Option<Advice> {
        let name =
            if node.kind() == LABEL { self.text(node) } else { self.text(&child(node, LABEL)?) };
        let mentions = self.mentions(name, self.root.text_range()).iter();
        let owners = mentions.filter_map(|it| self.token_at(it.start())?.parent()?.parent());
        let mut owners =
            owners.take(8).filter(|it| matches!(it.kind(), GOTO_STMT | LABEL_STMT)).peekable();
        let goes_back = owners.peek().is_some_and(|it| it.kind() == LABEL_STMT);
        let jump = owners.find(|it| it.kind() == GOTO_STMT);
        // The condition of `if … { goto name }`.
        let block = jump.and_then(|it| it.parent()).filter(|it| it.children().nth(1).is_none());
        let branch = block.and_then(|it| it.parent()).filter(|it| it.kind() == IF_STMT);
        let condition = branch.and_then(|it| parts(&it)).map(|[condition, _]| condition);
        let otherwise = condition.map_or("…".to_owned(), |it| self.negated(&it).0);
        let help = if goes_back {
            let exit = quote(&format!("if {otherwise} {{ break }}"));
            format!(
                "put the statements from `{name}:` on into `while true {{ … }}`, and end it with {exit}"
            )
        } else {
            let branch = quote(&format!("if {otherwise} {{ … }}"));
            format!(
                "put the statements up to `{name}:` into {branch}, or leave a loop with `break`"
            )
        };
        Some(Advice::new(help).or_turn_on(Extension::Classic))
    }

    pub(super) fn number_suffix(&self, suffix: &SyntaxToken, node: &SyntaxNode) -> Option<Advice> {
        let advice = Advice::replace(self.range(node), self.text(&node.first_child()?));
        Some(match suffix.text() {
            "u" => advice.or_turn_on(Extension::Classic),
            _ => advice,
        })
    }

    pub(super) fn unsigned_type(&self, range: TextRange) -> Advice {
        // Large values would turn negative.
        Advice::replace(range, "Int").certain_if(false).or_turn_on(Extension::Classic).topic("UInt")
    }
}
