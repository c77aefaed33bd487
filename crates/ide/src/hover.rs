//! Hover: the definition of a name, or the type and value of any other expression.

use ifj23_semantics::{Db, File, Ty, body::Expr};
use text_size::{TextRange, TextSize};

use crate::{
    callables,
    describe::shorten,
    occurrences::{Occurrence, occurrence_at},
    signature_help::MAX_OVERLOADS,
    symbol::Symbol,
    tokens::ItemTokens,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    /// To be shown as source.
    pub code: String,
    pub documentation: Option<String>,
}

pub fn hover(db: &dyn Db, file: File, offset: TextSize) -> Option<Hover> {
    match occurrence_at(db, file, offset) {
        Some(name) => hover_name(db, file, name),
        None => hover_expression(db, file, offset),
    }
}

fn hover_name(db: &dyn Db, file: File, name: Occurrence) -> Option<Hover> {
    let spelling = &file.text(db)[name.range];
    let code = match name.symbol {
        Symbol::Overloads(_) => {
            let overloads = callables::named(db, file, spelling).take(MAX_OVERLOADS);
            let headers = overloads.filter_map(|it| Symbol::Callable(it.callee).declaration(db));
            headers.collect::<Vec<_>>().join("\n")
        }
        Symbol::Loop { item, stmt } => {
            let source = &item.source(db).text[item.source_map(db).stmt(stmt)];
            shorten(source.split('{').next()?.trim_end())
        }
        symbol => symbol.declaration(db)?,
    };
    Some(Hover { range: name.range, code, documentation: name.symbol.documentation(db) })
}

fn hover_expression(db: &dyn Db, file: File, offset: TextSize) -> Option<Hover> {
    let (placement, offset) = file.item_at(db, offset);
    let item = placement.item;
    let token = ItemTokens::new(db, item).touching(offset).filter(|it| !it.kind.is_trivia())?;
    let (body, map) = (item.body(db), item.source_map(db));
    // Backwards, since the pieces of an interpolated string have the range of the whole.
    let around = body.exprs.iter().rev().filter(|it| map.expr(it.0).contains_range(token.range));
    let (expr, kind) = around.min_by_key(|it| map.expr(it.0).len())?;
    let ty = &item.types(db)[expr];
    if matches!(ty, Ty::Unknown | Ty::Void) {
        return None;
    }
    let code = match item.constants(db).expr(expr).filter(|_| *kind != Expr::Nil) {
        Some(value) => format!("{ty} = {}", shorten(&value.to_string())),
        None => ty.to_string(),
    };
    Some(Hover { range: placement.to_file(map.expr(expr)), code, documentation: None })
}
