//! The one place where problems get their words. `render` sends each to the file for its topic.

mod calls;
mod flow;
mod jumps;
mod names;
mod types;

use ifj23_syntax::{ErrorKind, Extension, SyntaxError};
use text_size::{TextRange, TextSize};

use super::{Code, Diagnostic};
use crate::{
    Db, File, Item, Name, Placement,
    body::{BindingId, Body, ExprId, StmtId},
    infer::Types,
    problem::{Problem, ProblemKind::*, Site},
};

pub(super) struct Renderer<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: File,
    pub(super) item: Item,
    pub(super) body: &'db Body,
    pub(super) types: &'db Types,
    pub(super) placement: Placement<'db>,
    pub(super) suggests: bool,
}

impl<'db> Renderer<'db> {
    pub(super) fn new(db: &'db dyn Db, placement: Placement<'db>, suggests: bool) -> Self {
        let item = placement.item;
        let (file, body, types) = (item.file(db), item.body(db), item.types(db));
        Renderer { db, file, item, body, types, placement, suggests }
    }

    pub(super) fn render(&self, &Problem { site, ref kind }: &Problem) -> Diagnostic {
        let at = self.site(site);
        let plain = |code, message: &str| Diagnostic::new(code, at, message);
        match kind {
            UndefinedVariable { name, is_assigned: false } => self.undefined_variable(site, name),
            UndefinedVariable { name, is_assigned: true } => self
                .undefined_variable(site, name)
                .help("to define it, start the line with `var` or `let`"),
            UndefinedFunction(name) => self.undefined_function(site, name),
            UndefinedStruct(name) => self.undefined_struct(at, name),
            UndefinedField { owner, name } => self.undefined_field(at, owner, name),
            &DefinedTwice { first } => self.defined_twice(at, first),
            &Conflict { earlier, needs_extension } => self.conflict(at, earlier, needs_extension),
            &GlobalNamedLikeFunction { function } => self.global_named_like(at, function),
            LabelEqualsName => {
                plain(Code::LabelEqualsName, "a parameter's name must differ from its label")
                    .help("rename one of them, or write `_` for no label")
            }
            NoJumpTarget { keyword, label } => names::no_jump_target(at, keyword, label.as_ref()),
            UndefinedLabel(name) => self.undefined_label(at, name),
            &LabelDefinedTwice { first } => self.label_defined_twice(at, first),
            &JumpIntoBlock { label } => self.jump_into_block(at, label),
            &JumpOverDefinition { binding } => self.jump_over_definition(at, binding),

            WrongLabels { call, candidate } => self.wrong_labels(*call, candidate),
            MalformedForm { form } => plain(Code::WrongLabels, &format!("expected {form}")),
            &NoOverload { call } => self.no_overload(call),
            Ambiguous { between } => calls::ambiguous(at, between),
            &InoutMismatch { wanted } => calls::inout_mismatch(at, wanted),
            InoutDefault => plain(Code::InoutDefault, "an `inout` parameter cannot have a default"),
            &InlinedRecursion { through } => {
                let message =
                    format!("`{}` is recursive, so it cannot always be inlined", self.text(at));
                let error =
                    plain(Code::InlinedRecursion, &message).help("remove `@inline(always)`");
                if through == self.item {
                    return error;
                }
                error.related(self.of(through).site(Site::ItemName), "it calls itself through this")
            }
            &InoutTwice { first } => {
                plain(Code::InoutTwice, "one variable is passed twice as `inout`")
                    .related(self.expr(first), "it is also passed here")
                    .help("copy one of the two into a variable of its own")
            }
            Unprintable { found, interpolated } => calls::unprintable(at, found, *interpolated),

            Mismatch { value, wanted, found, context } => {
                self.mismatch(*value, wanted, found, context)
            }
            &BinaryOperands { op, lhs, rhs } => self.binary_operands(at, op, lhs, rhs),
            &UnaryOperand { op, operand } => self.unary_operand(at, op, operand),
            UnwrapsNonOptional { found } => plain(
                Code::UnwrapsNonOptional,
                &format!("`!` needs an optional, but this is `{found}`"),
            )
            .help("remove the `!`")
            .fix("Remove `!`", [(last_byte(at), String::new())])
            .certain_if(true),
            BindsNonOptional { found } => plain(
                Code::BindsNonOptional,
                &format!("`let` in a condition needs an optional, but this is `{found}`"),
            )
            .help("it always holds a value, so use it directly"),
            NoValue => types::no_value(at),
            &NoCommonType { whole } => self.no_common_type(whole),
            NotAnArray { found } => types::not_an_array(at, found),
            StoredComparison => self.file.needs_extension(
                self.db,
                plain(
                    Code::StoredComparison,
                    "a comparison outside a condition needs the BOOLTHEN extension",
                ),
                Extension::BoolThen,
            ),
            CountMismatch { targets, values } => plain(
                Code::CountMismatch,
                &format!("the left side has {targets} and the right side has {values}"),
            )
            .help("give each variable one value"),
            CannotInfer => plain(Code::CannotInfer, "cannot tell the type of this value")
                .help("write the type in the definition, as in `let x: Int? = nil`"),
            UntypedField => plain(Code::CannotInfer, "this field needs a written type")
                .help("a field takes its type only from a number, a string, `true` or `false`"),
            &Unsized(fault) => types::unsized_type(at, fault),
            IndexOutOfRange { index, len } => {
                let last = len.map_or("its `count` - 1".into(), |len| (len - 1).to_string());
                plain(Code::IndexOutOfRange, &format!("the index {index} is out of range"))
                    .help(format!("this array's indices are 0 to {last}"))
            }
            &AnyLength { is_assigned } => {
                let (name, verb) = (self.text(at), if is_assigned { "assigned" } else { "copied" });
                let message = format!("`{name}` has any length, so it cannot be {verb} as a whole");
                plain(Code::AnyLength, &message).help(format!(
                    "use one element at a time, as `{name}[i]`, or give the parameter a length"
                ))
            }
            Immutable(obstacle) => self.immutable(at, obstacle),

            MissingReturn => self.missing_return(at),
            MissingReturnValue => self.missing_return_value(at),
            UnexpectedReturnValue => self.unexpected_return_value(at),
            &Uninitialised { binding, gap } => self.uninitialised(at, binding, gap),
            &CallReadsUninitialised { global } => self.call_reads_uninitialised(at, global),
            &AssignedTwice { binding, first } => self.assigned_twice(at, binding, first),

            &Unused(binding) => self.unused(binding),
            &NeverChanged(binding) => self.never_changed(binding),
            &Unreachable { after } => {
                Diagnostic::new(Code::Unreachable, self.first_line(at), "this code never runs")
                    .related(self.first_line(self.stmt(after)), "no path goes on after this")
            }
            DoubledSign => self.doubled_sign(at),
            UncalledMain => self.uncalled_main(at),
            NeverNil { found } => plain(
                Code::NeverNil,
                &format!("this is `{found}` and never nil, so the right side of `??` never runs"),
            ),
        }
    }

