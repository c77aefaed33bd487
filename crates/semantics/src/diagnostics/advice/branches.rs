//! Advice for constructs that choose, all of which become `if`.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken, ast::Precedence};

use super::{
    Advice, Advisor,
    code::{SUM, binary_op, is_pure},
    loops::jumps,
    quote,
    source::{
        INDENT, braces, child, insert, own_token, own_tokens, parts, prefixed, split_tokens,
        statement_of, tokens, without_parentheses,
    },
};

/// The cases of a `switch` that share a block. Only the last has statements.
struct Case {
    first: SyntaxNode,
    body: SyntaxNode,
    /// Empty for `default`.
    tests: Vec<String>,
}

impl Advisor<'_> {
    pub(super) fn switch(&self, switch: &SyntaxNode) -> Option<Advice> {
        let subject = switch.first_child()?;
        let cases = self.cases(switch, &self.operand(&without_parentheses(&subject), SUM))?;
        let opening = |index: usize| match (index, cases[index].tests.join(" || ")) {
            (0, test) => format!("if {test} {{"),
            (_, test) if test.is_empty() => "} else {".to_owned(),
            (_, test) => format!("}} else if {test} {{"),
        };
        let (last, others) = cases.split_last()?;
        if cases[0].tests.is_empty() || others.iter().any(|it| it.tests.is_empty()) {
            return None;
        }
        let shown: Vec<_> = (0..cases.len().min(3)).map(opening).collect();
        let advice = Advice::write(&format!("{} … }}", shown.join(" … ")));
        let Some(close) = own_token(switch, R_BRACE).filter(|_| self.has(Extension::BoolThen))
        else {
            return Some(advice);
        };

        let indent = self.indent(switch);
        let (mut edits, mut ends) = (Vec::new(), Vec::new());
        for (index, Case { first, body, .. }) in cases.iter().enumerate() {
            let header = self.span(
                if index == 0 { switch } else { first }.first_token().as_ref()?,
                &body.first_token()?,
            );
            let (mut header, mut code) = match index {
                0 => (header, opening(index)),
                _ => (self.with_space_before(header), format!("\n{indent}{}", opening(index))),
            };
            let end = body
                .last_child()
                .filter(|it| it.kind() == BREAK_STMT && it.first_child().is_none());
            if body
                .first_child()
                .is_some_and(|it| !self.starts_line(&it) && Some(&it) != end.as_ref())
            {
                header = self.with_blanks_after(header);
                code += &format!("\n{indent}{INDENT}");
            }
            edits.push((header, code));
            if let Some(end) = end {
                let last = tokens(body).last()?;
                let removed = self.span(&end, &last);
                let is_after_comment =
                    end.first_token()?.prev_token()?.prev_token()?.kind().is_comment();
                let removed =
                    if is_after_comment { removed } else { self.with_space_before(removed) };
                edits.push((removed, String::new()));
                ends.push(end);
            }
        }
        if !self.starts_line(&close) && last.body.first_child().is_some() {
            edits.push(insert(self.range(&close).start(), format!("\n{indent}")));
        }

        // In C, a case without `break` goes on into the next one.
        let is_c = subject.kind() == PAREN_EXPR || !ends.is_empty();
        let leaves = |case: &Case| {
            let last = case.body.last_child().map(|it| it.kind());
            matches!(last, Some(BREAK_STMT | CONTINUE_STMT | RETURN_STMT))
        };
        let is_plain = |it: SyntaxToken| !matches!(it.text(), "fallthrough" | "where");
        let is_certain = is_pure(&subject)
            && (!is_c || others.iter().all(leaves))
            && jumps(switch, BREAK_STMT).len() == ends.len()
            && cases.iter().all(|it| child(&it.body, BLOCK).is_none())
            && tokens(switch).all(is_plain)
            && !edits
                .iter()
                .any(|(range, _)| ["//", "/*"].iter().any(|it| self.slice(*range).contains(it)));
        Some(advice.fix("Change to `if` and `else`", edits).certain_if(is_certain))
    }

    fn cases(&self, switch: &SyntaxNode, subject: &str) -> Option<Vec<Case>> {
        let mut cases: Vec<Case> = Vec::new();
        for case in switch.children().skip(1) {
            let body = child(&case, BLOCK).filter(|it| own_token(it, COLON).is_some())?;
            let patterns: Vec<_> = child(&case, ERROR).iter().flat_map(tokens).collect();
            if patterns.iter().any(|it| matches!(it.kind(), LET_KW | VAR_KW)) {
                return None;
            }
            let patterns = split_tokens(&patterns, COMMA).into_iter();
            let patterns = patterns.filter(|it| !matches!(self.text_of(it), "" | "_"));
            let tests: Vec<_> = patterns.map(|it| self.test(subject, it)).collect();
            match cases
                .last_mut()
                .filter(|it| it.body.first_child().is_none() && !it.tests.is_empty())
            {
                Some(shared) => {
                    shared.tests = if tests.is_empty() {
                        tests
                    } else {
                        [shared.tests.clone(), tests].concat()
                    };
                    shared.body = body;
                }
                None => cases.push(Case { first: case, body, tests }),
            }
        }
        Some(cases)
    }

    fn test(&self, subject: &str, pattern: &[SyntaxToken]) -> String {
        let Some(at) = pattern.iter().position(|it| matches!(it.kind(), CLOSED_RANGE | OPEN_RANGE))
        else {
            return format!("{subject} == {}", self.text_of(pattern));
        };
        let below = if pattern[at].kind() == CLOSED_RANGE { "<=" } else { "<" };
        let bounds = [(">=", &pattern[..at]), (below, &pattern[at + 1..])];
        let tests = bounds.iter().filter(|(_, bound)| !bound.is_empty());
        let tests: Vec<_> =
            tests.map(|(op, bound)| format!("{subject} {op} {}", self.text_of(bound))).collect();
        tests.join(" && ")
    }

    pub(super) fn guard(&self, guard: &SyntaxNode) -> Option<Advice> {
        let header = self.span(&guard.first_token()?, &own_token(guard, ELSE_KW)?);
        let (body, block) = (child(guard, BLOCK)?, guard.parent()?);
        let conditions: Vec<_> = guard.children().filter(|it| *it != body).collect();
        let shown_body = match self.text(&body) {
            text if text.len() <= 30 && !text.contains(['\n', '\r']) => text,
            _ => "{ … }",
        };
        if conditions.iter().all(|it| it.kind() != LET_CONDITION) {
            let failures: Vec<_> = conditions.iter().map(|it| self.negated(it).0).collect();
            let code = format!("if {}", failures.join(" || "));
            let advice = Advice::write(&format!("{code} {shown_body}"));
            return Some(advice.fix("Change `guard` to `if`", [(header, code)]));
        }
        // Each condition gets an `if` of its own, since a later one may use the unwrapped value.
        let (mut shown, mut lines) = (Vec::new(), Vec::new());
        for condition in &conditions {
            let (before, failure, after) = if condition.kind() == LET_CONDITION {
                let (name, value) = self.bound(condition)?;
                let (stored, optional) = self.stored(name, value.as_ref(), &block);
                if self.defines(&block, name) {
                    let test = format!("if {optional} == nil {shown_body}");
                    let code = quote(&[stored, vec![test]].concat().join("\n"));
                    return Some(Advice::new(format!(
                        "write {code}, and use `{optional}!` below it"
                    )));
                }
                (stored, format!("{optional} == nil"), vec![format!("let {name} = {optional}!")])
            } else {
                (Vec::new(), self.negated(condition).0, Vec::new())
            };
            for (list, body) in [(&mut shown, shown_body), (&mut lines, self.text(&body))] {
                list.extend([&before[..], &[format!("if {failure} {body}")], &after].concat());
            }
        }
        let edit = (self.range(guard), self.lines(guard, &lines));
        // A `guard` inside would be copied again in each round.
        let is_flat = conditions.len() == 1 || tokens(&body).all(|it| it.text() != "guard");
        Some(
            Advice::write(&shown.join("\n"))
                .fix("Change `guard` to `if`", [edit])
                .certain_if(is_flat),
        )
    }

    fn defines(&self, block: &SyntaxNode, name: &str) -> bool {
        let mentions = self.mentions(name, block.text_range()).iter();
        let mut names = mentions.filter_map(|it| self.token_at(it.start())?.parent());
        names.any(|it| {
            let statement =
                it.parent().and_then(|it| it.parent()).filter(|it| it.kind() == LET_STMT);
            it.kind() == NAME && statement.and_then(|it| it.parent()).as_ref() == Some(block)
        })
    }

    /// The name in `let name = value`, and the value if it is written.
    fn bound(&self, condition: &SyntaxNode) -> Option<(&str, Option<SyntaxNode>)> {
        let name = child(condition, NAME)?;
        let value =
            if own_token(condition, EQ).is_some() { Some(name.next_sibling()?) } else { None };
        Some((self.text(&name), value))
    }

    /// A variable that holds the optional `value`, and the line that defines it if it is new.
    fn stored(
        &self,
        name: &str,
        value: Option<&SyntaxNode>,
        block: &SyntaxNode,
    ) -> (Vec<String>, String) {
        match value {
            None => (Vec::new(), name.to_owned()),
            Some(value) if value.kind() == NAME_REF => (Vec::new(), self.text(value).to_owned()),
            Some(value) => {
                let optional = self.new_variable(&prefixed("maybe", name), block);
                (vec![format!("let {optional} = {}", self.text(value))], optional)
            }
        }
    }

    pub(super) fn let_condition(&self, condition: &SyntaxNode) -> Option<Advice> {
        let (statement, (name, value)) = (condition.parent()?, self.bound(condition)?);
        let (body, block) = (child(&statement, BLOCK)?, statement.parent()?);
        let is_loop = statement.kind() == WHILE_STMT;
        if !is_loop && self.text(value.as_ref()?) == name {
            return Some(Advice::replace(self.range(condition), format!("let {name}")));
        }
        let header = self.span(&own_tokens(&statement).next()?, condition);
        let is_else_if = block.kind() == IF_STMT;
        if !is_loop
            && self.mentions_in(name, &block) == self.mentions_in(name, &body) + 1
            && self.reserve(name, &block)
        {
            let lines = [self.text(condition).to_owned(), format!("if let {name}")];
            let advice = Advice::replace(header, self.lines(&statement, &lines));
            return Some(if is_else_if { Advice { fix: None, ..advice } } else { advice });
        }

        let (mut lines, optional) =
            self.stored(name, value.as_ref(), if is_loop { &body } else { &block });
        let unwrap = format!("let {name} = {optional}!");
        let (code, first) = if !is_loop {
            lines.push(format!("if {optional} != nil"));
            (self.lines(&statement, &lines), vec![unwrap])
        } else if lines.is_empty() {
            (format!("while {optional} != nil"), vec![unwrap])
        } else if self.can_break() {
            lines.extend([format!("if {optional} == nil {{ break }}"), unwrap]);
            ("while true".to_owned(), lines)
        } else {
            return Some(Advice::new("keep the value in a `var`, and loop while it is not nil"));
        };
        let help = format!(
            "write {}, and start its block with {}",
            quote(&code),
            quote(&first.join("\n"))
        );
        let advice = Advice::new(help).topic(if is_loop { "while let" } else { "if let" });
        if is_else_if || braces(&body).is_none() {
            return Some(advice);
        }
        let edits = [vec![(header, code)], self.extend(&body, &first, &[])?].concat();
        // Otherwise the loop would assign to the unwrapped copy.
        Some(advice.fix("Test for nil instead", edits).certain_if(optional != name))
    }

    pub(super) fn conditional(&self, node: &SyntaxNode) -> Option<Advice> {
        let [condition, then_value, else_value] = match (node.kind(), parts(node)?) {
            (FOREIGN, [value, condition, other]) => [condition, value, other],
            (_, parts) => parts,
        };
        let (test, statement) = (self.bare(&condition), statement_of(node)?);
        let choose = |line: &dyn Fn(&str) -> String| {
            let [yes, no] = [&then_value, &else_value].map(|it| line(self.text(it)));
            format!("if {test} {{ {yes} }} else {{ {no} }}")
        };
        let in_place = |whole: &SyntaxNode, value: &str| self.text_with(whole, node, value);
        let code = match (statement.kind(), parts(&statement)) {
            (ASSIGN_STMT | CALL_STMT | RETURN_STMT, _) => {
                choose(&|value| in_place(&statement, value))
            }
            (LET_STMT, Some([binding])) => {
                let (name, whole) = (self.text(&child(&binding, NAME)?), binding.last_child()?);
                let ty = match child(&binding, SCALAR_TYPE)
                    .filter(|_| own_token(&binding, COLON).is_some())
                {
                    Some(written) => self.text(&written).to_owned(),
                    None if whole == *node && node.kind() == FOREIGN => {
                        self.likely_type(&then_value).to_string()
                    }
                    None => self.likely_type(&whole).to_string(),
                };
                let keyword = if ty.ends_with('?') || statement.first_token()?.text() != "let" {
                    "var"
                } else {
                    "let"
                };
                let choice = choose(&|value| format!("{name} = {}", in_place(&whole, value)));
                let advice = Advice::replace(
                    self.range(&statement),
                    self.lines(&statement, &[format!("{keyword} {name}: {ty}"), choice]),
                );
                let is_typed =
                    own_token(&binding, COLON).is_some() || self.ty(&whole).base().is_some();
                return Some(advice.certain_if(
                    is_typed
                        && self.mentions_in(name, &whole) == 0
                        && is_always_evaluated(node, &statement),
                ));
            }
            _ => {
                let name = self.unused_name("value", &self.root);
                let ty = self.likely_type(&then_value);
                let code =
                    format!("let {name}: {ty}\n{}", choose(&|value| format!("{name} = {value}")));
                return Some(Advice::new(format!(
                    "write {} above, and `{name}` here",
                    quote(&code)
                )));
            }
        };
        let advice = Advice::replace(self.range(&statement), code);
        Some(advice.certain_if(is_always_evaluated(node, &statement)))
    }
}

