//! Evaluates the arguments of a call, and brings each `inout` one back.

use ifj23_semantics::{
    Item, Name, Reach, Signature, Slot, Ty,
    body::{Arg, Expr, ExprId},
};
use smallvec::smallvec;

use super::{
    Lowering,
    defaults::{Step, Steps},
    place::{Place, Value},
    shape::{MAX_SMALL, Passing, Shape},
};
use crate::ir::{Op, Operand, Operands, Test};

#[derive(Default)]
pub(super) struct Arguments<'db> {
    /// Empty if they are on the data stack.
    pub(super) values: Operands,
    pub(super) are_pushed: bool,
    /// The `inout` arguments that come back in registers, with their numbers of scalars.
    pub(super) returned: Vec<(Place, u32)>,
    /// The arguments that are passed by address.
    lent: Vec<Lent<'db>>,
}

#[derive(Clone, Copy)]
struct Lent<'db> {
    arg: &'db Arg,
    original: Place,
    /// What the callee works on instead.
    copy: Option<Place>,
    /// Where its address is among the values.
    position: usize,
}

/// A call, as one of its arguments sees it.
#[derive(Clone, Copy)]
struct Site<'db> {
    call: ExprId,
    args: &'db [Arg],
    /// Those that are evaluated after this one.
    later: &'db [Arg],
    /// Whether a copy can wait until all addresses are known.
    can_wait: bool,
}

impl<'db> Lowering<'db> {
    pub(super) fn arguments(
        &mut self,
        call: ExprId,
        item: Item,
        signature: &'db Signature,
        args: &'db [Arg],
    ) -> Arguments<'db> {
        let mut steps = Steps::new();
        for slot in signature.slots(args) {
            match slot {
                Slot::Given(index, arg) => steps.push(Step::Given(index, arg)),
                Slot::Omitted(run) => self.plan_defaults(item, signature, run, &mut steps),
            }
        }
        let are_pushed = steps.iter().any(|it| matches!(it, Step::SharedDefaults(_)))
            || signature.is_struct && self.shape(&signature.result).is_large();

