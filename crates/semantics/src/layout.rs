//! How many scalars a value flattens into, and why it may have no such number.

use ifj23_syntax::{MAX_NESTING, ensure_stack};
use rustc_hash::FxHashMap;

use crate::{Db, File, Name, Signature, Ty, symbol::Symbol};

/// The most scalars that one value may hold.
pub const MAX_SCALARS: u32 = 4096;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    scalars: u32,
    depth: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unsized {
    TooLarge,
    TooDeep,
    EmptyArray,
    ContainsItself,
    /// It is or holds a structure that is undefined or has an error of its own.
    Elsewhere,
}

type Layout = Result<Size, Unsized>;

impl Size {
    const SCALAR: Size = Size { scalars: 1, depth: 0 };

    /// The array or structure around parts of this size.
    fn enclosed(self) -> Layout {
        match self {
            _ if self.scalars > MAX_SCALARS => Err(Unsized::TooLarge),
            _ if self.depth >= MAX_NESTING => Err(Unsized::TooDeep),
            _ => Ok(Size { depth: self.depth + 1, ..self }),
        }
    }
}

fn layout_with(ty: &Ty, of_struct: impl FnOnce(&Name) -> Layout) -> Layout {
    let innermost = match ty.innermost() {
        Ty::Struct(name) => of_struct(name)?,
        _ => Size::SCALAR,
    };
    // Elements without scalars still count toward the limit, or loops over them could be endless.
    let mut elements = 1_u32;
    ty.dimensions().try_fold(innermost, |size, array| {
        elements = elements.saturating_mul(array.len);
        match elements {
            0 => Err(Unsized::EmptyArray),
            1..=MAX_SCALARS => Size { scalars: size.scalars * array.len, ..size }.enclosed(),
            _ => Err(Unsized::TooLarge),
        }
    })
}

/// All structures at once, because one query for each would be a salsa cycle for a recursive one.
#[salsa::tracked]
fn struct_layouts(db: &dyn Db, file: File) -> FxHashMap<Name, Layout> {
    let structs = file.callables(db).map(|it| &*it.signature).filter(|it| it.is_struct);
    let mut structs: Vec<_> = structs.collect();
    // Which structure of a cycle is blamed must not depend on the order of a hash map.
    structs.sort();
    let by_name = structs.iter().rev().map(|&it| (&it.name, it)).collect();
    let mut search = Search { by_name, done: FxHashMap::default(), open: FxHashMap::default() };
    for structure in structs {
        _ = search.layout(&structure.name);
    }
    search.done
}

struct Search<'a> {
    by_name: FxHashMap<&'a Name, &'a Signature>,
    done: FxHashMap<Name, Layout>,
    /// The structures being measured, and whether each has been met again inside itself.
    open: FxHashMap<&'a Name, bool>,
}

impl Search<'_> {
    fn layout(&mut self, name: &Name) -> Layout {
        if let Some(&layout) = self.done.get(name) {
            return layout;
        }
        if let Some(met_again) = self.open.get_mut(name) {
            *met_again = true;
            return Err(Unsized::Elsewhere);
        }
        let &structure = self.by_name.get(name).ok_or(Unsized::Elsewhere)?;
        self.open.insert(&structure.name, false);
        let fields =
            structure.params.iter().try_fold(Size { scalars: 0, depth: 0 }, |sum, field| {
                // A field's own fault is reported at that field.
                let size = layout_with(&field.ty, |name| ensure_stack(|| self.layout(name)))
                    .or(Err(Unsized::Elsewhere))?;
                let scalars = sum.scalars.saturating_add(size.scalars);
                Ok(Size { scalars, depth: sum.depth.max(size.depth) })
            });
        let layout = match self.open.remove(name) {
            Some(true) => Err(Unsized::ContainsItself),
            _ => fields.and_then(Size::enclosed),
        };
        self.done.insert(name.clone(), layout);
        layout
    }
}

#[salsa::tracked(returns(copy))]
fn struct_layout(db: &dyn Db, symbol: Symbol) -> Layout {
    let layouts = struct_layouts(db, symbol.file(db));
    layouts.get(symbol.name(db)).copied().unwrap_or(Err(Unsized::Elsewhere))
}

impl File {
    /// How many scalars a value of `ty` holds: 1 for a scalar, 0 for `Void` or after an error.
    pub fn scalar_count(self, db: &dyn Db, ty: &Ty) -> u32 {
        if *ty == Ty::Void { 0 } else { self.layout(db, ty).map_or(0, |size| size.scalars) }
    }

    pub(crate) fn layout(self, db: &dyn Db, ty: &Ty) -> Layout {
        layout_with(ty, |name| self.struct_layout(db, name).or(Err(Unsized::Elsewhere)))
    }

    pub(crate) fn struct_layout(self, db: &dyn Db, name: &Name) -> Layout {
        struct_layout(db, Symbol::of(db, self, name))
    }
}
