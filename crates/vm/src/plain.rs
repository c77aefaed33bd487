//! The plain path: runs one instruction, with every check, and so defines what it does.
//!
//! The order of the checks decides the status when several things are wrong, and is that of the
//! reference interpreter: the destination exists, the operands exist (last first), they have
//! values, their types fit, their values fit. An instruction that fails changes nothing, so the
//! machine can be examined afterwards.

use ifj23_ifjcode::Opcode;

use crate::{
    Outcome,
    console::Channel,
    fault::Fault,
    format::with_text,
    machine::{Call, Machine},
    operations::{Binary, Operation},
    program::{Decoded, LabelId},
    registers::Register,
    stop::Stop,
    value::{Tag, Value},
};

const MAX_EXIT_STATUS: u8 = 49;
/// How many bytes can be copied or compared in the time of one instruction.
pub(crate) const BYTES_PER_FUEL: usize = 64;

impl Machine<'_, '_> {
    pub(crate) fn step(&mut self) -> Result<(), Stop> {
        let Some(instruction) = self.program.code.get(self.position) else {
            return Err(Outcome::Exited(0).into());
        };
        self.position = match instruction.opcode {
            Opcode::Jump => self.target(instruction.label)?,
            Opcode::JumpIfEq | Opcode::JumpIfNeq | Opcode::JumpIfEqS | Opcode::JumpIfNeqS => {
                self.branch(instruction)?
            }
            Opcode::Call => {
                let target = self.target(instruction.label)?;
                let call = Call { position: self.position as u32, resume: None };
                self.state.budget.push(&mut self.state.calls, call)?;
                target
            }
            Opcode::Return => {
                self.state.calls.pop().ok_or(Fault::EmptyCallStack)?.position as usize + 1
            }
            _ => {
                self.execute(instruction)?;
                self.position + 1
            }
        };
        self.burn(1)
    }

    fn target(&self, label: LabelId) -> Result<usize, Fault> {
        self.program.target(label).ok_or(Fault::NoLabel(label))
    }

    fn branch(&mut self, instruction: &Decoded) -> Result<usize, Fault> {
        let [_, a, b] = instruction.registers;
        let equal = match instruction.opcode {
            Opcode::JumpIfEq | Opcode::JumpIfNeq => self.binary(Binary::Equal, a, b)?,
            _ => self.binary_on_stack(Binary::Equal)?,
        };
        let wanted = matches!(instruction.opcode, Opcode::JumpIfEq | Opcode::JumpIfEqS);
        let is_taken = equal.as_bool() == wanted;
        let next = if is_taken { self.target(instruction.label)? } else { self.position + 1 };
        self.discard(instruction.opcode.popped());
        Ok(next)
    }

    /// Runs an instruction that does not jump.
    fn execute(&mut self, instruction: &Decoded) -> Result<(), Stop> {
        let [first, a, b] = instruction.registers;
        let (slots, state) = (&mut *self.slots, &mut self.state);
        match instruction.opcode {
            Opcode::Label => {}
            Opcode::DefVar => {
                let variable = (instruction.frame, first);
                state.frames.define(slots, variable, &mut state.budget)?;
            }
            Opcode::CreateFrame => {
                state.frames.create(slots, &mut state.strings, &mut state.budget)
            }
            Opcode::PushFrame => state.frames.push(slots, &mut state.budget)?,
            Opcode::PopFrame => {
                self.fuel -= state.frames.local_len() as isize;
                state.frames.pop(slots, &mut state.strings, &mut state.budget)?;
            }
            Opcode::PushS => {
                let [value] = self.values([first])?;
                self.state.push(value)?;
            }
            Opcode::PopS => {
                let [value] = self.top()?;
                self.look_up(first)?;
                self.state.stack.pop();
                self.store(first, value);
            }
            Opcode::ClearS => {
                while let Some(value) = state.stack.pop() {
                    state.release(value);
                }
            }
            Opcode::SetChar => self.set_char(first, a, b)?,
            Opcode::Write => {
                let [value] = self.values([first])?;
                self.write(Channel::Output, value)?;
            }
            Opcode::DPrint => {
                let value = self.look_up(first)?;
                self.weigh(value);
                self.write(Channel::Debug, value)?;
                self.console.write(Channel::Debug, b"\n")?;
            }
            Opcode::Break => self.dump()?,
            Opcode::Exit => return Err(Outcome::Exited(self.exit_status(first)?).into()),
            opcode if opcode.shapes().is_empty() => self.compute_on_stack(opcode)?,
            _ => {
                self.look_up(first)?;
                let value = self.compute(instruction)?;
                self.store(first, value);
            }
        }
        Ok(())
    }

