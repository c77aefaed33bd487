//! Lowers a typed body to the IR.
//!
//! Later stages rely on two things here. Each loop is entered only from its top. A cell is read
//! only by a `Move`, at the point where the source reads it, so no later call can change the value.

mod builtin;
mod call;
mod constant;
mod expr;
mod loops;
mod place;
mod shape;
mod stmt;

use ifj23_semantics::{
    Db, File, Item, Name, ParamKind, Signature, Ty,
    body::{BindingId, Body, Expr, ExprId},
    infer::Types,
};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::{
    loops::Target,
    place::{Place, Value},
    shape::StructShape,
};
use crate::ir::{Function, Label, Op, Operand, Operands, Origin, RegionId, Test};

/// The item's own function, unless it is a structure, and one for each computed default.
///
/// A caller copies a default only if it is a constant, and so does not depend on this body.
pub(crate) fn lower(db: &dyn Db, item: Item) -> SmallVec<[Function; 1]> {
    let body = item.body(db);
    let signature = item.signature(db).map(|it| &**it);
    let mut functions = SmallVec::new();
    if !signature.is_some_and(|it| it.is_struct) {
        functions.push(Lowering::new(db, item, body).whole_body(item, signature));
    }
    if let Some(signature) = signature.filter(|it| it.params.iter().any(|it| it.has_default)) {
        let (label, constants) = (call::label(signature), constant::constant_defaults(db, item));
        for (index, (param, declared)) in body.params.iter().zip(&signature.params).enumerate() {
            let Some(default) = param.default.filter(|_| constants[index].is_none()) else {
                continue;
            };
            let mut cx = Lowering::new(db, item, body);
            cx.function.this = Some(cx.default_callee(item, &label, index, &declared.ty));
            cx.emit(Op::Enter, &[], &[]);
            cx.leave(Some(default));
            functions.push(cx.function);
        }
    }
    functions
}

struct Lowering<'db> {
    db: &'db dyn Db,
    file: File,
    body: &'db Body,
    types: &'db Types,
    function: Function,
    origin: Origin,
    places: ArenaMap<BindingId, Place>,
    /// The variables passed with `&`, which can change in the middle of an expression.
    volatile: ArenaMap<BindingId, ()>,
    /// The `inout` parameters, which every `return` hands back.
    inouts: Vec<BindingId>,
    /// The enclosing statements that `break` can leave.
    targets: Vec<Target>,
    globals: FxHashMap<Name, RegionId>,
    /// Local regions that a finished loop no longer needs.
    spare_regions: FxHashMap<u32, Vec<RegionId>>,
    structs: FxHashMap<Name, StructShape>,
}

impl<'db> Lowering<'db> {
    fn new(db: &'db dyn Db, item: Item, body: &'db Body) -> Lowering<'db> {
        Lowering {
            db,
            file: item.file(db),
            body,
            types: item.types(db),
            function: Function::default(),
            origin: Origin::Item,
            places: ArenaMap::default(),
            volatile: ArenaMap::default(),
            inouts: Vec::new(),
            targets: Vec::new(),
            globals: FxHashMap::default(),
            spare_regions: FxHashMap::default(),
            structs: FxHashMap::default(),
        }
    }

    fn whole_body(mut self, item: Item, signature: Option<&Signature>) -> Function {
        self.function.reserve(self.body.exprs.len() + 8);
        self.places.reserve(self.body.bindings.len());
        self.find_volatile();
        match signature {
            Some(signature) => {
                self.function.this = Some(self.callee(item, signature));
                self.enter(signature);
            }
            None => self.emit(Op::Enter, &[], &[]),
        }
        self.block(&self.body.root);
        if signature.is_none_or(|it| it.result == Ty::Void) {
            self.leave(None);
        }
        self.function
    }

    fn find_volatile(&mut self) {
        for expr in self.body.exprs.values() {
            let Expr::Call { args, .. } = expr else { continue };
            for arg in args.iter().filter(|it| it.is_inout) {
                if let Expr::Local(binding) = self.body[self.body.place_root(arg.value)] {
                    self.volatile.insert(binding, ());
                }
            }
        }
    }

    fn enter(&mut self, signature: &Signature) {
        let mut in_registers = Operands::new();
        let mut on_stack = Vec::new();
        for (param, declared) in self.body.params.iter().zip(&signature.params) {
            let shape = self.shape(&declared.ty);
            match self.define(param.binding) {
                Place::Vars(first) => in_registers.extend(place::vars(first, shape.len())),
                place => on_stack.push((place, shape)),
            }
            if declared.kind == ParamKind::Inout {
                self.inouts.push(param.binding);
            }
        }
        self.emit(Op::Enter, &in_registers, &[]);
        for (place, shape) in on_stack.into_iter().rev() {
            self.store(place, shape, Value::new());
        }
    }

    fn leave(&mut self, result: Option<ExprId>) {
        let mut values = result.map_or_else(Value::new, |it| self.value(it));
        for index in 0..self.inouts.len() {
            let binding = self.inouts[index];
            let shape = self.shape(&self.types[binding]);
            values.extend(self.load(self.places[binding], shape));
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
