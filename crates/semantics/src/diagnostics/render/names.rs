//! Words for names that are undefined or defined twice.

use ifj23_syntax::Extension;
use text_size::TextRange;

use super::Renderer;
use crate::{
    Callee, Name, Ty,
    body::{BindingId, BindingKind},
    diagnostics::{Code, Diagnostic},
    problem::Site,
};

impl Renderer<'_> {
    pub(super) fn undefined_variable(&self, site: Site, name: &Name) -> Diagnostic {
        let message = format!("there is no variable `{name}` here");
        let error = Diagnostic::new(Code::UndefinedVariable, self.site(site), message);
        if !self.file.overloads(self.db, name).is_empty() {
            return error.help(format!("`{name}` is no value; call it with `{name}(…)`"));
        }
        if !self.suggests {
            return error;
        }
        if let Some((id, _)) = self.body.bindings.iter().find(|(_, it)| it.name == *name) {
            let definition = self.binding(id);
            let note = match definition.start() > error.range.start() {
                true => "it is defined only later",
                false => "this one is out of scope",
            };
            return error.related(definition, note);
        }
        let globals = self.file.main(self.db).body(self.db).globals.keys();
        let globals = globals.filter(|_| self.item.signature(self.db).is_some());
        self.suggest_closest(error, name, self.visible_at(site).chain(globals))
    }

    fn visible_at(&self, site: Site) -> impl Iterator<Item = &Name> {
        let offset = site.range(self.db, self.item).start();
        self.item.source_map(self.db).visible_at(self.body, offset).map(|it| &self.body[it].name)
    }

    pub(super) fn undefined_function(&self, site: Site, name: &Name) -> Diagnostic {
        let message = format!("there is no function `{name}`");
        let error = Diagnostic::new(Code::UndefinedFunction, self.site(site), message);
        match &**name {
            "pow" => self.file.needs_extension(self.db, error, Extension::Operators),
            _ if self.suggests && self.visible_at(site).any(|it| it == name) => {
                error.help(format!("`{name}` is a variable, and cannot be called"))
            }
            _ => self.suggest_closest(
                error,
                name,
                self.file.callables(self.db).map(|it| &it.signature.name),
            ),
        }
    }

    pub(super) fn undefined_struct(&self, at: TextRange, name: &Name) -> Diagnostic {
        let error =
            Diagnostic::new(Code::UndefinedStruct, at, format!("there is no type `{name}`"));
        let scalars = ["Int", "Double", "String", "Bool"].map(Name::new_static);
        let structs = self.file.callables(self.db).filter(|it| it.signature.is_struct);
        self.suggest_closest(error, name, structs.map(|it| &it.signature.name).chain(&scalars))
    }

    pub(super) fn undefined_field(&self, at: TextRange, owner: &Ty, name: &Name) -> Diagnostic {
        let code = if owner.is_aggregate() { Code::UndefinedField } else { Code::NotAnAggregate };
        let error = Diagnostic::new(code, at, format!("`{owner}` has no field `{name}`"));
        match owner {
            Ty::Struct(owner) => {
                let structure = self.file.struct_named(self.db, owner);
                let fields = structure.into_iter().flat_map(|it| &it.signature.params);
                self.suggest_closest(error, name, fields.filter_map(|it| it.label.as_ref()))
            }
            Ty::Array(_) => error.help("an array has only `count`"),
            _ => error,
        }
    }

    pub(super) fn defined_twice(&self, at: TextRange, first: BindingId) -> Diagnostic {
        let name = &self.body[first].name;
        let (code, message) = match self.body[first].kind {
            BindingKind::Param | BindingKind::InoutParam => {
                (Code::ParameterTwice, format!("two parameters are named `{name}`"))
            }
            BindingKind::Field => {
                (Code::VariableDefinedTwice, format!("two fields are named `{name}`"))
            }
            _ => (Code::VariableDefinedTwice, format!("`{name}` is defined twice in one block")),
        };
        Diagnostic::new(code, at, message).related(self.binding(first), "the first is here")
    }

    pub(super) fn conflict(
        &self,
        at: TextRange,
        earlier: Callee,
        needs_extension: bool,
    ) -> Diagnostic {
        let name = self.text(at);
        let mut error = match earlier {
            _ if needs_extension => {
                let message = format!("a second `{name}` needs the OVERLOAD extension");
                let error = Diagnostic::new(Code::DisabledOverload, at, message);
                self.file.needs_extension(self.db, error, Extension::Overload)
            }
            Callee::Builtin(_) => {
                Diagnostic::new(Code::FunctionDefinedTwice, at, format!("`{name}` is built in"))
                    .help("choose another name")
            }
            _ => Diagnostic::new(
                Code::FunctionDefinedTwice,
                at,
                format!("`{name}` is defined twice"),
            )
            .help("only functions can share a name, if their labels or types differ"),
        };
        if let Some(item) = earlier.item() {
            error = error.related(self.of(item).site(Site::ItemName), "the first is here");
        }
        error
    }

    pub(super) fn global_named_like(&self, global: TextRange, function: Callee) -> Diagnostic {
        let Some(function) = function.item() else {
            let message =
                format!("`{}` is a built-in function without parameters", self.text(global));
            return Diagnostic::new(Code::GlobalNamedLikeFunction, global, message)
                .help("choose another name");
        };
        let function = self.of(function).site(Site::ItemName);
        let (first, second) =
            if global.start() < function.start() { (global, function) } else { (function, global) };
        let message = format!(
            "`{}` names both a global and a function without parameters",
            self.text(global)
        );
        Diagnostic::new(Code::GlobalNamedLikeFunction, second, message)
            .related(first, "the first is here")
            .help("rename one of them")
    }
}

pub(super) fn no_jump_target(at: TextRange, keyword: &str, label: Option<&Name>) -> Diagnostic {
    let message = match label {
        Some(label) => format!("`{keyword}` is not inside a loop labelled `{label}`"),
        None => format!("`{keyword}` is not inside a loop"),
    };
    Diagnostic::new(Code::NoJumpTarget, at, message)
}
