//! Labels that are defined twice, or not at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MAX_SUGGESTIONS, Problem, ProblemKind};
use crate::{Listing, Opcode, suggest, words::quote};

/// The index of the statement that defines each label.
pub(super) type Labels<'a> = FxHashMap<&'a str, usize>;

pub(super) fn check<'a>(
    listing: &Listing<'a>,
    unclear: &FxHashSet<&str>,
    problems: &mut Vec<Problem>,
) -> Labels<'a> {
    let mut labels = Labels::default();
    for (index, statement) in listing.statements.iter().enumerate() {
        let Some((name, range)) = statement.label().filter(|_| statement.is(Opcode::Label)) else {
            continue;
        };
        let first = *labels.entry(name).or_insert(index);
        let earlier = &listing.statements[first];
        if first != index && !statement.is_malformed && !earlier.is_malformed {
            let message = format!("label `{}` is defined twice", quote(name));
            let related = earlier.label().map(|it| (it.1, "first defined here"));
            let problem = Problem::new(ProblemKind::LabelDefinedTwice, range, message);
            problems.push(Problem { related, ..problem });
        }
    }

    // Compilers emit the jump over an `else` even after a `return`, where it does no harm.
    let is_harmless = |index: usize| {
        let statements = &listing.statements[..=index];
        matches!(statements, [.., before, it] if before.is(Opcode::Return) && it.is(Opcode::Jump))
    };
    let statements = listing.statements.iter().enumerate();
    let uses = statements.filter(|&(index, it)| !it.is_malformed && !is_harmless(index));
    let uses = uses.filter_map(|it| it.1.label());
    let missing = uses.filter(|(name, _)| !labels.contains_key(name) && !unclear.contains(name));
    for (count, (name, range)) in missing.enumerate() {
        let message = format!("label `{}` does not exist", quote(name));
        let mut problem = Problem::new(ProblemKind::MissingLabel, range, message);
        if count < MAX_SUGGESTIONS {
            problem.suggestion = suggest::name(name, labels.keys().copied()).map(str::to_owned);
        }
        problems.push(problem);
    }
    labels
}
