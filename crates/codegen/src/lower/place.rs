//! Variables and their parts: where they are, and how values get in and out.

use ifj23_ifjcode::Opcode::{Add, IDiv, Mul};
use ifj23_semantics::{
    Const, MAX_SCALARS, Name, Ty,
    body::{BindingId, BindingKind, Expr, ExprId, Sequence},
};
use smallvec::smallvec;

use super::{
    Lowering,
    shape::{MAX_SMALL, Passing, Shape},
};
use crate::{
    ir::{
        Cell, Op,
        Operand::{self, Int},
        Operands, Origin, RegionId, RegionKind, Space, Test, Var,
    },
    runtime::{Access, Failure},
};

/// The scalars of a small value. For a large one it is empty, and they are on the data stack.
pub(super) type Value = Operands;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    /// Consecutive variables, from this one.
    Vars(Var),
    Memory {
        space: Space,
        offset: Operand,
    },
    /// A part of the large value on top of the data stack.
    Stack {
        /// Where the whole value goes in order to be read.
        scratch: RegionId,
        offset: Operand,
    },
}

impl Place {
    pub(super) fn whole(region: RegionId) -> Place {
        Place::Memory { space: Space::Region(region), offset: Int(0) }
    }

    /// The first scalar, if no search is needed to reach it.
    pub(super) fn direct(self) -> Option<Operand> {
        match self {
            Place::Vars(var) => Some(Operand::Var(var)),
            Place::Memory { space: Space::Region(region), offset: Int(offset) } => {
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
    /// Gives a variable its home.
    pub(super) fn define(&mut self, binding: BindingId) -> Place {
        let (name, ty) = (&self.body[binding].name, &self.types[binding]);
        let is_param =
            matches!(self.body[binding].kind, BindingKind::Param | BindingKind::InoutParam);
        let place = if self.is_shared(binding) {
            let is_deferred = self.body[binding].is_deferred;
            let kind = if is_deferred { RegionKind::UncertainGlobal } else { RegionKind::Global };
            Place::whole(self.global_region(name, ty, kind))
        } else if is_param && self.passing(ty) == Passing::Address {
            let address = Operand::Var(self.function.new_var(name.clone()));
            if ty.takes_any_length() {
                self.counts.insert(binding, self.function.temporary());
            }
            Place::Memory { space: Space::Anywhere, offset: address }
        } else {
            self.room_for(name, ty, self.lent.contains_idx(binding))
        };
        self.places.insert(binding, place);
        place
    }

    pub(super) fn room_for(&mut self, name: &Name, ty: &Ty, needs_address: bool) -> Place {
        match self.shape(ty) {
            Shape::Small(len) => self.new_vars(name, len),
            Shape::Large(_) => self.allocate(name, ty, needs_address),
        }
    }

    /// Whether functions reach this variable of the main body at run time.
    pub(super) fn is_shared(&self, binding: BindingId) -> bool {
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

    /// Evaluates and checks the indices in `expr`, but reads nothing from the variable.
    pub(super) fn place(&mut self, expr: ExprId) -> Place {
        match self.body[expr] {
            Expr::Local(binding) => match self.places.get(binding) {
                Some(&place) => place,
                None => self.define(binding),
            },
            Expr::Global(ref name) => {
                let ty = &self.types[expr];
                Place::whole(self.global_region(name, ty, RegionKind::UncertainGlobal))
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

    /// Like [`Lowering::place`], but fails as a read would if the variable has no value yet.
    pub(super) fn checked_place(&mut self, expr: ExprId) -> Place {
        let place = self.place(expr);
        if let Place::Memory { space: Space::Region(region), .. } = place
            && let first = Operand::Cell(Cell { region, offset: 0 })
            && self.function.may_be_unset(first)
            && self.function.regions[region.index()].len > 0
        {
            self.at(Origin::Expr(expr), |this| this.snapshot(first));
        }
        place
    }

    pub(super) fn materialise(&mut self, expr: ExprId) -> Place {
        let value = self.value(expr);
        match self.shape(&self.types[expr]) {
            Shape::Large(_) => {
                Place::Stack { scratch: self.scratch_region(&self.types[expr]), offset: Int(0) }
            }
            shape => {
                let place = self.new_vars(&Name::default(), shape.len());
                self.store(place, shape, value);
                place
            }
        }
    }

    fn indexed(&mut self, base: ExprId, index_expr: ExprId) -> Place {
        let whole = self.place(base);
        let index = self.scalar(index_expr);
        let Some(array) = self.types[base].as_array() else { return whole };
        let count = self.element_count(base);
        let stride = i64::from(self.shape(&array.element).len());
        if let (Int(index), Int(count)) = (index, count)
            && (0..count).contains(&index)
        {
            return self.advance(whole, Int(index * stride));
        }
        if !self.counts_within(index_expr, base) {
            // Division rounds down, so the quotient is zero just for an index in range.
            let quotient = self.compute(Op::Basic(IDiv), &[index, count]);
            self.emit(Op::Check(Test::Eq, Failure::IndexOutOfRange), &[], &[quotient, Int(0)]);
        }
        let offset = match stride {
            1 if !index.is_constant() => index,
            _ => self.compute(Op::Basic(Mul), &[index, Int(stride)]),
        };
        self.advance(whole, offset)
    }

    /// Whether `index` is the counter of a `for` whose range lies within `array`.
    fn counts_within(&self, index: ExprId, array: ExprId) -> bool {
        let Expr::Local(counter) = self.body[index] else { return false };
        let Some(&Sequence::Range { start, end, step: None, closed }) = self.counters.get(counter)
        else {
            return false;
        };
        let known = |expr| match self.item.constants(self.db).expr(expr) {
            Some(&Const::Int(value)) => Some(value),
            _ => None,
        };
        let len = self.types[array].as_array().and_then(|it| it.fixed_len());
        let ends_within = match (known(end), len, &self.body[end]) {
            (Some(end), Some(len), _) => end <= i64::from(len) - i64::from(closed),
            (_, None, &Expr::Field { base, .. }) => !closed && self.body[base] == self.body[array],
            _ => false,
        };
        ends_within && known(start).is_some_and(|it| it >= 0)
    }

    /// The `count` of an array, which is not evaluated.
    pub(super) fn element_count(&self, array: ExprId) -> Operand {
        match self.body[array] {
            Expr::Local(binding) if let Some(&count) = self.counts.get(binding) => count,
            _ => Int(self.types[array].as_array().map_or(0, |it| it.len.into())),
        }
    }

    /// What a callee needs in order to reach `place`.
    pub(super) fn address(&mut self, place: Place) -> Operand {
        match place {
            Place::Memory { space: Space::Anywhere, offset } => offset,
            Place::Memory { space: Space::Region(region), offset }
                if self.function.regions[region.index()].len > 0 =>
            {
                self.sum(Operand::Address(region), offset)
            }
            // An array without scalars is never accessed.
            _ => Int(0),
        }
    }

    pub(super) fn sum(&mut self, a: Operand, b: Operand) -> Operand {
        match (a, b) {
            (Int(a), Int(b)) => Int(a + b),
            (Int(0), other) | (other, Int(0)) => other,
            _ => self.compute(Op::Basic(Add), &[a, b]),
        }
    }

    pub(super) fn advance(&mut self, mut place: Place, by: Operand) -> Place {
        match (&mut place, by) {
            (Place::Vars(first), Int(by)) => first.0 += by as u32,
            // Only an array without scalars is kept in variables.
            (Place::Vars(_), _) => {}
            (Place::Memory { offset, .. } | Place::Stack { offset, .. }, _) => {
                *offset = self.sum(*offset, by);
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
        let Place::Stack { scratch, offset } = place else { return place };
        let len = self.function.regions[scratch.index()].len;
        self.store(Place::whole(scratch), Shape::Large(len), Value::new());
        Place::Memory { space: Space::Region(scratch), offset }
    }

    pub(super) fn load_scalar(&mut self, dst: Operand, place: Place) {
        match self.settle(place) {
            place if let Some(src) = place.direct() => self.copy(dst, src),
            Place::Memory { space, offset } => {
                self.emit(Op::Access(Access::Load, space), &[dst], &[offset]);
            }
            _ => unreachable!("a settled place is direct or in memory"),
        }
    }

    fn store_scalar(&mut self, place: Place, value: Operand) {
        match self.settle(place) {
            place if let Some(dst) = place.direct() => self.copy(dst, value),
            Place::Memory { space, offset } => {
                self.emit(Op::Access(Access::Store, space), &[], &[offset, value]);
            }
            _ => unreachable!("a settled place is direct or in memory"),
        }
    }

    /// Copies the value out of `place`.
    pub(super) fn load(&mut self, place: Place, shape: Shape) -> Value {
        let place = self.settle(place);
        let mut value = smallvec![];
        if let Some((space, start, end)) = self.range(place, shape) {
            self.emit(Op::Access(Access::Push, space), &[], &[start, end]);
            return value;
        }
        for index in 0..shape.len() {
            let (scalar, place) =
                (self.function.temporary(), self.advance(place, Int(index.into())));
            self.load_scalar(scalar, place);
            if shape.is_large() { self.push(&[scalar]) } else { value.push(scalar) }
        }
        value
    }

    pub(super) fn store(&mut self, place: Place, shape: Shape, mut value: Value) {
        if let Some((space, start, end)) = self.range(place, shape) {
            return self.emit(Op::Access(Access::Pop, space), &[], &[end, start]);
        }
        if shape.is_large() {
            for index in (0..shape.len()).rev() {
                let place = self.advance(place, Int(index.into()));
                let scalar = self.compute(Op::Pop, &[]);
                self.store_scalar(place, scalar);
            }
            return;
        }
        if value.len() > 1 {
            // The value may be made of the variables that it replaces.
            value.iter_mut().for_each(|it| *it = self.snapshot(*it));
        }
        value.resize(shape.len() as usize, Operand::Nil);
        for (scalar, index) in value.into_iter().zip(0..) {
            let place = self.advance(place, Int(index));
            self.store_scalar(place, scalar);
        }
    }

    /// Stores one value in every scalar.
    pub(super) fn fill(&mut self, place: Place, shape: Shape, value: Operand) {
        match self.range(place, shape) {
            Some((space, start, end)) => {
                self.emit(Op::Access(Access::Fill, space), &[], &[start, end, value]);
            }
            None => {
                let value = smallvec![value; shape.len() as usize];
                self.store(place, Shape::Small(shape.len()), value);
            }
        }
    }

    /// The bounds of a value that a subroutine moves: any large one, but for a few known variables.
    fn range(&mut self, place: Place, shape: Shape) -> Option<(Space, Operand, Operand)> {
        let (Place::Memory { space, offset }, Shape::Large(len)) = (place, shape) else {
            return None;
        };
        (len > MAX_SMALL || place.direct().is_none())
            .then(|| (space, offset, self.sum(offset, Int(len.into()))))
    }

    /// A copy of the variable `expr`, which is at `original`, in room of its own.
    pub(super) fn duplicate(
        &mut self,
        expr: ExprId,
        original: Place,
        needs_address: bool,
    ) -> Place {
        let mut ty = self.types[expr].clone();
        if let Some(array) = ty.as_array().filter(|_| ty.takes_any_length()) {
            let longest = MAX_SCALARS / self.shape(&array.element).len().max(1);
            ty = Ty::array(longest, array.element.clone());
        }
        let copy = self.room_for(&Name::default(), &ty, needs_address);
        self.transfer(expr, original, copy);
        copy
    }

    /// Copies a value with the type and the length of `expr`.
    pub(super) fn transfer(&mut self, expr: ExprId, from: Place, to: Place) {
        let ty = &self.types[expr];
        let Some(array) = ty.as_array().filter(|_| ty.takes_any_length()) else {
            let shape = self.shape(ty);
            let value = self.load(from, shape);
            return self.store(to, shape, value);
        };
        let shape = self.shape(&array.element);
        self.for_each_offset(expr, |this, offset| {
            let (from, to) = (this.advance(from, offset), this.advance(to, offset));
            let value = this.load(from, shape);
            this.store(to, shape, value);
        });
    }
}
