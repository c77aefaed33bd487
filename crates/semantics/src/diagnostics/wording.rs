//! Turns findings into the list of diagnostics: a repeated habit is one entry, and the list is bounded.

use ifj23_syntax::{ErrorKind, SyntaxError};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{
    Diagnostic, Diagnostics, Fix, Repeat,
    advice::{Advice, Advisor, Topic, is_library_function},
    findings::Finding,
    lookalikes,
    render::Renderer,
};
use crate::{Db, File, Item, problem::ProblemKind};

/// Later diagnostics get no "did you mean", which reads every name in the file.
const MAX_SUGGESTIONS: usize = 20;
/// How many of a habit's other places are listed. The rest are counted.
const MAX_PLACES: usize = 200;
/// How many repeats and unlisted errors get a fix. `--fix` finds the rest in its next round.
const MAX_UNSEEN_ADVICE: usize = 1000;

pub(super) fn word(db: &dyn Db, file: File, findings: Vec<Finding<'_>>) -> Diagnostics {
    let deciding = findings.iter().position(|it| matches!(it, Finding::Syntax(..)));
    let deciding = deciding.or_else(|| findings.iter().position(|it| !it.is_warning()));
    let mut result = Diagnostics::default();
    let floor_divisions = lookalikes::floor_divisions(db, file, &findings);
    let (mut advisors, mut budget) = (FxHashMap::default(), 0..MAX_UNSEEN_ADVICE);
    // Where in the list each habit is, unless it came after the limit.
    let mut habits = FxHashMap::<Topic, Option<usize>>::default();
    for (position, finding) in findings.into_iter().enumerate() {
        let is_deciding = Some(position) == deciding;
        let plain_topic = plain_topic(finding);
        let is_repeat = plain_topic.as_ref().is_some_and(|it| habits.contains_key(it));
        let is_unseen = is_repeat || result.errors > Diagnostics::LIMIT;
        let is_advised =
            !finding.is_warning() && (!is_unseen || is_deciding || budget.next().is_some());
        let advice = if is_advised { advise(db, &mut advisors, finding) } else { None };
        let topic = advice.as_ref().and_then(|it| it.topic.clone()).or(plain_topic);
        // The error that gives the status always stands by itself.
        if let Some(&first) = topic.as_ref().and_then(|it| habits.get(it)).filter(|_| !is_deciding)
        {
            if let Some(first) = first {
                let Advice { help, fix, .. } = advice.unwrap_or_default();
                result.list[first].add_repeat(finding.range(db), help.into_iter().next(), fix);
            }
            continue;
        }

        let (count, limit) = match finding.is_warning() {
            true => (&mut result.warnings, Diagnostics::WARNING_LIMIT),
            // The last place is kept for the error that gives the status.
            false => {
                (&mut result.errors, Diagnostics::LIMIT - usize::from(Some(position) < deciding))
            }
        };
        *count += 1;
        let is_listed = *count <= limit || is_deciding;
        habits.extend(topic.map(|it| (it, is_listed.then_some(result.list.len()))));
        if !is_listed {
            continue;
        }
        let mut diagnostic = match finding {
            Finding::Syntax(placement, error) => file.word_syntax_error(db, placement, error),
            Finding::Semantic(placement, problem) => {
                Renderer::new(db, placement, *count <= MAX_SUGGESTIONS).render(problem)
            }
        };
        if let Some(advice) = advice {
            diagnostic = advice.give(db, file, diagnostic);
        }
        if is_deciding {
            result.status = diagnostic.code.status();
        }
        result.list.push(diagnostic);
    }
    if let Some(warning) = floor_divisions {
        let index = result.list.iter().position(|it| it.range.start() > warning.range.start());
        result.list.insert(index.unwrap_or(result.list.len()), warning);
        result.warnings += 1;
    }
    for diagnostic in result.list.iter_mut().filter(|it| it.repeats.len() > MAX_PLACES) {
        let more = diagnostic.repeats.len() - MAX_PLACES;
        diagnostic.help.push(format!("the same mistake is in {more} more places"));
    }
    result
}

fn advise<'db>(
    db: &'db dyn Db,
    advisors: &mut FxHashMap<Item, Advisor<'db>>,
    finding: Finding<'db>,
) -> Option<Advice> {
    let (Finding::Syntax(Some(placement), _) | Finding::Semantic(placement, _)) = finding else {
        return None;
    };
    let advisor = advisors.entry(placement.item).or_insert_with(|| Advisor::new(db, placement));
    match finding {
        Finding::Syntax(_, error) => advisor.for_syntax_error(error),
        Finding::Semantic(_, problem) => advisor.for_problem(problem),
    }
}

/// The habit that `finding` is a case of, as far as that shows without its advice.
fn plain_topic(finding: Finding<'_>) -> Option<Topic> {
    match finding {
        Finding::Syntax(_, SyntaxError { habit: Some(habit), .. }) => Some(Topic::Habit(*habit)),
        Finding::Syntax(_, error) => {
            let is_disabled =
                matches!(error.kind, ErrorKind::DisabledToken(_) | ErrorKind::DisabledSyntax(_));
            is_disabled.then(|| Topic::Named(error.message.as_str().into()))
        }
        Finding::Semantic(_, problem) => match &problem.kind {
            ProblemKind::UndefinedFunction(name) if is_library_function(name) => {
                Some(Topic::Named(name.clone()))
            }
            _ => None,
        },
    }
}

impl Diagnostic {
    pub(super) fn add_repeat(&mut self, range: TextRange, help: Option<String>, fix: Option<Fix>) {
        // Two errors may be about one piece of code, as in `int(input())`.
        let last_fix = self.repeats.last().map_or(self.fixes.first(), |it| it.fix.as_ref());
        if fix.is_some() && fix.as_ref() == last_fix {
            return;
        }
        if self.repeats.len() < MAX_PLACES {
            let note = match help.filter(|it| !self.help.contains(it)) {
                Some(help) => format!("and here: {help}"),
                None => "and here".to_owned(),
            };
            self.related.push((range, note));
        }
        self.repeats.push(Repeat { range, fix });
    }
}
