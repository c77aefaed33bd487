//! Where the parts of a body are, relative to the start of its item.

use text_size::{TextRange, TextSize};

use super::{BindingId, Body, Expr, ExprId, ScopeId, StmtId, StructUseId, slot};

/// Each table runs parallel to an arena of the body.
#[derive(Debug, Default)]
pub struct SourceMap {
    pub(super) exprs: Vec<TextRange>,
    pub(super) stmts: Vec<TextRange>,
    pub(super) bindings: Vec<BindingSource>,
    pub(super) scopes: Vec<TextRange>,
    pub(super) struct_uses: Vec<TextRange>,
    pub(super) labels: Vec<LabelSource>,
    /// The name of the function or structure.
    pub name: TextRange,
    /// Its closing brace.
    pub closing_brace: TextRange,
}

#[derive(Debug)]
pub(super) struct BindingSource {
    pub(super) name: TextRange,
    pub(super) visible_from: TextSize,
}

/// A place where a label of a statement is defined or named.
#[derive(Debug, Clone, Copy)]
pub struct LabelSource {
    pub range: TextRange,
    /// The statement that starts with the label's definition.
    pub stmt: StmtId,
    pub is_definition: bool,
}

impl SourceMap {
    pub fn labels(&self) -> &[LabelSource] {
        &self.labels
    }

    /// The name that a labelled statement starts with. `text` is the item's.
    pub fn label(&self, stmt: StmtId, text: &str) -> TextRange {
        let start = self.stmt(stmt).start();
        let name = text[start.into()..].split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        TextRange::at(start, name.take(1).map(TextSize::of).sum())
    }

    pub fn expr(&self, expr: ExprId) -> TextRange {
        self.exprs[slot(expr)]
    }

    pub fn stmt(&self, stmt: StmtId) -> TextRange {
        self.stmts[slot(stmt)]
    }

    /// The name in the definition.
    pub fn binding(&self, binding: BindingId) -> TextRange {
        self.bindings[slot(binding)].name
    }

    pub fn scope(&self, scope: ScopeId) -> TextRange {
        self.scopes[slot(scope)]
    }

    pub fn struct_use(&self, id: StructUseId) -> TextRange {
        self.struct_uses[slot(id)]
    }

    /// The name in a call or a field access; otherwise the whole expression.
    pub fn name_in(&self, body: &Body, expr: ExprId) -> TextRange {
        let range = self.expr(expr);
        match &body[expr] {
            Expr::Call { name, .. } => TextRange::at(range.start(), TextSize::of(name.as_str())),
            Expr::Field { name, .. } => {
                TextRange::new(range.end() - TextSize::of(name.as_str()), range.end())
            }
            _ => range,
        }
    }

    /// The variables of this body in scope at `offset`. Each comes before those that it shadows.
    pub fn visible_at<'a>(
        &'a self,
        body: &'a Body,
        offset: TextSize,
    ) -> impl Iterator<Item = BindingId> + 'a {
        body.bindings.iter().rev().filter_map(move |(id, binding)| {
            let is_visible = self.bindings[slot(id)].visible_from <= offset
                && self.scope(binding.scope).contains_inclusive(offset);
            is_visible.then_some(id)
        })
    }
}
