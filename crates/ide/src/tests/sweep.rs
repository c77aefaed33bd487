//! Every feature at every offset of half-typed programs: no panic, and ranges that make sense.

use text_size::{TextRange, TextSize};

use super::Fixture;

const PROGRAM: &str = r#"// Ž😀
struct P { var x: Int?; let y: [1 of Int] = [0x1] }
/* c */
func f(_ a: inout P, n: Int = 1) -> Bool {
  l: for i in stride(from: 0, to: n, by: 1) {
    if let n = a.x { continue l } else if !g { break }
  }
  return a.y[0] < -n ? true : g
}
let g = 1.5 > 2, s = readInt()
var p = P(x: nil), q: [2 of P] = .init(repeating: p)
while let s { q[0].x = s; do { (p, p) = (p, p) } }
repeat { p.x = (s ?? 1) % s! } while f(&p, n: 2)
for _ in 0..<q.count { write("é\(p.x!)\n", """
  t
  """) }
"#;

fn boundaries(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&it| text.is_char_boundary(it))
}

fn ask_at(fixture: &Fixture, offset: usize) {
    let (db, file, offset) = (&fixture.db, fixture.file, TextSize::new(offset as u32));
    let text = |range: TextRange| &fixture.text[range];
    let hover = crate::hover(db, file, offset).map(|it| it.range);
    let completed = crate::completions(db, file, offset).map(|it| it.range);
    assert!(hover.into_iter().chain(completed).all(|it| it.contains_inclusive(offset)));
    for signature in crate::signature_help(db, file, offset) {
        assert!(signature.active_param.is_none_or(|it| it < signature.header.params.len()));
    }
    assert!(crate::selections(db, file, offset).is_sorted_by(|a, b| b.contains_range(*a)));

    let references = crate::references(db, file, offset).into_iter().map(|it| it.range);
    let renamed = crate::prepare_rename(db, file, offset);
    let names = references.chain(crate::definitions(db, file, offset)).chain(renamed);
    let mut spellings: Vec<_> = names.map(text).collect();
    spellings.dedup();
    assert!(spellings.len() <= 1, "{spellings:?}");
}

fn ask_about_file(fixture: &Fixture) {
    let (db, file, whole) = (&fixture.db, fixture.file, fixture.whole());
    let highlights = crate::highlights(db, file, whole);
    assert!(highlights.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    assert!(
        crate::type_hints(db, file, whole).iter().all(|it| whole.contains_inclusive(it.offset))
    );
    assert!(crate::folds(db, file).iter().all(|it| fixture.text[it.range].contains(['\n', '\r'])));
    for entry in crate::outline(db, file) {
        assert!(entry.range.contains_range(entry.name_range));
        assert_eq!(entry.name, fixture.text[entry.name_range]);
    }
}

/// Prints the program if an assertion fails.
struct Context<'a>(&'a str);

impl Drop for Context<'_> {
    #[expect(clippy::disallowed_macros, reason = "it is part of a test's failure")]
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in this program:\n{}", self.0);
        }
    }
}

fn sweep(text: &str, offsets: impl Iterator<Item = usize>) {
    let _context = Context(text);
    let fixture = Fixture::new(text);
    ask_about_file(&fixture);
    offsets.for_each(|offset| ask_at(&fixture, offset));
}

#[test]
fn every_offset_of_a_valid_program() {
    let fixture = Fixture::new(PROGRAM);
    assert_eq!(fixture.file.diagnostics(&fixture.db).errors, 0);
    for line_end in ["\n", "\r\n", "\r"] {
        let text = PROGRAM.replace('\n', line_end);
        sweep(&text, boundaries(&text));
    }
}

/// What comes before the last lines is the same as in a shorter prefix.
#[test]
fn every_prefix() {
    for end in boundaries(PROGRAM) {
        let text = &PROGRAM[..end];
        sweep(text, boundaries(text).filter(|&it| it + 60 > end));
    }
}

#[test]
fn every_deletion_of_a_character_or_to_the_line_end() {
    for (at, deleted) in PROGRAM.char_indices() {
        let line_end = at + PROGRAM[at..].find('\n').unwrap();
        for end in [at + deleted.len_utf8(), line_end] {
            let text = [&PROGRAM[..at], &PROGRAM[end..]].concat();
            sweep(&text, boundaries(&text).filter(|it| it.abs_diff(at) < 8));
        }
    }
}

#[test]
fn every_name_can_take_a_fresh_one() {
    let Fixture { db, file, .. } = Fixture::new(PROGRAM);
    let names = crate::highlights(&db, file, TextRange::up_to(TextSize::of(PROGRAM)));
    let definitions: Vec<_> = names.iter().filter(|it| it.traits.is_definition).collect();
    assert_eq!(definitions.len(), 14);
    for name in definitions {
        let renamed = crate::rename(&db, file, name.range.start(), "fresh");
        assert!(renamed.unwrap().contains(&name.range));
    }
}

#[test]
fn the_deepest_trees() {
    let sum = format!("let a = 1\nlet b = a{}", " + a".repeat(10_000));
    let arms = format!("let a = true\nif a {{}}{}", " else if a {}".repeat(10_000));
    let calls = format!("let a = {}1{}", "pow(1, ".repeat(900), ")".repeat(900));
    for text in [sum, arms, calls] {
        sweep(&text, [19, text.len() - 900, text.len()].into_iter());
    }
}
