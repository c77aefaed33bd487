//! Every name in an item, with what it means. Navigation, renaming and colouring all read this.
//!
//! It is a query, so that a large main body is not walked again after an edit elsewhere.

use ifj23_semantics::{
    Callee, Db, File, Item, Signature,
    body::{Arg, BindingId, BindingKind, Body, Condition, Expr, ExprId, SourceMap, Stmt},
    infer::Types,
};
use ifj23_syntax::SyntaxKind::{COLON, IDENT, UNDERSCORE};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use crate::{cursor::Cursor, symbol::Symbol, tokens::ItemTokens};

/// Each guess at a name that the parser skipped reads the whole body.
const MAX_GUESSES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Definition,
    Read,
    Write,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) range: TextRange,
    pub(crate) symbol: Symbol,
    /// Symbols that share a word must share their name, so they are found and renamed together.
    /// This is the outer `x` for the `x` of `if let x`, and the label for a one-name parameter.
    pub(crate) family: Symbol,
    pub(crate) access: Access,
}

/// The name that touches `offset`, with its range in the file.
pub(crate) fn occurrence_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Occurrence> {
    let (placement, offset) = file.item_at(db, offset);
    let all = occurrences(db, placement.item);
    let found = all.get(all.partition_point(|it| it.range.end() < offset))?;
    let range = placement.to_file(found.range);
    (found.range.start() <= offset).then_some(Occurrence { range, ..*found })
}

/// Each name in an item with its meaning, in the order of the text. One that means nothing is left out.
///
/// Ranges count from the item's start, so highlighting or searching a file after an edit works
/// through the edited item only.
#[salsa::tracked(returns(deref))]
pub(crate) fn occurrences(db: &dyn Db, item: Item) -> Vec<Occurrence> {
    let _span = ifj23_semantics::query_span!("occurrences", db, item);
    let mut cx = Collector {
        db,
        file: item.file(db),
        item,
        body: item.body(db),
        map: item.source_map(db),
        types: item.types(db),
        tokens: ItemTokens::new(db, item),
        families: FxHashMap::default(),
        written: FxHashSet::default(),
        found: Vec::new(),
    };
    if let Some(signature) = item.signature(db) {
        cx.header(signature);
    }
    cx.statements();
    cx.definitions();
    cx.uses();
    if !item.parse(db).errors().is_empty() {
        cx.skipped_names();
    }
    // Where one word is two things, the first found stays.
    cx.found.sort_by_key(|it| it.range.start());
    cx.found.dedup_by_key(|it| it.range);
    cx.found.shrink_to_fit();
    cx.found
}

/// The parameter that each of `labels` goes to. A label out of order still finds its own.
pub(crate) fn match_labels<'a>(
    signature: &'a Signature,
    labels: impl Iterator<Item = Option<&'a str>> + 'a,
) -> impl Iterator<Item = Option<usize>> + 'a {
    let mut next = 0;
    labels.map(move |label| {
        let params = &signature.params;
        let earlier = if label.is_some() { 0..next } else { 0..0 };
        let index = (next..params.len())
            .chain(earlier)
            .find(|&it| params[it].label.as_deref() == label && params[it].takes_argument())?;
        next = index + 1;
        Some(index)
    })
}

struct Collector<'db> {
    db: &'db dyn Db,
    file: File,
    item: Item,
    body: &'db Body,
    map: &'db SourceMap,
    types: &'db Types,
    tokens: ItemTokens<'db>,
    /// For the symbols that do not head their own.
    families: FxHashMap<Symbol, Symbol>,
    written: FxHashSet<ExprId>,
    found: Vec<Occurrence>,
}