    /// The value for an instruction's destination, which the caller then holds.
    fn compute(&mut self, instruction: &Decoded) -> Result<Value, Stop> {
        let [_, a, b] = instruction.registers;
        Ok(match (instruction.opcode, Operation::of(instruction.opcode)) {
            (_, Some(Operation::Unary(operation))) => operation.apply(self.values([a])?[0])?,
            (_, Some(Operation::Binary(operation))) => self.binary(operation, a, b)?,
            (_, Some(Operation::Format(format))) => {
                let [value] = self.values([a])?;
                format.apply(value, &mut self.state.strings, &mut self.state.budget)?
            }
            (Opcode::Move, _) => {
                let [value] = self.values([a])?;
                self.state.strings.retain(value);
                value
            }
            (Opcode::Concat, _) => {
                let [head, tail] = self.values([a, b])?;
                if !head.tag.is_string() || !tail.tag.is_string() {
                    return Err(Fault::WrongTypes(head.tag, tail.tag).into());
                }
                self.state.strings.concat(head, tail, &mut self.state.budget)?
            }
            (Opcode::Type, _) => Value::short(self.look_up(a)?.tag.type_name().as_bytes()),
            (Opcode::Read, _) => self.read(instruction.ty)?,
            (opcode, None) => unreachable!("{opcode:?} has no destination"),
        })
    }

    fn compute_on_stack(&mut self, opcode: Opcode) -> Result<(), Fault> {
        let value = match Operation::of(opcode) {
            Some(Operation::Unary(operation)) => operation.apply(self.top::<1>()?[0])?,
            Some(Operation::Format(format)) => format.apply(
                self.top::<1>()?[0],
                &mut self.state.strings,
                &mut self.state.budget,
            )?,
            Some(Operation::Binary(operation)) => self.binary_on_stack(operation)?,
            None => unreachable!("{opcode:?} computes nothing"),
        };
        self.discard(opcode.popped());
        self.state.stack.push(value);
        Ok(())
    }

    #[inline(always)]
    fn binary(&mut self, operation: Binary, a: Register, b: Register) -> Result<Value, Fault> {
        let [a, b] = self.values([a, b])?;
        operation.apply(a, b, &self.state.strings)
    }

    fn binary_on_stack(&mut self, operation: Binary) -> Result<Value, Fault> {
        let [a, b] = self.top()?;
        operation.apply(a, b, &self.state.strings)
    }

    fn set_char(
        &mut self,
        target: Register,
        index: Register,
        source: Register,
    ) -> Result<(), Fault> {
        self.look_up(target)?;
        let [index, source, string] = self.values([index, source, target])?;
        if !string.tag.is_string() {
            return Err(Fault::WrongType(string.tag));
        }
        if index.tag != Tag::INT || !source.tag.is_string() {
            return Err(Fault::WrongTypes(index.tag, source.tag));
        }
        let (index, strings) = (index.as_int(), &mut self.state.strings);
        strings.byte(string, index).ok_or(Fault::BadIndex { index, len: string.len() })?;
        let byte = strings.byte(source, 0).ok_or(Fault::EmptyReplacement)?;
        let changed = strings.set_byte(string, index as usize, byte, &mut self.state.budget)?;
        self.slots[target].set_bits(changed.bits);
        Ok(())
    }

    fn write(&mut self, channel: Channel, value: Value) -> Result<(), Stop> {
        with_text(value, &self.state.strings, &self.program.dialect, |text| {
            self.console.write(channel, text)
        })
    }

    fn exit_status(&self, register: Register) -> Result<u8, Fault> {
        let value = self.look_up(register)?;
        if value.tag != Tag::INT {
            return Err(Fault::WrongType(value.tag));
        }
        let status = u8::try_from(value.as_int()).ok().filter(|&it| it <= MAX_EXIT_STATUS);
        status.ok_or(Fault::BadExitStatus(value.as_int()))
    }

    /// What a constant or an existing variable holds, which may be no value yet.
    #[inline(always)]
    pub(crate) fn look_up(&self, register: Register) -> Result<Value, Fault> {
        let slot = &self.slots[register];
        if slot.owner() < self.state.frames.depth() {
            return Err(self.why_missing(register));
        }
        Ok(slot.value())
    }

    #[cold]
    fn why_missing(&self, register: Register) -> Fault {
        let no_frame = self
            .program
            .variable(register)
            .and_then(|it| self.state.frames.require(it.frame).err());
        no_frame.unwrap_or(Fault::NoVariable(register))
    }

    #[inline(always)]
    fn values<const N: usize>(&mut self, registers: [Register; N]) -> Result<[Value; N], Fault> {
        let mut values = [Value::UNSET; N];
        for index in (0..N).rev() {
            values[index] = self.look_up(registers[index])?;
        }
        for index in 0..N {
            if values[index].tag == Tag::UNSET {
                return Err(Fault::Unset(registers[index]));
            }
            self.weigh(values[index]);
        }
        Ok(values)
    }

    /// The top of the data stack, the very top last.
    fn top<const N: usize>(&mut self) -> Result<[Value; N], Fault> {
        let values = *self.state.stack.last_chunk().ok_or(Fault::EmptyDataStack)?;
        values.into_iter().for_each(|value| self.weigh(value));
        Ok(values)
    }

    /// Removes the top `count` values of the data stack.
    #[inline]
    fn discard(&mut self, count: usize) {
        for _ in 0..count {
            if let Some(value) = self.state.stack.pop() {
                self.state.release(value);
            }
        }
    }

    /// Charges for a long operand, so that a loop of slow instructions meets its deadline too.
    #[inline]
    fn weigh(&mut self, value: Value) {
        self.fuel -= (value.weight() / BYTES_PER_FUEL) as isize;
    }

    fn store(&mut self, register: Register, value: Value) {
        let old = self.slots[register].replace(value);
        self.state.release(old);
    }
}
