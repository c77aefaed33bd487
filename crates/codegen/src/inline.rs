//! Replaces calls of small functions by their bodies.
//!
//! A caller depends on [`inlinable_form`] and on nothing else of a callee's body. That form is not
//! inlined into itself: the caller goes on with the calls that it finds there. So recursion in a
//! program is never a query cycle.

mod base_case;

use ifj23_semantics::{Db, Inlining, Item, query_span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::base_case::Parts;
use crate::{
    ir::{
        Callee, CalleeId, Cell, Function, Inlined, Inst, Label, Op, Operand, Operands, Origin,
        RegionId, RegionKind, Space, Var,
    },
    lower, passes,
};

/// A body with more statements and expressions is not even lowered to see how long it gets.
const MAX_NODES: usize = 54;
/// The most instructions of a small function.
const MAX_LEN: usize = 40;
/// How many instructions a function may gain outside loops. The main body runs those only once, so
/// there it gains none, and does not depend on the bodies that it calls.
const STRAIGHT_BUDGET: usize = 96;
/// How many instructions a function may gain in loops, beyond doubling its length.
const LOOP_BUDGET: usize = 192;
/// For `@inline(always)` inside inlined code, where each level could double the length.
const FORCED_BUDGET: usize = 10_000;
const MAX_DEPTH: usize = 16;

/// The code that callers copy, or `None` for a function that stays a call.
///
/// It is `None` before and after an edit of a large function, so that edit regenerates no caller.
#[salsa::tracked(returns(as_deref))]
fn inlinable_form(db: &dyn Db, item: Item) -> Option<Box<Function>> {
    let _span = query_span!("inlinable_form", db, item);
    let (body, is_forced) = (item.body(db), item.signature(db)?.inlining == Inlining::Always);
    if !is_forced && body.exprs.len() + body.stmts.len() > MAX_NODES {
        return None;
    }
    let mut function = lower::lower_body(db, item);
    passes::tail_calls::run(&mut function);
    let has_rows = function.regions.iter().any(|it| it.kind == RegionKind::Local);
    let is_recursive = function.code.iter().any(|it| function.is_self_call(it.op));
    let is_small = function.code.len() <= MAX_LEN && !has_rows && !is_recursive;
    // A frame can hold only one bank.
    ((is_forced || is_small) && !function.takes_bank()).then(|| Box::new(function))
}

/// The function with its calls inlined, and after it the rest of a recursive one.
pub(crate) fn run(db: &dyn Db, function: Function) -> SmallVec<[Function; 1]> {
    let mut functions = SmallVec::<[Function; 1]>::new();
    match base_case::split(&function) {
        Some(Parts { base_cases, entry, rest }) => {
            for mut part in [entry, rest] {
                Inliner::new(db, &mut part).base_cases(&base_cases);
                functions.push(part);
            }
        }
        None => functions.push(function),
    }
    for function in functions.iter_mut().filter(|it| !it.callees.is_empty()) {
        passes::tail_calls::run(function);
        Inliner::new(db, function).small_functions();
    }
    functions
}

struct Inliner<'a> {
    db: &'a dyn Db,
    function: &'a mut Function,
    straight_budget: usize,
    loop_budget: usize,
    forced_budget: usize,
    /// The functions that are being copied, outermost first.
    open: Vec<Item>,
    /// The caller's region for each of a callee's. All copies of a function share them.
    regions: FxHashMap<(Item, RegionId), RegionId>,
}

/// Where one copy's variables and labels start among the caller's.
#[derive(Clone, Copy)]
struct Instance<'a> {
    item: Item,
    form: &'a Function,
    first_var: u32,
    first_label: u32,
}

