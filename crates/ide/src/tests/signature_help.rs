use expect_test::{Expect, expect};

use super::Fixture;

const STEP: &str = "func step(_ n: Int, by k: Int = 1, up: Bool) {}\n";

#[track_caller]
fn check(program: &str, expect: Expect) {
    let Fixture { db, file, offset, .. } = Fixture::new(program);
    let lines = crate::signature_help(&db, file, offset).into_iter().map(|signature| {
        let mut text = signature.header.text;
        if let Some(range) = signature.active_param.map(|it| &signature.header.params[it]) {
            text.insert(range.end, '»');
            text.insert(range.start, '«');
        }
        text
    });
    expect.assert_eq(&lines.collect::<Vec<_>>().join("\n"));
}

#[test]
fn marks_the_parameter_of_the_argument() {
    check(&format!("{STEP}step($0"), expect!["func step(«_ n: Int», by k: Int = 1, up: Bool)"]);
    check(&format!("{STEP}step(1, $0)"), expect!["func step(_ n: Int, «by k: Int = 1», up: Bool)"]);
    check(
        &format!("{STEP}step(1, up: $0true)"),
        expect!["func step(_ n: Int, by k: Int = 1, «up: Bool»)"],
    );
    check(
        &format!("{STEP}step(1, up: true, $0)"),
        expect!["func step(_ n: Int, by k: Int = 1, up: Bool)"],
    );
    check("write(1, 2, $0)", expect!["func write(«_ values: Any...»)"]);
}

#[test]
fn finds_the_innermost_open_call() {
    check("write(chr($0))", expect!["func chr(«_: Int») -> String"]);
    check("write(chr(1)$0)", expect!["func write(«_ values: Any...»)"]);
    check("write(chr((1)$0))", expect!["func chr(«_: Int») -> String"]);
    check("write(\"\\(chr($0", expect!["func chr(«_: Int») -> String"]);
    check("func f() {\n  let a = chr(  $0", expect!["func chr(«_: Int») -> String"]);
    check("write()$0", expect![[""]]);
    check("write$0()", expect![[""]]);
}

#[test]
fn puts_the_likeliest_overload_first() {
    check(
        "let a = pow(2.0, $03)",
        expect![[r#"
        func pow(_: Double, «_: Int») -> Double
        func pow(_: Int, «_: Int») -> Int"#]],
    );
    check(
        "func f(a: Int) {}\nfunc f(b: Int, c: Int) {}\nf(b: 1, $0",
        expect![[r#"
        func f(b: Int, «c: Int»)
        func f(a: Int)"#]],
    );
    check(
        "for i in stride(from: 1, through: $0",
        expect![[r#"
        stride(from: Int, «through: Int», by: Int)
        stride(from: Int, to: Int, by: Int)"#]],
    );
}

#[test]
fn initialisers_leave_out_fixed_fields() {
    check(
        "struct P { let a: Int = 1; var b: Int; var c: Int? }\nlet p = P(b: 1, $0)",
        expect!["P(b: Int, «c: Int? = nil»)"],
    );
}
