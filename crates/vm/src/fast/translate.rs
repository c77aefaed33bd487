//! Chooses the operations for each instruction, then resolves the jumps and fuses sequences.

use std::cell::Cell;

use ifj23_ifjcode::{Frame, Opcode, Shape};

use super::{
    Translation, chains,
    dispatch::{self, MAX_OPS_PER_FUEL},
    elements,
    liveness::Liveness,
    loops::Names,
    op::{Form, Kind, Op},
    series::Series,
    switch,
};
use crate::{
    Program,
    format::Format,
    operations::{Binary, Operation, Unary},
    program::Decoded,
    registers::{Register, Slot},
    value::Tag,
};

impl Translation {
    /// Translates for the rest of one run, whose registers now hold `slots`.
    pub(crate) fn new(program: &Program, slots: &[Slot]) -> Translation {
        let mut translator = Translator {
            program,
            liveness: Liveness::new(program, slots),
            ops: Vec::with_capacity(program.code.len() + 1),
            jumps: Vec::new(),
            stack_operations: Vec::new(),
            series: Vec::new(),
            loops: Vec::new(),
            origin: 0,
            block_start: 0,
            last_burn: 0,
        };
        while translator.origin < program.code.len() {
            translator.origin += translator.translate_next();
            translator.bound_straight_code();
        }
        translator.emit(Kind::Decline, Default::default());
        translator.finish()
    }
}

pub(super) struct Translator<'a> {
    pub(super) program: &'a Program,
    liveness: Liveness,
    pub(super) ops: Vec<Op>,
    /// Each operation that jumps, with the position in the program where it lands.
    jumps: Vec<(usize, usize)>,
    stack_operations: Vec<Operation>,
    pub(super) series: Vec<Series>,
    pub(super) loops: Vec<Names>,
    /// The position of the first instruction that is not translated yet.
    pub(super) origin: usize,
    /// No jump lands after this operation, so it and those that follow may still be rewritten.
    block_start: usize,
    /// The last operation that is sure to burn fuel.
    last_burn: usize,
}

