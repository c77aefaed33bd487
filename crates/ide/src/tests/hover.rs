use expect_test::{Expect, expect};

use super::Fixture;

#[track_caller]
fn check(program: &str, expect: Expect) {
    let Fixture { db, file, text, offset } = Fixture::new(program);
    expect.assert_eq(&crate::hover(&db, file, offset).map_or("nothing".into(), |hover| {
        let documentation = hover.documentation.map_or(String::new(), |it| format!(" // {it:?}"));
        format!("«{}» {}{documentation}", &text[hover.range], hover.code)
    }));
}

#[test]
fn variables_show_their_type_and_constant_value() {
    check("let a = 6\nlet b$0 = a * 7", expect!["«b» let b: Int = 42"]);
    check("var a = 6\nwrite($0a)", expect!["«a» var a: Int"]);
    check(
        "func f() { write(\"\\(na$0me)\") }\nlet name = \"a\\n\" + \"b\"",
        expect![[r#"«name» let name: String = "a\nb""#]],
    );
    check("func f(_ n: inout [2 of Int]) { n$0[0] = 1 }", expect!["«n» n: inout [2 of Int]"]);
    check("let x = readInt()\nif let x { write(x$0) }", expect!["«x» let x: Int"]);
    check("for i in 0..<3 { write(i$0) }", expect!["«i» let i: Int"]);
}

#[test]
fn functions_show_the_overload_that_is_called() {
    let overloads = "func f(_ a: Int) {}\nfunc f(_ a: String, by step: Int = 1 + 1) -> Int {}\n";
    check(
        &format!("{overloads}f$0(\"\")"),
        expect!["«f» func f(_ a: String, by step: Int = 1 + 1) -> Int"],
    );
    check(
        &format!("{overloads}f$0(nil)"),
        expect![[r#"
        «f» func f(_ a: Int)
        func f(_ a: String, by step: Int = 1 + 1) -> Int"#]],
    );
    check(&format!("{overloads}f(\"\", b$0y: 2)"), expect!["«by» by step: Int = 1 + 1"]);
    check(
        "wr$0ite()",
        expect![[
            r#"«write» func write(_ values: Any...) // "Prints any number of values, with nothing between them.""#
        ]],
    );
    check(
        "let s = substring(o$0f: \"\", startingAt: 0, endingBefore: 0)",
        expect!["«of» of: String"],
    );
}

#[test]
fn structures_fields_and_loop_labels() {
    let point = "struct P {\n  // Across.\n  var x: Int = 1\n  let y: Int?\n}\n";
    check(
        &format!("{point}let p: P$0"),
        expect![[r#"
        «P» struct P {
            var x: Int = 1
            let y: Int?
        }"#]],
    );
    check(&format!("{point}write(P(y: 1).x$0)"), expect![[r#"«x» var x: Int = 1 // "Across.""#]]);
    check("outer: while true { break out$0er }", expect!["«outer» outer: while true"]);
}

#[test]
fn other_expressions() {
    check("let a = 1 $0+ 2 * 3", expect!["«1 + 2 * 3» Int = 7"]);
    check("let a: Double = 1$0", expect!["«1» Double = 1.0"]);
    check("let a = [1, 2]\nwrite(a.cou$0nt)", expect!["«a.count» Int = 2"]);
    check("write(\"a$0b\\(readInt()!)\")", expect![[r#"«"ab\(readInt()!)"» String"#]]);
    check("let a = 1 // a$0", expect!["nothing"]);
    check("write(missi$0ng)", expect!["nothing"]);
}

#[test]
fn comments_above_a_definition() {
    check(
        "// Far.\n\n/// One,\n///   two.\nfunc f$0() {}",
        expect![[r#"«f» func f() // "One,\n  two.""#]],
    );
    check(
        "func g() {}\r\n/* One,\r\n * two. */\r\nfunc f$0() {}",
        expect![[r#"«f» func f() // "One,\ntwo.""#]],
    );
    check("// One,\r// two.\rlet a$0 = 1", expect![[r#"«a» let a: Int = 1 // "One,\ntwo.""#]]);
    check(
        "func f() {\n  // Local.\n  let a = 1\n  write(a$0)\n}",
        expect![[r#"«a» let a: Int = 1 // "Local.""#]],
    );
}

#[test]
fn comments_that_belong_to_something_else() {
    check("let a = 1 // Of a.\nlet b$0 = 2", expect!["«b» let b: Int = 2"]);
    check("func g() {} // Of g.\nfunc f$0() {}", expect!["«f» func f()"]);
    check("// Of f.\nfunc f(_ a$0: Int) {}", expect!["«a» a: Int"]);
    check("// Apart.\n\nlet a$0 = 1", expect!["«a» let a: Int = 1"]);
    check("// ifj23: extensions=all\nlet a$0 = 1", expect!["«a» let a: Int = 1"]);
}

#[test]
fn half_typed_code() {
    check("func f(_ n: Int) {\n  n$0\n}", expect!["«n» n: Int"]);
    check("struct P { var x: Int }\nvar a = [P(x: 1)]\na[0].x$0", expect!["«x» var x: Int"]);
    check("func f() {\n  let a = 1\n  write(\"\\(a$0", expect!["«a» let a: Int = 1"]);
}
