//! The live query view: what each stage did for each item, from salsa's own events.
//!
//! salsa reports that a query runs, but not that its result came out equal. A *probe* finds that
//! out: it is a query that only reads one stage, so it runs exactly when salsa passes a change on.

use ifj23_ide::lines::Lines;
use ifj23_semantics::{Database, Db, ExecutedQuery, File, Item};
use rustc_hash::FxHashSet;
use serde::Serialize;
use text_size::TextRange;

#[derive(Serialize)]
pub(crate) struct Grid {
    stages: [&'static str; STAGES.len()],
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    name: String,
    line: usize,
    cells: [Activity; STAGES.len()],
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Activity {
    Ran,
    /// It ran and was backdated, so its readers need not run.
    Same,
    Reused,
    /// Nobody asks for the code of a program with errors.
    Skipped,
}

type Probe = fn(&dyn Db, Item);

macro_rules! stages {
    ($($name:literal: |$db:ident, $item:ident| $read:expr,)*) => {
        [$(($name, {
            /// A probe: it gives nothing and shields nobody. What counts is whether it runs.
            // `returns(copy)`: there is nothing to borrow.
            #[salsa::tracked(returns(copy))]
            fn probe($db: &dyn Db, $item: Item) {
                _ = $read;
            }
            probe
        }),)*]
    };
}

const STAGES: [(&str, Probe); ExecutedQuery::STAGES.len()] = stages! {
    "tokens": |db, item| item.tokens(db),
    "parse": |db, item| item.parse(db),
    "scopes": |db, item| item.body(db),
    "types": |db, item| item.types(db),
    "code": |db, item| ifj23_codegen::code(db, item),
};

/// Generates code unless there are errors, and takes the database's record of what ran.
pub(crate) fn build(db: &Database, file: File) -> Grid {
    let has_errors = file.diagnostics(db).errors > 0;
    if !has_errors {
        ifj23_codegen::compile(db, file);
    }
    let executed = db.take_executed();
    let executed: FxHashSet<_> = executed.iter().map(|it| (it.item, &*it.name)).collect();
    let activity = |item, (stage, probe): (&str, Probe)| {
        if stage == "code" && has_errors {
            return Activity::Skipped;
        }
        if !executed.contains(&(Some(item), stage)) {
            return Activity::Reused;
        }
        probe(db, item);
        if db.take_executed().is_empty() { Activity::Same } else { Activity::Ran }
    };

    let lines = Lines::new(file.text(db));
    let rows = file.placements(db).map(|placement| {
        let cells = STAGES.map(|stage| activity(placement.item, stage));
        let mut tokens = placement.item.tokens(db).iter();
        let first =
            tokens.find(|it| !it.kind.is_trivia()).map_or(TextRange::default(), |it| it.range);
        let name = placement.item.signature(db).map_or("main body", |it| &it.name);
        let name = if name.is_empty() { "(no name)" } else { name }.to_owned();
        // Naming the row may have run queries, which no probe must be blamed for.
        db.take_executed();
        Row { name, line: lines.line(placement.to_file(first).start()), cells }
    });
    Grid { stages: STAGES.map(|(name, _)| name), rows: rows.collect() }
}
