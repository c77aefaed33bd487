//! The problems of all items of a file, with their place in reading order.

use std::cmp::Reverse;

use ifj23_syntax::SyntaxError;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    Builtin, Callee, Db, File, Group, Item, Name, Placement,
    body::Expr,
    flow,
    globals::group_effects,
    index::{group_signatures, index},
    problem::{Problem, ProblemKind, Site},
    query_span,
    recursion::inlined_recursions,
};

/// Something that is wrong with one item.
#[derive(Clone)]
enum Flaw {
    Syntax(Box<SyntaxError>),
    Semantic(Problem, Span),
}

#[derive(Clone, Copy)]
struct Span {
    /// What has to be read before the problem can be known.
    judged: TextRange,
    /// A call and a use of its result are judged at the same place, the call first.
    is_about_use: bool,
    /// What the diagnostic points at.
    shown: TextSize,
}

impl Span {
    fn new(judged: TextRange, shown: TextSize) -> Span {
        Span { judged, is_about_use: true, shown }
    }
}

/// An item's syntax errors, and all that lowering, inference and flow analysis found in it.
///
/// It is the last query of an item's chain, so it may hold ranges. They count from the item's start,
/// so no edit above the item reaches it.
// `no_eq`: its one reader only collects it, which costs no more than comparing.
#[salsa::tracked(no_eq, returns(deref))]
fn problems(db: &dyn Db, item: Item) -> Vec<Flaw> {
    let _span = query_span!("problems", db, item);
    let parse = item.parse(db);
    // Among equals the earlier list wins, so an operand's missing value beats its wrong type.
    let mut problems = item.body(db).problems.clone();
    problems.extend(flow::check(db, item));
    problems.extend_from_slice(&item.types(db).problems);
    problems.extend(super::lookalikes::doubled_signs(db, item));
    if !parse.errors().is_empty() {
        // With statements lost, nothing can be said about the paths through the body.
        problems
            .retain(|it| !it.kind.is_about_paths() && !parse.is_broken(it.site.range(db, item)));
    }

    let with_span = |problem: Problem| {
        let shown = problem.site.range(db, item);
        let judged = match (problem.site, &problem.kind) {
            (Site::Argument { call, .. }, _) => Site::Expr(call).range(db, item),
            (_, ProblemKind::Unreachable { .. }) => TextRange::empty(shown.start()),
            _ => shown,
        };
        let is_about_use = !matches!(problem.site, Site::Argument { .. })
            && !matches!(
                problem.kind,
                ProblemKind::WrongLabels { .. } | ProblemKind::NoOverload { .. }
            );
        Flaw::Semantic(problem, Span { judged, is_about_use, shown: shown.start() })
    };
    let syntax_errors = parse.errors().iter().map(|it| Flaw::Syntax(Box::new(it.clone())));
    syntax_errors.chain(problems.into_iter().map(with_span)).collect()
}

/// The definitions of a file that clash or cannot be inlined, each with the item to report it in.
///
/// It is apart from `problems`, so that a second definition of a name does not re-check the first.
// `no_eq`: its one reader runs again after every edit.
#[salsa::tracked(no_eq)]
fn clashes(db: &dyn Db, file: File) -> Vec<(Item, Problem)> {
    let _span = query_span!("clashes");
    let conflicts = index(db, file).conflicts(db).iter().map(|conflict| {
        let (earlier, needs_extension) = (conflict.earlier, conflict.needs_extension);
        (conflict.item, Site::ItemName, ProblemKind::Conflict { earlier, needs_extension })
    });
    let main = file.main(db);
    let globals = &main.body(db).globals;
    let named_alike = globals.keys().flat_map(|name| file.overloads(db, name));
    let named_alike = named_alike.filter_map(|candidate| {
        let function = candidate.callee;
        if matches!(function, Callee::Struct(_) | Callee::Builtin(Builtin::Write)) {
            return None;
        }
        let signature =
            Some(&candidate.signature).filter(|it| it.params.is_empty() && !it.is_broken)?;
        let site = Site::Binding(*globals.get(&signature.name)?);
        Some((main, site, ProblemKind::GlobalNamedLikeFunction { function }))
    });
    let recursions = inlined_recursions(db, file).iter();
    let recursions = recursions.map(|(item, kind)| (*item, Site::ItemName, kind.clone()));
    let all = conflicts.chain(named_alike).chain(recursions);
    all.map(|(item, site, kind)| (item, Problem { site, kind })).collect()
}

/// The flaws of all definitions of a group.
///
/// While one function is typed in, salsa accepts this in one step for all the other groups. It holds
/// copies, since each edit reads them all, and a pointer to each would cost a cache miss.
// `no_eq`: its one reader runs again after every edit.
#[salsa::tracked(no_eq, returns(deref))]
fn group_problems<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<(Item, Flaw)> {
    let _span = query_span!("group_problems");
    let flaws = |&item: &Item| problems(db, item).iter().map(move |it| (item, it.clone()));
    group.items(db).iter().flat_map(flaws).collect()
}

