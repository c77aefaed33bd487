//! Lowers parameters and fields, which are the first variables of a body.

use ifj23_syntax::{
    SyntaxKind, SyntaxNode,
    ast::{self, AstNode},
};
use text_size::{TextRange, TextSize};

use super::{BindingKind, Expr, ExprId, Param, lower::Lowering};
use crate::{
    Name, Ty,
    problem::{ProblemKind, Site},
};

impl Lowering<'_> {
    pub(super) fn function(&mut self, function: &ast::Func) {
        self.locate(function.name(), function.syntax());
        let block = function.body();
        let whole = function.syntax().text_range();
        let header_end = block.as_ref().map_or(whole.end(), |it| it.syntax().text_range().start());

        // No default sees a parameter, so they all go first.
        let params = function.param_list().into_iter().flat_map(|it| it.params());
        let params: Vec<_> = params.map(|it| (it.default().map(|it| self.expr(&it)), it)).collect();
        self.body.params =
            params.iter().map(|(default, it)| self.param(it, *default, header_end)).collect();
        self.ty(function.result().and_then(|it| it.ty()));
        self.body.root = self.block(block);
    }

    fn param(
        &mut self,
        param: &ast::Param,
        default: Option<ExprId>,
        visible_from: TextSize,
    ) -> Param {
        let ty = self.ty(param.ty());
        let kind = if param.is_inout() { BindingKind::InoutParam } else { BindingKind::Param };
        let binding = self.define(param.name(), kind, Some(ty), visible_from);
        let name = &self.body[binding].name;
        if name != "_" && param.label().is_some_and(|label| label.text::<Name>() == *name) {
            self.report(Site::Binding(binding), ProblemKind::LabelEqualsName);
        }
        if let (BindingKind::InoutParam, Some(default)) = (kind, default) {
            self.report(Site::Expr(default), ProblemKind::InoutDefault);
        }
        Param { binding, default }
    }

    pub(super) fn structure(&mut self, structure: &ast::Struct) {
        self.locate(structure.name(), structure.syntax());
        // Defaults do not see the fields, so these are visible nowhere.
        let end = structure.syntax().text_range().end();
        let fields = structure.field_list().into_iter().flat_map(|it| it.fields());
        let fields: Vec<_> = fields.map(|it| (self.field_default(&it), it)).collect();
        let fields = fields.into_iter().map(|(default, field)| {
            let ty = field.ty().map_or_else(|| Ty::of_field(&field), |it| self.ty(Some(it)));
            if let (Ty::Unknown, None, Some(default)) = (&ty, field.ty(), default) {
                self.report(Site::Expr(default), ProblemKind::UntypedField);
            }
            Param { binding: self.define(field.name(), BindingKind::Field, Some(ty), end), default }
        });
        self.body.params = fields.collect();
    }

    fn field_default(&mut self, field: &ast::Field) -> Option<ExprId> {
        field.default().map(|it| self.expr(&it)).or_else(|| {
            let end = TextRange::empty(field.syntax().text_range().end());
            crate::Param::of_struct(field.clone())
                .has_default
                .then(|| self.alloc_expr(Expr::Nil, end))
        })
    }

    fn locate(&mut self, name: Option<ast::Name>, item: &SyntaxNode) {
        let last = item.last_child().and_then(|block| block.last_child_or_token());
        let brace = last.filter(|it| it.kind() == SyntaxKind::R_BRACE).map(|it| it.text_range());
        self.map.closing_brace = brace.unwrap_or(TextRange::empty(item.text_range().end()));
        self.map.name = name.map(|it| it.syntax().text_range()).unwrap_or_default();
    }

    /// A written type. The structure that it names is noted, to be checked and found by editors.
    pub(super) fn ty(&mut self, ty: Option<ast::Type>) -> Ty {
        let lowered = Ty::written(ty.clone());
        if let Ty::Struct(name) = lowered.innermost()
            && let Some(written) =
                ty.and_then(|it| it.syntax().descendants().find_map(ast::NamedType::cast))
        {
            self.body.struct_uses.alloc(name.clone());
            self.map.struct_uses.push(written.syntax().text_range());
        }
        lowered
    }
}
