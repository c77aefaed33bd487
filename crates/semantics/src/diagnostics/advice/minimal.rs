//! Advice for what the default extensions allow, while one of those is off.

use ifj23_syntax::{SyntaxKind::*, SyntaxNode};
use text_size::TextRange;

use super::{
    Advice, Advisor,
    branches::is_always_evaluated,
    code::is_pure,
    source::{braces, callee, insert, statement_of, tokens},
};

impl Advisor<'_> {
    /// `end` is the empty range after the block of the `if`, in the item.
    pub(super) fn missing_else(&self, end: TextRange) -> Option<Advice> {
        let close = self.token_at(end.start().checked_sub(1.into())?)?;
        let block = close.parent()?;
        // After another mistake, the brace may be that of some other block.
        block
            .parent()
            .filter(|it| it.kind() == IF_STMT && it.last_child().as_ref() == Some(&block))?;
        let edit = insert(self.range(&braces(&block)?.1).end(), " else {}");
        Some(Advice::new("add `else {}`").fix("Add `else {}`", [edit]))
    }

    /// `value` is a call or an argument that needs a statement of its own.
    pub(super) fn nested_value(&self, value: &SyntaxNode) -> Option<Advice> {
        let statement = statement_of(value)?;
        if !matches!(statement.kind(), LET_STMT | ASSIGN_STMT | CALL_STMT | RETURN_STMT | IF_STMT) {
            return None;
        }
        let name = self.new_variable("value", &statement.parent()?);
        // An Int literal would no longer become a Double.
        let ty = if self.ty(value) == crate::Ty::DOUBLE { ": Double" } else { "" };
        let line = format!("let {name}{ty} = {}", self.bare(value));
        let define =
            insert(self.range(&statement).start(), format!("{line}\n{}", self.indent(&statement)));
        let advice = Advice::new(format!("write {} above, and `{name}` here", super::quote(&line)));
        let advice = advice.fix("Store it in a variable", [define, (self.range(value), name)]);

        // A call could change a variable that the statement reads before it.
        let is_first = tokens(&statement)
            .take_while(|it| it.text_range().start() < value.text_range().start())
            .filter_map(|it| it.parent().filter(|it| it.kind() == NAME_REF))
            .all(|it| {
                it.index() == 0
                    && it
                        .parent()
                        .is_some_and(|it| callee(&it).is_some() || it.kind() == ASSIGN_STMT)
            });
        let is_in_else_if = value.ancestors().find(|it| it.kind() == IF_STMT).is_some_and(|it| {
            it != statement && statement.text_range().contains_range(it.text_range())
        });
        let keeps_order = is_always_evaluated(value, &statement) && (is_first || is_pure(value));
        Some(advice.certain_if(keeps_order && !is_in_else_if))
    }
}
