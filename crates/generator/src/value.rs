//! Run-time values, and how `write` and interpolation spell them.

use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Nil,
    Int(i64),
    UInt(u64),
    Double(f64),
    String(Rc<[u8]>),
    Bool(bool),
    /// The elements of an array or the fields of a structure, copied on write.
    Parts(Rc<Vec<Value>>),
}

impl Value {
    pub(crate) fn int(&self) -> i64 {
        let Value::Int(value) = *self else { self.mistyped("an Int") };
        value
    }

    pub(crate) fn uint(&self) -> u64 {
        let Value::UInt(value) = *self else { self.mistyped("a UInt") };
        value
    }

    pub(crate) fn double(&self) -> f64 {
        let Value::Double(value) = *self else { self.mistyped("a Double") };
        value
    }

    pub(crate) fn bool(&self) -> bool {
        let Value::Bool(value) = *self else { self.mistyped("a Bool") };
        value
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        let Value::String(value) = self else { self.mistyped("a String") };
        value
    }

    pub(crate) fn parts(&self) -> &[Value] {
        let Value::Parts(parts) = self else { self.mistyped("an aggregate") };
        parts
    }

    pub(crate) fn part_mut(&mut self, index: usize) -> &mut Value {
        match self {
            Value::Parts(parts) => &mut Rc::make_mut(parts)[index],
            other => other.mistyped("an aggregate"),
        }
    }

    pub(crate) fn mistyped(&self, wanted: &str) -> ! {
        unreachable!("the generator built {self:?} where {wanted} belongs")
    }

    /// Appends what `write` prints.
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Value::Nil => {}
            Value::Int(value) => out.extend(value.to_string().bytes()),
            Value::UInt(value) => out.extend(value.to_string().bytes()),
            Value::Double(value) => out.extend(hexadecimal(*value).bytes()),
            Value::String(bytes) => out.extend_from_slice(bytes),
            Value::Bool(value) => out.extend(value.to_string().bytes()),
            Value::Parts(_) => self.mistyped("a scalar"),
        }
    }
}

/// C's `%a`.
fn hexadecimal(value: f64) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let fraction = value.to_bits() & ((1 << 52) - 1);
    let (whole, exponent) = match (value.to_bits() >> 52 & 0x7ff) as i32 {
        0x7ff => return format!("{sign}inf"),
        0 if fraction == 0 => (0, 0),
        0 => (0, -1022),
        biased => (1, biased - 1023),
    };
    let digits = format!("{whole}.{fraction:013x}");
    format!("{sign}0x{}p{exponent:+}", digits.trim_end_matches('0').trim_end_matches('.'))
}

/// A Double as interpolation spells it: as in Swift, with at most 15 significant digits.
///
/// `None` where correct compilers may differ: a last digit that is nearly a tie, the sizes at which
/// 15 digits no longer reach the point, and the values that IFJcode23 cannot take apart.
pub(crate) fn decimal(value: f64) -> Option<String> {
    if value == 0.0 {
        return value.is_sign_positive().then(|| "0.0".to_owned());
    }
    let size = value.abs();
    let is_near_tie = || matches!(format!("{size:.20e}").as_bytes()[16], b'3'..=b'6');
    if !size.is_normal() || is_near_tie() {
        return None;
    }
    let rounded = format!("{size:.14e}");
    let (digits, exponent) = rounded.split_once('e')?;
    let exponent: i32 = exponent.parse().ok()?;
    let sign = if value < 0.0 { "-" } else { "" };
    match exponent {
        15 => None,
        -4..15 => Some(format!("{sign}{:?}", rounded.parse::<f64>().ok()?)),
        _ => {
            let digits = digits.trim_end_matches('0').trim_end_matches('.');
            Some(format!("{sign}{digits}e{exponent:+03}"))
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn doubles_are_spelled_as_in_c_and_swift() {
        let values =
            [0.0, -0.0, 3.0, -2.5, 0.1 + 0.2, 1e-4, 1e-5, 1e14, 1e15, 1e20, 5e-324, f64::INFINITY];
        let rows = values.map(|it| format!("{} {:?}\n", hexadecimal(it), decimal(it)));
        expect![[r#"
            0x0p+0 Some("0.0")
            -0x0p+0 None
            0x1.8p+1 Some("3.0")
            -0x1.4p+1 Some("-2.5")
            0x1.3333333333334p-2 Some("0.3")
            0x1.a36e2eb1c432dp-14 Some("0.0001")
            0x1.4f8b588e368f1p-17 Some("1e-05")
            0x1.6bcc41e9p+46 Some("100000000000000.0")
            0x1.c6bf52634p+49 None
            0x1.5af1d78b58c4p+66 Some("1e+20")
            0x0.0000000000001p-1022 None
            inf None
        "#]]
        .assert_eq(&rows.concat());
    }
}