impl Collector<'_> {
    fn add(&mut self, range: TextRange, symbol: Symbol, access: Access) {
        if !matches!(self.tokens.text(range), "" | "_") {
            self.found.push(Occurrence { range, symbol, family: self.family(symbol), access });
        }
    }

    fn family(&self, symbol: Symbol) -> Symbol {
        self.families.get(&symbol).copied().unwrap_or(symbol)
    }

    fn local(&self, binding: BindingId) -> Symbol {
        Symbol::Variable { item: self.item, binding }
    }

    fn variable(&self, expr: ExprId) -> Option<Symbol> {
        match &self.body[expr] {
            Expr::Local(binding) => Some(self.local(*binding)),
            Expr::Global(name) => Symbol::global(self.db, self.file, name),
            _ => None,
        }
    }

    fn header(&mut self, signature: &Signature) {
        let callee = match signature.is_struct {
            true => Callee::Struct(self.item),
            false => Callee::Function(self.item),
        };
        self.add(self.map.name, Symbol::Callable(callee), Access::Definition);
        for (index, param) in self.body.params.iter().enumerate() {
            let (name, label) = (self.map.binding(param.binding), Symbol::label(callee, index));
            if signature.is_struct {
                self.add(name, label, Access::Definition);
            } else if !name.is_empty() {
                let previous = self.tokens.before(name.start()).next();
                match previous.filter(|it| matches!(it.kind, IDENT | UNDERSCORE)) {
                    Some(word) => self.add(word.range, label, Access::Definition),
                    None => _ = self.families.insert(self.local(param.binding), label),
                }
            }
        }
    }

    /// Finds the labels of statements, assigned places, and the variables of `if let x`.
    fn statements(&mut self) {
        for label in self.map.labels() {
            let access = if label.is_definition { Access::Definition } else { Access::Read };
            self.add(label.range, Symbol::Loop { item: self.item, stmt: label.stmt }, access);
        }
        for stmt in self.body.stmts.values() {
            match *stmt {
                Stmt::Assign { target, .. } => self.written.extend(self.body.place_path(target)),
                Stmt::AssignAll { ref targets, .. } => {
                    self.written.extend(targets.iter().flat_map(|&it| self.body.place_path(it)));
                }
                _ => {}
            }
            if let Stmt::If { condition, .. } | Stmt::While { condition, .. } = *stmt
                && let Condition::Let { binding, value } = condition
                && self.map.binding(binding) == self.map.expr(value)
                && let Some(outer) = self.variable(value)
            {
                self.families.insert(self.local(binding), self.family(outer));
            }
        }
    }

    fn definitions(&mut self) {
        for (id, _) in self.body.bindings.iter().filter(|(_, it)| it.kind != BindingKind::Field) {
            self.add(self.map.binding(id), self.local(id), Access::Definition);
        }
    }

    fn uses(&mut self) {
        for (id, name) in self.body.struct_uses.iter() {
            if let Some(found) = self.file.struct_named(self.db, name) {
                self.add(self.map.struct_use(id), Symbol::Callable(found.callee), Access::Read);
            }
        }
        // Backwards, a call or an assignment comes before what it changes.
        for (id, expr) in self.body.exprs.iter().rev() {
            let symbol = match expr {
                Expr::Field { base, name } => {
                    Symbol::field(self.db, self.file, &self.types[*base], name)
                }
                Expr::Call { name, args } => {
                    let changed = args.iter().filter(|arg| arg.is_inout);
                    self.written.extend(changed.flat_map(|arg| self.body.place_path(arg.value)));
                    let sole = || self.item.overloads(self.db, name).as_array().map(|[it]| it);
                    match self.types.call(id).or_else(sole) {
                        Some(found) => {
                            self.labels(found.callee, &found.signature, args);
                            Some(Symbol::Callable(found.callee))
                        }
                        None => Symbol::callable(self.db, self.file, name),
                    }
                }
                &Expr::Assign { target, .. } => {
                    self.written.extend(self.body.place_path(target));
                    None
                }
                _ => self.variable(id),
            };
            if let Some(symbol) = symbol {
                let access = if self.written.contains(&id) { Access::Write } else { Access::Read };
                self.add(self.map.name_in(self.body, id), symbol, access);
            }
        }
    }

    fn labels(&mut self, callee: Callee, signature: &Signature, args: &[Arg]) {
        let params = match_labels(signature, args.iter().map(|arg| arg.label.as_deref()));
        for (arg, index) in args.iter().zip(params) {
            let (Some(label), Some(index)) = (&arg.label, index) else { continue };
            let before_value = self.tokens.before(self.map.expr(arg.value).start());
            let word = before_value.skip_while(|it| it.kind != COLON).nth(1);
            if let Some(word) = word.filter(|it| self.tokens.text(it.range) == label) {
                self.add(word.range, Symbol::label(callee, index), Access::Read);
            }
        }
    }

    /// A half-typed statement has no place in the body, but its names still mean something.
    fn skipped_names(&mut self) {
        let parse = self.item.parse(self.db);
        let known: FxHashSet<_> = self.found.iter().map(|it| it.range).collect();
        let names = self.tokens.all.iter().filter(|it| it.kind == IDENT).map(|it| it.range);
        let skipped = names.filter(|&name| parse.is_broken(name) && !known.contains(&name));
        for name in skipped.take(MAX_GUESSES) {
            if let Some(symbol) = Cursor::in_item(self.db, self.item, name.start()).guess(name) {
                self.add(name, symbol, Access::Read);
            }
        }
    }
}
