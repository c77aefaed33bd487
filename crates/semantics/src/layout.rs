//! Structures by name, how many scalars a value flattens into, and why it may have no such number.

use std::hash::BuildHasher;

use ifj23_syntax::{MAX_NESTING, ensure_stack};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{ArrayTy, Candidate, Db, File, Name, Signature, Ty, index::index, query_span};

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
    let Some(ArrayTy { shape, .. }) = ty.as_array() else { return Ok(innermost) };
    let size = Size {
        scalars: innermost.scalars.saturating_mul(shape.elements),
        depth: innermost.depth + shape.dimensions - 1,
    };
    // Elements without scalars still count toward the limit, or loops over them could be endless.
    match shape.elements {
        1..=MAX_SCALARS => size.enclosed(),
        // Of two faults, the outer one counts.
        0 => {
            let lengths = ty.dimensions().map(|it| it.fixed_len().unwrap_or(1));
            let outer = lengths.take_while(|&len| len > 0).fold(1, u32::saturating_mul);
            let is_large = outer.saturating_mul(innermost.scalars.max(1)) > MAX_SCALARS;
            Err(if is_large { Unsized::TooLarge } else { Unsized::EmptyArray })
        }
        _ => Err(Unsized::TooLarge),
    }
}

#[derive(Clone, PartialEq)]
struct Structure {
    initializer: Candidate,
    layout: Layout,
}

/// The names of structures that hash alike.
///
/// Types lead from one structure to the next, so an item cannot list beforehand those that it
/// needs, and asks for a shelf instead. Interning each name would keep every half-typed one.
// `revisions`: there are only so many shelves, so none needs to be freed.
#[salsa::interned(revisions = usize::MAX)]
struct Shelf<'db> {
    #[returns(copy)]
    file: File,
    #[returns(copy)]
    number: u64,
}

fn shelf_number(name: &str) -> u64 {
    const SHELVES: u64 = 2048;
    FxBuildHasher.hash_one(name) % SHELVES
}

/// Measures all the structures of a file, and sorts them by shelf.
///
/// One query for each structure would be a query cycle for one that contains itself. No edit of a
/// function reaches this.
#[salsa::tracked]
fn structures(db: &dyn Db, file: File) -> FxHashMap<u64, Vec<Structure>> {
    let _span = query_span!("structures");
    // These are sorted, so which structure of a cycle is blamed does not depend on any other order.
    let structs = index(db, file).structs(db);
    let by_name = structs.iter().map(|it| (&it.signature.name, &*it.signature)).collect();
    let mut search = Search { by_name, done: FxHashMap::default(), open: FxHashMap::default() };
    let mut shelves = FxHashMap::<_, Vec<_>>::default();
    for initializer in structs.iter().cloned() {
        let name = &initializer.signature.name;
        let (number, layout) = (shelf_number(name), search.layout(name));
        shelves.entry(number).or_default().push(Structure { initializer, layout });
    }
    shelves
}

/// The structures of one shelf, which is nearly always one or none.
///
/// This is the firewall that shields the users of one structure from edits of the others.
#[salsa::tracked(returns(deref))]
fn structures_on<'db>(db: &'db dyn Db, shelf: Shelf<'db>) -> Vec<Structure> {
    let _span = query_span!("structures_on");
    structures(db, shelf.file(db)).get(&shelf.number(db)).cloned().unwrap_or_default()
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

impl File {
    /// How many scalars a value of `ty` holds: 1 for a scalar, 0 for `Void` or after an error.
    pub fn scalar_count(self, db: &dyn Db, ty: &Ty) -> u32 {
        if *ty == Ty::Void { 0 } else { self.layout(db, ty).map_or(0, |size| size.scalars) }
    }

    pub(crate) fn layout(self, db: &dyn Db, ty: &Ty) -> Layout {
        layout_with(ty, |name| self.struct_layout(db, name).or(Err(Unsized::Elsewhere)))
    }

    pub(crate) fn struct_layout(self, db: &dyn Db, name: &Name) -> Layout {
        self.structure(db, name).map_or(Err(Unsized::Elsewhere), |it| it.layout)
    }

    pub fn struct_named<'db>(self, db: &'db dyn Db, name: &Name) -> Option<&'db Candidate> {
        self.structure(db, name).map(|it| &it.initializer)
    }

    fn structure<'db>(self, db: &'db dyn Db, name: &Name) -> Option<&'db Structure> {
        let on_shelf = structures_on(db, Shelf::new(db, self, shelf_number(name)));
        on_shelf.iter().find(|it| it.initializer.signature.name == *name)
    }
}
