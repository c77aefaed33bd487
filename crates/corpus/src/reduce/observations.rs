//! The values that the expressions of a program took in one run.

use ifj23_semantics::Const;
use ifj23_syntax::TextRange;
use rustc_hash::FxHashMap;

/// In the order of evaluation. A long run is cut short.
#[derive(Debug, Default)]
pub(super) struct Observations {
    pub(super) all: Vec<(TextRange, Const)>,
    first: FxHashMap<TextRange, usize>,
}

impl Observations {
    pub(super) fn push(&mut self, expr: TextRange, value: Const) {
        self.first.entry(expr).or_insert(self.all.len());
        self.all.push((expr, value));
    }

    pub(super) fn first(&self, expr: TextRange) -> Option<&Const> {
        self.first.get(&expr).map(|&index| &self.all[index].1)
    }
}
