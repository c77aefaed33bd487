//! What a name can mean.

use ifj23_semantics::{
    Callee, Db, File, Item, Name, Ty,
    body::{BindingId, StmtId},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    /// A global belongs to the main body.
    Variable { item: Item, binding: BindingId },
    /// A function, or a structure and its initialiser.
    Callable(Callee),
    /// All the functions named like this one, for a call that settles on none of them.
    Overloads(Callee),
    /// The argument label of a function's parameter.
    Label { callee: Callee, index: usize },
    /// It is also a label of its structure's initialiser.
    Field { owner: Item, index: usize },
    /// The label of a loop or of `do`, or under CLASSIC of any statement.
    Loop { item: Item, stmt: StmtId },
}

impl Symbol {
    pub(crate) fn global(db: &dyn Db, file: File, name: &str) -> Option<Symbol> {
        let item = file.main(db);
        Some(Symbol::Variable { item, binding: *item.body(db).globals.get(name)? })
    }

    pub(crate) fn callable(db: &dyn Db, file: File, name: &Name) -> Option<Symbol> {
        match file.overloads(db, name) {
            [] => None,
            [only] => Some(Symbol::Callable(only.callee)),
            [first, ..] => Some(Symbol::Overloads(first.callee)),
        }
    }

    pub(crate) fn field(db: &dyn Db, file: File, owner: &Ty, name: &str) -> Option<Symbol> {
        let Ty::Struct(owner) = owner else { return None };
        let owner = file.struct_named(db, owner)?;
        Some(Symbol::Field { owner: owner.callee.item()?, index: owner.signature.field(name)?.0 })
    }

    /// What the label of a callee's parameter stands for.
    pub(crate) fn label(callee: Callee, index: usize) -> Symbol {
        match callee {
            Callee::Struct(owner) => Symbol::Field { owner, index },
            _ => Symbol::Label { callee, index },
        }
    }

    /// The type of a variable or a field.
    pub(crate) fn ty(self, db: &dyn Db) -> Option<Ty> {
        match self {
            Symbol::Variable { item, binding } => {
                let annotation = item.body(db)[binding].annotation.clone();
                annotation.or_else(|| Some(item.types(db)[binding].clone()))
            }
            Symbol::Field { owner, index } => Some(owner.signature(db)?.params[index].ty.clone()),
            _ => None,
        }
    }

    /// The only item that can name it, if there is such a one.
    pub(crate) fn confined_to(self, db: &dyn Db) -> Option<Item> {
        match self {
            Symbol::Variable { item, binding } if !item.body(db).is_global(binding) => Some(item),
            Symbol::Loop { item, .. } => Some(item),
            _ => None,
        }
    }
}
