//! Variables and their parts: where they are, and how values get in and out.

use ifj23_ifjcode::Opcode;
use ifj23_semantics::{
    Name, Ty,
    body::{BindingId, Expr, ExprId},
};
use smallvec::smallvec;
use smol_str::format_smolstr;

use super::{
    Lowering,
    shape::{MAX_SMALL, Shape},
};
use crate::{
    ir::{
        Cell, Op,
        Operand::{self, Int},
        Operands, Origin, Region, RegionId, RegionKind, Test, Var,
    },
    runtime::Failure,
};

/// The scalars of a small value. For a large one it is empty, and they are on the data stack.
pub(super) type Value = Operands;

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// Consecutive variables, from this one.
    Vars(Var),
    Memory {
        region: RegionId,
        offset: Operand,
    },
    /// A part of the large value on top of the data stack.
    Stack {
        len: u32,
        offset: Operand,
    },
}

impl Place {
    pub(super) fn whole(region: RegionId) -> Place {
        Place::Memory { region, offset: Int(0) }
    }

    /// The first scalar, if no search is needed to reach it.
    pub(super) fn direct(self) -> Option<Operand> {
        match self {
            Place::Vars(var) => Some(Operand::Var(var)),
            Place::Memory { region, offset: Int(offset) } => {
                Some(Operand::Cell(Cell { region, offset: offset as u32 }))
            }
            _ => None,
        }
    }
}

pub(super) fn vars(first: Var, len: u32) -> impl Iterator<Item = Operand> {
    (first.0..first.0 + len).map(|it| Operand::Var(Var(it)))
}

