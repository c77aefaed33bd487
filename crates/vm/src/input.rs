//! `READ`: takes a line, and converts it the way the reference interpreter's `scanf` does.

use ifj23_ifjcode::{Type, parse_hex_float};

use crate::{
    console::Chunk, fault::Fault, machine::Machine, plain::BYTES_PER_FUEL, stop::Stop, value::Value,
};

impl Machine<'_, '_> {
    /// The next line as a value, which the caller then holds.
    pub(crate) fn read(&mut self, ty: Type) -> Result<Value, Stop> {
        if ty == Type::Nil {
            return Err(Fault::ReadNil.into());
        }
        if !self.read_line()? {
            return Ok(Value::NIL);
        }
        let line = self.line.as_slice();
        // The C library sees a line only up to its first zero byte.
        let word = &line[..memchr::memchr(0, line).unwrap_or(line.len())];
        let value = match ty {
            Type::Int => str::from_utf8(word).ok().and_then(parse_int).map(Value::int),
            Type::Float => str::from_utf8(word).ok().and_then(parse_float).map(Value::float),
            Type::Bool if matches!(line, b"true" | b"false") => Some(Value::bool(line == b"true")),
            Type::String => Some(self.state.strings.create(line, &mut self.state.budget)?),
            Type::Bool | Type::Nil => None,
        };
        self.state.budget.recycle(&mut self.line);
        Ok(value.unwrap_or(Value::NIL))
    }

    /// Fills `self.line`, and tells whether there was a line.
    fn read_line(&mut self) -> Result<bool, Stop> {
        // A read may wait for a slow writer, so a few of them are worth a look at the clock.
        const FUEL_PER_READ: usize = 256;
        loop {
            let old_len = self.line.len();
            let chunk = self.console.read_chunk(&mut self.line, &mut self.state.budget)?;
            self.burn(FUEL_PER_READ + (self.line.len() - old_len) / BYTES_PER_FUEL)?;
            match chunk {
                Chunk::Part => {}
                Chunk::EndOfLine => return Ok(true),
                Chunk::EndOfInput => return Ok(!self.line.is_empty()),
            }
        }
    }
}

/// Decimal, hexadecimal after `0x`, or octal after `0`. Saturates.
fn parse_int(text: &str) -> Option<i64> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let unsigned = strip_sign(text);
    let (radix, digits) = match strip_hex_prefix(unsigned) {
        Some(digits) => (16, digits),
        None if unsigned.is_empty() => return None,
        None => (if unsigned.starts_with('0') { 8 } else { 10 }, unsigned),
    };
    digits.chars().try_fold(0_i64, |value, digit| {
        let digit = i64::from(digit.to_digit(radix)?);
        Some(value.saturating_mul(radix.into()).saturating_add(sign * digit))
    })
}

/// Decimal or hexadecimal. An exponent may lack its digits; `inf` and `nan` need a sign.
fn parse_float(text: &str) -> Option<f64> {
    if !text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) {
        return None;
    }
    let without_bare_exponent = |letters: [char; 2]| {
        let unsigned = text.strip_suffix(['+', '-']).unwrap_or(text);
        let is_number =
            |it: &&str| it.ends_with(|last: char| last.is_ascii_hexdigit() || last == '.');
        unsigned.strip_suffix(letters).filter(is_number).filter(|it| !it.contains(letters))
    };
    match strip_hex_prefix(strip_sign(text)) {
        Some(".") => Some(if text.starts_with('-') { -0.0 } else { 0.0 }),
        Some(_) => parse_hex_float(without_bare_exponent(['p', 'P']).unwrap_or(text).as_bytes()),
        None => without_bare_exponent(['e', 'E']).unwrap_or(text).parse().ok(),
    }
}

fn strip_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix('0')?.strip_prefix(['x', 'X'])
}
