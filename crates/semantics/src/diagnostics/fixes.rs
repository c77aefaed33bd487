//! Advice that comes with an edit, which editors offer as a quick fix.

use ifj23_syntax::{
    Extension, SyntaxKind,
    ast::{self, AstNode},
};
use text_size::{TextRange, TextSize};

use super::{Diagnostic, render::Renderer};
use crate::{
    Db, File, Name, Scalar, Ty,
    body::{BindingId, Expr, ExprId},
};

fn surround(range: TextRange, before: &str, after: &str) -> [(TextRange, String); 2] {
    [
        (TextRange::empty(range.start()), before.into()),
        (TextRange::empty(range.end()), after.into()),
    ]
}

impl File {
    pub(super) fn needs_extension(
        self,
        db: &dyn Db,
        error: Diagnostic,
        extension: Extension,
    ) -> Diagnostic {
        let list = self.extensions(db).with(extension).to_string();
        let title = format!("Turn on {extension}");
        let turn_on = match error.help.is_empty() {
            true => "turn it on".to_owned(),
            false => format!("or turn on {extension}"),
        };
        if let Some(comment) = self.split(db).comment() {
            let help = format!("{turn_on} by changing the file's comment to `extensions={list}`");
            return error.help(help).fix(title, [(comment.range, list)]);
        }
        let text = self.text(db);
        let start = if text.starts_with('\u{feff}') { TextSize::of('\u{feff}') } else { 0.into() };
        let comment = format!("// ifj23: extensions={list}");
        error
            .help(format!("{turn_on} with `--extensions {list}`, or `{comment}` as the first line"))
            .fix(title, [(TextRange::empty(start), comment + self.line_end(db))])
    }

    /// What ends the first line, and so each line that a fix adds.
    pub(super) fn line_end(self, db: &dyn Db) -> &'static str {
        let text = self.text(db);
        match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }
}

impl Renderer<'_> {
    /// For `value`, an optional where its content is needed.
    pub(super) fn advise_unwrapping(&self, mut error: Diagnostic, value: ExprId) -> Diagnostic {
        let (range, text) = (self.expr(value), self.quote(value));
        let default = match self.types[value].base() {
            Some(Scalar::Int | Scalar::UInt) => "0",
            Some(Scalar::Double) => "0.0",
            Some(Scalar::String) => "\"\"",
            _ => "false",
        };
        let mut help = format!("give it a default with `({text} ?? {default})`");
        if let Expr::Local(binding) = self.body[value] {
            error = error.related(self.binding(binding), "this may be nil");
            help += &format!(", or test it with `if let {text}`");
        }
        let (open, close) = match self.body[value] {
            Expr::Conditional { .. } => ("(", ")"),
            _ => ("", ""),
        };
        let with_default = surround(range, &format!("({open}"), &format!("{close} ?? {default})"));
        let unwrapped = surround(range, open, &format!("{close}!"));
        error
            .help(help)
            .fix(format!("Default to `{default}`"), with_default)
            .fix("Unwrap with `!`", unwrapped.into_iter().filter(|(_, text)| !text.is_empty()))
    }

    /// For `value`, if it is one kind of number and `wanted` the other.
    pub(super) fn advise_converting(
        &self,
        error: Diagnostic,
        value: ExprId,
        wanted: &Ty,
    ) -> Diagnostic {
        let function = match (&self.types[value], wanted.base()) {
            (Ty::Scalar(Scalar::Int), Some(Scalar::Double)) => "Int2Double",
            (Ty::Scalar(Scalar::Double), Some(Scalar::Int)) => "Double2Int",
            (Ty::Scalar(Scalar::Int), Some(Scalar::UInt)) => "UInt",
            (Ty::Scalar(Scalar::UInt), Some(Scalar::Int)) => "Int",
            _ => return error,
        };
        // `Double2Int` loses the fraction, and so has a division of two `Int`s by then.
        let is_exact = function == "Int2Double" && !self.text(self.expr(value)).contains('/');
        error
            .help(format!("convert it with `{function}({})`", self.quote(value)))
            .fix(
                format!("Convert with `{function}`"),
                surround(self.expr(value), &format!("{function}("), ")"),
            )
            .certain_if(is_exact)
    }

    /// Offers to define `binding` with `keyword`, unless others share its `let` or `var`.
    pub(super) fn advise_keyword(
        &self,
        error: Diagnostic,
        binding: BindingId,
        keyword: &str,
    ) -> Diagnostic {
        let error = error.help(format!("define it with `{keyword}`"));
        let name = self.item.source_map(self.db).binding(binding);
        let root = self.item.parse(self.db).syntax();
        let is_definition = |kind| matches!(kind, SyntaxKind::LET_STMT | SyntaxKind::FIELD);
        let definition =
            root.covering_element(name).ancestors().find(|it| is_definition(it.kind()));
        let alone =
            definition.filter(|it| it.children().filter_map(ast::Binding::cast).nth(1).is_none());
        let old = alone.and_then(|it| it.first_token());
        let Some(old) = old.filter(|it| matches!(it.text(), "let" | "var")) else { return error };
        let edit = (self.placement.to_file(old.text_range()), keyword.to_owned());
        error.fix(format!("Change `{}` to `{keyword}`", old.text()), [edit]).certain_if(true)
    }

    /// The edits that give the arguments of `call` these labels.
    pub(super) fn relabel(
        &self,
        call: ExprId,
        labels: &[Option<&Name>],
    ) -> Vec<(TextRange, String)> {
        let range = self.item.source_map(self.db).expr(call);
        let covering = self.item.parse(self.db).syntax().covering_element(range);
        let list = covering.ancestors().find_map(ast::CallExpr::cast).and_then(|it| it.arg_list());
        let edits =
            list.into_iter().flat_map(|it| it.args()).zip(labels).filter_map(|(arg, &wanted)| {
                if arg.label().map(|it| it.text::<Name>()).as_ref() == wanted {
                    return None;
                }
                let is_labelling = |kind: SyntaxKind| {
                    kind.is_trivia() || matches!(kind, SyntaxKind::LABEL | SyntaxKind::COLON)
                };
                let value =
                    arg.syntax().children_with_tokens().find(|it| !is_labelling(it.kind()))?;
                let old =
                    TextRange::new(arg.syntax().text_range().start(), value.text_range().start());
                Some((
                    self.placement.to_file(old),
                    wanted.map_or(String::new(), |it| format!("{it}: ")),
                ))
            });
        edits.collect()
    }
}
