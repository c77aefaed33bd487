//! The values that are known without running: literals, operators on them, and `let`s of those.

use std::{cmp::Ordering, fmt, sync::Arc};

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::{
    Db, File, Item, Name, Ty,
    body::{BinaryOp, BindingId, BindingKind, Expr, ExprId, Stmt, UnaryOp},
    query_span,
};

/// Joining a string with itself in a few dozen `let`s would fill the memory.
const MAX_JOINED_LEN: usize = 256;

#[derive(Debug, Clone)]
pub enum Const {
    Int(i64),
    UInt(u64),
    Double(f64),
    Bool(bool),
    Nil,
    String(Arc<[u8]>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Constants {
    exprs: ArenaMap<ExprId, Const>,
    initializers: ArenaMap<BindingId, ExprId>,
    /// Those that a function uses.
    globals: FxHashMap<Name, Const>,
}

impl Constants {
    pub fn expr(&self, expr: ExprId) -> Option<&Const> {
        self.exprs.get(expr)
    }

    pub fn binding(&self, binding: BindingId) -> Option<&Const> {
        self.expr(*self.initializers.get(binding)?)
    }
}

/// The known values in one item.
///
/// It is a query apart from `types`, so that a global's new value re-checks no function. It runs
/// again for each function that uses globals, and is backdated unless it uses that one.
#[salsa::tracked]
fn constants(db: &dyn Db, item: Item) -> Constants {
    let _span = query_span!("constants", db, item);
    let (body, types, file) = (item.body(db), item.types(db), item.file(db));
    let mut known = Constants::default();
    for stmt in body.stmts.values() {
        if let Stmt::Let { binding, initializer: Some(value) } = *stmt
            && body[binding].kind == BindingKind::Let
        {
            known.initializers.insert(binding, value);
        }
    }
    // Operands and initialisers come first in the arena, so one pass is enough.
    for (id, expr) in body.exprs.iter().filter(|&(id, _)| types[id] != Ty::Unknown) {
        let evaluate = || match *expr {
            Expr::Int(value) if types[id] == Ty::DOUBLE => Some(Const::Double(value as f64)),
            Expr::Int(value) if types[id] == Ty::UINT => Some(Const::UInt(value.cast_unsigned())),
            Expr::UInt(value) => Some(Const::UInt(value)),
            Expr::Int(value) => Some(Const::Int(value)),
            Expr::Double(value) => Some(Const::Double(value)),
            Expr::Bool(value) => Some(Const::Bool(value)),
            Expr::Nil => Some(Const::Nil),
            Expr::String(ref bytes) => Some(Const::String(bytes[..].into())),
            Expr::Local(binding) => known.binding(binding).cloned(),
            Expr::Global(ref name) => global_constants(db, file).get(name).cloned(),
            Expr::Unary { op, operand } => known.expr(operand)?.unary(op),
            Expr::Binary { op, lhs, rhs } => known.expr(lhs)?.binary(op, known.expr(rhs)?),
            Expr::Unwrap(operand) => known.expr(operand).filter(|it| **it != Const::Nil).cloned(),
            Expr::Conditional { condition, then_value, else_value } => {
                let is_true = *known.expr(condition)? == Const::Bool(true);
                known.expr(if is_true { then_value } else { else_value }).cloned()
            }
            Expr::Field { base, .. } if matches!(body[base], Expr::Local(_) | Expr::Global(_)) => {
                Some(Const::Int(types[base].as_array()?.fixed_len()?.into()))
            }
            _ => None,
        };
        if let Some(value) = evaluate() {
            if let Expr::Global(name) = expr {
                known.globals.insert(name.clone(), value.clone());
            }
            known.exprs.insert(id, value);
        }
    }
    known
}

/// The value of each global `let` that has a known one.
///
/// It shields the functions that use globals from all other edits of the main body.
#[salsa::tracked]
fn global_constants(db: &dyn Db, file: File) -> FxHashMap<Name, Const> {
    let _span = query_span!("global_constants");
    let main = file.main(db);
    let (globals, known) = (&main.body(db).globals, main.constants(db));
    globals
        .iter()
        .filter_map(|(name, &it)| Some((name.clone(), known.binding(it)?.clone())))
        .collect()
}

impl Item {
    pub fn constants(self, db: &dyn Db) -> &Constants {
        constants(db, self)
    }

    /// The value of a global `let` that this item uses or defines. A checked program never reads
    /// one before its definition.
    pub fn global_constant<'db>(self, db: &'db dyn Db, name: &Name) -> Option<&'db Const> {
        let known = self.constants(db);
        match self.body(db).globals.get(name) {
            Some(&binding) => known.binding(binding),
            None => known.globals.get(name),
        }
    }
}

impl Const {
    pub fn unary(&self, op: UnaryOp) -> Option<Const> {
        Some(match (op, self) {
            (UnaryOp::Not, Const::Bool(value)) => Const::Bool(!value),
            (UnaryOp::Neg, Const::Int(value)) => Const::Int(value.wrapping_neg()),
            (UnaryOp::Neg, Const::Double(value)) => Const::Double(-value),
            (UnaryOp::BitNot, Const::Int(value)) => Const::Int(!value),
            (UnaryOp::BitNot, Const::UInt(value)) => Const::UInt(!value),
            (UnaryOp::Plus, _) => self.clone(),
            _ => return None,
        })
    }

