//! A file that is edited and built, with the queries that each build ran.

use std::fmt::Write;

use ifj23_semantics::{Database, ExecutedQuery, File, Options, diagnostics::Diagnostics};
use ifj23_syntax::Extensions;

pub(crate) const OPTIONS: Options = Options { extensions: Extensions::ALL, optimize: true };

pub(crate) fn build(db: &Database, file: File) -> (Diagnostics, Option<String>) {
    let diagnostics = file.diagnostics(db);
    let code = (diagnostics.errors == 0).then(|| ifj23_codegen::compile(db, file).text());
    (diagnostics, code)
}

pub(crate) fn build_fresh(text: &str, options: Options) -> (Diagnostics, Option<String>) {
    let mut db = Database::default();
    let file = db.open(text.to_owned(), options);
    build(&db, file)
}

pub(crate) struct Session {
    pub(crate) db: Database,
    pub(crate) file: File,
}

impl Session {
    pub(crate) fn open(text: &str) -> Session {
        let mut db = Database::recording();
        let file = db.open(text.to_owned(), OPTIONS);
        build(&db, file);
        Session { db, file }
    }

    /// Makes one edit out of `replacements` and builds. Returns the number of errors, and what ran.
    #[track_caller]
    pub(crate) fn edit(&mut self, replacements: &[(&str, &str)]) -> (usize, Vec<ExecutedQuery>) {
        let mut text = self.file.text(&self.db).to_owned();
        for (old, new) in replacements {
            assert!(text.contains(old), "{old}");
            text = text.replacen(old, new, 1);
        }
        self.db.take_executed();
        self.db.set_text(self.file, text.clone());
        let built = build(&self.db, self.file);
        assert_eq!(built, build_fresh(&text, OPTIONS));
        (built.0.errors, self.db.take_executed())
    }

    /// A line for each query, with the items that it ran for, or else how often it ran.
    pub(crate) fn list(&self, executed: &[ExecutedQuery]) -> String {
        const MAX_NAMES: usize = 6;
        let mut queries: Vec<_> = executed.iter().map(|it| it.name.as_str()).collect();
        let stage = |query: &str| ExecutedQuery::STAGES.iter().position(|&it| it == query);
        queries.sort_by_key(|&query| (stage(query).is_none(), stage(query), query));
        queries.dedup();

        let mut listing = String::new();
        for query in queries {
            let runs: Vec<_> = executed.iter().filter(|it| it.name == query).collect();
            let items = runs.iter().filter_map(|it| it.item);
            let mut names: Vec<_> =
                items.map(|it| it.signature(&self.db).map_or("(main)", |it| &it.name)).collect();
            names.sort_unstable();
            match (names.len(), runs.len()) {
                (1..=MAX_NAMES, _) => writeln!(listing, "{query}: {}", names.join(" ")),
                (_, 1) => writeln!(listing, "{query}"),
                (_, count) => writeln!(listing, "{query}: {count} times"),
            }
            .unwrap();
        }
        listing
    }
}
