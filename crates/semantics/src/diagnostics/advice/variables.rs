//! Advice for definitions of variables.

use ifj23_syntax::{Extension, SyntaxKind::*, SyntaxNode, SyntaxToken};
use text_size::TextRange;

use super::{
    Advice, Advisor,
    evident::is_foreign_function,
    functions::scalar_type,
    loops::is_loop,
    quote,
    source::{child, insert, own_token, parts, statement_of, tokens},
};
use crate::{
    Ty,
    body::{Binding, BindingId, BindingKind},
    diagnostics::suggest,
};

/// Without a bound, a file of many missing `var`s would cost their square.
const MAX_COMPARED: usize = 1000;

impl Advisor<'_> {
    /// One plain definition for each variable of `int a = 1, b[3]` or `var a = 1, b: Int`.
    pub(super) fn definitions(&self, token: &SyntaxToken) -> Option<Advice> {
        let statement = token.parent_ancestors().find(|it| it.kind() == LET_STMT)?;
        let bindings: Vec<_> = statement.children().collect();
        let start = child(bindings.first()?, NAME)?.text_range().start();
        let head: Vec<_> =
            tokens(&statement).take_while(|it| it.text_range().start() < start).collect();
        let keyword = if head.iter().any(|it| it.kind() == LET_KW) { "let" } else { "var" };
        let is_pointer = head.iter().any(|it| it.kind() == STAR);
        let (mut lines, mut has_array, mut is_certain) = (Vec::new(), false, true);
        for (index, binding) in bindings.iter().enumerate() {
            let name = child(binding, NAME)?;
            let value = match own_token(binding, EQ) {
                Some(_) => Some(binding.last_child().filter(|it| *it != name)?),
                None => None,
            };
            let rest = match (
                scalar_type(&head),
                child(binding, ERROR).filter(|it| Some(it) != value.as_ref()),
            ) {
                (Some(ty), Some(lengths)) if ty != "String" => {
                    has_array = true;
                    self.array_definition(ty, &lengths, value.as_ref())?
                }
                (Some(ty), _) => {
                    is_certain &= !is_pointer || ty == "String";
                    let value = value.map(|it| format!(" = {}", self.text(&it)));
                    format!(": {ty}{}", value.unwrap_or_default())
                }
                // In `var a, b: Int`, the type is that of the next one.
                (None, _) if binding.children().count() == 1 => {
                    let typed =
                        bindings[index..].iter().find(|it| own_token(it, COLON).is_some())?;
                    format!(": {}", self.text(&typed.children().nth(1)?))
                }
                (None, _) => {
                    let after = TextRange::new(self.range(&name).end(), self.range(binding).end());
                    self.slice(after).to_owned()
                }
            };
            lines.push(format!("{keyword} {}{rest}", self.text(&name)));
        }
        let code = self.lines(&statement, &lines);
        if has_array && !self.has(Extension::Aggregates) {
            let with_arrays = format!("with it, write {}", quote(&code));
            return Some(
                self.without_arrays(Some(self.text(&child(&bindings[0], NAME)?)))
                    .with_extension(with_arrays),
            );
        }
        Some(Advice::replace(self.range(&statement), code).certain_if(is_certain))
    }

    /// What follows the name, for `int a[2][3]` or `int a[] = {1, 2}`.
    fn array_definition(
        &self,
        element: &str,
        lengths: &SyntaxNode,
        value: Option<&SyntaxNode>,
    ) -> Option<String> {
        if let Some(list) = value {
            return Some(format!(" = {}", self.text(list).replace('{', "[").replace('}', "]")));
        }
        let (mut ty, mut value) =
            (element.to_owned(), if element == "Bool" { "false" } else { "0" }.to_owned());
        let brackets: Vec<_> = tokens(lengths).collect();
        for length in brackets.split(|it| it.kind() == R_BRACKET).rev().filter(|it| !it.is_empty())
        {
            let [_, number] = length else { return None };
            (ty, value) =
                (format!("[{} of {ty}]", number.text()), format!(".init(repeating: {value})"));
        }
        Some(format!(": {ty} = {value}"))
    }

    pub(super) fn annotated_variable(&self, binding: &SyntaxNode) -> Option<Advice> {
        let ty = child(binding, SCALAR_TYPE)?.first_token()?;
        let code = format!("var {}", self.text_with(binding, &ty, ty.kind().text()?));
        Some(Advice::replace(self.range(binding), code))
    }

    /// The first assignment to `name`, which nothing defines.
    pub(super) fn missing_var(&self, name: &str, target: &SyntaxNode) -> Option<Advice> {
        let statement = target.parent().filter(|it| it.kind() == ASSIGN_STMT)?;
        let [_, value] = parts(&statement)?;
        let (body, main) = (self.item.body(self.db), self.file.main(self.db).body(self.db));
        let known = body.bindings.values().map(|it| &it.name).chain(main.globals.keys());
        // A variable of this or a similar name was more likely meant.
        if suggest::closest(name, known.take(MAX_COMPARED)).is_some() {
            return None;
        }
        let (block, start) = (statement.parent()?, statement.text_range().start());
        let from_here = TextRange::new(start, block.text_range().end());
        let all = self.mentions(name, self.root.text_range());
        let reads_itself = self.mentions_in(name, &value) > 0;
        if !reads_itself && all.last().is_some_and(|&last| from_here.contains_range(last)) {
            let advice = Advice::write(&format!("var {}", self.text(&statement)));
            let edit = insert(self.range(&statement).start(), "var ");
            // In the main body, a read above it would stay an error.
            let is_first =
                all.iter().take_while(|it| it.start() < start).all(|it| self.is_in_function(*it));
            return Some(
                advice
                    .fix(format!("Define `{name}` with `var`"), [edit])
                    .certain_if(is_first)
                    .topic("var"),
            );
        }
        let outer = statement.ancestors().find(|it| {
            it.parent().is_some_and(|it| self.mentions_in(name, &it) == all.len())
                && statement_of(it).as_ref() == Some(it)
        })?;
        let ty = self.likely_type(&value);
        let code = match reads_itself {
            true => format!("var {name} = {}", zero(&ty)),
            false => format!("var {name}: {ty}"),
        };
        let edit = insert(self.range(&outer).start(), format!("{code}\n{}", self.indent(&outer)));
        let advice = Advice::new(format!("define it above all its uses: `{code}`"));
        let is_certain = !reads_itself && self.ty(&value) == ty;
        Some(advice.fix(format!("Add `{code}`"), [edit]).certain_if(is_certain).topic("var"))
    }

    /// `target` changes `binding`, which may be a parameter.
    pub(super) fn changed_parameter(
        &self,
        binding: BindingId,
        target: &SyntaxNode,
    ) -> Option<Advice> {
        let Binding { name, kind: BindingKind::Param, .. } = &self.item.body(self.db)[binding]
        else {
            return None;
        };
        let (body, statement) = (child(&self.root, BLOCK)?, statement_of(target)?);
        let code = format!("var {name} = {name}");
        let advice =
            Advice::new(format!("start the function with a copy that can change: `{code}`"));
        // If nothing reads the new value, the caller was meant to see it.
        let rest = TextRange::new(statement.text_range().end(), body.text_range().end());
        let is_read =
            !self.mentions(name, rest).is_empty() || target.ancestors().any(|it| is_loop(&it));
        let is_certain = is_read && target.kind() == NAME_REF;
        let edits = self.extend(&body, std::slice::from_ref(&code), &[])?;
        Some(advice.fix(format!("Add `{code}`"), edits).certain_if(is_certain).topic("parameter"))
    }

    fn is_in_function(&self, mention: TextRange) -> bool {
        let mut around = self.root.covering_element(mention).ancestors();
        around.any(|it| is_foreign_function(&it))
    }
}

/// The value that a variable of this type most often starts with.
pub(super) fn zero(ty: &Ty) -> &'static str {
    match ty {
        _ if *ty == Ty::STRING => "\"\"",
        _ if *ty == Ty::DOUBLE => "0.0",
        _ if *ty == Ty::BOOL => "false",
        _ => "0",
    }
}
