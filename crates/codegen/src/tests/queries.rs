//! Which items an edit generates again.

use expect_test::{Expect, expect};

use super::{compile, open};

const SOURCE: &str = "
struct Point { var x: Int = 1; var y: Int }
let scale = 3
var calls = 0
func leaf(_ n: Int, by step: Int = 1) -> Int { return n + step }
func scaled(_ p: Point) -> Int { calls += 1; return p.y * scale }
func caller() -> Int { return leaf(5) }
write(caller(), scaled(Point(y: 2)))
func large(_ n: Int) {
    write(n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7, n + 8, n + 9, n + 10)
    write(n - 1, n - 2, n - 3, n - 4, n - 5, n - 6, n - 7, n - 8, n - 9, n - 10)
}
func small(_ n: Int) { write(n * 2) }
func direct() { small(1); large(1) }
func indirect() { direct() }
func unrelated() { large(2) }
small(3); large(3)
";

#[track_caller]
fn check(old: &str, new: &str, expect: Expect) {
    let (mut db, file) = open(SOURCE, true);
    crate::compile(&db, file);
    db.take_executed();
    let edited = SOURCE.replacen(old, new, 1);
    assert_ne!(edited, SOURCE);
    db.set_text(file, edited.clone());
    assert_eq!(crate::compile(&db, file).text(), compile(&edited, true));

    let items =
        db.take_executed().into_iter().filter(|it| it.name == "code").flat_map(|it| it.item);
    let names: Vec<_> = items.map(|it| it.signature(&db).map_or("main", |it| &it.name)).collect();
    expect.assert_eq(&names.join(" "));
}

#[test]
fn a_body_concerns_its_item_and_those_that_inline_it() {
    check("n + step", "n - step", expect!["leaf caller"]);

    check("write(", "write(0, ", expect!["main"]);
}

#[test]
fn a_large_function_concerns_no_caller() {
    check("n + 10", "n * 10", expect!["large"]);
}

#[test]
fn a_small_function_concerns_only_the_callers_that_inline_it() {
    check("n * 2", "n * 3", expect!["small direct indirect"]);
}

#[test]
fn a_function_that_becomes_small_concerns_its_callers() {
    let line = SOURCE.lines().find(|it| it.contains("n - 10")).unwrap();
    check(line, "", expect!["large direct indirect unrelated"]);
}

#[test]
fn a_default_concerns_its_callers() {
    check("step: Int = 1", "step: Int = 2", expect!["leaf caller"]);
    check("x: Int = 1", "x: Int = 2", expect!["Point main"]);
}

#[test]
fn a_comment_concerns_none() {
    check("return n", "/* sum */ return n", expect![""]);
    check("let scale", "\n\n// Thrice.\nlet scale", expect![""]);
}

#[test]
fn a_signature_a_layout_or_a_constant_concerns_its_users() {
    check("by step", "plus step", expect!["leaf caller"]);
    check("var y: Int", "var z: Int = 0; var y: Int", expect!["Point scaled main"]);
    check("scale = 3", "scale = 4", expect!["scaled main"]);
}
