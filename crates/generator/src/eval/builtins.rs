//! What the built-in functions do, and the lines that they read.

use super::{Eval, Failure, Machine, Stop, require};
use crate::{ast::Builtin, value::Value};

/// A portable program reads only from the start of each table, where the lines are plain.
const PORTABLE_LINES: usize = 6;

const STRING_LINES: &[&str] = &["alpha", "two words", "", " padded ", "a#b\\c", "42", "žluť"];

const INT_LINES: &[(&str, Option<i64>)] = &[
    ("0", Some(0)),
    ("1", Some(1)),
    ("2", Some(2)),
    ("3", Some(3)),
    ("5", Some(5)),
    ("42", Some(42)),
    ("-1", Some(-1)),
    ("-17", Some(-17)),
    ("0x10", Some(16)),
    ("9223372036854775807", Some(i64::MAX)),
    ("twelve", None),
    ("7 ", None),
];

/// None is malformed, because `ic23int` then prints debugging text among the program's output.
const DOUBLE_LINES: &[(&str, f64)] =
    &[("0x0p+0", 0.0), ("0x1p+0", 1.0), ("0x1.8p+1", 3.0), ("-0x1.4p+1", -2.5), ("0x1p-3", 0.125)];

impl Machine {
    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Value]) -> Eval<Value> {
        Ok(match builtin {
            Builtin::ReadString => {
                self.read(STRING_LINES, |line| (line, Value::String(line.as_bytes().into())))
            }
            Builtin::ReadInt => {
                self.read(INT_LINES, |(line, value)| (line, value.map_or(Value::Nil, Value::Int)))
            }
            Builtin::ReadDouble => self.read(DOUBLE_LINES, |(line, it)| (line, Value::Double(it))),
            Builtin::Int2Double => Value::Double(args[0].int() as f64),
            Builtin::Double2Int => {
                require(args[0].double().abs() < i64::MAX as f64)?;
                Value::Int(args[0].double() as i64)
            }
            Builtin::ToUInt => Value::UInt(args[0].int().cast_unsigned()),
            Builtin::ToInt => Value::Int(args[0].uint().cast_signed()),
            Builtin::Length => Value::Int(args[0].bytes().len() as i64),
            Builtin::Substring => substring(args[0].bytes(), args[1].int(), args[2].int()),
            Builtin::Ord => Value::Int(args[0].bytes().first().map_or(0, |&byte| byte.into())),
            Builtin::Chr => match u8::try_from(args[0].int()) {
                Ok(byte) => Value::String([byte].into()),
                Err(_) => return Err(Stop::Failed(Failure::OutOfRange)),
            },
            Builtin::Pow => match args[0] {
                Value::Double(base) => Value::Double(exact_power(base, args[1].int())?),
                _ => Value::Int(wrapping_power(args[0].int(), args[1].int())?),
            },
        })
    }

    /// Adds one of `lines` to the input and gives its value, or now and then ends the input.
    fn read<L: Copy>(&mut self, lines: &[L], split: fn(L) -> (&'static str, Value)) -> Value {
        self.input_ended |= self.rng.u8(..24) == 0;
        if self.input_ended {
            return Value::Nil;
        }
        let usable = if self.portable { lines.len().min(PORTABLE_LINES) } else { lines.len() };
        let (line, value) = split(lines[self.rng.usize(..usable)]);
        self.run.input.extend([line, "\n"]);
        value
    }
}

fn substring(text: &[u8], start: i64, end: i64) -> Value {
    let length = text.len() as i64;
    if 0 <= start && start <= end && end <= length && start < length {
        Value::String(text[start as usize..end as usize].into())
    } else {
        Value::Nil
    }
}

fn wrapping_power(base: i64, exponent: i64) -> Eval<i64> {
    if exponent < 0 {
        return Err(Stop::Failed(Failure::BadOperand));
    }
    Ok(base.wrapping_pow(u32::try_from(exponent).or(Err(Stop::Unsuitable))?))
}

/// A power in which nothing is rounded, so that the order of the multiplications cannot show.
fn exact_power(base: f64, exponent: i64) -> Eval<f64> {
    require((0..64).contains(&exponent))?;
    (0..exponent).try_fold(1.0, |power: f64, _| {
        let next = power * base;
        require(base == 0.0 || next.is_normal() && power.mul_add(base, -next) == 0.0)?;
        Ok(next)
    })
}