impl Translator<'_> {
    /// Returns how many instructions it translated.
    fn translate_next(&mut self) -> usize {
        let code = &self.program.code[self.origin..];
        let group =
            self.series(code).or_else(|| self.string_loop(code)).or_else(|| self.idiom(code));
        group.or_else(|| self.stack_code(code)).unwrap_or_else(|| {
            self.instruction(&code[0]);
            1
        })
    }

    fn instruction(&mut self, instruction: &Decoded) {
        let [target, a, _] = instruction.registers;
        let kind = match instruction.opcode {
            Opcode::Label => return self.block_start = self.ops.len(),
            opcode if opcode.shapes().contains(&Shape::Label) => return self.jump(instruction),
            Opcode::PopFrame if !self.liveness.reads_popped_frames => Kind::LeaveFrame,
            Opcode::Return => Kind::Return,
            Opcode::Move => return self.emit(Kind::MoveInt, [target, a, a]),
            Opcode::Write => return self.emit(Kind::Write, [target; 3]),
            Opcode::PopS => Kind::Pop,
            Opcode::Concat => Kind::Concat,
            Opcode::SetChar => Kind::SetChar,
            Opcode::Type => Kind::Type,
            Opcode::CreateFrame => Kind::CreateFrame,
            Opcode::PushFrame => Kind::PushFrame,
            Opcode::PopFrame => Kind::PopFrame,
            Opcode::DefVar if instruction.frame == Frame::Local => Kind::DefineLocal,
            Opcode::DefVar if instruction.frame == Frame::Temporary => Kind::DefineTemporary,
            opcode => match Operation::of(opcode) {
                Some(operation) if opcode.shapes().is_empty() => return self.on_stack(operation),
                Some(operation) => return self.compute(operation, instruction.registers),
                None => Kind::Decline,
            },
        };
        self.emit(kind, instruction.registers);
    }

    fn jump(&mut self, instruction: &Decoded) {
        let [_, a, b] = instruction.registers;
        let Some(to) = self.program.target(instruction.label) else {
            return self.emit(Kind::Decline, Default::default());
        };
        let kind = match instruction.opcode {
            Opcode::JumpIfEq => return self.branch([a, b], true, to),
            Opcode::JumpIfNeq => return self.branch([a, b], false, to),
            Opcode::JumpIfEqS => Kind::IfTopEqual,
            Opcode::JumpIfNeqS => Kind::UnlessTopEqual,
            Opcode::Call => Kind::Call,
            _ => Kind::Jump,
        };
        self.emit_jump(kind, [a, b], to);
    }

    fn on_stack(&mut self, operation: Operation) {
        let number = self.stack_operations.len() as i32;
        self.stack_operations.push(operation);
        self.emit_with_number(Kind::ComputeOnStack, Default::default(), number);
    }

    pub(super) fn compute(&mut self, operation: Operation, [target, a, b]: [Register; 3]) {
        let kind = match operation {
            Operation::Unary(Unary::Not) => Kind::Not,
            Operation::Unary(Unary::IntToFloat) => Kind::IntToFloat,
            Operation::Unary(Unary::FloatToInt) => Kind::FloatToInt,
            Operation::Unary(Unary::IntToChar) => Kind::IntToChar,
            Operation::Unary(Unary::Length) => Kind::Length,
            Operation::Unary(Unary::RoundToEven) => Kind::RoundToEven,
            Operation::Unary(Unary::RoundToOdd) => Kind::RoundToOdd,
            Operation::Unary(Unary::IsInt) => Kind::IsInt,
            Operation::Unary(Unary::TypeName) => Kind::TypeOfValue,
            Operation::Format(Format::Int) => Kind::FormatInt,
            Operation::Format(Format::Float) => Kind::FormatFloat,
            Operation::Binary(operation) => {
                if let Some((kind, a, number)) = self.with_number(operation, a, b) {
                    return self.emit_with_number(kind, [target, a, a], number);
                }
                match operation {
                    Binary::Add => Kind::AddInt,
                    Binary::Subtract => Kind::SubtractInt,
                    Binary::Multiply => Kind::MultiplyInt,
                    Binary::Divide => Kind::Divide,
                    Binary::FloorDivide => Kind::FloorDivide,
                    Binary::Less => Kind::Less,
                    Binary::Greater => return self.emit(Kind::Less, [target, b, a]),
                    Binary::Equal => Kind::Equal,
                    Binary::And => Kind::And,
                    Binary::Or => Kind::Or,
                    Binary::ByteAt => Kind::ByteAt,
                    Binary::CharAt => Kind::CharAt,
                }
            }
        };
        self.emit(kind, [target, a, b]);
    }

    /// The form of an operation that holds an int constant itself, with its other operand.
    fn with_number(
        &self,
        operation: Binary,
        a: Register,
        b: Register,
    ) -> Option<(Kind, Register, i32)> {
        let number = |register| i32::try_from(self.program.int_constant(register)?).ok();
        Some(match (operation, number(a), number(b)) {
            (Binary::Add, _, Some(number)) => (Kind::AddNumber, a, number),
            (Binary::Add, Some(number), _) => (Kind::AddNumber, b, number),
            (Binary::Subtract, _, Some(number)) => (Kind::AddNumber, a, number.checked_neg()?),
            (Binary::FloorDivide, _, Some(number @ 1..)) if number.count_ones() == 1 => {
                (Kind::ShiftRight, a, number.ilog2() as i32)
            }
            _ => return None,
        })
    }

    /// Jumps to `to` when the equality of the operands is `wanted`.
    pub(super) fn branch(&mut self, [a, b]: [Register; 2], wanted: bool, to: usize) {
        for (flag, other) in [(a, b), (b, a)] {
            if let Some(constant) = self.program.constant(other).filter(|it| it.tag == Tag::BOOL)
                && let Some((comparison, negated)) = self.take_comparison(flag)
            {
                let kind = match (comparison.kind.get(), (constant.as_bool() == wanted) != negated)
                {
                    (Kind::Less, true) => Kind::IfLessInt,
                    (Kind::Less, false) => Kind::UnlessLessInt,
                    (_, true) => Kind::IfEqualInt,
                    (_, false) => Kind::UnlessEqualInt,
                };
                self.emit_jump(kind, [comparison.a, comparison.b], to);
                return self.last_op().origin = comparison.origin;
            }
        }
        self.emit_jump(if wanted { Kind::IfEqualInt } else { Kind::UnlessEqualInt }, [a, b], to);
    }

    /// Removes the comparison that has just set `flag` for a jump alone, and any negations after it.
    fn take_comparison(&mut self, mut flag: Register) -> Option<(Op, bool)> {
        let mut negated = false;
        for (index, op) in self.ops.iter().enumerate().skip(self.block_start).rev() {
            let is_private =
                self.program.scratch.contains(&flag) || self.liveness.is_block_local(flag);
            match op.kind.get() {
                _ if op.target != flag || !is_private => break,
                Kind::Not => (flag, negated) = (op.a, !negated),
                Kind::Less | Kind::Equal => {
                    self.ops.truncate(index + 1);
                    return Some((self.ops.pop()?, negated));
                }
                _ => break,
            }
        }
        None
    }

    /// Keeps a comparison with its jump if it can, since they become one operation.
    fn bound_straight_code(&mut self) {
        let allowed = match self.ops.last().map(|op| op.kind.get()) {
            Some(Kind::Jump | Kind::Call | Kind::Return) => return self.last_burn = self.ops.len(),
            Some(Kind::Less | Kind::Equal | Kind::Not) => MAX_OPS_PER_FUEL,
            _ => MAX_OPS_PER_FUEL - 4,
        };
        if self.ops.len() >= self.last_burn + allowed {
            self.last_burn = self.ops.len();
            self.emit(Kind::Burn, Default::default());
        }
    }

    pub(super) fn emit(&mut self, kind: Kind, registers: [Register; 3]) {
        self.emit_with_number(kind, registers, 0);
    }

    pub(super) fn emit_with_number(
        &mut self,
        kind: Kind,
        [target, a, b]: [Register; 3],
        number: i32,
    ) {
        let (kind, handler) = (Cell::new(kind), Cell::new(dispatch::handler(kind, Kind::Decline)));
        let origin = self.origin as u32;
        self.ops.push(Op {
            kind,
            handler,
            target,
            a,
            b,
            number,
            table: 0,
            form: Cell::new(Form::Quick),
            origin,
        });
    }

    pub(super) fn emit_jump(&mut self, kind: Kind, [a, b]: [Register; 2], to: usize) {
        self.jumps.push((self.ops.len(), to));
        self.emit(kind, [Register::default(), a, b]);
        self.block_start = self.ops.len();
    }

    pub(super) fn last_op(&mut self) -> &mut Op {
        self.ops.last_mut().expect("an operation has just been emitted")
    }

    fn finish(self) -> Translation {
        let Translator { program, mut ops, jumps, stack_operations, series, loops, .. } = self;
        let mut entries = vec![None; program.code.len() + 1];
        for (index, op) in ops.iter().enumerate().rev() {
            entries[op.origin as usize] = Some(index as u32);
        }
        for (position, instruction) in program.code.iter().enumerate().rev() {
            if instruction.opcode == Opcode::Label {
                entries[position] = entries[position + 1];
            }
        }
        let landing =
            |position: usize| entries[position].expect("an operation follows every label");
        chains::find(&mut ops, jumps.iter().map(|it| landing(it.1) as usize));
        for (from, to) in jumps {
            let to = landing(to);
            match i32::try_from((i64::from(to) - from as i64) * size_of::<Op>() as i64) {
                Ok(distance) => ops[from].number = distance,
                Err(_) => ops[from].kind.set(Kind::Decline),
            }
        }
        let elements = elements::replace_calls(&mut ops, program);
        let tables = switch::replace_trees(&mut ops, program);
        dispatch::choose_handlers(&ops);
        let dialect = program.dialect;
        Translation { ops, entries, stack_operations, tables, elements, series, loops, dialect }
    }
}
