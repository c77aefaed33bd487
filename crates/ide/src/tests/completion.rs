use expect_test::{Expect, expect};
use ifj23_semantics::Builtin;
use ifj23_syntax::Extensions;

use super::Fixture;
use crate::{Completion, Completions};

fn complete(program: &str) -> Option<Completions> {
    let Fixture { db, file, offset, .. } = Fixture::new(program);
    crate::completions(&db, file, offset)
}

/// What would be inserted, the best first. Built-in functions are left out.
#[track_caller]
fn check(program: &str, expect: Expect) {
    let is_builtin =
        |it: &Completion| Builtin::available(Extensions::ALL).any(|b| b.name() == it.label);
    let list = complete(program).into_iter().flat_map(|it| it.list).filter(|it| !is_builtin(it));
    expect.assert_eq(&list.map(|it| it.snippet.unwrap_or(it.text)).collect::<Vec<_>>().join(" | "));
}

#[test]
fn variables_in_scope() {
    check(
        "let v1 = 1\nfunc f(_ v2: Int) { let v3 = v$0\nlet v4 = 1 }\nlet v5 = 1",
        expect!["v2 | v1 | v5"],
    );
    check("let v1 = 1\nwrite(v$0)\nlet v2 = 1", expect!["v1"]);
    check("let v1 = 1\nlet v2 = $0", expect!["v1 | false | nil | true"]);
    check("let v1 = 1\ndo { let v1 = 2; let v2 = 3; write(\"\\(v$0)\") }", expect!["v1 | v2"]);
    check("for v1 in 0...1 { let v2 = 1 }\nv$0", expect!["var"]);
    check("let a = 1\nlet b = readInt()\nif let $0", expect!["b"]);
}

#[test]
fn scopes_that_are_not_closed_yet() {
    check(
        "func f(_ v1: Int) {\n  let v2 = 1\n  write($0",
        expect!["v1 | v2 | false | nil | true | f(${1:v1})"],
    );
    check(
        "func f(_ v1: Int) {\n  do { let v2 = 1 }\n  $0\nfunc g() {}",
        expect!["v1 | do | for | if | let | repeat | return | var | while | f(${1:v1}) | g()"],
    );
    check("while true {\n  let v1 = 1\n  write(\"\\(v$0", expect!["v1"]);
}

#[test]
fn calls_come_with_their_labels() {
    check(
        "func go(_ n: inout Int, to end: Int, by k: Int = 1) {}\nfunc go() {}\ngo$0",
        expect!["go() | go(&${1:n}, to: ${2:end})"],
    );
    check("func go(_ n: Int) {}\ng$0o(1)", expect!["go"]);
    check("struct Pt { var x: Int; var y: Int? }\nlet p = Pt$0", expect!["Pt(x: ${1:x})"]);
    check(
        "func go(_ n: Int, by k: Int = 1, to: Int, last: Int) {}\ngo(1, $0)",
        expect!["by:  | to:  | false | nil | true | go(${1:n}, to: ${2:to}, last: ${3:last})"],
    );
    check(
        "for i in str$0",
        expect![
            "stride(from: ${1:Int}, to: ${2:Int}, by: ${3:Int}) | stride(from: ${1:Int}, through: ${2:Int}, by: ${3:Int})"
        ],
    );
    check("let a: [2 of Int] = .$0", expect!["init(repeating: ${1:value})"]);
    let found = complete("let s = subs$0").unwrap();
    expect![[r#"
        Completions {
            range: 8..12,
            list: [
                Completion {
                    label: "substring",
                    kind: Function,
                    detail: Some(
                        "func substring(of: String, startingAt: Int, endingBefore: Int) -> String?",
                    ),
                    documentation: Some(
                        "The bytes between two indices, or nil if they are out of range.",
                    ),
                    text: "substring",
                    snippet: Some(
                        "substring(of: ${1:String}, startingAt: ${2:Int}, endingBefore: ${3:Int})",
                    ),
                },
            ],
            is_incomplete: false,
        }
    "#]]
    .assert_debug_eq(&found);
}

#[test]
fn fields() {
    let types = "struct P { var x: Int; var y: Int }\nstruct L { var ends: [2 of P] }\nvar l: L\n";
    check(&format!("{types}l.$0"), expect!["ends"]);
    check(&format!("{types}l.ends.$0"), expect!["count"]);
    check(&format!("{types}l.ends[l.ends[0].x].y$0"), expect!["y"]);
    check(&format!("{types}func f() {{\n  l.ends[0].$0\n  write(1)\n}}"), expect!["x | y"]);
    check(&format!("{types}write(\"\\((P(x: 1, y: 2)).$0)\")"), expect!["x | y"]);
    check("let a = 1\nwrite(a.$0)", expect![[""]]);
}

#[test]
fn types() {
    check("struct P {}\nlet a: $0", expect!["Bool | Double | Int | String | P"]);
    check("struct P {}\nfunc f(_ a: $0) {}", expect!["Bool | Double | Int | String | inout | P"]);
    check("func f() -> D$0", expect!["Double"]);
    check("var a: [2 of S$0", expect!["String"]);
}

#[test]
fn keywords_that_fit_the_place_and_the_extensions() {
    check("$0", expect!["@inline | do | for | func | if | let | repeat | struct | var | while"]);
    check("// ifj23: extensions=none\n$0", expect!["func | if | let | var | while"]);
    check(
        "func f() { while true { $0 } }",
        expect!["break | continue | do | for | if | let | repeat | return | var | while | f()"],
    );
    check("while true {}\nbr$0", expect![[""]]);
    check("if true {} $0", expect!["else"]);
    check("for i $0", expect!["in"]);
    check("struct P {\n  var x: Int\n  $0\n}", expect!["let | var"]);
}

#[test]
fn loop_labels() {
    check("a: do { b: while true { c: do {}; break $0 } }", expect!["a | b"]);
    check("a: do { b: while true { continue $0 } }", expect!["b"]);
}

#[test]
fn nothing_in_text_or_new_names() {
    let places = [
        "// a$0",
        "// a $0",
        "/* a$0 */",
        "/* $0",
        "write(\"a$0\")",
        "write(\"\\(1)$0\")",
        "let a$0",
        "func a$0",
        "func f(a$0",
        "func f(_ a$0",
        "func f(by a$0",
        "let a = 1$0",
        "let a = 1.$0",
        "for a$0",
    ];
    for place in places {
        assert_eq!(complete(place), None, "{place}");
    }
}

#[test]
fn a_long_list_is_cut_to_the_best() {
    let functions: String = (0..300).map(|it| format!("func step{it}() {{}}\n")).collect();
    let summary = |typed: &str| {
        let found = complete(&format!("{functions}var stop = 1\n{typed}$0")).unwrap();
        (found.list.len(), found.is_incomplete, found.list[0].label.clone())
    };
    assert_eq!(summary("st"), (100, true, "stop".into()));
    assert_eq!(summary("step1"), (100, true, "step1".into()));
    assert_eq!(summary("step29"), (21, false, "step29".into()));
}
