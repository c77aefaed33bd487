//! Gathers the problems of all items, drops the echoes of other errors, and puts the rest in order.

use std::cmp::Reverse;

use ifj23_syntax::{SyntaxError, SyntaxKind, WalkEvent};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::{Code, Diagnostic, Diagnostics, render::Renderer};
use crate::{
    Callee, Db, File, Item, MAX_SOURCE_LEN, Name, Placement, flow, for_each_item,
    index::index,
    problem::{Problem, ProblemKind, Site},
};

/// Later diagnostics get no "did you mean", which reads every name in the file.
const MAX_SUGGESTIONS: usize = 20;

/// Everything wrong with one item, or `None`: for most items, all that a rebuild has to look at.
#[salsa::tracked(no_eq, returns(as_ref))]
fn problems(db: &dyn Db, item: Item) -> Option<Vec<Problem>> {
    // Among equals the earlier list wins, so an operand's missing value beats its wrong type.
    let mut problems = item.body(db).problems.clone();
    problems.extend(flow::check(db, item));
    problems.extend_from_slice(&item.types(db).problems);

    let parse = item.parse(db);
    if parse.errors().is_empty() {
        return Some(problems).filter(|it| !it.is_empty());
    }
    // With statements lost, nothing can be said about the paths through the body.
    problems.retain(|it| !it.kind.is_about_paths() && !parse.is_broken(it.site.range(db, item)));
    Some(problems)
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
        let Callee::Function(function) = candidate.callee else { return None };
        let signature =
            Some(&candidate.signature).filter(|it| it.params.is_empty() && !it.is_broken)?;
        let site = Site::Binding(*globals.get(&signature.name)?);
        Some((main, site, ProblemKind::GlobalNamedLikeFunction { function }))
    });
    conflicts.chain(named_alike).map(|(item, site, kind)| (item, Problem { site, kind })).collect()
}

enum Finding<'db> {
    Syntax(Option<Placement<'db>>, &'db SyntaxError),
    Semantic(Placement<'db>, &'db Problem),
}

impl File {
    /// Checks the file, on several threads if it is large. Call it outside any query.
    pub fn diagnostics(self, db: &dyn Db) -> Diagnostics {
        if self.is_too_long(db) {
            let message = format!("the source is longer than {} MiB", MAX_SOURCE_LEN >> 20);
            let error = Diagnostic::new(Code::SourceTooLong, TextRange::default(), message);
            return Diagnostics {
                status: error.code.status(),
                list: vec![error],
                errors: 1,
                warnings: 0,
            };
        }
        // Any body's types need every signature, and the main body's flow needs every body's types.
        for_each_item(db, self, |db, item| _ = item.signature(db));
        let main = self.main(db);
        for_each_item(db, self, |db, item| match item == main {
            true => _ = item.types(db),
            false => _ = problems(db, item),
        });

        let mut findings = self.findings(db);
        drop_echoes(db, main, &mut findings);
        let mut ordered: Vec<_> = findings.into_iter().map(|it| (it.order(db), it)).collect();
        ordered.sort_by_key(|&(order, _)| order);
        self.word(db, ordered.into_iter().map(|(_, finding)| finding).collect())
    }

    fn findings(self, db: &dyn Db) -> Vec<Finding<'_>> {
        let comment = self.comment(db).and_then(|it| it.extensions.as_ref().err());
        let mut findings: Vec<_> =
            comment.map(|it| Finding::Syntax(None, it)).into_iter().collect();
        let mut clashes: Vec<_> = clashes(db, self).iter().collect();
        clashes.sort_by_key(|(item, _)| item);
        for placement in self.placements(db) {
            let item = placement.item;
            let own = clashes[clashes.partition_point(|it| it.0 < item)..].iter();
            findings.extend(
                own.take_while(|it| it.0 == item).map(|it| Finding::Semantic(placement, &it.1)),
            );
            if let Some(problems) = problems(db, item) {
                findings.extend(
                    item.parse(db).errors().iter().map(|it| Finding::Syntax(Some(placement), it)),
                );
                findings.extend(problems.iter().map(|it| Finding::Semantic(placement, it)));
            }
        }
        findings
    }

    fn word(self, db: &dyn Db, findings: Vec<Finding<'_>>) -> Diagnostics {
        let deciding = findings.iter().position(|it| matches!(it, Finding::Syntax(..)));
        let deciding = deciding.or_else(|| findings.iter().position(|it| !it.is_warning()));
        let mut result = Diagnostics::default();
        for (position, finding) in findings.into_iter().enumerate() {
            let count =
                if finding.is_warning() { &mut result.warnings } else { &mut result.errors };
            *count += 1;
            let is_deciding = Some(position) == deciding;
            // The last place is kept for the error that gives the status.
            let is_reserved = !finding.is_warning() && Some(position) < deciding;
            if *count + usize::from(is_reserved) > Diagnostics::LIMIT && !is_deciding {
                continue;
            }
            let diagnostic = match finding {
                Finding::Syntax(placement, error) => self.word_syntax_error(db, placement, error),
                Finding::Semantic(placement, problem) => {
                    Renderer::new(db, placement, *count <= MAX_SUGGESTIONS).render(problem)
                }
            };
            if is_deciding {
                result.status = diagnostic.code.status();
            }
            result.list.push(diagnostic);
        }
        result
    }
}

