//! A tree-walking evaluator: the source of a program's expected output.
//!
//! It runs the main body piece by piece and can take the last piece back. It also invents the
//! program's input, a line at a time, as the program asks for it.

mod builtins;
mod expr;
mod operators;
mod portable;

use std::rc::Rc;

use fastrand::Rng;

use crate::{
    ast::{BinaryOp, Condition, Expr, Function, Header, Label, Sequence, Stmt, Type, Var},
    value::Value,
};

/// The statements and rounds that one piece of the main body may take.
const FUEL: u32 = 400;

/// Why a piece did not run to its end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    Failed(Failure),
    /// It takes too long or too much, or correct implementations may disagree about it.
    Unsuitable,
}

/// A run-time failure; the value is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failure {
    UnwrappedNil = 53,
    BadOperand = 57,
    OutOfRange = 58,
}

type Eval<T> = Result<T, Stop>;

/// How a statement ended.
enum Flow<'a> {
    Next,
    Break(Option<Label>),
    Continue(Option<Label>),
    Return(Value),
    Goto(&'a str),
}

/// What a program has read and written so far.
#[derive(Debug, Default)]
pub(crate) struct Run {
    pub(crate) input: String,
    pub(crate) output: Vec<u8>,
    pub(crate) status: u8,
}

pub(crate) struct Machine {
    pub(crate) functions: Vec<Rc<Function>>,
    pub(crate) run: Run,
    rng: Rng,
    /// Whether whatever the assignment does not settle is unsuitable.
    portable: bool,
    /// By variable. A call puts the callee's slots aside, which is all that recursion needs.
    slots: Vec<Value>,
    /// The old values of the slots that the current piece has changed.
    journal: Vec<(usize, Value)>,
    input_ended: bool,
    fuel: u32,
    call_depth: u32,
}

impl Machine {
    pub(crate) fn new(rng: Rng, portable: bool) -> Machine {
        Machine {
            functions: Vec::new(),
            run: Run::default(),
            rng,
            portable,
            slots: Vec::new(),
            journal: Vec::new(),
            input_ended: false,
            fuel: 0,
            call_depth: 0,
        }
    }

    /// Runs a piece of the main body, and says whether it ended as wanted. If not, nothing changes.
    pub(crate) fn attempt(&mut self, piece: &[Stmt], slots: usize, must_fail: bool) -> bool {
        let (read, written) = (self.run.input.len(), self.run.output.len());
        let input_ended = self.input_ended;
        self.slots.resize(slots, Value::Nil);
        self.journal.clear();
        (self.fuel, self.call_depth) = (FUEL, 0);
        match self.block(piece) {
            Ok(_) if !must_fail => return true,
            Err(Stop::Failed(failure)) if must_fail => {
                self.run.status = failure as u8;
                return true;
            }
            _ => {}
        }
        for (slot, value) in self.journal.drain(..).rev() {
            self.slots[slot] = value;
        }
        self.run.input.truncate(read);
        self.run.output.truncate(written);
        self.input_ended = input_ended;
        false
    }

