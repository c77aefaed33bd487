//! Each operator against Rust's, on edge and random values: folded, reduced, and at run time.

use fastrand::Rng;
use ifj23_ifjcode::HexFloat;

use super::run;

const EDGE_INTS: [i64; 16] =
    [0, 1, -1, 2, -2, 7, -7, 62, 63, 64, -63, -64, 0xff00, 1 << 62, i64::MAX, i64::MIN];
const EDGE_DOUBLES: [f64; 10] = [0.0, -0.0, 1.0, -1.0, 0.1, -2.5, 3e200, -1e-200, 5e-324, f64::MAX];

trait Value: Copy {
    const TYPE: &str;
    fn literal(self) -> String;
    /// As `write` prints it and as it is read.
    fn text(self) -> String;
}

impl Value for i64 {
    const TYPE: &str = "Int";

    fn literal(self) -> String {
        if self == i64::MIN { format!("({} - 1)", self + 1) } else { format!("({self})") }
    }

    fn text(self) -> String {
        self.to_string()
    }
}

impl Value for f64 {
    const TYPE: &str = "Double";

    fn literal(self) -> String {
        format!("({self:?})")
    }

    fn text(self) -> String {
        HexFloat::new(self).as_str().to_owned()
    }
}

fn random_int(rng: &mut Rng) -> i64 {
    rng.i64(..) >> rng.u32(..64)
}

fn random_double(rng: &mut Rng) -> f64 {
    std::iter::repeat_with(|| f64::from_bits(rng.u64(..))).find(|it| it.is_finite()).unwrap()
}

fn pairs<A: Value, B: Value>(
    (lefts, random_left): (&[A], fn(&mut Rng) -> A),
    (rights, random_right): (&[B], fn(&mut Rng) -> B),
) -> Vec<(A, B)> {
    let mut rng = Rng::with_seed(23);
    let edges = lefts.iter().flat_map(|&a| rights.iter().map(move |&b| (a, b)));
    edges.chain((0..40).map(|_| (random_left(&mut rng), random_right(&mut rng)))).collect()
}

/// `expr` has `$a` and `$b`, each of which is tried as a literal and as input. `None` skips a pair.
#[track_caller]
fn check<A: Value, B: Value>(expr: &str, pairs: &[(A, B)], model: impl Fn(A, B) -> Option<String>) {
    let cases: Vec<_> = pairs.iter().filter_map(|&(a, b)| Some((a, b, model(a, b)?))).collect();
    let mut source = format!("var a: {}, b: {}\n", A::TYPE, B::TYPE);
    let mut input = String::new();
    for &(a, b, _) in &cases {
        let (left, right) = (a.literal(), b.literal());
        let forms = [("a", "b"), ("a", &right), (&left, "b"), (&left, &right)];
        let forms = forms.map(|(a, b)| expr.replace("$a", a).replace("$b", b)).join(", \" \", ");
        source += &format!("a = read{}()!; b = read{}()!\n", A::TYPE, B::TYPE);
        source += &format!("write({forms}, \"\\n\")\n");
        input += &format!("{}\n{}\n", a.text(), b.text());
    }
    let output = run(&source, &input);
    assert_eq!(output.lines().count(), cases.len(), "{expr}: {output}");
    for (line, (a, b, expected)) in output.lines().zip(cases) {
        assert_eq!(line, [&*expected; 4].join(" "), "{expr} of {}, {}", a.literal(), b.literal());
    }
}

#[track_caller]
fn check_ints<T: ToString>(expr: &str, model: impl Fn(i64, i64) -> Option<T>) {
    let ints = (&EDGE_INTS[..], random_int as fn(&mut Rng) -> i64);
    check(expr, &pairs(ints, ints), |a, b| model(a, b).map(|it| it.to_string()));
}

#[track_caller]
fn check_doubles(expr: &str, model: impl Fn(f64, f64) -> Option<String>) {
    let doubles = (&EDGE_DOUBLES[..], random_double as fn(&mut Rng) -> f64);
    check(expr, &pairs(doubles, doubles), model);
}

fn floor_div(a: i64, b: i64) -> Option<i128> {
    let (a, b) = (i128::from(a), i128::from(b));
    (a * b.signum()).checked_div_euclid(b.abs())
}

fn shift_left(value: i64, count: i128) -> Option<i64> {
    let distance = count.unsigned_abs().min(64) as u32;
    Some(if count < 0 { value.unbounded_shr(distance) } else { value.unbounded_shl(distance) })
}

#[test]
fn int_arithmetic() {
    check_ints("$a + $b", |a, b| Some(a.wrapping_add(b)));
    check_ints("$a - $b", |a, b| Some(a.wrapping_sub(b)));
    check_ints("$a * $b", |a, b| Some(a.wrapping_mul(b)));
    check_ints("-$a + +$b", |a, b| Some(a.wrapping_neg().wrapping_add(b)));
}

