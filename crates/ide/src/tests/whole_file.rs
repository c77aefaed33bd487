use std::fmt::Write;

use expect_test::{Expect, expect};
use text_size::TextRange;

use super::Fixture;

#[track_caller]
fn check_hints(program: &str, expect: Expect) {
    let fixture = Fixture::new(program);
    let from_cursor = TextRange::new(fixture.offset, fixture.whole().end());
    let hints = crate::type_hints(&fixture.db, fixture.file, from_cursor).into_iter();
    expect.assert_eq(&fixture.annotate(hints.map(|it| (TextRange::empty(it.offset), it.ty))));
}

#[test]
fn type_hints() {
    check_hints(
        "let a = 1, b: Int = 2, c = nil; func f() { var d = [1.0] }; let e = readInt()",
        expect![
            "let a«Int» = 1, b: Int = 2, c = nil; func f() { var d«[1 of Double]» = [1.0] }; let e«Int?» = readInt()"
        ],
    );
    check_hints(
        "for i in 0...1 { if let n = readInt() {} }; for _ in 0...1 {}",
        expect!["for i«Int» in 0...1 { if let n«Int» = readInt() {} }; for _ in 0...1 {}"],
    );
    check_hints(
        "let a = 1; func f() { let b = 1; $0let c = 1 }; let d = 1",
        expect!["let a = 1; func f() { let b = 1; let c«Int» = 1 }; let d«Int» = 1"],
    );
}

#[track_caller]
fn check_highlights(program: &str, expect: Expect) {
    let fixture = Fixture::new(program);
    let mut lines = String::new();
    for it in crate::highlights(&fixture.db, fixture.file, fixture.whole()) {
        let crate::Traits { is_definition, is_written, is_immutable, is_built_in } = it.traits;
        let traits = [
            (is_definition, " definition"),
            (is_written, " written"),
            (is_immutable, " immutable"),
            (is_built_in, " built-in"),
        ];
        let traits: String = traits.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        _ = writeln!(lines, "{} {:?}{traits}", &fixture.text[it.range], it.kind);
    }
    expect.assert_eq(&lines);
}

#[test]
fn highlights() {
    check_highlights(
        "var g: [1 of P] // c\nstruct P { let x: Int }\nfunc f(by n: Int) { l: do { g[0] = P(x: n) } }\n\
         write(\"a\\(g.count)\", unknown)",
        expect![[r#"
            var Keyword
            g Variable definition
            1 Number
            of Keyword
            P Struct
            // c Comment
            struct Keyword
            P Struct definition
            let Keyword
            x Field definition immutable
            Int Type
            func Keyword
            f Function definition
            by Parameter definition
            n Parameter definition immutable
            Int Type
            l LoopLabel definition
            do Keyword
            g Variable written
            0 Number
            = Operator
            P Struct
            x Field immutable
            n Parameter immutable
            write Function built-in
            " String
            a String
            \( Operator
            g Variable
            count Field
            ) Operator
            " String
        "#]],
    );
}

#[test]
fn outline() {
    let Fixture { db, file, text, .. } = Fixture::new(
        "let a = 1\nfunc f(by n: Int) -> Int { let b = 1 }\nstruct P { var x: Int }\nvar c: P\nfunc (",
    );
    let mut lines = String::new();
    for entry in crate::outline(&db, file) {
        for (indent, it) in
            [("", &entry)].into_iter().chain(entry.children.iter().map(|it| ("  ", it)))
        {
            assert_eq!(it.name, text[it.name_range]);
            let detail = it.detail.as_deref().unwrap_or("-");
            _ = writeln!(lines, "{indent}{:?} {} {detail} «{}»", it.kind, it.name, &text[it.range]);
        }
    }
    expect![[r#"
        Constant a Int «let a = 1»
        Function f (by: Int) -> Int «func f(by n: Int) -> Int { let b = 1 }»
        Struct P - «struct P { var x: Int }»
          Field x Int «var x: Int»
        Variable c P «var c: P»
    "#]]
    .assert_eq(&lines);
}

#[test]
fn folds() {
    let Fixture { db, file, text, .. } = Fixture::new(
        "// a\n// b\n// c\n\n// d\nfunc f() {\nif true {} else { // e\n// f\nwrite(\n1\n}\n}\n\
         /* g\n*/\nlet s = \"\"\"\n\"\"\"",
    );
    let folds = crate::folds(&db, file).into_iter();
    let lines: String = folds.map(|it| format!("{:?} {:?}\n", it.kind, &text[it.range])).collect();
    expect![[r#"
        Comment "// a\n// b\n// c"
        Delimited "{\nif true {} else { // e\n// f\nwrite(\n1\n}\n}"
        Delimited "{ // e\n// f\nwrite(\n1\n}"
        Comment "/* g\n*/"
        Delimited "\"\"\"\n\"\"\""
    "#]]
    .assert_eq(&lines);
}

#[test]
fn selections() {
    let Fixture { db, file, text, offset } =
        Fixture::new("let a = 1; func f() { write(\"\\(a$0 + 1)\") }");
    let ranges = crate::selections(&db, file, offset).into_iter();
    expect![[r#"
        a
        a + 1
        \(a + 1)
        "\(a + 1)"
        ("\(a + 1)")
        write("\(a + 1)")
        { write("\(a + 1)") }
        func f() { write("\(a + 1)") }
        let a = 1; func f() { write("\(a + 1)") }
    "#]]
    .assert_eq(&ranges.map(|it| format!("{}\n", &text[it])).collect::<String>());
}

#[test]
fn generated_code_is_that_of_the_item_at_the_cursor() {
    let code = |program| {
        let Fixture { db, file, offset, .. } = Fixture::new(program);
        crate::generated_code(&db, file, offset)
    };
    let in_function = code("func f() { $0write(17) }\nwrite(42)").unwrap();
    assert!(in_function.contains("int@17") && !in_function.contains("int@42"), "{in_function}");
    let in_main = code("func f() { write(17) }\n$0write(42)").unwrap();
    assert!(in_main.contains("int@42") && !in_main.contains("int@17"), "{in_main}");
    assert_eq!(code("func f() { $0write(a) }"), None);
}
