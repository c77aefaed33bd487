//! No stage panics, an edit gives what a fresh build does, and the optimiser changes no result.

#![no_main]

use ifj23_fuzz::{build, build_fresh, run};
use ifj23_semantics::{Database, Options};
use ifj23_syntax::Extensions;
use ifj23_vm::Program;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let extensions = [Extensions::ALL, Extensions::DEFAULT, Extensions::NONE][text.len() % 3];
    let options = Options { extensions, optimize: true };

    // The text arrives as an edit: the same with one character missing in the middle.
    let middle = text.floor_char_boundary(text.len() / 2);
    let before = [&text[..middle], &text[text.ceil_char_boundary(middle + 1)..]].concat();
    let mut db = Database::default();
    let file = db.open(before, options);
    build(&db, file);
    db.set_text(file, text.to_owned());
    let (diagnostics, optimized) = build(&db, file);
    assert_eq!(file.syntax(&db).syntax().to_string(), text);

    let (fresh, plain) = build_fresh(text, Options { optimize: false, ..options });
    assert_eq!(diagnostics, fresh);
    for diagnostic in &diagnostics.list {
        let related = diagnostic.related.iter();
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        for range in related.chain(edits).map(|it| it.0).chain([diagnostic.range]) {
            assert!(text.get(std::ops::Range::<usize>::from(range)).is_some());
        }
    }

    let run =
        |code: Option<String>| run(&Program::load(code?.as_bytes()).expect("valid IFJcode23"));
    if let (Some(optimized), Some(plain)) = (run(optimized), run(plain)) {
        assert_eq!(optimized, plain);
        assert!(matches!(plain.0, 0 | 53 | 56 | 57 | 58), "status {}", plain.0);
    }
});