/// Drops what is probably wrong only because of another error.
fn drop_echoes(db: &dyn Db, main: Item, findings: &mut Vec<Finding<'_>>) {
    let mut broken = FxHashSet::default();
    let mut failed = FxHashSet::default();
    for finding in findings.iter().filter(|it| !it.is_warning()) {
        match finding {
            Finding::Syntax(placement, _) => broken.extend(placement.map(|it| it.item)),
            Finding::Semantic(placement, _) => _ = failed.insert(placement.item),
        }
    }
    let skipped: FxHashSet<_> = broken.iter().flat_map(|&item| skipped_names(db, item)).collect();
    let any_failed = !failed.is_empty() || !broken.is_empty();

    findings.retain(|finding| {
        let Finding::Semantic(placement, problem) = finding else { return true };
        match &problem.kind {
            ProblemKind::UndefinedVariable(name)
            | ProblemKind::UndefinedFunction(name)
            | ProblemKind::UndefinedStruct(name) => !skipped.contains(name),
            // The missing use may be the misspelt or broken one, for a global in any function.
            ProblemKind::Unused(_) | ProblemKind::NeverChanged(_) => {
                !(failed.contains(&placement.item) || placement.item == main && any_failed)
            }
            ProblemKind::Uninitialised { .. } | ProblemKind::CallReadsUninitialised { .. } => {
                placement.item != main || broken.is_empty()
            }
            _ => true,
        }
    });
}

/// The names in text that the parser skipped, any of which may have been a definition.
fn skipped_names(db: &dyn Db, item: Item) -> Vec<Name> {
    let mut names = Vec::new();
    let mut open_errors = 0;
    for event in item.parse(db).syntax().preorder_with_tokens() {
        match event {
            WalkEvent::Enter(it) if it.kind() == SyntaxKind::ERROR => open_errors += 1,
            WalkEvent::Leave(it) if it.kind() == SyntaxKind::ERROR => open_errors -= 1,
            WalkEvent::Enter(it) if it.kind() == SyntaxKind::IDENT && open_errors > 0 => {
                names.extend(it.as_token().map(|token| Name::new(token.text())));
            }
            _ => {}
        }
    }
    names
}

impl Finding<'_> {
    fn is_warning(&self) -> bool {
        matches!(self, Finding::Semantic(_, problem) if problem.kind.is_warning())
    }

    /// Reading order: a thing is judged where it ends, and a part before the whole.
    fn order(&self, db: &dyn Db) -> (TextSize, Reverse<TextSize>, TextSize) {
        let (judged, shown) = match *self {
            Finding::Syntax(placement, error) => {
                let range = placement.map_or(error.range, |it| it.to_file(error.range));
                (TextRange::empty(range.start()), TextRange::default())
            }
            Finding::Semantic(placement, problem) => {
                let range = |site: Site| placement.to_file(site.range(db, placement.item));
                let shown = range(problem.site);
                match (problem.site, &problem.kind) {
                    (Site::Argument { call, .. }, _) => (range(Site::Expr(call)), shown),
                    (_, &ProblemKind::GlobalNamedLikeFunction { function }) => {
                        let name = function.placement(db).to_file(function.source_map(db).name);
                        (std::cmp::max_by_key(shown, name, |it| it.start()), name)
                    }
                    (Site::Stmt(_), ProblemKind::Unreachable { .. }) => {
                        (TextRange::empty(shown.start()), shown)
                    }
                    _ => (shown, shown),
                }
            }
        };
        (judged.end(), Reverse(judged.start()), judged.end().min(shown.end()))
    }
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
