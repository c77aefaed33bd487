//! What an edit recomputes, from tokens to code, and that the result is that of a fresh database.

use std::fmt::Write;

use expect_test::{Expect, expect};
use fastrand::Rng;
use ifj23_semantics::{Database, ExecutedQuery, File, Options, diagnostics::Diagnostics};
use ifj23_syntax::{Extensions, split};

const OPTIONS: Options = Options { extensions: Extensions::ALL, optimize: true };

const SOURCE: &str = "\
struct Point { var x: Int; var y: Int }
var limit = readInt() ?? 0

// Doubles.
func twice(_ n: Int, plus extra: Int = 0) -> Int {
    return n * 2 + extra
}

func report() {
    write(limit)
}

func norm(_ p: Point) -> Int {
    return p.x + p.y
}

func quadruple(_ n: Int) -> Int {
    return twice(twice(n))
}

limit = limit + 1
report()
write(quadruple(3), norm(Point(x: 1, y: 2)))
";

const REPORT: &str = "func report() {\n    write(limit)\n}\n";

fn build(db: &Database, file: File) -> (Diagnostics, Option<String>) {
    let diagnostics = file.diagnostics(db);
    let code = (diagnostics.errors == 0).then(|| ifj23_codegen::compile(db, file).text());
    (diagnostics, code)
}

fn build_fresh(text: &str, options: Options) -> (Diagnostics, Option<String>) {
    let mut db = Database::default();
    let file = db.open(text.to_owned(), options);
    build(&db, file)
}

/// Makes each edit in turn, and shows for which items each stage ran.
#[track_caller]
fn check(edits: &[&[(&str, &str)]], expect: Expect) {
    let mut db = Database::recording();
    let mut text = SOURCE.to_owned();
    let file = db.open(text.clone(), OPTIONS);
    assert_eq!(build(&db, file).0.list, []);
    db.take_executed();

    let mut actual = String::new();
    for replacements in edits {
        for (old, new) in *replacements {
            assert!(text.contains(old), "{old}");
            text = text.replacen(old, new, 1);
        }
        db.set_text(file, text.clone());
        let built = build(&db, file);
        assert_eq!(built, build_fresh(&text, OPTIONS));
        writeln!(actual, "{} errors", built.0.errors).unwrap();

        let executed = db.take_executed();
        for stage in ExecutedQuery::STAGES {
            let items = executed.iter().filter(|it| it.name == stage).flat_map(|it| it.item);
            let mut names: Vec<_> =
                items.map(|it| it.signature(&db).map_or("(main)", |it| &it.name)).collect();
            names.sort_unstable();
            if !names.is_empty() {
                writeln!(actual, "  {stage}: {}", names.join(" ")).unwrap();
            }
        }
    }
    expect.assert_eq(&actual);
}

