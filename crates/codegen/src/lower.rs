//! Lowers a typed body to the IR.
//!
//! Later stages rely on one thing here: a cell is read only by a `Move`, at the point where the
//! source reads it, so no later call can change the value.

mod aliasing;
mod arguments;
mod builtin;
mod call;
mod classic;
mod constant;
mod defaults;
mod expr;
mod loops;
mod place;
mod rows;
mod shape;
mod stmt;
mod unsigned;

use std::mem::take;

use ifj23_semantics::{
    Db, File, Item, Name, ParamKind, Signature, Ty,
    body::{Arg, BindingId, Body, Expr, ExprId, Sequence, StmtId},
    infer::Types,
};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::place::Place;
use self::{
    loops::Target,
    place::Value,
    rows::Rows,
    shape::{Passing, Shape, StructShape},
};
use crate::ir::{Callee, Function, Label, Op, Operand, Operands, Origin, Test};

/// The item's own function, unless it is a structure, and those that compute its defaults.
pub(crate) fn lower(db: &dyn Db, item: Item) -> SmallVec<[Function; 1]> {
    let signature = item.signature(db).map(|it| &**it);
    let mut functions = SmallVec::new();
    if !signature.is_some_and(|it| it.is_struct) {
        functions.push(lower_body(db, item));
    }
    functions.extend(signature.into_iter().flat_map(|it| defaults::lower(db, item, it)));
    functions
}

/// A function without its defaults, or the main body.
pub(crate) fn lower_body(db: &dyn Db, item: Item) -> Function {
    lower_with_places(db, item).0
}

/// Where lowering has put the variables of a body.
pub(crate) struct Places {
    pub(crate) homes: ArenaMap<BindingId, Place>,
    /// The length of each parameter that takes any.
    pub(crate) counts: ArenaMap<BindingId, Operand>,
}

pub(crate) fn lower_with_places(db: &dyn Db, item: Item) -> (Function, Places) {
    let mut lowering = Lowering::new(db, item);
    lowering.whole_body(item, item.signature(db).map(|it| &**it));
    let places = Places { homes: take(&mut lowering.places), counts: take(&mut lowering.counts) };
    (lowering.finish(), places)
}

struct Lowering<'db> {
    db: &'db dyn Db,
    file: File,
    item: Item,
    body: &'db Body,
    types: &'db Types,
    function: Function,
    origin: Origin,
    places: ArenaMap<BindingId, Place>,
    /// The variables that can change in the middle of an expression, such as those passed with `&`.
    volatile: ArenaMap<BindingId, ()>,
    /// The aggregates that are passed by address.
    lent: ArenaMap<BindingId, ()>,
    /// The variable with the length of each parameter that takes any.
    counts: ArenaMap<BindingId, Operand>,
    /// What each counter of a `for` runs over.
    counters: ArenaMap<BindingId, Sequence>,
    /// The `inout` parameters that every `return` hands back, with their numbers of scalars.
    inouts: Vec<(BindingId, u32)>,
    /// The enclosing statements that `break` can leave.
    targets: Vec<Target>,
    /// Those that `goto` leads to.
    labels: FxHashMap<StmtId, Label>,
    rows: Rows,
    callees: FxHashMap<Item, Callee>,
    /// For each callee, the sorted indices of the parameters that its code cannot push.
    unshared_defaults: FxHashMap<Item, Vec<usize>>,
    structs: FxHashMap<Name, StructShape>,
}