fn flaws_by_definition(db: &dyn Db, file: File) -> FxHashMap<Item, &[(Item, Flaw)]> {
    let mut flaws = FxHashMap::default();
    flaws.reserve(file.definitions(db).len());
    for &group in file.groups(db) {
        flaws.extend(group_problems(db, group).chunk_by(|a, b| a.0 == b.0).map(|it| (it[0].0, it)));
    }
    flaws
}

/// Checks the items in two rounds, so that no thread waits for another.
pub(super) fn warm(db: &dyn Db, file: File) {
    // Any item's types need every signature.
    file.warm(db, |main| _ = main.body(db), |db, group| _ = group_signatures(db, group));
    // The main body's flow needs the effects of all functions, so it is left for later.
    file.warm(
        db,
        |main| _ = main.types(db),
        |db, group| {
            group_problems(db, group);
            group_effects(db, group);
        },
    );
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

    /// In the file.
    pub(super) fn range(&self, db: &dyn Db) -> TextRange {
        match *self {
            Finding::Syntax(None, error) => error.range,
            Finding::Syntax(Some(placement), error) => placement.to_file(error.range),
            Finding::Semantic(it, problem) => it.to_file(problem.site.range(db, it.item)),
        }
    }
}

pub(super) fn in_reading_order<'a>(db: &'a dyn Db, file: File) -> Vec<Finding<'a>> {
    let syntax = |placement: Option<Placement<'a>>, error: &'a SyntaxError| {
        let start = placement.map_or(error.noticed, |it| it.to_file(error.noticed)).start();
        (Span::new(TextRange::empty(start), start), Finding::Syntax(placement, error))
    };
    let comment = file.split(db).comment().and_then(|it| it.extensions.as_ref().err());
    let mut findings: Vec<_> = comment.map(|error| syntax(None, error)).into_iter().collect();
    findings.extend(placed_clashes(db, file));
    findings.extend(uncalled_main(db, file));
    let place = |placement: Placement<'a>, flaw: &'a Flaw| match flaw {
        Flaw::Syntax(error) => syntax(Some(placement), error),
        Flaw::Semantic(problem, span) => {
            let span = Span { judged: placement.to_file(span.judged), ..*span };
            (span, Finding::Semantic(placement, problem))
        }
    };
    let (flaws, main) = (flaws_by_definition(db, file), file.main_placement(db));
    findings.reserve(flaws.values().map(|it| it.len()).sum());
    for placement in file.placements(db) {
        let Some(flaws) = flaws.get(&placement.item) else { continue };
        findings.extend(flaws.iter().map(|(_, flaw)| place(placement, flaw)));
    }
    findings.extend(problems(db, main.item).iter().map(|flaw| place(main, flaw)));
    // A thing is judged where it ends, and a part before the whole.
    findings.sort_by_key(|&(Span { judged, is_about_use, shown }, _)| {
        (judged.end(), Reverse(judged.start()), is_about_use, shown)
    });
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
        (Span::new(later, other.start()), Finding::Semantic(placements[item], problem))
    })
}

fn uncalled_main(db: &dyn Db, file: File) -> Option<(Span, Finding<'_>)> {
    static PROBLEM: Problem = Problem { site: Site::ItemName, kind: ProblemKind::UncalledMain };
    let mut named = file.overloads(db, &Name::new_static("main")).iter();
    let function = named.find_map(|it| it.callee.item().filter(|_| !it.signature.is_struct))?;
    let calls_it = |item: Item| {
        let mut exprs = item.body(db).exprs.values();
        item != function && exprs.any(|it| matches!(it, Expr::Call { name, .. } if name == "main"))
    };
    if calls_it(file.main(db)) || file.items(db).any(calls_it) {
        return None;
    }
    let finding = Finding::Semantic(function.placement(db), &PROBLEM);
    let range = finding.range(db);
    Some((Span::new(range, range.start()), finding))
}

impl Site {
    /// In `item`.
    pub(super) fn range(self, db: &dyn Db, item: Item) -> TextRange {
        let map = item.source_map(db);
        match self {
            Site::Expr(expr) | Site::Argument { value: expr, .. } => map.expr(expr),
            Site::NameIn(expr) => map.name_in(item.body(db), expr),
            Site::Stmt(stmt) => map.stmt(stmt),
            Site::Label(stmt) => map.label(stmt, &item.source(db).text),
            Site::Binding(binding) => map.binding(binding),
            Site::StructUse(id) => map.struct_use(id),
            Site::ItemName => map.name,
            Site::ClosingBrace => map.closing_brace,
        }
    }
}