#[test]
fn body_edit() {
    check(
        &[&[("n * 2", "n + n")], &[("twice(twice(n))", "n * 4")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
          code: twice
        0 errors
          tokens: quadruple
          parse: quadruple
          scopes: quadruple
          types: quadruple
          code: quadruple
    "#]],
    );
}

#[test]
fn comment_edit() {
    check(
        &[&[("return n", "// Twice.\n\n    return n")], &[("Doubles.", "Doubles `n`.\n")]],
        expect![[r#"
            0 errors
              tokens: twice
              parse: twice
              scopes: twice
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
        "#]],
    );
}

#[test]
fn changed_signature() {
    check(
        &[&[("plus extra", "adding extra")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: quadruple twice
          code: quadruple twice
    "#]],
    );
}

#[test]
fn renamed_parameter() {
    check(
        &[&[("_ p: Point", "_ q: Point"), ("p.x + p.y", "q.x + q.y")]],
        expect![[r#"
        0 errors
          tokens: norm
          parse: norm
          scopes: norm
          types: norm
          code: norm
    "#]],
    );
}

#[test]
fn changed_default() {
    check(
        &[&[("Int = 0", "Int = 1")]],
        expect![[r#"
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
          code: quadruple twice
    "#]],
    );
}

#[test]
fn added_and_removed_function() {
    let (without, with) = ("func report", "func added() {}\nfunc report");
    check(
        &[&[(without, with)], &[(with, without)]],
        expect![[r#"
        0 errors
          tokens: (main) added
          parse: (main) added
          scopes: (main) added
          types: added
          code: added
        0 errors
          tokens: (main)
          parse: (main)
          scopes: (main)
    "#]],
    );
}

#[test]
fn moved_function() {
    check(
        &[&[(REPORT, ""), ("report()\n", &format!("report()\n{REPORT}"))]],
        expect![[r#"
        0 errors
          tokens: (main)
          parse: (main)
          scopes: (main)
    "#]],
    );
}

#[test]
fn main_body_edit() {
    check(
        &[&[("quadruple(3)", "quadruple(4)")], &[("var limit", "write(0)\nvar limit")]],
        expect![[r#"
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
        "#]],
    );
}

#[test]
fn changed_global_type() {
    check(
        &[&[("readInt()", "readDouble()")]],
        expect![[r#"
        0 errors
          tokens: (main)
          parse: (main)
          scopes: (main)
          types: (main) report
          code: (main) report
    "#]],
    );
}

#[test]
fn changed_structure() {
    check(
        &[&[("var y: Int", "var y: Int; var z: Int?")]],
        expect![[r#"
        0 errors
          tokens: Point
          parse: Point
          scopes: Point
          types: (main) Point norm
          code: (main) Point norm
    "#]],
    );
}

#[test]
fn syntax_error_typed_and_undone() {
    check(
        &[&[("n * 2", "n * (2")], &[("n * (2", "n * 2")]],
        expect![[r#"
        1 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
        0 errors
          tokens: twice
          parse: twice
          scopes: twice
          types: twice
          code: twice
    "#]],
    );
}

#[test]
fn a_body_that_starts_to_read_a_global_concerns_the_main_body() {
    check(
        &[&[("report()\n", "report()\nlet late = 1\n")], &[("write(limit)", "write(late)")]],
        expect![[r#"
            0 errors
              tokens: (main)
              parse: (main)
              scopes: (main)
              types: (main)
              code: (main)
            1 errors
              tokens: report
              parse: report
              scopes: report
              types: report
        "#]],
    );
}

#[test]
fn new_names_in_one_body_never_displace_those_of_another() {
    let mut db = Database::recording();
    let file = db.open(SOURCE.to_owned(), OPTIONS);
    build(&db, file);
    db.take_executed();
    let edits = 600;
    for edit in 0..edits {
        db.set_text(file, SOURCE.replace("n * 2", &format!("undefined{edit}()")));
        build(&db, file);
    }
    // A new header makes the build look at every item.
    db.set_text(file, SOURCE.replace("Int = 0", "Int = 1"));
    build(&db, file);
    assert_eq!(db.take_executed().iter().filter(|it| it.name == "types").count(), edits + 1);
}

const FRAGMENTS: &[&str] = &[
    "",
    "",
    "\n",
    " ",
    "1",
    "0.5",
    "x",
    "{",
    "}",
    "(",
    ")",
    "\"",
    "\"\"\"",
    "\\(",
    "/*",
    "*/",
    "//",
    "?",
    "func ",
    "struct ",
    "let ",
    "return ",
    "nil",
    "\nfunc f() {}\n",
    "\nwrite(1)\n",
    "é",
    "// ifj23: extensions=none\n",
];

fn edit_at_random(text: &mut String, rng: &mut Rng) {
    let items: Vec<_> = split::items(text, Extensions::ALL).map(|(_, it)| it.into()).collect();
    let lines: Vec<_> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let line = rng.choice(lines.windows(2)).map_or(0..0, |it| it[0]..it[1]);
    let line_start = rng.choice(lines).unwrap_or(0);
    let piece = rng.choice(items).filter(|_| rng.bool()).unwrap_or(line);
    match rng.u8(..6) {
        0 => text.replace_range(piece, ""),
        1 => text.insert_str(line_start, &format!("{}\n", &text[piece])),
        2 => {
            let moved: String = text.drain(piece).chain(['\n']).collect();
            text.insert_str(if rng.bool() { 0 } else { text.len() }, &moved);
        }
        3 => {
            let digits: Vec<_> =
                text.match_indices(|it: char| it.is_ascii_digit()).map(|it| it.0).collect();
            if let Some(at) = rng.choice(digits) {
                text.replace_range(at..=at, &rng.digit(10).to_string());
            }
        }
        _ => {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..3));
            text.replace_range(start..end, rng.choice(FRAGMENTS).unwrap());
        }
    }
}

#[test]
fn incremental_equals_fresh() {
    // One database for all programs, so that inputs are reused as a test run reuses them.
    let mut db = Database::default();
    let (mut compiled, mut refused) = (0, 0);
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let generator =
            ifj23_generator::Options { extensions: Extensions::ALL, size: 24, failures: false };
        let mut valid = ifj23_generator::generate(seed, &generator).source;
        let (mut text, mut options) = (valid.clone(), OPTIONS);
        let file = db.open(text.clone(), options);
        for _ in 0..40 {
            for _ in 0..rng.u8(1..=2) {
                edit_at_random(&mut text, &mut rng);
                db.set_text(file, text.clone());
            }
            if rng.u8(..20) == 0 {
                options.optimize ^= true;
                db.set_options(file, options);
            }
            let built = build(&db, file);
            assert_eq!(built, build_fresh(&text, options), "seed {seed}:\n{text}");
            assert_eq!(file.syntax(&db).syntax().to_string(), text);
            if built.1.is_some() {
                compiled += 1;
                valid.clone_from(&text);
            } else {
                refused += 1;
                if rng.u8(..4) > 0 {
                    text.clone_from(&valid);
                }
            }
        }
        db.close(file);
    }
    assert!(compiled > 100 && refused > 100, "{compiled} compiled, {refused} refused");
}
