//! Planted mistakes against the checker: each side tests the other.

use std::collections::{BTreeMap, BTreeSet};

use ifj23_generator::{InvalidProgram, Options, generate_invalid};
use ifj23_semantics::{Database, diagnostics::Severity};
use ifj23_syntax::{Extension, Extensions};

const SEEDS: u64 = 600;

fn programs(options: Options) -> impl Iterator<Item = InvalidProgram> {
    (0..SEEDS).map(move |seed| generate_invalid(seed, &Options { size: 6, ..options }))
}

fn portable() -> Options {
    Options { portable: true, ..Options::default() }
}

fn everything() -> Extensions {
    Extensions::ALL.with(Extension::Classic)
}

/// The checker has the default extensions, as `ifj23 test` does.
fn check(options: Options) {
    let mut db = Database::default();
    let file = db.open(String::new(), Default::default());
    for InvalidProgram { source, mistake, status } in programs(options) {
        let comment = format!("// error {status}: ");
        assert_eq!(source.matches(&comment).count(), 1, "{mistake}:\n{source}");
        db.set_text(file, source.clone());
        let diagnostics = file.diagnostics(&db);
        assert_eq!(diagnostics.status, status, "{mistake}:\n{source}");
        // After a syntax error, the parser can only guess what the rest means.
        if status > 2 {
            let errors = diagnostics.list.iter().filter(|it| it.code.severity() == Severity::Error);
            let lines = errors.map(|it| source[it.range.start().into()..].lines().next().unwrap());
            let is_marked: Vec<_> = lines.map(|it| it.contains(&comment)).collect();
            assert_eq!(is_marked, [true], "{mistake}:\n{source}");
        }
    }
}

#[test]
fn portable_mistakes_have_their_status() {
    check(portable());
}

#[test]
fn mistakes_have_their_status_with_any_extensions() {
    for extensions in [Extensions::NONE, Extensions::DEFAULT, Extensions::ALL, everything()] {
        check(Options { extensions, ..Options::default() });
    }
}

#[test]
fn the_first_nine_have_each_status() {
    for options in [Options::default(), portable()] {
        let statuses: Vec<_> = programs(options).take(9).map(|it| it.status).collect();
        assert_eq!(statuses, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
    }
}

#[test]
fn a_mistake_is_planted_at_many_depths() {
    let mut indents = BTreeSet::new();
    for program in programs(Options::default()).filter(|it| it.status == 7) {
        let line = program.source.lines().find(|it| it.contains("// error 7")).unwrap();
        indents.insert(line.len() - line.trim_start().len());
    }
    assert!(indents.is_superset(&[0, 4, 8].into()), "{indents:?}");
}

#[test]
fn the_manual_lists_every_kind() {
    let manual = include_str!("../../../docs/generating.md");
    let none = Options { extensions: Extensions::NONE, ..Options::default() };
    let classic = Options { extensions: everything(), ..none };
    let kinds = [none, Options::default(), classic].into_iter().flat_map(programs);
    let kinds: BTreeMap<_, _> = kinds.map(|it| (it.mistake, it.status)).collect();
    for (kind, status) in kinds {
        let row = manual.lines().find(|it| it.starts_with(&format!("| {status} |"))).unwrap();
        assert!(row.contains(&format!("`{kind}`")), "`{kind}` is not in the row of {status}");
    }
}