/// For a `switch` that has no simple translation.
pub(super) fn with_ifs() -> Advice {
    Advice::new("write each case with `if` or `else if`, and `default` with `else`")
}

/// Whether the condition of `choice` can be tested before the rest of its statement runs.
pub(super) fn is_always_evaluated(choice: &SyntaxNode, statement: &SyntaxNode) -> bool {
    // Each fix copies the statement, so many in one would multiply.
    const MAX_CHOICES: usize = 3;
    let may_skip = |it: &SyntaxNode| {
        matches!(it.kind(), CONDITIONAL_EXPR | FOREIGN)
            || binary_op(it).is_some_and(|op| op.precedence() <= Precedence::Coalesce)
    };
    let earlier_calls = statement.descendants().filter(|it| it.kind() == CALL_EXPR);
    let mut earlier_calls =
        earlier_calls.filter(|it| it.text_range().end() <= choice.text_range().start());
    let outside =
        statement.descendants().filter(|it| !choice.text_range().contains_range(it.text_range()));
    !choice.ancestors().skip(1).take_while(|it| it != statement).any(|it| may_skip(&it))
        && earlier_calls.all(|it| is_pure(&it))
        && outside.filter(|it| matches!(it.kind(), CONDITIONAL_EXPR | FOREIGN)).count()
            < MAX_CHOICES
}
