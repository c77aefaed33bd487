//! Each mistake gives one error, and the code after it still parses.

use std::fmt::Write;

use expect_test::{Expect, expect};

use super::parse_losslessly;
use crate::{ErrorKind, Extensions, MAX_DEPTH, MAX_NESTING};

#[track_caller]
pub(super) fn check_with(extensions: Extensions, programs: &[&str], expect: Expect) {
    let mut actual = String::new();
    for program in programs {
        writeln!(actual, "{}", program.replace('\n', "⏎")).unwrap();
        for error in parse_losslessly(program, extensions).errors() {
            writeln!(actual, "    {:?} {:?}: {}", error.range, error.kind, error.message).unwrap();
        }
    }
    expect.assert_eq(&actual);
}

#[track_caller]
fn check(programs: &[&str], expect: Expect) {
    check_with(Extensions::DEFAULT, programs, expect);
}

#[test]
fn numbers() {
    check(
        &[
            "x = 1.",
            "x = 1e",
            "x = .5",
            "x = 1.2.3",
            "x = 1e999",
            "x = 9223372036854775808",
            "x = 9abc",
        ],
        expect![[r#"
            x = 1.
                4..6 MalformedNumber: this is not a valid number
            x = 1e
                4..6 MalformedNumber: this is not a valid number
            x = .5
                4..6 MalformedNumber: this is not a valid number
            x = 1.2.3
                4..9 MalformedNumber: this is not a valid number
            x = 1e999
                4..9 MalformedNumber: this is not a valid number
            x = 9223372036854775808
                4..23 MalformedNumber: this number is too large for an `Int`
            x = 9abc
                5..8 MissingLineBreak: two statements in a row need a line break between them
        "#]],
    );
}

#[test]
fn strings() {
    check(
        &[
            "write(\"a)\nx = 1",
            r#"x = "\q \u{110000} \u{}""#,
            "x = \"a\tb\"",
            "x = \"\\(1 + \nx = 1",
            "x = \"\"\"a\n\"\"\"",
            "x = \"\"\"\n a\n  \"\"\"",
            "func f() { x = \"\"\"\n}",
        ],
        expect![[r#"
            write("a)⏎x = 1
                6..9 UnclosedString: this string is not closed on its line
            x = "\q \u{110000} \u{}"
                5..7 InvalidEscape: this is not a valid escape
                8..18 InvalidEscape: this is not a valid escape
                19..23 InvalidEscape: this is not a valid escape
            x = "a	b"
                6..7 MalformedString: a string cannot hold the control character U+0009
            x = "\(1 + ⏎x = 1
                5..7 UnclosedString: `\(` is not closed on its line
            x = """a⏎"""
                4..7 MalformedString: the text must start on the line after `"""`
            x = """⏎ a⏎  """
                8..10 MalformedString: this line is indented less than the closing `"""`
            func f() { x = """⏎}
                15..18 UnclosedString: this string is never closed
        "#]],
    );
}

#[test]
fn characters_from_word_processors() {
    check(
        &["x = “a b”", "x\u{a0}= 1", "x = 2 – 1", "let čas = 1", "x = 'a'"],
        expect![[r#"
        x = “a b”
            4..13 UnknownCharacter: unexpected curly quote (U+201C)
        x = 1
            1..3 UnknownCharacter: unexpected non-breaking space (U+00A0)
        x = 2 – 1
            6..9 UnknownCharacter: unexpected dash (U+2013)
        let čas = 1
            4..8 UnknownCharacter: unexpected character `č` (U+010D)
        x = 'a'
            4..7 UnknownCharacter: unexpected character `'`
    "#]],
    );
}

#[test]
fn brackets() {
    check(
        &[
            "x = (1 + 2\ny = 3",
            "f(1 2, 3)",
            "f(1,)",
            "func f() {\n  if a {\n}\nfunc g() {}",
            "func f() {\n  if a\n    x = 1\n  }\n  return\n}\nf()",
            "if a {\n  x = 1\nelse {\n}",
            "while a {\nfunc g() {}",
            "}\nx = 1",
            "func f(\nlet x = 1\nif x {}",
            "func f() { /* }",
        ],
        expect![[r#"
            x = (1 + 2⏎y = 3
                10..10 UnclosedDelimiter: expected `)`, found `y`
            f(1 2, 3)
                4..5 UnclosedDelimiter: expected `)`, found a number
            f(1,)
                4..5 UnexpectedToken: expected an expression, found `)`
            func f() {⏎  if a {⏎}⏎func g() {}
                19..19 UnclosedDelimiter: expected one more `}`, judging by the indentation
            func f() {⏎  if a⏎    x = 1⏎  }⏎  return⏎}⏎f()
                17..17 UnexpectedToken: expected `{`, found `x`
            if a {⏎  x = 1⏎else {⏎}
                14..14 UnclosedDelimiter: expected `}`, found the keyword `else`
            while a {⏎func g() {}
                9..9 UnclosedDelimiter: expected `}`, found a definition
            }⏎x = 1
                0..1 UnexpectedToken: this `}` closes nothing
            func f(⏎let x = 1⏎if x {}
                7..7 UnexpectedToken: expected a parameter, found the end of the definition
            func f() { /* }
                11..13 UnclosedComment: this comment is never closed
        "#]],
    );
}

#[test]
fn indentation_shows_which_brace_is_missing() {
    check(
        &[
            "func f() {\n  if a {\n    x = 1\n  y = 2\n}\nlet z = 1\nif z {}",
            "func f() {\n  x = 1\n// Then.\nf()",
            "while a {\n  if b {\n    x = 1\n}\nf()",
        ],
        expect![[r#"
            func f() {⏎  if a {⏎    x = 1⏎  y = 2⏎}⏎let z = 1⏎if z {}
                29..29 UnclosedDelimiter: expected `}`, found `y`
            func f() {⏎  x = 1⏎// Then.⏎f()
                18..18 UnclosedDelimiter: expected `}`, found the end of the definition
            while a {⏎  if b {⏎    x = 1⏎}⏎f()
                28..28 UnclosedDelimiter: expected one more `}`, judging by the indentation
        "#]],
    );
}

#[test]
fn habits() {
    check(
        &[
            "retrun 1",
            "int x = 1",
            "if a {} elif b {}",
            "for i in 0..3 {}",
            "write(\\(a) b\\n\")",
            "# it's 1.",
            "x = \"\\(1 /*\n*/)\"",
        ],
        expect![[r#"
            retrun 1
                0..6 UnexpectedToken: `retrun` is not a keyword
            int x = 1
                0..3 UnexpectedToken: a variable is defined with `var` or `let`
            if a {} elif b {}
                8..12 UnexpectedToken: `elif` is not a keyword
            for i in 0..3 {}
                9..13 MalformedNumber: this is not a valid number
            write(\(a) b\n")
                6..7 UnknownCharacter: unexpected character `\`
            # it's 1.
                0..1 UnknownCharacter: `#` does not start a comment
            x = "\(1 /*⏎*/)"
                9..14 MalformedString: a comment in `\(…)` must stay on one line
        "#]],
    );
}

#[test]
fn statements() {
    check(
        &[
            "x = 1 y = 2",
            "func f() {} func g() {}",
            "let x",
            "var func: Int",
            "x = a < b < c",
            "if x = 1 {}",
            "return",
            "func f() {\n  func g() {}\n  return\n}",
            "fun f() { return 1 }",
            "let x = 1 +\nlet y = *\nlet z: Int ? = 1",
            "// ifj23: extensions=LOOPS\nx += 1",
        ],
        expect![[r#"
            x = 1 y = 2
                6..7 MissingLineBreak: two statements in a row need a line break between them
            func f() {} func g() {}
                12..12 MissingLineBreak: two statements in a row need a line break between them
            let x
                5..5 UnexpectedToken: expected `=` and a value, or `:` and a type, found the end of the file
            var func: Int
                4..8 UnexpectedToken: expected a variable name, found the keyword `func`
            x = a < b < c
                10..11 ChainedOperator: comparisons cannot be chained
            if x = 1 {}
                5..6 UnexpectedToken: `=` assigns, and cannot be a condition
            return
                0..6 Misplaced: `return` can only be used in a function
            func f() {⏎  func g() {}⏎  return⏎}
                13..17 Misplaced: functions and structures can only be defined at the top level
            fun f() { return 1 }
                0..3 UnexpectedToken: a function starts with `func`
            let x = 1 +⏎let y = *⏎let z: Int ? = 1
                11..11 UnexpectedToken: expected an expression, found the keyword `let`
                20..21 UnexpectedToken: expected an expression, found `*`
                33..34 UnknownCharacter: unexpected character `?`
            // ifj23: extensions=LOOPS⏎x += 1
                21..26 UnknownExtension: unknown extension `LOOPS`; choose from none, default, all, BOOLTHEN, FUNEXP, OVERLOAD, CYCLES, INTERPOLATION, OPERATORS, STATEMENTS, AGGREGATES, CLASSIC
        "#]],
    );
}

#[test]
fn extensions_that_are_off_by_default() {
    check(
        &[
            "x = 1; y = 2",
            "x = -1",
            "x = a % 2",
            "x += 1",
            "x = 0xFF",
            "x = a ? b : c",
            "repeat {} while a",
            "func f(_ x: inout Int) {}",
            "if let x = f() {}",
            "struct P { var x: Int; var y: Int }",
            "x = a[1][2]",
            "let repeat = 1\nstruct = do(inout)",
        ],
        expect![[r#"
            x = 1; y = 2
                5..6 DisabledToken(Statements): `;` needs the STATEMENTS extension
            x = -1
                4..5 DisabledSyntax(Operators): prefix `-` needs the OPERATORS extension
            x = a % 2
                6..7 DisabledToken(Operators): `%` needs the OPERATORS extension
            x += 1
                2..4 DisabledSyntax(Operators): `+=` needs the OPERATORS extension
            x = 0xFF
                4..8 DisabledSyntax(Operators): a number that is not decimal needs the OPERATORS extension
            x = a ? b : c
                6..7 DisabledToken(Operators): `? :` needs the OPERATORS extension
            repeat {} while a
                0..6 DisabledSyntax(Statements): `repeat` needs the STATEMENTS extension
            func f(_ x: inout Int) {}
                12..17 DisabledSyntax(Statements): `inout` needs the STATEMENTS extension
            if let x = f() {}
                3..6 DisabledSyntax(Statements): `if let name = …` needs the STATEMENTS extension
            struct P { var x: Int; var y: Int }
                0..6 DisabledSyntax(Aggregates): `struct` needs the AGGREGATES extension
            x = a[1][2]
                5..6 DisabledToken(Aggregates): `[index]` needs the AGGREGATES extension
                8..9 DisabledToken(Aggregates): `[index]` needs the AGGREGATES extension
            let repeat = 1⏎struct = do(inout)
        "#]],
    );
}

#[test]
fn the_keyword_of_an_extension_that_is_off_is_a_name_in_all_others() {
    let text = "// ifj23: extensions=OPERATORS,AGGREGATES\nrepeat += 1\ndo[0] = 1\nfor.x = break()";
    assert_eq!(error_kinds(text), []);
}

#[test]
fn the_base_language() {
    check_with(
        Extensions::NONE,
        &[
            r#"x = "\(1)""#,
            "if a < b {}",
            "for i in 1...2 {}",
            "let b: Bool",
            "x = 1 + f(g(2))",
            "x = f(1) ?? 2\nlet for = in",
            "// ifj23: extensions=cycles\nfor i in 1...2 {}",
        ],
        expect![[r#"
            x = "\(1)"
                5..7 DisabledToken(Interpolation): `\(…)` in a string needs the INTERPOLATION extension
            if a < b {}
                11..11 DisabledSyntax(BoolThen): `if` without `else` needs the BOOLTHEN extension
            for i in 1...2 {}
                0..3 DisabledSyntax(Cycles): `for` needs the CYCLES extension
            let b: Bool
                7..11 DisabledSyntax(BoolThen): the type `Bool` needs the BOOLTHEN extension
            x = 1 + f(g(2))
                8..15 DisabledSyntax(FunExp): a call in this place needs the FUNEXP extension
            x = f(1) ?? 2⏎let for = in
            // ifj23: extensions=cycles⏎for i in 1...2 {}
        "#]],
    );
}

fn error_kinds(text: &str) -> Vec<ErrorKind> {
    crate::parse_file(text, Extensions::ALL).errors().iter().map(|error| error.kind).collect()
}

#[test]
fn nesting_is_limited() {
    for (before, open, middle, close) in [
        ("x = ", "(", "1", ")"),
        ("x = ", "f(", "1", ")"),
        ("x = ", "\"\\(", "1", ")\""),
        ("", "if a {", "f(1)", "}"),
        ("let x: ", "[1 of ", "Int", "]"),
    ] {
        let nest =
            |n: u32| [before, &open.repeat(n as usize), middle, &close.repeat(n as usize)].concat();
        assert_eq!(error_kinds(&nest(MAX_NESTING)), [], "{open}");
        assert_eq!(error_kinds(&nest(MAX_NESTING + 4)), [ErrorKind::TooDeep], "{open}");
    }
}

#[test]
fn chains_are_not_nesting() {
    for (before, link, after) in [
        ("x = ", "a+", "a"),
        ("x = ", "a ?? ", "a"),
        ("x = ", "!", "a"),
        ("", "if a {} else ", "{}"),
    ] {
        let chain = |n: u32| [before, &link.repeat(n as usize), after].concat();
        assert_eq!(error_kinds(&chain(10_000)), [], "{link}");
        assert_eq!(error_kinds(&chain(MAX_DEPTH + 1)), [ErrorKind::TooDeep], "{link}");
    }
}
