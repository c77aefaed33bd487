//! After any edits, diagnostics and code are those of a fresh database.

use fastrand::Rng;
use ifj23_semantics::Database;
use ifj23_syntax::{Extensions, split::Split};

use crate::{
    large_file,
    session::{OPTIONS, Session, build, build_fresh},
};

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
    let split = Split::new(text, Extensions::ALL);
    let items: Vec<_> = split.definitions().iter().map(|it| it.range.into()).collect();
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
        let generator = ifj23_generator::Options {
            extensions: Extensions::ALL,
            size: 24,
            ..Default::default()
        };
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

#[test]
fn an_edit_can_move_the_end_of_an_earlier_function() {
    let text =
        "func first() {\n    write(1)\nwrite(2)\n  func second() {\n    while false {\n    }\n}\n";
    let (errors, _) = Session::open(text).edit(&[("false {", "false ")]);
    assert!(errors > 0);
}

#[test]
fn incremental_equals_fresh_when_nothing_is_balanced() {
    const LINES: &[&str] = &[
        "func f() {",
        "func g() {",
        "  func h() {",
        "struct S {",
        "    while false {",
        "if true {",
        "}",
        "}",
        "    }",
        "    write(1)",
        "write(2)",
        "let x = f()",
        "// c",
        "",
        "/*",
        "*/",
        "write(\"",
        "let s = \"\"\"",
        "\"\"\"",
        "write(\"\\(",
    ];
    let mut db = Database::default();
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let lines = (0..rng.usize(4..14)).map(|_| format!("{}\n", rng.choice(LINES).unwrap()));
        let mut text: String = lines.collect();
        let file = db.open(text.clone(), OPTIONS);
        for _ in 0..10 {
            let marks: Vec<_> = text.match_indices(['{', '}', '"', '*']).map(|it| it.0).collect();
            match rng.choice(marks).filter(|_| rng.bool()) {
                Some(at) => _ = text.remove(at),
                None => edit_at_random(&mut text, &mut rng),
            }
            db.set_text(file, text.clone());
            assert_eq!(build(&db, file), build_fresh(&text, OPTIONS), "seed {seed}:\n{text}");
            assert_eq!(file.syntax(&db).syntax().to_string(), text);
        }
        db.close(file);
    }
}

/// Only a large file has groups to skip and durabilities to lower.
#[test]
fn incremental_equals_fresh_in_a_large_file() {
    let mut rng = Rng::with_seed(0);
    let valid = large_file::source();
    let mut db = Database::default();
    let file = db.open(valid.clone(), OPTIONS);
    for round in 0..4 {
        let mut text = valid.replace("return total", &format!("return total + {round}"));
        for step in 0..4 {
            match step {
                0 => {}
                1 | 2 => text = text.replacen("value + ", "value + limit + ", 1),
                _ => edit_at_random(&mut text, &mut rng),
            }
            db.set_text(file, text.clone());
            assert_eq!(build(&db, file), build_fresh(&text, OPTIONS), "round {round}, step {step}");
        }
    }
}
