//! Floats in the hexadecimal notation of C's `%a` and `strtod`, which is exact.

use crate::Dialect;

const FRACTION_BITS: u32 = 52;
const FRACTION_MASK: u64 = (1 << FRACTION_BITS) - 1;
const MIN_EXPONENT: i64 = -1022;
const MAX_EXPONENT: i64 = 1023;

/// A float as the GNU C library prints it with `%a`, such as `0x1.8p+1`, `-inf` or `nan`.
pub struct HexFloat {
    bytes: [u8; 24],
    len: usize,
}

impl HexFloat {
    pub fn new(value: f64) -> HexFloat {
        HexFloat::as_written(value, &Dialect::default())
    }

    /// As `WRITE` prints it in `dialect`.
    pub fn as_written(value: f64, dialect: &Dialect) -> HexFloat {
        let mut text = HexFloat { bytes: [0; 24], len: 0 };
        if value.is_sign_negative() {
            text.push(b"-");
        }
        match value.abs() {
            f64::INFINITY => text.push(b"inf"),
            magnitude if magnitude.is_nan() => text.push(b"nan"),
            magnitude => text.push_finite(magnitude.to_bits(), dialect.exponent_has_plus),
        }
        text
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len]).expect("only ASCII is pushed")
    }

    fn push_finite(&mut self, bits: u64, exponent_has_plus: bool) {
        let biased = (bits >> FRACTION_BITS) as i64;
        self.push(if biased == 0 { b"0x0" } else { b"0x1" });
        let mut fraction = bits & FRACTION_MASK;
        if fraction != 0 {
            self.push(b".");
        }
        while fraction != 0 {
            self.push(&[b"0123456789abcdef"[(fraction >> (FRACTION_BITS - 4)) as usize]]);
            fraction = (fraction << 4) & FRACTION_MASK;
        }
        let exponent = if bits == 0 { 0 } else { biased.max(1) - MAX_EXPONENT };
        self.push(if exponent >= 0 && exponent_has_plus { b"p+" } else { b"p" });
        self.push(itoa::Buffer::new().format(exponent).as_bytes());
    }

    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }
}

/// Reads all of `text` as `strtod` reads a hexadecimal float: the point and the exponent are
/// optional, and the result is rounded to the nearest float, ties to even.
pub fn parse_hex_float(text: &[u8]) -> Option<f64> {
    let (negative, text) = split_sign(text);
    let [b'0', b'x' | b'X', text @ ..] = text else { return None };
    let (digits, mut exponent) = match text.iter().position(|it| matches!(it, b'p' | b'P')) {
        Some(at) => (&text[..at], parse_decimal(&text[at + 1..])?),
        None => (text, 0),
    };
    let (whole, fraction) = match memchr::memchr(b'.', digits) {
        Some(at) => (&digits[..at], &digits[at + 1..]),
        None => (digits, &[][..]),
    };
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    exponent = exponent.saturating_sub(4 * fraction.len() as i64);
    let mut mantissa = 0;
    for &digit in whole.iter().chain(fraction) {
        let digit = u64::from(char::from(digit).to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Far below the last kept bit, a digit can only break a tie.
            mantissa |= u64::from(digit != 0);
            exponent = exponent.saturating_add(4);
        }
    }
    let magnitude = round(mantissa, exponent);
    Some(if negative { -magnitude } else { magnitude })
}

/// The float nearest to `mantissa` times two to the power of `exponent`.
fn round(mantissa: u64, exponent: i64) -> f64 {
    let Some(top_bit) = mantissa.checked_ilog2() else { return 0.0 };
    let scale = exponent.saturating_add(top_bit.into());
    if scale > MAX_EXPONENT {
        return f64::INFINITY;
    }
    if scale < MIN_EXPONENT - 64 {
        return 0.0;
    }
    let normal_scale = scale.max(MIN_EXPONENT);
    let wide = u128::from(mantissa) << (63 - top_bit);
    let dropped_bits = i64::from(63 - FRACTION_BITS) + normal_scale - scale;
    let kept = (wide >> dropped_bits) as u64;
    let dropped = wide & ((1 << dropped_bits) - 1);
    let half = 1 << (dropped_bits - 1);
    let up = dropped > half || (dropped == half && kept % 2 == 1);
    // The leading bit, and any carry out of the fraction, add themselves to the exponent field.
    f64::from_bits((((normal_scale - MIN_EXPONENT) as u64) << FRACTION_BITS) + kept + u64::from(up))
}

/// Reads a signed decimal number, which saturates when it does not fit.
pub(crate) fn parse_decimal(text: &[u8]) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() {
        return None;
    }
    digits.iter().try_fold(0_i64, |value, &digit| {
        let digit = i64::from(char::from(digit).to_digit(10)?);
        Some(value.saturating_mul(10).saturating_add(if negative { -digit } else { digit }))
    })
}

/// Whether `text` starts with a minus, and what follows its sign.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}
