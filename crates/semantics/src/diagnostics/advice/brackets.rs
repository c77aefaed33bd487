//! Advice for brackets that no extension accepts: slices, dictionaries and comprehensions.

use ifj23_syntax::{SyntaxKind::*, SyntaxNode, SyntaxToken};

use super::{
    Advice, Advisor, quote,
    source::{child, tokens},
};
use crate::Ty;

impl Advisor<'_> {
    /// `None` if `node` is an `[index]` or a list that AGGREGATES would accept.
    pub(super) fn foreign_brackets(&self, node: &SyntaxNode) -> Option<Advice> {
        let skipped = child(node, ERROR)?.first_token()?;
        match (node.kind(), skipped.kind()) {
            (INDEX_EXPR, COLON | OPEN_RANGE | CLOSED_RANGE) => {
                Some(self.sliced(node, &skipped)?.message("there are no slices").topic("slice"))
            }
            (ARRAY_EXPR, COLON) => Some(self.dictionary(node)),
            (ARRAY_EXPR, _) if skipped.text() == "for" => {
                let advice = Advice::new("write a loop, and use each value inside it");
                Some(
                    advice.message("`for` is a statement, and has no value").topic("comprehension"),
                )
            }
            _ => None,
        }
    }

    pub(super) fn dictionary(&self, node: &SyntaxNode) -> Advice {
        let name = self.owner_name(node).map_or(String::new(), |it| format!(" `{it}`"));
        let help =
            format!("write a function{name} that tests a key with `if`, and returns its value");
        Advice::new(help).message("there are no dictionaries").topic("dictionary")
    }

    /// `node` is `owner[start:end]`, with `separator` in its middle.
    fn sliced(&self, node: &SyntaxNode, separator: &SyntaxToken) -> Option<Advice> {
        let owner = node.first_child()?;
        let rest: Vec<_> = tokens(&separator.parent()?).skip(1).collect();
        // A step, or an index from the end.
        let is_plain = !rest.iter().any(|it| it.kind() == COLON)
            && !self.text(node).contains("[-")
            && rest.first().is_none_or(|it| it.kind() != MINUS);
        let name = self.bare(&owner);
        if self.ty(&owner) != Ty::STRING || !is_plain {
            return Some(Advice::new(format!("run a loop over those indices of {}", quote(name))));
        }
        let start = owner.next_sibling().filter(|it| it.kind() != ERROR);
        let start = start.map_or("0", |it| self.text(&it));
        let end = match separator.kind() {
            _ if rest.is_empty() => format!("length({name})"),
            CLOSED_RANGE => format!("{} + 1", self.text_of(&rest)),
            _ => self.text_of(&rest).to_owned(),
        };
        let code = format!("substring(of: {name}, startingAt: {start}, endingBefore: {end})!");
        // Python accepts an end past the last character.
        Some(Advice::replace(self.range(node), code).certain_if(false))
    }
}
