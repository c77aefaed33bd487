//! Advice for loops.

use ifj23_syntax::{
    Extension,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken,
};
use text_size::TextRange;

use super::{
    Advice, Advisor, Edit,
    code::{Binds, SUM, binary_op, is_pure, is_pure_function},
    functions::scalar_type,
    quote,
    source::{
        arguments, braces, callee, child, next_token, own_token, parts, previous_token,
        split_tokens, tokens,
    },
};
use crate::Ty;

/// The parts of a loop that is to be written with `while`.
struct Counting {
    start: Vec<String>,
    condition: String,
    step: Vec<String>,
}

impl Advisor<'_> {
    pub(super) fn three_part_for(&self, statement: &SyntaxNode) -> Option<Advice> {
        let all: Vec<_> = tokens(&child(statement, ERROR)?).collect();
        let (header, in_parentheses) = match &all[..] {
            [open, inner @ .., _] if open.kind() == L_PAREN => (inner, true),
            all => (all, false),
        };
        let [start, condition, step] = split_tokens(header, SEMICOLON)[..] else { return None };
        let name = start.iter().position(|it| it.kind() == EQ).unwrap_or(0).saturating_sub(1);
        let (head, start) = start.split_at(name);
        let advice = match self.as_range(statement, head, start, condition, step) {
            Some(advice) => advice,
            None => self.three_parts_as_while(statement, head, start, condition, step)?,
        };
        Some(if in_parentheses { advice.or_turn_on(Extension::Classic) } else { advice })
    }

    /// For `i = a; i < b; i++`, if the loop does not change `i` or `b`. `head` is what defines `i`.
    fn as_range(
        &self,
        statement: &SyntaxNode,
        head: &[SyntaxToken],
        start: &[SyntaxToken],
        condition: &[SyntaxToken],
        step: &[SyntaxToken],
    ) -> Option<Advice> {
        let ([counter, _, from @ ..], [tested, comparison, to @ ..]) = (start, condition) else {
            return None;
        };
        let (name, body) = (counter.text(), child(statement, BLOCK)?);
        let operator = match comparison.kind() {
            LT => "..<",
            LTEQ => "...",
            _ => return None,
        };
        let step: String = step.iter().map(SyntaxToken::text).collect();
        let is_plain = self.has(Extension::Cycles)
            && tested.text() == name
            && ["#++", "++#", "#+=1", "#=#+1"].iter().any(|it| it.replace('#', name) == step)
            && scalar_type(head).is_none_or(|it| it == "Int")
            && [from, to].iter().all(|it| is_arithmetic(it))
            && to.iter().all(|it| it.text() != name)
            && !to.iter().chain([counter]).any(|it| self.is_changed(it.text(), &body))
            && (!head.is_empty() || !self.is_read_after(name, statement));
        let code = format!("for {name} in {}{operator}{}", self.text_of(from), self.text_of(to));
        is_plain.then(|| self.replace_header(statement, &code))?
    }

    fn three_parts_as_while(
        &self,
        statement: &SyntaxNode,
        head: &[SyntaxToken],
        start: &[SyntaxToken],
        condition: &[SyntaxToken],
        step: &[SyntaxToken],
    ) -> Option<Advice> {
        let list = |tokens| split_tokens(tokens, COMMA).into_iter().filter(|it| !it.is_empty());
        let defined = list(start).filter(|_| !head.is_empty()).map(|it| it[0].text());
        let names: Vec<_> = defined
            .map(|it| Some((it, self.counter_name(it, statement)?)))
            .collect::<Option<_>>()?;
        let code = |tokens: &[SyntaxToken]| self.renamed(tokens, &names);
        let annotation = if scalar_type(head) == Some("Double") { ": Double" } else { "" };
        let start = list(start).map(|part| match head {
            [] => code(part),
            _ => format!("var {}{annotation} {}", code(&part[..1]), self.text_of(&part[1..])),
        });
        let counting = Counting {
            start: start.collect(),
            condition: if condition.is_empty() { "true".into() } else { code(condition) },
            step: list(step).map(|part| self.step(part, &code)).collect(),
        };
        self.as_while(statement, &counting, &names)
    }

    /// A step such as `i++` or `i += 2` as a statement that the extensions allow.
    fn step(&self, tokens: &[SyntaxToken], code: &dyn Fn(&[SyntaxToken]) -> String) -> String {
        let is_sign = |it: &SyntaxToken| matches!(it.kind(), PLUS | MINUS);
        let (target, operator, value) = match tokens {
            [target, sign, _] | [sign, _, target] if is_sign(sign) && target.kind() == IDENT => {
                (target, sign.text(), "1".to_owned())
            }
            [target, operator, value @ ..]
                if matches!(operator.kind(), PLUS_EQ | MINUS_EQ | STAR_EQ | SLASH_EQ) =>
            {
                let value =
                    if value.len() == 1 { code(value) } else { format!("({})", code(value)) };
                (target, &operator.text()[..1], value)
            }
            _ => return code(tokens),
        };
        self.update(&code(std::slice::from_ref(target)), operator, &value)
    }

    /// The counter moves out into the block around the loop, where its name may be taken.
    fn counter_name(&self, name: &str, statement: &SyntaxNode) -> Option<String> {
        let block = statement.parent()?;
        let defines_it = |node: &SyntaxNode| {
            node == statement
                || node.kind() == FOR_STMT
                    && tokens(node).skip(1).take(4).find(|it| it.text() == name).is_some_and(|it| {
                        it.parent().is_some_and(|it| it.kind() == NAME)
                            || previous_token(&it)
                                .is_some_and(|it| !matches!(it.kind(), L_PAREN | FOR_KW))
                    })
        };
        let is_free = self.reserve(name, &block)
            && self.mentions(name, block.text_range()).iter().all(|&mention| {
                let around = self.root.covering_element(mention).ancestors();
                around.take_while(|it| *it != block).any(|it| defines_it(&it))
            });
        Some(if is_free { name.to_owned() } else { self.new_variable(name, &block) })
    }

    fn renamed(&self, tokens: &[SyntaxToken], names: &[(&str, String)]) -> String {
        let mut code = String::new();
        let mut end = None;
        for token in tokens {
            let range = self.range(token);
            code += end
                .replace(range.end())
                .map_or("", |end| self.slice(TextRange::new(end, range.start())));
            let new = names.iter().find(|(old, _)| token.kind() == IDENT && *old == token.text());
            code += new.map_or(token.text(), |(_, new)| new);
        }
        code
    }

    /// `names` has the old and the new name of each counter.
    fn as_while(
        &self,
        statement: &SyntaxNode,
        Counting { start, condition, step }: &Counting,
        names: &[(&str, String)],
    ) -> Option<Advice> {
        let body = child(statement, BLOCK)?;
        let mut lines = start.clone();
        lines.push(format!("while {condition}"));
        let header = self.lines(statement, &lines);
        let mut help = format!("write {}", quote(&format!("{header} {{ … }}")));
        let skips = continues(&body);
        if !step.is_empty() {
            help += &format!(", and end its block with {}", quote(&step.join("\n")));
            help += if skips.is_empty() { "" } else { "; that also goes before each `continue`" };
        }
        // Braces come first, with a fix of their own.
        if braces(&body).is_none()
            || skips.iter().any(|it| it.parent().and_then(|it| braces(&it)).is_none())
        {
            return Some(Advice::new(help));
        }
        let mut edits = vec![(self.header(statement)?, header)];
        if !step.is_empty() {
            edits.extend(self.extend(&body, &[], step)?);
            edits.extend(skips.iter().map(|it| self.insert_before(it, step)));
        }
        for (old, new) in names.iter().filter(|(old, new)| old != new) {
            let mentions = self.mentions(old, body.text_range()).iter();
            let is_label = |range: &TextRange| {
                self.root.covering_element(*range).ancestors().any(|it| it.kind() == LABEL)
            };
            edits.extend(
                mentions.filter(|it| !is_label(it)).map(|&it| (self.to_file(it), new.clone())),
            );
        }
        // Inside an f-string, the old name would stay.
        let is_renamed = names.iter().any(|(old, new)| old != new);
        let hides_name = is_renamed && tokens(&body).any(|it| it.text() == "f");
        Some(Advice::new(help).fix("Change to a `while` loop", edits).certain_if(!hides_name))
    }

    fn insert_before(&self, statement: &SyntaxNode, lines: &[String]) -> Edit {
        let lines = [lines, &[String::new()]].concat();
        (TextRange::empty(self.range(statement).start()), self.lines(statement, &lines))
    }

    /// From the `for` to the last token before the block.
    fn header(&self, statement: &SyntaxNode) -> Option<TextRange> {
        let last = previous_token(&child(statement, BLOCK)?.first_token()?)?;
        Some(self.span(&own_token(statement, FOR_KW)?, &last))
    }

    fn replace_header(&self, statement: &SyntaxNode, code: &str) -> Option<Advice> {
        Some(Advice::replace(self.header(statement)?, code))
    }

    fn is_changed(&self, name: &str, body: &SyntaxNode) -> bool {
        let text = &self.item.source(self.db).text;
        self.mentions(name, body.text_range()).iter().any(|range| {
            let (before, after) =
                (&text[..range.start().into()], text[range.end().into()..].trim_start());
            let assigned = after.trim_start_matches(['+', '-', '*', '/', '%']);
            assigned.starts_with('=') && !assigned.starts_with("==")
                || ["++", "--"].iter().any(|it| before.ends_with(it) || after.starts_with(it))
                || before.ends_with('&') && !before.ends_with("&&")
        })
    }

    /// Whether the next mention of `name` after the loop is anything but the start of another.
    fn is_read_after(&self, name: &str, statement: &SyntaxNode) -> bool {
        let after = TextRange::new(statement.text_range().end(), self.root.text_range().end());
        let next = self.mentions(name, after).first().and_then(|it| self.token_at(it.start()));
        next.is_some_and(|it| {
            it.parent().is_none_or(|it| it.kind() != ERROR)
                || next_token(&it).is_none_or(|it| it.kind() != EQ)
        })
    }

    pub(super) fn parenthesised_for(&self, statement: &SyntaxNode) -> Option<Advice> {
        let (open, close) = (own_token(statement, L_PAREN)?, own_token(statement, R_PAREN)?);
        let inner = TextRange::new(self.range(&open).end(), self.range(&close).start());
        self.replace_header(statement, &format!("for {}", self.slice(inner).trim()))
    }

    /// For the `for` around `token`, which runs over something that is not a range.
    pub(super) fn sequence(&self, token: &SyntaxToken) -> Option<Advice> {
        let statement = token.parent_ancestors().find(|it| it.kind() == FOR_STMT)?;
        let counter = child(&statement, NAME)?;
        let (name, sequence) = (self.text(&counter), counter.next_sibling()?);
        let call =
            if sequence.kind() == STRIDE { sequence.first_child()? } else { sequence.clone() };
        if let Some(function @ ("range" | "stride")) = callee(&call).as_deref() {
            return Some(self.range_call(&statement, name, &call)?.topic(function));
        }
        let ty = self.ty(&sequence);
        if ty == Ty::INT {
            let code = format!("for {name} in 0..<{}", self.operand(&sequence, SUM));
            return Some(self.replace_header(&statement, &code)?.certain_if(false));
        }
        if ty == Ty::STRING {
            return self.over_string(&statement, name, &sequence);
        }
        if ty == Ty::Unknown {
            let code = format!("for i in 0..<length({})", self.text(&sequence));
            let advice = Advice::new(format!("for a string, write {}", quote(&code)));
            return Some(
                advice.help("an array needs an extension").or_turn_on(Extension::Aggregates),
            );
        }
        Some(self.over_array(&statement, name, &sequence)?.or_turn_on(Extension::Aggregates))
    }

    fn over_array(&self, statement: &SyntaxNode, name: &str, array: &SyntaxNode) -> Option<Advice> {
        let values: Vec<_> = array.children().filter(|_| array.kind() == ARRAY_EXPR).collect();
        let numbers: Option<Vec<i64>> =
            values.iter().map(|it| self.text(it).parse().ok()).collect();
        if let Some(numbers @ [first, .., last]) = numbers.as_deref()
            && numbers.windows(2).all(|it| it[1] - it[0] == 1)
        {
            return self.replace_header(statement, &format!("for {name} in {first}...{last}"));
        }
        let ty = self.ty(array).as_array().map(|it| it.element.clone());
        let ty = ty.filter(|it| it.base().is_some()).unwrap_or(Ty::INT);
        let function = self.unused_name("visit", &self.root);
        let first = match values.first() {
            Some(value) => self.text(value).to_owned(),
            None => format!("{}0", self.text(array)),
        };
        let header = quote(&format!("func {function}(_ {name}: {ty}) {{ … }}"));
        let call = quote(&format!("{function}({first})"));
        let help =
            format!("move the block into {header}, and call it for each value: {call} and so on");
        Some(Advice::new(help).message("`for` cannot run over an array").topic("for over an array"))
    }

    /// Any `for`, in a language that has none.
    pub(super) fn without_for(&self, statement: &SyntaxNode) -> Option<Advice> {
        let Some(counter) = child(statement, NAME) else {
            return Some(Advice { extension: None, ..self.three_part_for(statement)? });
        };
        let (name, sequence) = (self.text(&counter), counter.next_sibling()?);
        let advice = match (sequence.kind(), parts(&sequence)) {
            (RANGE, Some([from, to])) => {
                let is_closed = own_token(&sequence, CLOSED_RANGE).is_some();
                self.count(statement, name, self.text(&from), &to, is_closed, None)
            }
            _ if callee(&sequence).is_some() => self.range_call(statement, name, &sequence),
            _ => None,
        };
        advice.or_else(|| {
            Some(Advice::new(format!("count in a `while` loop, with `var {name} = 0` before it")))
        })
    }

    fn range_call(&self, statement: &SyntaxNode, name: &str, call: &SyntaxNode) -> Option<Advice> {
        let arguments = arguments(call)?;
        let is_closed = arguments.iter().any(|(label, _)| label.as_deref() == Some("through"));
        let values: Vec<_> = arguments.into_iter().map(|(_, value)| value).collect();
        let (from, to, step) = match &values[..] {
            [to] => ("0".to_owned(), to, None),
            [from, to] => (self.operand(from, SUM), to, None),
            [from, to, step] => {
                (self.operand(from, SUM), to, Some(step).filter(|it| self.text(*it) != "1"))
            }
            _ => return None,
        };
        if !self.has(Extension::Cycles) {
            return self.count(statement, name, &from, to, is_closed, step);
        }
        let Some(step) = step else {
            let range = match parts(to) {
                _ if is_closed => format!("...{}", self.operand(to, SUM)),
                Some([last, one])
                    if binary_op(to).is_some_and(|it| it.to_string() == "+")
                        && self.text(&one) == "1" =>
                {
                    format!("...{}", self.text(&last))
                }
                _ => format!("..<{}", self.operand(to, SUM)),
            };
            return self.replace_header(statement, &format!("for {name} in {from}{range}"));
        };
        if self.has(Extension::Statements) {
            let (to, step) = (self.text(to), self.text(step));
            let code = format!("for {name} in stride(from: {from}, to: {to}, by: {step})");
            return self.replace_header(statement, &code);
        }
        self.count(statement, name, &from, to, is_closed, Some(step))
    }

    /// A `while` loop that counts as a range does.
    fn count(
        &self,
        statement: &SyntaxNode,
        name: &str,
        from: &str,
        to: &SyntaxNode,
        is_closed: bool,
        step: Option<&SyntaxNode>,
    ) -> Option<Advice> {
        // It is `-2`, or the `0 - 2` that another fix has made of that.
        let downwards = step.filter(|it| own_token(it, MINUS).is_some()).filter(|it| {
            it.kind() == PREFIX_EXPR || it.first_child().is_some_and(|it| self.text(&it) == "0")
        });
        let (comparison, operator) = if downwards.is_some() { ('>', "-") } else { ('<', "+") };
        let size = downwards.map_or(step.cloned(), SyntaxNode::last_child);
        let new = self.counter_name(if name == "_" { "i" } else { name }, statement)?;
        let equals = if is_closed { "=" } else { "" };
        let counting = Counting {
            start: vec![format!("var {new} = {from}")],
            condition: format!("{new} {comparison}{equals} {}", self.operand(to, SUM)),
            step: vec![self.update(
                &new,
                operator,
                &size.as_ref().map_or("1".into(), |it| self.right_operand(it, SUM)),
            )],
        };
        let body = child(statement, BLOCK)?;
        let is_fixed = is_pure(to) && !tokens(to).any(|it| self.is_changed(it.text(), &body));
        let advice = self.as_while(statement, &counting, &[(name, new)])?;
        Some(advice.certain_if(is_fixed && size.is_none_or(|it| it.kind() == LITERAL)))
    }

    fn over_string(
        &self,
        statement: &SyntaxNode,
        name: &str,
        string: &SyntaxNode,
    ) -> Option<Advice> {
        let (body, text) = (child(statement, BLOCK)?, self.bare(string));
        let index = self.unused_name("i", statement);
        let header = format!("for {index} in 0..<length({text})");
        let first = format!("let {name} = {}", character_of(text, &index, &index));
        let help = format!("write {}, and start its block with {}", quote(&header), quote(&first));
        let advice =
            Advice::new(help).message("`for` cannot run over a string").topic("for over a string");
        let Some(prepended) = self.extend(&body, &[first], &[]) else { return Some(advice) };
        let is_fixed =
            is_pure(string) && !tokens(string).any(|it| self.is_changed(it.text(), &body));
        let edits = [vec![(self.header(statement)?, header)], prepended].concat();
        Some(advice.fix("Loop over the indices", edits).certain_if(is_fixed && name != "_"))
    }

    pub(super) fn do_while(&self, keyword: &SyntaxToken, statement: &SyntaxNode) -> Option<Advice> {
        let (body, at) = (child(statement, BLOCK)?, self.range(keyword));
        if statement.kind() == DO_STMT {
            return Some(Advice::new("for a scope of its own, write `if true { … }`").topic("do"));
        }
        let condition = body.next_sibling()?;
        if self.has(Extension::Statements) {
            let code = format!("repeat {{ … }} while {}", self.bare(&condition));
            return Some(
                Advice::write(&code).fix("Change `do` to `repeat`", [(at, "repeat".into())]),
            );
        }
        if !self.can_break() {
            return Some(Advice::new("write the block once, and then again in a `while` loop"));
        }
        let exit = format!("if {} {{ break }}", self.negated(&condition).0);
        let help = format!("write `while true {{ … }}`, and end its block with {}", quote(&exit));
        let tail = TextRange::new(self.range(&body).end(), self.range(statement).end());
        let edits = [
            vec![(at, "while true".into()), (tail, String::new())],
            self.extend(&body, &[], &[exit])?,
        ]
        .concat();
        let advice = Advice::new(help).fix("Change to a `while` loop", edits);
        Some(advice.certain_if(continues(&body).is_empty()))
    }

    /// Whether the extensions allow `while true { if … { break } }`.
    pub(super) fn can_break(&self) -> bool {
        self.has(Extension::BoolThen) && self.has(Extension::Cycles)
    }

    /// `string[index]`
    pub(super) fn character_at(&self, whole: &SyntaxNode) -> Option<Advice> {
        let [string, index] = parts(whole)?;
        let code = character_of(self.bare(&string), self.bare(&index), &self.operand(&index, SUM));
        let is_target = whole.index() == 0 && whole.parent()?.kind() == ASSIGN_STMT;
        let advice = if is_target {
            let [string, index] = [string, index].map(|it| self.text(&it));
            let head = format!("substring(of: {string}, startingAt: 0, endingBefore: {index})!");
            Advice::new(format!("join a new string from its parts, starting with {}", quote(&head)))
        } else {
            // In Python, a negative index counts from the end.
            let is_negative = ["-", "0 -"].iter().any(|it| self.text(&index).starts_with(it));
            self.rewrite(whole, &code, Binds::Tightly).certain_if(is_pure(&index) && !is_negative)
        };
        Some(advice.message("a string has no `[index]`").topic("index of a string"))
    }
}