        let mut arguments = Arguments { are_pushed, ..Arguments::default() };
        let mut site = Site { call, args, later: args, can_wait: !are_pushed };
        for step in steps {
            let value = match step {
                Step::SharedDefaults(run) => {
                    self.push_defaults(item, signature, run);
                    continue;
                }
                Step::Default(index) => self.default_argument(item, signature, index),
                Step::Given(_, arg) if signature.is_struct => self.value(arg.value),
                Step::Given(index, arg) => {
                    site.later = &site.later[1..];
                    self.argument(arg, &signature.params[index].ty, site, &mut arguments)
                }
            };
            if are_pushed { self.push(&value) } else { arguments.values.extend(value) }
        }
        if site.can_wait {
            self.copy_if_also_inout(&mut arguments);
        }
        arguments
    }

    fn argument(
        &mut self,
        arg: &'db Arg,
        wanted: &Ty,
        site: Site<'db>,
        arguments: &mut Arguments<'db>,
    ) -> Value {
        let address = match self.passing(wanted) {
            Passing::Scalars(len) if arg.is_inout => {
                let place = self.place(arg.value);
                arguments.returned.push((place, len));
                return self.load(place, Shape::Small(len));
            }
            Passing::Scalars(len) => return self.scalars(arg.value, len),
            Passing::Address if self.is_stored(arg.value) => {
                let original = self.checked_place(arg.value);
                // Two values of one type are either the same or apart, which a later test tells.
                let is_tested_later =
                    |it: &Arg| site.can_wait && self.types[it.value] == self.types[arg.value];
                let needs_copy = self.is_disturbed(arg.value, arg.is_inout, site)
                    || !arg.is_inout && !self.rivals(arg.value, site).all(is_tested_later);
                let copy = needs_copy.then(|| self.duplicate(arg.value, original, true));
                let position = arguments.values.len();
                arguments.lent.push(Lent { arg, original, copy, position });
                self.address(copy.unwrap_or(original))
            }
            Passing::Address => self.address_of_value(arg.value, site),
        };
        let mut value = smallvec![address];
        if wanted.takes_any_length() {
            value.push(self.element_count(arg.value));
        }
        value
    }

    /// The scalars of a value of any shape, as operands.
    fn scalars(&mut self, expr: ExprId, len: u32) -> Value {
        if !self.shape(&self.types[expr]).is_large() {
            return self.value(expr);
        }
        if self.is_stored(expr) {
            let place = self.place(expr);
            return self.load(place, Shape::Small(len));
        }
        self.value(expr);
        self.pop_scalars(len)
    }

    pub(super) fn pop_scalars(&mut self, len: u32) -> Value {
        let value: Value = (0..len).map(|_| self.function.temporary()).collect();
        value.iter().rev().for_each(|&scalar| self.emit(Op::Pop, &[scalar], &[]));
        value
    }

    /// The address of a value that the callee only reads.
    fn address_of_value(&mut self, expr: ExprId, site: Site<'db>) -> Operand {
        if let Expr::Conditional { condition, then_value, else_value } = self.body[expr] {
            let address = self.function.temporary();
            self.either(
                |this, otherwise| this.branch(condition, false, otherwise),
                |this, holds| {
                    let chosen = if holds { then_value } else { else_value };
                    let chosen = this.at(this.origin, |this| this.address_of_value(chosen, site));
                    this.copy(address, chosen);
                },
            );
            return address;
        }
        let is_undisturbed = self.is_stored(expr)
            && !self.is_disturbed(expr, false, site)
            && self.rivals(expr, site).next().is_none();
        let place = if is_undisturbed { self.checked_place(expr) } else { self.hold(expr, true) };
        self.address(place)
    }

    /// Whether a later argument, or the callee by way of a global, could notice a missing copy.
    fn is_disturbed(&self, place: ExprId, is_inout: bool, site: Site<'_>) -> bool {
        let harmless = if is_inout { Reach::Nothing } else { Reach::Reads };
        self.reach(site.call, site.args, place) > harmless
            || site.later.iter().any(|it| self.may_change(it.value, place))
    }

    /// The `inout` aggregates through which the callee may change `place`.
    fn rivals(&self, place: ExprId, site: Site<'db>) -> impl Iterator<Item = &'db Arg> {
        let may_be_lent =
            |ty: &Ty| ty.as_array().is_some() || self.file.scalar_count(self.db, ty) > MAX_SMALL;
        site.args.iter().filter(move |it| {
            it.is_inout && may_be_lent(&self.types[it.value]) && self.may_overlap(it.value, place)
        })
    }

    /// In `f(&rows[i], rows[j])`, only the addresses tell whether the second needs a copy.
    fn copy_if_also_inout(&mut self, Arguments { values, lent, .. }: &mut Arguments<'db>) {
        let in_place = || lent.iter().filter(|it| it.copy.is_none());
        for read in in_place().filter(|it| !it.arg.is_inout) {
            let rivals = in_place().filter(|it| it.arg.is_inout);
            let rivals = rivals.filter(|it| self.may_overlap(it.arg.value, read.arg.value));
            let rivals: Operands = rivals.map(|it| values[it.position]).collect();
            if rivals.is_empty() {
                continue;
            }
            let address = self.compute(Op::Move, &[values[read.position]]);
            values[read.position] = address;
            self.breakable(|this, done| {
                this.breakable(|this, is_same| {
                    rivals.iter().for_each(|&it| this.jump_if(address, Test::Eq, it, is_same));
                    this.jump(done);
                });
                let copy = this.duplicate(read.arg.value, read.original, true);
                let copy = this.address(copy);
                this.copy(address, copy);
            });
        }
    }

    /// After the call, copies back each `inout` aggregate that the callee had a copy of.
    pub(super) fn copy_back(&mut self, arguments: &Arguments<'db>) {
        for lent in arguments.lent.iter().filter(|it| it.arg.is_inout) {
            if let Some(copy) = lent.copy {
                self.transfer(lent.arg.value, copy, lent.original);
            }
        }
    }

    /// Evaluates `expr` into room of its own.
    pub(super) fn hold(&mut self, expr: ExprId, needs_address: bool) -> Place {
        if self.is_stored(expr) {
            let original = self.place(expr);
            return self.duplicate(expr, original, needs_address);
        }
        let ty = &self.types[expr];
        let place = self.room_for(&Name::default(), ty, needs_address);
        self.assign_place(place, ty, expr);
        place
    }
}
