//! Default arguments. A call writes out a few of them, and leaves a longer run to code of the
//! callee, so that the program does not grow with calls times parameters.

use std::ops::Range;

use ifj23_semantics::{Const, Db, Item, Name, Param, Signature, Ty, body::Arg, query_span};
use smallvec::{SmallVec, smallvec};

use super::{
    Lowering,
    constant::can_write_out,
    place::Value,
    shape::{Passing, Shape},
};
use crate::ir::{Callee, Function, Op, Operand::Int, Test};

/// The longest run of omitted arguments that a call evaluates itself.
const MAX_WRITTEN_OUT: usize = 8;

/// How a call gets the next of its arguments. The numbers are indices of parameters.
pub(super) enum Step<'db> {
    Given(usize, &'db Arg),
    Default(usize),
    /// The callee's code pushes these.
    SharedDefaults(Range<usize>),
}

pub(super) type Steps<'db> = SmallVec<[Step<'db>; 4]>;

#[derive(Debug, PartialEq)]
enum DefaultValue {
    Constant(Const),
    /// A function of its own computes it. The type gives an array's length.
    Computed(Ty),
}

/// What a caller must know of each parameter's default. It shields callers from all other edits of
/// the body, and is asked only of an item that has defaults.
#[salsa::tracked(returns(deref))]
fn defaults(db: &dyn Db, item: Item) -> Vec<Option<DefaultValue>> {
    let _span = query_span!("defaults", db, item);
    let (constants, types) = (item.constants(db), item.types(db));
    let value = |expr| match constants.expr(expr).filter(can_write_out) {
        Some(value) => DefaultValue::Constant(value.clone()),
        None => DefaultValue::Computed(types[expr].clone()),
    };
    item.body(db).params.iter().map(|it| it.default.map(value)).collect()
}

/// One function for each computed default, and one for long runs if there can be any.
pub(super) fn lower(db: &dyn Db, item: Item, signature: &Signature) -> Vec<Function> {
    if !signature.params.iter().any(|it| it.has_default) {
        return Vec::new();
    }
    let mut functions = Vec::new();
    for (index, default) in defaults(db, item).iter().enumerate() {
        if let Some(DefaultValue::Computed(ty)) = default {
            let mut cx = Lowering::new(db, item);
            cx.function.this = Some(cx.default_callee(item, signature, index, ty));
            cx.emit(Op::Enter, &[], &[]);
            cx.leave(cx.body.params[index].default);
            functions.push(cx.finish());
        }
    }
    let mut cx = Lowering::new(db, item);
    if cx.has_long_run(signature) {
        cx.run_of_defaults(item, signature);
        functions.push(cx.finish());
    }
    functions
}

impl Lowering<'_> {
    /// Whether the callee's code can push this default. One with an address needs room in the caller.
    fn has_shared_default(&mut self, signature: &Signature, param: &Param) -> bool {
        param.has_default && (signature.is_struct || self.passing(&param.ty) != Passing::Address)
    }

    pub(super) fn has_long_run(&mut self, signature: &Signature) -> bool {
        let mut runs = signature.params.split(|it| !self.has_shared_default(signature, it));
        runs.any(|run| run.len() > MAX_WRITTEN_OUT)
    }

    /// Adds the steps for a run of omitted arguments.
    pub(super) fn plan_defaults(
        &mut self,
        item: Item,
        signature: &Signature,
        run: Range<usize>,
        steps: &mut Steps<'_>,
    ) {
        if !self.unshared_defaults.contains_key(&item) {
            let indices = 0..signature.params.len();
            let unshared =
                indices.filter(|&it| !self.has_shared_default(signature, &signature.params[it]));
            let unshared = unshared.collect();
            self.unshared_defaults.insert(item, unshared);
        }
        let unshared = &self.unshared_defaults[&item];
        let unshared = &unshared[unshared.partition_point(|&it| it < run.start)..];
        let mut start = run.start;
        for end in unshared.iter().copied().take_while(|&it| it < run.end).chain([run.end]) {
            if end - start > MAX_WRITTEN_OUT {
                steps.push(Step::SharedDefaults(start..end));
            } else {
                steps.extend((start..end).map(Step::Default));
            }
            steps.extend((end < run.end).then_some(Step::Default(end)));
            start = end + 1;
        }
    }

    /// The function that pushes the defaults of a range of parameters.
    fn run_of_defaults(&mut self, item: Item, signature: &Signature) {
        self.function.this = Some(self.run_callee(item, signature));
        let (start, end) = (self.function.temporary(), self.function.temporary());
        self.emit(Op::Enter, &[start, end], &[]);
        self.breakable(|this, done| {
            for (index, param) in signature.params.iter().enumerate() {
                let default = this.body.params[index].default;
                let Some(default) = default.filter(|_| this.has_shared_default(signature, param))
                else {
                    continue;
                };
                this.breakable(|this, skip| {
                    this.jump_if(start, Test::Gt, Int(index as i64), skip);
                    let value = this.value(default);
                    this.push(&value);
                    this.jump_if(end, Test::Eq, Int(index as i64 + 1), done);
                });
            }
        });
        self.leave(None);
    }

    pub(super) fn push_defaults(&mut self, item: Item, signature: &Signature, run: Range<usize>) {
        let callee = self.run_callee(item, signature);
        self.emit_call(callee, &[], &[Int(run.start as i64), Int(run.end as i64)]);
    }

    /// The default of parameter `index`, in the form in which it is passed.
    pub(super) fn default_argument(
        &mut self,
        item: Item,
        signature: &Signature,
        index: usize,
    ) -> Value {
        let ty = match &defaults(self.db, item)[index] {
            Some(DefaultValue::Constant(value)) => return smallvec![self.constant(value)],
            Some(DefaultValue::Computed(ty)) => ty,
            None => return Value::new(),
        };
        let shape = self.shape(ty);
        let (callee, value) =
            (self.default_callee(item, signature, index, ty), self.temporaries(shape));
        self.emit_call(callee, &value, &[]);
        let wanted = &signature.params[index].ty;
        match (self.passing(wanted), shape) {
            _ if signature.is_struct => value,
            (Passing::Scalars(_), Shape::Small(_)) => value,
            (Passing::Scalars(len), Shape::Large(_)) => self.pop_scalars(len),
            (Passing::Address, _) => {
                let place = self.room_for(&Name::default(), ty, true);
                self.store(place, shape, value);
                let count = ty.as_array().filter(|_| wanted.takes_any_length());
                [self.address(place)]
                    .into_iter()
                    .chain(count.map(|it| Int(it.len.into())))
                    .collect()
            }
        }
    }

    fn default_callee(
        &mut self,
        item: Item,
        signature: &Signature,
        index: usize,
        ty: &Ty,
    ) -> Callee {
        let uses_stack = self.shape(ty).is_large();
        self.callee(item, signature).part(&format!("%default{index}"), uses_stack)
    }

    fn run_callee(&mut self, item: Item, signature: &Signature) -> Callee {
        self.callee(item, signature).part("%defaults", true)
    }
}
