//! The ways to make a program smaller. Each pass lists edits, the most promising first.

mod expressions;
mod functions;
mod names;
mod removal;
mod statements;
mod variables;

use super::{edit::Edit, program::Program};

pub(super) type Propose = fn(&Program<'_>) -> Vec<Edit>;

pub(super) struct Pass {
    /// Continues "after …" in a report of progress.
    pub(super) doing: &'static str,
    pub(super) edits: Propose,
}

/// Those that remove the most for each try come first.
pub(super) const PASSES: &[Pass] = &[
    Pass { doing: "removing statements", edits: removal::statements },
    Pass { doing: "removing comments", edits: removal::comments },
    Pass { doing: "unwrapping blocks", edits: statements::unwrap_blocks },
    Pass { doing: "removing arguments", edits: removal::list_elements },
    Pass { doing: "replacing expressions", edits: expressions::by_literals },
    Pass { doing: "removing statements", edits: removal::statements },
    Pass { doing: "removing operands", edits: expressions::by_operands },
    Pass { doing: "computing values", edits: expressions::by_observed_values },
    Pass { doing: "simplifying statements", edits: statements::keep_one_expression },
    Pass { doing: "removing parameters", edits: functions::remove_parameters },
    Pass { doing: "removing results", edits: functions::remove_results },
    Pass { doing: "inlining functions", edits: functions::inline },
    Pass { doing: "inlining variables", edits: variables::inline },
    Pass { doing: "merging variables", edits: variables::merge },
    Pass { doing: "simplifying definitions", edits: variables::simplify_definitions },
    Pass { doing: "moving statements", edits: statements::move_out },
    Pass { doing: "removing lines", edits: removal::lines },
    Pass { doing: "shortening strings", edits: removal::string_pieces },
    Pass { doing: "choosing plain types", edits: expressions::plain_types },
    Pass { doing: "choosing plain operators", edits: expressions::plain_tokens },
    Pass { doing: "shortening names", edits: names::shorten },
];
