//! Lowers the headers of functions, the fields of structures, and types.

use ifj23_syntax::{
    Parse, SyntaxKind, SyntaxNode,
    ast::{self, AstNode, LiteralValue},
    ensure_stack,
};
use text_size::{TextRange, TextSize};

use super::{BindingKind, Expr, ExprId, lower::Lowering};
use crate::{
    ArrayTy, Name, Param, ParamKind, Scalar, Signature, Ty, body,
    problem::{ProblemKind, Site},
};

impl Lowering {
    pub(super) fn function(&mut self, function: &ast::Func, parse: &Parse) -> Signature {
        let name = self.item_name(function.name(), function.syntax());
        let block = function.body();
        let whole = function.syntax().text_range();
        let header_end = block.as_ref().map_or(whole.end(), |it| it.syntax().text_range().start());

        let list: Vec<_> = function.param_list().into_iter().flat_map(|it| it.params()).collect();
        // No default sees a parameter, so they all go first.
        let defaults: Vec<_> =
            list.iter().map(|it| it.default().map(|it| self.expr(&it))).collect();
        let (params, in_body): (Vec<_>, Vec<_>) = list
            .iter()
            .zip(defaults)
            .map(|(it, default)| self.param(it, default, header_end))
            .unzip();
        let result = function.result().map_or(Ty::Void, |it| self.ty(it.ty()));

        self.body.params = in_body.into();
        self.body.root = self.block(block);
        let is_broken = parse.is_broken(TextRange::up_to(header_end));
        Signature { name, params: params.into(), result, is_struct: false, is_broken }
    }

    fn param(
        &mut self,
        param: &ast::Param,
        default: Option<ExprId>,
        visible_from: TextSize,
    ) -> (Param, body::Param) {
        let ty = self.ty(param.ty());
        let (kind, binding_kind) = match param.is_inout() {
            true => (ParamKind::Inout, BindingKind::InoutParam),
            false => (ParamKind::Value, BindingKind::Param),
        };
        let binding = self.define(param.name(), binding_kind, Some(ty.clone()), visible_from);
        let name = self.body[binding].name.clone();
        let label: Option<Name> = param.label().map(|it| it.text());
        if name != "_" && label.as_ref() == Some(&name) {
            self.report(Site::Binding(binding), ProblemKind::LabelEqualsName);
        }
        if let (ParamKind::Inout, Some(default)) = (kind, default) {
            self.report(Site::Expr(default), ProblemKind::InoutDefault);
        }
        let label = Some(label.unwrap_or(name)).filter(|label| label != "_");
        (
            Param { has_default: default.is_some(), label, ty, kind },
            body::Param { binding, default },
        )
    }

    pub(super) fn structure(&mut self, structure: &ast::Struct, parse: &Parse) -> Signature {
        let name = self.item_name(structure.name(), structure.syntax());
        let list: Vec<_> = structure.field_list().into_iter().flat_map(|it| it.fields()).collect();
        let heads: Vec<_> = list.iter().map(|field| self.field_head(field)).collect();
        // Defaults do not see the fields, so these are visible nowhere.
        let end = structure.syntax().text_range().end();
        let fields = list.iter().zip(heads).map(|(field, (ty, default))| {
            let binding = self.define(field.name(), BindingKind::Field, Some(ty.clone()), end);
            let kind = if field.is_var() { ParamKind::VarField } else { ParamKind::LetField };
            let label = Some(self.body[binding].name.clone());
            (
                Param { has_default: default.is_some(), label, ty, kind },
                body::Param { binding, default },
            )
        });
        let (params, in_body): (Vec<_>, Vec<_>) = fields.unzip();

        self.body.params = in_body.into();
        let (result, is_broken) = (Ty::Struct(name.clone()), !parse.errors().is_empty());
        Signature { name, params: params.into(), result, is_struct: true, is_broken }
    }

    /// A field's type and default. As in Swift, an optional `var` defaults to nil.
    fn field_head(&mut self, field: &ast::Field) -> (Ty, Option<ExprId>) {
        let ty = self.ty(field.ty());
        let default = field.default().map(|it| self.expr(&it)).or_else(|| {
            let end = TextRange::empty(field.syntax().text_range().end());
            (field.is_var() && ty.is_optional()).then(|| self.alloc_expr(Expr::Nil, end))
        });
        (ty, default)
    }

    fn item_name(&mut self, name: Option<ast::Name>, item: &SyntaxNode) -> Name {
        let end = item.text_range().end();
        let last = item.last_child().and_then(|block| block.last_child_or_token());
        let brace = last.filter(|it| it.kind() == SyntaxKind::R_BRACE);
        self.map.closing_brace = brace.map_or(TextRange::empty(end), |it| it.text_range());
        let Some(name) = name else { return Name::default() };
        self.map.name = name.syntax().text_range();
        name.text()
    }

    pub(super) fn ty(&mut self, ty: Option<ast::Type>) -> Ty {
        match ty {
            Some(ast::Type::Scalar(it)) => {
                let scalar = match it.keyword() {
                    SyntaxKind::INT_KW => Scalar::Int,
                    SyntaxKind::DOUBLE_KW => Scalar::Double,
                    SyntaxKind::STRING_KW => Scalar::String,
                    _ => Scalar::Bool,
                };
                if it.is_optional() { Ty::Optional(scalar) } else { Ty::Scalar(scalar) }
            }
            Some(ast::Type::Array(it)) => {
                let element = ensure_stack(|| self.ty(it.element()));
                match it.length().and_then(|it| it.value()) {
                    Some(LiteralValue::Int(len)) if element != Ty::Unknown => {
                        // Any length this large is refused later.
                        Ty::array(len.min(i64::from(ArrayTy::OPEN_LEN - 1)) as u32, element)
                    }
                    _ => Ty::Unknown,
                }
            }
            Some(ast::Type::Named(it)) => {
                let name: Name = it.name().map(|name| name.text()).unwrap_or_default();
                self.body.struct_uses.alloc(name.clone());
                self.map.struct_uses.push(it.syntax().text_range());
                Ty::Struct(name)
            }
            None => Ty::Unknown,
        }
    }
}
