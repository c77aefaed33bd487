//! The points on which correct compilers may differ, because the assignment does not settle them.
//!
//! A candidate may not touch a point that the best program so far does not. Otherwise a real fault
//! could turn into a mere difference of opinion with our rulings.

use ifj23_semantics::{
    Const, Placement, Ty,
    body::{BinaryOp, BindingKind, Condition, Expr, ExprId, Sequence, Stmt},
    diagnostics::Code,
};
use ifj23_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;

#[derive(Debug, Clone, Copy)]
enum Point {
    // In the text.
    UnreachableCode,
    DefaultForNonOptional,
    CallBeforeDefault,
    ComparedOptional,
    NilAsOperand,
    /// An Int literal becomes a Double elsewhere than beside one in `+`, `-` or `*`.
    ConvertedLiteral,
    ConstantZeroDivisor,
    IfLetOnVar,
    LetWithoutValue,
    FunctionAboveGlobal,
    GlobalSetOnlyByFunctions,
    // In the run.
    IntBeyond32Bits,
    DoubleNotFinite,
    RoundedNegativeQuotient,
    ReversedRange,
    /// `ic23int` then prints debugging text.
    NoDoubleRead,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct OpenPoints(u32);

/// The expressions whose values matter, by their place in the file.
#[derive(Default)]
struct Watched {
    /// From the second operand to the first.
    divisions: FxHashMap<TextRange, TextRange>,
    ranges: FxHashMap<TextRange, TextRange>,
    double_reads: FxHashSet<TextRange>,
}

impl OpenPoints {
    pub(super) fn of(program: &Program<'_>) -> OpenPoints {
        let (mut points, mut watched) = (OpenPoints::default(), Watched::default());
        let diagnostics = program.file.diagnostics(program.db);
        let warns = |code| diagnostics.list.iter().any(|it| it.code == code);
        points.note(Point::UnreachableCode, warns(Code::Unreachable));
        for placement in program.file.placements(program.db) {
            points.in_statements(program, placement, &mut watched);
            points.in_expressions(program, placement, &mut watched);
        }
        points.in_run(program, &watched);
        points
    }

    pub(super) fn within(self, other: OpenPoints) -> bool {
        self.0 & !other.0 == 0
    }

    fn note(&mut self, point: Point, is_touched: bool) {
        self.0 |= u32::from(is_touched) << point as u32;
    }

    fn in_statements(
        &mut self,
        program: &Program<'_>,
        placement: Placement<'_>,
        watched: &mut Watched,
    ) {
        let (db, item) = (program.db, placement.item);
        let body = item.body(db);
        let place = |expr| placement.to_file(item.source_map(db).expr(expr));
        for stmt in body.stmts.values() {
            match *stmt {
                Stmt::Let { binding, initializer: None } => {
                    self.note(Point::LetWithoutValue, body[binding].kind == BindingKind::Let);
                }
                Stmt::If { condition: Condition::Let { value, .. }, .. } => {
                    let main = program.file.main(db).body(db);
                    let variable = match &body[value] {
                        Expr::Local(binding) => Some(&body[*binding]),
                        Expr::Global(name) => main.globals.get(name).map(|&it| &main[it]),
                        _ => None,
                    };
                    self.note(
                        Point::IfLetOnVar,
                        variable.is_some_and(|it| it.kind == BindingKind::Var),
                    );
                }
                Stmt::For { sequence: Sequence::Range { start, end, step: None, .. }, .. } => {
                    watched.ranges.insert(place(end), place(start));
                }
                _ => {}
            }
        }
    }

    fn in_expressions(
        &mut self,
        program: &Program<'_>,
        placement: Placement<'_>,
        watched: &mut Watched,
    ) {
        let (db, item) = (program.db, placement.item);
        let (body, types) = (item.body(db), item.types(db));
        let place = |expr| placement.to_file(item.source_map(db).expr(expr));
        let is_literal = |expr: ExprId| matches!(body[expr], Expr::Int(_));
        let mut converted = FxHashSet::default();
        for (id, expr) in body.exprs.iter() {
            if let Expr::Binary { lhs, rhs, .. } = *expr {
                self.note(Point::NilAsOperand, body[lhs] == Expr::Nil || body[rhs] == Expr::Nil);
            }
            match *expr {
                Expr::Int(_) if types[id] == Ty::DOUBLE => _ = converted.insert(id),
                Expr::Binary { op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, lhs, rhs }
                    if is_literal(lhs) != is_literal(rhs) =>
                {
                    converted.remove(&if is_literal(lhs) { lhs } else { rhs });
                }
                Expr::Binary { op: BinaryOp::Div, lhs, rhs } => {
                    let is_zero = matches!(body[rhs], Expr::Int(0) | Expr::Double(0.0));
                    self.note(Point::ConstantZeroDivisor, is_zero);
                    watched.divisions.insert(place(rhs), place(lhs));
                }
                Expr::Binary { op: BinaryOp::Eq | BinaryOp::Ne, lhs, rhs } => {
                    let may_be_nil = |it: ExprId| matches!(types[it], Ty::Optional(_) | Ty::Nil);
                    self.note(Point::ComparedOptional, may_be_nil(lhs) || may_be_nil(rhs));
                }
                Expr::Binary { op: BinaryOp::Coalesce, lhs, .. } => {
                    self.note(
                        Point::DefaultForNonOptional,
                        matches!(types[lhs], Ty::Scalar(_) | Ty::Nil),
                    );
                    self.note(Point::CallBeforeDefault, matches!(body[lhs], Expr::Call { .. }));
                }
                Expr::Call { ref name, .. } if name == "readDouble" => {
                    watched.double_reads.insert(place(id));
                }
                Expr::Global(ref name) => self.in_use_of_global(program, name, place(id)),
                _ => {}
            }
        }
        self.note(Point::ConvertedLiteral, !converted.is_empty());
    }

    fn in_use_of_global(&mut self, program: &Program<'_>, name: &str, place: TextRange) {
        let (db, main) = (program.db, program.file.main(program.db));
        let body = main.body(db);
        let Some(&global) = body.globals.get(name) else { return };
        let defined = main.placement(db).to_file(main.source_map(db).binding(global));
        self.note(Point::FunctionAboveGlobal, place.start() < defined.start());
        let assigns = |stmt: &Stmt| matches!(*stmt, Stmt::Assign { target, .. } if body[target] == Expr::Local(global));
        self.note(
            Point::GlobalSetOnlyByFunctions,
            body[global].is_deferred && !body.stmts.values().any(assigns),
        );
    }

    fn in_run(&mut self, program: &Program<'_>, watched: &Watched) {
        let mut latest = FxHashMap::default();
        for (place, value) in &program.observations.all {
            let first_operand = |pairs: &FxHashMap<_, _>| latest.get(pairs.get(place)?).copied();
            match *value {
                Const::Int(value) => {
                    self.note(Point::IntBeyond32Bits, i32::try_from(value).is_err());
                    let rounds = |dividend: i64| {
                        (dividend < 0) != (value < 0)
                            && dividend.checked_rem(value).is_some_and(|it| it != 0)
                    };
                    self.note(
                        Point::RoundedNegativeQuotient,
                        first_operand(&watched.divisions).is_some_and(rounds),
                    );
                    self.note(
                        Point::ReversedRange,
                        first_operand(&watched.ranges).is_some_and(|start| start > value),
                    );
                    latest.insert(*place, value);
                }
                Const::Double(value) => self.note(Point::DoubleNotFinite, !value.is_finite()),
                Const::Nil => self.note(Point::NoDoubleRead, watched.double_reads.contains(place)),
                _ => {}
            }
        }
    }
}
