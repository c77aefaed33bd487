//! Constant folding and algebraic identities, for one instruction at a time.
//!
//! Whatever would fail at run time is left to fail there. Floats get no identities, since `x + 0.0`
//! and `x * 0.0` are not what they seem.

use std::cmp::Ordering;

use ifj23_ifjcode::Opcode;

use super::{bounds, facts::Facts};
use crate::{
    ir::{
        Cell, Function, MAX_STRING_LEN, Op,
        Operand::{self, Address, Bool, Float, Int, Nil, Str},
        Operands, RegionId, Space, Test,
    },
    runtime::{Access, Helper},
};

/// How far the computation of an address is followed back.
const MAX_ADDRESS_TERMS: u32 = 8;

pub(super) fn simplify(function: &mut Function, facts: &Facts, position: usize) {
    let inst = function.code[position];
    if !matches!(function.args(inst).len(), 1..=4) || inst.op == Op::Move {
        return;
    }
    let args = Operands::from_slice(function.args(inst));
    match (inst.op, &args[..]) {
        (Op::Branch(test, _) | Op::Check(test, _) | Op::Compare(test), &[a, b]) => {
            simplify_test(function, facts, position, test, [a, b]);
        }
        (Op::Access(access, space), _) => {
            simplify_access(function, facts, position, (access, space), args);
        }
        (Op::Helper(Helper::Substring), &[string, start, end, length])
            if is_successor(function, facts, start, end)
                && !args.iter().all(|it| it.is_constant()) =>
        {
            let may_be_negative = !bounds::is_natural(function, facts, start);
            let is_inside = bounds::is_before_end(function, facts, start, [string, length]);
            let op = Op::ByteOr { opcode: Opcode::GetChar, may_be_negative };
            let length = if is_inside { Nil } else { length };
            replace(function, position, op, &[string, start, length, Nil]);
        }
        (op, args) => {
            if let Some(value) = evaluate(function, op, args).or_else(|| identity(op, args)) {
                replace(function, position, Op::Move, &[value]);
            }
        }
    }
}

/// Gives the instruction at `position` another way to compute its destinations.
pub(super) fn replace(function: &mut Function, position: usize, op: Op, args: &[Operand]) {
    let inst = function.code[position];
    let dsts = Operands::from_slice(function.dsts(inst));
    function.code[position] = function.inst(op, &dsts, args, inst.origin);
}

/// A known row needs a shorter search than an address does, and a known offset needs none.
fn simplify_access(
    function: &mut Function,
    facts: &Facts,
    position: usize,
    (access, mut space): (Access, Space),
    mut args: Operands,
) {
    let resolve = |&address: &Operand| resolve(function, facts, address, MAX_ADDRESS_TERMS);
    if space == Space::Anywhere
        && let Some(places) =
            args[..access.places()].iter().map(resolve).collect::<Option<Vec<_>>>()
    {
        space = Space::Region(places[0].0);
        args.iter_mut().zip(places).for_each(|(arg, (_, offset))| *arg = offset);
        replace(function, position, Op::Access(access, space), &args);
    }
    let (Space::Region(region), Int(offset)) = (space, args[0]) else { return };
    match (access, cell_at(function, region, offset)) {
        (Access::Load, Some(cell)) => replace(function, position, Op::Move, &[cell]),
        (Access::Store, Some(cell)) => {
            let origin = function.code[position].origin;
            function.code[position] = function.inst(Op::Move, &[cell], &[args[1]], origin);
        }
        _ => {}
    }
}

/// The region and the offset of an address that is a sum of at most `terms` known parts.
fn resolve(
    function: &Function,
    facts: &Facts,
    address: Operand,
    terms: u32,
) -> Option<(RegionId, Operand)> {
    if let Address(region) = address {
        return Some((region, Int(0)));
    }
    let sum = facts.definition(function, address)?;
    let (Op::Basic(Opcode::Add), &[base, step]) = (sum.op, function.args(sum)) else { return None };
    match (resolve(function, facts, base, terms.checked_sub(1)?)?, step) {
        ((region, Int(0)), _) => Some((region, step)),
        ((region, Int(offset)), Int(step)) => Some((region, Int(offset.wrapping_add(step)))),
        _ => None,
    }
}

/// An offset out of range follows a check that fails, so its access never runs.
fn cell_at(function: &Function, region: RegionId, offset: i64) -> Option<Operand> {
    let len = function.regions[region.index()].len;
    let offset = u32::try_from(offset).ok().filter(|&it| it < len)?;
    Some(Operand::Cell(Cell { region, offset }))
}

fn simplify_test(
    function: &mut Function,
    facts: &Facts,
    position: usize,
    test: Test,
    [a, b]: [Operand; 2],
) {
    let op = function.code[position].op;
    match (op, decide(function, test, a, b)) {
        (Op::Compare(_), Some(holds)) => replace(function, position, Op::Move, &[Bool(holds)]),
        (Op::Branch(_, label), Some(true)) => replace(function, position, Op::Jump(label), &[]),
        (Op::Branch(..), Some(false)) | (Op::Check(..), Some(true)) => {
            function.code[position].remove();
        }
        // A comparison's result is tested by the comparison itself.
        (Op::Branch(Test::Eq, label), _)
            if let Bool(wanted) = b
                && let Some(source) = facts.definition(function, a)
                && let Op::Compare(test) = source.op =>
        {
            let args = Operands::from_slice(function.args(source));
            let test = if wanted { test } else { test.negated() };
            replace(function, position, Op::Branch(test, label), &args);
        }
        // `x - y == 0` is `x == y`.
        _ if matches!((test, b), (Test::Eq | Test::Ne, Int(0))) => {
            let difference = facts.definition(function, a);
            if let Some(difference) = difference.filter(|it| it.op == Op::Basic(Opcode::Sub)) {
                let args = Operands::from_slice(function.args(difference));
                replace(function, position, op, &args);
            }
        }
        _ => {}
    }
}

