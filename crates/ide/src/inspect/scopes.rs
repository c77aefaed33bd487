//! A symbol table for each scope.

use ifj23_semantics::{
    Db, File, Item, Placement,
    body::{BindingId, BindingKind, ScopeId, ScopeKind},
};
use rustc_hash::FxHashMap;

use super::{Outline, heading, outline::clip};

/// The scopes of each item, each with its variables and then the scopes inside it.
pub fn scopes(db: &dyn Db, file: File) -> Outline {
    let mut outline = Outline::default();
    file.placements(db).for_each(|placement| item_scopes(db, placement, &mut outline));
    outline
}

fn item_scopes(db: &dyn Db, placement: Placement<'_>, outline: &mut Outline) {
    let item = placement.item;
    let (body, map) = (item.body(db), item.source_map(db));
    let mut tables = FxHashMap::<ScopeId, Vec<BindingId>>::default();
    for (id, binding) in body.bindings.iter() {
        tables.entry(binding.scope).or_default().push(id);
    }

    let (item_range, label) = heading(db, placement);
    outline.push(0, item_range, label);
    // Scopes are allocated as they open, so the arena lists the tree from the top down.
    let mut depths = FxHashMap::default();
    for (id, scope) in body.scopes.iter() {
        let (depth, range) = match scope.parent {
            Some(parent) => (depths[&parent] + 1, placement.to_file(map.scope(id))),
            None => (1, item_range),
        };
        depths.insert(id, depth);
        outline.push(depth, range, scope_name(scope.kind).to_owned());
        for &binding in tables.get(&id).into_iter().flatten() {
            let range = placement.to_file(map.binding(binding));
            outline.push(depth + 1, range, symbol(db, item, binding));
        }
    }
}

fn scope_name(kind: ScopeKind) -> &'static str {
    match kind {
        ScopeKind::Globals => "globals",
        ScopeKind::Parameters => "parameters",
        ScopeKind::Fields => "fields",
        ScopeKind::Block => "block",
        ScopeKind::Header => "header",
    }
}

fn symbol(db: &dyn Db, item: Item, id: BindingId) -> String {
    let mut row = variable(db, item, id);
    if let Some(value) = item.constants(db).binding(id) {
        row += &format!(" = {}", clip(value));
    }
    let ty = &item.types(db)[id];
    if ty.takes_any_length() {
        return row;
    }
    if ty.as_array().is_some() {
        let lengths: Vec<_> = ty.dimensions().map(|array| array.len.to_string()).collect();
        row += &format!(", dimensions {}", clip(lengths.join(" × ")));
    }
    if ty.is_aggregate() {
        row += &format!(", size {}", item.file(db).scalar_count(db, ty));
    }
    row
}

/// Such as `let total: Int`.
pub(super) fn variable(db: &dyn Db, item: Item, id: BindingId) -> String {
    let binding = &item.body(db)[id];
    let kind = match binding.kind {
        BindingKind::Let | BindingKind::Unwrapped => "let",
        BindingKind::Var => "var",
        BindingKind::Param => "parameter",
        BindingKind::InoutParam => "inout parameter",
        BindingKind::Field => "field",
        BindingKind::Counter => "counter",
    };
    format!("{kind} {}: {}", binding.name, clip(&item.types(db)[id]))
}
