//! Prints a function's IR as IFJcode23, once each variable has a slot.
//!
//! What rarely runs (a failed check, the fallback for nil) goes after the function's last
//! instruction, so that the common path falls through.

mod moves;
mod names;

use ifj23_ifjcode::{Line, Name, Opcode};

pub(crate) use self::names::Names;
use self::names::{Location, SCRATCH};
use crate::{
    Code,
    ir::{Function, Inst, Op, Operand, Origin, STACK_ENTRY, Space, Test},
    runtime::{Failure, GIVE_BACK, Helper, Routine, TAKE},
    storage::{Slot, Storage},
};

/// A little over the usual length of an instruction's text.
const BYTES_PER_INST: usize = 32;

/// Appends `function` to `code`. Returns how many lines of `code` come before its detours.
pub(crate) fn emit(function: &Function, storage: &Storage, code: &mut Code) -> usize {
    let names = Names::new(function, storage);
    let first_line = code.origins.len();
    let len = function.code.len() + 8;
    code.text.reserve(len * BYTES_PER_INST);
    code.origins.reserve(len + len / 4);
    let registers = storage.slots.iter().flatten().map(|it| it.registers());
    code.registers = registers.fold(code.registers, u32::max);
    let mut emitter = Emitter {
        function,
        names: &names,
        code,
        origin: function.code[0].origin,
        next_label: function.label_count() as u32,
        detours: Vec::new(),
        has_frame: false,
    };
    emitter.prologue(storage);
    emitter.body(storage.rows_defined_at);
    let main_path_len = emitter.code.origins.len();
    emitter.detours();
    names.hand_over(&mut code.memory);
    append_inlined(function, code, first_line);
    main_path_len
}

/// Joins the function's table of inlined origins to those of the item's earlier functions.
fn append_inlined(function: &Function, code: &mut Code, first_line: usize) {
    let first = code.inlined.len();
    code.inlined.extend(&function.inlined);
    let calls = code.inlined[first..].iter_mut().map(|it| &mut it.call);
    for origin in calls.chain(&mut code.origins[first_line..]) {
        if let Origin::Inlined(index) = origin {
            *index += first as u32;
        }
    }
}

/// Code after the function's end.
struct Detour {
    label: u32,
    origin: Origin,
    kind: DetourKind,
}

enum DetourKind {
    Fail(Failure),
    /// Moves, and goes back to the label numbered after the detour's.
    Fallback {
        dst: Location,
        value: Location,
    },
}

struct Emitter<'a> {
    function: &'a Function,
    names: &'a Names<'a>,
    code: &'a mut Code,
    origin: Origin,
    next_label: u32,
    detours: Vec<Detour>,
    has_frame: bool,
}

