//! Edits that mend a program. Editors offer them all, and `check --fix` applies the certain ones.

use std::collections::BTreeMap;

use text_size::{TextRange, TextSize};

use super::{Code, Diagnostic, Diagnostics};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// Replacements that do not overlap, in the order of the text.
    pub edits: Vec<(TextRange, String)>,
    /// It writes what the user meant, so it can be applied without asking.
    pub is_certain: bool,
}

impl Fix {
    pub fn new(
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (TextRange, String)>,
    ) -> Fix {
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|(range, _)| (range.start(), range.end()));
        Fix { title: title.into(), edits, is_certain: false }
    }

    pub(super) fn certain_if(self, is_certain: bool) -> Fix {
        Fix { is_certain, ..self }
    }

    /// One fix that does what all of `fixes` do. No two of them may touch.
    pub(super) fn merge<'a>(
        title: impl Into<String>,
        fixes: impl IntoIterator<Item = &'a Fix>,
    ) -> Fix {
        let edits = fixes.into_iter().flat_map(|it| it.edits.iter().cloned());
        Fix::new(title, edits).certain_if(true)
    }

    pub fn apply(&self, text: &str) -> String {
        let mut fixed = String::with_capacity(text.len());
        let mut done = TextSize::new(0);
        for (range, new) in &self.edits {
            fixed.extend([&text[TextRange::new(done, range.start())], new]);
            done = range.end();
        }
        fixed + &text[done.into()..]
    }

    pub(super) fn start(&self) -> TextSize {
        self.edits.first().map_or(0.into(), |(range, _)| range.start())
    }
}

/// Of fixes that touch, this keeps the one that starts first. The other is found again afterwards.
fn apart<'a>(fixes: impl Iterator<Item = &'a Fix>) -> Vec<&'a Fix> {
    let mut fixes: Vec<_> = fixes.collect();
    fixes.sort_by_key(|it| it.start());
    // The end of each edit so far, by its start.
    let mut taken = BTreeMap::new();
    fixes.retain(|fix| {
        let touches = |range: TextRange| {
            taken.range(..=range.end()).next_back().is_some_and(|(_, &end)| end >= range.start())
        };
        let is_apart = !fix.edits.iter().any(|&(range, _)| touches(range));
        if is_apart {
            taken.extend(fix.edits.iter().map(|(range, _)| (range.start(), range.end())));
        }
        is_apart
    });
    fixes
}

impl Diagnostic {
    fn certain_fixes(&self) -> impl Iterator<Item = &Fix> {
        let repeated = self.repeats.iter().filter_map(|it| it.fix.as_ref());
        self.fixes.iter().chain(repeated).filter(|it| it.is_certain)
    }

    /// What an editor offers for `selection`: the fixes of the first place that it touches, and
    /// for a habit with several places, one that mends them all.
    pub fn fixes_at(&self, selection: TextRange) -> Vec<Fix> {
        let touches = |range: TextRange| range.intersect(selection).is_some();
        let mut fixes = match self.repeats.iter().find(|it| touches(it.range)) {
            _ if touches(self.range) => self.fixes.clone(),
            Some(repeat) => repeat.fix.iter().cloned().collect(),
            None => return Vec::new(),
        };
        let everywhere = apart(self.certain_fixes());
        if everywhere.len() > 1 {
            let all = Fix::merge(format!("Fix this in {} places", everywhere.len()), everywhere);
            fixes.insert(fixes.len().min(1), all);
        }
        fixes
    }
}

impl Diagnostics {
    /// Certain fixes that can be applied together, in the order of the text. Applying them may bring
    /// more to light.
    ///
    /// Those of syntax errors go alone, since they may change what the checker finds.
    pub fn certain_fixes(&self) -> Vec<&Fix> {
        let changes_parsing =
            |code: Code| matches!(code.status(), 1 | 2) || code == Code::Lookalike;
        let of = |is_syntax: bool| {
            let list = self.list.iter().filter(|it| changes_parsing(it.code) == is_syntax);
            apart(list.flat_map(Diagnostic::certain_fixes))
        };
        Some(of(true)).filter(|it| !it.is_empty()).unwrap_or_else(|| of(false))
    }
}