fn character_of(string: &str, index: &str, index_in_sum: &str) -> String {
    let next = index.parse::<u32>().map(|it| (u64::from(it) + 1).to_string());
    let next = next.unwrap_or_else(|_| format!("{index_in_sum} + 1"));
    format!("substring(of: {string}, startingAt: {index}, endingBefore: {next})!")
}

/// Whether `tokens` can be a bound of a range, which is an Int and is evaluated once.
fn is_arithmetic(tokens: &[SyntaxToken]) -> bool {
    const ALLOWED: [SyntaxKind; 10] =
        [IDENT, INT_NUMBER, PLUS, MINUS, STAR, SLASH, L_PAREN, R_PAREN, DOT, BANG];
    let is_call = |pair: &[SyntaxToken]| pair[0].kind() == IDENT && pair[1].kind() == L_PAREN;
    !tokens.is_empty()
        && tokens.iter().all(|it| ALLOWED.contains(&it.kind()))
        && tokens.windows(2).all(|pair| !is_call(pair) || is_pure_function(pair[0].text()))
}

pub(super) fn is_loop(node: &SyntaxNode) -> bool {
    matches!(node.kind(), FOR_STMT | THREE_PART_FOR | WHILE_STMT | REPEAT_STMT)
}

/// The statements of this `kind` in `body` that are in no loop inside it.
pub(super) fn jumps(body: &SyntaxNode, kind: SyntaxKind) -> Vec<SyntaxNode> {
    let is_own =
        |jump: &SyntaxNode| !jump.ancestors().take_while(|it| it != body).any(|it| is_loop(&it));
    body.descendants().filter(|it| it.kind() == kind && is_own(it)).collect()
}

fn continues(body: &SyntaxNode) -> Vec<SyntaxNode> {
    jumps(body, CONTINUE_STMT)
}
