//! The editor features on CLASSIC's syntax.

use expect_test::{Expect, expect};

use super::Fixture;
use crate::rename::replace_all;

const FIRST_LINE: &str = "// ifj23: extensions=all,CLASSIC\n";

/// Shows what `feature` says of each program, one a line.
#[track_caller]
fn check(programs: &[&str], feature: impl Fn(Fixture) -> String, expect: Expect) {
    let results = programs.iter().map(|it| feature(Fixture::new(&format!("{FIRST_LINE}{it}"))));
    expect.assert_eq(&results.map(|it| it.replace(FIRST_LINE, "") + "\n").collect::<String>());
}

#[test]
fn rename() {
    check(
        &[
            "goto a$0; a: write(1); func f() { a: goto a }",
            "a: for (;;) { continue a$0; break a; goto a }",
            "for (var i$0 = 0; i < 1; i++) { write(i = 2) }; let i = 1",
            "a$0: goto z; z: goto a",
        ],
        |Fixture { db, file, text, offset }| match crate::rename(&db, file, offset, "z") {
            Ok(ranges) => replace_all(&text, &ranges, "z"),
            Err(error) => format!("refused: {error}"),
        },
        expect![[r#"
            goto z; z: write(1); func f() { a: goto a }
            z: for (;;) { continue z; break z; goto z }
            for (var z = 0; z < 1; z++) { write(z = 2) }; let i = 1
            refused: the rename would cause an error: the label `z` is defined twice
        "#]],
    );
}

#[test]
fn hover() {
    check(
        &["write('a$0')", "let u$0: UInt = 0 - 1", "goto en$0d; end: write(1)", "write(UI$0nt(1))"],
        |Fixture { db, file, offset, .. }| crate::hover(&db, file, offset).unwrap().code,
        expect![[r#"
            Int = 97
            let u: UInt = 18446744073709551615u
            end:
            func UInt(_: Int) -> UInt
        "#]],
    );
}

#[test]
fn completion() {
    check(
        &[
            "first: write(1)\ngoto $0\ndo { second: write(2) }",
            "go$0",
            "let n: U$0",
            "for (var index = 0; ind$0; ) {}",
            "for (var index = 0; ; ++ind$0) {}",
            "for (var index = 0; ; ) {}\nind$0",
            "outer: for (;;) { continue $0 }",
            "@in$0\nfunc f() {}",
            "@inline($0)\nfunc f() {}",
            "func f(_ a: [Str$0",
        ],
        |Fixture { db, file, offset, .. }| {
            let list = crate::completions(&db, file, offset).unwrap().list;
            list.into_iter().map(|it| it.label).collect::<Vec<_>>().join(" ")
        },
        expect![[r#"
            first second
            goto
            UInt Double
            index Int2Double
            index Int2Double
            Int2Double
            outer
            @inline
            always never
            String
        "#]],
    );
}

#[test]
fn highlighting() {
    check(
        &["l: var u: UInt = 7u; u++; write(u -= 'a'); goto l"],
        |fixture| {
            let all = crate::highlights(&fixture.db, fixture.file, fixture.whole());
            let notes = all.into_iter().skip(1).map(|it| {
                (it.range, format!("{:?}{}", it.kind, if it.traits.is_written { "=" } else { "" }))
            });
            fixture.annotate(notes)
        },
        expect![[r#"
            «l LoopLabel»: «var Keyword» «u Variable»: «UInt Type» «= Operator» «7u Number»; «u Variable=»«++ Operator»; «write Function»(«u Variable=» «-= Operator» «'a' String»); «goto Keyword» «l LoopLabel»
        "#]],
    );
}
