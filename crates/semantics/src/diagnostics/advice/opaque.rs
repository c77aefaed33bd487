//! Advice for constructs that have no counterpart: closures, braced lists, classes and enums.

use ifj23_syntax::{Extension, Habit, SyntaxKind::*, SyntaxNode, SyntaxToken};

use super::{
    Advice, Advisor, Topic,
    functions::scalar_type,
    quote,
    source::{child, split_tokens, tokens},
};

impl Advisor<'_> {
    /// The variable or parameter that `node` is the value or the type of.
    pub(super) fn owner_name(&self, node: &SyntaxNode) -> Option<&str> {
        let parent = node
            .parent()
            .filter(|it| matches!(it.kind(), BINDING | ASSIGN_STMT | PARAM | FIELD))?;
        let name = child(&parent, NAME).or_else(|| child(&parent, NAME_REF))?;
        // After another value, a closure is that one's argument.
        let is_whole = name.next_sibling().as_ref() == Some(node);
        is_whole.then(|| self.text(&name))
    }

    pub(super) fn closure(&self, node: &SyntaxNode) -> Advice {
        let words: Vec<_> = tokens(node).collect();
        match self.owner_name(node) {
            Some(name) if words[0].kind() == L_PAREN => Advice::new(format!(
                "remove `{name}`, and call a function of the top level in its place"
            )),
            Some(name) => {
                let code = quote(&format!("func {name}{} {{ … }}", closure_header(&words)));
                Advice::new(format!("write {code} at the top level, and check its types"))
            }
            None => Advice::new("write its body as a function or a loop, and call that by name"),
        }
    }

    /// `node` is the `owner.name` of `owner.name { … }`, which is no field.
    pub(super) fn method_with_closure(&self, node: &SyntaxNode) -> Option<Advice> {
        let closure = node.next_sibling().filter(|it| it.kind() == OPAQUE)?;
        let advice = self.closure(&closure).message("there are no methods and no closures");
        Some(Advice { topic: Some(Topic::Habit(Habit::Closure)), ..advice })
    }

    pub(super) fn braced_list(&self, node: &SyntaxNode) -> Advice {
        if tokens(node).any(|it| it.kind() == COLON) {
            return self.dictionary(node);
        }
        if !self.has(Extension::Aggregates) {
            return self.without_arrays(self.owner_name(node));
        }
        let parts = node.descendants_with_tokens().filter_map(|it| it.into_token());
        let code = parts.fold(String::new(), |code, token| match token.kind() {
            L_BRACE => code + "[",
            R_BRACE => code + "]",
            _ => code + token.text(),
        });
        // In Python it is a set.
        Advice::replace(self.range(node), code).certain_if(false)
    }

    pub(super) fn class(&self, node: &SyntaxNode) -> Option<Advice> {
        let [keyword, name] = tokens(node).take(2).collect::<Vec<_>>().try_into().ok()?;
        let methods = "write each method as a function of the top level";
        Some(match keyword.text() {
            "typealias" | "typedef"
                if !tokens(node).any(|it| matches!(it.kind(), L_BRACE | HOLE)) =>
            {
                Advice::new("remove it, and write the type itself wherever the new name stands")
            }
            "extension" | "protocol" => Advice::new(methods),
            _ if self.has(Extension::Aggregates) => {
                let name = if keyword.text() == "typedef" { last_name(node)? } else { name };
                Advice::new(format!("keep its data in `struct {name} {{ … }}`, and {methods}"))
            }
            _ => Advice::new(format!("keep its data in variables, and {methods}"))
                .or_turn_on(Extension::Aggregates),
        })
    }

    pub(super) fn enumeration(&self, node: &SyntaxNode) -> Advice {
        const SHOWN: usize = 3;
        let body = tokens(node).skip_while(|it| it.kind() != L_BRACE);
        let cases = body.filter(|it| it.kind() == IDENT && it.text() != "case").take(SHOWN);
        let lines: Vec<_> = cases.zip(0..).map(|(it, n)| format!("let {it} = {n}")).collect();
        Advice::new(match lines[..] {
            [] => "give each case a number, and use `Int` as its type".to_owned(),
            _ => format!("give each case a number: {}", quote(&lines.join("\n"))),
        })
    }
}

fn last_name(node: &SyntaxNode) -> Option<SyntaxToken> {
    tokens(node).filter(|it| it.kind() == IDENT).last()
}

/// `(_ a: Int) -> Int` for `{ a in` or `lambda a:`. A type that is not written is taken for `Int`.
fn closure_header(words: &[SyntaxToken]) -> String {
    let end = if words[0].kind() == L_BRACE { "in" } else { ":" };
    let is_for = |it: &SyntaxToken| it.text() == "for";
    let len = words.iter().take_while(|it| !is_for(it)).position(|it| it.text() == end);
    let Some(len) = len else {
        let has_parameter = words.iter().any(|it| it.text() == "$");
        return if has_parameter { "(_ value: Int) -> Int" } else { "()" }.to_owned();
    };
    let mut sides = words[1..len].split(|it| it.kind() == ARROW);
    let list = sides.next().unwrap_or_default().iter();
    let list: Vec<_> = list.filter(|it| !matches!(it.kind(), L_PAREN | R_PAREN)).cloned().collect();
    let ty = |words| scalar_type(words).unwrap_or("Int");
    let parameters = split_tokens(&list, COMMA).into_iter().filter_map(|words| {
        let (name, rest) = words.split_first()?;
        Some(format!("_ {name}: {}", ty(rest)))
    });
    let parameters = parameters.collect::<Vec<_>>().join(", ");
    format!("({parameters}) -> {}", ty(sides.next().unwrap_or_default()))
}