    /// `at` starts with the second of the two signs.
    fn doubled_sign(&self, at: TextRange) -> Diagnostic {
        let signs = TextRange::at(at.start() - TextSize::new(1), TextSize::new(2));
        let (both, sign) = (self.text(signs), &self.text(signs)[1..]);
        let message = format!("`{both}` is two signs here, and changes no variable");
        let warning = Diagnostic::new(Code::Lookalike, signs, message)
            .help(format!("change it with `{sign}= 1`, on a line of its own"));
        self.file.needs_extension(self.db, warning, Extension::Classic)
    }

    pub(super) fn site(&self, site: Site) -> TextRange {
        self.placement.to_file(site.range(self.db, self.item))
    }

    pub(super) fn expr(&self, expr: ExprId) -> TextRange {
        self.site(Site::Expr(expr))
    }

    fn stmt(&self, stmt: StmtId) -> TextRange {
        self.site(Site::Stmt(stmt))
    }

    pub(super) fn binding(&self, binding: BindingId) -> TextRange {
        self.site(Site::Binding(binding))
    }

    /// The same, for another item of the file.
    fn of(&self, item: Item) -> Renderer<'db> {
        Renderer::new(self.db, item.placement(self.db), self.suggests)
    }

    /// Where a parameter or field of `item` is defined.
    fn param_of(&self, item: Item, index: usize) -> (Renderer<'db>, BindingId) {
        let owner = self.of(item);
        let binding = owner.body.params[index].binding;
        (owner, binding)
    }

    fn global(&self, name: &Name) -> Option<(Renderer<'db>, BindingId)> {
        let main = self.of(self.file.main(self.db));
        let &binding = main.body.globals.get(name)?;
        Some((main, binding))
    }

    pub(super) fn text(&self, range: TextRange) -> &'db str {
        &self.file.text(self.db)[range]
    }

    /// The text of an expression to quote in advice, or `…` if it is long.
    pub(super) fn quote(&self, expr: ExprId) -> &'db str {
        let text = self.text(self.expr(expr));
        if text.len() > 30 || text.contains(['\n', '\r']) { "…" } else { text }
    }

    fn first_line(&self, range: TextRange) -> TextRange {
        let line = self.text(range).split(['\n', '\r']).next().unwrap_or_default();
        TextRange::at(range.start(), TextSize::of(line))
    }
}

fn last_byte(range: TextRange) -> TextRange {
    TextRange::new(range.end() - TextSize::new(1), range.end())
}

impl File {
    /// `placement` is `None` for an error whose range is in the file already.
    pub(super) fn word_syntax_error(
        self,
        db: &dyn Db,
        placement: Option<Placement<'_>>,
        error: &SyntaxError,
    ) -> Diagnostic {
        let to_file = |range| placement.map_or(range, |it| it.to_file(range));
        let code = Code::of_syntax_error(error.kind);
        let mut diagnostic = Diagnostic::new(code, to_file(error.range), &error.message);
        diagnostic.related.extend(error.related.map(|(range, text)| (to_file(range), text.into())));
        diagnostic.help.extend(error.help.clone());
        if let Some((word, meant)) = error.correction {
            diagnostic = diagnostic.change_to(to_file(word), meant);
        }
        match error.kind {
            ErrorKind::DisabledToken(extension) | ErrorKind::DisabledSyntax(extension) => {
                self.needs_extension(db, diagnostic, extension)
            }
            _ => diagnostic,
        }
    }
}
