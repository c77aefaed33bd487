//! Runs a series of like instructions as one loop.
//!
//! Compilers fill, copy and define an array with one instruction for each element. No instruction
//! of a series depends on another, so all can be checked before the first one runs.

use std::hint::cold_path;

use ifj23_ifjcode::{Frame, Opcode};
use rustc_hash::FxHashSet;

use super::{cpu::Cpu, op::Kind, translate::Translator};
use crate::{
    machine::State,
    program::Decoded,
    registers::{Register, Slot},
    value::Tag,
};

/// A shorter series is faster as single operations.
const MIN_LEN: usize = 8;
/// A longer one is cut, so that no operation goes long without a look at the clock.
const MAX_LEN: usize = 4096;
/// How many elements take the time that a unit of fuel stands for.
const ELEMENTS_PER_FUEL: usize = 8;

/// The first operand of each instruction, and the second of each `MOVE`.
pub(super) struct Series {
    firsts: Box<[Register]>,
    sources: Box<[Register]>,
}

impl Translator<'_> {
    /// Translates a series at the start of `code`, and returns its length.
    pub(super) fn series(&mut self, code: &[Decoded]) -> Option<usize> {
        let first = &code[0];
        let kind = match first.opcode {
            Opcode::PushS => Kind::PushSeries,
            Opcode::PopS => Kind::PopSeries,
            Opcode::Move => Kind::MoveSeries,
            Opcode::DefVar if first.frame == Frame::Local => Kind::DefineSeries,
            _ => return None,
        };
        let is_alike = |it: &&Decoded| {
            it.opcode == first.opcode && (kind != Kind::DefineSeries || it.frame == first.frame)
        };
        if code.iter().take(MIN_LEN).take_while(is_alike).count() < MIN_LEN {
            return None;
        }
        let mut written = FxHashSet::default();
        let is_independent = |it: &&Decoded| match kind {
            Kind::MoveSeries => {
                written.insert(it.registers[0]);
                !written.contains(&it.registers[1])
            }
            Kind::DefineSeries => written.insert(it.registers[0]),
            _ => true,
        };
        let len = code.iter().take(MAX_LEN).take_while(is_alike).take_while(is_independent).count();
        if len < MIN_LEN {
            return None;
        }
        let operands = |index: usize| code[..len].iter().map(move |it| it.registers[index]);
        let source = first.registers[1];
        let is_fill = kind == Kind::MoveSeries && operands(1).all(|it| it == source);
        let kind = if is_fill { Kind::FillSeries } else { kind };
        let sources = operands(1).filter(|_| kind == Kind::MoveSeries).collect();
        self.series.push(Series { firsts: operands(0).collect(), sources });
        self.emit_with_number(kind, [source; 3], self.series.len() as i32 - 1);
        Some(len)
    }
}

impl<'c, const FULL: bool> Cpu<'_, 'c, FULL> {
    /// The operation's series, paid for. The quick form leaves all loops to the full one.
    #[inline(always)]
    fn series(&mut self) -> Option<&'c Series> {
        Self::quick_needs(false)?;
        let series = &self.context.translation.series[self.op().number as usize];
        self.context.fuel -= (series.firsts.len() / ELEMENTS_PER_FUEL) as isize;
        Some(series)
    }

    /// Does not stop at the first that fails, so that the loop has no branch.
    #[inline(always)]
    fn require_all(&self, registers: &[Register], test: impl Fn(&Slot) -> bool) -> Option<()> {
        registers.iter().fold(true, |all, &it| all & test(&self.slots[it])).then_some(())
    }

    #[inline(always)]
    fn require_targets(&self, registers: &[Register]) -> Option<()> {
        self.require_all(registers, |slot| self.scope.sees(slot))
    }

    #[inline(always)]
    fn require_values(&self, registers: &[Register]) -> Option<()> {
        self.require_all(registers, |slot| self.scope.sees(slot) & (slot.value().tag != Tag::UNSET))
    }

    #[inline(always)]
    pub(super) fn fill_series(&mut self) -> Option<()> {
        let (targets, value) = (&self.series()?.firsts, self.value(self.op().a)?);
        // It may decline halfway: the plain path then stores the same values once more.
        for &target in targets {
            let slot = &mut self.slots[target];
            if value.tag != Tag::LONG && slot.value().tag == value.tag && self.scope.sees(slot) {
                slot.set_bits(value.bits);
            } else {
                cold_path();
                self.assign(target, value)?;
            }
        }
        self.advance()
    }

    #[inline(always)]
    pub(super) fn move_series(&mut self) -> Option<()> {
        let Series { firsts: targets, sources } = self.series()?;
        self.require_targets(targets)?;
        self.require_values(sources)?;
        for (&target, &source) in targets.iter().zip(sources) {
            let value = self.slots[source].value();
            self.context.state.strings.retain(value);
            self.context.state.release(self.slots[target].replace(value));
        }
        self.advance()
    }

    #[inline(always)]
    pub(super) fn push_series(&mut self) -> Option<()> {
        let sources = &self.series()?.firsts;
        self.require_values(sources)?;
        let State { stack, strings, budget, .. } = &mut self.context.state;
        budget.reserve(stack, sources.len()).ok()?;
        let values = sources.iter().map(|&it| self.slots[it].value());
        stack.extend(values.inspect(|&it| strings.retain(it)));
        self.advance()
    }

    #[inline(always)]
    pub(super) fn pop_series(&mut self) -> Option<()> {
        let targets = &self.series()?.firsts;
        self.require_targets(targets)?;
        let State { stack, strings, budget, .. } = &mut self.context.state;
        let rest = stack.len().checked_sub(targets.len())?;
        for (&target, &value) in targets.iter().zip(stack[rest..].iter().rev()) {
            strings.release(self.slots[target].replace(value), budget);
        }
        stack.truncate(rest);
        self.advance()
    }

    #[inline(always)]
    pub(super) fn define_series(&mut self) -> Option<()> {
        let variables = &self.series()?.firsts;
        self.require_all(variables, |slot| !self.scope.sees(slot))?;
        let State { frames, budget, .. } = &mut self.context.state;
        frames.define_locals(self.slots, variables, budget).ok()?;
        self.advance()
    }
}