impl<'db> Lowering<'db> {
    fn new(db: &'db dyn Db, item: Item) -> Lowering<'db> {
        let mut lowering = Lowering {
            db,
            file: item.file(db),
            item,
            body: item.body(db),
            types: item.types(db),
            function: Function::default(),
            origin: Origin::Item,
            places: ArenaMap::default(),
            volatile: ArenaMap::default(),
            lent: ArenaMap::default(),
            counts: ArenaMap::default(),
            counters: ArenaMap::default(),
            inouts: Vec::new(),
            targets: Vec::new(),
            labels: FxHashMap::default(),
            rows: Rows::default(),
            callees: FxHashMap::default(),
            unshared_defaults: FxHashMap::default(),
            structs: FxHashMap::default(),
        };
        lowering.survey_arguments();
        lowering.survey_assignments();
        lowering
    }

    fn whole_body(&mut self, item: Item, signature: Option<&'db Signature>) {
        self.function.reserve(self.body.exprs.len() + 8);
        self.places.reserve(self.body.bindings.len());
        match signature {
            Some(signature) => {
                self.function.this = Some(self.callee(item, signature));
                self.function.has_stack_entry = self.has_long_run(signature);
                self.enter(signature);
            }
            None => self.emit(Op::Enter, &[], &[]),
        }
        self.block(&self.body.root);
        if signature.is_none_or(|it| it.result == Ty::Void) {
            self.leave(None);
        }
    }

    fn finish(mut self) -> Function {
        self.give_back_bank();
        self.function
    }

    /// Finds the variables that are `volatile` or `lent`, which must be known before their first use.
    fn survey_arguments(&mut self) {
        for (call, candidate) in self.types.calls() {
            let Expr::Call { args, .. } = &self.body[call] else { continue };
            let signature = &candidate.signature;
            let matters = |it: &Arg| it.is_inout || self.types[it.value].is_aggregate();
            if signature.is_struct || !args.iter().any(matters) {
                continue;
            }
            for (_, param, arg) in signature.pair(args) {
                let is_lent = self.passing(&param.ty) == Passing::Address;
                let mut pending = vec![arg.value];
                while let Some(expr) = pending.pop() {
                    match self.body[self.body.place_root(expr)] {
                        Expr::Local(binding) if is_lent => _ = self.lent.insert(binding, ()),
                        Expr::Local(binding) if arg.is_inout => {
                            self.volatile.insert(binding, ());
                        }
                        Expr::Conditional { then_value, else_value, .. } => {
                            pending.extend([then_value, else_value]);
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    fn enter(&mut self, signature: &Signature) {
        let mut registers = Operands::new();
        // Small arrays arrive in registers too. They get their room once all addresses are known.
        let mut arrays = Vec::new();
        for (param, declared) in self.body.params.iter().zip(&signature.params) {
            let binding = param.binding;
            let Passing::Scalars(len) = self.passing(&declared.ty) else {
                let Place::Memory { offset: address, .. } = self.define(binding) else { continue };
                self.rows.borrowed.push(address);
                registers.push(address);
                registers.extend(self.counts.get(binding).copied());
                continue;
            };
            if self.shape(&declared.ty).is_large() {
                let value = self.temporaries(Shape::Small(len));
                registers.extend_from_slice(&value);
                arrays.push((binding, len, value));
            } else if let Place::Vars(first) = self.define(binding) {
                registers.extend(place::vars(first, len));
            }
            if declared.kind == ParamKind::Inout {
                self.inouts.push((binding, len));
            }
        }
        self.emit(Op::Enter, &registers, &[]);
        for (binding, len, value) in arrays {
            let place = self.define(binding);
            self.store(place, Shape::Small(len), value);
        }
    }

    fn leave(&mut self, result: Option<ExprId>) {
        let mut values = result.map_or_else(Value::new, |it| self.value(it));
        for index in 0..self.inouts.len() {
            let (binding, len) = self.inouts[index];
            values.extend(self.load(self.places[binding], Shape::Small(len)));
        }
        self.emit(Op::Return, &[], &values);
    }

    fn at<T>(&mut self, origin: Origin, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.origin, origin);
        let result = ifj23_syntax::ensure_stack(|| lower(self));
        self.origin = outer;
        result
    }

    fn emit(&mut self, op: Op, dsts: &[Operand], args: &[Operand]) {
        self.function.push(op, dsts, args, self.origin);
    }

    /// Emits `op` into a new temporary.
    fn compute(&mut self, op: Op, args: &[Operand]) -> Operand {
        let result = self.function.temporary();
        self.emit(op, &[result], args);
        result
    }

    fn copy(&mut self, dst: Operand, src: Operand) {
        self.emit(Op::Move, &[dst], &[src]);
    }

    /// A value that later assignments to `operand` do not change.
    fn snapshot(&mut self, operand: Operand) -> Operand {
        if operand.is_constant() { operand } else { self.compute(Op::Move, &[operand]) }
    }

    fn place_label(&mut self, label: Label) {
        self.emit(Op::Label(label), &[], &[]);
    }

    fn jump(&mut self, label: Label) {
        self.emit(Op::Jump(label), &[], &[]);
    }

    fn jump_if(&mut self, a: Operand, test: Test, b: Operand, label: Label) {
        self.emit(Op::Branch(test, label), &[], &[a, b]);
    }

    /// Emits two alternatives. `choose` jumps to the label that it is given to pick the second.
    fn either(
        &mut self,
        choose: impl FnOnce(&mut Self, Label),
        mut alternative: impl FnMut(&mut Self, bool),
    ) {
        let second = self.function.new_label();
        choose(self, second);
        alternative(self, true);
        let first_end = self.function.code.len();
        let end = self.function.new_label();
        self.jump(end);
        self.place_label(second);
        alternative(self, false);
        if self.function.code.len() == first_end + 2 {
            // The second is empty, so there is nothing to jump over.
            self.function.code.remove(first_end);
        } else {
            self.place_label(end);
        }
    }
}
