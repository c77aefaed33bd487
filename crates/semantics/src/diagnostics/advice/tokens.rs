//! Advice that changes a word, a sign or a literal.

use ifj23_syntax::{Extension, SyntaxError, SyntaxKind::*, SyntaxNode, SyntaxToken, foreign_type};
use text_size::{TextRange, TextSize};

use super::{
    Advice, Advisor, quote,
    source::{call_around, callee, next_token, parts},
};
use crate::problem::Site;

impl Advisor<'_> {
    pub(super) fn spelling(&self, error: &SyntaxError, range: TextRange, meant: &str) -> Advice {
        let written = self.slice(range);
        if let Some(help) = &error.help {
            // A look-alike from a word processor, or a run of them.
            let edit = (range, meant.repeat(written.chars().count()));
            let title = if meant.is_empty() { "Delete" } else { "Replace" };
            return Advice::new(help).fix(format!("{title} the character"), [edit]);
        }
        if matches!(meant, "&&" | "||" | "else if" | "Bool") && !self.has(Extension::BoolThen) {
            let help = match meant {
                "Bool" => "use an `Int`, with 0 for false and 1 for true",
                _ => {
                    "test one condition at a time, with an `if` inside another or inside `else { }`"
                }
            };
            return Advice::new(help).or_turn_on(Extension::BoolThen);
        }
        if written == "UInt" {
            return self.unsigned_type(range);
        }
        let edit = match meant {
            "->" => (self.with_blanks_before(range), " ->".to_owned()),
            _ => (range, meant.to_owned()),
        };
        let mut help = format!("write `{meant}` instead of `{written}`");
        let token = self.token_at(error.range.start());
        if let Some([left, right]) = token
            .and_then(|it| it.parent())
            .filter(|it| it.kind() == BIN_EXPR)
            .and_then(|it| parts(&it))
        {
            help = format!(
                "write {}",
                quote(&format!("{} {meant} {}", self.text(&left), self.text(&right)))
            );
        }
        Advice::new(help).fix(format!("Change `{written}` to `{meant}`"), [edit])
    }

    pub(super) fn hash_comment(&self, comment: &SyntaxToken) -> Advice {
        let hashes = comment.text().len() - comment.text().trim_start_matches('#').len();
        let range = TextRange::at(self.range(comment).start(), TextSize::new(hashes as u32));
        let is_directive =
            ["#if", "#else", "#endif"].iter().any(|it| comment.text().starts_with(it));
        // Right after a word, it is more likely a slip of the hand.
        let stands_apart = comment.prev_token().is_none_or(|it| it.kind().is_trivia());
        Advice::new("a comment starts with `//`")
            .fix("Change `#` to `//`", [(range, "//".into())])
            .certain_if(stands_apart && !is_directive)
    }

    pub(super) fn define(&self, line: &SyntaxToken) -> Option<Advice> {
        let (name, value) = line.text().strip_prefix("#define")?.trim().split_once([' ', '\t'])?;
        if let Some((name, _)) = name.split_once('(') {
            return Some(Advice::new(format!("write `{name}` as a function, with `func`")));
        }
        Some(Advice::replace(self.range(line), format!("let {name} = {}", value.trim())))
    }

    pub(super) fn import(&self, first: &SyntaxToken, statement: &SyntaxNode) -> Advice {
        let line =
            if first.kind().is_comment() { self.range(first) } else { self.range(statement) };
        Advice::new("remove the line: the built-in functions are always there")
            .fix("Remove the line", [self.removal(line)])
    }

    pub(super) fn quotes(&self, token: &SyntaxToken) -> Option<Advice> {
        let before = token.parent()?.parent().filter(|it| it.kind() == FOREIGN);
        if let Some(whole) = before.filter(|it| it.first_token().is_some_and(|it| it.text() == "f"))
        {
            return Some(
                self.format_string(&whole)?.message("there are no f-strings").topic("f-string"),
            );
        }
        let (range, content) = (self.range(token), unquoted(token.text()));
        // The token ends at an apostrophe inside the text, or is the start of `'''`.
        let goes_on = |it: char| it.is_alphanumeric() || it == '\'';
        if content.ends_with('\\') && !content.ends_with("\\\\")
            || self.line_after(range.end()).starts_with(goes_on)
        {
            return Some(Advice::new("write a string between straight double quotes, `\"`"));
        }
        let code = if content == "\"" { r#""\"""#.into() } else { format!("\"{content}\"") };
        let advice = Advice::replace(range, code).message("a string needs straight double quotes");
        let is_character = token.text().starts_with('\'')
            && content.strip_prefix('\\').unwrap_or(content).len() == 1;
        Some(if is_character { advice.or_turn_on(Extension::Classic) } else { advice })
    }

    /// `node` is the `f` and its string.
    pub(super) fn format_string(&self, node: &SyntaxNode) -> Option<Advice> {
        let (mut rest, mut is_exact) = (unquoted(self.text(&node.first_child()?)), true);
        // Pieces of text, with one value between each two.
        let (mut texts, mut values) = (vec![String::new()], Vec::new());
        while let Some(brace) = rest.find(['{', '}']) {
            let (text, from_brace) = rest.split_at(brace);
            texts.last_mut()?.push_str(text);
            if from_brace.starts_with("{{") || from_brace.starts_with("}}") {
                texts.last_mut()?.push_str(&from_brace[..1]);
                rest = &from_brace[2..];
                continue;
            }
            let value;
            (value, rest) = from_brace.strip_prefix('{')?.split_once('}')?;
            is_exact &= !value.contains(':') && !value.trim().is_empty() && !value.ends_with('=');
            values.push(value.split(':').next()?.trim());
            texts.push(String::new());
        }
        texts.last_mut()?.push_str(rest);

        let mut pieces = Vec::new();
        let interpolates = self.has(Extension::Interpolation);
        for (index, text) in texts.iter().enumerate() {
            let value = values.get(index);
            if interpolates {
                pieces
                    .extend([text.clone()].into_iter().chain(value.map(|it| format!("\\({it})"))));
            } else {
                pieces.extend((!text.is_empty()).then(|| format!("\"{text}\"")));
                pieces.extend(value.map(|&it| it.to_owned()));
            }
        }
        let range = self.range(node);
        if interpolates {
            let code = format!("\"{}\"", pieces.concat());
            return Some(Advice::replace(range, code).certain_if(is_exact));
        }
        let advice = match call_around(node).and_then(|it| callee(&it)).as_deref() {
            Some("write") => Advice::replace(range, pieces.join(", ")).certain_if(is_exact),
            _ => Advice::new(format!("print its parts with `write({})`", pieces.join(", "))),
        };
        Some(advice.or_turn_on(Extension::Interpolation))
    }

    pub(super) fn bare_point(&self, range: TextRange) -> Advice {
        match self.slice(range) {
            number if number.starts_with('.') => Advice::replace(range, format!("0{number}")),
            number => Advice::replace(range, format!("{number}0")),
        }
    }

    pub(super) fn semicolon(&self, token: &SyntaxToken) -> Advice {
        let range = self.range(token);
        let next = next_token(token).filter(|it| !matches!(it.kind(), R_BRACE | ELSE_KW));
        let between = |next: &SyntaxToken| self.slice(self.span(token, next));
        let edit = match next.filter(|next| !between(next).contains(['\n', '\r'])) {
            Some(_) => (self.with_blanks_after(range), format!("\n{}", self.indent(token))),
            None => (range, String::new()),
        };
        Advice::new("remove it, and give each statement a line of its own")
            .fix("Remove `;`", [edit])
    }

    pub(super) fn foreign_constant(&self, name: &str, site: Site) -> Option<Advice> {
        let node = self.node_at(site)?;
        let meant = match name {
            "__name__" => {
                let advice =
                    Advice::new("remove this `if`: a program starts at its first statement");
                let test = node.parent().filter(|it| self.text(it).contains("__main__"))?;
                return Some(advice.fix("Change to `true`", [(self.range(&test), "true".into())]));
            }
            "null" | "NULL" | "None" | "nullptr" => "nil",
            "True" | "TRUE" if self.has(Extension::BoolThen) => "true",
            "False" | "FALSE" if self.has(Extension::BoolThen) => "false",
            "true" | "True" | "TRUE" => return Some(self.truth_value(&node, "1 == 1", 1)),
            "false" | "False" | "FALSE" => return Some(self.truth_value(&node, "0 == 1", 0)),
            _ => return None,
        };
        let topic = if meant == "nil" { name } else { "True" };
        Some(Advice::replace(self.range(&node), meant).topic(topic))
    }

    /// `true` or `false` in a language without `Bool`.
    fn truth_value(&self, node: &SyntaxNode, test: &str, number: u8) -> Advice {
        let is_condition =
            node.parent().is_some_and(|it| matches!(it.kind(), IF_STMT | WHILE_STMT));
        let advice = match is_condition {
            true => Advice::replace(self.range(node), test),
            false => Advice::new(format!("write `{number}`, and test it with `!= 0`")),
        };
        advice.or_turn_on(Extension::BoolThen).topic("True")
    }

    /// With structures, the name of a foreign type is an undefined structure.
    pub(super) fn foreign_type(&self, name: &str, node: &SyntaxNode) -> Option<Advice> {
        let advice = match name {
            "Void" | "void" | "None" => self.void_result(&node.parent()?.parent()?)?,
            "UInt" => self.unsigned_type(self.range(node)),
            _ => Advice::replace(self.range(node), foreign_type(name)?.text()?),
        };
        Some(advice.topic(name))
    }
}

/// Without its first and last character.
pub(super) fn unquoted(literal: &str) -> &str {
    let mut characters = literal.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}
