//! Words for what is wrong on some path: returns, initialisation and unused variables.

use text_size::{TextRange, TextSize};

use super::{Renderer, last_byte};
use crate::{
    Ty,
    body::{BindingId, BindingKind, ExprId, Stmt},
    diagnostics::{Code, Diagnostic},
    problem::{Gap, Site},
};

impl Renderer<'_> {
    fn with_result_note(&self, error: Diagnostic) -> Diagnostic {
        let note = match self.item.signature(self.db).map(|it| &it.result) {
            None | Some(Ty::Void) => "this has no result".to_owned(),
            Some(result) => format!("this returns `{result}`"),
        };
        error.related(self.site(Site::ItemName), note)
    }

    pub(super) fn missing_return(&self, at: TextRange) -> Diagnostic {
        let message = "the function can end without returning a value";
        self.with_result_note(Diagnostic::new(Code::MissingReturn, at, message))
            .help("end every path with `return` and a value")
    }

    pub(super) fn missing_return_value(&self, at: TextRange) -> Diagnostic {
        self.with_result_note(Diagnostic::new(
            Code::MissingReturnValue,
            at,
            "this `return` needs a value",
        ))
    }

    pub(super) fn unexpected_return_value(&self, at: TextRange) -> Diagnostic {
        self.with_result_note(Diagnostic::new(
            Code::UnexpectedReturnValue,
            at,
            "this `return` cannot have a value",
        ))
        .help("remove the value, or give the function a result with `->` and a type")
    }

    pub(super) fn uninitialised(
        &self,
        at: TextRange,
        binding: BindingId,
        gap: Option<Gap>,
    ) -> Diagnostic {
        let name = &self.body[binding].name;
        let verb = if gap.is_some() { "may be" } else { "is" };
        let error = Diagnostic::new(
            Code::Uninitialised,
            at,
            format!("`{name}` {verb} read before it has a value"),
        )
        .related(self.binding(binding), "it is defined without one");
        let Some(gap) = gap else { return error };
        let head = |stmt| self.first_line(self.stmt(stmt));
        let (place, when) = match gap {
            Gap::Then(stmt) => (head(stmt), "if this condition holds"),
            Gap::Else(stmt) => match &self.body[stmt] {
                Stmt::If { else_branch, .. } if !else_branch.is_empty() => {
                    (last_byte(self.stmt(stmt)), "in the `else` branch that ends here")
                }
                _ => (head(stmt), "if this condition does not hold"),
            },
            Gap::Loop(stmt) => (head(stmt), "if this loop does not get that far"),
            Gap::Jump(stmt) => (head(stmt), "on the way through here"),
        };
        error.related(place, format!("`{name}` gets no value {when}"))
    }

    pub(super) fn call_reads_uninitialised(&self, at: TextRange, global: BindingId) -> Diagnostic {
        let name = &self.body[global].name;
        let definition = self.binding(global);
        let message = format!("this call can read `{name}` before it has a value");
        let note = match definition.start() > at.start() {
            true => "it is defined only later",
            false if self.body[global].is_deferred => "it is defined without a value",
            false => "it gets its value only after the call",
        };
        Diagnostic::new(Code::CallReadsUninitialised, at, message).related(definition, note)
    }

    pub(super) fn assigned_twice(
        &self,
        at: TextRange,
        binding: BindingId,
        first: Option<ExprId>,
    ) -> Diagnostic {
        let name = &self.body[binding].name;
        let error = match first {
            Some(first) => Diagnostic::new(
                Code::AssignedTwice,
                at,
                format!("the `let` `{name}` may already hold a value"),
            )
            .related(self.expr(first), "it is assigned here"),
            None => Diagnostic::new(
                Code::AssignedTwice,
                at,
                format!("the `let` `{name}` is assigned in each round of a loop"),
            )
            .related(self.binding(binding), "it is defined outside the loop"),
        };
        self.advise_keyword(error, binding, "var")
    }

    pub(super) fn unused(&self, binding: BindingId) -> Diagnostic {
        let (at, name) = (self.binding(binding), &self.body[binding].name);
        let warning = Diagnostic::new(Code::Unused, at, format!("`{name}` is never read"));
        match self.body[binding].kind {
            BindingKind::Counter => warning
                .help("write `_` instead")
                .fix("Replace with `_`", [(at, "_".into())])
                .certain_if(true),
            _ => warning.help("remove it, or start its name with `_`"),
        }
    }

    pub(super) fn uncalled_main(&self, at: TextRange) -> Diagnostic {
        let warning =
            Diagnostic::new(Code::UncalledMain, at, "nothing calls `main`, so it never runs")
                .help("a program starts at its first statement outside all functions");
        if !self.body.params.is_empty() {
            return warning.help("call `main` there, and read the input with `readString()`");
        }
        let (text, line_end) = (self.file.text(self.db), self.file.line_end(self.db));
        let before = if text.ends_with(['\n', '\r']) { "" } else { line_end };
        let call = (TextRange::empty(TextSize::of(text)), format!("{before}main(){line_end}"));
        warning.help("end the file with the line `main()`").fix("Call `main`", [call])
    }

    pub(super) fn never_changed(&self, binding: BindingId) -> Diagnostic {
        let message = format!("`{}` is never changed", self.body[binding].name);
        self.advise_keyword(
            Diagnostic::new(Code::NeverChanged, self.binding(binding), message),
            binding,
            "let",
        )
    }
}