impl Lowering<'_> {
    pub(super) fn define(&mut self, binding: BindingId) -> Place {
        let name = &self.body[binding].name;
        let shape = self.shape(&self.types[binding]);
        let place = match shape {
            _ if self.is_shared(binding) => {
                let is_deferred = self.body[binding].is_deferred;
                let kind =
                    if is_deferred { RegionKind::UncertainGlobal } else { RegionKind::Global };
                Place::whole(self.global_region(name, shape.len(), kind))
            }
            Shape::Small(len) => self.new_vars(name, len),
            Shape::Large(len) => {
                Place::whole(self.new_region(name.clone(), len, RegionKind::Local))
            }
        };
        self.places.insert(binding, place);
        place
    }

    /// Whether functions reach this variable of the main body at run time.
    fn is_shared(&self, binding: BindingId) -> bool {
        let name = &self.body[binding].name;
        self.body.is_global(binding)
            && self.file.shared_globals(self.db).contains(name)
            && self.constant_global(name).is_none()
    }

    fn new_vars(&mut self, name: &Name, len: u32) -> Place {
        let first = Var(self.function.var_count() as u32);
        (0..len).for_each(|_| _ = self.function.new_var(name.clone()));
        Place::Vars(first)
    }

    pub(super) fn new_region(&mut self, name: Name, len: u32, kind: RegionKind) -> RegionId {
        self.function.regions.push(Region { name, len, kind });
        RegionId(self.function.regions.len() as u32 - 1)
    }

    fn global_region(&mut self, name: &Name, len: u32, kind: RegionKind) -> RegionId {
        self.globals.get(name).copied().unwrap_or_else(|| {
            let region = self.new_region(name.clone(), len, kind);
            self.globals.insert(name.clone(), region);
            region
        })
    }

    /// Pops a large value into a region that the whole program shares, for use at once.
    pub(super) fn pop_to_scratch(&mut self, len: u32) -> RegionId {
        let region = self.global_region(&format_smolstr!("%x{len}"), len, RegionKind::Global);
        self.emit(Op::PopAll(region), &[], &[]);
        region
    }

    /// Evaluates and checks the indices in `expr`, but reads nothing from the variable.
    pub(super) fn place(&mut self, expr: ExprId) -> Place {
        match self.body[expr] {
            Expr::Local(binding) => match self.places.get(binding) {
                Some(&place) => place,
                None => self.define(binding),
            },
            Expr::Global(ref name) => {
                let len = self.shape(&self.types[expr]).len();
                Place::whole(self.global_region(name, len, RegionKind::UncertainGlobal))
            }
            Expr::Index { base, index } => {
                self.at(Origin::Expr(expr), |this| this.indexed(base, index))
            }
            Expr::Field { base, ref name } if let Ty::Struct(structure) = &self.types[base] => {
                let whole = self.at(Origin::Expr(expr), |this| this.place(base));
                let offset = self.field_offset(structure, name);
                self.advance(whole, Int(offset.into()))
            }
            _ => self.materialise(expr),
        }
    }

    fn materialise(&mut self, expr: ExprId) -> Place {
        let value = self.value(expr);
        match self.shape(&self.types[expr]) {
            Shape::Large(len) => Place::Stack { len, offset: Int(0) },
            shape => {
                let place = self.new_vars(&Name::default(), shape.len());
                self.store(place, shape, value);
                place
            }
        }
    }

    fn indexed(&mut self, base: ExprId, index: ExprId) -> Place {
        let whole = self.place(base);
        let index = self.scalar(index);
        let Some(array) = self.types[base].as_array() else { return whole };
        let len = i64::from(array.len);
        let stride = self.shape(&array.element).len();
        if let Int(index) = index
            && (0..len).contains(&index)
        {
            return self.advance(whole, Int(index * i64::from(stride)));
        }
        // Division rounds down, so the quotient is zero just for an index in range.
        let quotient = self.compute(Op::Basic(Opcode::IDiv), &[index, Int(len)]);
        self.emit(Op::Check(Test::Eq, Failure::IndexOutOfRange), &[], &[quotient, Int(0)]);
        let offset = match stride {
            1 if !index.is_constant() => index,
            _ => self.compute(Op::Basic(Opcode::Mul), &[index, Int(stride.into())]),
        };
        self.advance(whole, offset)
    }

    pub(super) fn advance(&mut self, mut place: Place, by: Operand) -> Place {
        match (&mut place, by) {
            (Place::Vars(first), Int(by)) => first.0 += by as u32,
            // Only an array without scalars is kept in variables.
            (Place::Vars(_), _) | (_, Int(0)) => {}
            (Place::Memory { offset, .. } | Place::Stack { offset, .. }, _) => {
                *offset = match (*offset, by) {
                    (Int(offset), Int(by)) => Int(offset + by),
                    (Int(0), _) => by,
                    (offset, _) => self.compute(Op::Basic(Opcode::Add), &[offset, by]),
                };
            }
        }
        place
    }

    /// A place that later assignments to an index variable do not move.
    pub(super) fn pin(&mut self, mut place: Place) -> Place {
        if let Place::Memory { offset, .. } = &mut place {
            *offset = self.snapshot(*offset);
        }
        place
    }

    /// Takes a value off the data stack, so that its place can be read.
    pub(super) fn settle(&mut self, place: Place) -> Place {
        let Place::Stack { len, offset } = place else { return place };
        Place::Memory { region: self.pop_to_scratch(len), offset }
    }

    pub(super) fn load_scalar(&mut self, dst: Operand, place: Place) {
        match self.settle(place) {
            place if let Some(src) = place.direct() => self.copy(dst, src),
            Place::Memory { region, offset } => self.emit(Op::Load(region), &[dst], &[offset]),
            _ => unreachable!("a settled place is direct or in memory"),
        }
    }

    fn store_scalar(&mut self, place: Place, value: Operand) {
        match self.settle(place) {
            place if let Some(dst) = place.direct() => self.copy(dst, value),
            Place::Memory { region, offset } => self.emit(Op::Store(region), &[], &[offset, value]),
            _ => unreachable!("a settled place is direct or in memory"),
        }
    }

    /// Copies the value out of `place`.
    pub(super) fn load(&mut self, place: Place, shape: Shape) -> Value {
        let place = self.settle(place);
        let mut value = smallvec![];
        match self.whole_region(place, shape) {
            Some(region) => self.emit(Op::PushAll(region), &[], &[]),
            None => self.for_each_scalar(place, shape.len(), 1, |this, place| {
                let scalar = this.function.temporary();
                this.load_scalar(scalar, place);
                match shape {
                    Shape::Small(_) => value.push(scalar),
                    Shape::Large(_) => this.emit(Op::Push, &[], &[scalar]),
                }
            }),
        }
        value
    }

    pub(super) fn store(&mut self, place: Place, shape: Shape, mut value: Value) {
        if let Some(region) = self.whole_region(place, shape) {
            self.emit(Op::PopAll(region), &[], &[]);
        } else if shape.is_large() {
            self.for_each_scalar(place, shape.len(), -1, |this, place| {
                let scalar = this.compute(Op::Pop, &[]);
                this.store_scalar(place, scalar);
            });
        } else {
            if value.len() > 1 {
                // The value may be made of the variables that it replaces.
                value.iter_mut().for_each(|it| *it = self.snapshot(*it));
            }
            let mut scalars = value.into_iter();
            self.for_each_scalar(place, shape.len(), 1, |this, place| {
                this.store_scalar(place, scalars.next().unwrap_or(Operand::Nil));
            });
        }
    }

    /// The region that a value fills, if it is too long to be moved inline.
    fn whole_region(&self, place: Place, shape: Shape) -> Option<RegionId> {
        let Place::Memory { region, .. } = place else { return None };
        let len = self.function.regions[region.index()].len;
        (len == shape.len() && len > MAX_SMALL).then_some(region)
    }

    /// Visits `len` scalars from `place`, upwards or downwards by `step`: a few inline, more in a loop.
    fn for_each_scalar(
        &mut self,
        place: Place,
        len: u32,
        step: i64,
        mut visit: impl FnMut(&mut Self, Place),
    ) {
        let len = i64::from(len);
        let first = if step > 0 { 0 } else { len - 1 };
        let (Place::Memory { region, offset }, true) = (place, len > MAX_SMALL.into()) else {
            for index in 0..len {
                let place = self.advance(place, Int(first + index * step));
                visit(self, place);
            }
            return;
        };
        let offset = self.compute(Op::Basic(Opcode::Add), &[offset, Int(first)]);
        let end = self.compute(Op::Basic(Opcode::Add), &[offset, Int(len * step)]);
        self.count(offset, step, end, |this| visit(this, Place::Memory { region, offset }));
    }
}
