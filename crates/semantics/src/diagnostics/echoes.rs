//! Drops what is probably wrong only because of another error.

use ifj23_syntax::{
    NodeOrToken, SyntaxKind, WalkEvent,
    ast::{self, AstNode},
};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::findings::Finding;
use crate::{Db, Item, Name, problem::ProblemKind};

pub(super) fn drop_echoes(db: &dyn Db, main: Item, findings: &mut Vec<Finding<'_>>) {
    let mut broken = FxHashMap::default();
    let mut failed = FxHashSet::default();
    let mut lacking_var = FxHashSet::default();
    for finding in findings.iter().filter(|it| !it.is_warning()) {
        match *finding {
            Finding::Syntax(placement, _) => broken.extend(placement.map(|it| (it.item, it))),
            Finding::Semantic(placement, problem) => {
                failed.insert(placement.item);
                if let ProblemKind::UndefinedVariable { name, is_assigned: true } = &problem.kind {
                    lacking_var.insert((placement.item, name));
                }
            }
        }
    }
    let opaque = broken.values().flat_map(|placement| {
        placement.item.parse(db).opaque().iter().map(|&range| placement.to_file(range))
    });
    drop_inside(db, opaque.collect(), findings);
    let skipped: FxHashSet<_> = broken.keys().flat_map(|&item| skipped_names(db, item)).collect();
    let any_failed = !failed.is_empty() || !broken.is_empty();

    // What the errors so far, in reading order, have said about a name.
    let (mut missed, mut assigned, mut redefined): (FxHashSet<_>, FxHashSet<_>, FxHashSet<_>) =
        Default::default();
    findings.retain(|finding| {
        let Finding::Semantic(placement, problem) = *finding else { return true };
        match &problem.kind {
            ProblemKind::UndefinedVariable { name, .. } if skipped.contains(name) => false,
            // The first assignment to an undefined name is likely its definition, without `var`.
            // That explains what follows it. Of the reads before it, the first is still an error.
            ProblemKind::UndefinedVariable { name, is_assigned } => {
                let mut owners = [main, placement.item].into_iter().map(|it| (it, name));
                match owners.find(|it| lacking_var.contains(it)) {
                    None => true,
                    Some(variable) if *is_assigned && variable.0 == placement.item => {
                        missed.insert(variable);
                        assigned.insert(variable)
                    }
                    Some(variable) => missed.insert(variable),
                }
            }
            ProblemKind::UndefinedFunction(name) | ProblemKind::UndefinedStruct(name) => {
                !skipped.contains(name)
            }
            // The missing use may be the misspelt or broken one, for a global in any function.
            ProblemKind::Unused(_) | ProblemKind::NeverChanged(_) => {
                !(failed.contains(&placement.item) || placement.item == main && any_failed)
            }
            &ProblemKind::DefinedTwice { first } if placement.item == main => {
                redefined.insert(first);
                true
            }
            ProblemKind::CallReadsUninitialised { global } if redefined.contains(global) => false,
            ProblemKind::Uninitialised { .. } | ProblemKind::CallReadsUninitialised { .. } => {
                placement.item != main || broken.is_empty()
            }
            _ => true,
        }
    });
}

/// The inside of a closure or a class is not IFJ23, although the lexer reads it and the split finds
/// functions in it. The first syntax error always stays, since it gives the status.
fn drop_inside(db: &dyn Db, mut opaque: Vec<TextRange>, findings: &mut Vec<Finding<'_>>) {
    if opaque.is_empty() {
        return;
    }
    opaque.sort_by_key(|range| range.start());
    opaque.dedup_by(|next, kept| kept.contains_range(*next));
    let mut has_status = false;
    findings.retain(|finding| {
        if matches!(finding, Finding::Syntax(..)) && !std::mem::replace(&mut has_status, true) {
            return true;
        }
        let start = finding.range(db).start();
        let before = &opaque[..opaque.partition_point(|range| range.start() < start)];
        before.last().is_none_or(|range| range.end() <= start)
    });
}

/// The names in text that the parser skipped, any of which may have been a definition.
fn skipped_names(db: &dyn Db, item: Item) -> Vec<Name> {
    let mut names = Vec::new();
    let (mut open_errors, mut has_nested) = (0, false);
    let parse = item.parse(db);
    let mut walk = parse.syntax().preorder_with_tokens();
    while let Some(event) = walk.next() {
        match event {
            // A header without `func` reads as a call.
            WalkEvent::Enter(it)
                if it.kind() == SyntaxKind::CALL_STMT && parse.is_broken(it.text_range()) =>
            {
                names.extend(
                    it.as_node().and_then(|it| it.first_token()).map(|it| Name::new(it.text())),
                );
            }
            // The error about its missing `var` is hidden.
            WalkEvent::Enter(NodeOrToken::Node(it))
                if it.kind() == SyntaxKind::ASSIGN_STMT
                    && it.first_token().is_some_and(|it| parse.is_broken(it.text_range())) =>
            {
                names.extend(it.first_token().map(|it| Name::new(it.text())));
            }
            // Of a foreign construct, only what it defines is seen outside.
            WalkEvent::Enter(NodeOrToken::Node(it)) if it.kind() == SyntaxKind::FOREIGN => {
                let conditions = it.children().filter(|it| it.kind() == SyntaxKind::LET_CONDITION);
                let parts = it.children().chain(conditions.flat_map(|it| it.children()));
                names.extend(parts.filter_map(ast::Name::cast).map(|it| it.text::<Name>()));
                let targets = it.first_child().filter(|it| it.kind() == SyntaxKind::TUPLE);
                names.extend(
                    targets.iter().flat_map(|it| it.children()).map(|it| it.to_string().into()),
                );
                walk.skip_subtree();
            }
            // What holds a closure will be called.
            WalkEvent::Enter(NodeOrToken::Node(it)) if it.kind() == SyntaxKind::OPAQUE => {
                let holder = it
                    .prev_sibling()
                    .filter(|it| matches!(it.kind(), SyntaxKind::NAME | SyntaxKind::NAME_REF));
                names.extend(holder.map(|it| Name::new(it.to_string())));
            }
            WalkEvent::Enter(NodeOrToken::Token(it)) if it.kind() == SyntaxKind::LINE_COMMENT => {
                let defined = it.text().strip_prefix("#define ").map(str::split_whitespace);
                let name = defined.and_then(|mut words| words.next()?.split('(').next());
                names.extend(name.map(Name::new));
            }
            // A function inside a block is checked as if it stood at the top level.
            WalkEvent::Enter(it)
                if it.kind() == SyntaxKind::HOLE && open_errors > 0 && !has_nested =>
            {
                has_nested = true;
                names.extend(item.body(db).bindings.values().map(|it| it.name.clone()));
            }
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