    fn burn_fuel(&mut self) -> Eval<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Unsuitable)?;
        Ok(())
    }

    fn set(&mut self, var: &Var, value: Value) {
        self.store(&Address { slot: var.slot, path: Vec::new() }, value);
    }

    fn load(&self, address: &Address) -> Value {
        let whole = &self.slots[address.slot];
        address.path.iter().fold(whole, |value, &index| &value.parts()[index]).clone()
    }

    fn store(&mut self, address: &Address, value: Value) {
        let whole = &mut self.slots[address.slot];
        self.journal.push((address.slot, whole.clone()));
        *address.path.iter().fold(whole, |part, &index| part.part_mut(index)) = value;
    }

    fn block<'a>(&mut self, block: &'a [Stmt]) -> Eval<Flow<'a>> {
        let mut next = 0;
        while let Some(stmt) = block.get(next) {
            match self.stmt(stmt)? {
                Flow::Next => next += 1,
                Flow::Goto(name) if let Some(index) = find_label(block, name) => next = index,
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    fn stmt<'a>(&mut self, stmt: &'a Stmt) -> Eval<Flow<'a>> {
        self.burn_fuel()?;
        match stmt {
            Stmt::Define { bindings, .. } => {
                for binding in bindings {
                    match (&binding.value, &binding.var.ty) {
                        (Some(value), _) => {
                            _ = self.assign(&Expr::var(&binding.var), None, value)?
                        }
                        (None, Type::Optional(_)) => self.set(&binding.var, Value::Nil),
                        (None, _) => {}
                    }
                }
            }
            Stmt::Assign { target, op, value } => drop(self.assign(target, *op, value)?),
            Stmt::AssignAll { targets, values } => self.assign_all(targets, values)?,
            Stmt::Call(call) => drop(self.call(call)?),
            Stmt::Effect(effect) => drop(self.expr(effect)?),
            Stmt::Write(args) => {
                self.exprs(args)?.iter().for_each(|value| value.write(&mut self.run.output));
            }
            Stmt::If { condition, then, otherwise } => {
                let taken = if self.holds(condition)? { Some(then) } else { otherwise.as_ref() };
                return self.block(taken.map_or(&[], Vec::as_slice));
            }
            Stmt::Loop { label, header, body } => return self.run_loop(*label, header, body),
            Stmt::Do { label, body } => match self.block(body)? {
                Flow::Break(target @ Some(_)) if target == *label => {}
                flow => return Ok(flow),
            },
            Stmt::Break(label) => return Ok(Flow::Break(*label)),
            Stmt::Continue(label) => return Ok(Flow::Continue(*label)),
            Stmt::Return(None) => return Ok(Flow::Return(Value::Nil)),
            Stmt::Return(Some(value)) => return Ok(Flow::Return(self.expr(value)?)),
            Stmt::Labelled(_, stmt) => return self.stmt(stmt),
            Stmt::Goto(name) => return Ok(Flow::Goto(name)),
            Stmt::Line(stmts) => return self.block(stmts),
            Stmt::Comment(_) | Stmt::Verbatim(_) => {}
        }
        Ok(Flow::Next)
    }

    /// Gives the new value.
    fn assign(&mut self, target: &Expr, op: Option<BinaryOp>, value: &Expr) -> Eval<Value> {
        let address = checked_before(self.address(target), value)?;
        let value = match op {
            None => self.expr(value)?,
            Some(op) => {
                let old = self.load(&address);
                operators::binary(&old, op, &self.expr(value)?)?
            }
        };
        self.store(&address, value.clone());
        Ok(value)
    }

    fn assign_all(&mut self, targets: &[Expr], values: &[Expr]) -> Eval<()> {
        let addresses: Eval<Vec<_>> = targets.iter().map(|it| self.address(it)).collect();
        let addresses = addresses.or(Err(Stop::Unsuitable))?;
        for (address, value) in addresses.iter().zip(self.exprs(values)?) {
            self.store(address, value);
        }
        Ok(())
    }

    fn holds(&mut self, condition: &Condition) -> Eval<bool> {
        match condition {
            Condition::Test(test) => Ok(self.expr(test)?.bool()),
            Condition::Bind(var, optional) => {
                let value = self.expr(optional)?;
                let is_present = value != Value::Nil;
                self.set(var, value);
                Ok(is_present)
            }
        }
    }

    fn run_loop<'a>(
        &mut self,
        label: Option<Label>,
        header: &Header,
        body: &'a [Stmt],
    ) -> Eval<Flow<'a>> {
        let items = match header {
            Header::For(_, sequence) => self.items(sequence)?,
            _ => Vec::new(),
        };
        let is_ours = |target: Option<Label>| target.is_none() || target == label;
        for round in 0.. {
            self.burn_fuel()?;
            let goes_on = match header {
                Header::While(condition) => self.holds(condition)?,
                Header::RepeatWhile(test) => round == 0 || self.expr(test)?.bool(),
                Header::ThreeParts { start, test, step } => {
                    self.block(if round == 0 { start } else { step })?;
                    test.as_ref().map_or(Ok(true), |it| Ok(self.expr(it)?.bool()))?
                }
                Header::For(counter, _) => {
                    if let (Some(counter), Some(item)) = (counter, items.get(round)) {
                        self.set(counter, item.clone());
                    }
                    round < items.len()
                }
            };
            if !goes_on {
                break;
            }
            match self.block(body)? {
                Flow::Next => {}
                Flow::Continue(target) if is_ours(target) => {}
                Flow::Break(target) if is_ours(target) => break,
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    /// The values of a `for` loop's counter: all of them, or more than there is fuel for.
    fn items(&mut self, sequence: &Sequence) -> Eval<Vec<Value>> {
        let (from, to, inclusive, step) = match sequence {
            Sequence::Elements(array) => return Ok(self.expr(array)?.parts().to_vec()),
            Sequence::Numbers { from, to, inclusive, step } => (from, to, *inclusive, step),
        };
        let (from, to) = (self.expr(from)?.int(), self.expr(to)?.int());
        let step = match step {
            Some(step) => self.expr(step)?.int(),
            None => 1,
        };
        if step == 0 {
            return Err(Stop::Failed(Failure::BadOperand));
        }
        let is_before_end = |&it: &i64| if it == to { inclusive } else { (it < to) == (step > 0) };
        let numbers = std::iter::successors(Some(from), |it| it.checked_add(step));
        Ok(numbers.take_while(is_before_end).take(FUEL as usize).map(Value::Int).collect())
    }
}

/// A variable, or a part of one.
struct Address {
    slot: usize,
    path: Vec<usize>,
}

fn find_label(block: &[Stmt], name: &str) -> Option<usize> {
    block.iter().position(|it| matches!(it, Stmt::Labelled(label, _) if label == name))
}

fn require(is_suitable: bool) -> Eval<()> {
    if is_suitable { Ok(()) } else { Err(Stop::Unsuitable) }
}

/// The language does not say whether an index is checked before or after `later` is evaluated, so
/// a bad index only counts as a failure where the order cannot show.
fn checked_before<T>(indexed: Eval<T>, later: &Expr) -> Eval<T> {
    match indexed {
        Err(Stop::Failed(Failure::OutOfRange)) if !later.is_atom() => Err(Stop::Unsuitable),
        other => other,
    }
}
