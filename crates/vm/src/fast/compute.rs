//! The operations that compute a value.

use super::cpu::{Cpu, MAX_BYTES, operations};
use super::op::Op;
use crate::{
    format::Format,
    machine::State,
    operations::{Binary, Unary},
    registers::Register,
    value::{Tag, Value},
};

impl<const FULL: bool> Cpu<'_, '_, FULL> {
    operations! {
        add_int => arithmetic(Binary::Add, Tag::INT);
        add_float => arithmetic(Binary::Add, Tag::FLOAT);
        subtract_int => arithmetic(Binary::Subtract, Tag::INT);
        subtract_float => arithmetic(Binary::Subtract, Tag::FLOAT);
        multiply_int => arithmetic(Binary::Multiply, Tag::INT);
        multiply_float => arithmetic(Binary::Multiply, Tag::FLOAT);
        divide => arithmetic(Binary::Divide, Tag::FLOAT);
        floor_divide => arithmetic(Binary::FloorDivide, Tag::INT);
        add_number => with_number(|a, number| a.wrapping_add(number.into()));
        shift_right => with_number(|a, number| a.wrapping_shr(number as u32));
        mask => with_number(|a, number| a & i64::from(number));
        less => store_comparison(Binary::Less);
        equal => store_comparison(Binary::Equal);
        and => binary(Binary::And);
        or => binary(Binary::Or);
        byte_at => binary(Binary::ByteAt);
        char_at => binary(Binary::CharAt);
        not => unary(Unary::Not);
        int_to_float => unary(Unary::IntToFloat);
        float_to_int => unary(Unary::FloatToInt);
        int_to_char => unary(Unary::IntToChar);
        length => unary(Unary::Length);
        round_to_even => unary(Unary::RoundToEven);
        round_to_odd => unary(Unary::RoundToOdd);
        is_int => unary(Unary::IsInt);
        type_of_value => unary(Unary::TypeName);
        format_int => format(Format::Int);
        format_float => format(Format::Float);
    }

    #[inline(always)]
    pub(super) fn move_int(&mut self) -> Option<()> {
        if FULL { self.move_any() } else { self.finish(Value::int(self.int(self.op().a)?)) }
    }

    #[inline(always)]
    pub(super) fn move_any(&mut self) -> Option<()> {
        self.assign(self.op().target, self.value(self.op().a)?)?;
        self.advance()
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: Binary, expected: Tag) -> Option<()> {
        self.finish(self.evaluate(operation, Some(expected))?)
    }

    /// `a / b * b`.
    #[inline(always)]
    pub(super) fn round_down(&mut self) -> Option<()> {
        let (a, b) = (self.int(self.op().a)?, self.int(self.op().b)?);
        let quotient = Binary::FloorDivide.on_ints(a, b).ok()?.as_int();
        self.finish(Value::int(quotient.wrapping_mul(b)))
    }

    #[inline(always)]
    fn with_number(&mut self, compute: impl Fn(i64, i32) -> i64) -> Option<()> {
        self.finish(Value::int(compute(self.int(self.op().a)?, self.op().number)))
    }

    #[inline(always)]
    fn unary(&mut self, operation: Unary) -> Option<()> {
        self.finish(operation.apply(self.slot(self.op().a)?.value()).ok()?)
    }

    #[inline(always)]
    fn format(&mut self, format: Format) -> Option<()> {
        let number = self.slot(self.op().a)?.value();
        self.require_target()?;
        let State { strings, budget, .. } = &mut self.context.state;
        let text = format.apply(number, strings, budget).ok()?;
        self.store(text)
    }

    #[inline(always)]
    fn binary(&mut self, operation: Binary) -> Option<()> {
        let (a, b) = (self.slot(self.op().a)?.value(), self.slot(self.op().b)?.value());
        self.finish(operation.on_others(a, b, &self.context.state.strings).ok()?)
    }

    #[inline(always)]
    fn store_comparison(&mut self, operation: Binary) -> Option<()> {
        self.finish(self.on_anything(operation)?)
    }

    #[inline(always)]
    pub(super) fn type_name(&mut self) -> Option<()> {
        self.finish(Value::short(self.slot(self.op().a)?.value().tag.type_name().as_bytes()))
    }

    #[inline(always)]
    pub(super) fn string(&self, register: Register) -> Option<Value> {
        Some(self.slot(register)?.value()).filter(|value| value.tag.is_string())
    }

    #[inline(always)]
    pub(super) fn concat(&mut self) -> Option<()> {
        let (head, tail) = (self.string(self.op().a)?, self.string(self.op().b)?);
        self.require_target()?;
        if !FULL {
            return self.store(head.join_short(tail)?);
        }
        let State { strings, budget, .. } = &mut self.context.state;
        if tail.weight() > MAX_BYTES || head.weight() > MAX_BYTES && !strings.is_extensible(head) {
            return None;
        }
        let joined = strings.concat(head, tail, budget).ok()?;
        self.store(joined)
    }

    #[inline(always)]
    pub(super) fn set_char(&mut self) -> Option<()> {
        let &Op { target, a: index, b: source, .. } = self.op();
        let (string, source) = (self.string(target)?, self.string(source)?);
        let index = self.int(index)?;
        let State { strings, budget, .. } = &mut self.context.state;
        if strings.is_shared(string) {
            return None;
        }
        strings.byte(string, index)?;
        let changed = strings.set_byte(string, index as usize, strings.byte(source, 0)?, budget);
        self.slots[target].set_bits(changed.ok()?.bits);
        self.advance()
    }
}