impl Emitter<'_> {
    fn prologue(&mut self, storage: &Storage) {
        let names = self.names;
        self.code.text.push('\n');
        self.code.origins.push(self.origin);
        if let Some(this) = &self.function.this {
            if self.function.has_stack_entry {
                self.stack_entry(&this.label);
            }
            self.line(Opcode::Label).label(this.label.as_str()).end();
            self.has_frame = !storage.private.is_empty()
                || names.local_rows().next().is_some()
                || self.function.takes_bank();
        }
        if self.has_frame {
            self.put(Opcode::CreateFrame, &[]);
            self.put(Opcode::PushFrame, &[]);
        }
        for &slot in &storage.private {
            self.put(Opcode::DefVar, &[Location::Slot(slot)]);
        }
    }

    fn body(&mut self, rows_defined_at: usize) {
        let (function, names) = (self.function, self.names);
        let mut code = function.code.iter().enumerate().peekable();
        while let Some((position, &inst)) = code.next() {
            if position == rows_defined_at {
                for row in names.local_rows() {
                    self.line(Opcode::Call).label(row.definer()).end();
                }
            }
            self.inst(inst);
            if self.is_hand_over(inst) {
                code.next_if(|it| it.1.op == Op::Return);
            }
        }
    }

    /// Whether `inst` is a call that can be a jump: its results are this function's, and no call
    /// stack shows it.
    fn is_hand_over(&self, inst: Inst) -> bool {
        matches!(inst.op, Op::Call(_)) && inst.origin == Origin::Caller && !self.has_frame
    }

    /// Moves the arguments from the data stack to their registers.
    fn stack_entry(&mut self, label: &str) {
        let count = self.function.dsts(self.function.code[0]).len() as u32;
        self.code.registers = self.code.registers.max(count);
        self.line(Opcode::Label).label((label, STACK_ENTRY)).end();
        for index in (0..count).rev() {
            self.put(Opcode::PopS, &[Location::Slot(Slot::Register(index))]);
        }
    }

    fn inst(&mut self, inst: Inst) {
        self.origin = inst.origin;
        let (names, dsts, args) = (self.names, self.function.dsts(inst), self.function.args(inst));
        let dst = || names.location(dsts[0]);
        let arg = |index: usize| names.location(args[index]);
        match inst.op {
            Op::Nop | Op::Assume(_) => {}
            Op::Enter => self.receive(dsts, Slot::Register),
            Op::Move => self.copy(dst(), arg(0)),
            Op::Basic(opcode) if args.len() == 1 => self.put(opcode, &[dst(), arg(0)]),
            Op::Basic(opcode) => self.put(opcode, &[dst(), arg(0), arg(1)]),
            Op::Compare(test) => self.compare(dst(), test, arg(0), arg(1)),
            Op::Coalesce => self.with_fallback(dst(), arg(1), |this, fallback| {
                this.branch(Test::Eq, arg(0), Location::Fixed(Operand::Nil), fallback);
                this.copy(dst(), arg(0));
            }),
            Op::Ord => self.with_fallback(dst(), Location::ZERO, |this, fallback| {
                this.branch(Test::Eq, arg(0), Location::Fixed(Operand::EMPTY_STRING), fallback);
                this.put(Opcode::Stri2Int, &[dst(), arg(0), Location::ZERO]);
            }),
            Op::ByteOr { opcode, may_be_negative } => {
                self.with_fallback(dst(), arg(3), |this, fallback| {
                    if args[2] != Operand::Nil {
                        this.branch(Test::Ge, arg(1), arg(2), fallback);
                    }
                    if may_be_negative {
                        this.branch(Test::Lt, arg(1), Location::ZERO, fallback);
                    }
                    this.put(opcode, &[dst(), arg(0), arg(1)]);
                })
            }
            Op::Read(ty) => names.print(self.line(Opcode::Read), dst()).type_name(ty).end(),
            Op::Write => self.put(Opcode::Write, &[arg(0)]),
            Op::Push => self.put(Opcode::PushS, &[arg(0)]),
            Op::Pop => self.put(Opcode::PopS, &[dst()]),
            Op::Access(access, space) => {
                let row = if let Space::Region(it) = space { Some(names.row(it)) } else { None };
                self.call(inst, Routine { access, row }, Slot::HelperRegister);
            }
            Op::TakeBank(region) => {
                self.call(inst, (TAKE, names.row(region).name.as_str()), Slot::HelperRegister);
            }
            Op::GiveBackBank(region) => {
                self.call(inst, (GIVE_BACK, names.row(region).name.as_str()), Slot::HelperRegister);
            }
            Op::Helper(helper) => {
                self.code.helpers.insert(helper);
                self.call(inst, helper.label(), Slot::HelperRegister);
            }
            Op::Call(callee) => {
                let callee = &self.function.callees[callee.index()];
                self.code.callees.push(callee.item);
                if self.is_hand_over(inst) {
                    self.send(args, Slot::Register);
                    return self.line(Opcode::Jump).label(callee.label.as_str()).end();
                }
                self.call(inst, callee.label.as_str(), Slot::Register);
            }
            Op::Check(test, failure) => {
                let label = self.detour(DetourKind::Fail(failure));
                self.branch(test.negated(), arg(0), arg(1), label);
            }
            Op::Label(label) => self.labelled(Opcode::Label, label.0),
            Op::Jump(label) => self.labelled(Opcode::Jump, label.0),
            Op::Branch(test, label) => self.branch(test, arg(0), arg(1), label.0),
            Op::Return => self.leave(args),
        }
    }

    fn line(&mut self, opcode: Opcode) -> Line<'_> {
        self.code.origins.push(self.origin);
        Line::new(&mut self.code.text, opcode)
    }

    fn put(&mut self, opcode: Opcode, operands: &[Location]) {
        let names = self.names;
        operands.iter().fold(self.line(opcode), |line, &it| names.print(line, it)).end();
    }

    fn labelled(&mut self, opcode: Opcode, label: u32) {
        let label = self.names.label(label);
        self.line(opcode).label(label).end();
    }

    fn copy(&mut self, dst: Location, src: Location) {
        // Copying a global to itself fails if it is unset.
        if dst != src || matches!(src, Location::Fixed(_)) {
            self.put(Opcode::Move, &[dst, src]);
        }
    }

    fn compare(&mut self, dst: Location, test: Test, a: Location, b: Location) {
        let (opcode, holds) = test.primitive();
        self.put(opcode, &[dst, a, b]);
        if !holds {
            self.put(Opcode::Not, &[dst, dst]);
        }
    }

    fn branch(&mut self, test: Test, mut a: Location, mut b: Location, label: u32) {
        let (opcode, holds) = test.primitive();
        if opcode != Opcode::Eq {
            self.put(opcode, &[SCRATCH, a, b]);
            (a, b) = (SCRATCH, Location::Fixed(Operand::Bool(holds)));
        }
        let names = self.names;
        let jump = if test == Test::Ne { Opcode::JumpIfNeq } else { Opcode::JumpIfEq };
        let line = self.line(jump).label(names.label(label));
        names.print(names.print(line, a), b).end();
    }

    /// Emits `attempt`, which sets `dst` or jumps to the label that it is given.
    fn with_fallback(
        &mut self,
        dst: Location,
        value: Location,
        attempt: impl FnOnce(&mut Self, u32),
    ) {
        let label = self.detour(DetourKind::Fallback { dst, value });
        attempt(self, label);
        self.labelled(Opcode::Label, label + 1);
    }

    fn detour(&mut self, kind: DetourKind) -> u32 {
        let label = self.next_label;
        self.next_label += 2;
        self.detours.push(Detour { label, origin: self.origin, kind });
        label
    }

    fn detours(&mut self) {
        for Detour { label, origin, kind } in std::mem::take(&mut self.detours) {
            self.origin = origin;
            self.labelled(Opcode::Label, label);
            match kind {
                // A call, not a jump, so that the call stack shows which check failed.
                DetourKind::Fail(failure) => {
                    self.code.helpers.insert(Helper::Fail(failure));
                    self.line(Opcode::Call).label(Helper::Fail(failure).label()).end();
                }
                DetourKind::Fallback { dst, value } => {
                    self.copy(dst, value);
                    self.labelled(Opcode::Jump, label + 1);
                }
            }
        }
    }

    fn call(&mut self, inst: Inst, label: impl Name, register: fn(u32) -> Slot) {
        self.send(self.function.args(inst), register);
        self.line(Opcode::Call).label(label).end();
        self.receive(self.function.dsts(inst), register);
    }

    fn leave(&mut self, results: &[Operand]) {
        if self.function.this.is_none() {
            return self.put(Opcode::Exit, &[Location::ZERO]);
        }
        self.send(results, Slot::Register);
        if self.has_frame {
            self.put(Opcode::PopFrame, &[]);
        }
        self.put(Opcode::Return, &[]);
    }

    fn send(&mut self, values: &[Operand], register: fn(u32) -> Slot) {
        if let Some(last) = values.len().checked_sub(1) {
            self.code.registers = self.code.registers.max(register(last as u32).registers());
        }
        let names = self.names;
        let pairs = values.iter().zip(0..);
        let moves = pairs.map(|(&it, index)| (Location::Slot(register(index)), names.location(it)));
        moves::sequence(moves, |dst, src| self.copy(dst, src));
    }

    fn receive(&mut self, places: &[Operand], register: fn(u32) -> Slot) {
        let names = self.names;
        let pairs = places.iter().zip(0..).filter(|it| *it.0 != Operand::Discard);
        let moves = pairs.map(|(&it, index)| (names.location(it), Location::Slot(register(index))));
        moves::sequence(moves, |dst, src| self.copy(dst, src));
    }
}
