//! Advice for the standard functions of other languages: printing, reading and converting.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken};

use super::{
    Advice, Advisor,
    code::{Binds, COALESCE},
    functions::scalar_type,
    quote,
    source::{
        arguments, call_around, callee, next_token, plain_arguments, statement_of,
        without_parentheses,
    },
    tokens::unquoted,
};
use crate::{Scalar, Ty};

impl Advisor<'_> {
    pub(super) fn foreign_function(&self, name: &str, call: &SyntaxNode) -> Option<Advice> {
        let values = plain_arguments(call);
        let advice = match (name, values.as_deref()) {
            ("print" | "println" | "puts", _) => self.print(call)?,
            ("printf", Some([format, values @ ..])) => self.printf(call, format, values),
            ("putchar", Some([value])) => {
                Advice::replace(self.range(call), format!("write({})", self.text(value)))
            }
            ("scanf", Some([format, targets @ ..])) => self.scanf(call, format, targets)?,
            ("input" | "readLine", _) => return self.read_line(call),
            ("len" | "strlen", Some([value])) => self.length_of(call, value)?,
            ("str" | "int" | "float", Some([value])) => {
                let ty = scalar_type(&[call.first_token()?])?;
                return self.conversion(call, ty, value);
            }
            ("UInt", Some([value])) => self
                .conversion(call, "Int", value)?
                .certain_if(false)
                .or_turn_on(Extension::Classic),
            ("not", Some([value])) => self.not(call, value)?,
            ("range", _) if call.parent()?.kind() == FOR_STMT => {
                return self.sequence(&call.first_token()?);
            }
            ("pow", Some([base, exponent])) => {
                self.power_of(call, base, exponent).or_turn_on(Extension::Operators)
            }
            ("abs", Some([value])) => {
                let ty = self.likely_type(value);
                missing(
                    name,
                    &format!(
                        "(_ x: {ty}) -> {ty} {{ if x < 0 {{ return 0 - x }} else {{ return x }} }}"
                    ),
                )
            }
            ("min" | "max", Some([value, _])) => {
                let (ty, op) = (self.likely_type(value), if name == "min" { '<' } else { '>' });
                let body = format!("{{ if a {op} b {{ return a }} else {{ return b }} }}");
                missing(name, &format!("(_ a: {ty}, _ b: {ty}) -> {ty} {body}"))
            }
            ("exit", _) => {
                Advice::new("to stop early, move this code into a function, and `return`")
            }
            _ => return None,
        };
        Some(if advice.topic.is_some() && matches!(name, "len" | "strlen") {
            advice
        } else {
            advice.topic(name)
        })
    }

    /// The arguments of `write` for `print(a, b, end="")`.
    fn print(&self, call: &SyntaxNode) -> Option<Advice> {
        let (mut values, mut separator, mut end) = (Vec::new(), "\" \"", r#""\n""#);
        for (label, value) in arguments(call)? {
            match label.as_deref() {
                None => values.push(self.printed(&value)),
                Some("sep" | "separator") => separator = self.text(&value),
                Some("end" | "terminator") => end = self.text(&value),
                Some(_) => return None,
            }
        }
        let mut pieces = Vec::new();
        for (index, value) in values.into_iter().enumerate() {
            pieces.extend((index > 0).then(|| separator.to_owned()));
            pieces.push(value);
        }
        pieces.push(end.to_owned());
        Some(self.write_instead(call, pieces))
    }

    /// `write` prints a Double in hexadecimal, and an interpolation in decimal.
    fn printed(&self, value: &SyntaxNode) -> String {
        match self.ty(value) == Ty::DOUBLE && self.has(Extension::Interpolation) {
            true => self.as_text(value),
            false => self.text(value).to_owned(),
        }
    }

    fn write_instead(&self, call: &SyntaxNode, mut pieces: Vec<String>) -> Advice {
        pieces.retain(|it| it != "\"\"" && it != "''");
        // Neighbours that are both plain literals become one.
        let is_plain =
            |it: &str| it.starts_with('"') && it.ends_with('"') && it.matches('"').count() == 2;
        pieces.dedup_by(|next, kept| {
            let joins = is_plain(kept) && is_plain(next);
            if joins {
                *kept = format!("\"{}{}\"", unquoted(kept), unquoted(next));
            }
            joins
        });
        // While a type is not known, a Double could be missed.
        let values = arguments(call).unwrap_or_default();
        let is_checked =
            values.iter().all(|(_, it)| self.ty(it).base().is_some() || self.ty(it) == Ty::Nil);
        Advice::replace(self.range(call), format!("write({})", pieces.join(", ")))
            .certain_if(is_checked)
    }

    fn printf(&self, call: &SyntaxNode, format: &SyntaxNode, values: &[SyntaxNode]) -> Advice {
        let Some((texts, conversions)) =
            self.format_of(format).filter(|it| it.1.len() == values.len())
        else {
            return Advice::new(
                "`write` has no format: give it the text and the values in their order",
            );
        };
        let mut pieces = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            pieces.push(format!("\"{text}\""));
            pieces.extend(values.get(index).map(|value| match conversions[index] {
                "c" if self.ty(value) == Ty::INT => format!("chr({})", self.bare(value)),
                _ => self.printed(value),
            }));
        }
        // A width, or six decimal places, would be lost.
        let is_exact =
            |it: &&str| matches!(it.trim_start_matches('l'), "d" | "i" | "u" | "s" | "c" | "g");
        self.write_instead(call, pieces).certain_if(conversions.iter().all(is_exact))
    }

    /// The text of a C format, and between each two pieces a conversion such as `d` or `.2f`.
    fn format_of(&self, format: &SyntaxNode) -> Option<(Vec<String>, Vec<&str>)> {
        let mut rest = unquoted(Some(self.text(format)).filter(|_| format.kind() == STRING_EXPR)?);
        let (mut texts, mut conversions) = (vec![String::new()], Vec::new());
        while let Some((text, after)) = rest.split_once('%') {
            texts.last_mut()?.push_str(text);
            let end = after.find(|it: char| it == '%' || it.is_ascii_alphabetic() && it != 'l')?;
            let conversion;
            (conversion, rest) = after.split_at(end + 1);
            if conversion == "%" {
                texts.last_mut()?.push('%');
            } else {
                conversions.push(conversion);
                texts.push(String::new());
            }
        }
        texts.last_mut()?.push_str(rest);
        Some((texts, conversions))
    }

    fn scanf(
        &self,
        call: &SyntaxNode,
        format: &SyntaxNode,
        targets: &[SyntaxNode],
    ) -> Option<Advice> {
        let (_, conversions) = self.format_of(format)?;
        let lines = targets.iter().zip(conversions).map(|(target, conversion)| {
            let read = match conversion.trim_start_matches('l') {
                "d" | "i" | "u" => "readInt",
                "f" | "g" => "readDouble",
                _ => "readString",
            };
            format!("{} = {read}()!", self.text(target))
        });
        let lines: Vec<_> = lines.collect();
        // Each of these reads a whole line, where `scanf` reads a word.
        let is_certain = lines.len() == 1 && call.parent()?.kind() == CALL_STMT;
        let advice =
            Advice::replace(self.range(call), self.lines(call, &lines)).certain_if(is_certain);
        Some(advice.message("there is no function `scanf`"))
    }

    fn read_line(&self, call: &SyntaxNode) -> Option<Advice> {
        let value =
            call.parent().filter(|it| it.kind() == UNWRAP_EXPR).unwrap_or_else(|| call.clone());
        if let Some(outer) = call_around(&value)
            && let Some(ty @ ("Int" | "Double")) = scalar_type(&[outer.first_token()?])
        {
            return self.conversion(&outer, ty, &value);
        }
        match callee(call)?.as_str() {
            "input" => self.read_instead(call, call, "readString() ?? \"\"", COALESCE),
            _ => self.read_instead(call, call, "readString()", Binds::Tightly),
        }
    }

    /// Replaces `whole` with `code`. The prompt of the `read` in it is printed first.
    fn read_instead(
        &self,
        whole: &SyntaxNode,
        read: &SyntaxNode,
        code: &str,
        binds: Binds,
    ) -> Option<Advice> {
        let advice = self.rewrite(whole, code, binds).topic(&callee(read)?);
        let [prompt] = &plain_arguments(read)?[..] else { return Some(advice) };
        let (statement, write) = (statement_of(whole)?, format!("write({})", self.text(prompt)));
        if !matches!(statement.kind(), LET_STMT | ASSIGN_STMT) || !self.starts_line(&statement) {
            return Some(
                advice.help(format!("print the prompt first: {}", quote(&write))).certain_if(false),
            );
        }
        let new = &advice.fix.as_ref()?.edits[0].1;
        let lines = [write, self.text_with(&statement, whole, new)];
        Some(Advice {
            topic: advice.topic.clone(),
            ..Advice::replace(self.range(&statement), self.lines(&statement, &lines))
        })
    }

    /// `Double(x)` or `(double) x`, which starts at `first`.
    pub(super) fn cast(&self, first: &SyntaxToken) -> Option<Advice> {
        if first.kind() == L_PAREN {
            let whole = first.parent()?;
            return self.conversion(
                &whole,
                scalar_type(&[next_token(first)?])?,
                &whole.first_child()?,
            );
        }
        let call = first.parent()?.parent()?;
        let [value] = &plain_arguments(&call)?[..] else { return None };
        self.conversion(&call, first.text(), value)
    }

    fn conversion(&self, whole: &SyntaxNode, to: &str, value: &SyntaxNode) -> Option<Advice> {
        let inner = without_parentheses(value);
        let read = if inner.kind() == UNWRAP_EXPR { inner.first_child()? } else { inner };
        if let (Some(name @ ("input" | "readLine" | "readString")), "Int" | "Double") =
            (callee(&read).as_deref(), to)
        {
            // In Python a failure stops the program, and in Swift it gives nil.
            let code = format!("read{to}(){}", if name == "input" { "!" } else { "" });
            return self.read_instead(whole, &read, &code, Binds::Tightly);
        }
        let (from, text) = (self.ty(value), self.bare(value));
        let call = |function| self.rewrite(whole, &format!("{function}({text})"), Binds::Tightly);
        let advice = match (to, from.base()) {
            (_, Some(scalar)) if scalar.to_string() == to => self.rewrite_as(whole, value),
            ("String", _) if self.has(Extension::Interpolation) => {
                self.rewrite(whole, &self.as_text(value), Binds::Tightly)
            }
            ("String", _) => {
                Advice::new(format!("print it with {}", quote(&format!("write({text})"))))
                    .or_turn_on(Extension::Interpolation)
            }
            ("Int" | "Double", Some(Scalar::String)) => Advice::new(format!(
                "no function turns a string into a number; read one with `read{to}()`"
            ))
            .help(format!("for one digit, write {}", quote(&format!("ord({text}) - ord(\"0\")")))),
            ("Double", Some(Scalar::Int) | None) => {
                call("Int2Double").certain_if(from != Ty::Unknown)
            }
            ("Int", Some(Scalar::Double) | None) => {
                call("Double2Int").certain_if(from != Ty::Unknown)
            }
            _ => return None,
        };
        Some(advice.topic(to))
    }
}

/// For a function that is not built in. `rest` follows its name in the definition.
fn missing(name: &str, rest: &str) -> Advice {
    Advice::new(format!("define it: `func {name}{rest}`"))
}

/// Whether it is one that programs in other languages call on many lines.
pub(in crate::diagnostics) fn is_library_function(name: &str) -> bool {
    matches!(name, "print" | "println" | "printf" | "puts" | "len" | "strlen" | "str" | "input")
}
