//! Advice for the headers of functions, and for a result without `return`.

use ifj23_syntax::{
    Extension,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken, foreign_type,
};

use text_size::TextRange;

use super::{
    Advice, Advisor, quote,
    source::{
        braces, callee, child, insert, next_token, own_token, own_tokens, parts, previous_token,
        tokens,
    },
};
use crate::Ty;

/// A part of a header, and whether the user's text fixes it or it is a guess.
struct Translated {
    code: String,
    is_known: bool,
}

fn known(code: impl Into<String>) -> Translated {
    Translated { code: code.into(), is_known: true }
}

fn guessed(code: impl Into<String>) -> Translated {
    Translated { code: code.into(), is_known: false }
}

/// The type that the last of the type names among `words` stands for.
pub(super) fn scalar_type(words: &[SyntaxToken]) -> Option<&'static str> {
    let keyword = |word: &SyntaxToken| {
        let own = SyntaxKind::from_keyword(word.text()).filter(|it| it.is_scalar_type());
        own.or_else(|| foreign_type(word.text()))
    };
    words.iter().rev().find_map(keyword)?.text()
}

impl Advisor<'_> {
    pub(super) fn function(&self, function: &SyntaxNode) -> Option<Advice> {
        let (name, list) = (child(function, NAME)?, child(function, PARAM_LIST)?);
        let Some(body) = child(function, BLOCK) else {
            let advice =
                Advice::new("remove the line: a function can be called above its definition");
            let advice = advice.fix("Remove the prototype", [self.removal(self.range(function))]);
            return Some(advice.certain_if(own_token(function, SEMICOLON).is_some()));
        };
        let is_main = self.text(&name) == "main" && function.first_token()?.text() != "def";
        let params = list.children().filter(|it| !is_main && self.text(it) != "void");
        let params = params.enumerate().map(|(index, it)| self.parameter(&it, index, function));
        let params: Vec<_> = params.collect::<Option<_>>()?;
        let result = self.result(function, &body, is_main);

        let list_code: Vec<_> = params.iter().map(|it| it.code.as_str()).collect();
        let header = format!("func {}({}){}", self.text(&name), list_code.join(", "), result.code);
        let last = previous_token(&body.first_token()?)?;
        let mut edits = vec![(self.span(&function.first_token()?, &last), header.clone())];
        if braces(&body).is_none() {
            edits.extend(self.brace_colon_block(&body)?);
        }
        let mut advice = Advice::write(&format!("{header} {{ … }}"));
        let is_known = result.is_known && params.iter().all(|it| it.is_known);
        if !is_known {
            advice = advice.help("each parameter and the result need a type; these are guesses");
        }
        if is_main && self.mentions_in("main", &self.root) == 1 {
            edits.push(insert(self.range(function).end(), "\nmain()"));
            advice =
                advice.help("a program starts at its first statement, so end it with `main()`");
        }
        let is_top_level = function.parent()?.kind() == SOURCE_FILE;
        Some(
            advice
                .fix(format!("Change to {}", quote(&header)), edits)
                .certain_if(is_known && is_top_level),
        )
    }

    fn parameter(
        &self,
        param: &SyntaxNode,
        index: usize,
        function: &SyntaxNode,
    ) -> Option<Translated> {
        let all: Vec<_> = tokens(param).collect();
        let words = all.split(|it| it.kind() == EQ).next()?;
        let mut translated = if let Some(colon) = words.iter().position(|it| it.kind() == COLON) {
            let (names, ty) = (self.text_of(&words[..colon]), &words[colon + 1..]);
            let names = if colon == 1 { format!("_ {names}") } else { names.to_owned() };
            let ty = self.written_type(ty);
            Translated { code: format!("{names}: {}", ty.code), ..ty }
        } else {
            let name = words.iter().rposition(|it| it.kind() == IDENT)?;
            let is_pointer = words.iter().any(|it| matches!(it.kind(), STAR | AMP));
            let is_array = words.iter().any(|it| it.kind() == L_BRACKET);
            let ty = match scalar_type(&words[..name]) {
                Some(ty @ "String") => known(ty),
                Some(ty) if is_array && self.has(Extension::Aggregates) => {
                    guessed(format!("[{ty}]"))
                }
                Some(ty) if is_pointer && self.has(Extension::Statements) => {
                    guessed(format!("inout {ty}"))
                }
                Some(ty) if is_array || is_pointer => guessed(ty),
                Some(ty) => known(ty),
                None => {
                    match self.search().argument(function, index).filter(|it| it.base().is_some()) {
                        Some(ty) => known(ty.to_string()),
                        None => guessed(self.type_by_use(words[name].text(), function).to_string()),
                    }
                }
            };
            Translated { code: format!("_ {}: {}", words[name].text(), ty.code), ..ty }
        };
        // A default value is dropped.
        translated.is_known &= words.len() == all.len();
        Some(translated)
    }

    fn written_type(&self, words: &[SyntaxToken]) -> Translated {
        match (words, scalar_type(words)) {
            ([_], Some(ty)) => known(ty),
            ([_, mark], Some(ty)) if mark.kind() == QUESTION => known(format!("{ty}?")),
            _ => guessed(self.text_of(words)),
        }
    }

    /// A guess from the literals beside the first use of a parameter.
    fn type_by_use(&self, name: &str, function: &SyntaxNode) -> Ty {
        let used = self.mentions(name, function.text_range()).get(1);
        let around = used.and_then(|it| self.token_at(it.start())?.parent()?.parent());
        match around.filter(|it| it.kind() == BIN_EXPR).and_then(|it| parts(&it)) {
            Some([left, right]) => {
                self.likely_type(if self.text(&left) == name { &right } else { &left })
            }
            None => Ty::INT,
        }
    }

    /// ` -> Int`, or nothing.
    fn result(&self, function: &SyntaxNode, body: &SyntaxNode, is_main: bool) -> Translated {
        let arrow = |ty: Translated| Translated { code: format!(" -> {}", ty.code), ..ty };
        let returns = body.descendants().filter(|it| it.kind() == RETURN_STMT);
        let returned = returns.filter_map(|it| it.first_child()).next();
        let head: Vec<_> = own_tokens(function).collect();
        match (child(function, RESULT_TYPE), scalar_type(&head), returned) {
            (Some(result), ..) => match &tokens(&result).collect::<Vec<_>>()[1..] {
                [word] if matches!(word.text(), "None" | "Void" | "void") => known(""),
                words => arrow(self.written_type(words)),
            },
            // In C, `main` may end without `return`.
            (_, Some(_), None) if is_main => known(""),
            (_, Some(ty), _) => arrow(known(ty)),
            (_, None, Some(value)) => {
                match self.search().result(function).filter(|it| it.base().is_some()) {
                    Some(ty) => arrow(known(ty.to_string())),
                    None => arrow(guessed(self.likely_type(&value).to_string())),
                }
            }
            (_, None, None) => known(""),
        }
    }

    pub(super) fn typed_parameter(&self, ty: &SyntaxToken) -> Option<Advice> {
        let param = ty.parent()?.parent()?;
        let code = format!("_ {}: {}", self.text(&child(&param, NAME)?), ty.kind().text()?);
        Some(Advice::replace(self.range(&param), code))
    }

    pub(super) fn one_name_parameter(&self, param: &SyntaxNode) -> Option<Advice> {
        let (name, code) =
            (self.text(&child(param, NAME)?), quote(&format!("_ {}", self.text(param))));
        let advice = Advice::new(format!("write {code}, and call it without `{name}:`"));
        let edit = insert(self.range(param).start(), "_ ");
        Some(advice.fix(format!("Add `_` before `{name}`"), [edit]))
    }

    pub(super) fn untyped_parameter(&self, name: TextRange) -> Advice {
        Advice::replace(name, format!("_ {}: Int", self.slice(name)))
            .help(
                "the types are `Int`, `Double`, `String` and `Bool`; a result's type follows `->`",
            )
            .certain_if(false)
    }

    pub(super) fn void_result(&self, result: &SyntaxNode) -> Option<Advice> {
        let range = Some(self.range(result)).filter(|_| result.kind() == RESULT_TYPE)?;
        let code = self.text(result);
        let advice = Advice::new(format!("for a function without a result, leave out `{code}`"));
        Some(
            advice
                .fix(format!("Remove `{code}`"), [(self.with_blanks_before(range), String::new())]),
        )
    }

    /// For a statement that is the last on its path through a function with a result.
    pub(super) fn add_return(&self, statement: &SyntaxNode) -> Option<Advice> {
        let mut node = statement.clone();
        while let Some(parent) = node.parent().filter(|it| matches!(it.kind(), BLOCK | IF_STMT)) {
            if parent.kind() == BLOCK && node.next_sibling().is_some() {
                return None;
            }
            node = parent;
        }
        let function = node.parent().filter(|_| node.kind() == BLOCK)?;
        let is_typed = || scalar_type(&own_tokens(&function).collect::<Vec<_>>()).is_some();
        let has_result = child(&function, RESULT_TYPE).is_some()
            || child(&function, PARAM_LIST).is_some() && is_typed();
        let edit = insert(self.range(statement).start(), "return ");
        let advice = Advice::write(&format!("return {}", self.text(statement)));
        has_result.then(|| advice.fix("Add `return`", [edit]).topic("return"))
    }

    /// A function that ends with a call, whose value was meant as the result.
    pub(super) fn missing_return(&self) -> Option<Advice> {
        let wanted = &self.item.signature(self.db)?.result;
        let mut open = vec![child(&self.root, BLOCK)?];
        while let Some(node) = open.pop() {
            match node.kind() {
                BLOCK => open.extend(node.last_child()),
                IF_STMT => open.extend(node.children().skip(1)),
                CALL_STMT => {
                    let found = self.ty(&node);
                    if found == *wanted || wanted.is_optional() && found.base() == wanted.base() {
                        return self.add_return(&node);
                    }
                    if found == Ty::Unknown {
                        return Some(self.add_return(&node)?.certain_if(false));
                    }
                }
                _ => {}
            }
        }
        None
    }

    pub(super) fn named_argument(
        &self,
        equals: &SyntaxToken,
        argument: &SyntaxNode,
    ) -> Option<Advice> {
        let call = argument.parent()?.parent()?;
        let name = callee(&call)?;
        if let Some(advice) = self.foreign_function(&name, &call).filter(|_| name == "print") {
            return Some(advice.message("there is no function `print`"));
        }
        let range = self.with_blanks_after(self.with_blanks_before(self.range(equals)));
        let (label, value) = (child(argument, LABEL)?, argument.last_child()?);
        let code = format!("{}: {}", self.text(&label), self.text(&value));
        Some(Advice::write(&code).fix("Change `=` to `:`", [(range, ": ".into())]))
    }

    pub(super) fn pointer(&self, star: &SyntaxToken) -> Option<Advice> {
        let name = next_token(star)?;
        let advice =
            Advice::new(format!("write `{name}`, and let the function return its new value"));
        let with_inout = format!("an `inout` parameter `{name}` changes the caller's variable");
        Some(advice.or_turn_on(Extension::Statements).with_extension(with_inout))
    }

    pub(super) fn reference(&self, argument: &SyntaxNode) -> Option<Advice> {
        let call = argument.parent()?.parent()?;
        let name = callee(&call)?;
        if name == "scanf" {
            return self.foreign_function(&name, &call);
        }
        let variable = self.text(&argument.last_child()?);
        let help = format!("let `{name}` return the new value, and write `{variable} = {name}(…)`");
        Some(Advice::new(help).or_turn_on(Extension::Statements))
    }
}
