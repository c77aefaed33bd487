//! The problems of all items of a file, with their place in reading order.

use std::{cmp::Reverse, sync::Arc};

use ifj23_syntax::SyntaxError;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    Builtin, Callee, Db, File, Item, Placement, Sweep, flow,
    index::index,
    problem::{Problem, ProblemKind, Site},
};

/// Everything wrong with one item.
#[derive(Clone)]
pub(super) struct Report {
    syntax_errors: Box<[SyntaxError]>,
    problems: Box<[(Problem, Span)]>,
}

#[derive(Clone, Copy)]
struct Span {
    /// What has to be read before the problem can be known.
    judged: TextRange,
    /// What the diagnostic points at.
    shown: TextSize,
}

#[salsa::tracked(no_eq)]
fn problems(db: &dyn Db, item: Item) -> Option<Arc<Report>> {
    let parse = item.parse(db);
    // Among equals the earlier list wins, so an operand's missing value beats its wrong type.
    let mut problems = item.body(db).problems.clone();
    problems.extend(flow::check(db, item));
    problems.extend_from_slice(&item.types(db).problems);
    if !parse.errors().is_empty() {
        // With statements lost, nothing can be said about the paths through the body.
        problems
            .retain(|it| !it.kind.is_about_paths() && !parse.is_broken(it.site.range(db, item)));
    } else if problems.is_empty() {
        return None;
    }

    let with_span = |problem: Problem| {
        let shown = problem.site.range(db, item);
        let judged = match (problem.site, &problem.kind) {
            (Site::Argument { call, .. }, _) => Site::Expr(call).range(db, item),
            (_, ProblemKind::Unreachable { .. }) => TextRange::empty(shown.start()),
            _ => shown,
        };
        (problem, Span { judged, shown: shown.start() })
    };
    let problems = problems.into_iter().map(with_span).collect();
    Some(Arc::new(Report { syntax_errors: parse.errors().into(), problems }))
}

/// Definitions that clash, each with the item to report it in.
#[salsa::tracked(no_eq)]
fn clashes(db: &dyn Db, file: File) -> Vec<(Item, Problem)> {
    let conflicts = index(db, file).conflicts.iter().map(|conflict| {
        let (earlier, needs_extension) = (conflict.earlier, conflict.needs_extension);
        (conflict.item, Site::ItemName, ProblemKind::Conflict { earlier, needs_extension })
    });
    let main = file.main(db);
    let globals = &main.body(db).globals;
    let named_alike = file.callables(db).filter_map(|candidate| {
        let function = candidate.callee;
        if matches!(function, Callee::Struct(_) | Callee::Builtin(Builtin::Write)) {
            return None;
        }
        let signature =
            Some(&candidate.signature).filter(|it| it.params.is_empty() && !it.is_broken)?;
        let site = Site::Binding(*globals.get(&signature.name)?);
        Some((main, site, ProblemKind::GlobalNamedLikeFunction { function }))
    });
    conflicts.chain(named_alike).map(|(item, site, kind)| (item, Problem { site, kind })).collect()
}

#[salsa::tracked(no_eq)]
fn report_sweep(_db: &dyn Db, _file: File) -> Sweep<Option<Arc<Report>>> {
    Sweep::default()
}

/// One for each of [`File::items`].
pub(super) fn reports(db: &dyn Db, file: File) -> Arc<Vec<Option<Arc<Report>>>> {
    let main = file.main(db);
    // The main body's flow needs the types of all functions, so it waits for them.
    let prepare = |db: &dyn Db, item: Item| match item == main {
        true => _ = item.types(db),
        false => _ = problems(db, item),
    };
    report_sweep(db, file).answers(db, file, prepare, |db, item| problems(db, item).clone())
}

#[derive(Clone, Copy)]
pub(super) enum Finding<'a> {
    /// Without a placement, its range is in the file already.
    Syntax(Option<Placement<'a>>, &'a SyntaxError),
    Semantic(Placement<'a>, &'a Problem),
}

impl Finding<'_> {
    pub(super) fn is_warning(&self) -> bool {
        matches!(self, Finding::Semantic(_, problem) if problem.kind.is_warning())
    }
}

pub(super) fn in_reading_order<'a>(
    db: &'a dyn Db,
    file: File,
    reports: &'a [Option<Arc<Report>>],
) -> Vec<Finding<'a>> {
    let syntax = |placement: Option<Placement<'a>>, error: &'a SyntaxError| {
        let start = placement.map_or(error.range, |it| it.to_file(error.range)).start();
        (Span { judged: TextRange::empty(start), shown: start }, Finding::Syntax(placement, error))
    };
    let comment = file.comment(db).and_then(|it| it.extensions.as_ref().err());
    let mut findings: Vec<_> = comment.map(|error| syntax(None, error)).into_iter().collect();
    findings.extend(placed_clashes(db, file));
    for (placement, report) in file.placements(db).zip(reports) {
        let Some(report) = report else { continue };
        findings.extend(report.syntax_errors.iter().map(|error| syntax(Some(placement), error)));
        findings.extend(report.problems.iter().map(|(problem, span)| {
            let span = Span { judged: placement.to_file(span.judged), ..*span };
            (span, Finding::Semantic(placement, problem))
        }));
    }
    // A thing is judged where it ends, and a part before the whole.
    findings.sort_by_key(|(span, _)| (span.judged.end(), Reverse(span.judged.start()), span.shown));
    findings.into_iter().map(|(_, finding)| finding).collect()
}

fn placed_clashes(db: &dyn Db, file: File) -> impl Iterator<Item = (Span, Finding<'_>)> {
    let clashes = clashes(db, file);
    let placements = file.placements(db).take_while(|_| !clashes.is_empty());
    let placements: FxHashMap<_, _> = placements.map(|it| (it.item, it)).collect();
    clashes.iter().map(move |(item, problem)| {
        let range = |item, site: Site| placements[&item].to_file(site.range(db, item));
        let own = range(*item, problem.site);
        let other = match problem.kind {
            ProblemKind::GlobalNamedLikeFunction { function: Callee::Function(function) } => {
                range(function, Site::ItemName)
            }
            _ => own,
        };
        let later = std::cmp::max_by_key(own, other, |it| it.start());
        (Span { judged: later, shown: other.start() }, Finding::Semantic(placements[item], problem))
    })
}

impl Site {
    /// In `item`.
    pub(super) fn range(self, db: &dyn Db, item: Item) -> TextRange {
        let map = item.source_map(db);
        match self {
            Site::Expr(expr) | Site::Argument { value: expr, .. } => map.expr(expr),
            Site::NameIn(expr) => map.name_in(item.body(db), expr),
            Site::Stmt(stmt) => map.stmt(stmt),
            Site::Binding(binding) => map.binding(binding),
            Site::StructUse(id) => map.struct_use(id),
            Site::ItemName => map.name,
            Site::ClosingBrace => map.closing_brace,
        }
    }
}
