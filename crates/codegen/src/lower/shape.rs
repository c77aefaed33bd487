//! How a value of each type is flattened, and how it travels.

use ifj23_semantics::{Name, Ty};
use ifj23_syntax::ensure_stack;
use rustc_hash::FxHashMap;

use super::Lowering;

/// The most scalars that a structure may have and still be treated as so many variables.
pub(super) const MAX_SMALL: u32 = 8;

/// With the number of scalars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Lives in variables.
    Small(u32),
    /// Lives in a region, and is copied by way of the data stack.
    Large(u32),
}

impl Shape {
    pub(super) const SCALAR: Shape = Shape::Small(1);

    pub(super) fn len(self) -> u32 {
        let (Shape::Small(len) | Shape::Large(len)) = self;
        len
    }

    pub(super) fn is_large(self) -> bool {
        matches!(self, Shape::Large(_))
    }
}

/// How an argument reaches a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passing {
    /// As a copy in so many registers. An `inout` comes back in them.
    Scalars(u32),
    /// As an address, followed by a length if the parameter takes any.
    Address,
}

pub(super) struct StructShape {
    shape: Shape,
    cuts: Vec<u32>,
    offsets: FxHashMap<Name, u32>,
}

impl Lowering<'_> {
    pub(super) fn shape(&mut self, ty: &Ty) -> Shape {
        match ty {
            Ty::Void => Shape::Small(0),
            Ty::Struct(name) => self.struct_shape(name).shape,
            Ty::Array(_) => match self.file.scalar_count(self.db, ty) {
                0 => Shape::Small(0),
                len => Shape::Large(len),
            },
            _ => Shape::SCALAR,
        }
    }

    pub(super) fn passing(&mut self, ty: &Ty) -> Passing {
        match self.shape(ty).len() {
            len if len <= MAX_SMALL && !ty.takes_any_length() => Passing::Scalars(len),
            _ => Passing::Address,
        }
    }

    /// The offsets at which a large value of `ty`, or one inside it, starts or ends.
    pub(super) fn cuts(&mut self, ty: &Ty) -> Vec<u32> {
        let Shape::Large(len) = self.shape(ty) else { return Vec::new() };
        let (period, mut within) = match (ty.innermost(), ty.dimensions().last()) {
            (Ty::Struct(name), _) if self.struct_shape(name).shape.is_large() => {
                let structure = self.struct_shape(name);
                (structure.shape.len(), structure.cuts.clone())
            }
            (element, innermost_array) => {
                let period = self.shape(element).len() * innermost_array.map_or(1, |it| it.len);
                (period, vec![0, period])
            }
        };
        within.pop();
        let starts = (0..len).step_by(period as usize);
        starts.flat_map(|start| within.iter().map(move |it| start + it)).chain([len]).collect()
    }

    pub(super) fn field_offset(&mut self, structure: &Name, field: &Name) -> u32 {
        self.struct_shape(structure).offsets.get(field).copied().unwrap_or(0)
    }

    fn struct_shape(&mut self, name: &Name) -> &StructShape {
        if !self.structs.contains_key(name) {
            let shape = ensure_stack(|| self.measure(name));
            self.structs.insert(name.clone(), shape);
        }
        &self.structs[name]
    }

    fn measure(&mut self, name: &Name) -> StructShape {
        let len = self.file.scalar_count(self.db, &Ty::Struct(name.clone()));
        let structure = self.file.struct_named(self.db, name).filter(|_| len > 0);
        let (mut offsets, mut cuts) = (FxHashMap::default(), vec![0]);
        let (mut offset, mut is_large) = (0, len > MAX_SMALL);
        for field in structure.into_iter().flat_map(|it| &it.signature.params) {
            offsets.extend(field.label.clone().map(|name| (name, offset)));
            let shape = self.shape(&field.ty);
            cuts.extend(self.cuts(&field.ty).into_iter().map(|it| offset + it));
            offset += shape.len();
            is_large |= shape.is_large();
        }
        cuts.push(len);
        cuts.dedup();
        let shape = if is_large { Shape::Large(len) } else { Shape::Small(len) };
        StructShape { shape, cuts, offsets }
    }
}