impl<'a> Inliner<'a> {
    fn new(db: &'a dyn Db, function: &'a mut Function) -> Inliner<'a> {
        Inliner {
            db,
            straight_budget: if function.this.is_some() { STRAIGHT_BUDGET } else { 0 },
            loop_budget: LOOP_BUDGET + function.code.len(),
            forced_budget: FORCED_BUDGET,
            function,
            open: Vec::new(),
            regions: FxHashMap::default(),
        }
    }

    fn small_functions(&mut self) {
        let depths = self.function.loop_depths();
        for (inst, depth) in self.function.take_code().into_iter().zip(depths) {
            self.place(inst, depth > 0);
        }
    }

    /// Puts `form` in the place of each call of the function that both were split from.
    fn base_cases(&mut self, form: &'a Function) {
        let Some(whole) = &form.this else { return };
        for inst in self.function.take_code() {
            match inst.op {
                Op::Call(callee) if self.function.callees[callee.index()] == *whole => {
                    self.expand(inst, whole.item, form, false);
                }
                _ => self.function.code.push(inst),
            }
        }
    }

    fn place(&mut self, inst: Inst, is_in_loop: bool) {
        if let Op::Call(callee) = inst.op
            && let Some(form) = self.choose(callee, is_in_loop)
        {
            let item = self.function.callees[callee.index()].item;
            self.open.push(item);
            self.expand(inst, item, form, is_in_loop);
            self.open.pop();
        } else {
            self.function.code.push(inst);
        }
    }

    /// The form of a callee that is worth inlining here, and fits the budget.
    fn choose(&mut self, callee: CalleeId, is_in_loop: bool) -> Option<&'a Function> {
        let Callee { item, inlining, .. } = self.function.callees[callee.index()];
        let budget = match inlining {
            Inlining::Never => return None,
            Inlining::Always if self.open.is_empty() => return inlinable_form(self.db, item),
            Inlining::Always => &mut self.forced_budget,
            Inlining::Automatic if is_in_loop => &mut self.loop_budget,
            Inlining::Automatic => &mut self.straight_budget,
        };
        if *budget == 0 || self.open.len() == MAX_DEPTH || self.open.contains(&item) {
            return None;
        }
        let form = inlinable_form(self.db, item)?;
        *budget = budget.checked_sub(form.code.len())?;
        Some(form)
    }

    fn expand(&mut self, call: Inst, item: Item, form: &'a Function, is_in_loop: bool) {
        let instance = Instance {
            item,
            form,
            first_var: self.function.var_count() as u32,
            first_label: self.function.label_count() as u32,
        };
        self.function.names.extend_from_slice(&form.names);
        (0..form.label_count()).for_each(|_| _ = self.function.new_label());
        let results = Operands::from_slice(self.function.dsts(call));
        let mut end = None;
        for (position, (&inst, depth)) in form.code.iter().zip(form.loop_depths()).enumerate() {
            let dsts = self.operands(instance, form.dsts(inst));
            let args = self.operands(instance, form.args(inst));
            let origin = self.origin(Inlined { item, origin: inst.origin, call: call.origin });
            match inst.op {
                Op::Enter => {
                    let args = Operands::from_slice(self.function.args(call));
                    self.copy(&dsts, &args, call.origin);
                }
                Op::Return => {
                    self.copy(&results, &args, origin);
                    if position + 1 < form.code.len() {
                        let end = *end.get_or_insert_with(|| self.function.new_label());
                        self.function.code.push(Inst::bare(Op::Jump(end), origin));
                    }
                }
                op if inst.origin == Origin::Caller => {
                    let op = self.op(instance, op);
                    self.function.code.push(call.with_op(op));
                }
                op => {
                    let op = self.op(instance, op);
                    let inst = self.function.inst(op, &dsts, &args, origin);
                    self.place(inst, is_in_loop || depth > 0);
                }
            }
        }
        self.function.code.extend(end.map(|it| Inst::bare(Op::Label(it), call.origin)));
    }

    /// One side is the caller's and the other the callee's, so the order of the moves is free.
    fn copy(&mut self, dsts: &[Operand], sources: &[Operand], origin: Origin) {
        for (&dst, &source) in dsts.iter().zip(sources).filter(|it| *it.0 != Operand::Discard) {
            self.function.push(Op::Move, &[dst], &[source], origin);
        }
    }

    fn origin(&mut self, inlined: Inlined) -> Origin {
        if self.function.inlined.last() != Some(&inlined) {
            self.function.inlined.push(inlined);
        }
        Origin::Inlined(self.function.inlined.len() as u32 - 1)
    }

    fn op(&mut self, instance: Instance<'_>, op: Op) -> Op {
        let label = |label: Label| Label(instance.first_label + label.0);
        match op {
            Op::Label(it) => Op::Label(label(it)),
            Op::Jump(it) => Op::Jump(label(it)),
            Op::Branch(test, it) => Op::Branch(test, label(it)),
            Op::Access(access, Space::Region(region)) => {
                Op::Access(access, Space::Region(self.region(instance, region)))
            }
            Op::Call(callee) => {
                Op::Call(self.function.new_callee(instance.form.callees[callee.index()].clone()))
            }
            _ => op,
        }
    }

    fn operands(&mut self, instance: Instance<'_>, operands: &[Operand]) -> Operands {
        let translate = |&operand: &Operand| match operand {
            Operand::Var(var) => Operand::Var(Var(instance.first_var + var.0)),
            Operand::Cell(cell) => {
                Operand::Cell(Cell { region: self.region(instance, cell.region), ..cell })
            }
            Operand::Address(region) => Operand::Address(self.region(instance, region)),
            Operand::Str(string) => self.function.string(instance.form.bytes(string)),
            _ => operand,
        };
        operands.iter().map(translate).collect()
    }

    fn region(&mut self, instance: Instance<'_>, region: RegionId) -> RegionId {
        let new = || self.function.new_region(instance.form.regions[region.index()].clone());
        *self.regions.entry((instance.item, region)).or_insert_with(new)
    }
}