#[test]
fn int_division() {
    check_ints("$a / $b", |a, b| Some(floor_div(a, b)? as i64));
    check_ints("$a % $b", |a, b| Some(i128::from(a) - floor_div(a, b)? * i128::from(b)));
}

#[test]
fn bits() {
    check_ints("$a & $b", |a, b| Some(a & b));
    check_ints("$a | $b", |a, b| Some(a | b));
    check_ints("$a ^ $b", |a, b| Some(a ^ b));
    check_ints("~$a - $b", |a, b| Some((!a).wrapping_sub(b)));
}

#[test]
fn shifts() {
    let counts: Vec<_> = (-66..=66).chain([i64::MIN, i64::MAX]).collect();
    let values = [-0x1234_5678_9abc_def1, 0x7edc_ba98_7654_3211];
    let pairs = pairs((&values, random_int), (&counts, |rng| rng.i64(-70..70)));
    check("$a << $b", &pairs, |a, b| shift_left(a, b.into()).map(i64::text));
    check("$a >> $b", &pairs, |a, b| shift_left(a, -i128::from(b)).map(i64::text));
}

#[test]
fn int_comparisons() {
    check_ints("$a < $b", |a, b| Some(a < b));
    check_ints("$a <= $b", |a, b| Some(a <= b));
    check_ints("$a > $b ? 1 : 0", |a, b| Some(i64::from(a > b)));
    check_ints("$a >= $b ? 1 : 0", |a, b| Some(i64::from(a >= b)));
    check_ints("$a - $b == 0", |a, b| Some(a == b));
    check_ints("$a != $b", |a, b| Some(a != b));
}

#[test]
fn double_operators() {
    check_doubles("$a + $b", |a, b| Some((a + b).text()));
    check_doubles("$a - $b", |a, b| Some((a - b).text()));
    check_doubles("-$a * $b", |a, b| Some((-a * b).text()));
    check_doubles("$a / $b", |a, b| (b != 0.0).then(|| (a / b).text()));
    check_doubles("$a <= $b", |a, b| Some((a <= b).to_string()));
    check_doubles("$a == $b", |a, b| Some((a == b).to_string()));
}

#[test]
fn powers() {
    check_ints("pow($a, $b)", |a, b| Some(a.wrapping_pow(u32::try_from(b).ok()?)));
    let exponents = [0, 1, 2, 3, 13, 16, 17, -1, -2, -3, 1001];
    let pairs =
        pairs((&EDGE_DOUBLES, |rng| rng.f64() * 8.0 - 4.0), (&exponents, |rng| rng.i64(-40..40)));
    check("pow($a, $b)", &pairs, |base, exponent| {
        let raise = |base: f64| -> f64 {
            let squares = std::iter::successors(Some(base), |it| Some(it * it)).zip(0..16);
            squares.filter(|(_, bit)| exponent.abs() >> bit & 1 == 1).map(|it| it.0).product()
        };
        let power = raise(base);
        // IFJcode23 cannot tell `-0.0` from `0.0` without dividing by it.
        let base = base + 0.0;
        let infinity = if exponent % 2 == 0 { f64::INFINITY } else { f64::INFINITY.copysign(base) };
        Some(match exponent {
            0.. => power.text(),
            _ if power.is_infinite() => raise(1.0 / base).text(),
            _ => if power == 0.0 { infinity } else { 1.0 / power }.text(),
        })
    });
    check("pow($a, $b)", &[(2.0, -1074_i64)], |_, _| Some(f64::from_bits(1).text()));
}

#[test]
fn ints_as_text() {
    check_ints("\"\\($a)\" + \"/\\($b)\"", |a, b| Some(format!("{a}/{b}")));
}

/// Swift's layout of the 15 digits that Rust rounds to.
fn decimal(value: f64) -> String {
    let rounded = format!("{value:.14e}");
    let (digits, exponent) = rounded.split_once('e').unwrap();
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    match exponent.parse::<i32>().unwrap() {
        -4..=15 => format!("{:?}", rounded.parse::<f64>().unwrap()),
        exponent => format!("{digits}e{exponent:+03}"),
    }
}

#[test]
fn doubles_as_text() {
    let mut rng = Rng::with_seed(23);
    let mut values = vec![0.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::MIN, 0.1 + 0.2];
    // Exact ties, which go to the even digit.
    values.extend([1e14 + 0.5, 1e14 + 1.5, 1e15 + 5.0, 1e15 + 15.0, 999_999_999_999_999.5]);
    for power in (-7..=22).map(|it| format!("1e{it}").parse::<f64>().unwrap()) {
        values.extend([power, power.next_down(), -power.next_up(), 1.25 * power]);
        values.extend((0..20).map(|_| rng.f64() * power));
    }
    values.extend((0..30).map(|_| random_double(&mut rng)));
    let input: String = values.iter().map(|it| it.text() + "\n").collect();
    let output = run("while let x = readDouble() { write(\"\\(x)\\n\") }", &input);
    let expected: Vec<_> = values.into_iter().map(decimal).collect();
    assert_eq!(output.lines().collect::<Vec<_>>(), expected);
}