    /// `None` where the operation fails at run time.
    pub fn binary(&self, op: BinaryOp, rhs: &Const) -> Option<Const> {
        use BinaryOp::*;
        let is = |ordering| self.compare(rhs) == Some(ordering);
        Some(match (op, self, rhs) {
            (Eq | Ne, ..) => Const::Bool(is(Ordering::Equal) == (op == Eq)),
            (Lt | Ge, ..) => Const::Bool(is(Ordering::Less) == (op == Lt)),
            (Gt | Le, ..) => Const::Bool(is(Ordering::Greater) == (op == Gt)),
            (Coalesce, Const::Nil, _)
            | (And, Const::Bool(true), _)
            | (Or, Const::Bool(false), _) => rhs.clone(),
            (Coalesce | And | Or, ..) => self.clone(),
            (_, &Const::Int(a), &Const::Int(b)) => Const::Int(int_operation(op, a, b)?),
            (_, &Const::UInt(a), &Const::UInt(b)) => Const::UInt(uint_operation(op, a, b)?),
            (Shl | Shr, &Const::UInt(a), &Const::Int(b)) => {
                let (goes_left, count) = shift(op, b);
                Const::UInt(if goes_left { a.unbounded_shl(count) } else { a.unbounded_shr(count) })
            }
            (Add, Const::Double(a), Const::Double(b)) => Const::Double(a + b),
            (Sub, Const::Double(a), Const::Double(b)) => Const::Double(a - b),
            (Mul, Const::Double(a), Const::Double(b)) => Const::Double(a * b),
            (Div, Const::Double(a), Const::Double(b)) if *b != 0.0 => Const::Double(a / b),
            (Add, Const::String(a), Const::String(b)) if a.len() + b.len() <= MAX_JOINED_LEN => {
                Const::String([&a[..], b].concat().into())
            }
            _ => return None,
        })
    }

    fn compare(&self, other: &Const) -> Option<Ordering> {
        match (self, other) {
            (Const::Int(a), Const::Int(b)) => a.partial_cmp(b),
            (Const::UInt(a), Const::UInt(b)) => a.partial_cmp(b),
            (Const::Double(a), Const::Double(b)) => a.partial_cmp(b),
            (Const::Bool(a), Const::Bool(b)) => a.partial_cmp(b),
            (Const::String(a), Const::String(b)) => a.partial_cmp(b),
            (Const::Nil, Const::Nil) => Some(Ordering::Equal),
            _ => None,
        }
    }
}

fn int_operation(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    let floor_quotient = || {
        let rounded_up = (b != 0).then(|| a.wrapping_rem(b) != 0 && (a < 0) != (b < 0))?;
        Some(a.wrapping_div(b) - i64::from(rounded_up))
    };
    Some(match op {
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Sub => a.wrapping_sub(b),
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div => floor_quotient()?,
        BinaryOp::Rem => a.wrapping_sub(floor_quotient()?.wrapping_mul(b)),
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitOr => a | b,
        BinaryOp::BitXor => a ^ b,
        BinaryOp::Shl | BinaryOp::Shr => {
            let (goes_left, count) = shift(op, b);
            if goes_left { a.unbounded_shl(count) } else { a.unbounded_shr(count) }
        }
        _ => return None,
    })
}

fn uint_operation(op: BinaryOp, a: u64, b: u64) -> Option<u64> {
    match op {
        BinaryOp::Div => a.checked_div(b),
        BinaryOp::Rem => a.checked_rem(b),
        _ => int_operation(op, a.cast_signed(), b.cast_signed()).map(i64::cast_unsigned),
    }
}

/// Whether a shift by `count` goes left, and how far.
fn shift(op: BinaryOp, count: i64) -> (bool, u32) {
    ((op == BinaryOp::Shl) == (count >= 0), count.unsigned_abs().min(64) as u32)
}

/// Doubles compare by their bits: code that used `0.0` is not valid for `-0.0`.
impl PartialEq for Const {
    fn eq(&self, other: &Const) -> bool {
        match (self, other) {
            (Const::Double(a), Const::Double(b)) => a.to_bits() == b.to_bits(),
            _ => self.compare(other) == Some(Ordering::Equal),
        }
    }
}

/// As a literal.
impl fmt::Display for Const {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Const::Int(value) => write!(f, "{value}"),
            Const::UInt(value) => write!(f, "{value}u"),
            Const::Double(value) => write!(f, "{value:?}"),
            Const::Bool(value) => write!(f, "{value}"),
            Const::Nil => f.write_str("nil"),
            Const::String(bytes) => {
                f.write_str("\"")?;
                for chunk in bytes.utf8_chunks() {
                    chunk.valid().chars().try_for_each(|it| write!(f, "{}", it.escape_debug()))?;
                    chunk.invalid().iter().try_for_each(|byte| write!(f, "\\u{{{byte:x}}}"))?;
                }
                f.write_str("\"")
            }
        }
    }
}