pub(super) fn decide(function: &Function, test: Test, a: Operand, b: Operand) -> Option<bool> {
    let order = match (a, b) {
        (Int(a), Int(b)) => a.cmp(&b),
        (Float(a), Float(b)) => f64::from_bits(a).partial_cmp(&f64::from_bits(b))?,
        (Str(a), Str(b)) => function.bytes(a).cmp(function.bytes(b)),
        (Bool(a), Bool(b)) => a.cmp(&b),
        (Nil, Nil) => Ordering::Equal,
        (Address(_), Address(_) | Int(_)) | (Int(_), Address(_)) => return None,
        // One is nil, which is only ever tested for equality.
        _ if a.is_constant() && b.is_constant() => Ordering::Less,
        _ => return None,
    };
    Some(match test {
        Test::Eq => order.is_eq(),
        Test::Ne => order.is_ne(),
        Test::Lt => order.is_lt(),
        Test::Ge => order.is_ge(),
        Test::Gt => order.is_gt(),
        Test::Le => order.is_le(),
    })
}

/// Whether `b` is `a + 1`.
fn is_successor(function: &Function, facts: &Facts, a: Operand, b: Operand) -> bool {
    let is_step = |result, opcode, from| {
        facts
            .definition(function, result)
            .is_some_and(|it| it.op == Op::Basic(opcode) && function.args(it) == [from, Int(1)])
    };
    match (a, b) {
        (Int(a), Int(b)) => a.wrapping_add(1) == b,
        _ => is_step(b, Opcode::Add, a) || is_step(a, Opcode::Sub, b),
    }
}

fn evaluate(function: &mut Function, op: Op, args: &[Operand]) -> Option<Operand> {
    use Opcode::{Concat, Float2Int, Int2Char, Int2Float, Not, StrLen};
    Some(match (op, args) {
        (_, &[Int(a), Int(b)]) => Int(evaluate_ints(op, a, b)?),
        (Op::Basic(opcode), &[Float(a), Float(b)]) => {
            Operand::float(evaluate_floats(opcode, f64::from_bits(a), f64::from_bits(b))?)?
        }
        (Op::Basic(Not), &[Bool(value)]) => Bool(!value),
        (Op::Basic(Int2Float), &[Int(value)]) => Operand::float(value as f64)?,
        (Op::Basic(Float2Int), &[Float(bits)]) => {
            Int(Some(f64::from_bits(bits)).filter(|it| it.abs() < i64::MAX as f64)? as i64)
        }
        (Op::Basic(Int2Char), &[Int(code)]) => function.string(&[u8::try_from(code).ok()?]),
        (Op::Basic(StrLen), &[Str(string)]) => Int(function.bytes(string).len() as i64),
        (Op::Ord, &[Str(string)]) => Int(function.bytes(string).first().map_or(0, |&it| it.into())),
        (Op::Basic(Concat), &[Str(a), Str(b)]) => {
            let parts = [function.bytes(a), function.bytes(b)];
            let joined =
                (parts[0].len() + parts[1].len() <= MAX_STRING_LEN).then(|| parts.concat())?;
            function.string(&joined)
        }
        (Op::Basic(Concat), &[Str(empty), other] | &[other, Str(empty)])
            if function.bytes(empty).is_empty() =>
        {
            other
        }
        (Op::Helper(Helper::IntToString), &[Int(value)]) => {
            function.string(itoa::Buffer::new().format(value).as_bytes())
        }
        (Op::Helper(Helper::Substring), &[Str(string), Int(start), Int(end), Int(length)]) => {
            if 0 <= start && start <= end && end <= length && start < length {
                let part = function.bytes(string)[start as usize..end as usize].to_vec();
                function.string(&part)
            } else {
                Nil
            }
        }
        _ => return None,
    })
}

fn evaluate_ints(op: Op, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        Op::Basic(Opcode::Add) => a.wrapping_add(b),
        Op::Basic(Opcode::Sub) => a.wrapping_sub(b),
        Op::Basic(Opcode::Mul) => a.wrapping_mul(b),
        Op::Basic(Opcode::IDiv) if b != 0 => {
            let is_rounded_up = a.wrapping_rem(b) != 0 && (a < 0) != (b < 0);
            a.wrapping_div(b) - i64::from(is_rounded_up)
        }
        Op::Helper(Helper::BitAnd) => a & b,
        Op::Helper(Helper::IntPower) => a.wrapping_pow(u32::try_from(b).ok()?),
        _ => return None,
    })
}

fn evaluate_floats(opcode: Opcode, a: f64, b: f64) -> Option<f64> {
    match opcode {
        Opcode::Add => Some(a + b),
        Opcode::Sub => Some(a - b),
        Opcode::Mul => Some(a * b),
        Opcode::Div if b != 0.0 => Some(a / b),
        _ => None,
    }
}

fn identity(op: Op, args: &[Operand]) -> Option<Operand> {
    use Opcode::{Add, IDiv, Mul, Sub};
    match (op, args) {
        (Op::Basic(Add | Sub), &[value, Int(0)])
        | (Op::Basic(Add), &[Int(0), value])
        | (Op::Basic(Mul | IDiv), &[value, Int(1)])
        | (Op::Basic(Mul), &[Int(1), value])
        | (Op::Coalesce, &[Nil, value]) => Some(value),
        (Op::Basic(Mul), &[Int(0), _] | &[_, Int(0)]) => Some(Int(0)),
        (Op::Coalesce, &[value, _]) if value.is_constant() => Some(value),
        _ => None,
    }
}
